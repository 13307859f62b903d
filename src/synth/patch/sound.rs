//! The settings that make one sound what it is: how its keys are played, and what shapes its notes.

use enum_map::{Enum, EnumMap, enum_map};

use super::choices::*;
use crate::chip::{Attenuation, NoiseControl, Wave};
use crate::envelope::adsr::Adsr;
use crate::envelope::graph::{Dynamic, GRAPHS, Graph};
use crate::envelope::sequence::{NoteStep, Sequence, WaveStep};
use crate::envelope::table::{BANK, Table};
use crate::mos::Envelope;
use crate::synth::Part;
use crate::synth::tuning::MIDDLE_C;

/// At this split, every key plays noise.
pub const SPLIT_ABOVE_ALL_KEYS: u8 = 128;
/// In a part's choice of table, the user's comes after the built-in ones.
pub const USER_TABLE: u8 = BANK.len() as u8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sound {
    pub mode: Mode,
    pub velocity_percent: f32,
    pub drone: bool,
    pub legato: bool,
    pub glide_ms: f32,
    pub glide_mode: GlideMode,
    pub bend_range: u8,
    pub vibrato_cents: f32,
    pub vibrato_hz: f32,
    /// The share of `vibrato_cents` that a note has without the mod wheel.
    pub vibrato_percent: f32,
    /// The time over which that share fades in.
    pub vibrato_delay_ms: f32,
    pub adsr: Adsr,
    pub echo: Echo,
    /// The share of its width that a pulse loses at full brightness.
    pub timbre_percent: f32,
    pub arp_order: ArpOrder,
    pub arp_ticks: u8,
    pub arp_sync: ArpSync,
    pub arp_octaves: u8,
    pub arp_gate_percent: f32,
    pub table_rate: TableRate,
    /// The number of table steps that each step of a sequence lasts.
    pub sequence_step: u8,
    pub pitch_wrap: PitchWrap,
    /// The tempo in BPM at which the envelopes, tables, sequences and graphs are written. At 0 they
    /// ignore the host's tempo.
    pub envelope_tempo: f32,
    pub listing_trigger: ListingTrigger,
    /// The tempo in BPM at which the listing is written. At 0 the listing ignores the host's tempo.
    pub listing_tempo: f32,
    pub tone_drums: bool,
    pub drums: EnumMap<DrumGroup, DrumSettings>,
    pub noise_type: NoiseType,
    /// Keys below this play noise.
    pub noise_split: u8,
    pub noise_layer: bool,
    pub parts: EnumMap<Part, PartSettings>,
    pub envelopes: [Envelope; ENVELOPES],
    pub graphs: [Graph; GRAPHS],
    pub dynamics: EnumMap<Target, Dynamic>,
}

impl Sound {
    /// Whether drums borrow tone channels. In `Unison` and `Listing` mode there is none to spare.
    pub fn has_tone_drums(&self) -> bool {
        self.tone_drums
            && self.noise_type == NoiseType::DrumKit
            && !matches!(self.mode, Mode::Unison | Mode::Listing)
    }

    /// Whether middle C and the keys below it play noise, as in a drum kit or a buzzing bass.
    pub fn is_all_noise(&self) -> bool {
        i32::from(self.noise_split) > MIDDLE_C
    }

    /// Returns the whole octaves by which the sound's first part is transposed.
    pub fn octave_shift(&self) -> i8 {
        self.parts[if self.is_all_noise() { Part::Noise } else { Part::One }].transpose / 12
    }

    /// Whether every noise note is tuned, and so borrows channel 1 for as long as it sounds. A wave
    /// sequence takes the place of the noise type's kind.
    pub fn has_tuned_noise(&self) -> bool {
        match self.parts[Part::Noise].wave.steps() {
            [] => self.noise_type.fixed_kind().is_some_and(NoiseControl::follows_tone),
            steps => steps.iter().any(|step| step.noise_kind().follows_tone()),
        }
    }
}

impl Default for Sound {
    fn default() -> Self {
        let steady = Envelope::from_arguments([1, 0, 0, 0, 0, 0, 0, 127, 0, 0, -32, 126, 126]);
        let part = |source| PartSettings {
            source,
            volume: 15,
            transpose: 0,
            detune_cents: 0.0,
            pan: 0.0,
            table: USER_TABLE,
            user_table: Table::default(),
            notes: Sequence::default(),
            wave: Sequence::default(),
            waveform: Waveform::Pulse,
            drawn_wave: Wave::TRIANGLE,
        };
        Self {
            mode: Mode::Poly,
            velocity_percent: 50.0,
            drone: false,
            legato: false,
            glide_ms: 0.0,
            glide_mode: GlideMode::Always,
            bend_range: 2,
            vibrato_cents: 50.0,
            vibrato_hz: 5.5,
            vibrato_percent: 0.0,
            vibrato_delay_ms: 0.0,
            adsr: Adsr::NEUTRAL,
            echo: Echo { time: EchoTime::Off, repeats: 3, fade_db: 6.0, spread_percent: 0.0 },
            timbre_percent: 0.0,
            arp_order: ArpOrder::Up,
            arp_ticks: 5,
            arp_sync: ArpSync::Off,
            arp_octaves: 1,
            arp_gate_percent: 100.0,
            table_rate: TableRate::Hz50,
            sequence_step: 1,
            pitch_wrap: PitchWrap::Auto,
            envelope_tempo: 0.0,
            listing_trigger: ListingTrigger::Held,
            listing_tempo: 0.0,
            tone_drums: false,
            drums: EnumMap::from_fn(|_| DrumSettings::UNCHANGED),
            noise_type: NoiseType::DrumKit,
            noise_split: 0,
            noise_layer: false,
            parts: enum_map! {
                Part::One => part(Source::Envelope1),
                Part::Two => part(Source::Envelope2),
                Part::Three => part(Source::Envelope3),
                Part::Noise => part(Source::Envelope4),
            },
            envelopes: [steady; ENVELOPES],
            graphs: [Graph::default(); GRAPHS],
            dynamics: EnumMap::from_fn(Target::neutral_dynamic),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Echo {
    pub time: EchoTime,
    pub repeats: u8,
    /// Each repeat is this much quieter than the last.
    pub fade_db: f32,
    /// The repeats move this far to the left and the right in turn.
    pub spread_percent: f32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PartSettings {
    pub source: Source,
    /// The volume runs from 0 (off) to 15, in steps of 2 dB.
    pub volume: u8,
    pub transpose: i8,
    pub detune_cents: f32,
    /// The pan runs from −100 (left) to 100 (right).
    pub pan: f32,
    /// The table that the part plays: a position in [`BANK`], or [`USER_TABLE`].
    pub table: u8,
    pub user_table: Table,
    /// The notes that each key steps through, on top of the source.
    pub notes: Sequence<NoteStep>,
    /// The pulse widths, or the kinds of noise, that each key steps through.
    pub wave: Sequence<WaveStep>,
    /// The noise part always keeps the default.
    pub waveform: Waveform,
    pub drawn_wave: Wave,
}

impl PartSettings {
    /// Returns the built-in table at a position in [`BANK`], or the part's own for [`USER_TABLE`].
    pub fn table_at(&self, choice: u8) -> &Table {
        BANK.get(usize::from(choice)).map_or(&self.user_table, |(_, table)| table)
    }

    pub fn wave_of(&self, waveform: Waveform) -> &Wave {
        match waveform {
            Waveform::Pulse => &Wave::SQUARE,
            Waveform::Triangle => &Wave::TRIANGLE,
            Waveform::Saw => &Wave::SAW,
            Waveform::Sine => &Wave::SINE,
            Waveform::Organ => &Wave::ORGAN,
            Waveform::Reed => &Wave::REED,
            Waveform::Vowel => &Wave::VOWEL,
            Waveform::Bell => &Wave::BELL,
            Waveform::Drawn => &self.drawn_wave,
        }
    }

    pub(in crate::synth) fn attenuation(&self) -> Attenuation {
        Attenuation::of_volume(self.volume)
    }

    pub fn has_sequences(&self) -> bool {
        !self.notes.is_empty() || !self.wave.is_empty()
    }
}

/// Drums of the kit that share a volume, a decay and a tuning.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Enum)]
pub enum DrumGroup {
    Kick,
    Snare,
    Tom,
    Hat,
    Cymbal,
}

impl DrumGroup {
    pub const ALL: [Self; 5] = [Self::Kick, Self::Snare, Self::Tom, Self::Hat, Self::Cymbal];

    pub fn name(self) -> &'static str {
        match self {
            Self::Kick => "Kick",
            Self::Snare => "Snare",
            Self::Tom => "Tom",
            Self::Hat => "Hat",
            Self::Cymbal => "Cymbal",
        }
    }

    /// Whether `tone_drums` gives these drums a tone, which can be tuned.
    pub fn has_tone(self) -> bool {
        matches!(self, Self::Kick | Self::Snare | Self::Tom)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DrumSettings {
    /// The volume runs from 0 (off) to 15, in steps of 2 dB.
    pub volume: u8,
    /// The time that the drums take to fade, as a percentage of the time they were designed with.
    pub decay_percent: f32,
    pub tune_semitones: f32,
}

impl DrumSettings {
    pub const UNCHANGED: Self = Self { volume: 15, decay_percent: 100.0, tune_semitones: 0.0 };
}

/// A property of a note that a graph can move.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Enum)]
pub enum Target {
    Level,
    Left,
    Right,
    Frequency,
    PulseWidth,
}

impl Target {
    pub const ALL: [Self; 5] =
        [Self::Level, Self::Left, Self::Right, Self::Frequency, Self::PulseWidth];

    /// Returns the dynamic that leaves this property as the chip has it.
    fn neutral_dynamic(self) -> Dynamic {
        const ONE: i16 = Dynamic::ONE;
        match self {
            Self::Level | Self::Left | Self::Right => Dynamic::fixed(ONE),
            Self::Frequency => Dynamic { low: ONE / 2, ..Dynamic::fixed(ONE) },
            Self::PulseWidth => Dynamic { low: ONE / 8, ..Dynamic::fixed(ONE / 2) },
        }
    }
}
