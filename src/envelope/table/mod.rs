//! Tables in the Echo Envelope Format, as Robert Hargreaves's Mega Drive MIDI Interface extends it.
//!
//! A byte is one tick: the high nibble shifts the pitch and the low nibble attenuates.

mod bank;
mod player;
mod sysex;
#[cfg(test)]
mod tests;
mod text;

use std::ops::Range;

pub use bank::BANK;
pub use player::TablePlayer;

use crate::chip::Attenuation;

pub const MAX_STEPS: usize = 256;
/// What each high nibble does to the pitch, in semitones.
pub const PITCH_SHIFTS: [f32; 15] =
    [0.0, 0.05, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0, -0.05, -0.1, -0.2, -0.5, -1.0, -2.0, -5.0];

const LOOP_END: u8 = 0xfd;
const LOOP_START: u8 = 0xfe;
const END: u8 = 0xff;
const SILENT_STEP: u8 = 0x0f;

/// The Mega Drive MIDI Interface plays a misplaced FD or FE as a step, but Beebtone refuses the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TableError {
    #[error("the table has no steps")]
    Empty,
    #[error("the table has more than {MAX_STEPS} steps")]
    TooLong,
    #[error("the loop is empty: FE needs at least one step after it")]
    EmptyLoop,
    #[error("FD ends a loop that no FE started")]
    LoopEndWithoutStart,
    #[error("the SysEx message does not start with 00 22 77 06")]
    OtherSysEx,
    #[error("the SysEx message has an odd number of nibbles")]
    OddNibbleCount,
    #[error("the SysEx message has a nibble of {0}, which is over 15")]
    NibbleTooLarge(u8),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Step(u8);

impl Step {
    /// Makes a step, where `shift` is an index into [`PITCH_SHIFTS`].
    pub fn new(shift: usize, attenuation: Attenuation) -> Self {
        Self((shift.min(PITCH_SHIFTS.len() - 1) as u8) << 4 | attenuation.steps())
    }

    pub fn attenuation(self) -> Attenuation {
        Attenuation::new(self.0 & 15)
    }

    pub fn shift(self) -> usize {
        usize::from(self.0 >> 4)
    }

    pub fn semitones(self) -> f32 {
        PITCH_SHIFTS[self.shift()]
    }
}

/// A table is always playable: it has at least one step, and so has its loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Table {
    steps: [Step; MAX_STEPS],
    length: u16,
    loop_start: Option<u16>,
    /// The position of the first FE, if a later one has moved the loop. A key-up after it lets the
    /// table play on, as it does inside the loop.
    earlier_loop_start: Option<u16>,
    /// The position of the FD byte. A loop that has none runs to the end of the table.
    loop_end: Option<u16>,
}

impl Default for Table {
    fn default() -> Self {
        BANK[0].1
    }
}

impl Table {
    const UNFINISHED: Self = Self {
        steps: [Step(0); _],
        length: 0,
        loop_start: None,
        earlier_loop_start: None,
        loop_end: None,
    };

    /// Reads a table from its bytes, as the Mega Drive MIDI Interface plays them. The closing FF may
    /// be left out.
    pub const fn from_bytes(mut bytes: &[u8]) -> Result<Self, TableError> {
        // A table that ends at once plays nothing.
        if let [END, ..] = bytes {
            bytes = &[SILENT_STEP];
        }
        let mut table = Self::UNFINISHED;
        while let [byte, rest @ ..] = bytes {
            match *byte {
                END => break,
                // Only a released note gets past the loop's end, and it loops no more.
                LOOP_START | LOOP_END if table.loop_end.is_some() => {}
                LOOP_START => {
                    if table.earlier_loop_start.is_none() {
                        table.earlier_loop_start = table.loop_start;
                    }
                    table.loop_start = Some(table.length);
                }
                LOOP_END if table.loop_start.is_none() => {
                    return Err(TableError::LoopEndWithoutStart);
                }
                LOOP_END => table.loop_end = Some(table.length),
                _ if table.length as usize == MAX_STEPS => return Err(TableError::TooLong),
                step => {
                    // A high nibble of F shifts the pitch by nothing.
                    table.steps[table.length as usize] =
                        Step(if step >= 0xf0 { step & 15 } else { step });
                    table.length += 1;
                }
            }
            bytes = rest;
        }
        match table.loop_range() {
            Some(range) if range.start == range.end => Err(TableError::EmptyLoop),
            _ if table.length == 0 => Err(TableError::Empty),
            _ => Ok(table),
        }
    }

    pub fn from_steps(
        steps: &[Step],
        loop_range: Option<Range<usize>>,
    ) -> Result<Self, TableError> {
        let (start, end) = loop_range.map(|range| (range.start, range.end)).unzip();
        let bytes: Vec<u8> =
            marked(steps, [None, start], end.filter(|end| *end < steps.len())).collect();
        Self::from_bytes(&bytes)
    }

    pub fn steps(&self) -> &[Step] {
        &self.steps[..self.length.into()]
    }

    pub const fn loop_range(&self) -> Option<Range<usize>> {
        match (self.loop_start, self.loop_end) {
            (Some(start), Some(end)) => Some(start as usize..end as usize),
            (Some(start), None) => Some(start as usize..self.length as usize),
            (None, _) => None,
        }
    }

    /// Whether a key-up on this step lets the table play on to its end, rather than stopping it.
    fn plays_on_from(&self, index: usize) -> bool {
        self.loop_range().is_some_and(|range| {
            (self.earlier_loop_start.map_or(range.start, usize::from)..range.end).contains(&index)
        })
    }

    /// Returns the table's bytes, without the closing FF.
    fn bytes(&self) -> impl Iterator<Item = u8> {
        let starts = [self.earlier_loop_start, self.loop_start].map(|start| start.map(usize::from));
        marked(self.steps(), starts, self.loop_end.map(usize::from))
    }
}

fn marked(
    steps: &[Step],
    loop_starts: [Option<usize>; 2],
    loop_end: Option<usize>,
) -> impl Iterator<Item = u8> {
    (0..=steps.len()).flat_map(move |index| {
        let [earlier, start] =
            loop_starts.map(|start| (start == Some(index)).then_some(LOOP_START));
        let end = (loop_end == Some(index)).then_some(LOOP_END);
        [earlier, start, end, steps.get(index).map(|step| step.0)].into_iter().flatten()
    })
}
