//! Works out what a new patch can change in a voice that is already sounding. Automation can come
//! every few samples, so the engine writes only the voices that it reaches.

use enum_map::EnumMap;

use super::voice::{Shape, Voice};
use super::{ENVELOPES, Part, PartSettings, Patch, Tuning};

/// How much of a voice's sound must be worked out again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Change {
    Nothing,
    /// Only its bend or its detune has moved.
    Bend,
    Everything,
}

impl Change {
    /// Returns this change if it `applies`, and otherwise no change.
    pub fn only_if(self, applies: bool) -> Self {
        if applies { self } else { Self::Nothing }
    }
}

/// What a parameter can affect. Those that are automated most affect little, so the engine need not
/// compare the whole patch when they move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    Gain,
    /// Only the sound of this part's voices.
    Part(Part),
    /// Only the voices that play the envelope in this slot.
    Envelope(usize),
    Anything,
}

/// Which of a patch's texts differ from another's. They are large, and no parameter can move them, so
/// automation does not compare them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TextChange {
    pub scale: bool,
    pub graphs: bool,
    pub user_tables: bool,
    pub sequences: EnumMap<Part, bool>,
}

impl TextChange {
    pub fn between(old: &Patch, new: &Patch) -> Self {
        let parts = EnumMap::from_fn(|part: Part| (&old.parts[part], &new.parts[part]));
        Self {
            scale: old.key_pitches != new.key_pitches,
            graphs: old.graphs != new.graphs,
            user_tables: parts.values().any(|(old, new)| old.user_table != new.user_table),
            sequences: parts.map(|_, (old, new)| old.notes != new.notes || old.wave != new.wave),
        }
    }
}

/// What the differences between two patches change in the voices of each part and each envelope.
pub struct PatchChange {
    parts: EnumMap<Part, Change>,
    envelopes: [Change; ENVELOPES],
}

impl PatchChange {
    pub fn between(old: &Patch, new: &Patch, texts: TextChange) -> Self {
        let is_for_all = texts.scale || texts.graphs || differs_for_every_voice(old, new);
        Self {
            parts: EnumMap::from_fn(|part| {
                let shared = Change::Everything.only_if(is_for_all || texts.sequences[part]);
                shared.max(of_part(part, old, new))
            }),
            envelopes: std::array::from_fn(|slot| of_envelope(slot, old, new)),
        }
    }

    /// Whether a voice could have this much of a change.
    pub fn includes(&self, change: Change) -> bool {
        self.parts.as_array().contains(&change) || self.envelopes.contains(&change)
    }

    pub fn of(&self, voice: &Voice) -> Change {
        match voice.shape {
            Shape::Envelope { slot } => self.parts[voice.part].max(self.envelopes[slot]),
            _ => self.parts[voice.part],
        }
    }
}

/// Every field is named here, so that a new one does not compile until it is put in one of the
/// lists.
fn differs_for_every_voice(old: &Patch, new: &Patch) -> bool {
    macro_rules! any_differs {
        (compared: $($field:ident)*; ignored: $($other:ident)*) => {{
            let Patch { $($field,)* $($other: _,)* } = old;
            $(*$field != new.$field)||*
        }};
    }
    // The ignored settings act on the output stage, on the next note or on the next tick. The parts,
    // the envelopes and the texts are compared elsewhere.
    any_differs! {
        compared: mode chips model tuning a4_hz real_chip soft_bass velocity_percent bend_range
            vibrato_cents vibrato_hz mpe timbre_percent pitch_wrap general_midi drums dynamics;
        ignored: output gain_db bypass drone legato glide_ms glide_mode arp_order arp_ticks arp_sync
            arp_octaves arp_gate_percent table_rate sequence_step envelope_tempo listing_trigger
            listing_tempo priority programs tone_drums noise_type noise_channel noise_split
            noise_layer parts envelopes key_pitches graphs
    }
}

pub fn of_part(part: Part, old: &Patch, new: &Patch) -> Change {
    let (old, new) = (&old.parts[part], &new.parts[part]);
    // A voice keeps the source and the table that it started with.
    let PartSettings { volume, transpose, detune_cents, pan, .. } = old;
    if (*volume, *transpose, *pan) != (new.volume, new.transpose, new.pan) {
        Change::Everything
    } else {
        Change::Bend.only_if(*detune_cents != new.detune_cents)
    }
}

/// A new envelope acts from its next tick, unless it moves the note into range or decides whether the
/// pitch wraps.
pub fn of_envelope(slot: usize, old: &Patch, new: &Patch) -> Change {
    let (before, after) = (&old.envelopes[slot], &new.envelopes[slot]);
    let moves_pitch =
        || new.tuning_in_force() != Tuning::Concert || new.wraps(before) != new.wraps(after);
    Change::Everything.only_if(before != after && moves_pitch())
}
