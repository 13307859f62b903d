//! Writes a score as a Standard MIDI File. The first track has the title, the tempo map and the loop,
//! and each MIDI channel that the score names has a track of its own.

use anyhow::Result;
use midly::{Format, Header, MetaMessage, MidiMessage, Smf, Timing, TrackEvent, TrackEventKind};

use crate::score::{Cue, Score};
use crate::synth::{Address, Event, MidiChannel};

const TICKS_PER_BEAT: u16 = 960;
/// A tempo event has 24 bits, and the longest score must fit the 28 bits of a delta time.
const MICROSECONDS_PER_BEAT: [f64; 2] = [80_000.0, 16_000_000.0];

/// A stretch of the score at one tempo.
struct Tempo {
    seconds: f64,
    tick: u32,
    microseconds_per_beat: u32,
}

struct TempoMap(Vec<Tempo>);

impl TempoMap {
    fn of(score: &Score) -> Self {
        let mut map = Self(Vec::new());
        for (seconds, beats_per_minute) in score.tempos() {
            let [min, max] = MICROSECONDS_PER_BEAT;
            let microseconds_per_beat = (60e6 / beats_per_minute).clamp(min, max).round() as u32;
            let tick = map.tick_at(seconds);
            // The tempo starts on a whole tick, so its time is rounded to that. Otherwise a host's
            // gradual change of tempo would add up to a drift.
            let seconds = map.0.last().map_or(0.0, |last| {
                last.seconds + f64::from(tick - last.tick) / last.ticks_per_second()
            });
            map.0.push(Tempo { seconds, tick, microseconds_per_beat });
        }
        map
    }

    fn tick_at(&self, seconds: f64) -> u32 {
        let started = &self.0[..self.0.partition_point(|tempo| tempo.seconds <= seconds)];
        started.last().map_or(0, |tempo| {
            tempo.tick + ((seconds - tempo.seconds) * tempo.ticks_per_second()).round() as u32
        })
    }
}

impl Tempo {
    fn ticks_per_second(&self) -> f64 {
        f64::from(TICKS_PER_BEAT) * 1e6 / f64::from(self.microseconds_per_beat)
    }
}

/// Only notes, controllers and program changes are written.
pub fn write_midi(score: &Score) -> Result<Vec<u8>> {
    let map = TempoMap::of(score);
    let end = map.tick_at(score.seconds());
    let mut tracks = vec![track(conductor_events(score, &map), end)];
    for (channel, name) in &score.track_names {
        let name = (0, TrackEventKind::Meta(MetaMessage::TrackName(name.as_bytes())));
        let messages = score.cues.iter().filter_map(|(seconds, cue)| {
            let (_, message) = message_of(cue).filter(|(at, _)| at == channel)?;
            let kind = TrackEventKind::Midi { channel: channel.number().into(), message };
            Some((map.tick_at(*seconds), kind))
        });
        tracks.push(track([name].into_iter().chain(messages).collect(), end));
    }
    let header = Header::new(Format::Parallel, Timing::Metrical(TICKS_PER_BEAT.into()));
    let mut bytes = Vec::new();
    Smf { header, tracks }.write_std(&mut bytes)?;
    Ok(bytes)
}

fn conductor_events<'a>(score: &'a Score, map: &TempoMap) -> Vec<(u32, TrackEventKind<'a>)> {
    let mut events = Vec::new();
    if !score.title.is_empty() {
        events.push((0, MetaMessage::TrackName(score.title.as_bytes())));
    }
    if !score.author.is_empty() {
        events.push((0, MetaMessage::Copyright(score.author.as_bytes())));
    }
    for &(seconds, [beats, unit, click, notes]) in &score.time_signatures {
        events.push((map.tick_at(seconds), MetaMessage::TimeSignature(beats, unit, click, notes)));
    }
    for tempo in &map.0 {
        events.push((tempo.tick, MetaMessage::Tempo(tempo.microseconds_per_beat.into())));
    }
    if let Some(section) = &score.loop_seconds {
        events.push((map.tick_at(section.start), MetaMessage::Marker(b"loopStart")));
        events.push((map.tick_at(section.end), MetaMessage::Marker(b"loopEnd")));
    }
    events.into_iter().map(|(tick, message)| (tick, TrackEventKind::Meta(message))).collect()
}

fn message_of(cue: &Cue) -> Option<(MidiChannel, MidiMessage)> {
    let Cue::Event(event) = *cue else { return None };
    Some(match event {
        Event::NoteOn { channel, key, velocity, .. } => {
            let vel = ((velocity * 127.0).round() as u8).max(1).into();
            (channel, MidiMessage::NoteOn { key: key.into(), vel })
        }
        Event::NoteOff(Address { channel, key, .. }) => {
            (channel?, MidiMessage::NoteOff { key: key?.into(), vel: 64.into() })
        }
        Event::Controller { channel, number, value } => {
            (channel, MidiMessage::Controller { controller: number.into(), value: value.into() })
        }
        Event::Program { channel, number } => {
            (channel, MidiMessage::ProgramChange { program: number.into() })
        }
        _ => return None,
    })
}

/// Makes a track of events that each have their tick. It lasts at least until the tick `end`.
fn track(mut events: Vec<(u32, TrackEventKind)>, end: u32) -> Vec<TrackEvent> {
    events.push((end, TrackEventKind::Meta(MetaMessage::EndOfTrack)));
    let last = events.len() - 1;
    events[..last].sort_by_key(|(tick, _)| *tick);
    let mut now = 0;
    let with_delta = |(tick, kind): (u32, _)| {
        let delta = tick.saturating_sub(now);
        now += delta;
        TrackEvent { delta: delta.into(), kind }
    };
    events.into_iter().map(with_delta).collect()
}
