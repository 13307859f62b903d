//! Displays of the audio output: the scope, the spectrum and the peak meters.

use egui::{Align2, Id, Rect, Sense, Ui, vec2};

use super::scope::Scope;
use super::spectrum::Spectrum;
use crate::editor::layout::Cut;
use crate::editor::state::EditorState;
use crate::editor::theme;
use crate::editor::widgets::paint;

/// The number of output samples kept, which is enough for the scope at 192 kHz.
const MAX_SAMPLES: usize = 1 << 14;
const METER_RANGE_DB: f32 = 48.0;
const METER_SEGMENTS: usize = 24;
/// How fast the meters and the spectrum's bars fall, in full scales per second.
const FALL_RATE: f32 = 1.8;

#[derive(Default)]
pub struct Monitor {
    /// The most recent output samples, oldest first. It is empty during silence.
    samples: Vec<f32>,
    scope: Scope,
    spectrum: Spectrum,
    /// The left and right meter readings, from 0 to 1 (full scale).
    meters: [f32; 2],
}

impl Monitor {
    pub fn show(&mut self, ui: &Ui, mut rect: Rect, state: &mut EditorState) {
        self.update(ui, state);
        self.show_meters(ui, rect.cut_bottom(28.0));
        let [scope, spectrum] = rect.rows();
        let help = "20 ms of the output, held steady and scaled to fit.";
        self.scope.paint(ui, titled_screen(ui, scope, "SCOPE", help));
        let help = "The output from 40 Hz to 16 kHz, over a range of 66 dB.";
        self.spectrum.paint(ui, titled_screen(ui, spectrum, "SPECTRUM", help));
    }

    fn update(&mut self, ui: &Ui, state: &mut EditorState) {
        let (link, report) = (&mut state.audition.link, state.report);
        self.samples.extend(link.samples());
        let kept = if report.is_sounding { MAX_SAMPLES } else { 0 };
        self.samples.drain(..self.samples.len().saturating_sub(kept));

        let fall = FALL_RATE * ui.input(|input| input.stable_dt);
        self.scope.update(&self.samples, report.sample_rate);
        self.spectrum.update(&self.samples, report.sample_rate, fall);
        for (meter, peak) in self.meters.iter_mut().zip(link.take_peaks()) {
            *meter = (1.0 + 20.0 * peak.log10() / METER_RANGE_DB).max(*meter - fall).max(0.0);
        }
        // While there is sound, the audio thread asks for each frame.
        if !report.is_sounding && (self.meters != [0.0; 2] || !self.spectrum.is_at_rest()) {
            ui.ctx().request_repaint();
        }
    }

    fn show_meters(&self, ui: &Ui, rect: Rect) {
        paint::screen(ui, rect);
        let colour = |segment| match METER_SEGMENTS - segment {
            1 => theme::RED,
            2..=4 => theme::YELLOW,
            _ => theme::GREEN,
        };
        let rows = rect.shrink2(vec2(7.0, 5.0)).rows::<2>();
        for ((mut row, side), meter) in rows.into_iter().zip(["L", "R"]).zip(self.meters) {
            let label = row.cut_left(6.0);
            ui.painter().text(
                label.center(),
                Align2::CENTER_CENTER,
                side,
                theme::SMALL,
                theme::FAINT,
            );
            paint::segment_meter(
                ui,
                row,
                METER_SEGMENTS,
                (meter * METER_SEGMENTS as f32) as usize,
                colour,
            );
        }
        let help = "The output's peaks, 2 dB a segment. Red is full scale: turn Gain down.";
        ui.interact(rect, Id::unique("meters"), Sense::hover()).on_hover_text(help);
    }
}

/// Draws a screen with a title, and returns the rectangle below the title.
fn titled_screen(ui: &Ui, rect: Rect, title: &str, help: &str) -> Rect {
    paint::screen(ui, rect);
    ui.painter().text(
        rect.min + vec2(7.0, 5.0),
        Align2::LEFT_TOP,
        title,
        theme::SMALL,
        theme::FAINT,
    );
    ui.interact(rect, Id::unique(title), Sense::hover()).on_hover_text(help);
    rect.shrink(6.0).with_min_y(rect.top() + 19.0)
}
