//! The SOUND statement.

use std::fmt;

use super::{Channel, Pitch};
use crate::chip::Attenuation;

/// The duration, −1, that lasts until the channel is flushed.
pub const FOREVER: u8 = 255;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Amplitude {
    Envelope { slot: usize },
    Fixed(Attenuation),
}

/// The decoded arguments of one SOUND statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SoundStatement {
    pub channel: Channel,
    pub flush: bool,
    /// The number of other channels that must be ready before this note starts.
    pub sync: u8,
    /// Whether to let the previous note's release continue, instead of starting a new note.
    pub hold: bool,
    pub amplitude: Amplitude,
    pub pitch: Pitch,
    /// The note's length, in twentieths of a second.
    pub duration: u8,
}

impl SoundStatement {
    pub fn channel(&self) -> Channel {
        self.channel
    }

    pub fn lasts_for_ever(&self) -> bool {
        self.duration == FOREVER
    }

    /// Whether the statement starts nothing that can be heard on its channel.
    pub fn is_rest(&self) -> bool {
        self.hold || self.amplitude == Amplitude::Fixed(Attenuation::OFF)
    }

    /// Returns the slot of the envelope that the note uses, if any.
    pub fn slot(&self) -> Option<usize> {
        if let Amplitude::Envelope { slot } = self.amplitude {
            Some(slot).filter(|_| !self.hold)
        } else {
            None
        }
    }

    /// Decodes `SOUND &HSFN,A,P,D`. `None` if H sends it to other hardware, such as speech.
    pub fn from_arguments([c, a, p, d]: [i32; 4]) -> Option<Self> {
        let [h, s, f, n] = [12, 8, 4, 0].map(|shift| (c >> shift) as u8 & 15);
        let amplitude = match a.wrapping_sub(1) as u8 % 32 {
            slot @ ..16 => Amplitude::Envelope { slot: slot.into() },
            code => Amplitude::Fixed(Attenuation::new(code - 16)),
        };
        (h < 2).then_some(Self {
            channel: Channel::ALL[usize::from(n % 4)],
            flush: f != 0,
            sync: s % 4,
            hold: h == 1,
            amplitude,
            pitch: Pitch(p as u8),
            duration: d as u8,
        })
    }
}

/// Writes the statement that [`SoundStatement::from_arguments`] would read back.
impl fmt::Display for SoundStatement {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { channel, flush, sync, hold, amplitude, pitch, duration } = *self;
        match [u8::from(hold), sync, u8::from(flush)].map(u16::from) {
            [0, 0, 0] => write!(f, "SOUND {}", channel as u8)?,
            [h, s, flush] => {
                write!(f, "SOUND &{:X}", h << 12 | s << 8 | flush << 4 | channel as u16)?
            }
        }
        let amplitude = match amplitude {
            Amplitude::Envelope { slot } => slot as i32 + 1,
            Amplitude::Fixed(attenuation) => i32::from(attenuation.steps()) - 15,
        };
        write!(f, ",{amplitude},{},{duration}", pitch.0)
    }
}
