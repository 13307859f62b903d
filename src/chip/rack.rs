//! Several chips on one timeline, adding their edges to the buses that they share.

use super::samples::Samples;
use super::sn76489::Sn76489;
use super::{Generator, Playback, Registers, Trim, Variant};
use crate::dsp::{Steps, Time};

pub const MAX_CHIPS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LoggedWrite {
    /// The nearest frame, counted from the start of the render.
    pub frame: u64,
    pub chip: usize,
    pub byte: u8,
}

/// A chip runs only when it must: up to a write, and up to the end of a block.
#[derive(Clone)]
struct Socket {
    chip: Sn76489,
    has_run_until: Time,
}

#[derive(Clone)]
struct Buffers {
    /// One, unless generators are to be heard apart.
    buses: Vec<Steps>,
    /// Only when playing a log.
    samples: Option<Samples>,
}

impl Socket {
    #[inline]
    fn run_until(&mut self, buffers: &mut Buffers, time: Time) -> &mut Sn76489 {
        if self.has_run_until < time && !self.chip.is_standing_still() {
            self.chip.run(&mut buffers.buses, self.has_run_until, time);
            if let Some(samples) = &mut buffers.samples {
                samples.steps.add(self.has_run_until, self.chip.take_sample_step());
            }
        }
        self.has_run_until = time;
        &mut self.chip
    }
}

#[derive(Clone)]
pub struct Rack {
    sockets: Vec<Socket>,
    buffers: Buffers,
    playback: Playback,
    sample_rate: f64,
    /// When writes take effect, from the next frame to be read.
    now: Time,
    frames_read: u64,
    log: Option<Vec<LoggedWrite>>,
}

impl Rack {
    pub fn new(
        chips: impl IntoIterator<Item = Variant>,
        playback: Playback,
        sample_rate: f64,
    ) -> Self {
        let socket = |variant| Socket {
            chip: Sn76489::new(variant, playback, sample_rate),
            has_run_until: Time::ZERO,
        };
        Self {
            sockets: chips.into_iter().map(socket).collect(),
            buffers: Buffers {
                buses: vec![Steps::new(sample_rate)],
                samples: (playback == Playback::Log).then(|| Samples::new(sample_rate)),
            },
            playback,
            sample_rate,
            now: Time::ZERO,
            frames_read: 0,
            log: None,
        }
    }

    /// Returns a rack that plays notes to its state at power-on.
    pub fn reset(&mut self) {
        for socket in &mut self.sockets {
            socket.chip = Sn76489::new(socket.chip.variant(), self.playback, self.sample_rate);
        }
        for bus in &mut self.buffers.buses {
            bus.clear();
        }
    }

    /// For a rack that has not played yet. This allocates.
    pub fn set_bus_count(&mut self, count: usize) {
        self.buffers.buses = vec![Steps::new(self.sample_rate); count];
    }

    pub fn set_variant(&mut self, variant: Variant) {
        for socket in &mut self.sockets {
            if socket.chip.variant() != variant {
                socket
                    .run_until(&mut self.buffers, self.now)
                    .set_variant(variant, self.sample_rate);
            }
        }
    }

    /// Keeps every write from now on. This allocates, so is not for the audio thread.
    pub fn start_log(&mut self) {
        self.log = Some(Vec::new());
    }

    pub fn drain_log(&mut self) -> impl Iterator<Item = LoggedWrite> {
        self.log.iter_mut().flat_map(|log| log.drain(..))
    }

    /// The most frames that the next read can take.
    pub fn room(&self) -> usize {
        self.buffers.buses[0].room()
    }

    /// Moves forward to a time within the next read, counted from its start.
    pub fn seek(&mut self, time: Time) {
        self.now = time;
    }

    pub fn registers(&self, chip: usize) -> &Registers {
        self.sockets[chip].chip.registers()
    }

    pub fn tone_hz(&self, chip: usize, tone: Generator) -> f64 {
        let chip = &self.sockets[chip].chip;
        chip.variant().period_or_hz(chip.period(tone))
    }

    #[inline]
    pub fn write(&mut self, chip: usize, byte: u8) {
        self.caught_up(chip).write(byte);
        if let Some(log) = &mut self.log {
            log.push(LoggedWrite {
                frame: self.frames_read + self.now.samples().round() as u64,
                chip,
                byte,
            });
        }
    }

    pub fn set_trim(&mut self, chip: usize, generator: Generator, trim: Trim) {
        if self.sockets[chip].chip.trim(generator) != trim {
            self.caught_up(chip).set_trim(generator, trim);
        }
    }

    pub fn restart_if_silent(&mut self, chip: usize, generator: Generator) {
        self.caught_up(chip).restart_if_silent(generator);
    }

    /// Whether only zeros are left to read.
    pub fn is_silent(&self) -> bool {
        self.buffers.buses.iter().all(Steps::is_silent)
            && self.buffers.samples.as_ref().is_none_or(Samples::is_silent)
            && self.sockets.iter().all(|socket| socket.chip.is_silent())
    }

    /// For a rack with one bus.
    pub fn read(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.run_for(left.len())[0].read(left, right);
        if let Some(samples) = &mut self.buffers.samples {
            samples.add_to(left, right);
        }
    }

    /// Gives the buses. As many frames must then be read from each.
    pub fn run_for(&mut self, frames: usize) -> &mut [Steps] {
        for socket in &mut self.sockets {
            socket.run_until(&mut self.buffers, Time::from_frames(frames));
            socket.has_run_until = Time::ZERO;
        }
        self.now = Time::ZERO;
        self.frames_read += frames as u64;
        &mut self.buffers.buses
    }

    /// In place of a read, while a rack that plays notes is silent.
    pub fn skip(&mut self, frames: usize) {
        for bus in &mut self.buffers.buses {
            bus.skip(frames);
        }
        self.frames_read += frames as u64;
    }

    #[inline]
    fn caught_up(&mut self, chip: usize) -> &mut Sn76489 {
        self.sockets[chip].run_until(&mut self.buffers, self.now)
    }
}
