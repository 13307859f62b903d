//! Eight pads that play the noise channel.

use egui::{Rect, Ui};

use crate::editor::layout::Cut;
use crate::editor::state::EditorState;
use crate::editor::theme;
use crate::editor::widgets::{Button, press_position};
use crate::synth::NoiseType;

/// Each pad's label and MIDI key.
type Pads = [(&'static str, u8); 8];

#[rustfmt::skip]
const DRUMS: Pads = [
    ("Kick", 36), ("Snare", 38), ("Clap", 39), ("Tom", 45),
    ("Hat", 42), ("Open", 46), ("Crash", 49), ("Ride", 51),
];
/// The eight noise types, numbered as SOUND's pitch argument numbers them: four periodic, then four
/// white.
#[rustfmt::skip]
const NOISE_TYPES: Pads = [
    ("Buzz 0", 48), ("Buzz 1", 49), ("Buzz 2", 50), ("Buzz 3", 51),
    ("Hiss 4", 52), ("Hiss 5", 53), ("Hiss 6", 54), ("Hiss 7", 55),
];
#[rustfmt::skip]
const SCALE: Pads = [
    ("C2", 36), ("D2", 38), ("E2", 40), ("F2", 41),
    ("G2", 43), ("A2", 45), ("B2", 47), ("C3", 48),
];

pub fn show(ui: &Ui, rect: Rect, state: &mut EditorState) {
    let pads = match state.patch().sound.noise_type {
        NoiseType::DrumKit => DRUMS,
        NoiseType::ByKey => NOISE_TYPES,
        _ => SCALE,
    };
    let help = match state.patch().sound.noise_type {
        NoiseType::DrumKit => "Plays a drum of the kit, which the Drums page shapes.",
        _ => "Plays the noise channel. Its type is on the Parts page.",
    };
    let cells = rect.rows::<2>().into_iter().flat_map(|row| row.columns([1.0; 4]));
    for ((name, key), cell) in pads.into_iter().zip(cells) {
        let pad = Button::new(name, help);
        let response = pad
            .lit(state.audition.is_down((state.pads_channel(), key)), theme::MAGENTA)
            .show(ui, cell);
        let stripe = Rect::from_center_size(
            cell.center_top() + egui::vec2(0.0, 1.0),
            egui::vec2(cell.width() - 10.0, 1.5),
        );
        ui.painter().rect_filled(stripe, 0, theme::darker(theme::MAGENTA, 0.25));
        if press_position(&response).is_some() {
            state.audition.hold((state.pads_channel(), key), 1.0);
        }
    }
}
