//! A note as the arranger sees it, and the chords that notes make.

/// Notes that start within this many seconds of each other are one chord.
pub const CHORD_SECONDS: f64 = 0.045;
/// Legato playing overlaps its notes by less than this many seconds.
pub const LEGATO_SECONDS: f64 = 0.09;
/// Above this key the chip's periods are too coarse to be in tune.
pub const MAX_KEY: i32 = 100;
/// A note that is this many dB below the song's usual level is not heard in the song.
const INAUDIBLE_DB: f32 = 30.0;

/// All times are in seconds.
#[derive(Clone, Copy, Debug)]
pub struct Note {
    pub start: f64,
    pub end: f64,
    /// The time at which the pedal lets the note go too.
    pub rings_until: f64,
    pub key: i32,
    /// The semitones by which the arranger has raised the key.
    pub raised_by: i32,
    pub program: u8,
    /// The level in dB above that of the song's median note.
    pub level_db: f32,
    /// The index of the note's part in the song, and of the note in that part.
    pub part: usize,
    pub index: usize,
}

impl Note {
    pub fn raised(self, semitones: i32) -> Self {
        Self { key: self.key + semitones, raised_by: self.raised_by + semitones, ..self }
    }

    /// Returns the note in its first octave that is not below this key.
    pub fn raised_to(self, lowest_key: i32) -> Self {
        self.raised(12 * ((lowest_key - self.key).max(0) + 11).div_euclid(12))
    }

    pub fn written_key(&self) -> i32 {
        self.key - self.raised_by
    }

    pub fn is_audible(&self) -> bool {
        self.level_db > -INAUDIBLE_DB
    }
}

/// Splits notes, which must be in order, into those that are struck together.
pub fn chords(mut notes: &[Note]) -> impl Iterator<Item = &[Note]> {
    std::iter::from_fn(move || {
        let start = notes.first()?.start;
        let count = notes.iter().take_while(|note| note.start <= start + CHORD_SECONDS).count();
        notes.split_off(..count)
    })
}
