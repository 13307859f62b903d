//! A power-up climbs for about a second.

use super::Recipe;
use crate::effect::Dice;
use crate::effect::shape::*;
use crate::mos::Channel::{Noise, One, Two};

pub const RECIPES: &[Recipe] = &[arpeggios, staircase, spiral, charge, fanfare, engine];

/// Plays a shape several times, each higher than the last.
fn climb(dice: &mut Dice, shape: Shape, length: i32) -> Vec<Note> {
    let (root, stride) = (dice.note(41..=89), dice.pick(&[MINOR_THIRD, MAJOR_THIRD, FOURTH]));
    (0..dice.roll(4..=5)).map(|step| shape.on(One, root + stride * step, length)).collect()
}

fn arpeggios(dice: &mut Dice) -> Vec<Note> {
    let [low, high] =
        dice.pick(&[[MAJOR_THIRD, MINOR_THIRD], [FOURTH, MAJOR_THIRD], [FIFTH, FOURTH]]);
    let (ticks, length) = dice.pick(&[(2, 2), (3, 2), (2, 3), (5, 3)]);
    let chord = repeating([wait(1), leap(low), leap(high)]).every(ticks).released(4 * ticks);
    climb(dice, chord, length)
}

fn staircase(dice: &mut Dice) -> Vec<Note> {
    let (steps, length) = dice.pick(&[(5, 2), (10, 2), (15, 3), (7, 3)]);
    let sweep = repeating([slide(dice.roll(40..=70), steps - 2), (2, 1), (2, 1)]);
    let sweep = sweep.released(dice.pick(&[6, 8, 12]));
    climb(dice, sweep, length)
}

/// Each step goes a half, a third or a quarter of the way round the range of pitches, and so wraps.
/// That makes as many lines, which rise together.
fn spiral(dice: &mut Dice) -> Vec<Note> {
    let (change, steps) = dice.pick(&[(-125, 38), (-124, 28), (88, 27), (87, 42), (66, 28)]);
    let (bottom, ticks) = (dice.roll(0..=8), dice.roll(2..=3));
    let shape = once([(change, steps), SKIP, SKIP]).every(ticks).released(dice.roll(12..=30));
    vec![shape.on(One, bottom - change, twentieths(steps * ticks))]
}

/// Two voices swell and speed up, and then ring at the top.
fn charge(dice: &mut Dice) -> Vec<Note> {
    let (root, length) = (dice.note(21..=61), dice.roll(8..=14));
    let (slow, fast) = (3 * length, 2 * length);
    let rise = once([(1, slow), (3, fast), SKIP]).swelling(dice.roll(12..=40));
    let ring = vibrato(dice.roll(1..=2), 2).fading(dice.roll(3..=5));
    let (top, above) = (root + slow + 3 * fast, dice.pick(&[1, MAJOR_THIRD, FIFTH, OCTAVE]));
    vec![
        rise.on(One, root, length),
        rise.softer(16).on(Two, root + above, length),
        ring.on(One, top + MINOR_THIRD, 4),
        ring.softer(16).on(Two, top + MINOR_THIRD + above, 4),
    ]
}

/// A second voice follows the tune, a little later and softer.
fn fanfare(dice: &mut Dice) -> Vec<Note> {
    const TUNES: [[i32; 4]; 4] = [
        [0, MAJOR_THIRD, FIFTH, OCTAVE],
        [0, FOURTH, SIXTH, OCTAVE + FOURTH],
        [0, FIFTH, OCTAVE, OCTAVE + FIFTH],
        [0, SIXTH, FIFTH, OCTAVE + MAJOR_THIRD],
    ];
    let (root, tune, length) = (dice.note(77..=133), dice.pick(&TUNES), dice.roll(1..=3));
    let shape = vibrato(1, dice.roll(1..=2)).fading(dice.roll(2..=3));
    let play = |shape: Shape, channel| tune.map(|step| shape.on(channel, root + step, length));
    let mut notes = Vec::from(play(shape, One));
    notes.insert(1, rest(Two, root, length + 1));
    notes.extend(play(shape.softer(32), Two));
    notes
}

/// Periodic noise follows the tone up, far below it, and the tone shakes as it goes.
fn engine(dice: &mut Dice) -> Vec<Note> {
    let (root, stride, length) = (dice.roll(90..=130), dice.roll(16..=22), dice.roll(2..=4));
    let rev = repeating([(dice.roll(4..=6), 4), (-3, 2), (2, 1)]).softer(16).released(8);
    let mut notes: Vec<_> = (0..5).map(|step| rev.on(One, root + stride * step, length)).collect();
    notes.insert(1, steady().released(8).on(Noise, BUZZ, 5 * length));
    notes
}
