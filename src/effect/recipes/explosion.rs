//! An explosion is white noise that dies away. Most have channel 1 drive the noise, unheard.

use super::Recipe;
use crate::effect::Dice;
use crate::effect::shape::*;
use crate::mos::Channel::{Noise, One, Two};

pub const RECIPES: &[Recipe] = &[boom, crunch, crackle, chain, thud, rolling];

/// Returns the level of a blast, and its length in twentieths of a second.
fn blast(dice: &mut Dice) -> (Shape, i32) {
    let (ticks, rate) = dice.pick(&[(2, 3), (1, 1), (3, 2), (3, 4), (2, 1)]);
    let shape = steady().every(ticks).fading(rate).knee(rate + dice.roll(0..=3), 24);
    (shape, twentieths(ticks * steps_to_fade(rate)))
}

fn boom(dice: &mut Dice) -> Vec<Note> {
    let (level, length) = blast(dice);
    let sink =
        once([slide(-dice.roll(40..=80), dice.roll(4..=14)), (-1, length.min(30) * 2), SKIP]);
    let sink = sink.every(dice.roll(2..=3)).unheard();
    vec![level.on(Noise, ROAR, length), sink.on(One, dice.roll(225..=255), length)]
}

/// The noise steps down through its three fixed rates.
fn crunch(dice: &mut Dice) -> Vec<Note> {
    let (rate, ticks) = (dice.roll(2..=5), dice.roll(1..=3));
    let (hiss, rush) = (dice.roll(1..=2), dice.roll(1..=4));
    let tail = steady().every(ticks).fading(rate).softer(8 * rush);
    vec![
        steady().on(Noise, HISS, hiss),
        steady().fading(1).on(Noise, RUSH, rush),
        tail.on(Noise, RUMBLE, twentieths(ticks * steps_to_fade(rate))),
    ]
}

/// The rate of the noise wraps round and round its range, which sounds like falling rubble.
fn crackle(dice: &mut Dice) -> Vec<Note> {
    let (level, length) = blast(dice);
    let scatter = once([(-2, dice.roll(3..=8)), (-dice.roll(50..=110), 255), SKIP]);
    let scatter = scatter.every(dice.roll(2..=4)).unheard();
    vec![level.on(Noise, ROAR, length), scatter.on(One, 255, length)]
}

/// Short blasts lead to a long one, and each is lower than the last.
fn chain(dice: &mut Dice) -> Vec<Note> {
    let (level, length) = blast(dice);
    let hit = steady().fading(dice.roll(4..=6));
    let sink = once([(-6, 6), (-1, 60), SKIP]).every(2).unheard();
    let (hits, drop) = (dice.roll(1..=3), dice.roll(8..=20));
    let mut notes = Vec::new();
    for index in 0..=hits {
        let (shape, length) = if index < hits { (hit, dice.roll(2..=4)) } else { (level, length) };
        notes.extend([shape.on(Noise, ROAR, length), sink.on(One, 255 - drop * index, length)]);
    }
    notes
}

/// A low tone drops away under the start of the noise.
fn thud(dice: &mut Dice) -> Vec<Note> {
    let (rate, top) = (dice.roll(3..=5), dice.roll(50..=100));
    let body = once([slide(-top, 14), SKIP, SKIP]).fading(dice.roll(5..=8));
    let noise = steady().every(2).fading(rate).knee(rate + 6, 32);
    let length = twentieths(2 * steps_to_fade(rate));
    vec![noise.on(Noise, dice.pick(&[HISS, RUSH, RUMBLE]), length), body.on(Two, top, 3)]
}

/// The noise sinks again and again, as thunder does.
fn rolling(dice: &mut Dice) -> Vec<Note> {
    let (ticks, steps) = (dice.roll(2..=4), dice.roll(6..=14));
    let roll = repeating([slide(-dice.roll(70..=120), steps), slide(30, 2), SKIP]);
    let length = twentieths(ticks * steps_to_fade(2));
    vec![
        steady().every(ticks).fading(2).on(Noise, ROAR, length),
        roll.every(2).unheard().on(One, dice.roll(225..=255), length),
    ]
}
