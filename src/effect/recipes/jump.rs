//! A jump slides up from the middle of the range.

use super::Recipe;
use crate::effect::Dice;
use crate::effect::shape::*;
use crate::mos::Channel::{Noise, One, Two};

pub const RECIPES: &[Recipe] = &[hop, crouch, spring, leap_in_octaves, whoosh, ladder];

/// Rises fast, and slows towards the top.
fn hop(dice: &mut Dice) -> Vec<Note> {
    let (slope, length) = (dice.roll(6..=10), dice.roll(3..=5));
    let arc = once([(slope, 2 * length), (slope / 2, 2 * length), (1, length + 6)]);
    vec![arc.fading(1).released(18).on(One, dice.roll(30..=85), length)]
}

/// Dips before it rises.
fn crouch(dice: &mut Dice) -> Vec<Note> {
    let (dip, length) = (dice.roll(3..=5), dice.roll(4..=6));
    let arc = once([(-dice.roll(4..=6), dip), slide(dice.roll(100..=140), 5 * length), SKIP]);
    vec![arc.fading(dice.roll(1..=2)).released(20).on(One, dice.roll(55..=100), length)]
}

/// Wobbles on its way up.
fn spring(dice: &mut Dice) -> Vec<Note> {
    let (root, stride) = (dice.roll(30..=80), dice.roll(12..=20));
    let wobble = repeating([(dice.roll(7..=11), 3), (-5, 1), (-5, 1)]).released(dice.roll(8..=14));
    (0..dice.roll(4..=5)).map(|step| wobble.on(One, root + stride * step, 1)).collect()
}

/// Two voices rise together, slowly at first.
fn leap_in_octaves(dice: &mut Dice) -> Vec<Note> {
    let (root, length) = (dice.roll(15..=65), dice.roll(3..=5));
    let arc = once([(1, length), (3, 2 * length), (dice.roll(4..=6), 2 * length + 5)]);
    let arc = arc.fading(1).released(20);
    let upper = root + dice.pick(&[OCTAVE, OCTAVE + 1, FIFTH]);
    vec![arc.on(One, root, length), arc.softer(16).on(Two, upper, length)]
}

/// A breath of noise swells behind the tone.
fn whoosh(dice: &mut Dice) -> Vec<Note> {
    let rate = dice.roll(3..=5);
    let steps = steps_to_fade(rate);
    let rise = once([slide(dice.roll(90..=130), steps), SKIP, SKIP]).fading(rate).knee(1, 8);
    let breath = steady().swelling(dice.roll(14..=30)).fading(rate + 1).softer(dice.roll(32..=48));
    let length = twentieths(steps);
    vec![rise.on(One, dice.roll(80..=120), length), breath.on(Noise, HISS, length)]
}

/// Rises in steps that are slow enough to hear.
fn ladder(dice: &mut Dice) -> Vec<Note> {
    let (ticks, steps) = (dice.roll(2..=4), dice.roll(5..=7));
    let stride = dice.pick(&[2 * SEMITONE, MINOR_THIRD, MAJOR_THIRD]);
    let rungs = once([wait(1), (stride, steps), SKIP]).every(ticks).fading(4).released(40);
    vec![rungs.on(One, dice.note(53..=109), twentieths(ticks * steps))]
}
