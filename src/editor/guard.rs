//! Keeps a panic in the view from reaching the host, which it would abort.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use egui::{Context, Ui};
use nice_plug::prelude::ParamSetter;
use parking_lot::Mutex;

use super::view::View;

const APOLOGY: &str = "The editor met a fault in Beebtone and has stopped. The sound plays on, \
    and the project can be saved. Close this window and open it again.";

/// The view, for the life of one window.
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
            ui.centered_and_justified(|ui| ui.label(APOLOGY));
            return;
        }
        self.guard(|view| view.show(ui, host));
        if self.has_failed {
            // No later frame will lift a key or end a gesture.
            self.close(host);
            ui.ctx().request_repaint();
        }
    }

    pub fn close(&mut self, host: &ParamSetter) {
        self.guard(|view| view.close(host));
    }

    /// The framework's panic hook has logged the cause.
    fn guard(&mut self, work: impl FnOnce(&mut View)) {
        self.has_failed |= catch_unwind(AssertUnwindSafe(|| work(&mut self.view.lock()))).is_err();
    }
}
