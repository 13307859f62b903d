//! An oscilloscope, triggered so that a steady sound gives a steady picture.

use egui::{Rect, Stroke, Ui, pos2};

use crate::editor::theme;
use crate::editor::widgets::paint;

const SWEEP_SECONDS: f32 = 0.02;
/// How far back a trigger may be, which covers a cycle of the lowest notes.
const SEARCH_SECONDS: f32 = 0.05;
/// Quieter sounds than this are drawn smaller, so that a fade looks like one.
const MIN_PEAK: f32 = 0.1;
/// The most rising edges that are tried as triggers. Noise has thousands.
const MAX_TRIGGERS: usize = 200;

#[derive(Default)]
pub struct Scope {
    trace: Vec<f32>,
}

impl Scope {
    /// Starts the trace at whichever recent rising edge correlates best with the previous trace. A
    /// plain trigger would jump between the edges of a chord.
    pub fn update(&mut self, samples: &[f32], sample_rate: f32) {
        let length = ((SWEEP_SECONDS * sample_rate) as usize).min(samples.len());
        let latest = samples.len() - length;
        let earliest = latest.saturating_sub((SEARCH_SECONDS * sample_rate) as usize).max(1);
        let edges =
            (earliest..latest).rev().filter(|&at| samples[at - 1] <= 0.0 && samples[at] > 0.0);
        let correlation = |start: usize| -> f32 {
            samples[start..].iter().zip(&self.trace).step_by(4).map(|(new, old)| new * old).sum()
        };
        let scored = edges.take(MAX_TRIGGERS).map(|start| (correlation(start), start));
        let start = scored.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(latest, |(_, start)| start);
        self.trace = samples[start..start + length].to_vec();
    }

    pub fn paint(&self, ui: &Ui, rect: Rect) {
        let (painter, grid) = (ui.painter(), Stroke::new(1.0, theme::GRID));
        for quarter in 0..=4 {
            painter.vline(rect.left() + rect.width() * quarter as f32 / 4.0, rect.y_range(), grid);
        }
        if self.trace.is_empty() {
            painter.hline(
                rect.x_range(),
                rect.center().y,
                Stroke::new(1.5, theme::darker(theme::GREEN, 0.5)),
            );
            return;
        }
        let peak = self.trace.iter().fold(MIN_PEAK, |peak, sample| sample.abs().max(peak));
        let stride = (self.trace.len() / (rect.width() as usize).max(1)).max(1);
        let points = self.trace.iter().enumerate().step_by(stride).map(|(index, sample)| {
            let x = rect.left() + rect.width() * index as f32 / self.trace.len() as f32;
            pos2(x, rect.center().y - sample / peak * rect.height() * 0.46)
        });
        paint::glowing_line(painter, points.collect(), theme::GREEN);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fifth_holds_still_wherever_the_block_ends() {
        let square = |at: usize, period: usize| if at % period < period / 2 { 0.2 } else { -0.2 };
        let sound: Vec<f32> = (0..20_000).map(|at| square(at, 240) + square(at, 160)).collect();
        let mut scope = Scope::default();
        scope.update(&sound[..8000], 48_000.0);
        let first = scope.trace.clone();
        assert_eq!(first.len(), 960);
        for end in (8000..20_000).step_by(517) {
            scope.update(&sound[..end], 48_000.0);
            assert_eq!(scope.trace, first, "at {end}");
        }
    }
}
