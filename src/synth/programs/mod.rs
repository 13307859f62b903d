//! General MIDI's 128 programs, each as the 13 numbers that follow an ENVELOPE statement's first.

#[cfg(test)]
mod tests;
mod waves;

use waves::TIMBRES;
pub use waves::Timbre;

use super::{GmBank, Part, PitchWrap, SPLIT_ABOVE_ALL_KEYS, Sound, Source, Target};
use crate::mos::Envelope;

/// The programs come in these families, with eight in each.
#[rustfmt::skip]
pub const FAMILIES: [&str; 16] = [
    "Pianos", "Mallets", "Organs", "Guitars", "Basses", "Strings", "Ensembles", "Brass", "Reeds",
    "Pipes", "Synth leads", "Synth pads", "Synth effects", "Ethnic", "Percussive", "Effects",
];

pub struct Program {
    /// Presets save a program by this name, so it cannot change.
    pub name: &'static str,
    pub envelope: Envelope,
}

impl GmBank {
    pub(super) fn timbre(self, number: u8) -> Timbre {
        match self {
            Self::Squares => Timbre::SQUARE,
            Self::Waves => TIMBRES[usize::from(number % 128)],
        }
    }

    /// Returns an ordinary sound that plays as a program does, and so can be edited. Whatever the
    /// program does not decide comes from `base`.
    pub fn sound(self, number: u8, base: &Sound) -> Sound {
        let (program, timbre) = (&PROGRAMS[usize::from(number % 128)], self.timbre(number));
        let mut sound = Sound { pitch_wrap: PitchWrap::Off, envelope_tempo: 0.0, ..*base };
        sound.envelopes[0] = program.envelope;
        for part in Part::TONES {
            let settings = &mut sound.parts[part];
            settings.source = Source::Envelope1;
            settings.waveform = timbre.waveform().unwrap_or(settings.waveform);
        }
        if let Some(kind) = timbre.noise() {
            (sound.noise_type, sound.noise_split) = (kind, SPLIT_ABOVE_ALL_KEYS);
            sound.envelopes[0] = program.envelope_for_noise();
            sound.parts[Part::Noise].source = Source::Envelope1;
        }
        sound.dynamics[Target::PulseWidth].scale(timbre.width_factor(), 1);
        sound.dynamics[Target::Level].scale(timbre.level_factor(), 4);
        sound
    }
}

impl Program {
    /// A pitch envelope would step noise through its kinds, so noise plays only the levels.
    pub(super) fn envelope_for_noise(&self) -> Envelope {
        Envelope { pi: [0; 3], pn: [0; 3], ..self.envelope }
    }
}

const fn program(name: &'static str, numbers: [i32; 13]) -> Program {
    Program { name, envelope: Envelope::from_arguments(numbers) }
}

#[rustfmt::skip]
pub static PROGRAMS: [Program; 128] = [
    //                             T  PI1  PI2  PI3  PN1  PN2  PN3   AA   AD   AS   AR  ALA  ALD
    // Pianos
    program("Grand Piano",      [  6,   0,   0,   0,   0,   0,   0, 127,  -9,  -1, -44, 126, 108]),
    program("Bright Piano",     [  3,   0,   0,   0,   0,   0,   0, 127,  -3,  -1, -24, 126, 112]),
    program("Electric Grand",   [  4,   0,   0,   0,   0,   0,   0, 127,  -3,  -1, -36, 126, 100]),
    program("Honky-Tonk",       [  3,   1,  -1,   0,   1,   1,   0, 127,  -4,  -1, -28, 126, 104]),
    program("Electric Piano 1", [  5,   0,   0,   0,   0,   0,   0, 127,  -3,  -1, -30, 118, 102]),
    program("Electric Piano 2", [  5,   1,  -1,   1,   1,   2,   1, 127,  -4,  -1, -26, 120, 100]),
    program("Harpsichord",      [129,  48, -48,   0,   1,   1,   0, 127,  -2,  -1, -14, 118, 104]),
    program("Clavinet",         [  2,   0,   0,   0,   0,   0,   0, 127,  -7,  -1, -60, 126,  96]),
    // Tuned percussion
    program("Celesta",          [  2,   0,   0,   0,   0,   0,   0, 127,  -4,  -2,  -5, 118,  92]),
    program("Glockenspiel",     [129,  76, -76,   0,   1,   1,   0, 127,  -3,  -1,  -2, 118,  96]),
    program("Music Box",        [130,  48, -48,   0,   1,   1,   0, 127,  -5,  -2,  -3, 112,  88]),
    program("Vibraphone",       [  5,   1,  -1,   1,   1,   2,   1, 127,  -4,  -2, -10, 120, 104]),
    program("Marimba",          [129,  96, -96,   0,   1,   1,   0, 127,  -4,  -3,  -5, 126,  96]),
    program("Xylophone",        [129,  76, -76,   0,   1,   1,   0, 127,  -8,  -5,  -7, 126,  90]),
    program("Tubular Bells",    [  3,   0,   0,   0,   0,   0,   0, 127,  -3,  -1,  -3, 126,  96]),
    program("Dulcimer",         [  2,   0,   0,   0,   0,   0,   0, 127,  -6,  -1,  -4, 122,  98]),
    // Organs
    program("Drawbar Organ",    [  1,   0,   0,   0,   0,   0,   0, 127,   0,   0, -40, 112, 112]),
    program("Percussive Organ", [129,  48, -48,   0,   1,   1,   0, 127,  -3,   0, -40, 126, 104]),
    program("Rock Organ",       [  3,   1,  -1,   1,   1,   2,   1, 127,   0,   0, -60, 118, 118]),
    program("Church Organ",     [  2,   0,   0,   0,   0,   0,   0,  50,   0,   0,  -8, 118, 118]),
    program("Reed Organ",       [  2,   0,   0,   0,   0,   0,   0,  36,   0,   0, -30, 110, 110]),
    program("Accordion",        [  2,   1,  -1,   0,   2,   2,   0,  50,   0,   0, -40, 110, 110]),
    program("Harmonica",        [130,  -2,   1,   0,   1,   2,   0,  48,  -1,   0, -36, 118, 110]),
    program("Bandoneon",        [  1,   0,   0,   0,   0,   0,   0,  30,  -1,   0, -24, 118, 104]),
    // Guitars
    program("Nylon Guitar",     [  3,   0,   0,   0,   0,   0,   0, 127,  -5,  -2, -16, 122,  98]),
    program("Steel Guitar",     [  3,   0,   0,   0,   0,   0,   0, 127,  -4,  -1, -14, 126, 100]),
    program("Jazz Guitar",      [  3,   0,   0,   0,   0,   0,   0, 127,  -3,  -2, -30, 118, 104]),
    program("Clean Guitar",     [  4,   0,   0,   0,   0,   0,   0, 127,  -5,  -1, -28, 120, 102]),
    program("Muted Guitar",     [  1,   0,   0,   0,   0,   0,   0, 127,  -6,  -3, -30, 122,  84]),
    program("Overdrive Guitar", [  6,   0,   0,   0,   0,   0,   0, 127,  -2,  -1, -60, 118, 110]),
    program("Distorted Guitar", [  4,   1,  -1,   1,   1,   2,   1, 127,  -2,   0, -50, 120, 104]),
    program("Guitar Harmonics", [130,  48, -48,   0,   1,   1,   0, 127,  -3,  -1, -10, 110,  94]),
    // Basses
    program("Acoustic Bass",    [  3,   0,   0,   0,   0,   0,   0, 127,  -2,  -2, -40, 126, 112]),
    program("Fingered Bass",    [  4,   0,   0,   0,   0,   0,   0, 127,  -2,  -1, -56, 126, 114]),
    program("Picked Bass",      [  3,   0,   0,   0,   0,   0,   0, 127,  -4,  -1, -50, 126, 112]),
    program("Fretless Bass",    [131,  -2,   1,   0,   1,   2,   0,  90,  -1,  -1, -36, 126, 116]),
    program("Slap Bass 1",      [130,  48, -48,   0,   1,   1,   0, 127,  -3,  -1, -40, 126, 114]),
    program("Slap Bass 2",      [130,  28, -28,   0,   1,   1,   0, 127,  -5,  -1, -44, 126, 112]),
    program("Synth Bass 1",     [  1,   0,   0,   0,   0,   0,   0, 127,  -1,   0, -32, 126, 110]),
    program("Synth Bass 2",     [129,  24,  -8,   0,   1,   3,   0, 127,  -2,   0, -26, 126, 112]),
    // Strings
    program("Violin",           [  4,   1,  -1,   1,   1,   2,   1,  60,  -1,   0, -30, 120, 112]),
    program("Viola",            [  4,   1,  -1,   1,   1,   2,   1,  52,  -1,   0, -28, 118, 110]),
    program("Cello",            [  5,   1,  -1,   1,   1,   2,   1,  62,  -1,   0, -34, 122, 114]),
    program("Contrabass",       [  2,   0,   0,   0,   0,   0,   0,  26,  -1,   0, -18, 126, 118]),
    program("Tremolo Strings",  [  2,   1,  -1,   0,   1,   1,   0,  24,   0,   0, -12, 110, 110]),
    program("Pizzicato",        [  1,   0,   0,   0,   0,   0,   0, 127,  -5,  -4,  -6, 126,  92]),
    program("Harp",             [  3,   0,   0,   0,   0,   0,   0, 127,  -4,  -2,  -5, 122, 100]),
    program("Timpani",          [130,   6,  -2,   0,   1,   3,   0, 127,  -3,  -2,  -4, 126, 104]),
    // Ensembles
    program("Strings 1",        [  2,   0,   0,   0,   0,   0,   0,  15,   0,   0, -10, 112, 112]),
    program("Strings 2",        [  2,   0,   0,   0,   0,   0,   0,   7,   0,   0,  -7, 110, 110]),
    program("Synth Strings 1",  [  4,   1,  -1,   1,   1,   2,   1,  26,   0,   0, -16, 110, 110]),
    program("Synth Strings 2",  [  5,   1,  -1,   1,   1,   2,   1,  20,   0,   0, -14, 104, 104]),
    program("Choir Aahs",       [  5,   1,  -1,   1,   1,   2,   1,  36,   0,   0, -22, 112, 112]),
    program("Voice Oohs",       [  3,   0,   0,   0,   0,   0,   0,  40,  -1,   0, -20, 112, 104]),
    program("Synth Voice",      [130,  -3,   1,   0,   1,   3,   0,  22,   0,   0, -12, 110, 110]),
    program("Orchestra Hit",    [  1,  48, -48,   0,   1,   1,   0, 127,  -2,  -4,  -6, 126, 104]),
    // Brass
    program("Trumpet",          [129,  -3,   1,   0,   1,   3,   0,  60,  -1,   0, -20, 126, 112]),
    program("Trombone",         [130,  -3,   1,   0,   1,   3,   0,  70,  -1,   0, -30, 126, 114]),
    program("Tuba",             [  1,   0,   0,   0,   0,   0,   0,  40,  -1,   0, -22, 126, 118]),
    program("Muted Trumpet",    [129,  -2,   1,   0,   1,   2,   0,  60,  -3,   0, -26, 118,  98]),
    program("French Horn",      [  2,   0,   0,   0,   0,   0,   0,  38,  -1,   0, -16, 118, 112]),
    program("Brass Section",    [129,  -4,   1,   0,   1,   4,   0,  50,  -2,   0, -18, 126, 110]),
    program("Synth Brass 1",    [129,  -6,   2,   0,   1,   3,   0,  70,  -1,   0, -16, 122, 106]),
    program("Synth Brass 2",    [130,  -4,   1,   0,   1,   4,   0,  30,  -1,   0, -20, 120, 104]),
    // Reeds
    program("Soprano Sax",      [  4,   1,  -1,   1,   1,   2,   1, 100,  -2,   0, -50, 120, 110]),
    program("Alto Sax",         [130,  -2,   1,   0,   1,   2,   0,  80,  -2,   0, -36, 124, 112]),
    program("Tenor Sax",        [130,  -3,   1,   0,   1,   3,   0,  76,  -1,   0, -34, 126, 114]),
    program("Baritone Sax",     [129,  -3,   1,   0,   1,   3,   0,  56,  -1,   0, -24, 126, 118]),
    program("Oboe",             [  1,   0,   0,   0,   0,   0,   0,  48,   0,   0, -26, 112, 112]),
    program("English Horn",     [  2,   0,   0,   0,   0,   0,   0,  56,  -1,   0, -34, 116, 108]),
    program("Bassoon",          [  1,   0,   0,   0,   0,   0,   0,  44,  -2,   0, -28, 126, 114]),
    program("Clarinet",         [  1,   0,   0,   0,   0,   0,   0,  34,   0,   0, -20, 118, 118]),
    // Pipes
    program("Piccolo",          [  3,   1,  -1,   1,   1,   2,   1,  90,  -2,   0, -44, 112, 104]),
    program("Flute",            [  4,   1,  -1,   1,   1,   2,   1,  76,   0,   0, -40, 114, 114]),
    program("Recorder",         [  1,   0,   0,   0,   0,   0,   0,  56,  -2,   0, -34, 118, 110]),
    program("Pan Flute",        [129,  28, -28,   0,   1,   1,   0,  80,  -3,   0, -10, 126, 106]),
    program("Blown Bottle",     [130,  -4,   2,   0,   1,   2,   0,  40,  -2,   0, -16, 116, 100]),
    program("Shakuhachi",       [132,  -4,   1,   0,   1,   4,   0,  66,  -2,   0, -30, 122, 108]),
    program("Whistle",          [  4,   1,  -1,   1,   1,   2,   1,  84,  -1,   0, -46, 110, 104]),
    program("Ocarina",          [  2,   0,   0,   0,   0,   0,   0,  64,   0,   0, -44, 110, 110]),
    // Synth leads
    program("Square Lead",      [  1,   0,   0,   0,   0,   0,   0, 127,   0,   0, -32, 118, 118]),
    program("Sawtooth Lead",    [  1,   0,   0,   0,   0,   0,   0, 127,  -1,   0, -20, 126, 112]),
    program("Calliope Lead",    [  3,   1,  -1,   1,   1,   2,   1, 110,  -3,   0, -40, 122, 110]),
    program("Chiff Lead",       [129,  48, -48,   0,   1,   1,   0, 127,  -4,   0, -22, 126, 110]),
    program("Charang Lead",     [130,  -4,   2,   0,   1,   2,   0, 127,  -1,   0, -30, 126, 106]),
    program("Voice Lead",       [  4,   1,  -1,   1,   1,   2,   1,  90,  -1,   0, -28, 118, 112]),
    program("Fifths Lead",      [  2,   0,  28, -28,   1,   1,   1, 127,   0,   0, -36, 112, 112]),
    program("Bass and Lead",    [  2,   0,  48, -48,   1,   1,   1, 127,  -1,   0, -40, 120, 112]),
    // Synth pads
    program("New Age Pad",      [131,  48, -48,   0,   1,   1,   0, 127,  -2,   0,  -7, 116,  92]),
    program("Warm Pad",         [  3,   0,   0,   0,   0,   0,   0,   8,   0,   0,  -8, 110, 110]),
    program("Polysynth Pad",    [  2,   0,   0,   0,   0,   0,   0,  80,  -1,   0,  -9, 118,  98]),
    program("Choir Pad",        [  6,   1,  -1,   1,   1,   2,   1,  26,   0,   0, -14, 108, 108]),
    program("Bowed Pad",        [  3,   0,   0,   0,   0,   0,   0,  12,  -1,   0,  -7, 114,  98]),
    program("Metallic Pad",     [  3,   1,  -1,   0,   1,   1,   0,  14,  -1,   0,  -8, 112,  96]),
    program("Halo Pad",         [  7,   1,  -1,   1,   1,   2,   1,  34,  -1,   0, -14, 112, 100]),
    program("Sweep Pad",        [  4,   0,   0,   0,   0,   0,   0,   6,  -1,   0,  -9, 116,  92]),
    // Synth effects
    program("Rain",             [  3,   0,  48, -48,   2,   1,   1, 127,  -3,  -1,  -6, 112,  92]),
    program("Soundtrack",       [  6,   0,  28, -28,   2,   2,   0,  20,   0,   0, -12, 104, 104]),
    program("Crystal",          [  2,   0,  76, -76,   2,   1,   1, 127,  -3,  -1,  -4, 114,  94]),
    program("Atmosphere",       [  3,   0,   0,   0,   0,   0,   0, 127,  -2,   0,  -8, 120,  88]),
    program("Brightness",       [130,  96, -96,   0,   1,   1,   0, 127,  -1,  -1,  -5, 118, 100]),
    program("Goblins",          [  6,   1,  -1,   1,   2,   4,   2,   8,   0,   0, -12, 104, 104]),
    program("Echoes",           [  5,   0,  48, -48,   3,   1,   1, 127,  -2,   0,  -9, 114,  94]),
    program("Sci-Fi",           [  2,   1,  -1,   1,   3,   6,   3,  60,  -1,   0,  -7, 112,  96]),
    // Ethnic
    program("Sitar",            [131,  -4,   1,   0,   1,   4,   0, 127,  -3,  -1,  -6, 122, 100]),
    program("Banjo",            [  1,   0,   0,   0,   0,   0,   0, 127,  -4,  -1,  -8, 126,  92]),
    program("Shamisen",         [129,   3,  -1,   0,   1,   3,   0, 127,  -5,  -2,  -9, 126,  94]),
    program("Koto",             [130,   2,  -1,   0,   1,   2,   0, 127,  -5,  -2,  -6, 124,  98]),
    program("Kalimba",          [129,  48, -48,   0,   1,   1,   0, 127,  -3,  -2,  -4, 120,  94]),
    program("Bagpipe",          [130,   8,  -8,   0,   1,   1,   0, 127,   0,   0, -70, 116, 116]),
    program("Fiddle",           [  3,   1,  -1,   1,   1,   2,   1,  84,  -2,   0, -40, 122, 110]),
    program("Shanai",           [131,  -4,   2,   0,   1,   2,   0, 100,  -1,   0, -50, 120, 112]),
    // Percussive
    program("Tinkle Bell",      [129,  96, -96,   0,   1,   1,   0, 127,  -4,  -1,  -2, 112,  84]),
    program("Agogo",            [  1,   0,   0,   0,   0,   0,   0, 127,  -7,  -4,  -6, 122,  88]),
    program("Steel Drums",      [130,  28, -28,   0,   1,   1,   0, 127,  -4,  -3,  -6, 124, 100]),
    program("Woodblock",        [  1,   0,   0,   0,   0,   0,   0, 127, -16, -20, -20, 126,  80]),
    program("Taiko Drum",       [129,  -6,  -2,  -1,   3,   6,  10, 127,  -2,  -5,  -6, 126, 104]),
    program("Melodic Tom",      [129,  -2,  -1,   0,   4,  12,   0, 127,  -3,  -6,  -7, 126, 100]),
    program("Synth Drum",       [129,  32,  -4,  -2,   1,  12,  16, 127,  -2,  -5,  -6, 126, 102]),
    program("Reverse Cymbal",   [  1,  77, -53,  31,   2,   3,   1,   1,  -1, -30, -40,  96,  94]),
    // Sound effects
    program("Fret Noise",       [129,   9,  -5,   0,   4,   6,   0,  40,  -8, -12, -14,  92,  70]),
    program("Breath Noise",     [  1,  61, -43,  29,   1,   2,   2,  20,  -5,  -7, -12,  80,  60]),
    program("Seashore",         [  1,  83, -59,  37,   3,   4,   2,   1,  -1,   0,  -1,  76,  48]),
    program("Bird Tweet",       [  1,   6,  -9,   0,   6,   4,   5,  60,  -1,  -2, -16, 108,  92]),
    program("Telephone",        [  3,   0,  16, -16,   1,   1,   1, 127,   0,   0, -90, 104, 104]),
    program("Helicopter",       [  2, -20,  20,   0,   3,   3,   2,   6,   0,   0,  -7,  96,  96]),
    program("Applause",         [  1,  47, -71,  97,   2,   3,   2,   3,   0,   0,  -2,  80,  80]),
    program("Gunshot",          [  1, -37,  91, -67,   3,   1,   2, 127,  -5,  -4,  -5, 126,  84]),
];
