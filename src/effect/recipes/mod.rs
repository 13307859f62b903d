//! The recipes for each kind of effect.
//!
//! A recipe may use four envelopes, which is all that a patch holds, and five notes on each channel,
//! which is all that a queue holds. Each channel's first note comes before any other, so that a BBC
//! Micro reaches them all soon.

mod alarm;
mod blip;
mod coin;
mod explosion;
mod hurt;
mod jump;
mod laser;
mod power_up;

use super::{Dice, Kind, Note};

pub type Recipe = fn(&mut Dice) -> Vec<Note>;

pub fn of(kind: Kind) -> &'static [Recipe] {
    match kind {
        Kind::Coin => coin::RECIPES,
        Kind::Laser => laser::RECIPES,
        Kind::Explosion => explosion::RECIPES,
        Kind::PowerUp => power_up::RECIPES,
        Kind::Hurt => hurt::RECIPES,
        Kind::Jump => jump::RECIPES,
        Kind::Blip => blip::RECIPES,
        Kind::Alarm => alarm::RECIPES,
    }
}
