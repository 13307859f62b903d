//! The link between the audio thread and the editor: auditioned keys go one way, and samples,
//! peaks and the channels' status the other. Neither end locks or allocates.
//!
//! Keys go in a queue, which can fill. Of the mod wheel and the preview phrase only the latest
//! request matters, so each has a triple buffer, which cannot.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use atomic_float::AtomicF32;
use enum_map::EnumMap;
use nice_plug_egui::RepaintNotifier;
use rtrb::{Consumer, Producer, RingBuffer};
use triple_buffer::{Input, Output, triple_buffer};

use super::phrase::Phrase;
use super::recorder::RecorderLink;
use super::wheel::WheelPosition;
use crate::envelope::graph::NoteAge;
use crate::mos::Channel;
use crate::synth::{
    Activity, Address, ByMidiChannel, BySound, ChannelStatus, Engine, Event, MidiChannel,
};

const MAX_EVENTS: usize = 256;
/// The queue of samples holds several of the editor's frames, even at 192 kHz.
const MAX_SAMPLES: usize = 1 << 15;
/// This note id tells the editor's notes from the host's.
const AUDITION_ID: Option<i32> = Some(i32::MAX);
const RELEASE_ALL: Event = Event::NoteOff(Address { channel: None, key: None, id: AUDITION_ID });

/// The state of the engine at the end of a block, for the editor to show.
#[derive(Clone, Copy, Debug, Default)]
pub struct Report {
    pub channels: EnumMap<Channel, Option<ChannelStatus>>,
    pub midi_channels: ByMidiChannel<Activity>,
    pub phrases: BySound<NoteAge>,
    pub is_sounding: bool,
    pub sample_rate: f32,
    /// It is `None` until the host has processed a block.
    pub beats_per_minute: Option<f64>,
}

impl Report {
    pub fn notes(&self) -> impl Iterator<Item = (Channel, ChannelStatus)> {
        self.channels.iter().filter_map(|(channel, status)| Some((channel, (*status)?)))
    }
}

#[derive(Default)]
struct Signals {
    is_watched: AtomicBool,
    /// Whether the editor asked for a panic while the queue of events was full.
    is_panic_due: AtomicBool,
    peaks: [AtomicF32; 2],
    repaint: RepaintNotifier,
}

pub fn link(recorder: RecorderLink) -> (AudioLink, EditorLink) {
    let signals = Arc::<Signals>::default();
    let (events_in, events) = RingBuffer::new(MAX_EVENTS);
    let (samples, samples_out) = RingBuffer::new(MAX_SAMPLES);
    let (reports, reports_out) = triple_buffer(&Report::default());
    let ((wheel_in, wheel), (phrase_in, phrase)) = (triple_buffer(&None), triple_buffer(&None));
    let last = Report::default();
    (
        AudioLink { signals: signals.clone(), events, wheel, phrase, samples, reports, last },
        EditorLink {
            recorder,
            signals,
            events: events_in,
            wheel: wheel_in,
            wheel_position: None,
            phrase: phrase_in,
            samples: samples_out,
            reports: reports_out,
        },
    )
}

pub struct AudioLink {
    signals: Arc<Signals>,
    events: Consumer<Event>,
    wheel: Output<Option<WheelPosition>>,
    phrase: Output<Option<Phrase>>,
    samples: Producer<f32>,
    reports: Input<Report>,
    last: Report,
}

impl AudioLink {
    /// Takes the events that the editor had sent by the time of this call.
    pub fn auditions(&mut self) -> impl Iterator<Item = Event> {
        let panic = self.signals.is_panic_due.swap(false, Relaxed).then_some(Event::Panic);
        (0..self.events.slots()).map_while(|_| self.events.pop().ok()).chain(panic)
    }

    /// Takes the editor's latest call of [`EditorLink::move_wheel`], if there is a new one.
    pub fn wheel_request(&mut self) -> Option<Option<WheelPosition>> {
        self.wheel.update().then(|| *self.wheel.output_buffer())
    }

    /// Takes the editor's latest call of [`EditorLink::play_phrase`], if there is a new one.
    pub fn phrase_request(&mut self) -> Option<Option<Phrase>> {
        self.phrase.update().then(|| *self.phrase.output_buffer())
    }

    /// Sends the editor a block's samples and the engine's state. It does nothing while the editor
    /// is closed, or once the editor has been told of a silence.
    pub fn report(&mut self, engine: &Engine, sample_rate: f32, sides: [&[f32]; 2]) {
        if !self.signals.is_watched.load(Relaxed) {
            return;
        }
        let (is_sounding, midi_channels) = (!engine.is_silent(), engine.activity());
        let beats_per_minute = Some(engine.beats_per_minute());
        let is_same = (midi_channels, beats_per_minute)
            == (self.last.midi_channels, self.last.beats_per_minute);
        if !is_sounding && !self.last.is_sounding && is_same {
            return;
        }
        for (peak, side) in self.signals.peaks.iter().zip(sides) {
            peak.fetch_max(side.iter().fold(0.0, |peak, sample| sample.abs().max(peak)), Relaxed);
        }
        let [left, right] = sides;
        if let Ok(room) = self.samples.write_chunk_uninit(left.len().min(self.samples.slots())) {
            room.fill_from_iter(left.iter().zip(right).map(|(left, right)| (left + right) / 2.0));
        }
        let channels = EnumMap::from_fn(|channel| engine.status(channel));
        let phrases = engine.phrase_ages();
        self.last =
            Report { channels, midi_channels, phrases, is_sounding, sample_rate, beats_per_minute };
        self.reports.write(self.last);
        self.wake_editor();
    }

    pub fn wake_editor(&self) {
        self.signals.repaint.request_repaint();
    }
}

pub struct EditorLink {
    pub recorder: RecorderLink,
    signals: Arc<Signals>,
    events: Producer<Event>,
    wheel: Input<Option<WheelPosition>>,
    wheel_position: Option<WheelPosition>,
    phrase: Input<Option<Phrase>>,
    samples: Consumer<f32>,
    reports: Output<Report>,
}

impl EditorLink {
    /// Returns the flag that the audio thread sets whenever the editor has something new to draw.
    pub fn repaint_notifier(&self) -> RepaintNotifier {
        self.signals.repaint.clone()
    }

    pub fn open(&mut self) {
        // Samples may be left over from the last time that the editor was open.
        if let Ok(stale) = self.samples.read_chunk(self.samples.slots()) {
            stale.commit_all();
        }
        self.signals.is_watched.store(true, Relaxed);
    }

    /// Lets go of the editor's keys and its mod wheel, and stops its phrase.
    pub fn close(&mut self) {
        self.signals.is_watched.store(false, Relaxed);
        self.send(RELEASE_ALL);
        self.move_wheel(None);
        self.play_phrase(None);
    }

    pub fn press(&mut self, channel: MidiChannel, key: u8, velocity: f32) {
        self.send(Event::NoteOn { channel, key, id: AUDITION_ID, velocity });
    }

    pub fn release(&mut self, channel: MidiChannel, key: u8) {
        self.send(Event::NoteOff(Address { id: AUDITION_ID, ..Address::key(channel, key) }));
    }

    pub fn choose_program(&mut self, channel: MidiChannel, number: u8) {
        self.send(Event::Program { channel, number });
    }

    pub fn stop_all_sound(&mut self) {
        self.send(Event::Choke(Address::default()));
    }

    /// Ends all sound, and returns every pedal and wheel to rest.
    pub fn panic(&mut self) {
        if self.events.slots() <= 1 {
            self.signals.is_panic_due.store(true, Relaxed);
        }
        self.send(Event::Panic);
        self.move_wheel(None);
        self.play_phrase(None);
    }

    /// Moves the mod wheel. `None` lets go of it, which returns it to rest unless the host has
    /// moved it since.
    pub fn move_wheel(&mut self, position: Option<WheelPosition>) {
        self.wheel_position = position;
        self.wheel.write(position);
    }

    /// Returns where the editor last put the mod wheel, unless it has let go since.
    pub fn wheel(&self) -> Option<WheelPosition> {
        self.wheel_position
    }

    /// Returns the move of the mod wheel that the audio thread has yet to take, if there is one.
    pub fn unsent_wheel(&self) -> Option<WheelPosition> {
        self.wheel_position.filter(|_| !self.wheel.consumed())
    }

    /// Stops the phrase that is playing, and starts this one unless a key is held.
    pub fn play_phrase(&mut self, phrase: Option<Phrase>) {
        self.phrase.write(phrase);
    }

    /// Whether the host has processed a block since the last call of [`Self::play_phrase`].
    pub fn has_taken_phrase(&self) -> bool {
        self.phrase.consumed()
    }

    /// While a host is not processing, the queue fills up. Its last place is then given to an event
    /// that releases every key, so a lost note-off cannot leave a key down.
    fn send(&mut self, event: Event) {
        let event = if self.events.slots() > 1 { event } else { RELEASE_ALL };
        self.events.push(event).ok();
    }

    pub fn report(&mut self) -> Report {
        *self.reports.read()
    }

    /// Takes the samples that have been played since the last call, mixed to mono.
    pub fn samples(&mut self) -> impl Iterator<Item = f32> {
        self.samples.read_chunk(self.samples.slots()).into_iter().flatten()
    }

    /// Takes the left and the right peak since the last call.
    pub fn take_peaks(&self) -> [f32; 2] {
        self.signals.peaks.each_ref().map(|peak| peak.swap(0.0, Relaxed))
    }
}
