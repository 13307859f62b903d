//! Where a note's sound sends its key: to which parts, and on which channels those may play.

use enum_map::EnumMap;

use super::{Key, Keyboard};
use crate::synth::context::EngineContext;
use crate::synth::note::Note;
use crate::synth::slots::Slots;
use crate::synth::voice::Voice;
use crate::synth::{MidiChannel, Mode, NoiseType, Part, Sound, SoundId};

/// What a voice is to the music, which decides between the voices of different sounds when there are
/// too few channels. The first kind is the first to give way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// The voice thickens a note that another part plays, in unison or as a layer of noise.
    Doubling,
    Note,
    /// The voice is all that a monophonic sound has.
    Line,
}

impl Role {
    pub fn of(note: &Note, part: Part, context: &EngineContext) -> Self {
        let (sound, mode) = (context.sound_of(note), context.mode(note.sound));
        let earlier: &[Part] = match (part, mode) {
            (Part::Noise, _) if !sound.noise_layer || plays_only_noise(note, context) => &[],
            (Part::Noise, Mode::Unison) => &Part::TONES,
            (Part::Noise, _) | (Part::Two, Mode::Unison) => &[Part::One],
            (Part::Three, Mode::Unison) => &[Part::One, Part::Two],
            _ => &[],
        };
        if earlier.iter().any(|other| sound.parts[*other].volume > 0) {
            Self::Doubling
        } else if is_monophonic(note.sound, part, context) {
            Self::Line
        } else {
            Self::Note
        }
    }
}

pub fn parts_for(note: &Note, context: &EngineContext) -> EnumMap<Part, bool> {
    let (sound, is_noise) = (context.sound_of(note), plays_only_noise(note, context));
    let has_pitch = !is_noise && context.pitch_of(note.key, note).is_some();
    let mut parts = EnumMap::from_fn(|part| match context.mode(note.sound) {
        _ if is_noise => part == Part::Noise,
        _ if !has_pitch => false,
        Mode::Unison => part != Part::Noise,
        Mode::Multi => part_in_multi_mode(note.channel) == Some(part),
        Mode::Poly | Mode::Mono | Mode::Arpeggio | Mode::Listing => part == Part::One,
    });
    if sound.noise_layer && parts.values().any(|plays| *plays) {
        parts[Part::Noise] = true;
    }
    parts
}

/// Whether a key plays noise in place of a tone.
pub fn plays_only_noise(note: &Note, context: &EngineContext) -> bool {
    is_for_noise_part(note, context) || noise_program(note, context).is_some()
}

/// Returns the General MIDI program of a key that would play a tone, if that program is made of noise.
pub fn noise_program(note: &Note, context: &EngineContext) -> Option<u8> {
    let is_noise = |number: &u8| context.machine().gm_bank.timbre(*number).noise().is_some();
    let plays_tone =
        || !is_for_noise_part(note, context) && context.mode(note.sound) != Mode::Listing;
    context.program_of(note).filter(|number| is_noise(number) && plays_tone())
}

/// Whether a key plays the noise part's own sound, because of its MIDI channel or the split.
fn is_for_noise_part(note: &Note, context: &EngineContext) -> bool {
    note.channel.is_for_pads()
        || note.key < context.sound_of(note).noise_split
        || context.is_on_noise_channel(note)
        || (context.mode(note.sound) == Mode::Multi
            && part_in_multi_mode(note.channel) == Some(Part::Noise))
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
pub fn is_for_arpeggio(key: &Key, context: &EngineContext) -> bool {
    context.mode(key.note.sound) == Mode::Arpeggio && key.parts[Part::One]
}

pub fn has_arpeggio(sound: SoundId, keyboard: &Keyboard, context: &EngineContext) -> bool {
    context.mode(sound) == Mode::Arpeggio && keyboard.playing(sound, Part::One).next().is_some()
}

/// Whether a sound's arpeggio has a key that was held before this sample, and so keeps its place.
pub fn arpeggio_carries_on(sound: SoundId, keyboard: &Keyboard, context: &EngineContext) -> bool {
    context.mode(sound) == Mode::Arpeggio
        && keyboard.playing(sound, Part::One).any(|key| key.held_since != context.now)
}

/// Whether a key on this part runs the listing, rather than starting a voice of its own.
pub fn runs_listing(sound: SoundId, part: Part, context: &EngineContext) -> bool {
    context.mode(sound) == Mode::Listing && part != Part::Noise
}

/// Whether a part has one voice, which moves from key to key.
pub fn is_monophonic(sound: SoundId, part: Part, context: &EngineContext) -> bool {
    context.sound(sound).is_monophonic(part, context.mode(sound), context.machine().chips)
}

impl Sound {
    /// Whether a part has one voice, in the mode that is in force and on this many chips.
    pub fn is_monophonic(&self, part: Part, mode: Mode, chips: u8) -> bool {
        match (part, mode) {
            (Part::Noise, _) => {
                chips == 1 && self.noise_type != NoiseType::DrumKit && self.has_tuned_noise()
            }
            (_, Mode::Mono | Mode::Arpeggio) => true,
            (_, Mode::Unison | Mode::Multi) => chips == 1,
            (_, Mode::Poly | Mode::Listing) => false,
        }
    }
}

/// Whether MIDI's mono mode gives the note's channel one voice of a part that would otherwise have
/// several.
pub fn is_on_mono_channel(note: &Note, part: Part, context: &EngineContext) -> bool {
    context.controllers.is_mono(note.channel)
        && part != Part::Noise
        && !is_monophonic(note.sound, part, context)
        && !runs_listing(note.sound, part, context)
}

/// Returns a test of whether a new note takes the place of an old voice, as the next note of a single
/// line.
pub fn continues_line(
    note: &Note,
    part: Part,
    context: &EngineContext,
) -> impl Fn(&Voice) -> bool + use<> {
    let &Note { channel, sound, .. } = note;
    let is_monophonic = is_monophonic(sound, part, context);
    let is_on_mono_channel = is_on_mono_channel(note, part, context);
    move |old| {
        (is_monophonic && old.note.sound == sound)
            || (is_on_mono_channel && (old.note.channel, old.part) == (channel, part))
    }
}

/// Whether a sound's tones can go to any channel, rather than each to its part's own.
pub fn tones_use_any_channel(sound: SoundId, context: &EngineContext) -> bool {
    matches!(context.mode(sound), Mode::Poly | Mode::Mono | Mode::Arpeggio)
}

pub fn slots_for(sound: SoundId, part: Part, context: &EngineContext) -> Slots {
    let uses_any_tone = part != Part::Noise && tones_use_any_channel(sound, context);
    let slots = if uses_any_tone { Slots::TONES } else { Slots::of(part.home()) };
    slots.on_chips(context.machine().chips)
}
