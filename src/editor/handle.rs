//! The handle through which the host controls an open window.

use std::sync::Arc;

use nice_plug::editor::dpi::NativeSize;
use nice_plug::editor::{EditorHandle, Modifiers, ParentWindowHandle, VirtualKeyCode};
use nice_plug_egui::baseview::{Error, Window};
use nice_plug_egui::{EguiEditorHandle, RepaintNotifier};

use super::host_keys::HostKeys;
use super::sizing::Sizing;

/// Wraps the framework's handle, whose limits on the window's size cannot follow the zoom, and
/// which refuses every key that the host offers.
pub struct Handle {
    pub(super) inner: EguiEditorHandle,
    pub(super) sizing: Arc<Sizing>,
    pub(super) host_keys: Arc<HostKeys>,
    pub(super) repaint: RepaintNotifier,
}

impl EditorHandle for Handle {
    type Window = Window;
    type Error = Error;

    fn adjust_size(&self, size: NativeSize<u32>, window: &Window) -> Option<NativeSize<u32>> {
        let (current, scale) = (self.sizing.native_size(), window.size().scale_factor);
        Some(self.sizing.limits().adjust_size(size, current, scale))
    }

    fn run_until_closed(window: Window) -> Result<(), Error> {
        EguiEditorHandle::run_until_closed(window)
    }

    fn set_parent(&self, parent: ParentWindowHandle, window: &Window) -> Result<(), Error> {
        self.inner.set_parent(parent, window)
    }

    fn show(&self, window: &Window) -> Result<(), Error> {
        self.inner.show(window)
    }

    fn hide(&self, window: &Window) -> Result<(), Error> {
        self.inner.hide(window)
    }

    fn set_size(&self, size: NativeSize<u32>, window: &Window) -> Result<(), Error> {
        self.inner.set_size(size, window)
    }

    fn host_main_thread_callback(&self, window: &Window) {
        self.inner.host_main_thread_callback(window);
    }

    fn set_fallback_scale_factor(&self, scale: f64, window: &Window) -> Result<(), Error> {
        self.inner.set_fallback_scale_factor(scale, window)
    }

    fn on_virtual_key_from_host(
        &self,
        key: VirtualKeyCode,
        is_down: bool,
        modifiers: Modifiers,
    ) -> bool {
        let is_taken = self.host_keys.offer(key, is_down, modifiers);
        if is_taken {
            self.repaint.request_repaint();
        }
        is_taken
    }

    fn state_changed(&self) {
        self.inner.state_changed();
    }

    fn param_value_changed(&self, id: &str, normalized_value: f32) {
        self.inner.param_value_changed(id, normalized_value);
    }

    fn param_modulation_changed(&self, id: &str, offset: f32) {
        self.inner.param_modulation_changed(id, offset);
    }
}
