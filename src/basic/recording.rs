//! Runs a BASIC program in advance, and records the commands that it sends to the BBC Micro's sound
//! driver (`crate::mos`), for the audio thread to play back. A tick is a hundredth of a second.

use std::thread;

use super::computer::Computer;
use super::error::{Error, Omissions, Reason};
use super::interpreter::{Ending, Interpreter};
use super::program::Program;
use super::source::SavedProgram;
use super::volume::Volume;
use crate::mos::{Channel, Command, Driver};

/// The stack size of the interpreter's own thread. BASIC's calls and brackets recurse on the native
/// stack, and a host's threads may have very little.
const STACK_BYTES: usize = 64 << 20;

/// A program to record, with everything that it can read.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    /// The program's source.
    pub text: &'a str,
    /// The keystrokes typed at the program, one a second. `\r` is RETURN.
    pub keys: &'a str,
    /// The disc or tape from which the program can load files.
    pub volume: &'a Volume,
    /// A program that is still sounding after this many ticks counts as endless.
    pub max_ticks: u32,
}

/// The loop of an endless recording. After the last command, playback jumps to the command at index
/// `from`, and its clock goes back by `ticks`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Repeat {
    from: usize,
    ticks: u32,
}

/// The result of running a program: its timed commands for the sound driver, and how it ended.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Recording {
    /// Each command with its tick. It is executed just before the driver runs that tick.
    commands: Vec<(u32, Command)>,
    repeat: Option<Repeat>,
    /// The tick at which the program stopped, or at which an endless one was cut off.
    last_tick: u32,
    /// The ticks until the program has stopped and its notes have played. `None` if it is endless.
    pub ticks: Option<u32>,
    /// The error that stopped the program.
    pub error: Option<Error>,
    /// The last error that ON ERROR caught.
    pub trapped: Option<Error>,
    /// A warning that names the first file which the program's `*LOAD` command skipped, because the
    /// program came with no disc or tape.
    pub missing_file: Option<Error>,
    pub omissions: Omissions,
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
        // If the text was listed from a saved program, that program is the volume's first file.
        let original = job.volume.files.first().and_then(|file| file.saved_program());
        let (program, bytes) = load(job.text, original)?;
        let computer = Computer::new(job.keys, job.volume, job.max_ticks);
        let (Ending { is_endless, error, trapped, omissions }, mut computer) =
            Interpreter::new(program, &bytes, computer).run();

        let (last_tick, missing_file) = (computer.stop(), computer.files.take_missing());
        let ticks = (!is_endless).then(|| computer.recorder.end_of_last_note().max(last_tick));
        let mut commands = computer.recorder.into_commands();
        let repeat = is_endless.then(|| close_loop(&mut commands, last_tick));
        let missing_file = missing_file.map(|name| Reason::NoDiscOrTape(name).into());
        Ok(Self { commands, repeat, last_tick, ticks, error, trapped, missing_file, omissions })
    }

    /// Returns the commands for the sound driver, in the order that the program gave them.
    pub fn commands(&self) -> impl Iterator<Item = Command> {
        self.commands.iter().map(|(_, command)| *command)
    }

    /// Whether the program played a note, by SOUND or the bell, or wrote straight to the chip.
    pub fn makes_sound(&self) -> bool {
        self.commands().any(|command| matches!(command, Command::Sound(_) | Command::Poke(_)))
    }

    /// Returns those of the first `count` envelope slots that a note uses but no ENVELOPE defines.
    pub fn undefined_envelopes(&self, count: usize) -> Vec<usize> {
        let commands = || self.commands.iter().map(|(_, command)| command);
        let is_used = |wanted| {
            commands().any(
                |command| matches!(command, Command::Sound(note) if note.slot() == Some(wanted)),
            )
        };
        let is_defined = |wanted| {
            commands()
                .any(|command| matches!(command, Command::Envelope { slot, .. } if *slot == wanted))
        };
        (0..count).filter(|slot| is_used(*slot) && !is_defined(*slot)).collect()
    }
}

/// Returns the program to run, and the bytes to store where BASIC keeps its program (PAGE). If
/// `text` is still the listing of the `original` saved program, that program is used unchanged.
/// Otherwise the text is tokenised. Some programs keep data after their last line, so any such data
/// is carried over.
fn load(text: &str, original: Option<SavedProgram>) -> Result<(Program, Vec<u8>), Error> {
    if let Some(saved) = original.as_ref().filter(|saved| saved.list() == text) {
        return Ok((Program::saved(saved), saved.bytes.into()));
    }
    let program = Program::typed(text)?;
    let tail = original.map_or(&[][..], |saved| saved.tail());
    let bytes = [&program.to_saved_bytes(), tail].concat();
    Ok((program, bytes))
}

/// Chooses the loop of an endless recording. If the later commands form a cycle that occurs at
/// least twice, that cycle repeats. Otherwise the whole recording does, and commands that empty the
/// queues are added to its end.
fn close_loop(commands: &mut Vec<(u32, Command)>, last_tick: u32) -> Repeat {
    let later_half = &commands[commands.len() / 2..];
    let steps: Vec<_> = later_half.windows(2).map(|two| (two[1].0 - two[0].0, two[1].1)).collect();
    let period = shortest_period(&steps);
    if (1..=steps.len() / 2).contains(&period) {
        let ticks = steps[..period].iter().map(|(wait, _)| wait).sum();
        if ticks > 0 {
            return Repeat { from: commands.len() - period, ticks };
        }
    }
    // A note of a synchronised chord waits in its queue for the others. The recording may have been
    // cut off before those, so the queues are emptied, or that note would wait for ever.
    commands.extend(Channel::ALL.map(|channel| (last_tick, Command::Purge(channel))));
    Repeat { from: 0, ticks: last_tick.max(1) }
}

/// Returns the shortest period of a sequence, found with the Knuth–Morris–Pratt border table.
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

/// A playback position in a recording. It never allocates, so the audio thread can use it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Playhead {
    next_command: usize,
    tick: i64,
}

impl Playhead {
    /// Sends the driver the commands that are due, and runs one tick. Returns false once the
    /// program has stopped. Its queued notes may still have to play, so the caller then goes on
    /// ticking the driver.
    pub fn play_tick(&mut self, recording: &Recording, driver: &mut Driver) -> bool {
        loop {
            self.execute_while(recording, driver, |_| true);
            match recording.repeat {
                Some(Repeat { from, ticks }) if self.next_command == recording.commands.len() => {
                    (self.next_command, self.tick) = (from, self.tick - i64::from(ticks));
                }
                _ => break,
            }
        }
        driver.tick();
        self.tick += 1;
        // On the machine, emptying a queue silences its channel at once. So a purge that is due
        // before the next tick runs now, which leaves a gap before the note that follows it.
        self.execute_while(recording, driver, |command| matches!(command, Command::Purge(_)));
        recording.repeat.is_some() || self.tick <= recording.last_tick.into()
    }

    fn execute_while(
        &mut self,
        recording: &Recording,
        driver: &mut Driver,
        wanted: fn(Command) -> bool,
    ) {
        while let Some(&(tick, command)) = recording.commands.get(self.next_command)
            && i64::from(tick) <= self.tick
            && wanted(command)
        {
            // The queue had room for this command when it was recorded. If it is full after a jump
            // back to the start of the loop, the note is dropped.
            driver.execute(command).ok();
            self.next_command += 1;
        }
    }
}
