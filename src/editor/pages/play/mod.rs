//! The Play page: the controls that act on any sound, over a plot of what a key really does.

mod plots;
mod trace;
mod wave;

use egui::{Align2, Rect, Ui, vec2};

use self::trace::Tracer;
use self::wave::WaveCard;
use super::HINT_HEIGHT;
use crate::editor::layout::{Cut, GAP, ROW_HEIGHT};
use crate::editor::state::EditorState;
use crate::editor::theme;
use crate::editor::widgets::{Controls, WavSaver, paint};
use crate::export::note;
use crate::settings::Setup;
use crate::synth::{EchoTime, GmBank, Part, Waveform};

const CARD_HEIGHT: f32 = 96.0;
const WAVE_WIDTH: f32 = 246.0;

#[derive(Default)]
pub struct PlayPage {
    tracer: Tracer,
    wave: WaveCard,
    saver: WavSaver,
}

impl PlayPage {
    pub fn show(&mut self, ui: &mut Ui, mut rect: Rect, state: &mut EditorState) {
        let mut foot = rect.cut_bottom(HINT_HEIGHT);
        let save = foot.cut_right(84.0).expand2(vec2(0.0, 2.0));
        paint::hint(ui, foot, hint(&state.document.setup));
        let [echo_card, tone_card] = rect.cut_bottom(CARD_HEIGHT).columns([1.0; 2]);
        let [level_card, vibrato_card] = rect.cut_bottom(CARD_HEIGHT).columns([1.0; 2]);
        level(&mut Controls::new(ui, state, theme::YELLOW), level_card);
        vibrato(&mut Controls::new(ui, state, theme::CYAN), vibrato_card);
        echo(&mut Controls::new(ui, state, theme::GREEN), echo_card);
        tone(&mut Controls::new(ui, state, theme::AMBER), tone_card);
        self.wave.show(ui, rect.cut_right(WAVE_WIDTH), state);
        let trace = self.tracer.follow(ui.ctx(), state);
        plots::show(ui, rect, trace, state);
        let button = WavSaver::button(
            "Saves the plotted key, held for a second, with its release and echo.",
        );
        let (setup, channel) = (trace::alone(state), state.midi_channel());
        self.saver.show(ui, save, state, button, None, |_| note::wav(&setup, channel, trace.key));
    }
}

fn hint(setup: &Setup) -> &'static str {
    let (machine, sound) = (&setup.patch.machine, &setup.patch.sound);
    let has_wave = Part::TONES.iter().any(|part| sound.parts[*part].waveform != Waveform::Pulse);
    if machine.real_chip && has_wave {
        "A real chip plays every wave as a square, until you turn off Real chip on the Record page."
    } else if machine.general_midi && machine.gm_bank == GmBank::Waves {
        "These act on every General MIDI program. The wave replaces only the programs' pulses."
    } else if sound.echo.time != EchoTime::Off && machine.chips == 1 {
        "An echo plays only on an idle channel. For more of it, add chips on the Parts page."
    } else {
        "These controls act on top of whatever the other pages do. Hold Shift for fine steps."
    }
}

/// Draws a titled card, and returns four cells across it.
fn cells(controls: &Controls, rect: Rect, title: &str) -> [Rect; 4] {
    let inner = paint::titled_card(controls.ui, rect, title, controls.colour);
    inner.with_min_y(inner.top() - GAP / 2.0).columns([1.0; 4])
}

fn level(controls: &mut Controls, rect: Rect) {
    let labels = ["Attack", "Decay", "Sustain", "Release"];
    for (cell, label) in cells(controls, rect, "Level").into_iter().zip(labels) {
        controls.knob(cell, &label.to_lowercase(), label);
    }
}

fn vibrato(controls: &mut Controls, rect: Rect) {
    let [amount, delay, rate, depth] = cells(controls, rect, "Vibrato");
    controls.knob(amount, "vibrato", "Amount");
    controls.knob(delay, "vibrato_delay", "Fade in");
    controls.knob(rate, "vibrato_rate", "Rate");
    controls.knob(depth, "vibrato_depth", "Full depth");
}

fn echo(controls: &mut Controls, rect: Rect) {
    let [time, repeats, fade, spread] = cells(controls, rect, "Echo");
    let above = time.center_top() + vec2(0.0, 7.0);
    controls.ui.painter().text(above, Align2::CENTER_CENTER, "Time", theme::LABEL, theme::DIM);
    controls.selector(time, "echo_time", "");
    controls.knob(repeats, "echo_repeats", "Repeats");
    controls.knob(fade, "echo_fade", "Fade");
    controls.knob(spread, "echo_spread", "Spread");
}

fn tone(controls: &mut Controls, rect: Rect) {
    let [width, glide, left, right] = cells(controls, rect, "Width and glide");
    controls.pulse_width_knob(width, "Pulse width");
    controls.knob(glide, "glide", "Glide");
    let [mode, legato] = left.union(right).middle(2.0 * ROW_HEIGHT + GAP).rows();
    controls.selector(mode, "glide_mode", "Glides");
    controls.switch(legato, "legato", "Legato");
}
