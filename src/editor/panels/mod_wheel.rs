//! The mod wheel beside the keyboard. It shows the engine's wheel, whoever moved it last.

use anyhow::Context;
use egui::{Align2, EventFilter, Id, Key, Rect, Response, Sense, Stroke, Ui, WidgetInfo, vec2};

use crate::editor::state::EditorState;
use crate::editor::theme;
use crate::editor::widgets::{paint, press_position, value_input};
use crate::plugin::WheelPosition;
use crate::settings::params::read_whole;
use crate::synth::{MidiChannel, Port};

const TOP_VALUE: f32 = 127.0;
/// How far an arrow key moves the wheel, out of `TOP_VALUE`.
const KEY_STEP: f32 = 8.0;
const LABEL_HEIGHT: f32 = 13.0;
const HELP: &str = "The mod wheel (CC 1) adds vibrato, whose depth and rate are on the Parts \
    page. Double-click to return it to rest, or right-click to type. An amber mark is a wheel on \
    another MIDI channel.";

pub fn show(ui: &Ui, rect: Rect, channel: MidiChannel, state: &mut EditorState) {
    let response = ui.interact(rect, Id::unique("mod wheel"), Sense::click_and_drag());
    let typed = value_input::show(ui, response.id, rect).and_then(|text| {
        let value = read_whole(&text, "").filter(|value| (0.0..=TOP_VALUE.into()).contains(value));
        let error = || format!("the mod wheel cannot be {text:?}: it takes 0 to {TOP_VALUE}");
        state.ok_or_show_error(value.map(|value| value as f32).with_context(error))
    });
    let wheel_of = |channel| state.report.midi_channels[channel].mod_wheel;
    let elsewhere = Port::FIRST.channels().filter(|other| *other != channel).map(wheel_of).max();
    let link = &mut state.audition.link;
    // The wheel does not stay up on a channel that it no longer shows.
    if link.wheel().is_some_and(|wheel| wheel.channel != channel) {
        link.move_wheel(None);
    }
    let mut value = link.unsent_wheel().map_or(wheel_of(channel), |wheel| wheel.value);

    let slot = rect.with_max_y(rect.bottom() - LABEL_HEIGHT);
    let travel = slot.shrink2(vec2(3.0, 5.0));
    if response.secondary_clicked() {
        value_input::start(ui, response.id, value.to_string());
    }
    if let Some(wanted) = typed.or(wanted_value(ui, &response, travel, value.into())) {
        value = wanted.round().clamp(0.0, TOP_VALUE) as u8;
        let position = WheelPosition { channel, value };
        // A wheel that is held still sends nothing more, which would only fill a take.
        if link.wheel() != Some(position) || wheel_of(channel) != value {
            link.move_wheel(Some(position));
        }
    }
    response.widget_info(|| WidgetInfo::slider(true, value.into(), "Mod wheel"));

    paint_wheel(ui, &response, slot, travel, value);
    if let Some(value) = elsewhere.filter(|value| *value > 0) {
        let mark = egui::pos2(slot.right() - 2.0, height_of(value, travel));
        ui.painter().circle_filled(mark, 2.5, theme::AMBER);
    }
    let colour = if value > 0 { theme::YELLOW } else { theme::DIM };
    ui.painter().text(rect.center_bottom(), Align2::CENTER_BOTTOM, "MOD", theme::SMALL, colour);
    if !response.is_pointer_button_down_on() {
        response.on_hover_text(HELP);
    }
}

/// Returns the value that the pointer, the mouse's wheel or the arrow keys ask for, if any.
fn wanted_value(ui: &Ui, response: &Response, travel: Rect, value: f32) -> Option<f32> {
    if response.double_clicked() {
        return Some(0.0);
    }
    if let Some(pointer) =
        press_position(response).filter(|_| !ui.input(|input| input.pointer.secondary_down()))
    {
        return Some((travel.bottom() - pointer.y) / travel.height() * TOP_VALUE);
    }
    let mut change = 0.0;
    if response.hovered() {
        change += ui.input(|input| input.smooth_scroll_delta.y) / 4.0;
    }
    if response.has_focus() {
        let filter = EventFilter { vertical_arrows: true, ..EventFilter::default() };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, filter));
        let presses = |key| ui.input(|input| input.num_presses(key)) as f32;
        change += KEY_STEP * (presses(Key::ArrowUp) - presses(Key::ArrowDown));
    }
    (change != 0.0).then_some(value + change)
}

fn height_of(value: u8, travel: Rect) -> f32 {
    travel.bottom() - travel.height() * f32::from(value) / TOP_VALUE
}

/// Draws a ribbed wheel in its slot, with a bright notch at `value`.
fn paint_wheel(ui: &Ui, response: &Response, slot: Rect, travel: Rect, value: u8) {
    const RIB_SPACING: f32 = 5.0;
    paint::screen(ui, slot);
    let (face, notch) = (slot.shrink2(vec2(3.0, 2.0)), height_of(value, travel));
    let is_active = response.hovered() || response.dragged() || response.has_focus();
    let middle = theme::lighter(theme::BUTTON, if is_active { 0.2 } else { 0.1 });
    let (edge, mut mesh) = (theme::darker(theme::BUTTON, 0.5), egui::Mesh::default());
    let (upper, lower) = face.split_top_bottom_at_fraction(0.5);
    paint::add_gradient(&mut mesh, upper, edge, middle);
    paint::add_gradient(&mut mesh, lower, middle, edge);
    let painter = ui.painter_at(face);
    painter.add(mesh);
    let mut rib = face.top() + (notch - face.top()) % RIB_SPACING;
    while rib < face.bottom() {
        painter.hline(face.x_range(), rib, Stroke::new(1.0, edge));
        rib += RIB_SPACING;
    }
    let colour = if value > 0 { theme::YELLOW } else { theme::TEXT };
    painter.hline(face.x_range(), notch, Stroke::new(3.0, colour));
}
