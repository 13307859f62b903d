//! Puts writes on whole frames, for players that run from an interrupt.
//!
//! Each frame takes the registers as they are half a frame later, so each change goes to the
//! nearest frame. A note that would fall between two frames is given the next one, and whatever
//! follows it waits a frame.

use enum_map::EnumMap;

use super::{ChipLog, SAMPLE_RATE, bytes_at, is_pitch_jump};
use crate::chip::{Attenuation, Generator, NoiseControl, Period, Registers, Written};

/// Writes that are closer together than this count as one change, since a real processor needs some
/// time for each.
const ONE_CHANGE_SAMPLES: u32 = 20;
/// If a note is cut off by the next one sooner than this, the next one is not delayed for it.
const MIN_STOLEN_NOTE_SAMPLES: u32 = SAMPLE_RATE / 250;

/// What one generator is doing.
#[derive(Clone, Copy, PartialEq)]
struct Sound {
    /// A tone's period, or the noise control bits.
    value: u16,
    attenuation: Attenuation,
    restarts: bool,
}

impl Sound {
    const INITIAL: Self = Self { value: 0, attenuation: Attenuation::OFF, restarts: false };

    fn is_on(self) -> bool {
        !self.attenuation.is_off()
    }
}

/// A note, or the rest between two.
#[derive(Clone, Copy)]
struct Span {
    latest: Sound,
    loudest: Attenuation,
    started: u32,
    /// Whether any frame has played this span yet.
    is_written: bool,
}

impl Span {
    fn at_loudest(self) -> Sound {
        Sound { attenuation: self.loudest, ..self.latest }
    }
}

/// Follows one generator's changes between frames.
struct Track {
    current: Span,
    /// A span that ended before any frame had played it, and is owed the next frame.
    missed: Option<Span>,
    /// The sound that the latest frame wrote.
    written: Sound,
}

impl Default for Track {
    fn default() -> Self {
        let current = Span {
            latest: Sound::INITIAL,
            loudest: Attenuation::OFF,
            started: 0,
            is_written: true,
        };
        // No register can hold this value, so the first frame writes every register.
        Self { current, missed: None, written: Sound { value: u16::MAX, ..Sound::INITIAL } }
    }
}

impl Track {
    fn change(&mut self, sound: Sound, now: u32) {
        let old = self.current;
        let restarts = sound.restarts || old.latest.restarts;
        let is_new_note = sound.restarts || is_pitch_jump(old.latest.value, sound.value);
        if sound.is_on() == old.latest.is_on() && !(sound.is_on() && is_new_note) {
            self.current.latest = Sound { restarts, ..sound };
            self.current.loudest = old.loudest.min(sound.attenuation);
            return;
        }
        let latest = Sound { restarts: sound.restarts || (restarts && sound.is_on()), ..sound };
        self.current = Span { latest, loudest: sound.attenuation, started: now, is_written: false };

        let deserves_a_frame = if old.latest.is_on() {
            !sound.is_on() || now - old.started >= MIN_STOLEN_NOTE_SAMPLES
        } else {
            // Without the rest, two notes of one pitch would run together.
            !sound.restarts
                && sound.value == self.written.value
                && sound.attenuation >= self.written.attenuation
        };
        if !old.is_written && deserves_a_frame && !self.has_missed_a_note() {
            self.missed = Some(old);
        }
    }

    fn has_missed_a_note(&self) -> bool {
        self.missed.is_some_and(|span| span.latest.is_on())
    }

    /// Returns the bytes that the next frame writes for this generator.
    fn next_frame(&mut self, generator: Generator) -> impl Iterator<Item = u8> + use<> {
        let sound = self.missed.take().map(Span::at_loudest).unwrap_or_else(|| {
            let Span { latest, is_written, .. } = self.current;
            let sound = if is_written { latest } else { self.current.at_loudest() };
            (self.current.is_written, self.current.latest.restarts) = (true, false);
            sound
        });
        let before = std::mem::replace(&mut self.written, sound);
        let (is_noise, moves) = (generator == Generator::Noise, sound.value != before.value);
        let period = (!is_noise && moves).then(|| Period::new(sound.value).bytes(generator));
        let control = (is_noise && (moves || sound.restarts))
            .then(|| NoiseControl::new(sound.value as u8).byte());
        let level =
            (sound.attenuation != before.attenuation).then(|| sound.attenuation.byte(generator));
        period.into_iter().flatten().chain(control).chain(level)
    }
}

#[derive(Default)]
struct Chip {
    registers: Registers,
    tracks: EnumMap<Generator, Track>,
    /// The time of the latest write that has not been passed to the tracks, and whether any such
    /// write restarted the noise.
    pending: Option<(u32, bool)>,
}

impl Chip {
    fn write(&mut self, sample: u32, byte: u8) {
        if self.pending.is_some_and(|(last, _)| sample - last >= ONE_CHANGE_SAMPLES) {
            self.update_tracks();
        }
        let restarts = self.registers.write(byte) == Written::NoiseControl;
        self.pending = Some((sample, restarts || self.pending.is_some_and(|(_, earlier)| earlier)));
    }

    fn update_tracks(&mut self) {
        let Some((sample, restarts)) = self.pending.take() else { return };
        for (generator, track) in &mut self.tracks {
            let (value, restarts) = match generator {
                Generator::Noise => (self.registers.noise_control().bits().into(), restarts),
                tone => (self.registers.period(tone).count(), false),
            };
            track.change(
                Sound { value, attenuation: self.registers.attenuation(generator), restarts },
                sample,
            );
        }
    }
}

impl ChipLog {
    /// Returns the log with every write on a frame. `rate` must divide [`SAMPLE_RATE`].
    pub fn on_frames(&self, rate: u32) -> Self {
        let length = SAMPLE_RATE / rate;
        let nearest = |sample: u32| (sample + length / 2) / length;
        let loop_start = self.loop_start.map(nearest);
        let mut frames = match loop_start {
            Some(start) => nearest(self.samples).max(start + 1),
            None => self.samples.div_ceil(length),
        };
        // No write may move across either end of a loop, or it would be lost, or be heard on every
        // pass.
        let sections = self.loop_start.zip(loop_start).map(|start| [start, (self.samples, frames)]);
        let frame_of = |sample: u32| match sections.iter().flatten().find(|(end, _)| sample < *end)
        {
            Some((_, end_frame)) => nearest(sample).min(end_frame.saturating_sub(1)),
            None => nearest(sample),
        };
        let mut chips: Vec<Chip> = (0..self.chips).map(|_| Chip::default()).collect();
        let (mut unread, mut writes) = (self.writes.iter().peekable(), Vec::new());
        let last_frame = frames;
        for frame in 0..=last_frame {
            while let Some(write) = unread.next_if(|write| frame_of(write.sample) <= frame) {
                chips[usize::from(write.chip)].write(write.sample, write.byte);
            }
            for chip in &mut chips {
                chip.update_tracks();
            }
            if frame == frames {
                // A short note at the very end needs one more frame.
                let mut tracks = chips.iter().flat_map(|chip| chip.tracks.values());
                if loop_start.is_some() || !tracks.any(Track::has_missed_a_note) {
                    break;
                }
                frames += 1;
            }
            for (number, chip) in (0..).zip(&mut chips) {
                for (generator, track) in &mut chip.tracks {
                    writes.extend(bytes_at(frame * length, number, track.next_frame(generator)));
                }
            }
        }
        let loop_start = loop_start.map(|frame| frame * length);
        Self { writes, samples: frames * length, loop_start, frame_rate: Some(rate), ..*self }
    }
}
