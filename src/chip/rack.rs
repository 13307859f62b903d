//! Several chips on one timeline, adding their edges to the buses that they share.

use fearless_simd::dispatch;

use super::samples::SampledSound;
use super::sn76489::Sn76489;
use super::{Generator, Playback, Registers, Trim, Variant, WaveMix};
use crate::dsp::{Level, Steps, Time};

pub const MAX_CHIPS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LoggedWrite {
    /// The nearest frame, counted from the start of the render.
    pub frame: u64,
    pub chip: usize,
    pub byte: u8,
}

/// A chip and how far it has run. Chips run lazily: up to each write, and up to the end of a block.
#[derive(Clone)]
struct TimedChip {
    chip: Sn76489,
    has_run_until: Time,
}

/// Runs each of the chips up to `time`. A host can cut a block into pieces of a few samples, so the
/// instruction set is chosen once for all the chips, and not for each generator.
#[inline(never)]
fn run_chips(chips: &mut [TimedChip], buses: &mut [Steps], time: Time) {
    dispatch!(buses[0].simd_level(), simd => {
        for TimedChip { chip, has_run_until } in chips {
            let start = std::mem::replace(has_run_until, time);
            if start < time && !chip.is_idle() {
                chip.run(simd, buses, start, time);
            }
        }
    })
}

/// A set of chips that play together. To render a block, `seek` to the time of each write and
/// `write` it, and then `read` the block.
#[derive(Clone)]
pub struct Rack {
    chips: Vec<TimedChip>,
    /// The chips from this index on have never been written to, so each block can skip them.
    chips_used: usize,
    /// There is one bus, unless generators are sent to separate outputs.
    buses: Vec<Steps>,
    /// The change of level that one moment's writes make on each bus. It is zero between moments.
    jumps: Vec<Level>,
    /// The path for sampled sound, which exists only with [`Playback::Log`].
    samples: Option<SampledSound>,
    playback: Playback,
    sample_rate: f64,
    /// The time at which writes take effect, counted from the next frame to be read.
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
        let timed = |variant| TimedChip {
            chip: Sn76489::new(variant, playback, sample_rate),
            has_run_until: Time::ZERO,
        };
        let chips: Vec<_> = chips.into_iter().map(timed).collect();
        Self {
            chips_used: if playback == Playback::Log { chips.len() } else { 0 },
            chips,
            buses: vec![Steps::new(sample_rate)],
            jumps: vec![Level::ZERO],
            samples: (playback == Playback::Log).then(|| SampledSound::new(sample_rate)),
            playback,
            sample_rate,
            now: Time::ZERO,
            frames_read: 0,
            log: None,
        }
    }

    /// Returns the chips to their power-on state. Use it only with [`Playback::Notes`].
    pub fn reset(&mut self) {
        for timed in &mut self.chips {
            timed.chip = Sn76489::new(timed.chip.variant(), self.playback, self.sample_rate);
        }
        for bus in &mut self.buses {
            bus.clear();
        }
    }

    /// Returns each chip whose output has settled at zero to its power-on state, which makes no
    /// sound. It does nothing while writes are logged, as the log would miss the change. Use it
    /// only with [`Playback::Notes`].
    pub fn reset_silent_chips(&mut self) {
        if self.log.is_some() {
            return;
        }
        for timed in self.chips.iter_mut().filter(|timed| timed.chip.has_settled_at_zero()) {
            timed.chip = Sn76489::new(timed.chip.variant(), self.playback, self.sample_rate);
        }
    }

    /// Sets the number of buses. Call it before the rack plays, and not on the audio thread, as it
    /// allocates.
    pub fn set_bus_count(&mut self, count: usize) {
        self.buses = vec![Steps::new(self.sample_rate); count];
        self.jumps = vec![Level::ZERO; count];
    }

    pub fn set_variant(&mut self, variant: Variant) {
        for chip in 0..self.chips.len() {
            if self.chips[chip].chip.variant() != variant {
                let sample_rate = self.sample_rate;
                self.caught_up(chip).set_variant(variant, sample_rate);
            }
        }
    }

    /// Logs every write from now on. This allocates, so it is not for the audio thread.
    pub fn start_log(&mut self) {
        self.log = Some(Vec::new());
    }

    pub fn drain_log(&mut self) -> impl Iterator<Item = LoggedWrite> {
        self.log.iter_mut().flat_map(|log| log.drain(..))
    }

    /// The most frames that the next read can take.
    pub fn room(&self) -> usize {
        self.buses[0].room()
    }

    /// Moves forward to a time within the next read, counted from its start.
    pub fn seek(&mut self, time: Time) {
        if time != self.now {
            self.apply_writes();
            self.now = time;
        }
    }

    pub fn registers(&self, chip: usize) -> &Registers {
        self.chips[chip].chip.registers()
    }

    /// Returns the number of counts in half a cycle of a tone, which may have a fraction.
    pub fn period(&self, chip: usize, tone: Generator) -> f64 {
        self.chips[chip].chip.period(tone)
    }

    pub fn tone_hz(&self, chip: usize, tone: Generator) -> f64 {
        let chip = &self.chips[chip].chip;
        chip.variant().period_or_hz(chip.period(tone))
    }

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
        if self.chips[chip].chip.trim(generator) != trim {
            self.caught_up(chip).set_trim(generator, trim);
        }
    }

    /// Gives a tone a wave to play, or its own pulse. The real chip has only the pulse.
    pub fn set_wave(&mut self, chip: usize, tone: Generator, wave: Option<&WaveMix>) {
        if self.chips[chip].chip.wave(tone) != wave {
            self.caught_up(chip).set_wave(tone, wave);
        }
    }

    /// Returns a generator's level on its louder side, where 1 is the chip's full level.
    pub fn gain(&self, chip: usize, generator: Generator) -> f32 {
        let chip = &self.chips[chip].chip;
        let [left, right] = chip.trim(generator).gains;
        chip.registers().attenuation(generator).gain() * left.max(right)
    }

    pub fn restart_if_silent(&mut self, chip: usize, generator: Generator) {
        self.caught_up(chip).restart_if_silent(generator);
    }

    /// Puts one tone in phase with another. Each is given as a chip and a generator.
    pub fn copy_phase(&mut self, from: (usize, Generator), to: (usize, Generator)) {
        let counter = self.caught_up(from.0).counter(from.1);
        self.caught_up(to.0).take_phase(to.1, counter);
    }

    /// Whether only zeros are left to read.
    pub fn is_silent(&self) -> bool {
        self.buses.iter().all(Steps::is_silent)
            && self.samples.as_ref().is_none_or(SampledSound::is_silent)
            && self.chips[..self.chips_used].iter().all(|timed| timed.chip.is_silent())
    }

    /// Renders the next frames of a rack that has one bus.
    pub fn read(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.run_for(left.len())[0].read(left, right);
        if let Some(samples) = &mut self.samples {
            samples.add_to(left, right);
        }
    }

    /// Runs the chips for `frames`, and returns the buses. The caller must then read that many
    /// frames from each bus.
    pub fn run_for(&mut self, frames: usize) -> &mut [Steps] {
        self.seek(Time::from_frames(frames));
        let chips = &mut self.chips[..self.chips_used];
        run_chips(chips, &mut self.buses, self.now);
        for timed in chips {
            timed.has_run_until = Time::ZERO;
        }
        self.now = Time::ZERO;
        self.frames_read += frames as u64;
        &mut self.buses
    }

    /// Advances without rendering. Use it only with [`Playback::Notes`], while the rack is silent.
    pub fn skip(&mut self, frames: usize) {
        for bus in &mut self.buses {
            bus.skip(frames);
        }
        self.frames_read += frames as u64;
    }

    fn caught_up(&mut self, chip: usize) -> &mut Sn76489 {
        self.chips_used = self.chips_used.max(chip + 1);
        let timed = &mut self.chips[chip];
        if timed.has_run_until != self.now {
            run_chips(std::slice::from_mut(timed), &mut self.buses, self.now);
        }
        &mut timed.chip
    }

    /// Makes the writes of the present moment heard. A step is slow to draw, and a graph can move
    /// every level at once, so all that they change on one bus becomes a single step.
    fn apply_writes(&mut self) {
        let min_cycle = self.buses[0].min_cycle();
        for TimedChip { chip, .. } in &mut self.chips[..self.chips_used] {
            if chip.has_new_writes() {
                chip.apply_writes(&mut self.jumps, min_cycle);
                if let Some(samples) = &mut self.samples {
                    samples.steps.add(self.now, chip.take_sample_step());
                }
            }
        }
        for (bus, jump) in self.buses.iter_mut().zip(&mut self.jumps) {
            bus.add(self.now, std::mem::take(jump));
        }
    }
}
