//! The messages of the MIDI Tuning Standard.

use super::TuningProgram;
use super::scale::KEYS;

const NAME_BYTES: usize = 16;

/// The pitch for one key, as MTS sends it: a key of equal temperament, and then a fraction of a
/// semitone in 14 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KeyTuning([u8; 3]);

impl KeyTuning {
    /// MTS reserves this value to mean "no change".
    pub const NONE: Self = Self([0x7f; 3]);

    pub fn pitch(self) -> Option<f64> {
        let [key, high, low] = self.0.map(f64::from);
        (self != Self::NONE).then(|| key + (high * 128.0 + low) / 16_384.0)
    }

    fn nearest(pitch: f32) -> Self {
        let steps = (pitch.clamp(0.0, 127.99) * 16_384.0).round() as u32;
        Self([14, 7, 0].map(|shift| (steps >> shift & 0x7f) as u8))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[expect(clippy::large_enum_variant, reason = "the audio thread cannot box the keys")]
pub enum TuningMessage {
    Keys {
        program: TuningProgram,
        keys: [KeyTuning; KEYS],
    },
    /// Moves each note of the octave, from C, on the MIDI channels whose bits are set.
    Octave {
        channels: u16,
        semitones: [Option<f32>; 12],
    },
}

impl TuningMessage {
    /// Parses the bytes that follow the sub-id 08. Checksums are not checked, since senders
    /// disagree on them.
    pub fn parse(body: &[u8]) -> Option<Self> {
        let in_first_bank = |number| TuningProgram { bank: 0, number };
        match *body {
            [1, number, ref rest @ ..] => Self::bulk(in_first_bank(number), rest),
            [2, number, count, ref rest @ ..] => Self::single(in_first_bank(number), count, rest),
            [4, bank, number, ref rest @ ..] => Self::bulk(TuningProgram { bank, number }, rest),
            [form @ (5 | 6), bank, number, ref rest @ ..] => {
                let semitones = octave(rest.get(NAME_BYTES..)?, form == 6)?;
                let tuned = |key: usize| KeyTuning::nearest(key as f32 + semitones[key % 12]);
                let keys = std::array::from_fn(tuned);
                Some(Self::Keys { program: TuningProgram { bank, number }, keys })
            }
            [7, bank, number, count, ref rest @ ..] => {
                Self::single(TuningProgram { bank, number }, count, rest)
            }
            [form @ (8 | 9), top, high, low, ref rest @ ..] => {
                let channels = u16::from(top & 3) << 14 | u16::from(high) << 7 | u16::from(low);
                Some(Self::Octave { channels, semitones: octave(rest, form == 9)?.map(Some) })
            }
            _ => None,
        }
    }

    /// Makes a message from GS's or XG's scale tuning, which moves one note of the octave on one
    /// channel.
    pub fn for_note(channel: u8, note: u8, value: u8) -> Self {
        let semitones =
            std::array::from_fn(|each| (each == usize::from(note)).then(|| cents(value)));
        Self::Octave { channels: 1 << (channel & 15), semitones }
    }

    fn bulk(program: TuningProgram, bytes: &[u8]) -> Option<Self> {
        let keys = bytes.get(NAME_BYTES..)?.as_chunks().0.first_chunk::<KEYS>()?;
        Some(Self::Keys { program, keys: keys.map(KeyTuning) })
    }

    fn single(program: TuningProgram, count: u8, bytes: &[u8]) -> Option<Self> {
        let mut keys = [KeyTuning::NONE; KEYS];
        for &[key, tuning @ ..] in bytes.as_chunks::<4>().0.get(..count.into())? {
            *keys.get_mut(usize::from(key))? = KeyTuning(tuning);
        }
        Some(Self::Keys { program, keys })
    }
}

/// Reads the offsets of an octave's twelve notes, in semitones. In the fine form each note has two
/// bytes, which reach a semitone either way.
fn octave(bytes: &[u8], is_fine: bool) -> Option<[f32; 12]> {
    if is_fine {
        let fine = |[high, low]: [u8; 2]| (f32::from(high) * 128.0 + f32::from(low)) / 8192.0 - 1.0;
        Some(bytes.as_chunks().0.first_chunk()?.map(fine))
    } else {
        Some(bytes.first_chunk()?.map(cents))
    }
}

fn cents(value: u8) -> f32 {
    (f32::from(value) - 64.0) / 100.0
}
