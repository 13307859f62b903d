//! Plots an envelope's level over one note, with a handle at the end of each phase.

use egui::{Align2, Pos2, Rangef, pos2};

use super::trace::LevelTrace;
use super::{PlotContext, seconds_per_step};
use crate::editor::formatting::{duration, phase_name};
use crate::editor::widgets::Plot;
use crate::mos::{Envelope, Phase};
use crate::synth::Patch;

/// The highest level that a handle sets. With a peak of 127 the attack would never end.
const MAX_LEVEL: f32 = 126.0;
const HANDLES: [(Phase, &str); 4] = [
    (Phase::Attack, "Drag sideways for the attack rate (AA), up or down for the peak (ALA)."),
    (Phase::Decay, "Drag sideways for the decay rate (AD), up or down for its end (ALD)."),
    (Phase::Sustain, "Drag down to fade while the key is held (AS)."),
    (Phase::Release, "Drag sideways for the release rate (AR)."),
];

pub fn show(
    PlotContext { ui, rect, colour, playheads, remark }: PlotContext,
    envelope: &mut Envelope,
    drones: bool,
) {
    let (trace, step_seconds) = (LevelTrace::new(envelope, drones), seconds_per_step(envelope));
    let length = trace.steps.len() as f32;
    let axes =
        [Rangef::new(0.0, length * if trace.ends { 1.18 } else { 1.0 }), Rangef::new(0.0, 127.0)];
    let mut plot = Plot::new(ui, rect, "level", axes, colour);
    plot.time_grid(step_seconds);
    for level in [0.0, 63.0, MAX_LEVEL] {
        plot.grid_line(level, &level.to_string());
    }
    plot.title("LEVEL");
    for (phase, _) in HANDLES {
        let span = trace.span(phase);
        plot.band(span.start as f32..span.end as f32, &labels(&trace, phase, step_seconds));
    }
    let levels = trace.steps.iter().map(|(_, level)| f32::from(*level));
    plot.stairs(0, levels.chain(trace.ends.then_some(0.0)), 1.0);
    let key_up = trace.key_up as f32;
    plot.marker(key_up, "key up");
    plot.notice(ui, remark, Align2::LEFT_BOTTOM);
    for &(age, colour) in playheads {
        let step = match age.since_key_up {
            None => (age.held as f32 / step_seconds).min(key_up),
            Some(seconds) => (key_up + seconds as f32 / step_seconds).min(length),
        };
        plot.playhead(step, colour);
    }

    for (phase, help) in HANDLES {
        let name = format!("{} handle", phase_name(phase));
        let handle = plot.handle(ui, &name, help, corner(&trace, envelope, phase));
        if let Some(target) = handle.target {
            drag(envelope, &trace, phase, target);
        } else if handle.response.double_clicked() {
            reset(envelope, phase);
        }
    }
}

/// Returns alternative labels for a phase, from the longest to the shortest.
fn labels(trace: &LevelTrace, phase: Phase, step_seconds: f32) -> Vec<String> {
    let (name, time) = (phase_name(phase), duration(trace.span(phase).len() as f32 * step_seconds));
    let initial = &name[..1];
    let long = match phase {
        Phase::Release if !trace.ends => vec!["Never ends".into()],
        _ if trace.is_stuck_in(phase) => vec![format!("{name}, until key-up")],
        _ => vec![format!("{name} {time}"), format!("{initial} {time}")],
    };
    [long, vec![name.into(), initial.into()]].concat()
}

/// Returns the point at which a phase ends, in steps and level. Its handle is drawn there.
fn corner(trace: &LevelTrace, envelope: &Envelope, phase: Phase) -> Pos2 {
    let span = trace.span(phase);
    let end =
        if trace.is_stuck_in(phase) && phase != Phase::Sustain { span.start + 1 } else { span.end };
    let level = match phase {
        Phase::Attack => envelope.ala,
        Phase::Decay => envelope.ald,
        Phase::Sustain => trace.level_before(end),
        Phase::Release | Phase::Done => 0,
    };
    pos2(end as f32, level.into())
}

fn drag(envelope: &mut Envelope, trace: &LevelTrace, phase: Phase, target: Pos2) {
    let start = trace.span(phase).start;
    let (steps, level) = (target.x - start as f32, target.y.clamp(0.0, MAX_LEVEL).round());
    let from = f32::from(trace.level_before(start));
    match phase {
        Phase::Attack => {
            (envelope.ala, envelope.aa) = (level as u8, rate(envelope.aa, level + 1.0, steps))
        }
        Phase::Decay => {
            let rise = level - f32::from(envelope.ala);
            // A falling decay ends only once it passes ALD, but a rising one ends on reaching it.
            let rise = if rise > 0.0 { rise } else { rise - 1.0 };
            (envelope.ald, envelope.ad) = (level as u8, rate(envelope.ad, rise, steps));
        }
        // AS has no effect until the decay can end.
        Phase::Sustain if trace.is_stuck_in(Phase::Decay) => {
            (envelope.ad, envelope.ald) = (-1, envelope.ala)
        }
        Phase::Sustain => {
            let steps = steps.min((trace.key_up - start) as f32).max(1.0);
            envelope.r#as = ((level - from) / steps).round().clamp(-127.0, 0.0) as i8;
        }
        Phase::Release | Phase::Done => envelope.ar = rate(envelope.ar, -from.max(1.0), steps),
    }
}

/// Returns the rate that changes the level by `rise` in as near to `steps` steps as possible. Among
/// equally good rates, it picks the nearest to `old`.
pub fn rate(old: i8, rise: f32, steps: f32) -> i8 {
    let rates = (1..=i8::MAX).map(|size| if rise < 0.0 { -size } else { size });
    let miss = |rate: &i8| ((rise / f32::from(*rate)).ceil() - steps.round()).abs() as u32;
    rates.min_by_key(|rate| (miss(rate), rate.abs_diff(old))).unwrap_or(old)
}

fn reset(envelope: &mut Envelope, phase: Phase) {
    let plain = Patch::default().sound.envelopes[0];
    match phase {
        Phase::Attack => (envelope.aa, envelope.ala) = (plain.aa, plain.ala),
        Phase::Decay => (envelope.ad, envelope.ald) = (plain.ad, plain.ald),
        Phase::Sustain => envelope.r#as = plain.r#as,
        Phase::Release | Phase::Done => envelope.ar = plain.ar,
    }
}
