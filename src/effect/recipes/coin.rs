//! A coin is short and bright, and ends higher than it starts.

use super::Recipe;
use crate::effect::Dice;
use crate::effect::shape::*;
use crate::mos::Channel::{One, Two};

pub const RECIPES: &[Recipe] = &[two_notes, run, shimmer, echo, chime];

const INTERVALS: [i32; 5] = [MAJOR_THIRD, FOURTH, FIFTH, SIXTH, OCTAVE];

fn two_notes(dice: &mut Dice) -> Vec<Note> {
    let (first, rate) = (dice.roll(4..=9), dice.roll(3..=6));
    let shape = once([wait(first), leap(dice.pick(&INTERVALS)), SKIP]).fading(rate);
    let length = twentieths(first + steps_to_fade(rate));
    vec![shape.knee(1, first + 4).on(One, dice.note(125..=185), length)]
}

/// Runs up a chord, and lets its top note ring.
fn run(dice: &mut Dice) -> Vec<Note> {
    const CHORDS: [&[i32]; 5] = [
        &[0, MAJOR_THIRD, FIFTH],
        &[0, FIFTH, OCTAVE],
        &[0, FOURTH, SIXTH, OCTAVE],
        &[0, MAJOR_THIRD, FIFTH, OCTAVE],
        &[0, FIFTH, MAJOR_THIRD, OCTAVE + MAJOR_THIRD],
    ];
    let (root, shape) = (dice.note(113..=169), steady().fading(dice.roll(3..=7)));
    dice.pick(&CHORDS).iter().map(|interval| shape.on(One, root + interval, 1)).collect()
}

/// The second note trills as it fades.
fn shimmer(dice: &mut Dice) -> Vec<Note> {
    let (root, steps) = (dice.note(105..=153), dice.roll(2..=4));
    let trill = [wait(steps), leap(dice.pick(&[FOURTH, FIFTH, OCTAVE])), wait(steps - 1)];
    let ring = repeating(trill).fading(dice.roll(2..=4));
    vec![steady().on(One, root, dice.roll(1..=2)), ring.on(One, root + dice.pick(&INTERVALS), 4)]
}

/// The second note comes back twice, on another channel.
fn echo(dice: &mut Dice) -> Vec<Note> {
    let (root, interval, delay) = (dice.note(133..=181), dice.pick(&INTERVALS), dice.roll(2..=3));
    let (first, rate) = (dice.roll(4..=6), dice.roll(8..=12));
    let shape = once([wait(first), leap(interval), SKIP]).fading(rate).knee(1, first + 2);
    let (top, ring) = (root + interval, steady().fading(rate));
    vec![
        shape.on(One, root, 3),
        rest(Two, top, delay + 1),
        ring.softer(16).on(Two, top, delay),
        ring.softer(40).on(Two, top, delay),
    ]
}

/// Two voices flick up to a chord.
fn chime(dice: &mut Dice) -> Vec<Note> {
    let (root, rise) = (dice.note(109..=149), dice.pick(&[SIXTH, OCTAVE, OCTAVE + MINOR_THIRD]));
    let shape = once([wait(2), slide(rise, dice.pick(&[3, 4, 6])), SKIP]).fading(dice.roll(2..=4));
    let upper = root + dice.pick(&[MAJOR_THIRD, FOURTH, FIFTH]);
    vec![shape.on(One, root, 5), shape.softer(16).on(Two, upper, 5)]
}
