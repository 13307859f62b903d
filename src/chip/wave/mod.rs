//! Waves of 32 steps, which a tone can play in place of its pulse. Trackers make them on a real chip
//! by moving a channel's level 32 times a cycle.

mod player;

use std::fmt;

pub(super) use player::WavePlayer;

/// One cycle, as a level from 0 to [`Wave::TOP`] for each step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wave(pub [u8; Wave::STEPS]);

/// Each built-in wave has its fundamental in phase with the square's, so none cancels another.
#[rustfmt::skip]
impl Wave {
    pub const STEPS: usize = 32;
    pub const TOP: u8 = 15;

    pub const SQUARE: Self   = Self([15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
    pub const TRIANGLE: Self = Self([ 8,  9, 10, 11, 12, 13, 14, 15, 15, 14, 13, 12, 11, 10,  9,  8, 7, 6, 5, 4, 3, 2, 1, 0, 0, 1, 2, 3, 4, 5, 6, 7]);
    pub const SAW: Self      = Self([15, 15, 14, 14, 13, 13, 12, 12, 11, 11, 10, 10,  9,  9,  8,  8, 7, 7, 6, 6, 5, 5, 4, 4, 3, 3, 2, 2, 1, 1, 0, 0]);
    pub const SINE: Self     = Self([ 8, 10, 11, 12, 13, 14, 15, 15, 15, 15, 14, 13, 12, 11, 10,  8, 7, 5, 4, 3, 2, 1, 0, 0, 0, 0, 1, 2, 3, 4, 5, 7]);
    /// It has harmonics 1, 2, 3, 4 and 8, as drawbars do.
    pub const ORGAN: Self    = Self([11, 15, 15, 15, 15, 13, 10,  9, 11, 11,  9,  8,  9,  8,  6,  6, 9, 9, 7, 6, 7, 6, 4, 4, 6, 5, 2, 0, 0, 0, 0, 4]);
    /// It has strong third and fifth harmonics.
    pub const REED: Self     = Self([11, 15, 15, 12, 11, 11, 11, 10, 10, 10, 10, 10, 11, 14, 15, 11, 4, 0, 1, 4, 5, 5, 5, 5, 5, 4, 4, 4, 3, 0, 0, 4]);
    /// It has a peak at the third and fourth harmonics.
    pub const VOWEL: Self    = Self([11, 15, 15, 14, 12,  8,  6,  7,  9,  9, 10, 11,  9,  8,  8,  8, 7, 7, 7, 6, 4, 5, 6, 6, 8, 9, 7, 3, 1, 0, 0, 4]);
    /// It has only harmonics 1, 4, 7 and 10.
    pub const BELL: Self     = Self([10, 12, 10, 10, 10,  9, 10, 10, 10, 14, 15, 11,  7,  8,  8,  7, 8, 7, 7, 8, 4, 0, 1, 5, 5, 5, 6, 5, 5, 5, 3, 5]);
}

impl Wave {
    /// Returns the steps about their mean, as shares of a square's peak-to-peak swing. They are as loud
    /// as the square, unless that would take a peak beyond the narrowest pulse's.
    fn levelled(&self) -> [f32; Self::STEPS] {
        let mean = self.0.iter().map(|step| f32::from(*step)).sum::<f32>() / Self::STEPS as f32;
        let steps = self.0.map(|step| f32::from(step) - mean);
        let rms = (steps.iter().map(|step| step * step).sum::<f32>() / Self::STEPS as f32).sqrt();
        let peak = steps.iter().fold(0.0, |peak, step| step.abs().max(peak));
        let size = peak.max(2.0 * rms).max(f32::MIN_POSITIVE);
        steps.map(|step| step / size)
    }
}

impl fmt::Display for Wave {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0.map(|step| step.to_string()).join(" "))
    }
}

/// A wave, which may be on its way to another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WaveMix {
    pub from: Wave,
    pub to: Wave,
    /// The share of `to`, from 0 to 1.
    pub share: f32,
}

impl WaveMix {
    pub fn only(wave: Wave) -> Self {
        Self { from: wave, to: wave, share: 1.0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wave_is_as_loud_as_the_square_unless_its_peak_forbids() {
        let rms =
            |wave: Wave| (wave.levelled().iter().map(|it| it * it).sum::<f32>() / 32.0).sqrt();
        for wave in [Wave::SQUARE, Wave::TRIANGLE, Wave::SAW, Wave::SINE, Wave::ORGAN, Wave::REED] {
            assert!((rms(wave) - 0.5).abs() < 1e-6);
        }
        let spike = Wave(std::array::from_fn(|step| if step == 0 { 15 } else { 0 }));
        assert_eq!((spike.levelled()[0], Wave([9; 32]).levelled()), (1.0, [0.0; 32]));
    }
}
