//! Measurements of rendered sound.

use std::f64::consts::TAU;

/// The RMS level of one tone at full volume.
const FULL_TONE_RMS: f64 = 0.125;

pub fn hz_of_key(key: f64) -> f64 {
    440.0 * ((key - 69.0) / 12.0).exp2()
}

#[derive(Clone, PartialEq)]
pub struct Audio {
    pub left: Vec<f32>,
    pub right: Vec<f32>,
    pub rate: f64,
}

impl Audio {
    pub fn seconds(&self) -> f64 {
        self.left.len() as f64 / self.rate
    }

    pub fn between(&self, from: f64, to: f64) -> Self {
        let frames = (from * self.rate).round() as usize..(to * self.rate).round() as usize;
        Self {
            left: self.left[frames.clone()].into(),
            right: self.right[frames].into(),
            rate: self.rate,
        }
    }

    pub fn after(&self, seconds: f64) -> Self {
        self.between(seconds, self.seconds())
    }

    /// Exchanges the two sides. Every measurement reads the left side, so this lets a test measure
    /// the right.
    pub fn swapped(&self) -> Self {
        Self { left: self.right.clone(), right: self.left.clone(), rate: self.rate }
    }

    pub fn samples(&self) -> impl Iterator<Item = f32> {
        self.left.iter().chain(&self.right).copied()
    }

    pub fn is_silent(&self) -> bool {
        self.samples().all(|sample| sample == 0.0)
    }

    pub fn largest_difference(&self, other: &Self) -> f32 {
        assert_eq!(self.left.len(), other.left.len());
        self.samples().zip(other.samples()).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max)
    }

    pub fn peak(&self) -> f64 {
        self.left.iter().map(|sample| sample.abs()).fold(0.0, f32::max).into()
    }

    pub fn mean(&self) -> f64 {
        self.left.iter().map(|sample| f64::from(*sample)).sum::<f64>() / self.left.len() as f64
    }

    /// The RMS level, in dB relative to one tone at full volume.
    pub fn level_db(&self) -> f64 {
        let energy: f64 = self.left.iter().map(|sample| f64::from(*sample).powi(2)).sum();
        10.0 * (energy / self.left.len() as f64 / FULL_TONE_RMS.powi(2)).log10()
    }

    /// A single tone's attenuation, in the chip's 2 dB steps.
    pub fn attenuation(&self) -> u8 {
        (-self.level_db() / 2.0).round().min(15.0) as u8
    }

    /// The fraction of the time for which the wave is above zero.
    pub fn duty(&self) -> f64 {
        self.left.iter().filter(|sample| **sample > 0.0).count() as f64 / self.left.len() as f64
    }

    /// A single tone's frequency, from its rising edges.
    pub fn hz(&self) -> f64 {
        let (low, high) = self.left.iter().fold((f32::MAX, f32::MIN), |(low, high), sample| {
            (low.min(*sample), high.max(*sample))
        });
        let middle = (low + high) / 2.0;
        let pairs = self.left.windows(2).enumerate();
        let rising = pairs.filter(|(_, pair)| pair[0] < middle && pair[1] >= middle);
        let edges: Vec<f64> = rising
            .map(|(index, pair)| index as f64 + f64::from((middle - pair[0]) / (pair[1] - pair[0])))
            .collect();
        assert!(edges.len() > 2, "there is no tone");
        // The first edge is left out, since it may be the start of the note and not of a cycle.
        self.rate * (edges.len() - 2) as f64 / (edges[edges.len() - 1] - edges[1])
    }

    /// A single tone's pitch, as a MIDI key with a fraction.
    pub fn key(&self) -> f64 {
        69.0 + 12.0 * (self.hz() / 440.0).log2()
    }

    /// The amplitude at one frequency, through a Hann window.
    pub fn amplitude_at(&self, hz: f64) -> f64 {
        let length = self.left.len() as f64;
        let (mut real, mut imaginary) = (0.0, 0.0);
        for (index, sample) in self.left.iter().enumerate() {
            let weighted = f64::from(*sample) * (1.0 - (TAU * index as f64 / length).cos());
            let (sin, cos) = (TAU * hz * index as f64 / self.rate).sin_cos();
            (real, imaginary) = (real + weighted * cos, imaginary + weighted * sin);
        }
        2.0 * f64::hypot(real, imaginary) / length
    }

    /// The fraction of the audio's energy that is below a frequency.
    pub fn energy_fraction_below(&self, hz: f64) -> f64 {
        let mut samples: Vec<f64> = self.left.iter().copied().map(f64::from).collect();
        let fft = realfft::RealFftPlanner::new().plan_fft_forward(samples.len());
        let mut bins = fft.make_output_vec();
        fft.process(&mut samples, &mut bins).unwrap();
        let energy = |count: usize| bins[..count].iter().map(|bin| bin.norm_sqr()).sum::<f64>();
        energy((hz * self.seconds()).ceil() as usize) / energy(bins.len())
    }

    /// The keys that sound at or near full volume. The audio must last at least a fifth of a
    /// second.
    pub fn keys(&self) -> Vec<u8> {
        (48..100).filter(|key| self.amplitude_at(hz_of_key(f64::from(*key))) > 0.11).collect()
    }

    /// Cuts the audio into notes of equal length, and returns the nearest key in the middle of
    /// each.
    pub fn tune(&self, note_seconds: f64) -> Vec<u8> {
        let notes = (0..(self.seconds() / note_seconds + 1e-6) as u32).map(f64::from);
        notes
            .map(|note| {
                self.between((note + 0.1) * note_seconds, (note + 0.9) * note_seconds).key().round()
                    as u8
            })
            .collect()
    }
}
