//! The pitch of each key, as a patch holds it.

pub const KEYS: usize = 128;
/// The lowest and the highest pitch. Both are far beyond hearing, and still fit the chip's
/// counters.
const PITCHES: [f64; 2] = [-60.0, 190.0];
const SILENT: f32 = f32::INFINITY;

/// Each pitch is a fractional key of equal temperament.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct KeyPitches([f32; KEYS]);

impl KeyPitches {
    /// A key for which `pitch_of` returns `None` is silent.
    pub fn from_fn(pitch_of: impl Fn(u8) -> Option<f64>) -> Self {
        let within = |pitch: f64| pitch.clamp(PITCHES[0], PITCHES[1]) as f32;
        Self(std::array::from_fn(|key| pitch_of(key as u8).map_or(SILENT, within)))
    }

    pub fn get(&self, key: u8) -> Option<f64> {
        self.0.get(usize::from(key)).filter(|pitch| **pitch < SILENT).map(|pitch| (*pitch).into())
    }
}

impl Default for KeyPitches {
    fn default() -> Self {
        Self::from_fn(|key| Some(key.into()))
    }
}
