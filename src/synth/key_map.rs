//! What a patch and a band make of the keys, as a host would show it: which of them have names, and
//! how many can sound at once. MIDI's state is not read, so a drum part that it sets up gets no names.

use super::context::EngineContext;
use super::drums::drum_name;
use super::keys::routing;
use super::note::Note;
use super::{Band, Choice, MidiChannel, Mode, NoiseType, Part, Patch, Port, Sound};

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
pub fn key_names(patch: &Patch, band: &Band) -> Vec<KeyName> {
    let mut context = EngineContext::new(*patch, 1.0);
    context.band = band.clone();
    let name = |channel, key| {
        let note = context.assign(Note::new(0, channel, key, None, 1.0));
        routing::plays_only_noise(&note, &context)
            .then(|| noise_name(key, context.sound_of(&note)))?
    };
    let (common, others): (Vec<_>, Vec<_>) = (0..KEYS).partition(|key| {
        Port::FIRST.channels().all(|channel| name(channel, *key) == name(MidiChannel::FIRST, *key))
    });
    let by_channel =
        Port::FIRST.channels().flat_map(|at| others.iter().map(move |key| (Some(at), *key)));
    (common.into_iter().map(|key| (None, key)).chain(by_channel))
        .filter_map(|(channel, key)| {
            Some(KeyName { channel, key, name: name(channel.unwrap_or_default(), key)? })
        })
        .collect()
}

fn noise_name(key: u8, sound: &Sound) -> Option<&'static str> {
    let noise = &sound.parts[Part::Noise];
    let key = i32::from(key) + i32::from(noise.transpose);
    match sound.noise_type {
        NoiseType::DrumKit => Some(drum_name(key)),
        // A wave sequence takes the place of the kind that the key picks.
        NoiseType::ByKey if noise.wave.is_empty() => {
            NoiseType::NAMES.get(FIRST_KIND + key.rem_euclid(8) as usize).copied()
        }
        _ => None,
    }
}

/// Returns how many keys can sound at once. Noise is counted only if every key plays it.
pub fn polyphony(patch: &Patch, band: &Band) -> u8 {
    match patch.mode_in_force() {
        _ if band.has_sounds() => 3 * patch.machine.chips,
        _ if patch.sound.noise_split >= KEYS => patch.machine.chips,
        Mode::Mono | Mode::Arpeggio => 1,
        Mode::Unison | Mode::Listing => patch.machine.chips,
        Mode::Poly | Mode::Multi => 3 * patch.machine.chips,
    }
}
