//! Spreads a quick drag over several frames.
//!
//! Egui looks only at where the pointer is at the end of a frame, and a drag is over in the frame
//! in which its button comes up. When frames are slow, a drag would therefore start late and lose
//! its last stretch. So a press, the moves after it and the release each get a frame of their own.

use egui::{Context, Event, Plugin, RawInput, Ui};

#[derive(Default)]
pub struct PointerQueue {
    /// The events that are held back for the next frame, in order.
    waiting: Vec<Event>,
}

impl Plugin for PointerQueue {
    fn debug_name(&self) -> &'static str {
        "pointer queue"
    }

    fn input_hook(&mut self, _: &Context, input: &mut RawInput) {
        input.events.splice(..0, self.waiting.drain(..));
        let (mut has_clicked, mut has_moved) = (false, false);
        let must_wait = |event: &Event| match event {
            Event::PointerMoved(_) => {
                has_moved = true;
                has_clicked
            }
            Event::PointerButton { pressed, .. } => {
                has_clicked = true;
                has_moved && !pressed
            }
            Event::PointerGone => has_moved,
            _ => false,
        };
        if let Some(first) = input.events.iter().position(must_wait) {
            self.waiting = input.events.split_off(first);
        }
    }

    fn on_end_pass(&mut self, ui: &mut Ui) {
        if !self.waiting.is_empty() {
            ui.ctx().request_repaint();
        }
    }
}
