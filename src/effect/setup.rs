//! An effect as a sound that keys play. The listing holds only its SOUND statements. Its envelopes
//! are the patch's, so that they can be edited and automated.

use std::sync::Arc;

use super::{Effect, numbered};
use crate::basic::Listing;
use crate::mos::Command;
use crate::settings::{Setup, within_parameter_ranges};
use crate::synth::{ListingTrigger, Mode, Tuning};

impl Effect {
    /// Returns the setup in which middle C plays the effect as a BBC Micro does.
    pub fn setup(&self) -> Setup {
        let mut setup = Setup::default();
        setup.patch.machine.tuning = Tuning::BbcMicro;
        self.load_into(&mut setup);
        setup
    }

    pub fn load_into(&self, setup: &mut Setup) {
        let sound = &mut setup.patch.sound;
        (sound.mode, sound.listing_trigger) = (Mode::Listing, ListingTrigger::OneShot);
        for (slot, envelope) in &self.envelopes {
            sound.envelopes[*slot] = within_parameter_ranges(*envelope);
        }
        setup.listing = Arc::new(Listing::new(&numbered(self.sound_statements())));
    }

    /// Returns the setup's listing with the envelopes that it plays now, if the listing is an effect.
    /// An effect queues all of its notes at once, each of them ends, and the patch has a slot for
    /// each of their envelopes.
    pub fn of_setup(setup: &Setup) -> Option<Self> {
        let outcome = setup.listing.outcome();
        if outcome.error.is_some() || !outcome.recording.is_instant() {
            return None;
        }
        let (mut envelopes, mut notes) = (setup.patch.sound.envelopes, Vec::new());
        for command in outcome.recording.commands() {
            match command {
                Command::Envelope { slot, envelope } => *envelopes.get_mut(slot)? = envelope,
                Command::Sound(note) if !note.lasts_for_ever() => notes.push(note),
                _ => return None,
            }
        }
        let slots = notes.iter().filter_map(|note| note.slot());
        let envelopes = slots.map(|slot| Some((slot, *envelopes.get(slot)?)));
        Some(Self { envelopes: envelopes.collect::<Option<_>>()?, notes })
            .filter(|effect| !effect.notes.is_empty())
    }
}
