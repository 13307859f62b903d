//! Adds up everything that tunes the keys of one MIDI channel.

use super::message::KeyTuning;
use super::scale::{KEYS, KeyPitches};

pub struct ChannelTuning<'a> {
    /// The channel's MIDI Tuning Standard program. Each key that it retunes overrides the scale.
    pub retuned: Option<&'a [KeyTuning; KEYS]>,
    pub scale: &'a KeyPitches,
    /// The offset in semitones for each note of the octave.
    pub octave: &'a [f32; 12],
    pub transposition: f32,
}

impl ChannelTuning<'_> {
    /// Returns a key's pitch as a fractional key of equal temperament, or `None` if the keymap leaves
    /// that key silent.
    #[inline(always)]
    pub fn pitch(&self, key: u8) -> Option<f64> {
        let retuned = self.retuned.and_then(|keys| keys.get(usize::from(key))?.pitch());
        let pitch = retuned.or_else(|| self.scale.get(key))?;
        Some(pitch + f64::from(self.octave[usize::from(key % 12)]) + f64::from(self.transposition))
    }
}
