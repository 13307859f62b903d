//! The falling tones that `tone_drums` gives to kicks, toms, hand drums and snares.

use crate::mos::Envelope;
use crate::synth::context::EngineContext;
use crate::synth::note::Note;
use crate::synth::{DrumGroup, Part, Sound};

#[derive(Clone, Copy, Debug)]
pub struct Body {
    /// The MIDI key whose pitch the envelope falls from.
    key: u8,
    envelope: Envelope,
    pub group: Option<DrumGroup>,
    /// Of two bodies that are struck together on one chip, the one with more weight is heard.
    pub weight: u8,
    /// Whether the drum's noise shrinks to the click of the beater while this body sounds.
    pub replaces_noise: bool,
}

/// A real chip cannot go below 122 Hz, so the kick's first steps lie above that.
const KICK: Body = Body {
    key: 65,
    envelope: Envelope::from_arguments([129, -24, -16, -5, 2, 3, 6, 127, -1, -20, -127, 126, 116]),
    group: Some(DrumGroup::Kick),
    weight: 2,
    replaces_noise: true,
};
const TOM: Body = Body {
    key: 56,
    envelope: Envelope::from_arguments([129, -4, -2, -1, 3, 6, 10, 127, -3, -10, -127, 126, 96]),
    group: Some(DrumGroup::Tom),
    weight: 1,
    replaces_noise: true,
};
const HAND_DRUM: Body = Body {
    key: 62,
    envelope: Envelope::from_arguments([129, -4, -1, 0, 2, 4, 0, 127, -6, -14, -127, 118, 90]),
    group: None,
    weight: 0,
    replaces_noise: true,
};
const SNARE: Body = Body {
    key: 64,
    envelope: Envelope::from_arguments([129, -14, -6, -3, 2, 2, 4, 127, -8, -30, -127, 118, 90]),
    group: Some(DrumGroup::Snare),
    weight: 0,
    replaces_noise: false,
};
const LOWEST_TOM: i32 = 41;

impl Body {
    pub fn for_key(key: i32) -> Option<Self> {
        match super::kit::within_map(key) {
            35 | 36 => Some(KICK),
            38 => Some(SNARE),
            40 => Some(Self { key: SNARE.key + 2, ..SNARE }),
            tom @ (41 | 43 | 45 | 47 | 48 | 50) => {
                Some(Self { key: TOM.key + ((tom - LOWEST_TOM) * 3 / 2) as u8, ..TOM })
            }
            // Bongos, congas and timbales.
            hand @ 60..=66 => {
                Some(Self { key: [74, 69, 67, 66, 61, 71, 64][hand as usize - 60], ..HAND_DRUM })
            }
            _ => None,
        }
    }

    /// Returns the body that a note on the noise part plays, or `None` if its drum has no tone or is
    /// turned off.
    pub fn for_note(note: &Note, sound: &Sound) -> Option<Self> {
        let key = i32::from(note.key) + i32::from(sound.parts[Part::Noise].transpose);
        let body = sound.has_tone_drums().then(|| Self::for_key(key))??;
        (sound.drum_settings(body.group).volume > 0).then_some(body)
    }

    /// Returns the pitch that the envelope falls from, as a fractional MIDI key.
    pub fn pitch(&self, note: &Note, context: &EngineContext) -> f64 {
        f64::from(self.key)
            + f64::from(context.sound_of(note).drum_settings(self.group).tune_semitones)
            + f64::from(context.controllers.coarse_tuning(note))
    }

    /// Returns the envelope for one of the body's ticks, counting from 0.
    pub fn envelope(&self, tick: u16, sound: &Sound) -> Envelope {
        sound.drum_settings(self.group).stretched(self.envelope, tick)
    }
}
