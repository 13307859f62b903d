//! A spectrum analyser whose bars are each about a fifth of an octave wide.

use std::f32::consts::PI;
use std::sync::Arc;

use egui::{Align2, Mesh, Rect, Ui, pos2};
use realfft::{RealFftPlanner, RealToComplex};

use crate::editor::theme;
use crate::editor::widgets::paint;

const FFT_LENGTH: usize = 4096;
const BARS: usize = 44;
const MIN_HZ: f32 = 40.0;
const MAX_HZ: f32 = 16_000.0;
/// The level of a full bar, which is a little above the fundamental of one loud voice.
const MAX_DB: f32 = -6.0;
const RANGE_DB: f32 = 66.0;

pub struct Spectrum {
    fft: Arc<dyn RealToComplex<f32>>,
    /// The height of each bar, from 0 to 1.
    bars: [f32; BARS],
}

impl Default for Spectrum {
    fn default() -> Self {
        Self { fft: RealFftPlanner::new().plan_fft_forward(FFT_LENGTH), bars: [0.0; BARS] }
    }
}

/// Returns a frequency's position on the axis, from 0 at the left to 1 at the right.
fn position_of(hz: f32) -> f32 {
    (hz / MIN_HZ).log(MAX_HZ / MIN_HZ)
}

impl Spectrum {
    /// A bar rises at once, and drops by `fall` at most.
    pub fn update(&mut self, samples: &[f32], sample_rate: f32, fall: f32) {
        for bar in &mut self.bars {
            *bar = (*bar - fall).max(0.0);
        }
        if samples.is_empty() {
            return;
        }
        let (mut input, mut bins) = (self.fft.make_input_vec(), self.fft.make_output_vec());
        for (index, (slot, sample)) in input.iter_mut().zip(samples.iter().rev()).enumerate() {
            *slot = sample * (PI * index as f32 / FFT_LENGTH as f32).sin().powi(2);
        }
        self.fft.process(&mut input, &mut bins).expect("the transform made its own buffers");

        let bin_at = |edge: usize| {
            let hz = MIN_HZ * (MAX_HZ / MIN_HZ).powf(edge as f32 / BARS as f32);
            (hz / sample_rate * FFT_LENGTH as f32).round() as usize
        };
        for (index, bar) in self.bars.iter_mut().enumerate() {
            let (first, next) = (bin_at(index), bin_at(index + 1));
            let own = bins.iter().skip(first).take((next - first).max(1));
            let amplitude = own.map(|bin| bin.norm()).fold(0.0, f32::max) * 4.0 / FFT_LENGTH as f32;
            *bar = bar.max(1.0 + (20.0 * amplitude.log10() - MAX_DB) / RANGE_DB).min(1.0);
        }
    }

    pub fn is_at_rest(&self) -> bool {
        self.bars == [0.0; BARS]
    }

    pub fn paint(&self, ui: &Ui, rect: Rect) {
        let (floor, spacing) = (rect.bottom() - 11.0, rect.width() / BARS as f32);
        let mut mesh = Mesh::default();
        for (index, bar) in self.bars.into_iter().enumerate() {
            let (left, top) =
                (rect.left() + spacing * index as f32, floor - 1.0 - bar * (floor - rect.top()));
            let column =
                Rect::from_x_y_ranges(left.round()..=(left + spacing).round() - 1.0, top..=floor);
            let foot = theme::darker(theme::CYAN, 0.6);
            paint::add_gradient(
                &mut mesh,
                column,
                foot.lerp_to_gamma(theme::CYAN, (1.5 * bar).min(1.0)),
                foot,
            );
        }
        ui.painter().add(mesh);
        for (hz, label) in [(100.0, "100"), (1000.0, "1k"), (10_000.0, "10k")] {
            let at = pos2(rect.left() + rect.width() * position_of(hz), floor + 2.0);
            ui.painter().text(at, Align2::CENTER_TOP, label, theme::SMALL, theme::FAINT);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sine_raises_the_bar_at_its_frequency_to_its_level() {
        let sine = |at: usize| 0.1 * (2.0 * PI * 1000.0 * at as f32 / 48_000.0).sin();
        let mut spectrum = Spectrum::default();
        spectrum.update(&(0..FFT_LENGTH).map(sine).collect::<Vec<_>>(), 48_000.0, 0.0);
        let own = (position_of(1000.0) * BARS as f32) as usize;
        let db = MAX_DB + (spectrum.bars[own] - 1.0) * RANGE_DB;
        assert!((db + 20.0).abs() < 1.5, "{db} dB");
        assert_eq!([spectrum.bars[own - 4], spectrum.bars[own + 4]], [0.0; 2]);
    }
}
