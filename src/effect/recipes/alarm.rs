//! An alarm repeats a figure for about two seconds.

use super::Recipe;
use crate::effect::Dice;
use crate::effect::shape::*;
use crate::mos::Channel::{Noise, One, Two};

pub const RECIPES: &[Recipe] = &[siren, two_tones, whoop, beeps, klaxon, bell];

/// Returns the duration of a whole number of cycles, which together take about two seconds.
fn whole_cycles(dice: &mut Dice, ticks: i32) -> i32 {
    dice.roll(200..=280) / ticks * ticks / 5
}

fn siren(dice: &mut Dice) -> Vec<Note> {
    let (slope, steps) = dice.pick(&[(1, 45), (2, 24), (3, 14), (5, 9), (2, 32)]);
    let top = dice.roll(1..=8);
    let wail = repeating([(slope, steps), wait(top), (-slope, steps)]).released(30);
    vec![wail.on(One, dice.roll(85..=140), whole_cycles(dice, 2 * steps + top))]
}

/// The machine detunes channel 2 a little, so the two voices beat.
fn two_tones(dice: &mut Dice) -> Vec<Note> {
    let (pitch, steps) = (dice.note(105..=165), dice.roll(12..=36));
    let interval = dice.pick(&[MINOR_THIRD, MAJOR_THIRD, FOURTH, TRITONE]);
    let shape = repeating([wait(steps), leap(-interval), wait(steps - 1)]).released(60);
    let length = whole_cycles(dice, 2 * steps);
    vec![shape.on(One, pitch, length), shape.softer(24).on(Two, pitch, length)]
}

/// The pitch runs off one end of its range, and wraps round to the other.
fn whoop(dice: &mut Dice) -> Vec<Note> {
    let (slope, lead) = (dice.roll(3..=12), dice.roll(0..=20));
    let (slope, start) = dice.pick(&[(slope, lead), (slope, lead), (-slope, 255 - lead)]);
    let shape = once([(slope, 255), (slope, 255), SKIP]).released(60);
    vec![shape.on(One, start, whole_cycles(dice, 256 / slope.abs()))]
}

/// Each beep trills, and is cut short by its own envelope.
fn beeps(dice: &mut Dice) -> Vec<Note> {
    let (pitch, length) = (dice.note(137..=197), dice.roll(7..=11));
    let trill = [wait(2), leap(dice.pick(&[0, SEMITONE, MINOR_THIRD, FOURTH])), wait(1)];
    let beep = repeating(trill).fading(60).knee(1, 2 * length + dice.roll(0..=6));
    let stride = dice.pick(&[0, 0, SEMITONE]);
    (0..dice.roll(4..=5)).map(|index| beep.on(One, pitch + stride * index, length)).collect()
}

/// Channel 1 drives periodic noise up to its pitch, for each of several blasts.
fn klaxon(dice: &mut Dice) -> Vec<Note> {
    let (blasts, length) = (dice.roll(3..=4), dice.roll(11..=15));
    let wind_up = once([slide(dice.roll(36..=64), dice.roll(8..=18)), SKIP, SKIP]);
    let blast = |shape: Shape| shape.every(2).fading(30).knee(1, 3 * length / 2);
    let (pitch, tone) = (dice.roll(150..=185), blast(wind_up.softer(dice.roll(16..=40))));
    let both = |_| [blast(steady()).on(Noise, BUZZ, length), tone.on(One, pitch, length)];
    (0..blasts).flat_map(both).collect()
}

/// Two clashing voices rattle, in bursts that ring on.
fn bell(dice: &mut Dice) -> Vec<Note> {
    let (pitch, length) = (dice.roll(150..=195), dice.roll(12..=17));
    let rattle = repeating([wait(dice.roll(2..=3)), leap(-dice.roll(6..=18)), wait(1)]);
    let (ring, upper) = (rattle.fading(4).knee(1, 3 * length), pitch + dice.roll(18..=42));
    let both = |_| [ring.on(One, pitch, length), ring.on(Two, upper, length)];
    (0..3).flat_map(both).collect()
}
