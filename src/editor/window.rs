//! Opens the view in a window, at the size and zoom that were remembered.

use std::error::Error;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use egui::{ViewportCommand, vec2};
use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::NativeSize;
use nice_plug::editor::{Editor, HostMethods, ParentWindowHandle, ResizeHint, SpawnedEditor};
use nice_plug_egui::baseview::{HandlerError, WindowSize};
use nice_plug_egui::{
    EguiEditorState, EguiNiceSettings, Frame, NiceEguiApp, RepaintNotifier, create_egui_editor,
};
use parking_lot::Mutex;

#[cfg(target_os = "linux")]
use super::first_frame::FrameRequester;
use super::guard::GuardedView;
use super::handle::Handle;
use super::host_keys::HostKeys;
use super::key_capture;
use super::preferences::Preferences;
use super::sizing::{self, Sizing};
use super::view::View;
use crate::plugin::{EditorLink, Shared, Zoom};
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
    sizing: Arc<Sizing>,
    /// Tells the host that the project has changed.
    mark_dirty: Arc<dyn Fn() + Send + Sync>,
}

impl BeebtoneEditor {
    pub fn new(
        shared: Arc<Shared>,
        link: EditorLink,
        mark_dirty: impl Fn() + Send + Sync + 'static,
    ) -> Self {
        let library = Library::default();
        let preferences = Preferences::beside(&library);
        Self {
            sizing: Arc::new(Sizing::new(shared.clone(), preferences.clone())),
            repaint: link.repaint_notifier(),
            view: Arc::new(Mutex::new(View::new(shared.clone(), link, library, preferences))),
            shared,
            mark_dirty: Arc::new(mark_dirty),
        }
    }

    fn report_edits(&self) {
        if self.shared.has_unreported_edit.swap(false, Relaxed) {
            (self.mark_dirty)();
        }
    }
}

impl Editor for BeebtoneEditor {
    type Handle = Handle;

    fn spawn(
        &self,
        parent: Option<ParentWindowHandle>,
        wait_for_parent: bool,
        fallback_scale_factor: Option<f64>,
        host: GuiContext,
        host_methods: Option<HostMethods>,
    ) -> Result<SpawnedEditor<Self::Handle>, Box<dyn Error>> {
        self.sizing.save_preferred_zoom();
        let zoom = self.sizing.zoom();
        let state =
            EguiEditorState::from_size(sizing::logical(self.sizing.points()), zoom.factor());
        // The framework fixes a window's limits when it opens, so they must allow for every zoom.
        let limits = sizing::limits_between(Zoom::MIN, Zoom::MAX);
        let settings = EguiNiceSettings::new().with_tile("Beebtone").with_resize_hint(limits);
        let host_keys = Arc::<HostKeys>::default();
        let window = Window {
            editor: self.clone(),
            view: GuardedView::new(self.view.clone()),
            host: host.clone(),
            host_keys: host_keys.clone(),
            zoom_factor: zoom.factor(),
            must_fit: true,
            #[cfg(target_os = "linux")]
            frame_requester: None,
        };
        let SpawnedEditor { handle, window } =
            create_egui_editor(state, self.repaint.clone(), settings, window)
                .ok_or("the framework made no editor")?
                .spawn(parent, wait_for_parent, fallback_scale_factor, host, host_methods)?;
        let (sizing, repaint) = (self.sizing.clone(), self.repaint.clone());
        Ok(SpawnedEditor { handle: Handle { inner: handle, sizing, host_keys, repaint }, window })
    }

    fn size(&self) -> NativeSize<u32> {
        self.sizing.native_size()
    }

    fn resize_hint(&self) -> ResizeHint {
        self.sizing.limits()
    }
}

/// The state of one open window. The framework drops it when the window closes.
struct Window {
    editor: BeebtoneEditor,
    view: GuardedView,
    host: GuiContext,
    host_keys: Arc<HostKeys>,
    /// The zoom that the framework is drawing at. It follows the project's zoom a frame later.
    zoom_factor: f32,
    /// Whether the window's size has yet to be checked against the project's size and zoom.
    must_fit: bool,
    /// Keeps asking the X server for a frame, and is dropped when the first one arrives.
    #[cfg(target_os = "linux")]
    frame_requester: Option<FrameRequester>,
}

impl Window {
    /// Brings the zoom into line with the project's, and then the window's size in the next frame.
    fn follow_zoom(&mut self, context: &egui::Context, size: WindowSize) {
        let sizing = &self.editor.sizing;
        let factor = sizing.zoom().factor();
        if context.zoom_factor() != factor {
            context.set_zoom_factor(factor);
            self.must_fit = true;
        } else if std::mem::take(&mut self.must_fit) && size.physical != sizing.pixels() {
            context.send_viewport_cmd(ViewportCommand::InnerSize(sizing.points()));
        }
    }
}

impl NiceEguiApp for Window {
    fn build(
        &mut self,
        context: egui::Context,
        _: GuiContext,
        frame: &mut Frame,
    ) -> Result<(), HandlerError> {
        self.editor.sizing.set_display_scale(frame.baseview_window().size().scale_factor);
        // The framework's zoom would wait for the first frame, and the host may resize before that.
        context.options_mut(|options| options.zoom_factor = self.zoom_factor);
        self.view.open(&context);
        #[cfg(target_os = "linux")]
        {
            self.frame_requester = FrameRequester::start(frame.baseview_window());
        }
        Ok(())
    }

    fn ui(&mut self, ui: &mut egui::Ui, frame: &mut Frame) {
        #[cfg(target_os = "linux")]
        self.frame_requester.take();
        let size = frame.baseview_window().size();
        // In the first frame of a zoomed window, egui has only a guess at the window's size.
        let pixels = vec2(size.physical.width as f32, size.physical.height as f32);
        ui.set_max_size(pixels / ui.ctx().pixels_per_point());

        key_capture::release_focus(ui.ctx());
        self.host_keys.deliver(ui.ctx());
        self.view.show(ui, &self.host.param_setter());
        self.host_keys.follow_focus(ui.ctx());
        frame.set_key_capture(self.view.keys_in_use(ui.ctx()));
        key_capture::hold_focus(ui.ctx());

        self.follow_zoom(ui.ctx(), size);
        self.editor.report_edits();
    }

    fn resized(&mut self, size: WindowSize) {
        let sizing = &self.editor.sizing;
        // The framework's scale includes the zoom.
        sizing.set_display_scale(size.scale_factor / f64::from(self.zoom_factor));
        // A size that comes while the zoom is changing could be meant for either zoom.
        if sizing.zoom().factor() == self.zoom_factor {
            sizing.save_size(size.physical);
        }
    }

    fn zoom_factor_changed(&mut self, factor: f32) {
        self.zoom_factor = factor;
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        self.view.close(&self.host.param_setter());
        self.editor.report_edits();
    }
}
