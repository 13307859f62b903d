//! Which envelopes are played, and which of an envelope's numbers it ever uses.

use super::listing::SlotUse;
use super::{NoEffect, Relevance, Verdict, any, require};
use crate::mos::{Envelope, Phase, Pitch, Stepper};
use crate::synth::{ENVELOPES, Part};

/// An attack and a decay that end at all have both ended within this many steps.
const MAX_STEPS_TO_SUSTAIN: usize = 2 * 128;

impl Relevance {
    /// Whether a part or the listing plays an envelope. The slot counts from 0.
    pub fn envelope(&self, slot: usize) -> Verdict {
        let chosen_by = Part::AS_SHOWN.into_iter().filter(|part| self.chooses(*part, slot));
        let by_listing = self.listing().is_ok().then(|| self.envelope_in_listing(slot));
        let by_parts = chosen_by.map(|part| self.source(part));
        any(by_listing.into_iter().chain(by_parts), NoEffect::UnusedEnvelope(slot + 1))
    }

    /// Returns the parts whose keys play an envelope.
    pub fn parts_playing(&self, slot: usize) -> impl Iterator<Item = Part> {
        let plays = move |part: &Part| self.chooses(*part, slot) && self.source(*part).is_ok();
        Part::AS_SHOWN.into_iter().filter(plays)
    }

    /// Whether the listing plays the patch's envelope in this slot.
    pub fn envelope_in_listing(&self, slot: usize) -> Verdict {
        self.listing()?;
        match self.listing.slots[slot] {
            SlotUse::Undefined => Ok(()),
            SlotUse::OnlyItsOwn => Err(NoEffect::ListingDefinesEnvelope(slot + 1)),
            SlotUse::NotPlayed => Err(NoEffect::ListingSkipsEnvelope(slot + 1)),
        }
    }

    /// Whether any of the patch's envelopes that is played passes the test.
    pub(super) fn plays_envelope(&self, test: impl Fn(&Envelope) -> bool) -> bool {
        (0..ENVELOPES)
            .any(|slot| self.envelope(slot).is_ok() && test(&self.patch().sound.envelopes[slot]))
    }

    fn chooses(&self, part: Part, slot: usize) -> bool {
        self.patch().sound.parts[part].source.envelope_slot() == Some(slot)
    }
}

/// Returns the verdict on one of an envelope's numbers, supposing that the envelope is played.
pub fn rule(envelope: &Envelope, id: &str) -> Option<Verdict> {
    let section = || id[2..].parse::<usize>().ok().map(|number| number - 1);
    Some(match id {
        "t" | "aa" | "ar" | "ala" => Ok(()),
        "repeat" => require(envelope.moves_pitch(), NoEffect::SteadyPitch),
        "pi1" | "pi2" | "pi3" => pitch_change(envelope, section()?),
        "pn1" | "pn2" | "pn3" => pitch_steps(envelope, section()?),
        "ad" | "ald" => require(last_phase(envelope) != Phase::Attack, NoEffect::EndlessAttack),
        "as" => match last_phase(envelope) {
            Phase::Attack => Err(NoEffect::EndlessAttack),
            Phase::Decay => Err(NoEffect::EndlessDecay),
            _ => Ok(()),
        },
        _ => return None,
    })
}

fn pitch_change(envelope: &Envelope, section: usize) -> Verdict {
    require(envelope.pn[section] > 0, NoEffect::NoSteps(section + 1))
}

/// A section that does not move the pitch still delays the moves that come after it.
fn pitch_steps(envelope: &Envelope, section: usize) -> Verdict {
    if envelope.pi[section] != 0 {
        return Ok(());
    }
    require(envelope.moves_pitch(), NoEffect::SteadyPitch)?;
    let moves_later = (section + 1..3).any(|at| envelope.pi[at] != 0 && envelope.pn[at] > 0);
    require(moves_later || envelope.repeat, NoEffect::HoldsLastPitch(section + 1))
}

/// Returns the phase that a note stays in while its key is held, or `Sustain` if it gets that far.
fn last_phase(envelope: &Envelope) -> Phase {
    let (mut stepper, envelope) = (Stepper::default(), Envelope { t: 1, ..*envelope });
    stepper.start(Pitch(0));
    for _ in 0..MAX_STEPS_TO_SUSTAIN {
        stepper.tick(&envelope);
        if stepper.phase() == Phase::Sustain {
            break;
        }
    }
    stepper.phase()
}
