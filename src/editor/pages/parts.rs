//! The Parts page: the four parts, and how keys reach them.

use egui::{Rect, Ui, vec2};

use super::HINT_HEIGHT;
use crate::editor::layout::{Cut, GAP, ROW_HEIGHT};
use crate::editor::state::EditorState;
use crate::editor::theme;
use crate::editor::widgets::{Controls, paint};
use crate::settings::params::part_id;
use crate::synth::{Mode, Part, Patch};

pub fn show(ui: &mut Ui, mut rect: Rect, state: &mut EditorState) {
    let foot = rect.cut_bottom(HINT_HEIGHT);
    match state.document.relevance.tone_keys() {
        Ok(()) => paint::hint(ui, foot, mode_hint(state.patch())),
        Err(reason) => paint::hint(ui, foot, &reason.to_string()),
    }
    let parts = paint::card(ui, rect.cut_top((rect.height() * 0.47).round()));
    for (row, part) in parts.rows::<4>().into_iter().zip(Part::AS_SHOWN) {
        part_row(ui, row, state, part);
    }
    let [upper, lower] = rect.rows();
    let [noise_card, chip_card] = upper.columns([1.0; 2]);
    let [arpeggio_card, midi_card] = lower.columns([1.0; 2]);
    noise(&mut Controls::new(ui, state, theme::MAGENTA).with_prefix("noise"), noise_card);
    let controls = &mut Controls::new(ui, state, theme::AMBER);
    chip(controls, chip_card);
    arpeggio(controls, arpeggio_card);
    midi(controls, midi_card);
}

fn mode_hint(patch: &Patch) -> &'static str {
    match patch.mode_in_force() {
        Mode::Poly if patch.machine.general_midi => {
            "General MIDI: each key takes a tone channel, with its program's sound."
        }
        Mode::Poly => "Poly mode: each key takes a tone channel, and all have Part 1's sound.",
        Mode::Mono => "Mono mode: Part 1 plays the last key held, with legato and glide.",
        Mode::Unison if patch.sound.noise_layer && patch.sound.has_tuned_noise() => {
            "Unison mode: each key plays every part, but Part 1 is not heard while tuned noise \
             borrows its channel."
        }
        Mode::Unison => "Unison mode: each key plays all three parts at once.",
        Mode::Arpeggio => "Arpeggio mode: Part 1 cycles through the keys that are held.",
        Mode::Multi => {
            "Multi mode: MIDI channels 1, 2 and 3 play their own parts, and 4 plays Noise."
        }
        Mode::Listing => "Listing mode: each key runs the listing, transposed from middle C.",
    }
}

fn part_row(ui: &mut Ui, row: Rect, state: &mut EditorState, part: Part) {
    let colour = theme::channel_colour(part.home());
    let [name, source, table, knobs @ ..] =
        row.columns([56.0, 92.0, 108.0, 82.0, 98.0, 98.0, 88.0]);
    paint::dimmed_unless(ui, state.document.relevance.part(part).is_ok(), |ui| {
        ui.painter().rect_filled(name.with_max_x(name.left() + 3.0), 1.0, colour);
        paint::heading(ui, name.translate(vec2(9.0, 0.0)), part.name(), colour);
    });
    let controls = &mut Controls::new(ui, state, colour).with_prefix(part_id(part));
    controls.selector(source, "source", "");
    controls.selector(table, "table", "");
    for (cell, label) in knobs.into_iter().zip(["Volume", "Transpose", "Detune", "Pan"]) {
        controls.knob(cell.expand2(vec2(0.0, 2.0)), &label.to_lowercase(), label);
    }
}

/// Draws a titled card. Returns two rows for selectors and switches, which take `rows_share` of its
/// width, and full-height cells for its knobs.
fn group<const KNOBS: usize>(
    controls: &Controls,
    rect: Rect,
    title: &str,
    rows_share: f32,
) -> ([Rect; 2], [Rect; KNOBS]) {
    let mut inner = paint::titled_card(controls.ui, rect, title, controls.colour);
    let rows = inner.cut_left(inner.width() * rows_share).middle(2.0 * ROW_HEIGHT + GAP).rows();
    let knobs = inner.with_min_y(rect.top() + 2.0 * GAP);
    (rows, knobs.middle(knobs.height().min(72.0)).columns([1.0; KNOBS]))
}

fn noise(controls: &mut Controls, rect: Rect) {
    let ([kind, layer], [split]) = group(controls, rect, "Noise", 0.6);
    controls.selector(kind, "type", "");
    controls.switch(layer, "layer", "Layer under keys");
    controls.knob(split, "split", "Split key");
}

fn chip(controls: &mut Controls, rect: Rect) {
    let ([variant, rate], [chips]) = group(controls, rect, "Chip", 0.6);
    controls.selector(variant, "variant", "");
    controls.selector(rate, "table_rate", "Tables");
    controls.knob(chips, "chips", "Chips");
}

fn arpeggio(controls: &mut Controls, rect: Rect) {
    let ([order, sync], [step, octaves, gate]) = group(controls, rect, "Arpeggio", 0.435);
    controls.selector(order, "arp_order", "Order");
    controls.selector(sync, "arp_sync", "Sync");
    controls.knob(step, "arp_ticks", "Step");
    controls.knob(octaves, "arp_octaves", "Octaves");
    controls.knob(gate, "arp_gate", "Gate");
}

fn midi(controls: &mut Controls, rect: Rect) {
    let ([mpe, drone], [velocity, bend, timbre]) = group(controls, rect, "MIDI", 0.3);
    controls.switch(mpe, "mpe", "MPE");
    controls.switch(drone, "drone", "Drone");
    controls.knob(velocity, "velocity", "Velocity");
    controls.knob(bend, "bend_range", "Bend range");
    controls.knob(timbre, "timbre", "Timbre");
}
