//! How long BASIC takes.
//!
//! Work is counted as it is done, but takes time only when a loop goes round: the pass is then
//! charged for its work, less any time that it spent waiting.

use crate::basic::arithmetic::{Function, Operator};
use crate::basic::program::{Address, Op};
use crate::mos::TICKS_PER_SECOND;

type Microseconds = i64;

const TICK: Microseconds = 1_000_000 / TICKS_PER_SECOND as Microseconds;
const TYPICAL_COST: Microseconds = 400;

/// The count of work when a loop began.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mark(Microseconds);

#[derive(Debug, Default)]
pub struct Clock {
    /// BASIC's TIME.
    pub time: i32,
    /// Work done, less time waited, that no pass has been charged for.
    uncharged: Microseconds,
    /// Time charged that has not yet gone by.
    owed: Microseconds,
    ticks_to_wait: u32,
    last_goto_target: Option<Address>,
    last_goto_mark: Mark,
}

impl Clock {
    pub fn may_run(&self) -> bool {
        self.owed < TICK && self.ticks_to_wait == 0
    }

    pub fn tick(&mut self) {
        self.time = self.time.wrapping_add(1);
        self.owed = (self.owed - TICK).max(0);
        if self.ticks_to_wait > 0 {
            self.ticks_to_wait -= 1;
            self.uncharged -= TICK;
        }
    }

    pub fn wait(&mut self, ticks: u32) {
        self.ticks_to_wait = ticks;
    }

    pub fn count(&mut self, op: Op) {
        self.uncharged += cost(op);
    }

    pub fn uncount(&mut self, op: Op) {
        self.uncharged -= cost(op);
    }

    /// NEXT takes longer with a real variable than with an integer one.
    pub fn count_real_step(&mut self) {
        self.uncharged += 340;
    }

    pub fn mark(&self) -> Mark {
        Mark(self.uncharged)
    }

    pub fn charge_pass(&mut self, Mark(start): Mark) {
        self.owed += (self.uncharged - start).max(0);
        self.uncharged = start;
    }

    /// Nothing marks the start of a GOTO loop, so its first pass is judged by its length.
    pub fn charge_goto(&mut self, target: Address, ops_back: usize) {
        let Mark(mut start) = self.last_goto_mark;
        if self.last_goto_target.replace(target) != Some(target) {
            start = start.max(self.uncharged - ops_back as Microseconds * TYPICAL_COST);
        }
        self.last_goto_mark = Mark(start);
        self.charge_pass(Mark(start));
    }
}

/// Fitted to the timings of a Model B that the tests list. Powers, the slow functions and skipped
/// statements are estimates.
fn cost(op: Op) -> Microseconds {
    match op {
        Op::Next(_) => 180,
        Op::Load(_) | Op::LoadOrZero(_) | Op::Jump(_) | Op::JumpIfFalse(_) => 200,
        Op::Infix(Operator::Add | Operator::Subtract) => 700,
        Op::Infix(Operator::Multiply | Operator::Divide | Operator::Div | Operator::Mod) => 1100,
        Op::Infix(Operator::Power) | Op::Prefix(Function::Sqr) => 6000,
        Op::Prefix(Function::Rad | Function::Deg) => 1100,
        Op::Prefix(
            Function::Negate | Function::Not | Function::Abs | Function::Sgn | Function::Int,
        ) => 250,
        Op::Prefix(_) => 16_000,
        Op::RandomUpTo => 3300,
        Op::Read | Op::Envelope | Op::LoadElement { .. } | Op::StoreElement { .. } => 700,
        Op::Sound => 1200,
        Op::Skipped => 2000,
        _ => 250,
    }
}
