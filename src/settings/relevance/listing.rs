//! Which of a patch's parts and envelopes a listing uses.

use enum_map::EnumMap;

use crate::mos::{Command, Envelope, Recording, SLOTS};
use crate::synth::{ENVELOPES, Part};

/// Whose envelope a listing's notes play in one slot.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum SlotUse {
    #[default]
    NotPlayed,
    OnlyItsOwn,
    /// A note starts before any ENVELOPE statement has filled the slot.
    Undefined,
}

#[derive(Default)]
pub struct ListingUse {
    pub sounds_on: EnumMap<Part, bool>,
    pub may_tune_noise: bool,
    pub slots: [SlotUse; SLOTS],
    /// Whether an envelope that is not the patch's moves the pitch.
    pub moves_pitch: bool,
    /// Whether an envelope that is not the patch's has a release that never ends.
    pub may_drone: bool,
    /// Whether the program is endless, or leaves a note that only a key-up would stop.
    pub may_sound_for_ever: bool,
}

impl ListingUse {
    pub fn of(recording: &Recording) -> Self {
        let (mut used, mut is_defined) = (Self::default(), [false; SLOTS]);
        used.may_sound_for_ever = recording.ticks.is_none();
        for command in recording.commands() {
            match command {
                Command::Envelope { slot, envelope } => {
                    is_defined[slot] = true;
                    used.note_own(&envelope);
                }
                Command::Sound(sound) => {
                    let part = Part::at_home_on(sound.channel());
                    used.sounds_on[part] |= !sound.is_rest();
                    used.may_tune_noise |= part == Part::Noise;
                    used.may_sound_for_ever |= sound.lasts_for_ever();
                    if let Some(slot) = sound.slot() {
                        let now =
                            if is_defined[slot] { SlotUse::OnlyItsOwn } else { SlotUse::Undefined };
                        used.slots[slot] = used.slots[slot].max(now);
                    }
                }
                // A byte that is written straight to the chip may be for any channel.
                Command::Poke(_) => {
                    used.sounds_on = EnumMap::from_fn(|_| true);
                    (used.may_tune_noise, used.may_sound_for_ever) = (true, true);
                }
                Command::Purge(_) | Command::Mute(_) => {}
            }
        }
        if used.slots[ENVELOPES..].contains(&SlotUse::Undefined) {
            used.note_own(&Envelope::ZERO);
        }
        used
    }

    fn note_own(&mut self, envelope: &Envelope) {
        self.moves_pitch |= envelope.moves_pitch();
        self.may_drone |= envelope.ar == 0;
    }
}
