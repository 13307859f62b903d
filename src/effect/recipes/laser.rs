//! A laser starts high, and falls fast.

use super::Recipe;
use crate::effect::Dice;
use crate::effect::shape::*;
use crate::mos::Channel::{Noise, One, Two};

pub const RECIPES: &[Recipe] = &[bolt, burst, twin, growl, warble, blaster];

/// Dives, and then flattens out.
fn dive(dice: &mut Dice, top: i32, steps: i32) -> Shape {
    let (first, drop) = (steps / 4, dice.roll(top / 3..=top / 2));
    once([slide(-drop, first), slide(drop + 20 - top, steps - first), SKIP])
}

fn bolt(dice: &mut Dice) -> Vec<Note> {
    let (top, length) = (dice.roll(195..=245), dice.roll(2..=6));
    let shape = dive(dice, top, 5 * length + 4).fading(dice.roll(1..=2)).released(20);
    vec![shape.on(One, top, length)]
}

/// The sweep repeats within each note, and each note starts lower.
fn burst(dice: &mut Dice) -> Vec<Note> {
    let (top, drop) = (dice.roll(205..=245), dice.roll(16..=26));
    let (steps, length) = dice.pick(&[(5, 1), (5, 2), (10, 2), (7, 3)]);
    let sweep = [slide(-dice.roll(50..=80), steps - 2), (-4, 1), (-4, 1)];
    let shape = repeating(sweep).fading(dice.roll(2..=3)).released(30);
    (0..dice.roll(3..=4)).map(|shot| shape.on(One, top - drop * shot, length)).collect()
}

/// Two sweeps start together, and drift apart.
fn twin(dice: &mut Dice) -> Vec<Note> {
    let (top, rate) = (dice.roll(200..=240), dice.roll(3..=5));
    let steps = steps_to_fade(rate);
    let fall = |distance: i32| once([slide(-distance, steps), SKIP, SKIP]).fading(rate);
    let (far, near, below) = (dice.roll(160..=195), dice.roll(90..=125), dice.roll(2..=FOURTH));
    let length = twentieths(steps);
    vec![fall(far).on(One, top, length), fall(near).on(Two, top - below, length)]
}

/// Periodic noise follows the tone down, far below it.
fn growl(dice: &mut Dice) -> Vec<Note> {
    let (top, length) = (dice.roll(225..=253), dice.roll(4..=8));
    let tone = once([slide(-dice.roll(120..=180), 5 * length), (-2, 10), SKIP]);
    vec![
        tone.fading(2).released(10).softer(dice.roll(0..=16)).on(One, top, length),
        steady().fading(1).released(10).on(Noise, BUZZ, length),
    ]
}

/// Each step goes a half or a third of the way round the range of pitches, and so wraps. That makes
/// two or three lines, which fall together.
fn warble(dice: &mut Dice) -> Vec<Note> {
    let (change, steps) = dice.pick(&[(124, 28), (125, 38), (-88, 27), (-87, 39)]);
    let (top, ticks) = (dice.roll(243..=251), dice.pick(&[1, 1, 2]));
    let shape = once([(change, steps), SKIP, SKIP]).every(ticks).fading(dice.roll(1..=3));
    let shape = shape.released(dice.roll(30..=60));
    vec![shape.on(One, top - change, twentieths(steps * ticks))]
}

/// A crack of noise leads the tone.
fn blaster(dice: &mut Dice) -> Vec<Note> {
    let (top, rate) = (dice.roll(180..=235), dice.roll(3..=5));
    let steps = steps_to_fade(rate);
    let crack = steady().fading(dice.roll(4..=8)).knee(10, 24);
    vec![
        dive(dice, top, steps).fading(rate).knee(1, 6).on(One, top, twentieths(steps)),
        crack.on(Noise, dice.pick(&[HISS, RUSH]), 2),
    ]
}
