//! A performance in a host, kept as its events so that it can be played again for real chips.
//!
//! A take allocates all its memory when it is made, so that the audio thread can fill it.

use anyhow::Result;

use super::{Capture, Captured, ChipTarget, Length, OutputKind};
use crate::arrange::{self, Arrangement, Choices};
use crate::formats::SAMPLE_RATE;
use crate::score::{Cue, Score};
use crate::settings::Setup;
use crate::settings::params::SPECS;
use crate::synth::{Engine, Event, Patch, Port, Snapshot, SysEx, Transport};

pub const MAX_TAKE_SECONDS: f64 = 20.0 * 60.0;
const MAX_INPUTS: usize = 300_000;
const MAX_SYSEX: usize = 1024;
/// If the host's position differs from the expected one by more than this, it has jumped.
const JUMP_BEATS: f64 = 1e-3;

/// Something that the engine was told while the take was being recorded.
#[derive(Clone, Copy)]
enum RecordedInput {
    Event(Event),
    /// The next message in `Take::sysex`. Those are large, so they are stored apart.
    SysEx,
    Transport(Transport),
    Reset,
    /// A parameter changed. It holds the parameter's index in [`SPECS`], and its new value.
    Param(usize, f32),
}

/// A take starts at its first note, from a snapshot of the engine at that moment.
pub struct Take {
    start: Snapshot,
    has_started: bool,
    /// The inputs, each with its time in seconds. Neither this nor `sysex` ever grows beyond its
    /// first capacity.
    inputs: Vec<(f64, RecordedInput)>,
    sysex: Vec<SysEx>,
    /// The time since the first note.
    seconds: f64,
    /// The last time, in seconds, at which the engine was sounding.
    last_sound: f64,
    /// The host's transport, with its position advanced to where it is expected to be now.
    transport: Transport,
    is_full: bool,
    has_seen_host_stop: bool,
}

/// These methods do not allocate, so the audio thread can call them.
impl Take {
    pub fn event(&mut self, event: Event, engine: &Engine) {
        if !self.has_started && matches!(event, Event::NoteOn { .. }) {
            engine.take_snapshot(&mut self.start);
            self.has_started = true;
            self.add(RecordedInput::Transport(self.transport));
        }
        self.add(RecordedInput::Event(event));
    }

    pub fn sysex(&mut self, message: &SysEx) {
        self.is_full |= self.sysex.len() == MAX_SYSEX;
        if self.add(RecordedInput::SysEx) {
            self.sysex.push(*message);
        }
    }

    pub fn reset(&mut self) {
        self.add(RecordedInput::Reset);
    }

    pub fn param(&mut self, index: usize, value: f32) {
        self.add(RecordedInput::Param(index, value));
    }

    pub fn transport(&mut self, new: Transport) {
        let old = std::mem::replace(&mut self.transport, new);
        self.has_seen_host_stop |= self.has_started && old.playing && !new.playing;
        let has_jumped =
            old.beats.zip(new.beats).is_some_and(|(old, new)| (old - new).abs() > JUMP_BEATS);
        if has_jumped || (old.playing, old.beats_per_minute) != (new.playing, new.beats_per_minute)
        {
            self.add(RecordedInput::Transport(new));
        }
    }

    /// Moves time on by a block that the engine has just rendered.
    pub fn advance(&mut self, seconds: f64, was_silent: bool) {
        let Transport { playing, beats_per_minute, beats } = &mut self.transport;
        if let Some(beats) = beats.as_mut().filter(|_| *playing) {
            *beats += seconds * *beats_per_minute / 60.0;
        }
        if self.has_started && !self.is_full {
            self.seconds += seconds;
            self.last_sound = if was_silent { self.last_sound } else { self.seconds };
            self.is_full = self.seconds >= MAX_TAKE_SECONDS;
        }
    }

    pub fn has_ended(&self) -> bool {
        self.is_full || self.has_seen_host_stop
    }

    /// The length so far, or `None` before the first note.
    pub fn seconds(&self) -> Option<f64> {
        self.has_started.then_some(self.seconds)
    }

    /// Returns whether the input was kept. None is kept before the first note or once it is full.
    fn add(&mut self, input: RecordedInput) -> bool {
        self.is_full |= self.inputs.len() == MAX_INPUTS;
        let is_kept = self.has_started && !self.is_full;
        if is_kept {
            self.inputs.push((self.seconds, input));
        }
        is_kept
    }
}

/// These methods are for other threads, since `blank` and `capture` allocate.
impl Take {
    pub fn blank() -> Box<Self> {
        Box::new(Self {
            start: Snapshot::blank(),
            has_started: false,
            inputs: prefaulted_vec(MAX_INPUTS, (0.0, RecordedInput::SysEx)),
            sysex: prefaulted_vec(MAX_SYSEX, SysEx::GeneralMidiOff),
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

    /// Plays the take again for real chips. Returns `None` if it has no notes.
    pub fn capture(&self, target: ChipTarget) -> Option<Captured> {
        let (start, score) = (self.has_started.then_some(&self.start)?, self.score());
        let mut patch = *start.patch();
        let mut capture =
            Capture::new(&score, &patch, target, |patch, rate| Engine::resume(start, patch, rate));
        let length = Length::new(None, score.seconds(), SAMPLE_RATE).ok()?;

        // Automation is applied a sample early, so that it precedes a note with the same time.
        let due =
            |seconds: f64| ((seconds * f64::from(SAMPLE_RATE)).round() as u64).saturating_sub(1);
        let automation = self.inputs.iter().filter_map(|(seconds, input)| match *input {
            RecordedInput::Param(index, value) => Some((due(*seconds), index, value)),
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
        captured.warnings.extend((!is_over).then(|| length.cut_off_warning()));
        let format = target.format;
        if start.patch().chips > format.max_chips() {
            let (chips, max_chips) = (start.patch().chips, format.max_chips());
            captured.warnings.insert(
                0,
                format!(
                    "the sound has {chips} chips, and a {} plays it on {max_chips}",
                    format.noun()
                ),
            );
        }
        Some(captured)
    }

    /// Arranges the take for a kind of file, and returns the setup that plays the arrangement.
    pub fn arrange(&self, kind: OutputKind) -> Result<(Arrangement, Setup)> {
        let start = &self.start;
        let mut setup = arrange::default_setup()?;
        setup.patch =
            Patch { soft_bass: kind.arranges_with_soft_bass(), ..arrange::settings(&setup.patch) };
        let reader = Engine::resume(start, *start.patch(), SAMPLE_RATE.into());
        Ok((arrange::arrange(&self.score(), reader, &setup.patch, Choices::default())?, setup))
    }

    /// The score ends with its last event, or with the take if a key was still sounding then.
    fn score(&self) -> Score {
        let mut sysex = self.sysex.iter();
        let heard = self.inputs.iter().take_while(|(seconds, _)| *seconds <= self.last_sound);
        let cues = heard.filter_map(|&(seconds, input)| {
            let cue = match input {
                RecordedInput::Event(event) => Cue::Event(event),
                RecordedInput::SysEx => Cue::SysEx(Port::FIRST, Box::new(*sysex.next()?)),
                RecordedInput::Transport(transport) => Cue::Transport(transport),
                RecordedInput::Reset => Cue::Reset,
                RecordedInput::Param(..) => return None,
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

/// Returns an empty vector whose pages have all been written once, so that filling it on the audio
/// thread causes no page fault.
fn prefaulted_vec<T: Clone>(capacity: usize, filler: T) -> Vec<T> {
    let mut items = std::hint::black_box(vec![filler; capacity]);
    items.clear();
    items
}

#[cfg(test)]
mod tests {
    use nice_assert_no_alloc::assert_no_alloc;

    use super::*;
    use crate::export::ChipFormat;

    #[test]
    fn a_hosts_reset_lifts_the_pedal_in_a_take_too() {
        let (engine, mut take) = (Setup::default().engine(8000.0), Take::blank());
        let play = |take: &mut Take, bytes| {
            take.event(Event::from_midi(Port::FIRST, bytes).unwrap(), &engine);
            take.advance(0.1, false);
        };
        play(&mut take, [0x90, 60, 127]);
        play(&mut take, [0xb0, 64, 127]);
        take.reset();
        for bytes in [[0x90, 62, 127], [0x80, 62, 0], [0xb0, 1, 0]] {
            play(&mut take, bytes);
        }
        let log = take.capture(ChipFormat::Vgm.on_frames(None)).unwrap().log;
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
        assert_limit(MAX_INPUTS, &|take| take.param(0, 0.0));
        assert_limit(MAX_SYSEX, &|take| take.sysex(&message));
        assert_limit(MAX_TAKE_SECONDS as usize, &|take| take.advance(1.0, false));
    }
}
