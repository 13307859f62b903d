//! What a patch makes of the keys, as a host would show it: which of them have names, and how many
//! can sound at once. Only the patch is read, so a drum part that MIDI has set up gets no names.

use super::controllers::Controllers;
use super::drums::drum_name;
use super::keys::routing;
use super::{Choice, MidiChannel, Mode, NoiseType, Part, Patch, Port};

const KEYS: u8 = 128;
/// Where the chip's eight kinds of noise start among the noise types.
const FIRST_KIND: usize = NoiseType::PeriodicHigh as usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KeyName {
    /// The channel is `None` if the key has this name on every MIDI channel.
    pub channel: Option<MidiChannel>,
    pub key: u8,
    pub name: &'static str,
}

/// Names each key that picks a drum or a kind of noise, rather than a pitch.
pub fn key_names(patch: &Patch) -> Vec<KeyName> {
    let (controllers, split) = (&Controllers::NEW, patch.sound.noise_split.min(KEYS));
    let noise_channels = (Port::FIRST.channels())
        .filter(|channel| routing::plays_noise(*channel, controllers, patch));
    let below_split = (0..split).map(|key| (None, key));
    let above_split =
        noise_channels.flat_map(|channel| (split..KEYS).map(move |key| (Some(channel), key)));
    (below_split.chain(above_split))
        .filter_map(|(channel, key)| Some(KeyName { channel, key, name: noise_name(key, patch)? }))
        .collect()
}

fn noise_name(key: u8, patch: &Patch) -> Option<&'static str> {
    let noise = &patch.sound.parts[Part::Noise];
    let key = i32::from(key) + i32::from(noise.transpose);
    match patch.sound.noise_type {
        NoiseType::DrumKit => Some(drum_name(key)),
        // A wave sequence takes the place of the kind that the key picks.
        NoiseType::ByKey if noise.wave.is_empty() => {
            NoiseType::NAMES.get(FIRST_KIND + key.rem_euclid(8) as usize).copied()
        }
        _ => None,
    }
}

/// Returns how many keys can sound at once. Noise is counted only if every key plays it.
pub fn polyphony(patch: &Patch) -> u8 {
    match patch.mode_in_force() {
        _ if patch.sound.noise_split >= KEYS => patch.machine.chips,
        Mode::Mono | Mode::Arpeggio => 1,
        Mode::Unison | Mode::Listing => patch.machine.chips,
        Mode::Poly | Mode::Multi => 3 * patch.machine.chips,
    }
}
