//! The on-screen piano keyboard, which is played with the mouse or with computer keys.

use egui::{Align2, CornerRadius, Id, Key, Rect, Role, Sense, Ui, WidgetInfo, pos2, vec2};

use super::mod_wheel;
use crate::editor::layout::Cut;
use crate::editor::state::EditorState;
use crate::editor::widgets::{Button, press_position};
use crate::editor::{formatting, theme};
use crate::mos::{Channel, Phase};
use crate::synth::{MidiChannel, Mode, Part};

const OCTAVES: u8 = 5;
const MAX_FIRST_KEY: u8 = 60;
/// The computer keys that play one octave, starting two octaves above the first key on screen.
pub const COMPUTER_KEYS: [Key; 13] = {
    use Key::*;
    [A, W, S, E, D, F, T, G, Y, H, U, J, K]
};
const HELP: &str = "Click to play: lower on a key is louder. While Keys is lit, computer keys \
    A to K play too.";

pub struct Keyboard {
    first_key: u8,
    is_latching: bool,
    pub plays_computer_keys: bool,
    /// The part to play. Only Multi mode can play one tone part in place of another.
    part: Part,
    /// The parts that the page was editing in the previous frame.
    parts_on_show: Vec<Part>,
}

impl Default for Keyboard {
    fn default() -> Self {
        Self {
            first_key: 36,
            is_latching: false,
            plays_computer_keys: true,
            part: Part::One,
            parts_on_show: Vec::new(),
        }
    }
}

fn is_black(key: u8) -> bool {
    matches!(key % 12, 1 | 3 | 6 | 8 | 10)
}

impl Keyboard {
    /// Moves to a part that has just come on show. The part buttons can still choose another.
    pub fn follow(&mut self, on_show: Vec<Part>) {
        if on_show != self.parts_on_show && !on_show.contains(&self.part) {
            // Noise has no button, so the keyboard does not stay on it once its page has gone.
            let otherwise = if self.part == Part::Noise { Part::One } else { self.part };
            self.part = on_show.first().copied().unwrap_or(otherwise);
        }
        self.parts_on_show = on_show;
    }

    pub fn show(&mut self, ui: &Ui, mut rect: Rect, state: &mut EditorState) {
        self.side_buttons(ui, rect.cut_left(92.0), state);
        let is_multi = state.patch().mode_in_force() == Mode::Multi;
        if is_multi {
            self.part_buttons(ui, rect.cut_left(26.0));
        }
        let channel = if is_multi {
            let index = Part::AS_SHOWN.iter().position(|part| *part == self.part);
            MidiChannel::new(index.unwrap_or(0) as u8)
        } else {
            state.midi_channel()
        };
        mod_wheel::show(ui, rect.cut_left(24.0), channel, state);
        let needs_pads = self.part == Part::Noise && !is_multi && !state.patch().sound.noise_layer;
        let channel = if needs_pads { state.pads_channel() } else { channel };
        let keys = self.lay_out(rect);
        self.play_by_mouse(ui, rect, &keys, channel, state);
        self.play_by_computer_keys(ui, channel, state);
        for (key, shape) in keys {
            paint_key(ui, shape, key, colour_of(state, channel, key));
        }
    }

    fn side_buttons(&mut self, ui: &Ui, rect: Rect, state: &mut EditorState) {
        let [upper, lower] = rect.rows();
        let [hold, panic] = upper.columns([1.0; 2]);
        let help = "Keeps each clicked key down until it is clicked again, to free the mouse.";
        if Button::new("Hold", help).lit(self.is_latching, theme::TEXT).show(ui, hold).clicked() {
            self.is_latching = !self.is_latching;
            state.audition.release_latched();
        }
        let help = "Ends all sound at once, and returns every pedal and wheel to rest.";
        if Button::new("Panic", help).red().show(ui, panic).clicked() {
            state.audition.panic();
        }
        let [down, switch, up] = lower.columns([1.0, 1.8, 1.0]);
        self.computer_keys_switch(ui, switch.expand2(vec2(2.0, 0.0)), state);
        for (label, name, rect, first_key) in [
            ("◂", "Octave down", down, self.first_key.saturating_sub(12)),
            ("▸", "Octave up", up, (self.first_key + 12).min(MAX_FIRST_KEY)),
        ] {
            let button = Button::new(label, name).named(name).enabled(first_key != self.first_key);
            if button.show(ui, rect).clicked() {
                self.first_key = first_key;
            }
        }
    }

    fn computer_keys_switch(&mut self, ui: &Ui, rect: Rect, state: &mut EditorState) {
        let help = "Lets computer keys A to K play the piano. Turn it off to leave those keys to \
            the host.";
        let button = Button::new("Keys", help).named("Computer keys");
        if button.lit(self.plays_computer_keys, theme::DIM).show(ui, rect).clicked() {
            self.plays_computer_keys = !self.plays_computer_keys;
            let saved = state.preferences.set_plays_computer_keys(self.plays_computer_keys);
            state.ok_or_show_error(saved);
        }
    }

    fn part_buttons(&mut self, ui: &Ui, rect: Rect) {
        for (index, cell) in rect.shrink2(vec2(0.0, 2.0)).rows::<3>().into_iter().enumerate() {
            let (label, name) = ((index + 1).to_string(), format!("Play part {}", index + 1));
            let (part, button) = (Part::AS_SHOWN[index], Button::new(&label, &name).named(&name));
            let button = button.lit(part == self.part, theme::series_colour(index));
            if button.show(ui, cell.expand2(vec2(0.0, 2.0))).clicked() {
                self.part = part;
            }
        }
    }

    /// Returns each key and its rectangle. The black keys come last, since they lie on top.
    fn lay_out(&self, rect: Rect) -> Vec<(u8, Rect)> {
        let width = (rect.width() + 1.0) / f32::from(7 * OCTAVES + 1);
        let mut edge = rect.left();
        let place = |key| {
            if is_black(key) {
                let corner = pos2(edge - 0.32 * width - 0.5, rect.top());
                return (key, Rect::from_min_size(corner, vec2(0.64 * width, 0.6 * rect.height())));
            }
            edge += width;
            (key, Rect::from_x_y_ranges(edge - width..=edge - 1.0, rect.y_range()))
        };
        let mut keys: Vec<_> =
            (self.first_key..=self.first_key + 12 * OCTAVES).map(place).collect();
        keys.sort_by_key(|(key, _)| is_black(*key));
        keys
    }

    fn play_by_mouse(
        &self,
        ui: &Ui,
        rect: Rect,
        keys: &[(u8, Rect)],
        channel: MidiChannel,
        state: &mut EditorState,
    ) {
        let response = ui.interact(rect, Id::unique("keyboard"), Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(Role::Group, true, "Keyboard"));
        let Some(pointer) = press_position(&response) else {
            response.on_hover_text(HELP);
            return;
        };
        let under_pointer = keys.iter().rfind(|(_, shape)| shape.expand(0.5).contains(pointer));
        let Some(&(key, shape)) = under_pointer else { return };
        let velocity =
            egui::remap_clamp(pointer.y, shape.top()..=shape.lerp_inside([0.0, 0.7]).y, 0.4..=1.0);
        if !self.is_latching {
            state.audition.hold((channel, key), velocity);
        } else if ui.input(|input| input.pointer.any_pressed()) {
            state.audition.toggle_latch((channel, key), velocity);
        }
    }

    fn play_by_computer_keys(&self, ui: &Ui, channel: MidiChannel, state: &mut EditorState) {
        let is_shortcut = ui.input(|input| input.modifiers.command || input.modifiers.alt);
        if !self.plays_computer_keys || is_shortcut || ui.ctx().text_edit_focused() {
            return;
        }
        for (key, computer_key) in (self.first_key + 24..).zip(COMPUTER_KEYS) {
            if ui.input(|input| input.key_down(computer_key)) {
                state.audition.hold((channel, key), 1.0);
            }
        }
    }
}

/// A key that sounds takes the colour of its channel.
fn colour_of(state: &EditorState, midi_channel: MidiChannel, key: u8) -> Option<egui::Color32> {
    let sounding = state.notes().find(|(channel, status)| {
        let is_held = status.age.since_key_up.is_none() && status.phase != Phase::Done;
        *channel != Channel::Noise && status.key == key && is_held
    });
    let pressed = state.audition.is_down((midi_channel, key)).then_some(theme::AMBER);
    sounding.map(|(channel, _)| theme::channel_colour(channel)).or(pressed)
}

fn paint_key(ui: &Ui, rect: Rect, key: u8, lit: Option<egui::Color32>) {
    let face =
        lit.unwrap_or(if is_black(key) { theme::CARD } else { theme::lighter(theme::CASE, 0.3) });
    let (painter, corners) = (ui.painter(), CornerRadius { nw: 0, ne: 0, sw: 3, se: 3 });
    let (side, top) = match is_black(key) {
        true => (theme::SCREEN, rect.shrink2(vec2(1.5, 0.0))),
        false => (theme::darker(face, 0.25), rect),
    };
    painter.rect_filled(rect, corners, side);
    painter.rect_filled(
        top.with_max_y(rect.bottom() - if lit.is_some() { 1.5 } else { 4.0 }),
        corners,
        face,
    );
    if key.is_multiple_of(12) {
        let (at, name) = (rect.center_bottom() - vec2(0.0, 6.0), formatting::key_name(key.into()));
        painter.text(at, Align2::CENTER_BOTTOM, name, theme::SMALL, theme::darker(face, 0.65));
    }
}
