//! The Game Boy's hardware envelope, which takes the place of a volume macro.

use super::steps::Steps;

/// The hardware keeps its own time, so it is sampled at Furnace's default frame rate.
const FRAME_HZ: u32 = 60;
const ENVELOPE_HZ: u32 = 64;
const LENGTH_HZ: u32 = 256;
/// A sound length of this or more never cuts the note.
const ENDLESS: u8 = 63;

#[derive(Clone, Copy, Debug)]
pub struct Envelope {
    pub volume: u8,
    pub rises: bool,
    /// The number of 64ths of a second between steps. At 0 the volume holds.
    pub pace: u8,
    /// The note is cut after one more than this many 256ths of a second.
    pub sound_length: u8,
    pub is_replaced_by_macro: bool,
    /// Whether a list of commands changes the envelope or the sweep during the note.
    pub has_sequence: bool,
}

impl Default for Envelope {
    fn default() -> Self {
        Self::from_bytes([15, 0, 2, 64])
    }
}

impl Envelope {
    pub fn from_bytes([volume, direction, pace, sound_length]: [u8; 4]) -> Self {
        Self {
            volume: volume & 15,
            rises: direction & 1 != 0,
            pace: pace & 7,
            sound_length,
            is_replaced_by_macro: false,
            has_sequence: false,
        }
    }

    /// Returns the volume on each frame until it settles, which takes less than two seconds.
    pub fn steps(&self) -> Steps<i32> {
        let volume_at = |frame: u32| {
            let ticks = frame * ENVELOPE_HZ / FRAME_HZ;
            let moved = ticks.checked_div(self.pace.into()).unwrap_or(0) as i32;
            let is_cut = self.sound_length < ENDLESS
                && frame * LENGTH_HZ / FRAME_HZ > u32::from(self.sound_length);
            let volume = i32::from(self.volume) + if self.rises { moved } else { -moved };
            if is_cut { 0 } else { volume.clamp(0, 15) }
        };
        Steps::once((0..2 * FRAME_HZ).map(volume_at).collect()).simplified()
    }
}
