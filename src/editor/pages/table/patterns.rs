//! Ready-made contents for the lanes: chords, waves and vibratos.

use std::ops::Range;

use anyhow::Result;

use super::lane::{Lane, shift_of};
use crate::envelope::table::{MAX_STEPS, Step, Table};

/// Each pattern's name, and its text in tracker notation.
type Patterns = &'static [(&'static str, &'static str)];

const CHORDS: Patterns = &[
    ("Major", "| 0 4 7"),
    ("Minor", "| 0 3 7"),
    ("Sus2", "| 0 2 7"),
    ("Sus4", "| 0 5 7"),
    ("Diminished", "| 0 3 6"),
    ("Augmented", "| 0 4 8"),
    ("Fifth", "| 0 7"),
    ("Octave", "| 0 12"),
    ("Power", "| 0 7 12"),
    ("Seventh", "| 0 4 7 10"),
    ("Major 7", "| 0 4 7 11"),
    ("Minor 7", "| 0 3 7 10"),
    ("Half-dim 7", "| 0 3 6 10"),
    ("Diminished 7", "| 0 3 6 9"),
    ("Major 6", "| 0 4 7 9"),
    ("Minor 6", "| 0 3 7 9"),
    ("Add 9", "| 0 4 7 14"),
    ("Octave blip", "12 0"),
];
const WIDTHS: Patterns = &[
    ("Thin", "12.5"),
    ("Hollow", "25"),
    ("Pluck", "50 25 12.5"),
    ("Opening", "12.5 12.5 25 25 50"),
    ("Flutter", "| 12.5 25 50 25"),
    ("Slow sweep", "| 50 46 42 38 34 30 26 22 18 14 10 14 18 22 26 30 34 38 42 46"),
];
const NOISES: Patterns = &[
    ("Falling hiss", "4 5 6"),
    ("Rising hiss", "6 5 4"),
    ("Falling buzz", "0 1 2"),
    ("Click, then bass", "4 3"),
    ("Rattle", "| 4 0"),
];

/// Returns the name of the menu that fills a sequence's lane, and its patterns.
pub fn for_sequence(lane: Lane) -> (&'static str, Patterns) {
    match lane {
        Lane::Notes => ("Chords", CHORDS),
        Lane::NoiseKind => ("Patterns", NOISES),
        _ => ("Patterns", WIDTHS),
    }
}

#[derive(Clone, Copy)]
pub struct Vibrato {
    /// The number of steps before the vibrato starts.
    delay: usize,
    /// One cycle, as rows of the Pitch lane.
    rows: [i8; 8],
}

const GENTLE: [i8; 8] = [0, 2, 3, 2, 0, -2, -3, -2];
const DEEP: [i8; 8] = [0, 3, 4, 3, 0, -3, -4, -3];

pub const VIBRATOS: [(&str, Vibrato); 6] = [
    ("Gentle", Vibrato { delay: 0, rows: GENTLE }),
    ("Gentle, late", Vibrato { delay: 16, rows: GENTLE }),
    ("Gentle, very late", Vibrato { delay: 32, rows: GENTLE }),
    ("Deep", Vibrato { delay: 0, rows: DEEP }),
    ("Deep, late", Vibrato { delay: 16, rows: DEEP }),
    ("Deep, very late", Vibrato { delay: 32, rows: DEEP }),
];

impl Vibrato {
    /// Returns the table with this vibrato as its pitch. The levels sound as they did, though the
    /// loop moves later and grows to hold the delay and a whole cycle.
    pub fn applied_to(self, table: &Table) -> Result<Table> {
        let (mut steps, loop_range) = match table.loop_range() {
            Some(_) => self.with_room(table),
            None => (table.steps().to_vec(), None),
        };
        for (index, step) in steps.iter_mut().enumerate() {
            let row = index.checked_sub(self.delay).map_or(0, |at| self.rows[at % self.rows.len()]);
            *step = Step::new(shift_of(row.into()), step.attenuation());
        }
        Ok(Table::from_steps(&steps, loop_range)?)
    }

    /// Returns a looping table's steps and loop, stretched to hold the delay and a whole cycle.
    fn with_room(self, table: &Table) -> (Vec<Step>, Option<Range<usize>>) {
        let (old, range) = (table.steps(), table.loop_range().unwrap_or_default());
        let (mut attack, mut looped) = (&old[..range.start], &old[range.clone()]);
        // A steady loop may hold an earlier vibrato and its delay, which are taken out first.
        let is_held_level = |step: &Step| step.attenuation() == old[range.start].attenuation();
        if looped.iter().all(is_held_level) {
            let length = attack.iter().rposition(|step| !is_held_level(step));
            (attack, looped) = (&attack[..length.map_or(0, |last| last + 1)], &looped[..1]);
        }
        let start = attack.len().max(self.delay);
        let mut lengths = (looped.len()..=MAX_STEPS).step_by(looped.len());
        let length = lengths.find(|length| length % self.rows.len() == 0).unwrap_or(looped.len());
        let held = attack.iter().chain(looped.iter().cycle()).take(start + length);
        (held.chain(&old[range.end..]).copied().collect(), Some(start..start + length))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::envelope::table::{BANK, TablePlayer};
    use crate::settings::Setup;
    use crate::synth::Part;

    #[test]
    fn every_pattern_is_valid_for_its_lane() {
        for (lane, part) in
            [(Lane::Notes, Part::One), (Lane::Width, Part::One), (Lane::NoiseKind, Part::Noise)]
        {
            let (text, mut setup) = (lane.sequence_text(part).unwrap(), Setup::default());
            for (_, pattern) in for_sequence(lane).1 {
                text.set(&mut setup, pattern).unwrap();
                assert_eq!(text.get(&setup), *pattern);
            }
        }
    }

    #[test]
    fn a_vibrato_keeps_the_levels_of_a_held_note_on_every_built_in_table() {
        let held_levels = |table: Table| {
            let mut player = TablePlayer::new(table);
            let mut levels = Vec::new();
            for _ in 0..200 {
                levels.push(player.step().map(Step::attenuation));
                player.tick();
            }
            levels
        };
        for (name, table) in &BANK {
            for (_, vibrato) in VIBRATOS {
                let shaken = vibrato.applied_to(table).unwrap();
                assert_eq!(held_levels(shaken), held_levels(*table), "{name}");
            }
        }
    }
}
