//! The VST3's note expressions, as Steinberg's `ivstnoteexpression.h` and `ivstevents.h` give them.

use vst3::Steinberg::Vst::NoteExpressionTypeInfo_::NoteExpressionTypeFlags_::kIsBipolar;

use super::Options;
use super::playback::{BLOCKS, assert_plays_key, start_with};
use crate::vst3::{Call, Library};

const VOLUME: u32 = 0;
const PAN: u32 = 1;
const TUNING: u32 = 2;
const OCTAVE_UP: f64 = 0.5 + 12.0 / 240.0;

/// Plays a note whose id is 1, with an expression if one is given.
fn play(library: &Library, expression: Option<(u32, f64)>) -> Vec<f32> {
    let mut instance = library.instance();
    let audio = start_with(&mut instance, &[("timbre", "50"), ("part1_volume", "12")]);
    let express = |call: Call, (kind, value)| call.express(1, kind, value);
    audio.record(expression.into_iter().fold(Call::default().note_on(69, 1, 0.0), express), BLOCKS)
}

pub fn a_note_ons_tuning_is_heard_and_an_expression_adds_to_it(options: &Options) {
    let library = Library::load(&options.bundle);
    let mut instance = library.instance();
    let audio = start_with(&mut instance, &[]);
    let hear = |call| audio.record(call, BLOCKS);
    assert_plays_key(&hear(Call::default().note_on(60, 1, 50.0)), 60.5);
    assert_plays_key(&hear(Call::default().express(1, TUNING, OCTAVE_UP)), 72.5);
    assert_plays_key(&hear(Call::default().lift(60).note_on(60, -1, -25.0)), 59.75);
    assert_plays_key(&hear(Call::default().lift(60).press(60)), 60.0);
}

pub fn an_expression_reaches_a_held_note_after_many_later_notes(options: &Options) {
    let library = Library::load(&options.bundle);
    let mut instance = library.instance();
    let audio = start_with(&mut instance, &[]);
    audio.call(Call::default().note_on(60, 0, 0.0));
    for id in 1..100 {
        audio.call(Call::default().note_on(67, id, 0.0).at(50).lift(67));
    }
    let call = Call::default().express(0, TUNING, OCTAVE_UP).express(99, VOLUME, 0.0);
    assert_plays_key(&audio.record(call, BLOCKS), 72.0);
}

pub fn no_expression_changes_a_note_at_its_default(options: &Options) {
    let library = Library::load(&options.bundle);
    let (plain, expressions) = (play(&library, None), library.instance().note_expressions());
    assert_eq!(expressions.len(), 6);
    for info in expressions {
        let (kind, range) = (info.typeId, info.valueDesc);
        assert!(play(&library, Some((kind, range.defaultValue))) == plain, "expression {kind}");
        assert_eq!([range.minimum, range.maximum], [0.0, 1.0]);
        let is_bipolar = i64::from(info.flags) & i64::from(kIsBipolar) != 0;
        assert_eq!(is_bipolar, [PAN, TUNING].contains(&kind));
    }
}

pub fn volume_and_pan_expressions_have_steinbergs_ranges(options: &Options) {
    let library = Library::load(&options.bundle);
    let left_peak = |expression| {
        let sound = play(&library, expression);
        sound[sound.len() / 2..].iter().copied().fold(0.0, f32::max)
    };
    let gain = |kind, value| left_peak(Some((kind, value))) / left_peak(None);
    for (value, expected) in [(0.0, 0.0), (0.125, 0.5), (0.5, 2.0), (1.0, 4.0)] {
        let gain = gain(VOLUME, value);
        assert!((gain - expected).abs() < 0.05, "a volume of {value} has a gain of {gain}");
    }
    assert!(gain(PAN, 0.0) >= 1.0 && gain(PAN, 1.0) < 0.01);
}
