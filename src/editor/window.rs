//! Opens the view in a window, at the size that was remembered.

use std::error::Error;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use atomic_float::AtomicF32;
use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::{LogicalSize, NativeSize};
use nice_plug::editor::{Editor, HostMethods, ParentWindowHandle, ResizeHint, SpawnedEditor};
use nice_plug_egui::baseview::{HandlerError, WindowSize};
use nice_plug_egui::{
    EguiEditorHandle, EguiEditorState, EguiNiceSettings, Frame, NiceEguiApp, RepaintNotifier,
    create_egui_editor,
};
use parking_lot::Mutex;

#[cfg(target_os = "linux")]
use super::first_frame::FrameRequester;
use super::guard::GuardedView;
use super::layout::{DEFAULT_SIZE, MAX_SIZE, MIN_SIZE};
use super::view::View;
use crate::plugin::{EditorLink, Shared};
use crate::settings::presets::Library;

/// The editor that the host sees. It makes a new framework editor for each window, because the
/// framework's editor never reports that it has closed, and fixes its size when it is made, which
/// is before a host loads the project.
#[derive(Clone)]
pub struct BeebtoneEditor {
    shared: Arc<Shared>,
    /// The view outlives each window, so the selected page and the undo history survive closing it.
    view: Arc<Mutex<View>>,
    repaint: RepaintNotifier,
    pixels_per_point: Arc<AtomicF32>,
    /// Tells the host that the project has changed.
    mark_dirty: Arc<dyn Fn() + Send + Sync>,
}

impl BeebtoneEditor {
    pub fn new(
        shared: Arc<Shared>,
        link: EditorLink,
        mark_dirty: impl Fn() + Send + Sync + 'static,
    ) -> Self {
        Self {
            repaint: link.repaint_notifier(),
            view: Arc::new(Mutex::new(View::new(shared.clone(), link, Library::default()))),
            shared,
            pixels_per_point: Arc::new(AtomicF32::new(1.0)),
            mark_dirty: Arc::new(mark_dirty),
        }
    }

    fn report_edits(&self) {
        if self.shared.has_unreported_edit.swap(false, Relaxed) {
            (self.mark_dirty)();
        }
    }

    fn remembered_size(&self) -> LogicalSize<f32> {
        let saved = *self.shared.editor_size.lock();
        let size = saved.map_or(DEFAULT_SIZE, |size| size.map(|points| points as f32).into());
        logical(size.clamp(MIN_SIZE, MAX_SIZE))
    }
}

fn logical(size: egui::Vec2) -> LogicalSize<f32> {
    LogicalSize::new(size.x, size.y)
}

impl Editor for BeebtoneEditor {
    type Handle = EguiEditorHandle;

    fn spawn(
        &self,
        parent: Option<ParentWindowHandle>,
        wait_for_parent: bool,
        fallback_scale_factor: Option<f64>,
        host: GuiContext,
        host_methods: Option<HostMethods>,
    ) -> Result<SpawnedEditor<Self::Handle>, Box<dyn Error>> {
        let state = EguiEditorState::from_size(self.remembered_size(), 1.0);
        let settings =
            EguiNiceSettings::new().with_tile("Beebtone").with_resize_hint(self.resize_hint());
        let window = Window {
            editor: self.clone(),
            view: GuardedView::new(self.view.clone()),
            host: host.clone(),
            #[cfg(target_os = "linux")]
            frame_requester: None,
        };
        create_egui_editor(state, self.repaint.clone(), settings, window)
            .ok_or("the framework made no editor")?
            .spawn(parent, wait_for_parent, fallback_scale_factor, host, host_methods)
    }

    fn size(&self) -> NativeSize<u32> {
        let scale = self.pixels_per_point.load(Relaxed);
        NativeSize::from_size(self.remembered_size().into(), scale.into())
    }

    fn resize_hint(&self) -> ResizeHint {
        ResizeHint::RESIZABLE
            .with_min_max_logical_size(Some(logical(MIN_SIZE)), Some(logical(MAX_SIZE)))
    }
}

/// The state of one open window. The framework drops it when the window closes.
struct Window {
    editor: BeebtoneEditor,
    view: GuardedView,
    host: GuiContext,
    /// Keeps asking the X server for a frame, and is dropped when the first one arrives.
    #[cfg(target_os = "linux")]
    frame_requester: Option<FrameRequester>,
}

impl NiceEguiApp for Window {
    fn build(
        &mut self,
        context: egui::Context,
        _: GuiContext,
        frame: &mut Frame,
    ) -> Result<(), HandlerError> {
        let scale = frame.baseview_window().size().scale_factor;
        self.editor.pixels_per_point.store(scale as f32, Relaxed);
        self.view.open(&context);
        #[cfg(target_os = "linux")]
        {
            self.frame_requester = FrameRequester::start(frame.baseview_window());
        }
        Ok(())
    }

    fn ui(&mut self, ui: &mut egui::Ui, _: &mut Frame) {
        #[cfg(target_os = "linux")]
        self.frame_requester.take();
        self.view.show(ui, &self.host.param_setter());
        self.editor.report_edits();
    }

    fn resized(&mut self, size: WindowSize) {
        self.editor.pixels_per_point.store(size.scale_factor as f32, Relaxed);
        *self.editor.shared.editor_size.lock() = Some(size.logical.cast::<u32>().into());
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        self.view.close(&self.host.param_setter());
        self.editor.report_edits();
    }
}
