//! A blip is the shortest kind, for menus and text.

use super::Recipe;
use crate::effect::Dice;
use crate::effect::shape::*;
use crate::mos::Channel::{Noise, One, Two};

pub const RECIPES: &[Recipe] = &[pip, two_tones, chirp, double, tick, dyad];

fn pip(dice: &mut Dice) -> Vec<Note> {
    let shape = steady().fading(dice.roll(0..=6)).released(dice.roll(16..=60));
    vec![shape.on(One, dice.note(89..=201), dice.roll(1..=2))]
}

fn two_tones(dice: &mut Dice) -> Vec<Note> {
    let interval = dice.pick(&[-OCTAVE, -FIFTH, -FOURTH, MAJOR_THIRD, FIFTH, OCTAVE]);
    let shape = once([wait(dice.roll(3..=5)), leap(interval), SKIP]).released(40);
    vec![shape.on(One, dice.note(101..=181), 2)]
}

fn chirp(dice: &mut Dice) -> Vec<Note> {
    let slope = dice.roll(6..=14) * dice.pick(&[-1, 1]);
    let shape = once([(slope, 3), (-slope, dice.roll(0..=3)), SKIP]).released(dice.roll(16..=32));
    vec![shape.on(One, dice.roll(100..=190), 1)]
}

fn double(dice: &mut Dice) -> Vec<Note> {
    let pitch = dice.note(113..=193);
    let shape = steady().fading(60).knee(2, dice.roll(3..=8));
    let second = pitch + dice.pick(&[0, 0, 2 * SEMITONE, -MINOR_THIRD, FOURTH]);
    vec![shape.on(One, pitch, 2), shape.on(One, second, 1)]
}

/// Channel 1 drives periodic noise, which is thin and low.
fn tick(dice: &mut Dice) -> Vec<Note> {
    let bend = once([(dice.roll(-3..=1), 8), SKIP, SKIP]).unheard();
    let shape = steady().fading(dice.roll(2..=8)).released(dice.roll(18..=30));
    vec![shape.on(Noise, BUZZ, 1), bend.on(One, dice.note(209..=245), 2)]
}

fn dyad(dice: &mut Dice) -> Vec<Note> {
    let (root, shape) = (dice.note(89..=169), steady().fading(dice.roll(8..=16)));
    let upper = root + dice.pick(&[MAJOR_THIRD, FOURTH, FIFTH, OCTAVE]);
    vec![shape.on(One, root, 1), shape.softer(8).on(Two, upper, 1)]
}
