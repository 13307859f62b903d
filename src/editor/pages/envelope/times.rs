//! An envelope's four rates as times: what each gives, and the numbers that come nearest to a time.

use super::level_plot::rate;
use super::seconds_per_step;
use super::trace::LevelTrace;
use crate::editor::formatting::duration;
use crate::mos::{Envelope, Phase};

pub const PHASES: [Phase; 4] = [Phase::Attack, Phase::Decay, Phase::Sustain, Phase::Release];

/// In the choice of T, missing the typed time counts for this many times as much as missing another.
const TYPED_WEIGHT: f32 = 30.0;
/// T also sets the speed of the pitch sections, so it is slow to change if the pitch moves.
const STEP_WEIGHTS: [f32; 2] = [0.05, 1.0];

/// The change of level that a phase makes, and the steps that this takes.
#[derive(Clone, Copy)]
struct Slope {
    rise: f32,
    steps: f32,
}

/// Returns `None` for a phase that is never reached or never ends.
fn slope(envelope: &Envelope, phase: Phase) -> Option<Slope> {
    let mut trace = LevelTrace::new(envelope, true);
    if phase == Phase::Release && trace.span(phase).start < trace.key_up {
        // The sustain has faded before the plotted key comes up, so an earlier key-up is measured.
        trace = LevelTrace::new(&Envelope { r#as: 0, ..*envelope }, true);
    }
    let span = trace.span(phase);
    let from = f32::from(trace.level_before(span.start));
    let (rise, steps) = match phase {
        _ if span.is_empty() => return None,
        Phase::Attack | Phase::Decay if trace.is_stuck_in(phase) => return None,
        Phase::Attack => (f32::from(envelope.ala) + 1.0, span.len() as f32),
        Phase::Decay if envelope.ald > envelope.ala => {
            (f32::from(envelope.ald - envelope.ala), span.len() as f32)
        }
        Phase::Decay => (-f32::from(envelope.ala - envelope.ald) - 1.0, span.len() as f32),
        Phase::Sustain if envelope.r#as >= 0 => return None,
        Phase::Sustain => (-from, (from / -f32::from(envelope.r#as)).ceil()),
        _ if !trace.ends => return None,
        _ => (-from, span.len() as f32),
    };
    Some(Slope { rise, steps })
}

fn seconds(envelope: &Envelope, phase: Phase) -> Option<f32> {
    Some(slope(envelope, phase)?.steps * seconds_per_step(envelope))
}

/// Returns the time that a phase takes, to show under its knob. The sustain's is its fade to silence.
pub fn caption(envelope: &Envelope, phase: Phase) -> String {
    seconds(envelope, phase).map_or("holds".into(), duration)
}

fn rate_of(envelope: &mut Envelope, phase: Phase) -> &mut i8 {
    match phase {
        Phase::Attack => &mut envelope.aa,
        Phase::Decay => &mut envelope.ad,
        Phase::Sustain => &mut envelope.r#as,
        Phase::Release | Phase::Done => &mut envelope.ar,
    }
}

/// Returns the envelope whose phase comes nearest to taking this long. The other phases keep their times
/// as nearly as they can.
pub fn fitted(old: &Envelope, typed: Phase, wanted: f32) -> Envelope {
    let start = able_to_take_time(old, typed);
    // A phase of one step is as quick as it can be, whatever T is.
    let kept = |phase| seconds(&start, phase).filter(|time| *time > seconds_per_step(&start));
    let times =
        PHASES.map(|phase| if phase == typed { Some(wanted.max(0.001)) } else { kept(phase) });
    let timed = || PHASES.into_iter().zip(times).filter_map(|(phase, time)| Some((phase, time?)));
    let with_step = |t: u8| {
        let mut envelope = Envelope { t, ..start };
        for (phase, time) in timed() {
            let steps = time / seconds_per_step(&envelope);
            let rise = slope(&envelope, phase).map(|slope| slope.rise);
            let own = rate_of(&mut envelope, phase);
            *own = rise.map_or(*own, |rise| rate(*own, rise, steps));
        }
        let miss = |a: f32, b: f32| (a / b).ln().abs();
        let misses = timed().map(|(phase, time)| {
            let weight = if phase == typed { TYPED_WEIGHT } else { 1.0 };
            weight * seconds(&envelope, phase).map_or(f32::MAX, |taken| miss(taken, time))
        });
        let of_step =
            STEP_WEIGHTS[usize::from(old.moves_pitch())] * miss(t.into(), old.t.max(1).into());
        (misses.sum::<f32>() + of_step, envelope)
    };
    let best = (1..=127).map(with_step).min_by(|(a, _), (b, _)| a.total_cmp(b));
    best.map_or(start, |(_, envelope)| envelope)
}

/// Makes the least change that lets a phase be reached, and gives it some way to go.
fn able_to_take_time(old: &Envelope, phase: Phase) -> Envelope {
    let mut envelope = *old;
    if phase != Phase::Release && slope(&envelope, Phase::Attack).is_none() {
        (envelope.aa, envelope.ala) = (i8::MAX, envelope.ala.min(126));
    }
    match phase {
        Phase::Decay if envelope.ald == envelope.ala => envelope.ald = envelope.ala / 4 * 3,
        Phase::Sustain if slope(&envelope, Phase::Decay).is_none() => {
            (envelope.ad, envelope.ald) = (-1, envelope.ala)
        }
        _ => {}
    }
    let rises = phase == Phase::Attack || (phase == Phase::Decay && envelope.ald > envelope.ala);
    let own = rate_of(&mut envelope, phase);
    *own = own.saturating_abs().max(1) * if rises { 1 } else { -1 };
    envelope
}

/// Says what a typed time has done.
pub fn notice(old: &Envelope, new: &Envelope, phase: Phase) -> String {
    let numbers = |it: &Envelope| {
        let rates = [it.aa, it.ad, it.r#as, it.ar].map(i16::from);
        [it.t.into()].into_iter().chain(rates).chain([it.ala.into(), it.ald.into()])
    };
    let changes =
        ["T", "AA", "AD", "AS", "AR", "ALA", "ALD"].into_iter().zip(numbers(old).zip(numbers(new)));
    let changes: Vec<_> = changes
        .filter(|(_, (old, new))| old != new)
        .map(|(name, (_, new))| format!("{name} {new}"))
        .collect();
    let with =
        if changes.is_empty() { String::new() } else { format!(", with {}", changes.join(", ")) };
    let pitch =
        if old.t != new.t && old.moves_pitch() { " T changes the pitch's speed too." } else { "" };
    format!("The nearest is {}{with}.{pitch}", caption(new, phase))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::synth::{PROGRAMS, Sound};

    #[test]
    fn a_typed_time_is_met_within_a_tenth_from_any_envelope() {
        let envelopes = PROGRAMS.iter().step_by(16).map(|program| program.envelope);
        for old in envelopes.chain([Sound::default().envelopes[0]]) {
            for (phase, wanted) in PHASES.into_iter().flat_map(|it| [(it, 0.2), (it, 2.0)]) {
                let taken = seconds(&fitted(&old, phase, wanted), phase).unwrap();
                assert!((taken / wanted - 1.0).abs() <= 0.101, "{old:?} {phase:?} takes {taken}");
            }
        }
    }

    #[test]
    fn the_other_phases_keep_their_times_when_the_step_changes() {
        let old = Envelope::from_arguments([1, 0, 0, 0, 0, 0, 0, 10, -2, 0, -4, 126, 90]);
        let new = fitted(&old, Phase::Release, 3.0);
        assert!(new.t > 2);
        for phase in [Phase::Attack, Phase::Decay] {
            let ratio = seconds(&new, phase).unwrap() / seconds(&old, phase).unwrap();
            assert!((0.85..1.15).contains(&ratio), "{phase:?} {new:?}");
        }
    }
}
