//! The drum kit: General MIDI's percussion keys as envelopes on the noise channel.
//!
//! No drum uses a tuned kind of noise, so the kit never takes channel 1 from a tone.

use crate::chip::NoiseControl;
use crate::mos::Envelope;
use crate::synth::{DrumGroup, Sound};

const PERIODIC_HIGH: i32 = 0;
const PERIODIC_MEDIUM: i32 = 1;
const PERIODIC_LOW: i32 = 2;
const WHITE_HIGH: i32 = 4;
const WHITE_MEDIUM: i32 = 5;
const WHITE_LOW: i32 = 6;

/// This key is just above the last of the General MIDI map.
const MAP_END: usize = 88;

/// A drum rings if its level falls by no more than this on each tick.
const RINGING_FADE: f32 = -3.0;

/// GM2's exclusive groups. The drums of a family are ways of playing one instrument, so each stops
/// the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Family {
    Scratch,
    HiHat,
    Whistle,
    Guiro,
    Cuica,
    Triangle,
    Surdo,
}

#[derive(Clone, Copy, Debug)]
pub struct Drum {
    pub kind: NoiseControl,
    envelope: Envelope,
    /// Of two equally loud drums that are struck together on one channel, the one with more weight
    /// is heard.
    pub weight: u8,
    pub group: Option<DrumGroup>,
    /// Whether it is only the click before a tone, which keeps its length whatever the decay is.
    is_beater: bool,
    family: Option<Family>,
}

/// Makes a drum that plays the `strike` kind of noise for some ticks, and then the `ring` kind. Its
/// level falls from the `peak` to the `knee` by `fall` a tick, and from there by `fade`.
const fn drum(
    weight: u8,
    [strike, ticks, ring]: [i32; 3],
    [peak, fall, knee, fade]: [i32; 4],
) -> Drum {
    let envelope = [129, 0, ring - strike, 0, ticks, 1, 0, 127, -fall, -fade, -127, peak, knee];
    Drum {
        kind: NoiseControl::new(strike as u8),
        envelope: Envelope::from_arguments(envelope),
        weight,
        group: None,
        is_beater: false,
        family: None,
    }
}

const KICK: Drum = drum(3, [WHITE_LOW, 1, PERIODIC_LOW], [126, 3, 110, 10]);
const SNARE: Drum = drum(4, [WHITE_LOW, 2, WHITE_MEDIUM], [126, 10, 90, 6]);
const TIGHT_SNARE: Drum = drum(4, [WHITE_MEDIUM, 2, WHITE_HIGH], [126, 12, 86, 7]);
const CLAP: Drum = drum(2, [WHITE_HIGH, 1, WHITE_MEDIUM], [126, 22, 80, 5]);
const STICK: Drum = drum(1, [WHITE_HIGH, 1, PERIODIC_HIGH], [118, 30, 60, 30]);
const CLOSED_HAT: Drum = drum(0, [WHITE_HIGH, 1, WHITE_HIGH], [102, 22, 50, 18]);
const PEDAL_HAT: Drum = drum(0, [WHITE_MEDIUM, 1, WHITE_HIGH], [86, 14, 50, 14]);
const OPEN_HAT: Drum = drum(1, [WHITE_HIGH, 1, WHITE_HIGH], [110, 7, 84, 3]);
const CRASH: Drum = drum(1, [WHITE_MEDIUM, 3, WHITE_HIGH], [126, 3, 98, 1]);
const CHINA: Drum = drum(1, [WHITE_LOW, 2, WHITE_MEDIUM], [126, 4, 90, 1]);
const RIDE: Drum = drum(1, [PERIODIC_HIGH, 1, WHITE_HIGH], [102, 10, 62, 1]);
const FLOOR_TOM: Drum = drum(2, [PERIODIC_MEDIUM, 2, PERIODIC_LOW], [126, 2, 100, 4]);
const MID_TOM: Drum = drum(2, [PERIODIC_HIGH, 2, PERIODIC_MEDIUM], [126, 3, 100, 5]);
const HIGH_TOM: Drum = drum(2, [WHITE_MEDIUM, 1, PERIODIC_HIGH], [126, 4, 100, 6]);
const BELL: Drum = drum(1, [PERIODIC_HIGH, 1, PERIODIC_HIGH], [118, 12, 80, 3]);
const HIGH_BLOCK: Drum = drum(1, [PERIODIC_HIGH, 1, PERIODIC_HIGH], [126, 12, 90, 16]);
const LOW_BLOCK: Drum = drum(1, [PERIODIC_MEDIUM, 1, PERIODIC_MEDIUM], [126, 10, 90, 14]);
const SHAKER: Drum = drum(0, [WHITE_HIGH, 1, WHITE_HIGH], [86, 4, 70, 14]);
const BEATER: Drum = drum(1, [WHITE_LOW, 1, WHITE_LOW], [102, 36, 60, 40]);
const SCRAPE: Drum = drum(0, [WHITE_LOW, 4, WHITE_MEDIUM], [94, 2, 76, 10]);

/// Keys beyond the General MIDI map repeat its first octave.
pub const fn within_map(key: i32) -> i32 {
    if 27 <= key && key < MAP_END as i32 { key } else { 36 + key.rem_euclid(12) }
}

impl Drum {
    /// Returns the click that the noise channel plays for a drum whose [body](super::Body) is a tone.
    pub fn beater_for_key(key: i32) -> Self {
        Self { group: DrumGroup::of_key(key), is_beater: true, ..BEATER }
    }

    pub fn for_key(key: i32) -> Self {
        // A table is quicker than the branches, which the processor cannot predict.
        const KIT: [Drum; MAP_END] = {
            let (mut kit, mut key) = ([STICK; _], 0);
            while key < MAP_END {
                kit[key] = Drum::in_map(key as i32);
                key += 1;
            }
            kit
        };
        KIT[within_map(key) as usize]
    }

    const fn in_map(key: i32) -> Self {
        let family = match key {
            29 | 30 => Some(Family::Scratch),
            42 | 44 | 46 => Some(Family::HiHat),
            71 | 72 => Some(Family::Whistle),
            73 | 74 => Some(Family::Guiro),
            78 | 79 => Some(Family::Cuica),
            80 | 81 => Some(Family::Triangle),
            86 | 87 => Some(Family::Surdo),
            _ => None,
        };
        let drum = match key {
            35 | 36 => KICK,
            38 => SNARE,
            40 => TIGHT_SNARE,
            28 | 39 => CLAP,
            42 => CLOSED_HAT,
            44 => PEDAL_HAT,
            46 | 54 => OPEN_HAT,
            41 | 43 | 86 | 87 => FLOOR_TOM,
            45 | 47 | 64 | 66 => MID_TOM,
            48 | 50 | 63 | 65 => HIGH_TOM,
            49 | 55 | 57 => CRASH,
            52 => CHINA,
            51 | 59 => RIDE,
            34 | 53 | 56 | 67 | 68 | 71 | 72 | 81 | 83 | 84 => BELL,
            60 | 62 | 75 | 76 | 78 | 80 => HIGH_BLOCK,
            61 | 77 | 79 => LOW_BLOCK,
            69 | 70 | 82 => SHAKER,
            29 | 30 | 58 | 73 | 74 => SCRAPE,
            _ => STICK,
        };
        Self { family, group: DrumGroup::of_key(key), ..drum }
    }

    pub fn chokes_others(&self) -> bool {
        self.family.is_some()
    }

    pub fn chokes(&self, other: &Self) -> bool {
        self.chokes_others() && self.family == other.family
    }

    /// Whether the drum lasts long enough to be heard again after another has cut in.
    pub fn rings(&self, sound: &Sound) -> bool {
        sound.drum_settings(self.group).stretched_rate(self.envelope.r#as) >= RINGING_FADE
    }

    /// Returns the envelope for one of the drum's ticks, counting from 0.
    pub fn envelope(&self, tick: u16, sound: &Sound) -> Envelope {
        let group = self.group.filter(|_| !self.is_beater);
        sound.drum_settings(group).stretched(self.envelope, tick)
    }

    /// Whether its volume is 0. Such a drum is not struck, so it cannot cut another off.
    pub fn is_turned_off(&self, sound: &Sound) -> bool {
        sound.drum_settings(self.group).volume == 0
    }
}
