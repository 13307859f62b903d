//! Where the patch sends a key: to which parts, and on which channels those may play.

use enum_map::EnumMap;

use super::{Key, Keyboard};
use crate::synth::context::EngineContext;
use crate::synth::controllers::Controllers;
use crate::synth::note::Note;
use crate::synth::slots::Slots;
use crate::synth::voice::Voice;
use crate::synth::{MidiChannel, Mode, NoiseType, Part, Patch};

pub fn parts_for(note: &Note, context: &EngineContext) -> EnumMap<Part, bool> {
    let patch = &context.patch;
    let is_noise = plays_noise(note.channel, &context.controllers, patch)
        || note.key < patch.sound.noise_split;
    let has_pitch = !is_noise && context.pitch_of(note.key, note).is_some();
    let mut parts = EnumMap::from_fn(|part| match patch.mode_in_force() {
        _ if is_noise => part == Part::Noise,
        _ if !has_pitch => false,
        Mode::Unison => part != Part::Noise,
        Mode::Multi => part_in_multi_mode(note.channel) == Some(part),
        Mode::Poly | Mode::Mono | Mode::Arpeggio | Mode::Listing => part == Part::One,
    });
    if patch.sound.noise_layer && parts.values().any(|plays| *plays) {
        parts[Part::Noise] = true;
    }
    parts
}

/// Whether every key on a MIDI channel plays noise, in place of a tone.
pub fn plays_noise(channel: MidiChannel, controllers: &Controllers, patch: &Patch) -> bool {
    channel == MidiChannel::NOISE_PADS
        || controllers.is_noise_channel(channel, &patch.machine)
        || (patch.mode_in_force() == Mode::Multi
            && part_in_multi_mode(channel) == Some(Part::Noise))
}

pub fn part_in_multi_mode(channel: MidiChannel) -> Option<Part> {
    match channel.ordinal() {
        1 => Some(Part::One),
        2 => Some(Part::Two),
        3 => Some(Part::Three),
        4 => Some(Part::Noise),
        _ => None,
    }
}

/// Whether the key waits for its turn in the arpeggio, rather than sounding at once.
pub fn is_for_arpeggio(key: &Key, patch: &Patch) -> bool {
    patch.sound.mode == Mode::Arpeggio && key.parts[Part::One]
}

pub fn has_arpeggio(keyboard: &Keyboard, patch: &Patch) -> bool {
    patch.sound.mode == Mode::Arpeggio && keyboard.playing(Part::One).next().is_some()
}

/// Whether the arpeggio has a key that was held before this sample, and so keeps its place.
pub fn arpeggio_carries_on(keyboard: &Keyboard, context: &EngineContext) -> bool {
    context.patch.sound.mode == Mode::Arpeggio
        && keyboard.playing(Part::One).any(|key| key.held_since != context.now)
}

/// Whether a key on this part runs the listing, rather than starting a voice of its own.
pub fn runs_listing(part: Part, patch: &Patch) -> bool {
    patch.sound.mode == Mode::Listing && part != Part::Noise
}

/// Whether a part has one voice, which moves from key to key.
pub fn is_monophonic(part: Part, patch: &Patch) -> bool {
    let one_chip = patch.machine.chips == 1;
    match (part, patch.mode_in_force()) {
        (Part::Noise, _) => {
            one_chip
                && patch.sound.noise_type != NoiseType::DrumKit
                && patch.sound.has_tuned_noise()
        }
        (_, Mode::Mono | Mode::Arpeggio) => true,
        (_, Mode::Unison | Mode::Multi) => one_chip,
        (_, Mode::Poly | Mode::Listing) => false,
    }
}

/// Whether MIDI's mono mode gives the note's channel one voice of a part that would otherwise have
/// several.
pub fn is_on_mono_channel(note: &Note, part: Part, context: &EngineContext) -> bool {
    context.controllers.is_mono(note.channel)
        && part != Part::Noise
        && !is_monophonic(part, &context.patch)
        && !runs_listing(part, &context.patch)
}

/// Returns a test of whether a new note takes the place of an old voice, as the next note of a single
/// line.
pub fn continues_line(
    note: &Note,
    part: Part,
    context: &EngineContext,
) -> impl Fn(&Voice) -> bool + use<> {
    let channel = note.channel;
    let is_monophonic = is_monophonic(part, &context.patch);
    let is_on_mono_channel = is_on_mono_channel(note, part, context);
    move |old| {
        is_monophonic || (is_on_mono_channel && (old.note.channel, old.part) == (channel, part))
    }
}

/// Whether a tone can go to any channel, rather than to its part's own.
pub fn tones_use_any_channel(patch: &Patch) -> bool {
    matches!(patch.mode_in_force(), Mode::Poly | Mode::Mono | Mode::Arpeggio)
}

pub fn slots_for(part: Part, patch: &Patch) -> Slots {
    let uses_any_tone = part != Part::Noise && tones_use_any_channel(patch);
    if uses_any_tone { Slots::TONES } else { Slots::of(part.home()) }.on_chips(patch.machine.chips)
}
