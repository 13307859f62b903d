//! All that a program tells the sound system, and when.

use std::thread;

use super::computer::Computer;
use super::error::{Error, Reason};
use super::interpreter::{Ending, Interpreter};
use super::program::Program;
use super::source::SavedProgram;
use super::volume::Volume;
use crate::mos::{Channel, Driver, Order};

/// Calls and brackets nest on the real stack, and a host's threads can have very little.
const STACK_BYTES: usize = 64 << 20;

#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub text: &'a str,
    /// What is typed, a key a second. `\r` is RETURN.
    pub keys: &'a str,
    pub volume: &'a Volume,
    /// After this long, it counts as endless.
    pub max_ticks: u32,
}

/// How an endless recording goes on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Repeat {
    from: usize,
    ticks: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Recording {
    /// Each comes before the tick with that number.
    orders: Vec<(u32, Order)>,
    repeat: Option<Repeat>,
    /// When the program stops.
    last_tick: u32,
    /// Until the program has stopped and its notes have played. `None` if it goes on and on.
    pub ticks: Option<u32>,
    /// What stopped it.
    pub error: Option<Error>,
    /// The last error that ON ERROR caught.
    pub trapped: Option<Error>,
    /// The first file that `*LOAD` had to go without, for want of a disc or tape.
    pub missing_file: Option<Error>,
}

impl Recording {
    /// Runs the program. This takes time and memory, so is not for the audio thread.
    pub fn of(job: Job) -> Self {
        let outcome = thread::scope(|scope| {
            let thread = thread::Builder::new().stack_size(STACK_BYTES);
            match thread.spawn_scoped(scope, || Self::record(job)) {
                Ok(thread) => {
                    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
                }
                Err(_) => Err(Reason::NoThread.into()),
            }
        });
        outcome.unwrap_or_else(|error| Self {
            ticks: Some(0),
            error: Some(error),
            ..Self::default()
        })
    }

    fn record(job: Job) -> Result<Self, Error> {
        let original = job.volume.files.first().and_then(|file| file.saved_program());
        let (program, bytes) = load(job.text, original)?;
        let computer = Computer::new(job.keys, job.volume, job.max_ticks);
        let (Ending { is_endless, error, trapped }, mut computer) =
            Interpreter::new(program, &bytes, computer).run();

        let (last_tick, missing_file) = (computer.stop(), computer.files.take_missing());
        let ticks = (!is_endless).then(|| computer.speaker.play_out().max(last_tick));
        let mut orders = computer.speaker.into_orders();
        let repeat = is_endless.then(|| find_repeat(&mut orders, last_tick));
        let missing_file = missing_file.map(|name| Reason::NoVolume(name).into());
        Ok(Self { orders, repeat, last_tick, ticks, error, trapped, missing_file })
    }

    /// Whether any SOUND, bell or write to the chip was reached.
    pub fn makes_sound(&self) -> bool {
        self.orders.iter().any(|(_, order)| matches!(order, Order::Sound(_) | Order::Poke(_)))
    }

    /// Of the first few envelope slots, those that a note uses and no statement fills.
    pub fn undefined_envelopes(&self, slots: usize) -> Vec<usize> {
        let orders = || self.orders.iter().map(|(_, order)| order);
        let is_used = |wanted| {
            orders().any(|order| matches!(order, Order::Sound(note) if note.slot() == Some(wanted)))
        };
        let is_defined = |wanted| {
            orders().any(|order| matches!(order, Order::Envelope { slot, .. } if *slot == wanted))
        };
        (0..slots).filter(|slot| is_used(*slot) && !is_defined(*slot)).collect()
    }
}

/// Gives the program and the bytes that lie at PAGE. The rules for typed text apply only once the
/// text differs from the saved program's, and what followed its end marker follows still.
fn load(text: &str, original: Option<SavedProgram>) -> Result<(Program, Vec<u8>), Error> {
    if let Some(saved) = original.as_ref().filter(|saved| saved.list() == text) {
        return Ok((Program::saved(saved), saved.bytes.into()));
    }
    let program = Program::typed(text)?;
    let tail = original.map_or(&[][..], |saved| saved.tail());
    let bytes = [&program.to_saved_bytes(), tail].concat();
    Ok((program, bytes))
}

/// If the orders have settled into a cycle, that goes on exactly. Otherwise it all starts again.
fn find_repeat(orders: &mut Vec<(u32, Order)>, last_tick: u32) -> Repeat {
    let later_half = &orders[orders.len() / 2..];
    let steps: Vec<_> = later_half.windows(2).map(|two| (two[1].0 - two[0].0, two[1].1)).collect();
    let period = shortest_period(&steps);
    if (1..=steps.len() / 2).contains(&period) {
        let ticks = steps[..period].iter().map(|(wait, _)| wait).sum();
        if ticks > 0 {
            return Repeat { from: orders.len() - period, ticks };
        }
    }
    // Half of a chord, left waiting, would block its queue for ever.
    orders.extend(Channel::ALL.map(|channel| (last_tick, Order::Purge(channel))));
    Repeat { from: 0, ticks: last_tick.max(1) }
}

/// By Knuth, Morris and Pratt's table of borders.
fn shortest_period<T: PartialEq>(items: &[T]) -> usize {
    let mut borders = vec![0; items.len()];
    for end in 1..items.len() {
        let mut border = borders[end - 1];
        while border > 0 && items[end] != items[border] {
            border = borders[border - 1];
        }
        borders[end] = border + usize::from(items[end] == items[border]);
    }
    items.len() - borders.last().unwrap_or(&0)
}

/// A place in a recording. It is fit for the audio thread.
#[derive(Clone, Copy, Debug, Default)]
pub struct Playhead {
    next_order: usize,
    tick: i64,
}

impl Playhead {
    /// Gives the driver its orders, and ticks it. False once the program has stopped.
    pub fn play_tick(&mut self, recording: &Recording, driver: &mut Driver) -> bool {
        loop {
            self.obey_while(recording, driver, |_| true);
            match recording.repeat {
                Some(Repeat { from, ticks }) if self.next_order == recording.orders.len() => {
                    (self.next_order, self.tick) = (from, self.tick - i64::from(ticks));
                }
                _ => break,
            }
        }
        driver.tick();
        self.tick += 1;
        // A purge acts between ticks, so there is a gap before the note that follows it.
        self.obey_while(recording, driver, |order| matches!(order, Order::Purge(_)));
        recording.repeat.is_some() || self.tick <= recording.last_tick.into()
    }

    fn obey_while(
        &mut self,
        recording: &Recording,
        driver: &mut Driver,
        wanted: fn(Order) -> bool,
    ) {
        while let Some(&(tick, order)) = recording.orders.get(self.next_order)
            && i64::from(tick) <= self.tick
            && wanted(order)
        {
            // It was taken when it was recorded, by queues that were just as full.
            driver.obey(order).ok();
            self.next_order += 1;
        }
    }
}
