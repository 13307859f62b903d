//! The host's tempo and position.

use crate::dsp::Time;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transport {
    pub playing: bool,
    pub beats_per_minute: f64,
    pub beats: Option<f64>,
}

impl Default for Transport {
    fn default() -> Self {
        Self { playing: false, beats_per_minute: 120.0, beats: None }
    }
}

/// Counts beats by itself, and takes the host's position only at a jump or a change of tempo. The
/// rounding in each block's position therefore cannot move a note.
#[derive(Clone, Copy, Debug)]
pub struct BeatClock {
    transport: Transport,
    reported_at: Time,
    sample_rate: f64,
}

impl BeatClock {
    const MIN_JUMP_BEATS: f64 = 1e-3;
    const MAX_SPEED: f64 = 8.0;

    pub fn new(sample_rate: f64) -> Self {
        Self { transport: Transport::default(), reported_at: Time::ZERO, sample_rate }
    }

    /// Takes the host's report, and returns whether that moved the grid of beats.
    pub fn follow(&mut self, reported: Transport, now: Time) -> bool {
        let usable_tempo = (1.0..=10_000.0).contains(&reported.beats_per_minute);
        let transport = Transport {
            playing: reported.playing,
            beats_per_minute: if usable_tempo { reported } else { self.transport }.beats_per_minute,
            beats: reported.beats.filter(|beats| reported.playing && beats.abs() < 1e9),
        };
        let on_course = match (transport.beats, self.beats(now)) {
            (Some(reported), Some(counted)) => (reported - counted).abs() < Self::MIN_JUMP_BEATS,
            (reported, counted) => reported.is_none() && counted.is_none(),
        };
        let moved =
            !on_course || Transport { beats: self.transport.beats, ..transport } != self.transport;
        if moved {
            (self.transport, self.reported_at) = (transport, now);
        }
        moved
    }

    pub fn is_playing(&self) -> bool {
        self.transport.playing
    }

    /// Returns how many times faster to play something that was written at a tempo, so that it
    /// keeps up with the host. It is from an eighth to eight, or 1 if the written tempo is 0.
    pub fn speed(&self, written_bpm: f32) -> f64 {
        if written_bpm <= 0.0 {
            return 1.0;
        }
        let speed = self.transport.beats_per_minute / f64::from(written_bpm);
        speed.clamp(Self::MAX_SPEED.recip(), Self::MAX_SPEED)
    }

    pub fn samples_per_beat(&self) -> f64 {
        self.sample_rate * 60.0 / self.transport.beats_per_minute
    }

    /// Returns the song position in beats, or `None` while the host is stopped.
    pub fn beats(&self, now: Time) -> Option<f64> {
        Some(self.transport.beats? + (now - self.reported_at).samples() / self.samples_per_beat())
    }
}
