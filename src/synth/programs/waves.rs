//! The `Waves` bank, which gives each General MIDI program a wave, or noise, to go with its envelope.

use Timbre::{Noise, Tone};

use crate::envelope::graph::Dynamic;
use crate::synth::NoiseType::{self, WhiteHigh, WhiteLow, WhiteMedium};
use crate::synth::Waveform::{self, Bell, Organ, Pulse, Reed, Saw, Sine, Triangle, Vowel};

/// Widths are counted in these parts of a cycle.
const WHOLE_CYCLE: u8 = 32;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Timbre {
    /// A tone has a waveform, and a width in 32nds of a cycle.
    Tone(Waveform, u8),
    Noise(NoiseType),
}

impl Timbre {
    /// Every program of the `Squares` bank has this timbre, which changes nothing.
    pub const SQUARE: Self = Tone(Pulse, WHOLE_CYCLE / 2);

    /// Returns the waveform that takes the place of a part's own. A pulse leaves the part's alone.
    pub fn waveform(self) -> Option<Waveform> {
        match self {
            Tone(Pulse, _) | Noise(_) => None,
            Tone(waveform, _) => Some(waveform),
        }
    }

    pub fn noise(self) -> Option<NoiseType> {
        if let Noise(kind) = self { Some(kind) } else { None }
    }

    /// Returns what the sound's pulse width is multiplied by.
    pub fn width_factor(self) -> f32 {
        if let Tone(_, width) = self {
            2.0 * f32::from(width) / f32::from(WHOLE_CYCLE)
        } else {
            1.0
        }
    }

    /// Returns what the sound's level is multiplied by, so that its width does not make it quieter. It is
    /// a value that a dynamic can hold, so that an editable copy sounds the same.
    pub fn level_factor(self) -> f32 {
        // Only the power that lies in the step between a wave's two halves depends on its width.
        let share_between_halves = match self {
            Tone(Pulse, _) => 1.0,
            Tone(Triangle | Saw | Sine | Reed, _) => 0.8,
            _ => 0.5,
        };
        let power = 1.0 - share_between_halves * (self.width_factor() - 1.0).powi(2);
        (f32::from(Dynamic::ONE) / power.sqrt()).round() / f32::from(Dynamic::ONE)
    }
}

#[rustfmt::skip]
pub static TIMBRES: [Timbre; 128] = [
    Tone(Pulse, 13),     // Grand Piano
    Tone(Pulse, 7),      // Bright Piano
    Tone(Saw, 20),       // Electric Grand
    Tone(Pulse, 10),     // Honky-Tonk
    Tone(Triangle, 16),  // Electric Piano 1
    Tone(Bell, 16),      // Electric Piano 2
    Tone(Pulse, 4),      // Harpsichord
    Tone(Pulse, 3),      // Clavinet
    Tone(Sine, 16),      // Celesta
    Tone(Bell, 16),      // Glockenspiel
    Tone(Bell, 12),      // Music Box
    Tone(Sine, 13),      // Vibraphone
    Tone(Triangle, 12),  // Marimba
    Tone(Bell, 20),      // Xylophone
    Tone(Bell, 4),       // Tubular Bells
    Tone(Pulse, 6),      // Dulcimer
    Tone(Organ, 16),     // Drawbar Organ
    Tone(Organ, 12),     // Percussive Organ
    Tone(Organ, 18),     // Rock Organ
    Tone(Organ, 9),      // Church Organ
    Tone(Reed, 16),      // Reed Organ
    Tone(Reed, 11),      // Accordion
    Tone(Pulse, 7),      // Harmonica
    Tone(Reed, 29),      // Bandoneon
    Tone(Triangle, 9),   // Nylon Guitar
    Tone(Pulse, 6),      // Steel Guitar
    Tone(Triangle, 11),  // Jazz Guitar
    Tone(Pulse, 9),      // Clean Guitar
    Tone(Pulse, 8),      // Muted Guitar
    Tone(Saw, 22),       // Overdrive Guitar
    Tone(Reed, 4),       // Distorted Guitar
    Tone(Sine, 11),      // Guitar Harmonics
    Tone(Triangle, 16),  // Acoustic Bass
    Tone(Triangle, 13),  // Fingered Bass
    Tone(Triangle, 8),   // Picked Bass
    Tone(Sine, 16),      // Fretless Bass
    Tone(Pulse, 8),      // Slap Bass 1
    Tone(Pulse, 6),      // Slap Bass 2
    Tone(Saw, 16),       // Synth Bass 1
    Tone(Pulse, 10),     // Synth Bass 2
    Tone(Saw, 16),       // Violin
    Tone(Saw, 18),       // Viola
    Tone(Saw, 20),       // Cello
    Tone(Saw, 22),       // Contrabass
    Tone(Saw, 13),       // Tremolo Strings
    Tone(Triangle, 7),   // Pizzicato
    Tone(Triangle, 11),  // Harp
    Tone(Triangle, 16),  // Timpani
    Tone(Saw, 18),       // Strings 1
    Tone(Saw, 20),       // Strings 2
    Tone(Saw, 14),       // Synth Strings 1
    Tone(Saw, 16),       // Synth Strings 2
    Tone(Vowel, 16),     // Choir Aahs
    Tone(Vowel, 22),     // Voice Oohs
    Tone(Vowel, 12),     // Synth Voice
    Tone(Saw, 11),       // Orchestra Hit
    Tone(Saw, 11),       // Trumpet
    Tone(Saw, 18),       // Trombone
    Tone(Saw, 24),       // Tuba
    Tone(Pulse, 4),      // Muted Trumpet
    Tone(Triangle, 5),   // French Horn
    Tone(Saw, 14),       // Brass Section
    Tone(Saw, 16),       // Synth Brass 1
    Tone(Saw, 12),       // Synth Brass 2
    Tone(Pulse, 9),      // Soprano Sax
    Tone(Pulse, 11),     // Alto Sax
    Tone(Pulse, 12),     // Tenor Sax
    Tone(Reed, 12),      // Baritone Sax
    Tone(Pulse, 5),      // Oboe
    Tone(Pulse, 6),      // English Horn
    Tone(Pulse, 4),      // Bassoon
    Tone(Pulse, 16),     // Clarinet
    Tone(Sine, 14),      // Piccolo
    Tone(Triangle, 14),  // Flute
    Tone(Sine, 16),      // Recorder
    Tone(Triangle, 16),  // Pan Flute
    Tone(Sine, 12),      // Blown Bottle
    Tone(Triangle, 11),  // Shakuhachi
    Tone(Sine, 16),      // Whistle
    Tone(Sine, 16),      // Ocarina
    Tone(Pulse, 16),     // Square Lead
    Tone(Saw, 16),       // Sawtooth Lead
    Tone(Triangle, 16),  // Calliope Lead
    Tone(Reed, 17),      // Chiff Lead
    Tone(Saw, 10),       // Charang Lead
    Tone(Vowel, 16),     // Voice Lead
    Tone(Saw, 16),       // Fifths Lead
    Tone(Pulse, 8),      // Bass and Lead
    Tone(Bell, 16),      // New Age Pad
    Tone(Triangle, 10),  // Warm Pad
    Tone(Saw, 16),       // Polysynth Pad
    Tone(Vowel, 18),     // Choir Pad
    Tone(Reed, 20),      // Bowed Pad
    Tone(Bell, 10),      // Metallic Pad
    Tone(Vowel, 14),     // Halo Pad
    Tone(Saw, 22),       // Sweep Pad
    Tone(Bell, 14),      // Rain
    Tone(Saw, 18),       // Soundtrack
    Tone(Bell, 16),      // Crystal
    Tone(Triangle, 8),   // Atmosphere
    Tone(Bell, 22),      // Brightness
    Tone(Vowel, 10),     // Goblins
    Tone(Triangle, 16),  // Echoes
    Tone(Reed, 10),      // Sci-Fi
    Tone(Pulse, 3),      // Sitar
    Tone(Pulse, 4),      // Banjo
    Tone(Pulse, 5),      // Shamisen
    Tone(Pulse, 7),      // Koto
    Tone(Triangle, 13),  // Kalimba
    Tone(Pulse, 5),      // Bagpipe
    Tone(Saw, 12),       // Fiddle
    Tone(Pulse, 3),      // Shanai
    Tone(Bell, 16),      // Tinkle Bell
    Tone(Bell, 11),      // Agogo
    Tone(Organ, 16),     // Steel Drums
    Tone(Triangle, 16),  // Woodblock
    Tone(Sine, 16),      // Taiko Drum
    Tone(Triangle, 16),  // Melodic Tom
    Tone(Triangle, 16),  // Synth Drum
    Noise(WhiteHigh),    // Reverse Cymbal
    Tone(Pulse, 8),      // Fret Noise
    Noise(WhiteMedium),  // Breath Noise
    Noise(WhiteLow),     // Seashore
    Tone(Sine, 16),      // Bird Tweet
    Tone(Pulse, 16),     // Telephone
    Tone(Pulse, 8),      // Helicopter
    Noise(WhiteHigh),    // Applause
    Noise(WhiteMedium),  // Gunshot
];
