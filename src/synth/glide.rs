//! Portamento: a pitch offset that closes in a straight line.

use super::Part;
use super::context::EngineContext;
use super::note::Note;
use crate::dsp::Time;

#[derive(Clone, Copy, Debug)]
pub struct Glide {
    semitones: f64,
    started: Time,
    length: Time,
}

/// Where a player was before a note.
#[derive(Clone, Copy, Debug)]
pub struct Approach {
    pub last_key: Option<u8>,
    /// A line that is still gliding sets out from where it has got to.
    pub under_way: Option<Glide>,
    pub is_overlapping: bool,
}

impl Glide {
    /// `None` if the note does not glide.
    pub fn to(
        note: &Note,
        part: Part,
        approach: Approach,
        context: &EngineContext,
    ) -> Option<Self> {
        let EngineContext { patch, now, .. } = context;
        let (named_key, ms) = context.controllers.glide(note, approach.is_overlapping, patch);
        if ms <= 0.0 {
            return None;
        }
        let transpose = f64::from(patch.parts[part].transpose);
        let sounding = |key: u8| Some(patch.playable(context.pitch_of(key, note)? + transpose));
        let from = match named_key {
            Some(key) => sounding(key)?,
            None => {
                let offset = approach.under_way.and_then(|glide| glide.offset(*now));
                sounding(approach.last_key?)? + offset.unwrap_or(0.0)
            }
        };
        let length = Time::from_samples(f64::from(ms) / 1000.0 * context.sample_rate);
        Some(Self { semitones: from - sounding(note.key)?, started: *now, length })
    }

    /// `None` once it has arrived.
    pub fn offset(self, now: Time) -> Option<f64> {
        let elapsed = now - self.started;
        (elapsed < self.length)
            .then(|| self.semitones * (1.0 - elapsed.samples() / self.length.samples()))
    }
}
