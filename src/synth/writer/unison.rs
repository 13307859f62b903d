//! Keeps a doubled note from cancelling itself. Two square waves of one pitch can add up to anything
//! from twice the level to silence, depending on their phases. So a tone that arrives at a pitch
//! which another note is playing takes that note's phase. A real chip cannot do this.

use crate::chip::Rack;
use crate::synth::Part;
use crate::synth::slots::{Slot, Slots};
use crate::synth::voice::Voice;

/// Tones count as one pitch if their periods differ by less than this share, which is a third of a
/// semitone. That leaves room for the older note to be partway through a vibrato.
const MAX_PERIOD_DIFFERENCE: f64 = 0.02;

/// `arrivals` are the slots whose voices have just become audible at their note's pitch. `heard` returns
/// the voice that a slot plays.
pub fn align<'a>(arrivals: Slots, heard: impl Fn(Slot) -> Option<&'a Voice>, rack: &mut Rack) {
    // A listing's tones are left as a BBC Micro plays them, and a drum's tone has no steady pitch.
    let plays_key = |voice: &Voice| voice.part != Part::Noise && !voice.is_listing();
    let tones = Slots::TONES.only(|slot| heard(slot).is_some_and(plays_key));
    let mut leaders = tones.without(arrivals);
    for slot in tones.without(leaders) {
        if let Some(leader) = leader_for(slot, leaders, &heard, rack) {
            let [slot, leader] =
                [slot, leader].map(|slot| (slot.chip(), slot.channel().generator()));
            rack.copy_phase(leader, slot);
        }
        leaders.set(slot, true);
    }
}

/// Returns the slot of the other note that is sounding nearest to this slot's pitch, if any is near.
fn leader_for<'a>(
    slot: Slot,
    leaders: Slots,
    heard: impl Fn(Slot) -> Option<&'a Voice>,
    rack: &Rack,
) -> Option<Slot> {
    let period = |slot: Slot| rack.period(slot.chip(), slot.channel().generator());
    let (own, own_period) = (heard(slot)?, period(slot));
    let is_another_sounding_note = |other: Slot| {
        !rack.registers(other.chip()).attenuation(other.channel().generator()).is_off()
            && heard(other)
                .is_some_and(|voice| !voice.note.is(&own.note) || voice.repeat != own.repeat)
    };
    (leaders.map(|other| (other, (period(other) - own_period).abs())))
        .filter(|(_, difference)| *difference < MAX_PERIOD_DIFFERENCE * own_period)
        .filter(|(other, _)| is_another_sounding_note(*other))
        .min_by(|(_, a), (_, b)| a.total_cmp(b))
        .map(|(other, _)| other)
}
