//! Emulates the parts of a BBC Micro Model B that affect a program's sound. This file connects
//! them, and advances time.

mod clock;
pub mod commands;
mod cost;
mod files;
mod filing;
mod keyboard;
pub mod memory;
pub mod osbyte;
mod recorder;
mod screen;
pub mod system;
mod via;

use std::ops::RangeInclusive;

pub use clock::Clock;
pub use cost::Work;
use files::Files;
use keyboard::Keyboard;
pub use keyboard::RETURN;
use memory::{BELL, ENVELOPES, MUTE, Memory, SCREEN_MODE};
use recorder::Recorder;
use screen::{Effect, Screen};
use via::Via;

use super::error::{Halt, Outcome, Reason};
use super::limits::{MAX_COMMANDS, MAX_QUIET_TICKS};
use super::volume::Volume;
use crate::mos::{Channel, Command, Envelope, SoundStatement, TICKS_PER_SECOND, slot_of};

const BYTES_PER_ENVELOPE: u16 = 16;
const DELETE: u8 = 127;

pub struct Computer<'a> {
    pub clock: Clock,
    pub memory: Memory,
    pub screen: Screen,
    pub keyboard: Keyboard,
    pub recorder: Recorder,
    pub files: Files<'a>,
    /// What the current statement has left undone, until the interpreter notes it with its line.
    pub omission: Option<Reason>,
    via: Via,
    max_ticks: u32,
    /// The number of ticks since the last note or keystroke.
    quiet_ticks: u32,
}

/// Creating the computer, and advancing its time.
impl<'a> Computer<'a> {
    pub fn new(keystrokes: &str, volume: &'a Volume, max_ticks: u32) -> Self {
        Self {
            clock: Clock::default(),
            memory: Memory::default(),
            screen: Screen::new(7),
            keyboard: Keyboard::new(keystrokes),
            recorder: Recorder::default(),
            files: Files::new(volume),
            omission: None,
            via: Via::default(),
            max_ticks,
            quiet_ticks: 0,
        }
    }

    /// Runs the ticks that have come due while BASIC worked.
    pub fn catch_up(&mut self) -> Outcome {
        while self.clock.is_tick_due() {
            self.next_tick()?;
        }
        Ok(())
    }

    pub fn wait_for_tick(&mut self) -> Outcome {
        self.catch_up()?;
        self.next_tick()
    }

    fn next_tick(&mut self) -> Outcome {
        let has_just_sounded = self.recorder.last_note() == Some(self.clock.tick());
        self.recorder.tick();
        self.clock.next_tick();
        let driver = self.recorder.driver();
        self.clock.delay(Work::BusyChannel, driver.busy_channels());
        self.clock.delay(Work::EnvelopeStep, driver.steps_due());
        self.clock.delay(Work::PitchChange, driver.pitch_changes());

        let has_keystroke = self.keyboard.tick(self.clock.tick());
        self.quiet_ticks = if has_keystroke || has_just_sounded { 0 } else { self.quiet_ticks + 1 };
        let is_full = self.clock.tick() > self.max_ticks || self.recorder.count() > MAX_COMMANDS;
        if is_full || self.quiet_ticks > MAX_QUIET_TICKS { Err(Halt::OutOfTime) } else { Ok(()) }
    }

    /// Whether a program that ran out of time was only looping in silence.
    pub fn is_idle(&self) -> bool {
        let has_sounded_lately = |tick| tick > self.clock.tick() / 2;
        self.quiet_ticks > MAX_QUIET_TICKS
            || !self.recorder.last_note().is_some_and(has_sounded_lately)
    }

    pub fn is_polling_keyboard(&self) -> bool {
        self.keyboard.was_polled_since(self.clock.tick().saturating_sub(MAX_QUIET_TICKS / 2))
    }

    /// Returns the tick at which the program counts as having stopped. For an idle program that is
    /// the tick of its last note, or of the command that silenced it.
    pub fn stop(&mut self) -> u32 {
        let has_run_out = self.quiet_ticks > MAX_QUIET_TICKS || self.clock.tick() > self.max_ticks;
        if !(has_run_out && self.is_idle()) {
            return self.clock.tick();
        }
        let last_note = self.recorder.last_note().unwrap_or(0);
        self.recorder.cut_after(last_note + MAX_QUIET_TICKS / 5);
        last_note.max(self.recorder.last_command())
    }
}

/// Input and output.
impl Computer<'_> {
    /// Runs a SOUND statement, waiting while the channel's queue is full.
    pub fn sound(&mut self, arguments: [i32; 4]) -> Outcome {
        self.clock.charge(Work::Sound);
        self.catch_up()?;
        if let Some(sound) = SoundStatement::from_arguments(arguments) {
            while self.recorder.send(Command::Sound(sound)).is_err() {
                self.wait_for_tick()?;
            }
        }
        Ok(())
    }

    pub fn envelope(&mut self, [number, fields @ ..]: [u8; 14]) -> Outcome {
        self.clock.charge(Work::Envelope);
        self.poke(ENVELOPES.start + slot_of(number.into()) as u16 * BYTES_PER_ENVELOPE, &fields)
    }

    /// Sends a command to the sound driver without waiting. A bell is dropped if its queue is full.
    pub fn send(&mut self, command: Command) -> Outcome {
        self.catch_up()?;
        self.recorder.send(command).ok();
        Ok(())
    }

    /// Empties the keyboard buffer and the sound queues, which silences every channel.
    fn flush_buffers(&mut self) -> Outcome {
        self.keyboard.flush();
        Channel::ALL.into_iter().try_for_each(|channel| self.send(Command::Purge(channel)))
    }

    /// Notes that the program goes on without something that the real machine would have done.
    pub fn omit(&mut self, reason: Reason) {
        self.omission = Some(reason);
    }

    /// Returns the colour of a point, or −1 if it is off the screen. Nothing is drawn, so every point
    /// on the screen has colour 0. `reader` is the keyword that asks.
    pub fn point(&mut self, reader: &'static str, point: [i16; 2]) -> i32 {
        self.clock.charge(Work::Plot);
        if !self.screen.shows(point) {
            return -1;
        }
        self.omit(Reason::NoPicture(reader));
        0
    }

    /// Opens a file, and returns its channel number, or 0 if there is no such file.
    pub fn open(&mut self, name: &[u8], is_output: bool) -> Result<i32, Reason> {
        self.clock.delay(Work::File, 1);
        match self.files.find(name) {
            _ if is_output => Ok(self.files.open(&[])),
            Ok(file) => Ok(self.files.open(&file.bytes)),
            Err(Reason::NoSuchFile(..)) => Ok(0),
            Err(reason) => Err(reason),
        }
    }

    pub fn peek(&self, address: u16) -> u8 {
        self.via.read(address).unwrap_or_else(|| self.memory.byte(address))
    }

    pub fn poke(&mut self, start: u16, bytes: &[u8]) -> Outcome {
        self.memory.store(start, bytes);
        let mut last_slot = None;
        for (address, &byte) in (start..=u16::MAX).zip(bytes) {
            if let Some(byte) = self.via.write(address, byte) {
                self.send(Command::Poke(byte))?;
            } else if address == MUTE {
                self.send(Command::Mute(byte != 0))?;
            } else if ENVELOPES.contains(&address) {
                let slot = (address - ENVELOPES.start) / BYTES_PER_ENVELOPE;
                if last_slot.replace(slot) != Some(slot) {
                    let fields = self.memory.bytes(ENVELOPES.start + slot * BYTES_PER_ENVELOPE);
                    let envelope = Envelope::from_arguments(fields.map(i32::from));
                    self.send(Command::Envelope { slot: slot.into(), envelope })?;
                }
            }
        }
        Ok(())
    }

    pub fn print(&mut self, bytes: &[u8]) -> Outcome {
        for &byte in bytes {
            match self.screen.write(byte, &mut self.clock) {
                Some(Effect::Bell) => self.ring_bell()?,
                Some(Effect::NewMode) => self.memory.store(SCREEN_MODE, &[self.screen.mode.number]),
                None => {}
            }
        }
        Ok(())
    }

    fn ring_bell(&mut self) -> Outcome {
        let [channel, packed, pitch, duration] = self.memory.bytes(BELL).map(i32::from);
        let (amplitude, hold, sync) = ((packed >> 3) + 1, packed >> 2 & 1, packed & 3);
        match SoundStatement::from_arguments([
            hold << 12 | sync << 8 | channel & 3,
            amplitude,
            pitch,
            duration,
        ]) {
            Some(sound) => self.send(Command::Sound(sound)),
            None => Ok(()),
        }
    }

    /// Waits for the next keystroke. It is an error if the typed input has run out.
    pub fn wait_for_keystroke(&mut self) -> Outcome<u8> {
        self.catch_up()?;
        loop {
            if let Some(key) = self.keyboard.take(self.clock.tick()) {
                return Ok(key);
            }
            if !self.keyboard.has_more_to_type(self.clock.tick()) {
                return Err(Reason::WaitsForKeystroke(self.screen.recent_text()).into());
            }
            self.wait_for_tick()?;
        }
    }

    /// Reads and echoes keystrokes up to a RETURN, and returns those that are `allowed`.
    pub fn read_line(
        &mut self,
        max_length: usize,
        allowed: RangeInclusive<u8>,
    ) -> Outcome<Vec<u8>> {
        let mut line = Vec::new();
        loop {
            let key = self.wait_for_keystroke()?;
            match key {
                RETURN => return self.print(system::NEW_LINE).map(|()| line),
                DELETE => line.truncate(line.len().saturating_sub(1)),
                _ if allowed.contains(&key) && line.len() < max_length => line.push(key),
                _ => {}
            }
            self.print(&[key])?;
        }
    }

    /// Runs INKEY, which returns −1 if nothing is typed in time. A negative argument tests whether
    /// one key is held down, except that −256 asks for the type of machine.
    pub fn inkey(&mut self, argument: i32) -> Outcome<i32> {
        self.clock.charge(Work::SystemCall);
        self.catch_up()?;
        let ticks = match (argument as i16).to_le_bytes() {
            [0, 0xff] => return Ok(-1),
            [key, 0x80..=0xff] => {
                return Ok(-i32::from(self.keyboard.is_down(!key, self.clock.tick())));
            }
            _ => u32::from(argument as u16),
        };
        for waited in 0..=ticks {
            if let Some(key) = self.keyboard.take(self.clock.tick()) {
                return Ok(key.into());
            }
            if waited < ticks {
                self.wait_for_tick()?;
                // A long INKEY is a deliberate pause, so only its first second counts as idle time.
                self.quiet_ticks =
                    self.quiet_ticks.saturating_sub((waited > TICKS_PER_SECOND).into());
            }
        }
        Ok(-1)
    }
}
