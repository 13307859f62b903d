//! A performance in a host, kept as its events so that it can be played again for real chips.
//!
//! All its memory is taken when it is made, so the audio thread can fill it.

use super::{Capture, Captured, ChipFormat, Length};
use crate::formats::SAMPLE_RATE;
use crate::score::{Cue, Score};
use crate::settings::params::SPECS;
use crate::synth::{Engine, Event, Port, Snapshot, SysEx, Transport};

pub const MAX_TAKE_SECONDS: f64 = 20.0 * 60.0;
const MAX_ENTRIES: usize = 300_000;
const MAX_SYSEX: usize = 1024;
/// A host's position that is further than this from where it was heading has jumped.
const JUMP_BEATS: f64 = 1e-3;

#[derive(Clone, Copy)]
enum Entry {
    Event(Event),
    /// The next of those that are kept.
    SysEx,
    Transport(Transport),
    Reset,
    /// A place in [`SPECS`], and a value.
    Param(usize, f32),
}

/// It starts at its first note, with all that was set by then.
pub struct Take {
    start: Option<Snapshot>,
    /// Each at its time in seconds. This and the next never outgrow their first capacity.
    entries: Vec<(f64, Entry)>,
    sysex: Vec<SysEx>,
    /// Since the start.
    seconds: f64,
    /// When there was last any sound.
    last_sound: f64,
    /// As it should be by now.
    transport: Transport,
    is_full: bool,
    has_seen_host_stop: bool,
}

/// For the audio thread.
impl Take {
    pub fn event(&mut self, event: Event, engine: &Engine) {
        if self.start.is_none() && matches!(event, Event::NoteOn { .. }) {
            self.start = Some(engine.snapshot());
            self.add(Entry::Transport(self.transport));
        }
        self.add(Entry::Event(event));
    }

    pub fn sysex(&mut self, message: &SysEx) {
        self.is_full |= self.sysex.len() == MAX_SYSEX;
        if self.add(Entry::SysEx) {
            self.sysex.push(*message);
        }
    }

    pub fn reset(&mut self) {
        self.add(Entry::Reset);
    }

    pub fn param(&mut self, index: usize, value: f32) {
        self.add(Entry::Param(index, value));
    }

    pub fn transport(&mut self, new: Transport) {
        let old = std::mem::replace(&mut self.transport, new);
        self.has_seen_host_stop |= self.start.is_some() && old.playing && !new.playing;
        let has_jumped =
            old.beats.zip(new.beats).is_some_and(|(old, new)| (old - new).abs() > JUMP_BEATS);
        if has_jumped || (old.playing, old.beats_per_minute) != (new.playing, new.beats_per_minute)
        {
            self.add(Entry::Transport(new));
        }
    }

    pub fn pass(&mut self, seconds: f64, was_silent: bool) {
        let Transport { playing, beats_per_minute, beats } = &mut self.transport;
        if let Some(beats) = beats.as_mut().filter(|_| *playing) {
            *beats += seconds * *beats_per_minute / 60.0;
        }
        if self.start.is_some() && !self.is_full {
            self.seconds += seconds;
            self.last_sound = if was_silent { self.last_sound } else { self.seconds };
            self.is_full = self.seconds >= MAX_TAKE_SECONDS;
        }
    }

    pub fn has_ended(&self) -> bool {
        self.is_full || self.has_seen_host_stop
    }

    /// `None` before its first note.
    pub fn seconds(&self) -> Option<f64> {
        self.start.as_ref().map(|_| self.seconds)
    }

    fn add(&mut self, entry: Entry) -> bool {
        self.is_full |= self.entries.len() == MAX_ENTRIES;
        let is_kept = self.start.is_some() && !self.is_full;
        if is_kept {
            self.entries.push((self.seconds, entry));
        }
        is_kept
    }
}

/// For other threads.
impl Take {
    pub fn blank() -> Box<Self> {
        Box::new(Self {
            start: None,
            entries: touched(MAX_ENTRIES, (0.0, Entry::SysEx)),
            sysex: touched(MAX_SYSEX, SysEx::DrumPart { channel: 0, plays_drums: false }),
            seconds: 0.0,
            last_sound: 0.0,
            transport: Transport::default(),
            is_full: false,
            has_seen_host_stop: false,
        })
    }

    pub fn is_full(&self) -> bool {
        self.is_full
    }

    /// `None` if it has no notes.
    pub fn capture(&self, format: ChipFormat) -> Option<Captured> {
        let (start, score) = (self.start.as_ref()?, self.score());
        let mut patch = *start.patch();
        let mut capture =
            Capture::new(&score, &patch, format, |patch, rate| Engine::resume(start, patch, rate));
        let length = Length::new(None, score.seconds(), SAMPLE_RATE).ok()?;

        // A sample early, so that automation goes before a note that it came with.
        let due =
            |seconds: f64| ((seconds * f64::from(SAMPLE_RATE)).round() as u64).saturating_sub(1);
        let automation = self.entries.iter().filter_map(|(seconds, entry)| match *entry {
            Entry::Param(index, value) => Some((due(*seconds), index, value)),
            _ => None,
        });
        let (mut automation, mut done, mut is_over) = (automation.peekable(), 0, false);
        while let Some(frames) = length.next_block(done, is_over) {
            while let Some((_, index, value)) = automation.next_if(|(frame, ..)| *frame <= done) {
                SPECS[index].set(&mut patch, value);
                capture.set_patch(&patch);
            }
            let frames = automation
                .peek()
                .map_or(frames, |(frame, ..)| (frame - done).min(frames as u64) as usize);
            is_over = capture.run(frames);
            done += frames as u64;
        }

        let mut captured = capture.finish();
        captured.warnings.extend((!is_over).then(|| length.cap_warning()));
        if start.patch().chips > format.max_chips() {
            let (has, holds) = (start.patch().chips, format.max_chips());
            captured.warnings.insert(
                0,
                format!("the sound has {has} chips, and a {} plays it on {holds}", format.noun()),
            );
        }
        Some(captured)
    }

    /// It ends with its last event, or with the take if a key was still sounding then.
    fn score(&self) -> Score {
        let mut sysex = self.sysex.iter();
        let heard = self.entries.iter().take_while(|(seconds, _)| *seconds <= self.last_sound);
        let cues = heard.filter_map(|&(seconds, entry)| {
            let cue = match entry {
                Entry::Event(event) => Cue::Event(event),
                Entry::SysEx => Cue::SysEx(Port::FIRST, Box::new(*sysex.next()?)),
                Entry::Transport(transport) => Cue::Transport(transport),
                Entry::Reset => Cue::Reset,
                Entry::Param(..) => return None,
            };
            Some((seconds, cue))
        });
        let mut cues: Vec<_> = cues.collect();
        let last_event = cues.last().map_or(0.0, |(seconds, _)| *seconds);
        cues.push((
            if self.last_sound < self.seconds { last_event } else { self.seconds },
            Cue::End,
        ));
        Score { cues, ..Score::default() }
    }
}

/// Empty, but with its pages already given by the system, so that filling it never waits for them.
fn touched<T: Clone>(capacity: usize, filler: T) -> Vec<T> {
    let mut items = std::hint::black_box(vec![filler; capacity]);
    items.clear();
    items
}

#[cfg(test)]
mod tests {
    use nice_assert_no_alloc::assert_no_alloc;

    use super::*;
    use crate::settings::Setup;

    #[test]
    fn a_hosts_reset_lifts_the_pedal_in_a_take_too() {
        let (engine, mut take) = (Setup::default().engine(8000.0), Take::blank());
        let play = |take: &mut Take, bytes| {
            take.event(Event::from_midi(Port::FIRST, bytes).unwrap(), &engine);
            take.pass(0.1, false);
        };
        play(&mut take, [0x90, 60, 127]);
        play(&mut take, [0xb0, 64, 127]);
        take.reset();
        for bytes in [[0x90, 62, 127], [0x80, 62, 0], [0xb0, 1, 0]] {
            play(&mut take, bytes);
        }
        let log = take.capture(ChipFormat::Vgm).unwrap().log;
        assert_eq!(
            [11_000, 17_000].map(|sample| log.registers_at(sample, 0).is_silent()),
            [false, true]
        );
    }

    #[test]
    fn a_take_ends_at_each_of_its_limits_and_allocates_nothing() {
        let engine = Setup::default().engine(8000.0);
        let note = Event::from_midi(Port::FIRST, [0x90, 60, 127]).unwrap();
        let message = SysEx::parse(&[0x7e, 0x7f, 9, 1]).unwrap();
        let fill_with = |count: usize, add: &dyn Fn(&mut Take)| {
            let mut take = Take::blank();
            assert_no_alloc(|| {
                take.event(note, &engine);
                for _ in 0..count {
                    add(&mut take);
                }
            });
            take.has_ended()
        };
        let assert_limit = |limit: usize, add: &dyn Fn(&mut Take)| {
            assert!(!fill_with(limit - 5, add) && fill_with(limit + 5, add), "{limit}");
        };
        assert_limit(MAX_ENTRIES, &|take| take.param(0, 0.0));
        assert_limit(MAX_SYSEX, &|take| take.sysex(&message));
        assert_limit(MAX_TAKE_SECONDS as usize, &|take| take.pass(1.0, false));
    }
}
