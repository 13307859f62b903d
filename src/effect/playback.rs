//! Plays an effect on the sound driver, to learn what is heard.

use std::cmp::Ordering;

use enum_map::EnumMap;

use super::Effect;
use crate::chip::Attenuation;
use crate::mos::{Channel, Driver, Pitch, TICKS_PER_SECOND};

const MAX_TICKS: u32 = 4 * TICKS_PER_SECOND;

/// What makes an effect the kind of sound that it is. A mutation must keep all of it.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Outline {
    pub ends_in_time: bool,
    pub reaches_full_level: bool,
    /// Whether each channel's pitch goes past an end of its range, and comes in at the other.
    pub wraps: EnumMap<Channel, bool>,
    /// How each channel's last pitch that is heard compares with its first.
    pub trends: EnumMap<Channel, Option<Ordering>>,
}

#[derive(Default)]
pub struct Playback {
    pub outline: Outline,
    /// The pitch and level of each channel, in each tick in which it sounds or drives the noise.
    pub heard: Vec<(u32, Channel, Pitch, Attenuation)>,
}

impl Playback {
    pub fn of(effect: &Effect) -> Self {
        let (Self { mut outline, mut heard }, mut driver) = (Self::default(), Driver::default());
        for (slot, envelope) in &effect.envelopes {
            driver.define_envelope(*slot, *envelope);
        }
        for note in &effect.notes {
            // No effect has a SOUND that must wait for room in its queue.
            driver.enqueue(*note).ok();
        }
        let mut first_pitches = EnumMap::<Channel, Option<u8>>::default();
        for tick in 0..MAX_TICKS {
            driver.tick();
            let noise = driver.stepper(Channel::Noise);
            let is_driven =
                !noise.attenuation().is_off() && noise.pitch().noise_control().follows_tone();
            for channel in Channel::ALL {
                let stepper = driver.stepper(channel);
                let unwrapped = i32::from(stepper.base_pitch().0) + stepper.pitch_offset();
                let (pitch, attenuation) = (stepper.pitch(), stepper.attenuation());
                outline.reaches_full_level |= attenuation == Attenuation::NONE;
                outline.wraps[channel] |= unwrapped != i32::from(pitch.0);
                if !attenuation.is_off() {
                    let first = first_pitches[channel].get_or_insert(pitch.0);
                    outline.trends[channel] = Some(pitch.0.cmp(first));
                }
                if !attenuation.is_off() || (is_driven && channel == Channel::One) {
                    heard.push((tick, channel, pitch, attenuation));
                }
            }
            if !driver.has_notes_to_play() && !driver.is_sounding() {
                outline.ends_in_time = true;
                break;
            }
        }
        Self { outline, heard }
    }
}
