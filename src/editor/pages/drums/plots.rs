//! Plots one strike of a drum: its level, and the pitch of its tone.

use egui::{Color32, Rangef, Rect, Ui};

use super::trace::Trace;
use crate::chip::Attenuation;
use crate::editor::formatting::{duration, key_name};
use crate::editor::theme;
use crate::editor::widgets::Plot;
use crate::mos::TICKS_PER_SECOND;

const TICK_SECONDS: f32 = 1.0 / TICKS_PER_SECOND as f32;
/// The numbers of ticks that the plots can show. The scale changes seldom, so that a longer decay
/// looks longer.
const WIDTHS: [usize; 5] = [40, 80, 160, 320, 640];
const TONE_COLOUR: Color32 = theme::YELLOW;

pub struct Plots<'a> {
    pub trace: &'a Trace,
    /// The age in seconds of each sounding strike of the drum.
    pub playheads: Vec<f32>,
}

impl Plots<'_> {
    pub fn level(&self, ui: &Ui, rect: Rect, name: &str) {
        let top = f32::from(Attenuation::OFF.steps());
        let mut plot = self.plot(ui, rect, "Level", Rangef::new(0.0, top), theme::MAGENTA);
        for level in [0.0, 5.0, 10.0, top] {
            plot.grid_line(level, &level.to_string());
        }
        let Trace { noise_levels, tone_levels, .. } = self.trace;
        let heard = |levels: &[f32]| levels.iter().filter(|level| **level > 0.0).count();
        let label = match heard(noise_levels).max(heard(tone_levels)) {
            0 => format!("{name} is off"),
            ticks => format!("{name} lasts {}", duration(ticks as f32 * TICK_SECONDS)),
        };
        plot.heading(ui, &label);
        for (row, levels, name, colour) in
            [(0, noise_levels, "Noise", theme::MAGENTA), (1, tone_levels, "Tone", TONE_COLOUR)]
        {
            if !levels.is_empty() {
                plot.set_colour(colour);
                plot.stairs(0, levels.iter().copied().chain([0.0]), 1.0);
                plot.legend(row, name);
            }
        }
        self.show_playheads(&plot);
    }

    /// Plots the tone's pitch. If there is no tone, it shows `why_no_tone` instead.
    pub fn pitch(&self, ui: &Ui, rect: Rect, why_no_tone: &str) {
        let pitches = &self.trace.pitches;
        let Some(last) = self.trace.last_pitch() else {
            let plot = self.plot(ui, rect, "Pitch", Rangef::new(0.0, 1.0), theme::FAINT);
            return plot.heading(ui, why_no_tone);
        };
        let octave = |pitch: f32| (pitch / 12.0).floor() as i32;
        let lowest = octave(pitches.iter().copied().fold(last, f32::min) - 1.0);
        let highest = octave(pitches.iter().copied().fold(last, f32::max)) + 1;
        let floor = (12 * lowest) as f32;
        let y = Rangef::new(0.0, (12 * highest) as f32 - floor);
        let plot = self.plot(ui, rect, "Pitch", y, TONE_COLOUR);
        for key in (lowest..=highest).map(|octave| 12 * octave) {
            plot.grid_line(key as f32 - floor, &key_name(key));
        }
        plot.stairs(0, pitches.iter().map(|pitch| pitch - floor), 1.0);
        plot.heading(ui, &format!("Ends on {}", note_and_cents(last)));
        self.show_playheads(&plot);
    }

    fn plot(&self, ui: &Ui, rect: Rect, name: &str, y: Rangef, colour: Color32) -> Plot {
        let ticks = self.trace.ticks();
        let width = WIDTHS.into_iter().find(|width| *width > ticks).unwrap_or(ticks);
        let plot = Plot::new(ui, rect, name, [Rangef::new(0.0, width as f32), y], colour);
        plot.title(&name.to_uppercase());
        plot.time_grid(TICK_SECONDS);
        plot
    }

    fn show_playheads(&self, plot: &Plot) {
        for seconds in &self.playheads {
            plot.playhead(seconds / TICK_SECONDS, theme::TEXT);
        }
    }
}

/// Names a fractional MIDI key, as in "A1 +20 cents".
fn note_and_cents(pitch: f32) -> String {
    let key = pitch.round();
    match ((pitch - key) * 100.0).round() as i32 {
        0 => key_name(key as i32),
        cents => format!("{} {cents:+} cents", key_name(key as i32)),
    }
}
