//! The settings that choose one of several things.

use crate::chip::{NoiseControl, Variant};

/// A sound has this many envelopes, which are the first members of [`Source`].
pub const ENVELOPES: usize = 4;

/// An enum that a parameter chooses from. Hosts save a member's position, so a released choice can
/// neither change its order nor gain a member.
pub trait Choice: Copy + PartialEq + 'static {
    const ALL: &[Self];
    const NAMES: &[&str];
}

macro_rules! choices {
    ($($(#[$doc:meta])* $choice:ident { $($variant:ident = $name:literal),+ $(,)? })+) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $choice { $($variant),+ }

        impl Choice for $choice {
            const ALL: &[Self] = &[$(Self::$variant),+];
            const NAMES: &[&str] = &[$($name),+];
        }
    )+};
}

choices! {
    Mode {
        Poly = "Poly", Mono = "Mono", Unison = "Unison", Arpeggio = "Arpeggio", Multi = "Multi",
        Listing = "Listing",
    }
    Tuning { Concert = "Concert", Chip = "Chip", BbcMicro = "BBC Micro" }
    Model { BbcMicro = "BBC Micro", Ti = "TI", SegaNtsc = "Sega NTSC", SegaPal = "Sega PAL" }
    Output { Clean = "Clean", Board = "Board", Speaker = "Speaker" }
    Source {
        Envelope1 = "Envelope 1", Envelope2 = "Envelope 2", Envelope3 = "Envelope 3",
        Envelope4 = "Envelope 4", Fixed = "Fixed", Table = "Table",
    }
    /// After the first two come the chip's eight kinds, in the order of their control bits.
    NoiseType {
        DrumKit = "Drum Kit", ByKey = "By Key",
        PeriodicHigh = "Periodic High", PeriodicMedium = "Periodic Medium",
        PeriodicLow = "Periodic Low", PeriodicTuned = "Periodic Tuned",
        WhiteHigh = "White High", WhiteMedium = "White Medium",
        WhiteLow = "White Low", WhiteTuned = "White Tuned",
    }
    GlideMode { Always = "Always", Overlapping = "Overlapping" }
    ArpOrder { Up = "Up", Down = "Down", AsPlayed = "As Played", UpAndDown = "Up and Down" }
    ArpSync {
        Off = "Off", Quarter = "1/4", Eighth = "1/8", EighthTriplet = "1/8T", Sixteenth = "1/16",
        SixteenthTriplet = "1/16T", ThirtySecond = "1/32", ThirtySecondTriplet = "1/32T",
        SixtyFourth = "1/64",
    }
    TableRate { Hz50 = "50 Hz", Hz60 = "60 Hz" }
    ListingTrigger { Held = "Held", OneShot = "One Shot" }
    Priority { Newest = "Newest", Outer = "Outer", OuterAndArpeggio = "Outer and Arpeggio" }
    PitchWrap { Auto = "Auto", On = "On", Off = "Off" }
    EchoTime {
        Off = "Off", ThirtySecond = "1/32", SixteenthTriplet = "1/16T", Sixteenth = "1/16",
        DottedSixteenth = "1/16D", EighthTriplet = "1/8T", Eighth = "1/8", DottedEighth = "1/8D",
        QuarterTriplet = "1/4T", Quarter = "1/4", DottedQuarter = "1/4D", Half = "1/2",
    }
    Waveform {
        Pulse = "Pulse", Triangle = "Triangle", Saw = "Saw", Sine = "Sine", Organ = "Organ",
        Reed = "Reed", Vowel = "Vowel", Bell = "Bell", Drawn = "Drawn",
    }
    GmBank { Squares = "Squares", Waves = "Waves" }
}

impl Model {
    pub fn variant(self) -> Variant {
        match self {
            Self::BbcMicro => Variant::BBC_MICRO,
            Self::Ti => Variant::TI,
            Self::SegaNtsc => Variant::SEGA_NTSC,
            Self::SegaPal => Variant::SEGA_PAL,
        }
    }
}

impl Source {
    pub fn envelope_slot(self) -> Option<usize> {
        Some(self as usize).filter(|slot| *slot < ENVELOPES)
    }
}

impl NoiseType {
    pub fn fixed_kind(self) -> Option<NoiseControl> {
        (self as u8).checked_sub(Self::PeriodicHigh as u8).map(NoiseControl::new)
    }
}

impl ArpSync {
    pub fn steps_per_beat(self) -> Option<f64> {
        (self != Self::Off).then(|| [0.0, 1.0, 2.0, 3.0, 4.0, 6.0, 8.0, 12.0, 16.0][self as usize])
    }
}

impl EchoTime {
    pub fn beats(self) -> Option<f64> {
        const TWENTY_FOURTHS: [u8; 12] = [0, 3, 4, 6, 9, 8, 12, 18, 16, 24, 36, 48];
        (self != Self::Off).then(|| f64::from(TWENTY_FOURTHS[self as usize]) / 24.0)
    }
}

impl TableRate {
    pub fn hz(self) -> f64 {
        match self {
            Self::Hz50 => 50.0,
            Self::Hz60 => 60.0,
        }
    }
}
