//! A drum that has been struck. A noise channel plays one at a time, so of two the louder is heard,
//! and a cymbal rings on behind it.

use super::Drum;
use crate::envelope::adsr::AdsrProgress;
use crate::mos::{Phase, Stepper};
use crate::synth::context::EngineContext;
use crate::synth::note::Note;
use crate::synth::note_span::NoteSpan;

/// A drum counts as being struck for this many ticks, and as ringing after that.
const STRIKE_TICKS: u16 = 3;
/// A new strike counts as this many 2 dB steps louder than it is against a ringing drum. Against
/// another strike, it gains as much for each unit of its weight.
const STRIKE_BONUS: u8 = 2;

#[derive(Clone, Copy, Debug)]
pub struct Hit {
    pub drum: Drum,
    pub note: Note,
    pub span: NoteSpan,
    pub adsr: AdsrProgress,
    pub stepper: Stepper,
    /// The number of ticks since the strike.
    pub ticks: u16,
}

impl Hit {
    pub fn tick(&mut self, context: &EngineContext) {
        self.ticks = self.ticks.saturating_add(1);
        let envelope = self.drum.envelope(self.ticks, context.sound_of(&self.note));
        self.stepper.tick(&envelope);
        self.stepper.end_endless_release(&envelope, false);
    }

    pub fn is_over(&self) -> bool {
        self.stepper.phase() == Phase::Done
    }

    /// Whether this new hit takes the channel from one that is playing.
    pub fn cuts_off(&self, playing: &Self, context: &EngineContext) -> bool {
        if playing.is_striking() {
            (self.claim(context), self.drum.weight) >= (playing.claim(context), playing.drum.weight)
        } else {
            self.loudness(context) + STRIKE_BONUS >= playing.loudness(context)
        }
    }

    /// Whether this hit, which is ringing behind another, should now be heard in its place.
    pub fn outlasts(&self, playing: &Self, context: &EngineContext) -> bool {
        playing.is_over()
            || (!playing.is_striking() && self.loudness(context) > playing.loudness(context))
    }

    /// Returns the loudest of these unheard hits that rings long enough to be heard again.
    pub fn loudest_ringing<'a>(
        hits: [Option<&'a Self>; 2],
        context: &EngineContext,
    ) -> Option<&'a Self> {
        let ringing = hits
            .into_iter()
            .flatten()
            .filter(|hit| hit.drum.rings(context.sound_of(&hit.note)) && !hit.is_over());
        ringing.max_by_key(|hit| hit.loudness(context))
    }

    /// Returns how strongly the hit holds on to its channel: its loudness, plus its weight while it
    /// is being struck.
    pub fn claim(&self, context: &EngineContext) -> u8 {
        self.loudness(context)
            + if self.is_striking() { STRIKE_BONUS * self.drum.weight } else { 0 }
    }

    fn is_striking(&self) -> bool {
        self.ticks < STRIKE_TICKS
    }

    /// Returns the hit's level, in 2 dB steps above silence.
    fn loudness(&self, context: &EngineContext) -> u8 {
        let sound = context.sound_of(&self.note);
        let volume = sound.drum_settings(self.drum.group).attenuation();
        15 - (self.stepper.attenuation() + self.note.velocity_attenuation(sound) + volume).steps()
    }
}
