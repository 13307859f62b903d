//! Finds a near neighbour of an effect. It works on the statements and not on the recipe, so it keeps
//! what a user has changed in them.

use super::playback::Playback;
use super::{Dice, Effect};
use crate::mos::{Channel, Envelope, Pitch};

/// No kind of effect draws on this stream of random numbers.
const STREAM: u8 = u8::MAX;
const MAX_TRIES: usize = 200;
const MAX_SEMITONES: i32 = 3;
/// A duration of 255 never ends.
const MAX_DURATION: i32 = 254;

impl Effect {
    /// Returns `None` if no neighbour can be found that sounds different and has the same outline.
    pub fn mutated(&self, seed: u32) -> Option<Self> {
        let (dice, old) = (&mut Dice::new(seed, STREAM), Playback::of(self));
        (0..MAX_TRIES).map(|_| self.nudged(dice)).find(|neighbour| {
            let new = Playback::of(neighbour);
            new.heard != old.heard && new.outline == old.outline
        })
    }

    /// Each change applies to the whole effect, so that its channels stay in tune and in step.
    fn nudged(&self, dice: &mut Dice) -> Self {
        let shift = Pitch::PER_SEMITONE * dice.roll(-MAX_SEMITONES..=MAX_SEMITONES);
        let [length, slope, fade] = [(); 3].map(|()| dice.roll(75..=130));
        let mut effect = self.clone();
        let is_all_noise = self.notes.iter().all(|note| note.channel == Channel::Noise);
        for note in &mut effect.notes {
            // Noise alone has no pitch to move, so each of its notes takes a length of its own.
            let length = if is_all_noise { dice.roll(50..=180) } else { length };
            note.duration = scaled(note.duration.into(), length).min(MAX_DURATION) as u8;
            if note.channel != Channel::Noise {
                note.pitch = Pitch((i32::from(note.pitch.0) + shift).clamp(0, 255) as u8);
            }
        }
        for envelope in effect.envelopes.values_mut() {
            *envelope = stretched(*envelope, length, slope, fade);
        }
        effect
    }
}

/// The three factors are percentages.
fn stretched(mut envelope: Envelope, length: i32, slope: i32, fade: i32) -> Envelope {
    let scaled_rate = |rate: i8, percent| scaled(rate.into(), percent).clamp(-127, 127) as i8;
    for (change, steps) in envelope.pi.iter_mut().zip(&mut envelope.pn) {
        // A single step is a musical interval, and a step of an octave or more is meant to wrap.
        if *steps > 1 && i32::from(*change).abs() < Pitch::PER_OCTAVE {
            *change = scaled_rate(*change, slope);
        }
        *steps = scaled((*steps).into(), length).min(255) as u8;
    }
    for rate in [&mut envelope.ad, &mut envelope.r#as, &mut envelope.ar] {
        *rate = scaled_rate(*rate, fade * 100 / length);
    }
    envelope
}

/// Rounds to the nearest whole number.
fn scaled(value: i32, percent: i32) -> i32 {
    (value * percent + 50 * value.signum()) / 100
}
