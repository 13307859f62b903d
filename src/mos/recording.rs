//! A recording is a list of timed commands for the sound driver. A BASIC program is run in advance to
//! make one, so that the audio thread only has to play it back. A tick is a hundredth of a second.

use super::{Channel, Command, Driver};

/// The loop of an endless recording. After the last command, playback jumps to the command at index
/// `from`, and its clock goes back by `ticks`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Repeat {
    from: usize,
    ticks: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Recording {
    /// Each command with its tick. It is executed just before the driver runs that tick.
    commands: Vec<(u32, Command)>,
    repeat: Option<Repeat>,
    /// The tick at which the program stopped, or at which an endless one was cut off.
    last_tick: u32,
    /// The ticks until the program has stopped and its notes have played. `None` if it is endless.
    pub ticks: Option<u32>,
}

impl Recording {
    /// Takes the commands of a program that stopped at `last_tick`. If `ticks` is `None`, the program
    /// was cut off there, and the recording loops.
    pub fn new(mut commands: Vec<(u32, Command)>, last_tick: u32, ticks: Option<u32>) -> Self {
        let repeat = ticks.is_none().then(|| close_loop(&mut commands, last_tick));
        Self { commands, repeat, last_tick, ticks }
    }

    /// Returns the commands for the sound driver, in the order that the program gave them.
    pub fn commands(&self) -> impl Iterator<Item = Command> {
        self.commands.iter().map(|(_, command)| *command)
    }

    /// Whether the program stopped before the first tick, and left its notes to the queues.
    pub fn is_instant(&self) -> bool {
        self.last_tick == 0 && self.ticks.is_some()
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
