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
    /// A host whose tempo is changing can be a little behind the count, without having gone back.
    const MIN_REWIND_BEATS: f64 = 0.5;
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

    /// Whether the host's report begins a playback: the transport has started, or has gone back to
    /// an earlier place, as it does in a loop.
    pub fn begins_playback(&self, reported: Transport, now: Time) -> bool {
        let has_gone_back = (reported.beats.zip(self.beats(now)))
            .is_some_and(|(reported, counted)| counted - reported > Self::MIN_REWIND_BEATS);
        reported.playing && (!self.is_playing() || has_gone_back)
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

    pub fn beats_per_minute(&self) -> f64 {
        self.transport.beats_per_minute
    }

    pub fn samples_per_beat(&self) -> f64 {
        self.sample_rate * 60.0 / self.transport.beats_per_minute
    }

    /// Returns the song position in beats, or `None` while the host is stopped.
    pub fn beats(&self, now: Time) -> Option<f64> {
        Some(self.transport.beats? + (now - self.reported_at).samples() / self.samples_per_beat())
    }
}
