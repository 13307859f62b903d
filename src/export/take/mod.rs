//! A take is a performance in a host. It holds all that the engine was told, each on its sample, so
//! that the performance can be played again, for real chips or for a WAV.
//!
//! A take allocates all its memory when it is made, so that the audio thread can fill it.

mod chips;
mod input;
mod looping;
mod replay;
#[cfg(test)]
mod tests;

use anyhow::Result;

use self::input::Input;
pub use self::input::{Leftovers, TextsChange};
use super::ChipFormat;
use crate::arrange::{self, Arrangement, Choices};
use crate::formats::SAMPLE_RATE;
use crate::score::{Cue, Score};
use crate::settings::Setup;
use crate::settings::params::{SPECS, index_of};
use crate::synth::{Engine, Event, Port, Snapshot, SysEx, Transport};

pub const MAX_TAKE_SECONDS: f64 = 20.0 * 60.0;
const MAX_INPUTS: usize = 300_000;
const MAX_SYSEX: usize = 1024;
const MAX_TEXTS: usize = 10_000;
/// If the host's position differs from the expected one by more than this, it has jumped.
const JUMP_BEATS: f64 = 1e-3;

const FULL: &str = "the take was full, and stopped by itself";
const RESTARTED: &str = "the host restarted Beebtone, which ended the take";

/// A take starts at its first note, from a snapshot of the engine at that moment.
pub struct Take {
    start: Snapshot,
    has_started: bool,
    /// Whether earlier notes were held or sounding at the start. A snapshot has no voices.
    began_among_notes: bool,
    /// The inputs, each with its frame. No list here ever grows beyond its first capacity.
    inputs: Vec<(u64, Input)>,
    sysex: Vec<SysEx>,
    texts: Vec<TextsChange>,
    /// The host's sample rate, at which the frames are counted.
    sample_rate: f64,
    /// The number of frames since the first note.
    frames: u64,
    /// The last frame at which the engine was sounding.
    last_sound: u64,
    /// The host's transport, with its position advanced to where it is expected to be now.
    transport: Transport,
    /// Why the take stopped before the user or the host asked it to.
    cut_short: Option<&'static str>,
    has_seen_host_stop: bool,
}

/// These methods do not allocate, so the audio thread can call them.
impl Take {
    /// Starts the take, unless it has started already. Keys that are sounding become its first notes.
    pub fn begin(&mut self, engine: &mut Engine) {
        if std::mem::replace(&mut self.has_started, true) {
            return;
        }
        // Otherwise the first note could glide from one that the take does not have.
        engine.forget_last_playback();
        engine.take_snapshot(&mut self.start);
        self.began_among_notes = engine.is_playing() || engine.has_held_keys();
        self.add(Input::Transport(self.transport));
        for event in engine.held_keys_as_events().filter(|_| engine.is_playing()) {
            self.add(Input::Event(event));
        }
    }

    /// Call it before the engine is given the event.
    pub fn event(&mut self, event: Event, engine: &mut Engine) {
        if matches!(event, Event::NoteOn { .. }) {
            self.begin(engine);
        }
        self.add(Input::Event(event));
    }

    pub fn sysex(&mut self, message: &SysEx) {
        self.end_if_full(self.sysex.len() == MAX_SYSEX);
        if self.add(Input::SysEx(self.sysex.len())) {
            self.sysex.push(*message);
        }
    }

    /// Call it before [`Self::param`] for the parameters that moved in the same block.
    pub fn texts(&mut self, change: &TextsChange) {
        self.end_if_full(self.texts.len() == MAX_TEXTS);
        if self.add(Input::Texts(self.texts.len())) {
            self.texts.push(change.clone());
        }
    }

    pub fn param(&mut self, index: usize, value: f32) {
        self.add(Input::Param(index, value));
    }

    pub fn reset(&mut self) {
        self.add(Input::Reset);
    }

    /// Ends a take that has started, because the host has replaced the engine.
    pub fn interrupt(&mut self) {
        self.cut_short = self.cut_short.or(self.has_started.then_some(RESTARTED));
    }

    pub fn transport(&mut self, new: Transport) {
        let old = self.transport;
        self.has_seen_host_stop |= self.has_started && old.playing && !new.playing;
        let is_on_course = match (old.beats, new.beats) {
            (Some(old), Some(new)) => (old - new).abs() < JUMP_BEATS,
            (old, new) => old == new,
        };
        if !is_on_course || old != (Transport { beats: old.beats, ..new }) {
            self.transport = new;
            self.add(Input::Transport(new));
        }
    }

    /// Moves time on by a block that the engine has just rendered.
    pub fn advance(&mut self, frames: usize, sample_rate: f64, was_silent: bool) {
        let Transport { playing, beats_per_minute, beats } = &mut self.transport;
        if let Some(beats) = beats.as_mut().filter(|_| *playing) {
            *beats += frames as f64 / sample_rate * *beats_per_minute / 60.0;
        }
        if self.is_recording() {
            (self.frames, self.sample_rate) = (self.frames + frames as u64, sample_rate);
            self.last_sound = if was_silent { self.last_sound } else { self.frames };
            self.end_if_full(self.seconds() >= Some(MAX_TAKE_SECONDS));
        }
    }

    pub fn has_ended(&self) -> bool {
        self.cut_short.is_some() || self.has_seen_host_stop
    }

    /// The length so far, or `None` before the first note.
    pub fn seconds(&self) -> Option<f64> {
        self.has_started.then(|| self.frames as f64 / self.sample_rate)
    }

    fn is_recording(&self) -> bool {
        self.has_started && self.cut_short.is_none()
    }

    fn end_if_full(&mut self, is_full: bool) {
        self.cut_short = self.cut_short.or(is_full.then_some(FULL));
    }

    /// Returns whether the input was kept.
    fn add(&mut self, input: Input) -> bool {
        self.end_if_full(self.inputs.len() == MAX_INPUTS);
        if self.is_recording() {
            self.inputs.push((self.frames, input));
        }
        self.is_recording()
    }
}

/// These methods allocate, so they are for other threads.
impl Take {
    pub fn blank() -> Box<Self> {
        Box::new(Self {
            start: Snapshot::blank(),
            has_started: false,
            began_among_notes: false,
            inputs: prefaulted_vec(MAX_INPUTS, (0, Input::Reset)),
            sysex: prefaulted_vec(MAX_SYSEX, SysEx::GeneralMidiOff),
            texts: prefaulted_vec(MAX_TEXTS, TextsChange::default()),
            sample_rate: SAMPLE_RATE.into(),
            frames: 0,
            last_sound: 0,
            transport: Transport::default(),
            cut_short: None,
            has_seen_host_stop: false,
        })
    }

    /// Says what no file of the take can have, even an arranged one.
    pub fn gaps(&self) -> impl Iterator<Item = String> {
        let among_notes = "the take began among earlier notes, so any that were held start again, \
            and the others are left out";
        let bypassed = "Bypass was on during the take, and the file plays on through it";
        let gaps = [
            self.cut_short,
            self.began_among_notes.then_some(among_notes),
            self.values_of("bypass").any(|value| value != 0.0).then_some(bypassed),
        ];
        gaps.into_iter().flatten().map(String::from)
    }

    /// Says which of the settings that were heard a file in any of these formats cannot follow.
    pub fn lost_settings(&self, formats: &[ChipFormat]) -> Vec<String> {
        let chips = self.values_of("chips").fold(1.0, f32::max) as u8;
        let too_small = formats.iter().filter(|format| chips > format.max_chips()).map(|format| {
            let (noun, max_chips) = (format.noun(), format.max_chips());
            format!("the sound has {chips} chips, and a {noun} plays it on {max_chips}")
        });
        let changes = [
            ("variant", "the chip's variant changed during the take, and a file has only one"),
            ("soft_bass", "Soft bass changed during the take, and the file has it as it is now"),
        ];
        let changed = changes.into_iter().filter(|(id, _)| {
            let first = self.values_of(id).next();
            self.values_of(id).any(|value| Some(value) != first)
        });
        too_small.chain(changed.map(|(_, text)| text.into())).collect()
    }

    /// Returns each value that a parameter had during the take, in order.
    fn values_of(&self, id: &str) -> impl Iterator<Item = f32> {
        let wanted = index_of(id).expect("the id is a parameter's");
        let moves = self.inputs.iter().filter_map(|(_, input)| input.as_param());
        let later = moves.filter(move |(index, _)| *index == wanted).map(|(_, value)| value);
        std::iter::once(SPECS[wanted].get(self.start.patch())).chain(later)
    }

    /// Arranges the take, and returns the setup that plays the arrangement.
    pub fn arrange(&self, soft_bass: bool) -> Result<(Arrangement, Setup)> {
        let start = &self.start;
        let mut setup = arrange::default_setup()?;
        setup.patch = arrange::settings(&setup.patch);
        setup.patch.machine.soft_bass = soft_bass;
        let reader = Engine::resume(start, *start.patch(), SAMPLE_RATE.into());
        Ok((arrange::arrange(&self.score(), reader, &setup.patch, Choices::default())?, setup))
    }

    /// Returns the take without its settings. It ends once the last key is up and its sound is over.
    fn score(&self) -> Score {
        let is_key = |input: &Input| matches!(input, Input::Event(Event::NoteOff(_)));
        let last_key = self.inputs.iter().rfind(|(_, input)| is_key(input));
        let end = last_key.map_or(0, |(frame, _)| *frame).max(self.last_sound);
        let inputs = self.inputs.iter().take_while(|(frame, _)| *frame <= end);
        let cues = inputs.filter_map(|&(frame, input)| {
            let cue = match input {
                Input::Event(event) => Cue::Event(event),
                Input::SysEx(index) => Cue::SysEx(Port::FIRST, Box::new(self.sysex[index])),
                Input::Transport(transport) => Cue::Transport(transport),
                Input::Reset => Cue::Reset,
                Input::Texts(_) | Input::Param(..) => return None,
            };
            Some((frame, cue))
        });
        let timed = |(frame, cue)| (frame as f64 / self.sample_rate, cue);
        Score { cues: cues.chain([(end, Cue::End)]).map(timed).collect(), ..Score::default() }
    }
}

/// Returns an empty vector whose pages have all been written once, so that filling it on the audio
/// thread causes no page fault.
fn prefaulted_vec<T: Clone>(capacity: usize, filler: T) -> Vec<T> {
    let mut items = std::hint::black_box(vec![filler; capacity]);
    items.clear();
    items
}
