//! Spectrum measurements for the tests, by the method in `docs/development/measurements.md`.

use std::sync::{Arc, LazyLock};

use realfft::{RealFftPlanner, RealToComplex};

use super::kernel::kaiser;

pub const FRAMES: usize = 1 << 15;
/// The number of bins from the centre of a spectral line to the end of the window's main lobe.
const LOBE: f64 = 7.0;

static FFT: LazyLock<Arc<dyn RealToComplex<f64>>> =
    LazyLock::new(|| RealFftPlanner::new().plan_fft_forward(FRAMES));
static WINDOW: LazyLock<Vec<f64>> = LazyLock::new(|| {
    (0..FRAMES).map(|index| kaiser(20.0, 2.0 * index as f64 / FRAMES as f64 - 1.0)).collect()
});

pub struct Spectrum {
    powers: Vec<f64>,
    bin_hz: f64,
}

impl Spectrum {
    /// Analyses the last `FRAMES` samples.
    pub fn new(samples: &[f32], sample_rate: f64) -> Self {
        let samples = samples[samples.len() - FRAMES..].iter().zip(&*WINDOW);
        let mut input: Vec<f64> =
            samples.map(|(sample, window)| f64::from(*sample) * window).collect();
        let mut bins = FFT.make_output_vec();
        FFT.process(&mut input, &mut bins).unwrap();
        let scale =
            4.0 / (FRAMES as f64 * WINDOW.iter().map(|window| window * window).sum::<f64>());
        let powers = bins.iter().map(|bin| bin.norm_sqr() * scale).collect();
        Self { powers, bin_hz: sample_rate / FRAMES as f64 }
    }

    /// The amplitude of the line at a frequency, in dB from full scale.
    pub fn line_db(&self, hz: f64) -> f64 {
        let centre = hz / self.bin_hz;
        let lobe =
            self.powers.iter().take((centre + LOBE) as usize + 1).skip((centre - LOBE) as usize);
        10.0 * lobe.sum::<f64>().log10()
    }

    /// Returns the strongest line from 20 Hz to 20 kHz that is not an odd harmonic, in dB relative
    /// to the fundamental.
    pub fn worst_alias_db(&self, fundamental_hz: f64) -> f64 {
        self.worst_line_between_db(fundamental_hz, 2.0)
    }

    /// Does the same for a wave whose harmonics are `spacing` apart.
    pub fn worst_line_between_db(&self, fundamental_hz: f64, spacing: f64) -> f64 {
        let (mut fundamental, mut worst) = (0.0_f64, 0.0_f64);
        for (bin, power) in self.powers.iter().enumerate() {
            let hz = bin as f64 * self.bin_hz;
            let harmonic = spacing * ((hz / fundamental_hz - 1.0) / spacing).round().max(0.0) + 1.0;
            if (hz - harmonic * fundamental_hz).abs() <= LOBE * self.bin_hz {
                fundamental = fundamental.max(*power);
            } else if (20.0..=20_000.0).contains(&hz) {
                worst = worst.max(*power);
            }
        }
        10.0 * (worst / fundamental).log10()
    }
}
