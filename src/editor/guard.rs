//! Catches panics in the view, which would otherwise abort the host.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use egui::{Context, Ui};
use nice_plug::prelude::ParamSetter;
use nice_plug_egui::KeyCapture;
use parking_lot::Mutex;

use super::view::View;

const PANIC_MESSAGE: &str = "The editor met a fault in Beebtone and has stopped. The sound plays \
    on, and the project can be saved. Close this window and open it again.";

/// Wraps the view for the life of one window. After a panic it shows only a message.
pub struct GuardedView {
    view: Arc<Mutex<View>>,
    has_failed: bool,
}

impl GuardedView {
    pub fn new(view: Arc<Mutex<View>>) -> Self {
        Self { view, has_failed: false }
    }

    pub fn open(&mut self, context: &Context) {
        self.guard(|view| view.open(context));
    }

    pub fn show(&mut self, ui: &mut Ui, host: &ParamSetter) {
        if self.has_failed {
            ui.centered_and_justified(|ui| ui.label(PANIC_MESSAGE));
            return;
        }
        self.guard(|view| view.show(ui, host));
        if self.has_failed {
            // The view will not be drawn again, so its keys and gestures must be ended now.
            self.close(host);
            ui.ctx().request_repaint();
        }
    }

    pub fn keys_in_use(&self, context: &Context) -> KeyCapture {
        if self.has_failed { KeyCapture::IgnoreAll } else { self.view.lock().keys_in_use(context) }
    }

    pub fn close(&mut self, host: &ParamSetter) {
        self.guard(|view| view.close(host));
    }

    /// Runs `work`, and notes whether it panicked. The framework's panic hook logs the cause.
    fn guard(&mut self, work: impl FnOnce(&mut View)) {
        self.has_failed |= catch_unwind(AssertUnwindSafe(|| work(&mut self.view.lock()))).is_err();
    }
}
