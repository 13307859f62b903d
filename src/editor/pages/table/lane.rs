//! The four lanes of the step editor, and what a height means in each.

use egui::Rangef;

use crate::chip::Attenuation;
use crate::editor::formatting::key_name;
use crate::editor::widgets::Plot;
use crate::envelope::sequence::{NoteStep, WaveStep};
use crate::envelope::table::PITCH_SHIFTS;
use crate::settings::Text;
use crate::synth::Part;

pub const MAX_LEVEL: f32 = Attenuation::OFF.steps() as f32;
/// The number of pitch shifts in each direction. `PITCH_SHIFTS` holds no shift, then this many
/// upward shifts, then this many downward ones.
const SHIFTS_EACH_WAY: i32 = PITCH_SHIFTS.len() as i32 / 2;
/// A fixed note is drawn at its distance from this MIDI key, which is middle C.
const KEY_AT_ZERO: i32 = 60;
/// The number of the fixed note that is drawn at a height of 0.
const FIXED_NOTE_AT_ZERO: f32 = (KEY_AT_ZERO - NoteStep::C0_KEY) as f32;
/// The pulse widths of other sound chips, in percent. The pointer snaps to them.
const USUAL_WIDTHS: [f32; 4] = [12.5, 25.0, 50.0, 75.0];
const SNAP_PERCENT: f32 = 3.5;
#[rustfmt::skip]
const NOISE_KINDS: [&str; 8] = [
    "Periodic high", "Periodic medium", "Periodic low", "Periodic tuned",
    "White high", "White medium", "White low", "White tuned",
];
/// The least distance between two labelled rows, in points.
const LABEL_SPACING: f32 = 9.5;

/// What one step of a lane holds.
#[derive(Clone, Copy, PartialEq)]
pub struct Value {
    pub height: f32,
    /// Whether the step is a note that ignores the key.
    pub is_fixed: bool,
}

impl Value {
    pub fn at(height: f32) -> Self {
        Self { height, is_fixed: false }
    }

    pub fn of_note(step: NoteStep) -> Self {
        match step {
            NoteStep::Relative(semitones) => Self::at(semitones.into()),
            NoteStep::Fixed(note) => {
                Self { height: f32::from(note) - FIXED_NOTE_AT_ZERO, is_fixed: true }
            }
        }
    }

    pub fn to_note(self) -> NoteStep {
        if self.is_fixed {
            NoteStep::Fixed((self.height + FIXED_NOTE_AT_ZERO) as i8)
        } else {
            NoteStep::Relative(self.height as i8)
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lane {
    Level,
    Pitch,
    Notes,
    /// The wave sequence of a tone part, which holds pulse widths.
    Width,
    /// The wave sequence of the noise part, which holds kinds of noise.
    NoiseKind,
}

impl Lane {
    /// Returns the lanes of a part, or of the SysEx table if there is no part.
    pub fn all_of(part: Option<Part>) -> &'static [Self] {
        match part {
            None => &[Self::Level, Self::Pitch],
            Some(Part::Noise) => &[Self::Level, Self::Pitch, Self::Notes, Self::NoiseKind],
            Some(_) => &[Self::Level, Self::Pitch, Self::Notes, Self::Width],
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Level => "Level",
            Self::Pitch => "Pitch",
            Self::Notes => "Notes",
            Self::Width | Self::NoiseKind => "Wave",
        }
    }

    /// Says in a few words what the lane is for.
    pub fn purpose(self) -> &'static str {
        match self {
            Self::Level => "The volume of each step",
            Self::Pitch => "Vibrato and small bends",
            Self::Notes => "Chords and arpeggios, in semitones",
            Self::Width => "The pulse width of each step",
            Self::NoiseKind => "The kind of noise at each step",
        }
    }

    pub fn hint(self) -> &'static str {
        match self {
            Self::Level | Self::Pitch => {
                "Level and Pitch share one length and loop. Key-up in the loop plays the steps \
                 after it. Key-up elsewhere stops the note."
            }
            Self::Notes => {
                "Draw semitones from the key, and drag past the edge for more. \
                 Right-click a step to fix its note, whatever the key."
            }
            Self::Width => "Widths snap to 12.5, 25, 50 and 75%. Hold Shift to draw any width.",
            Self::NoiseKind => {
                "These replace the noise type, or the noise of every drum. \
                 The tuned kinds follow the key, and borrow channel 1."
            }
        }
    }

    /// Whether the lane is one half of the table, rather than a sequence.
    pub fn is_table(self) -> bool {
        matches!(self, Self::Level | Self::Pitch)
    }

    /// Returns the text that holds the lane's sequence, if it is one.
    pub fn sequence_text(self, part: Part) -> Option<Text> {
        match self {
            Self::Level | Self::Pitch => None,
            Self::Notes => Some(Text::Notes(part)),
            Self::Width | Self::NoiseKind => Some(Text::Wave(part)),
        }
    }

    /// Returns the value of a step that nobody has drawn.
    pub fn neutral(self) -> Value {
        Value::at(match self {
            Self::Level => MAX_LEVEL,
            Self::Pitch | Self::Notes => 0.0,
            Self::Width => WaveStep::default().number(),
            Self::NoiseKind => 4.0,
        })
    }

    /// Returns the heights to show. The Notes lane shows `note_range`, grown to hold every step.
    pub fn range(self, values: &[Value], note_range: Rangef) -> Rangef {
        match self {
            Self::Level => Rangef::new(0.0, MAX_LEVEL),
            Self::Pitch => Rangef::point(0.0).expand(SHIFTS_EACH_WAY as f32 + 0.5),
            Self::Notes => {
                let heights = || values.iter().map(|value| value.height);
                let low = heights().fold(note_range.min, f32::min);
                Rangef::new(low, heights().fold(note_range.max, f32::max)).expand(1.5)
            }
            Self::Width => Rangef::new(0.0, 100.0),
            Self::NoiseKind => Rangef::new(0.0, WaveStep::MAX_NOISE_KIND.into()).expand(0.5),
        }
    }

    /// Returns the nearest height that a step can have. `is_fine` turns off the pull of the usual
    /// pulse widths.
    pub fn snap(self, height: f32, is_fine: bool) -> f32 {
        let (min, max) = match self {
            Self::Level => (0.0, MAX_LEVEL),
            Self::Pitch => (-SHIFTS_EACH_WAY as f32, SHIFTS_EACH_WAY as f32),
            Self::Notes => (i8::MIN.into(), i8::MAX.into()),
            Self::Width if is_fine => return WaveStep::new(height).number(),
            Self::Width => {
                let is_near = |width: &f32| (width - height).abs() <= SNAP_PERCENT;
                // A width of 0% or 100% is silent, so only a fine drag reaches those.
                USUAL_WIDTHS.into_iter().find(is_near).map_or((1.0, 99.0), |width| (width, width))
            }
            Self::NoiseKind => (0.0, WaveStep::MAX_NOISE_KIND.into()),
        };
        // Adding zero turns −0 into 0, which would otherwise be printed with its sign.
        height.round().clamp(min, max) + 0.0
    }

    pub fn describe(self, value: Value) -> String {
        let height = value.height;
        match self {
            Self::Level if height == 0.0 => "0 (off)".into(),
            Self::Level => {
                format!("{height} ({} dB)", (height - MAX_LEVEL) * Attenuation::DB_PER_STEP)
            }
            Self::Pitch => format!("{} st", signed(PITCH_SHIFTS[shift_of(height)])),
            Self::Notes if value.is_fixed => format!("always {}", self.caption(value)),
            Self::Notes => format!("{} st", signed(height)),
            Self::Width => format!("{height}%"),
            Self::NoiseKind => format!("{height} ({})", NOISE_KINDS[height as usize]),
        }
    }

    /// Returns the short text that is written on a step of a sequence.
    pub fn caption(self, value: Value) -> String {
        if value.is_fixed {
            key_name(KEY_AT_ZERO + value.height as i32)
        } else {
            value.height.to_string()
        }
    }

    /// Draws and labels the lane's rows.
    pub fn grid(self, plot: &Plot) {
        let range = plot.y_range();
        let rows = range.min.ceil() as i32..=range.max.floor() as i32;
        let row_points = plot.area().height() / range.span();
        let interval = [1, 2, 3, 6, 12, 24]
            .into_iter()
            .find(|interval| *interval as f32 * row_points >= LABEL_SPACING)
            .unwrap_or(48);
        let labelled = rows.clone().filter(|row| row % interval == 0).map(|row| row as f32);
        match self {
            Self::Level => labelled.for_each(|row| plot.grid_line(row, &row.to_string())),
            Self::Pitch => {
                labelled.for_each(|row| plot.grid_line(row, &signed(PITCH_SHIFTS[shift_of(row)])))
            }
            Self::Notes => {
                // The rows are shaded like a piano roll in C, so that intervals are easy to find.
                for row in rows {
                    match row.rem_euclid(12) {
                        0 => plot.stripe(row as f32, 0.13),
                        1 | 3 | 6 | 8 | 10 => {}
                        _ => plot.stripe(row as f32, 0.055),
                    }
                }
                labelled.for_each(|row| plot.row_label(row, &signed(row)));
            }
            Self::Width => {
                for width in USUAL_WIDTHS.into_iter().chain([0.0, 100.0]) {
                    plot.grid_line(width, &format!("{width}%"));
                }
            }
            Self::NoiseKind => {
                for (row, name) in rows.map(|row| row as f32).zip(NOISE_KINDS) {
                    plot.stripe(row, 0.055);
                    plot.row_label(row, &row.to_string());
                    plot.row_name(row, name);
                }
            }
        }
    }
}

fn signed(number: f32) -> String {
    if number == 0.0 { "0".into() } else { format!("{number:+}") }
}

/// Returns the index into `PITCH_SHIFTS` for a row of the Pitch lane.
pub fn shift_of(row: f32) -> usize {
    let row = (row as i32).clamp(-SHIFTS_EACH_WAY, SHIFTS_EACH_WAY);
    (if row < 0 { SHIFTS_EACH_WAY - row } else { row }) as usize
}

pub fn row_of(shift: usize) -> f32 {
    let shift = shift as i32;
    (if shift > SHIFTS_EACH_WAY { SHIFTS_EACH_WAY - shift } else { shift }) as f32
}
