//! Quantises a log's register writes to frames, such as fiftieths of a second, for players that
//! update the chip once for each timer interrupt.
//!
//! Each change moves to the nearest frame, earlier or later. A note that would fall between two
//! frames is given the next one, which delays that channel's next sound by a frame. Any more short
//! notes in the same gap are dropped.

use enum_map::EnumMap;

use super::{ChipLog, SAMPLE_RATE, bytes_at, is_pitch_jump};
use crate::chip::{Attenuation, Generator, NoiseControl, Period, Registers, Written};

/// A processor writes one byte at a time, so writes that are closer than this (0.45 ms) count as
/// one change.
const ONE_CHANGE_SAMPLES: u32 = 20;
/// A note that no frame has played is dropped if another replaces it sooner than this (4 ms).
const MIN_RESCUED_NOTE_SAMPLES: u32 = SAMPLE_RATE / 250;

/// The state of one of the chip's generators: one of its three tones, or its noise.
#[derive(Clone, Copy, PartialEq)]
struct GeneratorState {
    /// A tone's period, or the noise control bits.
    value: u16,
    attenuation: Attenuation,
    /// Whether the noise control was written, which restarts the noise even if its value is the
    /// same.
    restarts: bool,
}

impl GeneratorState {
    const INITIAL: Self = Self { value: 0, attenuation: Attenuation::OFF, restarts: false };

    fn is_on(self) -> bool {
        !self.attenuation.is_off()
    }
}

/// A note, or the rest between two.
#[derive(Clone, Copy)]
struct Span {
    /// The sound as the span's latest change left it.
    latest: GeneratorState,
    loudest: Attenuation,
    start_sample: u32,
    /// Whether any frame has played this span yet.
    is_written: bool,
}

impl Span {
    /// Returns the sound for the span's first frame, which is its peak so that a fast decay keeps
    /// its attack.
    fn at_loudest(self) -> GeneratorState {
        GeneratorState { attenuation: self.loudest, ..self.latest }
    }
}

/// Follows one generator's changes between frames.
struct Track {
    current: Span,
    /// A span that ended before any frame had played it, and is owed the next frame.
    missed: Option<Span>,
    /// The sound that the latest frame wrote.
    written: GeneratorState,
}

impl Default for Track {
    fn default() -> Self {
        let current = Span {
            latest: GeneratorState::INITIAL,
            loudest: Attenuation::OFF,
            start_sample: 0,
            is_written: true,
        };
        // No register can hold this value, so the first frame writes every period and the noise
        // control. The levels are taken to start silent.
        Self {
            current,
            missed: None,
            written: GeneratorState { value: u16::MAX, ..GeneratorState::INITIAL },
        }
    }
}

impl Track {
    /// Takes a change at a sample. It continues the present span, unless the sound turns on or off,
    /// jumps in pitch or restarts the noise. A restart that has yet to be written carries over to
    /// the next note, but not into a rest.
    fn change(&mut self, sound: GeneratorState, now: u32) {
        let old = self.current;
        let restarts = sound.restarts || old.latest.restarts;
        let is_new_note = sound.restarts || is_pitch_jump(old.latest.value, sound.value);
        if sound.is_on() == old.latest.is_on() && !(sound.is_on() && is_new_note) {
            self.current.latest = GeneratorState { restarts, ..sound };
            self.current.loudest = old.loudest.min(sound.attenuation);
            return;
        }
        let latest =
            GeneratorState { restarts: sound.restarts || (restarts && sound.is_on()), ..sound };
        self.current =
            Span { latest, loudest: sound.attenuation, start_sample: now, is_written: false };

        let deserves_a_frame = if old.latest.is_on() {
            !sound.is_on() || now - old.start_sample >= MIN_RESCUED_NOTE_SAMPLES
        } else {
            // A rest is kept only if the next note has the same pitch and is no louder, since
            // nothing else would mark that note's start. A greater attenuation is quieter.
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
        let (is_noise, value_changed) =
            (generator == Generator::Noise, sound.value != before.value);
        let period =
            (!is_noise && value_changed).then(|| Period::of_count(sound.value).bytes(generator));
        let control = (is_noise && (value_changed || sound.restarts))
            .then(|| NoiseControl::new(sound.value as u8).byte());
        let level =
            (sound.attenuation != before.attenuation).then(|| sound.attenuation.byte(generator));
        period.into_iter().flatten().chain(control).chain(level)
    }
}

struct Chip {
    registers: Registers,
    tracks: EnumMap<Generator, Track>,
    /// The time of the latest write that has not been passed to the tracks, and whether any such
    /// write restarted the noise.
    pending: Option<(u32, bool)>,
}

impl Chip {
    fn new() -> Self {
        Self { registers: Registers::with_soft_bass(), tracks: EnumMap::default(), pending: None }
    }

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
                GeneratorState {
                    value,
                    attenuation: self.registers.attenuation(generator),
                    restarts,
                },
                sample,
            );
        }
    }
}

impl ChipLog {
    /// Returns the log with every write on a frame. `rate` is in frames a second, and must divide
    /// [`SAMPLE_RATE`].
    pub fn on_frames(&self, rate: u32) -> Self {
        let frame_samples = SAMPLE_RATE / rate;
        let nearest_frame = |sample: u32| (sample + frame_samples / 2) / frame_samples;
        let loop_start = self.loop_start.map(nearest_frame);
        let mut frames = match loop_start {
            Some(start) => nearest_frame(self.samples).max(start + 1),
            None => self.samples.div_ceil(frame_samples),
        };
        // No write may move across either end of a loop, or it would be lost, or be heard on every
        // pass. These are the sample and the frame at which the introduction ends, and at which the
        // loop ends.
        let section_ends =
            self.loop_start.zip(loop_start).map(|start| [start, (self.samples, frames)]);
        let frame_of =
            |sample: u32| match section_ends.iter().flatten().find(|(end, _)| sample < *end) {
                Some((_, end_frame)) => nearest_frame(sample).min(end_frame.saturating_sub(1)),
                None => nearest_frame(sample),
            };
        let mut chips: Vec<Chip> = (0..self.chips).map(|_| Chip::new()).collect();
        let (mut unread, mut writes) = (self.writes.iter().peekable(), Vec::new());
        // One frame past the end is looked at, and is written only if a last short note is owed it.
        let spare_frame = frames;
        for frame in 0..=spare_frame {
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
                    writes.extend(bytes_at(
                        frame * frame_samples,
                        number,
                        track.next_frame(generator),
                    ));
                }
            }
        }
        let loop_start = loop_start.map(|frame| frame * frame_samples);
        Self {
            writes,
            samples: frames * frame_samples,
            loop_start,
            frame_rate: Some(rate),
            ..*self
        }
    }
}
