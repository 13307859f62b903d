//! The kinds of noise that Furnace plays on the SN76489 for a duty macro and an arpeggio.
//!
//! Bit 0 of the duty picks white noise, and bit 1 picks tuned noise. Otherwise the note picks one
//! of the three preset rates: C the low, C sharp the medium and D the high. Any other note changes
//! nothing.

use super::macros::Note;
use super::steps::Steps;
use crate::chip::NoiseControl;
use crate::envelope::sequence::Cursor;

const WHITE: u8 = 4;
const LOW_RATE: u8 = 2;
pub const PERIODIC_TUNED: NoiseControl = NoiseControl::new(3);
pub const WHITE_TUNED: NoiseControl = NoiseControl::new(7);

pub fn uses_preset_rate(duty: i32) -> bool {
    duty & 2 == 0
}

/// Returns the kind on each frame. A note that follows the key is taken from the key of C.
pub fn kinds(duty: &Steps<i32>, arpeggio: &Steps<i32>) -> Steps<NoiseControl> {
    if arpeggio.values.is_empty() || !duty.values.iter().copied().any(uses_preset_rate) {
        return duty.map(kind_on_c);
    }
    let has_release = duty.release.is_some() || arpeggio.release.is_some();
    let (duty, arpeggio) = (duty.sequence(), arpeggio.sequence());
    let mode_at = |cursor: Cursor| cursor.step(&duty).unwrap_or_default();
    let note_at = |cursor: Cursor| cursor.step(&arpeggio).unwrap_or_default();

    let next = |(old_mode, old_note, kind): (Cursor, Cursor, NoiseControl), is_held| {
        let (mut mode, mut note) = (old_mode, old_note);
        mode.advance(&duty, is_held);
        note.advance(&arpeggio, is_held);
        let has_run_out = arpeggio.loop_start().is_none()
            && old_note.index(&arpeggio) == Some(arpeggio.steps().len() - 1);
        // Once the arpeggio has run out, only a new mode is written, and the key picks its rate.
        let kind = if !has_run_out {
            kind_of(mode_at(mode), note_at(note)).unwrap_or(kind)
        } else if mode_at(mode) != mode_at(old_mode) {
            kind_on_c(mode_at(mode))
        } else {
            kind
        };
        (mode, note, kind)
    };
    let start = Cursor::default();
    let kind = kind_of(mode_at(start), note_at(start)).unwrap_or(kind_on_c(mode_at(start)));
    let states = Steps::trace((start, start, kind), has_release, next, |(mode, note, kind)| {
        (mode.index(&duty), note.index(&arpeggio), kind.bits())
    });
    states.map(|(_, _, kind)| kind).simplified()
}

fn kind_on_c(duty: i32) -> NoiseControl {
    let rate = if uses_preset_rate(duty) { LOW_RATE } else { PERIODIC_TUNED.bits() };
    NoiseControl::new(if duty & 1 != 0 { WHITE | rate } else { rate })
}

/// Returns `None` if the note picks no rate.
fn kind_of(duty: i32, note: i32) -> Option<NoiseControl> {
    let (Note::Fixed(semitones) | Note::FromKey(semitones)) = Note::of(note);
    let above_c = if uses_preset_rate(duty) { semitones.rem_euclid(12) as u8 } else { 0 };
    (above_c <= LOW_RATE).then(|| NoiseControl::new(kind_on_c(duty).bits() - above_c))
}
