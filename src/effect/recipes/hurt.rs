//! A hurt is short, low and harsh.

use super::Recipe;
use crate::effect::Dice;
use crate::effect::shape::*;
use crate::mos::Channel::{Noise, One, Two};

pub const RECIPES: &[Recipe] = &[punch, grunt, clash, yelp, shock, stagger];

fn punch(dice: &mut Dice) -> Vec<Note> {
    let (top, rate) = (dice.roll(70..=130), dice.roll(5..=9));
    let body = once([slide(-top / 2, 3), slide(-top / 2, steps_to_fade(rate)), SKIP]);
    let slap = steady().fading(dice.roll(8..=15));
    vec![body.fading(rate).on(One, top, 2), slap.on(Noise, dice.pick(&[RUSH, RUMBLE]), 2)]
}

/// Channel 1 drives periodic noise, which falls like a voice.
fn grunt(dice: &mut Dice) -> Vec<Note> {
    let length = dice.roll(3..=5);
    let fall = once([(dice.roll(2..=6), 3), slide(-dice.roll(50..=100), 5 * length), SKIP]);
    vec![
        steady().fading(1).released(16).on(Noise, BUZZ, length),
        fall.unheard().on(One, dice.roll(200..=235), length + 1),
    ]
}

/// Two voices sag, a harsh interval apart.
fn clash(dice: &mut Dice) -> Vec<Note> {
    let (top, rate) = (dice.roll(64..=120), dice.roll(4..=7));
    let sag = once([wait(dice.roll(2..=5)), slide(-dice.roll(30..=60), 15), SKIP]).fading(rate);
    let above = dice.pick(&[SEMITONE, 2 * SEMITONE, TRITONE]);
    vec![sag.knee(1, 6).on(One, top, 3), sag.on(Two, top + above, 3)]
}

fn yelp(dice: &mut Dice) -> Vec<Note> {
    let (start, length) = (dice.roll(80..=135), dice.roll(2..=4));
    let (up, down) = (dice.roll(24..=48), dice.roll(80..=100));
    let cry = once([slide(up, dice.roll(2..=4)), slide(-down, 5 * length), SKIP]);
    vec![cry.fading(2).released(24).on(One, start, length)]
}

/// The noise flickers between periodic and white, while channel 1 drags both down.
fn shock(dice: &mut Dice) -> Vec<Note> {
    let (steps, length) = (dice.roll(1..=3), dice.roll(3..=6));
    let flicker = repeating([wait(steps + 1), leap(ROAR - BUZZ), wait(steps)]);
    let fall = once([(-dice.roll(2..=4), 5 * length + 5), SKIP, SKIP]).fading(4).softer(32);
    vec![
        flicker.fading(2).released(20).on(Noise, BUZZ, length),
        fall.on(One, dice.roll(205..=250), length),
    ]
}

/// A rough tone drops in two or three jolts.
fn stagger(dice: &mut Dice) -> Vec<Note> {
    let (top, drop, length) = (dice.roll(95..=140), dice.roll(14..=26), dice.roll(1..=2));
    let rough = repeating([wait(1), leap(-dice.roll(10..=22)), leap(-dice.roll(6..=16))]);
    let rough = rough.fading(dice.roll(4..=6)).released(14);
    (0..dice.roll(2..=3)).map(|jolt| rough.on(One, top - drop * jolt, length)).collect()
}
