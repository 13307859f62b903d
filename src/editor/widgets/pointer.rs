//! Ways of reading the mouse that several widgets share.

use egui::{Pos2, Response, Vec2};

const FINE_DRAG_FACTOR: f32 = 0.1;

/// How far the pointer has dragged in this frame, slowed while Shift is down.
pub fn fine_drag_delta(response: &Response) -> Vec2 {
    let is_fine = response.ctx.input(|input| input.modifiers.shift);
    response.drag_delta() * if is_fine { FINE_DRAG_FACTOR } else { 1.0 }
}

/// Returns the pointer's position while it presses on a widget. A tap that begins and ends within
/// one frame counts for that frame.
pub fn press_position(response: &Response) -> Option<Pos2> {
    if response.is_pointer_button_down_on() {
        return response.interact_pointer_pos();
    }
    let tap = response
        .ctx
        .input(|input| input.pointer.interact_pos().filter(|_| input.pointer.primary_pressed()));
    let tap = tap.filter(|_| response.contains_pointer())?;
    // Another frame is needed to release any note that this tap starts.
    response.ctx.request_repaint();
    Some(tap)
}
