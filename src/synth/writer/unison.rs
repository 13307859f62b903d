//! Keeps a doubled note from cancelling itself. Two square waves of one pitch can add up to anything
//! from twice the level to silence, depending on their phases. So a tone that arrives at a pitch
//! which another note is playing takes that note's phase. A real chip cannot do this.

use crate::chip::Rack;
use crate::synth::Part;
use crate::synth::drums::Sweeps;
use crate::synth::slots::{Slot, Slots};
use crate::synth::voices::Voices;

/// Tones count as one pitch if their periods differ by less than this share, which is a third of a
/// semitone. That leaves room for the older note to be partway through a vibrato.
const MAX_PERIOD_DIFFERENCE: f64 = 0.02;

/// `arrivals` are the slots whose voices have just become audible at their note's pitch.
pub fn align(arrivals: Slots, voices: &Voices, sweeps: &Sweeps, rack: &mut Rack) {
    // A listing's tones are left as a BBC Micro plays them.
    let plays_key = |slot| {
        voices.get(slot).is_some_and(|voice| voice.part != Part::Noise && !voice.is_listing())
    };
    let tones = voices.busy().without(sweeps.covered()).only(plays_key);
    let mut leaders = tones.without(arrivals);
    for slot in tones.without(leaders) {
        if let Some(leader) = leader_for(slot, leaders, voices, rack) {
            let [slot, leader] =
                [slot, leader].map(|slot| (slot.chip(), slot.channel().generator()));
            rack.copy_phase(leader, slot);
        }
        leaders.set(slot, true);
    }
}

/// Returns the slot of the other note that is sounding nearest to this slot's pitch, if any is near.
fn leader_for(slot: Slot, leaders: Slots, voices: &Voices, rack: &Rack) -> Option<Slot> {
    let period = |slot: Slot| rack.period(slot.chip(), slot.channel().generator());
    let (note, own_period) = (&voices.get(slot)?.note, period(slot));
    let is_another_sounding_note = |other: Slot| {
        !rack.registers(other.chip()).attenuation(other.channel().generator()).is_off()
            && voices.get(other).is_some_and(|voice| !voice.note.is(note))
    };
    (leaders.map(|other| (other, (period(other) - own_period).abs())))
        .filter(|(_, difference)| *difference < MAX_PERIOD_DIFFERENCE * own_period)
        .filter(|(other, _)| is_another_sounding_note(*other))
        .min_by(|(_, a), (_, b)| a.total_cmp(b))
        .map(|(other, _)| other)
}
