//! Portamento, as a pitch offset that falls to zero in a straight line.

use super::context::EngineContext;
use super::voice::Voice;
use crate::dsp::Time;

#[derive(Clone, Copy, Debug)]
pub struct Glide {
    semitones: f64,
    started: Time,
    length: Time,
}

/// What the player was doing before a note, which decides where its glide starts.
#[derive(Clone, Copy, Debug)]
pub struct GlideOrigin {
    /// The last key, and the octaves that the arpeggio added to it.
    pub last_key: Option<(u8, u8)>,
    /// The last note's glide, if it has not arrived. The new glide starts from where that one has
    /// got to.
    pub under_way: Option<Glide>,
    /// Whether `glide_mode` lets the note glide: always, or because it overlaps another.
    pub may_glide: bool,
}

impl Glide {
    /// Returns the glide that leads to a note, or `None` if the note does not glide.
    pub fn to(voice: &Voice, origin: GlideOrigin, context: &EngineContext) -> Option<Self> {
        let (note, now) = (&voice.note, context.now);
        let sound = context.sound_of(note);
        let (named_key, ms) = context.controllers.glide(note, origin.may_glide, sound);
        if ms <= 0.0 {
            return None;
        }
        let (from_key, under_way) = match named_key {
            Some(key) => ((key, 0), None),
            None => (origin.last_key?, origin.under_way.and_then(|glide| glide.offset(now))),
        };
        let (from, to) = (context.pitch_of(from_key.0, note)?, context.pitch_of(note.key, note)?);
        let transpose = f64::from(sound.parts[voice.part].transpose);
        let [from, to] = [(from, from_key.1), (to, note.octave)]
            .map(|(pitch, octave)| pitch + transpose + 12.0 * f64::from(octave));
        let semitones =
            voice.playable(from, context) + under_way.unwrap_or(0.0) - voice.playable(to, context);
        let length = Time::from_samples(f64::from(ms) / 1000.0 * context.sample_rate);
        Some(Self { semitones, started: now, length })
    }

    pub fn delayed(self, by: Time) -> Self {
        Self { started: self.started + by, ..self }
    }

    /// Returns the offset in semitones, or `None` once the glide has arrived.
    pub fn offset(self, now: Time) -> Option<f64> {
        let elapsed = now - self.started;
        (elapsed < self.length)
            .then(|| self.semitones * (1.0 - elapsed.samples() / self.length.samples()))
    }
}
