//! The ENVELOPE statement.

use std::fmt;

/// How many envelopes the machine can hold.
pub const SLOTS: usize = 16;

/// Returns the slot, counted from 0, that `ENVELOPE number,…` fills.
pub fn slot_of(number: i32) -> usize {
    number.wrapping_sub(1) as usize % SLOTS
}

/// The 13 bytes that follow the envelope number, with the names that the BBC Micro's manuals use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Envelope {
    /// The length of a step in ticks, 0–127. 0 acts as 1.
    pub t: u8,
    /// Whether the pitch envelope repeats, which it does when bit 7 of the statement's T is clear.
    pub repeat: bool,
    /// The change of pitch for each step, in each of the three sections.
    pub pi: [i8; 3],
    /// The number of steps in each section.
    pub pn: [u8; 3],
    /// The change of level for each step of the attack.
    pub aa: i8,
    /// The change of level for each step of the decay.
    pub ad: i8,
    /// The change of level for each step of the sustain.
    pub r#as: i8,
    /// The change of level for each step of the release.
    pub ar: i8,
    /// The level at which the attack ends.
    pub ala: u8,
    /// The level at which the decay ends.
    pub ald: u8,
}

impl Envelope {
    /// What every slot holds when the machine starts.
    pub const ZERO: Self = Self::from_arguments([0; 13]);

    /// Takes the arguments after N, each cut to its low byte as the machine does.
    pub const fn from_arguments(arguments: [i32; 13]) -> Self {
        let [t, pi1, pi2, pi3, pn1, pn2, pn3, aa, ad, r#as, ar, ala, ald] = arguments;
        Self {
            t: t as u8 & 0x7f,
            repeat: t & 0x80 == 0,
            pi: [pi1 as i8, pi2 as i8, pi3 as i8],
            pn: [pn1 as u8, pn2 as u8, pn3 as u8],
            aa: aa as i8,
            ad: ad as i8,
            r#as: r#as as i8,
            ar: ar as i8,
            ala: ala as u8,
            ald: ald as u8,
        }
    }

    /// Returns the quarter-semitones that have been added to the pitch by the end of each section.
    pub fn section_ends(&self) -> [i32; 3] {
        let mut offset = 0;
        [0, 1, 2].map(|section| {
            offset += i32::from(self.pi[section]) * i32::from(self.pn[section]);
            offset
        })
    }

    /// Returns the lowest and the highest offset from the note's own pitch, in quarter-semitones.
    pub fn pitch_range(&self) -> [i32; 2] {
        let ends = self.section_ends().into_iter();
        [ends.clone().fold(0, i32::min), ends.fold(0, i32::max)]
    }

    pub fn moves_pitch(&self) -> bool {
        self.pitch_range() != [0, 0]
    }

    /// The statement that defines this envelope as `number`.
    pub fn statement(self, number: usize) -> impl fmt::Display {
        fmt::from_fn(move |f| {
            let t = if self.repeat { self.t } else { self.t | 0x80 };
            let ([pi1, pi2, pi3], [pn1, pn2, pn3]) = (self.pi, self.pn);
            write!(f, "ENVELOPE {number},{t},{pi1},{pi2},{pi3},{pn1},{pn2},{pn3},")?;
            write!(f, "{},{},{},{},", self.aa, self.ad, self.r#as, self.ar)?;
            write!(f, "{},{}", self.ala, self.ald)
        })
    }
}
