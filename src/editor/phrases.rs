//! The phrases that preview presets, and the choice of one that suits a sound.

use crate::plugin::{Notes, Phrase, Track};
use crate::settings::Setup;
use crate::synth::{Band, MidiChannel, Mode, NoiseType, Part, Sound};

const MIDDLE_C: u8 = 60;

// Each note is its first step, its length in steps, and its key. A step is a sixteenth note.

/// The last note is long, so that a late vibrato is heard. The tune has no E or E flat, so it fits
/// a band's chord of C, whether that is major or minor.
const TUNE: Notes =
    &[(0, 2, 67), (2, 1, 62), (3, 1, 65), (4, 2, 70), (6, 1, 69), (7, 1, 65), (8, 8, 67)];
/// General MIDI's kick is key 36, its snare 38, its closed hat 42 and its open hat 46.
#[rustfmt::skip]
const BEAT: Notes = &[
    (0, 1, 36), (2, 1, 42), (4, 1, 38), (6, 1, 42), (7, 1, 36),
    (8, 1, 42), (10, 1, 36), (12, 1, 38), (14, 2, 46),
];
const HELD_KEY: Notes = &[(0, 20, MIDDLE_C)];
const HITS: Notes = &[(0, 1, 60), (4, 1, 60), (7, 1, 60), (10, 1, 55), (12, 4, 60)];
const LOW_LINE: Notes = &[(0, 2, 36), (3, 1, 36), (4, 1, 43), (6, 2, 46), (8, 1, 41), (10, 6, 36)];
const HELD_CHORD: Notes = &[(0, 16, 60), (0, 16, 63), (0, 16, 67)];
#[rustfmt::skip]
const STABS: Notes = &[
    (0, 2, 60), (0, 2, 63), (0, 2, 67), (3, 2, 60), (3, 2, 63), (3, 2, 67),
    (6, 2, 58), (6, 2, 62), (6, 2, 65), (10, 6, 60), (10, 6, 63), (10, 6, 67),
];
/// Single keys, for a sound that makes a whole chord from one.
const ONE_KEY_CHORDS: Notes = &[(0, 3, 60), (4, 3, 58), (8, 10, 60)];
/// What a band's bass plays, if it makes its own pattern.
const HELD_ROOT: Notes = &[(0, 16, 36)];
/// What a band's chords play, which takes only one voice.
const OFFBEATS: Notes = &[(2, 2, 60), (6, 2, 60), (10, 2, 60), (14, 2, 60)];
const SECOND_LINE: Notes = &[(2, 1, 58), (6, 1, 60), (10, 1, 58), (14, 2, 62)];
const TRIO: [(MidiChannel, Notes); 4] = [
    (MidiChannel::FIRST, TUNE),
    (MidiChannel::new(1), SECOND_LINE),
    (MidiChannel::new(2), &[(0, 3, 55), (4, 3, 53), (8, 8, 55)]),
    (MidiChannel::NOISE_PADS, BEAT),
];

/// Returns the phrase for a whole preset.
pub fn for_preset(setup: &Setup, category: &str, name: &str) -> Phrase {
    let (machine, sound) = (&setup.patch.machine, &setup.patch.sound);
    let is_trio = sound.mode == Mode::Multi
        || (machine.general_midi && !matches!(sound.mode, Mode::Listing | Mode::Arpeggio));
    if setup.band.has_sounds() {
        for_band(&setup.band)
    } else if is_trio && !is_kit(sound) {
        TRIO.into_iter().map(|(channel, notes)| Track { channel, notes, transpose: 0 }).collect()
    } else {
        for_sound(sound, MidiChannel::FIRST, category, name)
    }
}

pub fn for_sound(sound: &Sound, channel: MidiChannel, category: &str, name: &str) -> Phrase {
    Phrase::from_iter([track(sound, channel, notes_for(sound, category, name))])
}

/// Plays every channel that has a sound of its own, over one chord. They must share the chip, so
/// only an arpeggio is given more than one key at a time.
fn for_band(band: &Band) -> Phrase {
    let mut has_tune = false;
    let tracks = band.own_sounds().map(|(channel, own)| {
        let notes = match notes_for(&own.sound, "", &own.name) {
            HELD_CHORD if own.name.to_lowercase().ends_with("bass") => HELD_ROOT,
            HELD_CHORD if own.sound.mode != Mode::Arpeggio => HELD_KEY,
            STABS | ONE_KEY_CHORDS => OFFBEATS,
            TUNE if std::mem::replace(&mut has_tune, true) => SECOND_LINE,
            notes => notes,
        };
        track(&own.sound, channel, notes)
    });
    tracks.collect()
}

/// A bass that is transposed down is played higher, so that every bass sounds in one octave.
fn track(sound: &Sound, channel: MidiChannel, notes: Notes) -> Track {
    let octaves_down = sound.octave_shift().min(0).unsigned_abs();
    Track { channel, notes, transpose: if notes == LOW_LINE { 12 * octaves_down } else { 0 } }
}

/// The way that the sound plays keys decides first, then the category, and then the words of the
/// name, which is all that a user's preset has.
fn notes_for(sound: &Sound, category: &str, name: &str) -> Notes {
    match sound.mode {
        _ if is_kit(sound) => BEAT,
        Mode::Listing => HELD_KEY,
        Mode::Arpeggio => HELD_CHORD,
        _ => {
            // The last word of a name says most: a "Bass Drum" is a drum.
            let mut words = [category].into_iter().chain(name.rsplit(|c: char| !c.is_alphabetic()));
            let named = words.find_map(|word| named_by(word, sound));
            named.unwrap_or(if sound.is_all_noise() { HITS } else { TUNE })
        }
    }
}

fn is_kit(sound: &Sound) -> bool {
    sound.is_all_noise() && sound.noise_type == NoiseType::DrumKit
}

fn named_by(word: &str, sound: &Sound) -> Option<Notes> {
    let takes_chords = sound.mode == Mode::Poly && sound.parts[Part::One].notes.is_empty();
    Some(match &*word.to_lowercase() {
        "lead" | "leads" => TUNE,
        "bass" | "basses" => LOW_LINE,
        "drum" | "drums" | "kick" | "snare" | "tom" | "hat" => HITS,
        "effect" | "effects" | "fx" | "sfx" => HELD_KEY,
        "pad" | "pads" | "strings" if sound.mode == Mode::Mono => HELD_KEY,
        "pad" | "pads" | "strings" => HELD_CHORD,
        "stab" | "stabs" | "chord" | "chords" if takes_chords => STABS,
        "stab" | "stabs" | "chord" | "chords" | "skank" => ONE_KEY_CHORDS,
        "arp" | "arpeggio" | "arpeggios" => ONE_KEY_CHORDS,
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::settings::presets::Library;

    fn for_factory(name: &str) -> Phrase {
        let file = Library { user_folder: None }.find(name).unwrap();
        for_preset(&file.load().unwrap().setup, &file.category, &file.name)
    }

    fn phrase(tracks: &[(u8, Notes, u8)]) -> Phrase {
        let track = |&(number, notes, transpose)| Track {
            channel: MidiChannel::new(number),
            notes,
            transpose,
        };
        tracks.iter().map(track).collect()
    }

    #[test]
    fn each_kind_of_factory_preset_gets_its_own_phrase() {
        for (name, notes) in [
            ("Noise Kit", BEAT),
            ("Tone Snare", HITS),
            ("Square Bass", LOW_LINE),
            ("Ghost Choir", HELD_CHORD),
            ("Sixteenths", HELD_CHORD),
            ("One-Key Major", ONE_KEY_CHORDS),
            ("Beat Box", HELD_KEY),
            ("Laser", HELD_KEY),
            ("Singing Lead", TUNE),
        ] {
            assert_eq!(for_factory(name), phrase(&[(0, notes, 0)]), "{name}");
        }
        let trio = TRIO.map(|(channel, notes)| Track { channel, notes, transpose: 0 });
        assert_eq!(for_factory("Game Trio"), Phrase::from_iter(trio));
    }

    #[test]
    fn a_transposed_bass_is_played_higher_by_as_much() {
        for (name, transpose) in [("Slide Bass", 12), ("Rubber Bass", 24), ("Buzz Bass", 24)] {
            assert_eq!(for_factory(name), phrase(&[(0, LOW_LINE, transpose)]), "{name}");
        }
    }

    #[test]
    fn a_users_preset_is_known_by_its_name() {
        for (name, notes) in
            [("My bass 2", LOW_LINE), ("Bass Drum", HITS), ("Big stab", STABS), ("Mine", TUNE)]
        {
            assert_eq!(notes_for(&Sound::default(), "User", name), notes, "{name}");
        }
    }

    #[test]
    fn each_channel_of_a_band_gets_the_notes_of_its_kind() {
        let tracks = [(0, TUNE, 0), (1, LOW_LINE, 0), (2, HELD_CHORD, 0), (9, BEAT, 0)];
        assert_eq!(for_factory("Tracker Band"), phrase(&tracks));
        let tracks = [(0, TUNE, 0), (1, LOW_LINE, 0), (2, SECOND_LINE, 0)];
        assert_eq!(for_factory("Baroque Band"), phrase(&tracks));
    }
}
