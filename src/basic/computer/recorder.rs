//! Records each command to the sound driver with its tick. It also runs a driver, because a full
//! SOUND queue makes BASIC wait.

use crate::mos::{Channel, Command, Driver, QueueFull};

#[derive(Default)]
pub struct Recorder {
    driver: Driver,
    commands: Vec<(u32, Command)>,
    tick: u32,
    notes: usize,
    last_note: Option<u32>,
}

impl Recorder {
    pub fn send(&mut self, command: Command) -> Result<(), QueueFull> {
        self.driver.execute(command)?;
        self.commands.push((self.tick, command));
        if matches!(command, Command::Sound(_) | Command::Poke(_)) {
            (self.notes, self.last_note) = (self.notes + 1, Some(self.tick));
        }
        Ok(())
    }

    pub fn tick(&mut self) {
        self.driver.tick();
        self.tick += 1;
    }

    pub fn driver(&self) -> &Driver {
        &self.driver
    }

    /// Returns the number of SOUNDs and direct writes to the chip so far.
    pub fn notes(&self) -> usize {
        self.notes
    }

    /// Returns the tick of the last SOUND or direct write to the chip.
    pub fn last_note(&self) -> Option<u32> {
        self.last_note
    }

    pub fn last_command(&self) -> u32 {
        self.commands.last().map_or(0, |(tick, _)| *tick)
    }

    pub fn count(&self) -> usize {
        self.commands.len()
    }

    /// Returns the channel whose queue has this buffer number. `*FX` and ADVAL number them 4 to 7.
    pub fn channel_of_buffer(buffer: u8) -> Option<Channel> {
        Channel::ALL.get(usize::from(buffer.checked_sub(4)?)).copied()
    }

    /// Discards the commands that came after `last_tick`.
    pub fn cut_after(&mut self, last_tick: u32) {
        self.commands.retain(|(tick, _)| *tick <= last_tick);
    }

    /// Returns the tick by which every note has started and ended.
    pub fn end_of_last_note(&self) -> u32 {
        let (mut driver, mut commands) = (Driver::default(), self.commands.iter().peekable());
        let mut tick = 0;
        loop {
            while let Some((_, command)) = commands.next_if(|(due, _)| *due <= tick) {
                // The queue cannot be full: it accepted this command during recording.
                driver.execute(*command).ok();
            }
            if commands.peek().is_none() && !driver.has_notes_to_play() {
                return tick;
            }
            driver.tick();
            tick += 1;
        }
    }

    pub fn into_commands(self) -> Vec<(u32, Command)> {
        self.commands
    }
}
