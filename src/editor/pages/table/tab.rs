//! Reads and writes what one tab of the Table page shows.

use anyhow::Result;

use super::lane::Lane;
use super::steps::{Steps, blank_table, cleared_table};
use crate::editor::state::EditorState;
use crate::envelope::table::Table;
use crate::settings::Setup;
use crate::settings::relevance::Relevance;
use crate::synth::{Choice, Part, Source, USER_TABLE};

/// A tab shows a part, or the table that came by SysEx if `part` is `None`.
#[derive(Clone, Copy)]
pub struct Tab {
    pub part: Option<Part>,
}

impl Tab {
    /// Returns the table to show. A part that has never used its table starts from a blank one,
    /// because whatever is drawn after the default table's loop would wait for key-up.
    pub fn table(self, setup: &Setup) -> Table {
        let Some(part) = self.part else { return setup.sysex_table.unwrap_or_default() };
        let part = &setup.patch.sound.parts[part];
        let is_untouched = part.table == USER_TABLE && part.user_table == Table::default();
        if is_untouched && part.source != Source::Table {
            blank_table()
        } else {
            *part.table_at(part.table)
        }
    }

    pub fn steps(self, lane: Lane, setup: &Setup) -> Steps {
        match self.part {
            Some(part) if !lane.is_table() => {
                Steps::of_sequence(lane, &setup.patch.sound.parts[part])
            }
            _ => Steps::of_table(lane, &self.table(setup)),
        }
    }

    pub fn store(self, steps: &Steps, state: &mut EditorState) -> Result<()> {
        match self.part {
            Some(part) if !steps.lane.is_table() => {
                steps.store_sequence(&mut state.patch().sound.parts[part])?
            }
            _ => self.store_table(steps.to_table(&self.table(&state.document.setup))?, state),
        }
        Ok(())
    }

    /// Stores a table and makes the part play it. An edit of a built-in table becomes the part's
    /// user table.
    pub fn store_table(self, table: Table, state: &mut EditorState) {
        match self.part {
            Some(part) => {
                let part = &mut state.patch().sound.parts[part];
                (part.table, part.user_table) = (USER_TABLE, table);
            }
            None => state.document.setup.sysex_table = Some(table),
        }
        self.play_table(state);
    }

    /// Sets the part's source to its table, and says so if that is a change.
    pub fn play_table(self, state: &mut EditorState) {
        let Some(part) = self.part else { return };
        let old = std::mem::replace(&mut state.patch().sound.parts[part].source, Source::Table);
        if old == Source::Table {
            return;
        }
        let (name, old) = (part.name(), Source::NAMES[old as usize]);
        match Relevance::of(&state.document.setup).table(part) {
            Ok(()) => state.show_notice(format!("{name} now plays its table instead of {old}.")),
            Err(_) => state.show_warning(&format!(
                "{name}'s source is now Table, but it is not heard. The foot of the page says why"
            )),
        }
    }

    pub fn text(self, lane: Lane, setup: &Setup) -> String {
        match self.part.and_then(|part| lane.sequence_text(part)) {
            Some(text) => text.get(setup),
            None => self.table(setup).to_string(),
        }
    }

    pub fn set_text(self, lane: Lane, text: &str, state: &mut EditorState) -> Result<()> {
        match self.part.and_then(|part| lane.sequence_text(part)) {
            Some(sequence) => sequence.set(&mut state.document.setup, text)?,
            None => self.store_table(text.parse()?, state),
        }
        Ok(())
    }

    pub fn clear(self, lane: Lane, state: &mut EditorState) -> Result<()> {
        if !lane.is_table() {
            return self.set_text(lane, "", state);
        }
        let table = self.table(&state.document.setup);
        let cleared = cleared_table(lane, &table)?;
        if cleared != table {
            self.store_table(cleared, state);
        }
        Ok(())
    }

    /// Returns why a lane would not be heard, whatever was drawn in it.
    pub fn why_unheard(self, lane: Lane, relevance: &Relevance) -> Option<String> {
        let verdict = match lane {
            Lane::Level | Lane::Pitch => relevance.source(self.part?),
            Lane::Notes => relevance.notes(self.part?),
            Lane::Width | Lane::NoiseKind => relevance.wave(self.part?),
        };
        // Noise that is not tuned has no pitch for the table to shift.
        let has_pitch = if lane == Lane::Pitch { relevance.notes(self.part?) } else { Ok(()) };
        Some(verdict.and(has_pitch).err()?.to_string())
    }

    /// Returns the name of the source that the part plays in place of a lane of its table.
    pub fn other_source(self, lane: Lane, setup: &Setup) -> Option<&'static str> {
        let source = setup.patch.sound.parts[self.part?].source;
        (lane.is_table() && source != Source::Table).then(|| Source::NAMES[source as usize])
    }
}
