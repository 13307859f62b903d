//! Puts writes on whole frames, for players that run from an interrupt.
//!
//! Each frame takes the registers as they are half a frame later, so nothing drifts. A note that
//! would fall between two frames is given the next one, and whatever follows it waits a frame.

use enum_map::EnumMap;

use super::{ChipLog, SAMPLE_RATE, bytes_at, is_leap};
use crate::chip::{Attenuation, Generator, NoiseControl, Period, Registers, Written};

/// Writes that are closer than this are one change, made by a processor that takes its time.
const ONE_CHANGE_SAMPLES: u32 = 20;
/// A note that another cuts off sooner is not worth delaying that one for.
const SHORTEST_STOLEN_SAMPLES: u32 = SAMPLE_RATE / 250;

/// What one generator is doing.
#[derive(Clone, Copy, PartialEq)]
struct Sound {
    /// A period, or the noise control.
    value: u16,
    attenuation: Attenuation,
    restarts: bool,
}

impl Sound {
    const AT_FIRST: Self = Self { value: 0, attenuation: Attenuation::OFF, restarts: false };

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
    is_shown: bool,
}

impl Span {
    fn as_first_shown(self) -> Sound {
        Sound { attenuation: self.loudest, ..self.latest }
    }
}

struct Track {
    current: Span,
    /// One that has ended with no frame of its own.
    missed: Option<Span>,
    shown: Sound,
}

impl Default for Track {
    fn default() -> Self {
        let current =
            Span { latest: Sound::AT_FIRST, loudest: Attenuation::OFF, started: 0, is_shown: true };
        // No register can hold this, so the first frame sets them all.
        Self { current, missed: None, shown: Sound { value: u16::MAX, ..Sound::AT_FIRST } }
    }
}

impl Track {
    fn change(&mut self, sound: Sound, now: u32) {
        let old = self.current;
        let restarts = sound.restarts || old.latest.restarts;
        let is_new_note = sound.restarts || is_leap(old.latest.value, sound.value);
        if sound.is_on() == old.latest.is_on() && !(sound.is_on() && is_new_note) {
            self.current.latest = Sound { restarts, ..sound };
            self.current.loudest = old.loudest.min(sound.attenuation);
            return;
        }
        let latest = Sound { restarts: sound.restarts || (restarts && sound.is_on()), ..sound };
        self.current = Span { latest, loudest: sound.attenuation, started: now, is_shown: false };

        let deserves_a_frame = if old.latest.is_on() {
            !sound.is_on() || now - old.started >= SHORTEST_STOLEN_SAMPLES
        } else {
            // Without the rest, two notes of one pitch would run together.
            !sound.restarts
                && sound.value == self.shown.value
                && sound.attenuation >= self.shown.attenuation
        };
        if !old.is_shown && deserves_a_frame && !self.has_missed_a_note() {
            self.missed = Some(old);
        }
    }

    fn has_missed_a_note(&self) -> bool {
        self.missed.is_some_and(|span| span.latest.is_on())
    }

    /// The bytes for the next frame.
    fn show(&mut self, generator: Generator) -> impl Iterator<Item = u8> + use<> {
        let sound = self.missed.take().map(Span::as_first_shown).unwrap_or_else(|| {
            let Span { latest, is_shown, .. } = self.current;
            let sound = if is_shown { latest } else { self.current.as_first_shown() };
            (self.current.is_shown, self.current.latest.restarts) = (true, false);
            sound
        });
        let before = std::mem::replace(&mut self.shown, sound);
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
    /// The time of the last write that the tracks have yet to hear of, and whether noise restarted.
    unheard: Option<(u32, bool)>,
}

impl Chip {
    fn write(&mut self, sample: u32, byte: u8) {
        if self.unheard.is_some_and(|(last, _)| sample - last >= ONE_CHANGE_SAMPLES) {
            self.tell_tracks();
        }
        let restarts = self.registers.write(byte) == Written::NoiseControl;
        self.unheard = Some((sample, restarts || self.unheard.is_some_and(|(_, earlier)| earlier)));
    }

    fn tell_tracks(&mut self) {
        let Some((sample, restarts)) = self.unheard.take() else { return };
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
    /// The rate must divide [`SAMPLE_RATE`].
    pub fn on_frames(&self, rate: u32) -> Self {
        let length = SAMPLE_RATE / rate;
        let nearest = |sample: u32| (sample + length / 2) / length;
        let loop_start = self.loop_start.map(nearest);
        let mut frames = match loop_start {
            Some(start) => nearest(self.samples).max(start + 1),
            None => self.samples.div_ceil(length),
        };
        // Nothing crosses either end of a loop, or it would be lost, or be heard each time round.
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
                chip.tell_tracks();
            }
            if frame == frames {
                // A last short note needs a frame more.
                let mut tracks = chips.iter().flat_map(|chip| chip.tracks.values());
                if loop_start.is_some() || !tracks.any(Track::has_missed_a_note) {
                    break;
                }
                frames += 1;
            }
            for (number, chip) in (0..).zip(&mut chips) {
                for (generator, track) in &mut chip.tracks {
                    writes.extend(bytes_at(frame * length, number, track.show(generator)));
                }
            }
        }
        let loop_start = loop_start.map(|frame| frame * length);
        Self { writes, samples: frames * length, loop_start, frame_rate: Some(rate), ..*self }
    }
}
