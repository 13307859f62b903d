//! A drum that has been struck. A noise channel plays one at a time, so of two the louder is heard,
//! and a cymbal rings on behind it.

use super::Drum;
use crate::mos::{Phase, Stepper};
use crate::synth::Patch;
use crate::synth::lifetime::Lifetime;
use crate::synth::note::Note;

/// How long a drum's strike lasts.
const STRIKE_TICKS: u8 = 3;
/// In steps of attenuation, what a strike is worth against a ring, and each unit of weight against
/// another strike.
const EDGE: u8 = 2;

#[derive(Clone, Copy, Debug)]
pub struct Hit {
    pub drum: Drum,
    pub note: Note,
    pub lifetime: Lifetime,
    pub stepper: Stepper,
    pub ticks: u8,
}

impl Hit {
    pub fn tick(&mut self) {
        self.stepper.tick(&self.drum.envelope);
        self.stepper.end_endless_release(&self.drum.envelope, false);
        self.ticks = self.ticks.saturating_add(1);
    }

    pub fn is_over(&self) -> bool {
        self.stepper.phase() == Phase::Done
    }

    /// Whether this new hit takes the channel from one that is playing.
    pub fn cuts_off(&self, playing: &Self, patch: &Patch) -> bool {
        if playing.is_striking() {
            (self.claim(patch), self.drum.weight) >= (playing.claim(patch), playing.drum.weight)
        } else {
            self.loudness(patch) + EDGE >= playing.loudness(patch)
        }
    }

    /// Whether this hit, which is ringing behind another, should now be heard in its place.
    pub fn outlasts(&self, playing: &Self, patch: &Patch) -> bool {
        playing.is_over()
            || (!playing.is_striking() && self.loudness(patch) > playing.loudness(patch))
    }

    /// Of hits that are not heard, the one that is worth coming back to.
    pub fn loudest_ringing(hits: [Option<Self>; 2], patch: &Patch) -> Option<Self> {
        let ringing = hits.into_iter().flatten().filter(|hit| hit.drum.rings() && !hit.is_over());
        ringing.max_by_key(|hit| hit.loudness(patch))
    }

    /// How much it would be missed.
    pub fn claim(&self, patch: &Patch) -> u8 {
        self.loudness(patch) + if self.is_striking() { EDGE * self.drum.weight } else { 0 }
    }

    fn is_striking(&self) -> bool {
        self.ticks < STRIKE_TICKS
    }

    /// In steps above silence.
    fn loudness(&self, patch: &Patch) -> u8 {
        15 - (self.stepper.attenuation() + self.note.softness(patch)).steps()
    }
}
