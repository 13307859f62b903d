//! The phrases that preview presets, and the choice of one that suits a sound.

use crate::plugin::{Phrase, Track};
use crate::synth::{MidiChannel, Mode, NoiseType, Part, Patch};

const KEYS: MidiChannel = MidiChannel::FIRST;
const MIDDLE_C: u8 = 60;

// Each note is its first step, its length in steps, and its key. A step is a sixteenth note.

/// The last note is long, so that a late vibrato is heard.
const TUNE: &[(u8, u8, u8)] =
    &[(0, 2, 67), (2, 1, 62), (3, 1, 65), (4, 2, 70), (6, 1, 69), (7, 1, 65), (8, 8, 67)];
/// General MIDI's kick is key 36, its snare 38, its closed hat 42 and its open hat 46.
#[rustfmt::skip]
const DRUMS: &[(u8, u8, u8)] = &[
    (0, 1, 36), (2, 1, 42), (4, 1, 38), (6, 1, 42), (7, 1, 36),
    (8, 1, 42), (10, 1, 36), (12, 1, 38), (14, 2, 46),
];

const LINE: &[Track] = &[(KEYS, TUNE)];
const BEAT: &[Track] = &[(KEYS, DRUMS)];
const HELD_KEY: &[Track] = &[(KEYS, &[(0, 20, MIDDLE_C)])];
const HITS: &[Track] = &[(KEYS, &[(0, 1, 60), (4, 1, 60), (7, 1, 60), (10, 1, 55), (12, 4, 60)])];
const LOW_LINE: &[Track] =
    &[(KEYS, &[(0, 2, 36), (3, 1, 36), (4, 1, 43), (6, 2, 46), (8, 1, 41), (10, 6, 36)])];
const HELD_CHORD: &[Track] = &[(KEYS, &[(0, 16, 60), (0, 16, 63), (0, 16, 67)])];
#[rustfmt::skip]
const STABS: &[Track] = &[(KEYS, &[
    (0, 2, 60), (0, 2, 63), (0, 2, 67), (3, 2, 60), (3, 2, 63), (3, 2, 67),
    (6, 2, 58), (6, 2, 62), (6, 2, 65), (10, 6, 60), (10, 6, 63), (10, 6, 67),
])];
/// Single keys, for a sound that makes a whole chord from one. Each lasts past the offbeat, where
/// a gated chord may start.
const ONE_KEY_CHORDS: &[Track] = &[(KEYS, &[(0, 3, 60), (4, 3, 58), (8, 10, 60)])];
const BAND: &[Track] = &[
    (KEYS, TUNE),
    (MidiChannel::new(1), &[(2, 1, 58), (6, 1, 60), (10, 1, 58), (14, 2, 62)]),
    (MidiChannel::new(2), &[(0, 3, 55), (4, 3, 53), (8, 8, 55)]),
    (MidiChannel::NOISE_PADS, DRUMS),
];

/// Returns the phrase for a preset. The way that the patch plays keys decides first, then the
/// category, and then the words of the name, which is all that a user's preset has.
pub fn suited_to(patch: &Patch, category: &str, name: &str) -> Phrase {
    let is_all_noise = patch.sound.noise_split > MIDDLE_C;
    let tracks = match patch.sound.mode {
        _ if is_all_noise && patch.sound.noise_type == NoiseType::DrumKit => BEAT,
        Mode::Listing => HELD_KEY,
        Mode::Arpeggio => HELD_CHORD,
        _ if patch.sound.mode == Mode::Multi || patch.machine.general_midi => BAND,
        _ => {
            // The last word of a name says most: a "Bass Drum" is a drum.
            let mut words = [category].into_iter().chain(name.rsplit(|c: char| !c.is_alphabetic()));
            let named = words.find_map(|word| named_by(word, patch));
            named.unwrap_or(if is_all_noise { HITS } else { LINE })
        }
    };
    // A bass that is transposed down is played higher, so that every bass sounds in one octave.
    let part = if is_all_noise { Part::Noise } else { Part::One };
    let octaves_down = patch.sound.parts[part].transpose.min(0).unsigned_abs() / 12;
    Phrase { tracks, transpose: if tracks == LOW_LINE { 12 * octaves_down } else { 0 } }
}

fn named_by(word: &str, patch: &Patch) -> Option<&'static [Track]> {
    let takes_chords =
        patch.sound.mode == Mode::Poly && patch.sound.parts[Part::One].notes.is_empty();
    Some(match &*word.to_lowercase() {
        "lead" | "leads" => LINE,
        "bass" | "basses" => LOW_LINE,
        "drum" | "drums" | "kick" | "snare" | "tom" | "hat" => HITS,
        "effect" | "effects" | "fx" | "sfx" => HELD_KEY,
        "pad" | "pads" | "strings" if patch.sound.mode == Mode::Mono => HELD_KEY,
        "pad" | "pads" | "strings" => HELD_CHORD,
        "stab" | "stabs" | "chord" | "chords" if takes_chords => STABS,
        "stab" | "stabs" | "chord" | "chords" | "arp" | "arpeggio" | "arpeggios" => ONE_KEY_CHORDS,
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::settings::presets::Library;

    fn for_factory(name: &str) -> Phrase {
        let file = Library { user_folder: None }.find(name).unwrap();
        suited_to(&file.load().unwrap().setup.patch, &file.category, &file.name)
    }

    #[test]
    fn each_kind_of_factory_preset_gets_its_own_phrase() {
        for (name, tracks) in [
            ("Noise Kit", BEAT),
            ("Tone Snare", HITS),
            ("Buzz Bass", LOW_LINE),
            ("Ghost Choir", HELD_CHORD),
            ("Sixteenths", HELD_CHORD),
            ("One-Key Major", ONE_KEY_CHORDS),
            ("Beat Box", HELD_KEY),
            ("Laser", HELD_KEY),
            ("Singing Lead", LINE),
            ("Game Trio", BAND),
        ] {
            assert_eq!(for_factory(name).tracks, tracks, "{name}");
        }
    }

    #[test]
    fn a_transposed_bass_is_played_higher_by_as_much() {
        let transposes = ["Slide Bass", "Rubber Bass"].map(|name| for_factory(name).transpose);
        assert_eq!(transposes, [12, 24]);
    }

    #[test]
    fn a_users_preset_is_known_by_its_name() {
        for (name, tracks) in
            [("My bass 2", LOW_LINE), ("Bass Drum", HITS), ("Big stab", STABS), ("Mine", LINE)]
        {
            assert_eq!(suited_to(&Patch::default(), "User", name).tracks, tracks, "{name}");
        }
    }
}
