//! The words that recipes are written in. A pitch is in SOUND's quarter-semitones, and a level falls
//! by 2 dB for each 8.

use crate::mos::{Channel, Envelope};

pub const SEMITONE: i32 = 4;
pub const MINOR_THIRD: i32 = 12;
pub const MAJOR_THIRD: i32 = 16;
pub const FOURTH: i32 = 20;
pub const TRITONE: i32 = 24;
pub const FIFTH: i32 = 28;
pub const SIXTH: i32 = 36;
pub const OCTAVE: i32 = 48;

// The noise channel's pitches. `BUZZ` is periodic noise, four octaves below channel 1, and `ROAR` is
// white noise at channel 1's rate.
pub const BUZZ: i32 = 3;
pub const HISS: i32 = 4;
pub const RUSH: i32 = 5;
pub const RUMBLE: i32 = 6;
pub const ROAR: i32 = 7;

const FULL_LEVEL: u8 = 126;
const TICKS_PER_TWENTIETH: i32 = 5;

/// A section of a pitch envelope: the change for each step, and the number of steps.
pub type Section = (i32, i32);

/// A section of no steps. It still takes the time of one.
pub const SKIP: Section = (0, 0);

pub fn wait(steps: i32) -> Section {
    (0, steps)
}

pub fn leap(interval: i32) -> Section {
    (interval, 1)
}

/// Covers as much of the distance as equal steps can.
pub fn slide(distance: i32, steps: i32) -> Section {
    (distance / steps, steps)
}

/// Returns the shortest duration of a SOUND that lasts for this many ticks.
pub fn twentieths(ticks: i32) -> i32 {
    (ticks + TICKS_PER_TWENTIETH - 1) / TICKS_PER_TWENTIETH
}

/// Returns the number of steps in which a level that falls at this rate goes from full to silent.
pub fn steps_to_fade(rate: i32) -> i32 {
    120 / rate
}

pub struct Note {
    pub channel: Channel,
    /// A rest has no envelope.
    pub envelope: Option<Envelope>,
    pub pitch: i32,
    pub twentieths: i32,
}

/// A rest takes the pitch of the note after it. The chip finishes half a cycle before it changes
/// pitch, so after a low rest that note would start with a thump.
pub fn rest(channel: Channel, pitch: i32, twentieths: i32) -> Note {
    Note { channel, envelope: None, pitch, twentieths }
}

/// An envelope that is being built. It starts as a note at full level, which stops dead at its end.
#[derive(Clone, Copy)]
pub struct Shape(Envelope);

pub fn once(sections: [Section; 3]) -> Shape {
    let (pi, pn) = (sections.map(|(pi, _)| pi as i8), sections.map(|(_, pn)| pn as u8));
    let level = Envelope { aa: 127, ar: -127, ala: FULL_LEVEL, ..Envelope::ZERO };
    Shape(Envelope { t: 1, repeat: false, pi, pn, ald: FULL_LEVEL, ..level })
}

pub fn repeating(sections: [Section; 3]) -> Shape {
    Shape(Envelope { repeat: true, ..once(sections).0 })
}

pub fn steady() -> Shape {
    once([SKIP; 3])
}

pub fn vibrato(slope: i32, steps: i32) -> Shape {
    repeating([(slope, steps), (-slope, 2 * steps), (slope, steps)])
}

impl Shape {
    pub fn every(self, ticks: i32) -> Self {
        Self(Envelope { t: ticks as u8, ..self.0 })
    }

    /// The level falls at this rate from the start, and goes on falling after the note's end.
    pub fn fading(self, rate: i32) -> Self {
        let rate = -rate as i8;
        Self(Envelope { ad: rate, r#as: rate, ar: rate, ..self.0 })
    }

    /// The level falls at this rate after the note's end.
    pub fn released(self, rate: i32) -> Self {
        Self(Envelope { ar: -rate as i8, ..self.0 })
    }

    /// The level first falls at this rate, until it has lost `depth`.
    pub fn knee(self, rate: i32, depth: i32) -> Self {
        Self(Envelope { ad: -rate as i8, ald: self.0.ala - depth as u8, ..self.0 })
    }

    pub fn swelling(self, rate: i32) -> Self {
        Self(Envelope { aa: rate as i8, ..self.0 })
    }

    pub fn softer(self, depth: i32) -> Self {
        let [ala, ald] = [self.0.ala, self.0.ald].map(|level| level - depth as u8);
        Self(Envelope { ala, ald, ..self.0 })
    }

    /// Only the pitch is left, for channel 1 to drive the noise with. The attack falls, in case the
    /// channel is still sounding from another effect.
    pub fn unheard(self) -> Self {
        Self(Envelope { aa: -127, ad: 0, r#as: 0, ar: -127, ala: 0, ald: 0, ..self.0 })
    }

    pub fn on(self, channel: Channel, pitch: i32, twentieths: i32) -> Note {
        Note { channel, envelope: Some(self.0), pitch, twentieths }
    }
}
