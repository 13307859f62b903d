//! Runs an envelope through the engine's own stepper, a step at a time, to get the values to plot.

use std::ops::Range;

use crate::mos::{Envelope, Phase, Pitch, Stepper};

/// The shortest time, in ticks, for which the plotted key stays down after the decay.
const HOLD_TICKS: usize = 30;
/// A level that moves at all crosses its whole range in fewer steps than this.
const MAX_PHASE_STEPS: usize = 256;
/// The number of steps drawn of a release that never ends.
const DRONE_STEPS: usize = 12;

/// Returns a stepper started at middle C, and a copy of the envelope that steps at every tick.
fn start(envelope: &Envelope) -> (Stepper, Envelope) {
    let mut stepper = Stepper::default();
    stepper.start(Pitch::MIDDLE_C);
    (stepper, Envelope { t: 1, ..*envelope })
}

/// An envelope's level at each step of one note.
pub struct LevelTrace {
    /// The phase that each step was taken in, and the level after it.
    pub steps: Vec<(Phase, u8)>,
    /// The index of the first step after the key is released.
    pub key_up: usize,
    /// Whether the release comes to an end.
    pub ends: bool,
}

impl LevelTrace {
    pub fn new(envelope: &Envelope, may_drone: bool) -> Self {
        let min_hold = (HOLD_TICKS / usize::from(envelope.t.max(1))).max(4);
        let ((mut stepper, envelope), mut steps) = (start(envelope), Vec::new());
        // Takes one step, and returns whether the phase or the level changed.
        let step = |stepper: &mut Stepper, steps: &mut Vec<_>| {
            let before = (stepper.phase(), stepper.level());
            stepper.tick(&envelope);
            steps.push((before.0, stepper.level()));
            before != (stepper.phase(), stepper.level())
        };

        while matches!(stepper.phase(), Phase::Attack | Phase::Decay)
            && step(&mut stepper, &mut steps)
            && steps.len() < 2 * MAX_PHASE_STEPS
        {}
        for _ in 0..min_hold.max(steps.len() / 2) {
            step(&mut stepper, &mut steps);
        }
        let key_up = steps.len();
        stepper.release();
        let max_steps = if envelope.ar == 0 { DRONE_STEPS } else { MAX_PHASE_STEPS };
        for _ in 0..max_steps {
            stepper.end_endless_release(&envelope, may_drone);
            if stepper.phase() != Phase::Done {
                step(&mut stepper, &mut steps);
            }
        }
        Self { steps, key_up, ends: stepper.phase() == Phase::Done }
    }

    /// Returns the range of steps in a phase. A skipped phase has an empty range at its place in
    /// the order.
    pub fn span(&self, phase: Phase) -> Range<usize> {
        let first_from = |rank| self.steps.partition_point(|(phase, _)| (*phase as u8) < rank);
        first_from(phase as u8)..first_from(phase as u8 + 1)
    }

    pub fn level_before(&self, step: usize) -> u8 {
        step.checked_sub(1).map_or(0, |last| self.steps[last].1)
    }

    /// Whether the key comes up with the envelope still in this phase.
    pub fn is_stuck_in(&self, phase: Phase) -> bool {
        self.steps[self.key_up - 1].0 == phase
    }
}

/// Returns the range of steps in each pitch section. A section of length 0 still takes one step.
pub fn sections(envelope: &Envelope) -> [Range<usize>; 3] {
    let mut end = 0;
    envelope.pn.map(|steps| {
        let start = end;
        end += usize::from(steps.max(1));
        start..end
    })
}

/// Returns the quarter-semitones that have been added to the pitch after each step, with no wrap.
pub fn pitch_offsets(envelope: &Envelope) -> impl Iterator<Item = i32> + use<> {
    let (mut stepper, envelope) = start(envelope);
    std::iter::repeat_with(move || {
        stepper.tick(&envelope);
        stepper.pitch_offset()
    })
}
