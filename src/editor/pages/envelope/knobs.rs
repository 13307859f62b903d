//! The knobs beside the two plots.

use egui::{Rect, Ui, vec2};

use super::times;
use crate::editor::layout::{Cut, GAP, ROW_HEIGHT};
use crate::editor::state::EditorState;
use crate::editor::theme;
use crate::editor::widgets::Controls;
use crate::mos::{Envelope, Phase};

pub const WIDTH: f32 = 316.0;
/// The steps that a pitch section is given when its change is turned while it has none.
const STARTING_STEPS: u8 = 4;
/// The rate that a decay is given when it must end, and had none.
const STARTING_DECAY: i8 = -2;

pub fn show(ui: &mut Ui, [pitch, level]: [Rect; 2], state: &mut EditorState, slot: usize) {
    let [[changes @ .., step], [lengths @ .., switches]] = cells(pitch);
    let [rates, [peak, knee, width, tempo]] = cells(level);
    let [repeat, wrap] = switches.middle(2.0 * ROW_HEIGHT + GAP).rows();

    let before = state.patch().sound.envelopes[slot];
    let mut controls = Controls::new(ui, state, theme::series_colour(slot))
        .with_prefix(&format!("env{}", slot + 1));
    for (n, (change, length)) in (1..).zip(changes.into_iter().zip(lengths)) {
        controls.rate_knob(change, &format!("pi{n}"), &format!("PI{n}:Change"));
        controls.rate_knob(length, &format!("pn{n}"), &format!("PN{n}:Steps"));
    }
    controls.rate_knob(step, "t", "T:Step time");
    controls.switch(repeat, "repeat", "Repeat");
    let mut typed = None;
    let names =
        [["aa", "AA:Attack"], ["ad", "AD:Decay"], ["as", "AS:Sustain"], ["ar", "AR:Release"]];
    for ((cell, [id, label]), phase) in rates.into_iter().zip(names).zip(times::PHASES) {
        let time = times::caption(&before, phase);
        let seconds = controls.timed_knob(cell, [id, label, &time], phase == Phase::Attack);
        typed = typed.or(seconds.map(|seconds| (phase, seconds)));
    }
    controls.knob(peak, "ala", "ALA:Peak");
    controls.knob(knee, "ald", "ALD:Knee");
    let envelope = &mut state.patch().sound.envelopes[slot];
    if let Some((phase, seconds)) = typed {
        *envelope = times::fitted(&before, phase, seconds);
        let notice = times::notice(&before, envelope, phase);
        state.show_notice(notice);
    } else if let Some(notice) = wake(&before, envelope) {
        state.show_notice(notice);
    }

    // These act on the whole instrument, so they do not take the envelope's colour.
    let mut controls = Controls::new(ui, state, theme::TEXT);
    controls.selector(wrap, "pitch_wrap", "Wrap");
    controls.pulse_width_knob(width, "Pulse width");
    controls.knob(tempo, "envelope_tempo", "Written tempo");
}

fn cells(rect: Rect) -> [[Rect; 4]; 2] {
    rect.expand2(vec2(0.0, 2.0)).rows().map(|row| row.columns([1.0, 1.0, 1.0, 1.28]))
}

/// When a knob has moved that needs another number in order to act, this sets that number too, as
/// dragging a handle would. Returns a notice that says so.
fn wake(before: &Envelope, envelope: &mut Envelope) -> Option<String> {
    for (index, n) in (0..3).zip(1..) {
        if envelope.pn[index] == 0 && ![before.pi[index], 0].contains(&envelope.pi[index]) {
            envelope.pn[index] = STARTING_STEPS;
            return Some(format!("PI{n} needs steps, so PN{n} is now {STARTING_STEPS}."));
        }
    }
    let lowers_knee = envelope.ald != before.ald && envelope.ald < envelope.ala;
    let fades = envelope.r#as != before.r#as && envelope.r#as < 0 && envelope.ald <= envelope.ala;
    if envelope.ad == 0 && (lowers_knee || fades) {
        envelope.ad = STARTING_DECAY;
        return Some(format!("The decay must end, so AD is now {STARTING_DECAY}."));
    }
    None
}
