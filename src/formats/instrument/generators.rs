//! Works out the steps of Furnace's ADSR and LFO macros. Each moves a level that has eight bits of
//! fraction between a bottom and a top, and the bottom can be the higher of the two.

use super::macros::Macro;
use super::steps::Steps;
use crate::envelope::sequence::MAX_STEPS;

// These are the places of the settings among a macro's values.
pub const BOTTOM: usize = 0;
pub const TOP: usize = 1;
pub const ATTACK_RATE: usize = 2;
pub const HOLD_FRAMES: usize = 3;
pub const DECAY_RATE: usize = 4;
pub const SUSTAIN_LEVEL: usize = 5;
pub const SUSTAIN_FRAMES: usize = 6;
pub const SUSTAIN_RATE: usize = 7;
pub const RELEASE_RATE: usize = 8;
pub const LFO_RATE: usize = 11;
pub const LFO_SHAPE: usize = 12;
pub const LFO_PHASE: usize = 13;
pub const SETTINGS: usize = 16;

pub const TRIANGLE: i64 = 0;
pub const SAW: i64 = 1;
const PULSE_CYCLE: i64 = 1 << 16;

pub fn settings(of: &Macro) -> [i64; SETTINGS] {
    std::array::from_fn(|index| of.values.get(index).map_or(0, |value| (*value).into()))
}

pub fn saturated(value: i64) -> i32 {
    value.clamp(i32::MIN.into(), i32::MAX.into()) as i32
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd)]
enum Phase {
    Attack,
    Decay,
    Sustain,
    Release,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Adsr {
    /// The level is mirrored if the macro is upside down, so that the attack always rises.
    level: i64,
    phase: Phase,
    /// The number of further frames for which the level stays as it is.
    wait: i64,
}

pub fn adsr(source: &Macro) -> Steps<i32> {
    let mut steps = adsr_frames(source).map(|(value, _)| value).simplified();
    // The wait for key-up starts on the first frame at the sustain level, so that a key which comes
    // up on any of those frames gets its release.
    if let Some(release) = steps.release {
        let held = &steps.values[..release];
        let waits = held.iter().rev().take_while(|value| Some(*value) == held.last()).count();
        steps.remove(release + 1 - waits..release);
    }
    steps
}

/// Returns the value on each frame, with the value that would follow it if the key came up then.
pub fn adsr_frames(source: &Macro) -> Steps<(i32, i32)> {
    let values = settings(source);
    let mirrored = |value: i64| if values[BOTTOM] > values[TOP] { !value } else { value };
    let bottom = mirrored(values[BOTTOM]) << 8;
    let [top, sustain] = [TOP, SUSTAIN_LEVEL].map(|index| mirrored(values[index]) << 8 | 0xff);
    let step = |Adsr { level, phase, .. }, frames: usize| {
        let moved = |level, phase| Adsr { level, phase, wait: frames as i64 - 1 };
        match phase {
            Phase::Attack if level + values[ATTACK_RATE] >= top => {
                Adsr { level: top, phase: Phase::Decay, wait: values[HOLD_FRAMES] }
            }
            Phase::Attack => moved(level + values[ATTACK_RATE], phase),
            Phase::Decay if level - values[DECAY_RATE] <= sustain => {
                Adsr { level: sustain, phase: Phase::Sustain, wait: values[SUSTAIN_FRAMES] }
            }
            Phase::Decay => moved(level - values[DECAY_RATE], phase),
            Phase::Sustain => moved((level - values[SUSTAIN_RATE]).max(bottom), phase),
            Phase::Release => moved((level - values[RELEASE_RATE]).max(bottom), phase),
        }
    };
    let next = |state: Adsr, is_held: bool| match state {
        _ if !is_held && state.phase < Phase::Release => {
            step(Adsr { phase: Phase::Release, ..state }, source.frames_per_step())
        }
        Adsr { wait: 1.., .. } => Adsr { wait: state.wait - 1, ..state },
        _ => step(state, source.frames_per_step()),
    };
    let start = Adsr { level: bottom, phase: Phase::Attack, wait: 0 };
    let first = step(start, source.frames_in_first_step());
    let states = Steps::trace(first, true, next, |state| state);
    let value = |state: Adsr| saturated(mirrored(state.level >> 8));
    states.map(|state| (value(state), value(next(state, false))))
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Lfo {
    /// The level, or for a pulse the place in its cycle.
    position: i64,
    /// The amount that each step adds to the position.
    rate: i64,
    /// The number of further frames for which the position stays as it is.
    wait: usize,
}

pub fn lfo(source: &Macro) -> Steps<i32> {
    let values = settings(source);
    let (bottom, top, shape) = (values[BOTTOM], values[TOP], values[LFO_SHAPE] & 3);
    let (low, high) = (bottom.min(top) << 8, bottom.max(top) << 8 | 0xff);
    let (from, to, phase) = (bottom << 8, top << 8 | 0xff, values[LFO_PHASE] & 1023);
    let rate = if bottom > top { -values[LFO_RATE] } else { values[LFO_RATE] };
    let (position, rate, cycle) = match shape {
        TRIANGLE if phase >= 512 => {
            (to + (((from - to) * (phase - 512)) >> 9), -rate, 2 * (high - low))
        }
        TRIANGLE => (from + (((to - from) * phase) >> 9), rate, 2 * (high - low)),
        SAW => (from + (((to - from) * phase) >> 10), rate, high - low),
        _ => (phase << 6, values[LFO_RATE], PULSE_CYCLE),
    };
    let step = |Lfo { position, rate, .. }, frames: usize| {
        let moved = position + rate;
        let overshoots = if rate > 0 { moved > high } else { moved < low };
        let (position, rate) = match shape {
            TRIANGLE if overshoots => (position - rate, -rate),
            SAW if overshoots => (moved - rate.signum() * cycle, rate),
            TRIANGLE | SAW => (moved, rate),
            _ => (moved.rem_euclid(PULSE_CYCLE), rate),
        };
        Lfo { position, rate, wait: frames - 1 }
    };
    let next = |state: Lfo, _| match state.wait {
        0 => step(state, source.frames_per_step()),
        wait => Lfo { wait: wait - 1, ..state },
    };
    let first = step(Lfo { position, rate, wait: 0 }, source.frames_in_first_step());
    let value = |state: Lfo| match shape {
        TRIANGLE | SAW => state.position >> 8,
        _ if state.position >= PULSE_CYCLE / 2 => top,
        _ => bottom,
    };
    let states = Steps::trace(first, false, next, |state| state);
    let mut steps = states.map(|state| saturated(value(state))).simplified();
    let cycle_frames = cycle as f64 / rate.abs() as f64 * source.frames_per_step() as f64;
    close_loop(&mut steps, source.delay.into(), cycle_frames);
    steps
}

/// An LFO can take many cycles to repeat exactly. If those are too long for a sequence, this loops
/// as many whole cycles as fit after the frame `start`.
fn close_loop(steps: &mut Steps<i32>, start: usize, cycle_frames: f64) {
    let cycles = ((MAX_STEPS - start) as f64 / cycle_frames).floor();
    if steps.values.len() > MAX_STEPS && cycles >= 1.0 {
        steps.values.truncate(start + (cycles * cycle_frames).round().max(1.0) as usize);
        (steps.loop_start, steps.is_approximate) = (Some(start), true);
    }
}
