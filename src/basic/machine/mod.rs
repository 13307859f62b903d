//! Runs a [`Program`], a tick at a time, without allocating.

mod clock;
mod control;
mod memory;
mod operands;
mod random;

use super::arithmetic::{FALSE, TRUE, integer};
use super::error::{Error, Reason};
use super::limits::MAX_OPS_PER_TICK;
use super::program::{Address, Op, Program};
use crate::mos::{Driver, Envelope, Sound, slot_of};
use clock::Clock;
use control::Control;
use memory::Memory;
use operands::Operands;
use random::Random;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Status {
    #[default]
    Running,
    Ended,
    Failed(Error),
}

/// Takes all its memory when it is made, and is then ready at the first line.
#[derive(Debug, Default)]
pub struct Machine {
    status: Status,
    next_op: Address,
    next_datum: usize,
    operands: Operands,
    memory: Memory,
    control: Box<Control>,
    clock: Clock,
    random: Random,
    ops_run: u64,
    has_reached_sound: bool,
}

impl Machine {
    /// Goes back to the first line. Every run is the same, RND included.
    pub fn start(&mut self) {
        self.status = Status::Running;
        self.next_op = 0;
        self.next_datum = 0;
        self.operands.clear();
        self.memory.clear();
        self.control.clear();
        self.clock = Clock::default();
        self.random = Random::default();
        self.ops_run = 0;
        self.has_reached_sound = false;
    }

    /// Runs the statements that are due before the driver's next tick.
    pub fn run_tick(&mut self, program: &Program, driver: &mut Driver) -> Status {
        if self.status == Status::Running {
            self.status = self.run_until_waiting(program, driver);
            self.clock.tick();
        }
        self.status
    }

    pub(super) fn ops_run(&self) -> u64 {
        self.ops_run
    }

    pub(super) fn has_reached_sound(&self) -> bool {
        self.has_reached_sound
    }

    fn run_until_waiting(&mut self, program: &Program, driver: &mut Driver) -> Status {
        for _ in 0..MAX_OPS_PER_TICK {
            if !self.clock.may_run() {
                break;
            }
            let address = self.next_op;
            let Some(&op) = program.ops.get(address).filter(|op| !matches!(op, Op::End)) else {
                return Status::Ended;
            };
            self.next_op += 1;
            self.ops_run += 1;
            self.clock.count(op);
            if let Err(reason) = self.execute(op, program, driver) {
                return Status::Failed(program.error_at(address, reason));
            }
        }
        Status::Running
    }

    fn execute(&mut self, op: Op, program: &Program, driver: &mut Driver) -> Result<(), Reason> {
        let Self { operands, memory, .. } = self;
        match op {
            Op::Push(value) => operands.push(value)?,
            Op::Infix(operator) => {
                let (right, left) = (operands.pop(), operands.pop());
                operands.push(operator.apply(left, right)?)?;
            }
            Op::Prefix(function) => {
                let value = function.apply(operands.pop())?;
                operands.push(value)?;
            }
            Op::Random => operands.push(self.random.integer().into())?,
            Op::RandomUpTo => {
                let value = self.random.up_to(operands.pop_integer()?);
                operands.push(value)?;
            }
            Op::Time => operands.push(self.clock.time.into())?,
            Op::SetTime => self.clock.time = operands.pop_integer()?,
            Op::Inkey => self.inkey()?,

            Op::Load(variable) => {
                let unset = || Reason::NoSuchVariable(program.variable_name(variable));
                operands.push(memory.load(variable).ok_or_else(unset)?)?;
            }
            Op::LoadOrZero(variable) => operands.push(memory.load(variable).unwrap_or(0.0))?,
            Op::Store(variable) => memory.store(variable, operands.pop())?,
            Op::Local(variable) => self.local(variable)?,
            Op::Dim { array, dimensions } => {
                memory.dim(array, &operands.pop_subscripts(dimensions)?, program)?;
            }
            Op::LoadElement { array, dimensions } => {
                let subscripts = operands.pop_subscripts(dimensions)?;
                operands.push(*memory.element(array, &subscripts, program)?)?;
            }
            Op::StoreElement { array, dimensions } => {
                let value = array.narrow(operands.pop())?;
                *memory.element(array, &operands.pop_subscripts(dimensions)?, program)? = value;
            }

            Op::Jump(target) => self.next_op = target,
            Op::JumpIfFalse(target) => {
                if operands.pop_integer()? == 0 {
                    self.next_op = target;
                }
            }
            Op::Choice { ordinal, otherwise } => {
                let value = operands.pop();
                if integer(value)? != ordinal {
                    operands.push(value)?;
                    self.next_op = otherwise;
                }
            }
            Op::Discard => {
                operands.pop();
            }
            Op::Goto => self.goto(program)?,
            Op::Gosub => self.gosub(program)?,
            Op::Return => self.return_from_gosub()?,
            Op::For(variable) => self.begin_for(variable)?,
            Op::Next(variable) => self.next(variable)?,
            Op::Repeat => self.repeat()?,
            Op::Until => self.until()?,
            Op::Call { routine, arguments } => self.call(program.routine(routine)?, arguments)?,
            Op::Leave(kind) => self.leave(kind)?,

            Op::Read => self.read(program)?,
            Op::Restore => self.next_datum = 0,
            Op::RestoreToLine => self.next_datum = program.line(operands.pop_integer()?)?.datum,

            Op::Sound => self.sound(driver)?,
            Op::Envelope => {
                let [number, arguments @ ..] = operands.pop_integers::<14>()?;
                driver.define_envelope(slot_of(number), Envelope::from_arguments(arguments));
            }
            Op::Skipped | Op::End => {}
            Op::Fail(index) => return Err(program.failures[index]),
        }
        Ok(())
    }

    fn sound(&mut self, driver: &mut Driver) -> Result<(), Reason> {
        self.has_reached_sound = true;
        let arguments = self.operands.pop_integers()?;
        if Sound::from_arguments(arguments).is_some_and(|sound| driver.enqueue(sound).is_err()) {
            // Put everything back, to try again before the next tick.
            for argument in arguments {
                self.operands.push(argument.into())?;
            }
            self.next_op -= 1;
            self.clock.uncount(Op::Sound);
            self.clock.wait(1);
        }
        Ok(())
    }

    /// No key is ever pressed: a wait gives −1, and a test of one key (a negative argument) FALSE.
    fn inkey(&mut self) -> Result<(), Reason> {
        let Ok(ticks) = self.operands.pop_integer()?.try_into() else {
            return self.operands.push(FALSE);
        };
        self.clock.wait(ticks);
        self.operands.push(TRUE)
    }
}
