//! Makes sound effects for games. An effect is a short listing of ENVELOPE and SOUND statements, so
//! it needs nothing of its own in the engine, and plays the same on a BBC Micro.
//!
//! Users keep seeds, so a kind and a seed must give the same effect in every release. No recipe can
//! be changed, added or moved, and all of the arithmetic is in integers.

mod dice;
mod kind;
mod mutation;
mod playback;
mod recipes;
mod setup;
mod shape;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use self::dice::Dice;
pub use self::kind::Kind;
use self::shape::Note;
use crate::chip::Attenuation;
use crate::mos::{Amplitude, Channel, Envelope, Pitch, SoundStatement};

/// The number of seeds that Beebtone picks from. They are few enough to be easy to write down.
const PICKED_SEEDS: u32 = 100_000;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Effect {
    /// The envelopes that the notes play, by slot.
    envelopes: BTreeMap<usize, Envelope>,
    notes: Vec<SoundStatement>,
}

impl Effect {
    /// Seeds take the kind's recipes in turn, so that neighbouring seeds sound far apart.
    pub fn new(kind: Kind, seed: u32) -> Self {
        let recipes = recipes::of(kind);
        let recipe = recipes[seed as usize % recipes.len()];
        Self::of_notes(recipe(&mut Dice::new(seed, kind as u8)))
    }

    /// Each channel's first note flushes its queue, so that an effect cuts off the one before it and
    /// never makes a game wait. Those notes also form a chord, because BASIC is slow enough for a
    /// tick to fall between two of them.
    fn of_notes(notes: Vec<Note>) -> Self {
        let is_played = |channel: &&Channel| notes.iter().any(|note| note.channel == **channel);
        let other_channels = Channel::ALL.iter().filter(is_played).count() as u8 - 1;
        let mut effect = Self::default();
        for Note { channel, envelope, pitch, twentieths } in notes {
            let is_first = effect.notes.iter().all(|note| note.channel != channel);
            let amplitude = match envelope {
                Some(envelope) => Amplitude::Envelope { slot: effect.slot_for(envelope) },
                None => Amplitude::Fixed(Attenuation::OFF),
            };
            effect.notes.push(SoundStatement {
                channel,
                flush: is_first,
                sync: if is_first { other_channels } else { 0 },
                hold: false,
                amplitude,
                pitch: Pitch(pitch as u8),
                duration: twentieths as u8,
            });
        }
        effect
    }

    fn slot_for(&mut self, envelope: Envelope) -> usize {
        let held = self.envelopes.values().position(|other| *other == envelope);
        let slot = held.unwrap_or(self.envelopes.len());
        self.envelopes.insert(slot, envelope);
        slot
    }

    /// Returns the whole program, in numbered lines.
    pub fn basic(&self) -> String {
        let envelopes = self.envelopes.iter().map(|(slot, it)| it.statement(slot + 1).to_string());
        numbered(envelopes.chain(self.sound_statements()))
    }

    fn sound_statements(&self) -> impl Iterator<Item = String> {
        self.notes.iter().map(ToString::to_string)
    }
}

fn numbered(statements: impl Iterator<Item = String>) -> String {
    statements.zip(1..).map(|(statement, line)| format!("{} {statement}\n", 10 * line)).collect()
}

/// Picks a seed for a user who has given none.
pub fn random_seed() -> u32 {
    use std::hash::{BuildHasher, RandomState};
    RandomState::new().hash_one(()) as u32 % PICKED_SEEDS
}
