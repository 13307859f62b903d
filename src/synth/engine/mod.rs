//! The engine: events go in, and samples come out. It only joins the modules that do the work. It
//! handles events and renders without allocating, unless it is logging writes or counting losses. This
//! file makes it, resets it and follows the transport.

mod events;
mod patch;
mod render;

use std::sync::Arc;

use super::clocks::Clocks;
use super::context::EngineContext;
use super::drums::Sweeps;
use super::echo::Echoes;
use super::keys::Allocator;
use super::losses::LossCounter;
use super::mixer::Mixer;
use super::note::Note;
use super::slots::Slots;
use super::transport::BeatClock;
use super::voice::Voice;
use super::voices::Voices;
use super::writer::RegisterWriter;
use super::{Band, Patch, SoundId, Transport};
use crate::dsp::Time;
use crate::envelope::table::Table;
use crate::mos::{Channel, Recording};

/// The settings and MIDI state of an engine, without the notes that it is playing.
pub struct Snapshot {
    context: Box<EngineContext>,
    recording: Option<Arc<Recording>>,
}

impl Snapshot {
    /// Makes room for a snapshot, so that the audio thread can take it without allocating.
    pub fn blank() -> Self {
        Self { context: EngineContext::new(Patch::default(), 1.0), recording: None }
    }

    pub fn patch(&self) -> &Patch {
        &self.context.patch
    }

    pub fn band(&self) -> &Band {
        &self.context.band
    }
}

/// Cloning an engine allocates, so the audio thread must not do it.
#[derive(Clone)]
pub struct Engine {
    context: Box<EngineContext>,
    allocator: Allocator,
    clocks: Clocks,
    voices: Voices,
    sweeps: Sweeps,
    echoes: Echoes,
    writer: RegisterWriter,
    mixer: Mixer,
    loss_counter: Option<LossCounter>,
}

impl Engine {
    pub fn new(patch: Patch, recording: Arc<Recording>, sample_rate: f64) -> Self {
        let context = EngineContext::new(patch, sample_rate);
        Self {
            allocator: Allocator::new(sample_rate),
            clocks: Clocks::new(recording),
            voices: Voices::default(),
            sweeps: Sweeps::default(),
            echoes: Echoes::default(),
            loss_counter: None,
            writer: RegisterWriter::new(&context),
            mixer: Mixer::new(&patch.machine, sample_rate),
            context,
        }
    }

    /// Makes a silent engine that has the snapshot's band, recording and MIDI state.
    pub fn resume(snapshot: &Snapshot, patch: Patch, sample_rate: f64) -> Self {
        let mut engine =
            Self::new(patch, snapshot.recording.clone().unwrap_or_default(), sample_rate);
        engine.swap_band(&mut snapshot.band().clone());
        engine.context.copy_midi_state(&snapshot.context);
        // A playback that is under way must not seem to begin again.
        let playing = snapshot.context.beat_clock.is_playing();
        engine.context.beat_clock.follow(Transport { playing, ..Transport::default() }, Time::ZERO);
        engine
    }

    /// Fills in a [blank](Snapshot::blank) snapshot.
    pub fn take_snapshot(&self, blank: &mut Snapshot) {
        blank.context.copy_midi_state(&self.context);
        (blank.context.patch, blank.context.beat_clock) =
            (self.context.patch, self.context.beat_clock);
        blank.context.band = self.context.band.clone();
        blank.recording = Some(self.clocks.listings.recording());
    }

    pub fn patch(&self) -> &Patch {
        &self.context.patch
    }

    pub fn band(&self) -> &Band {
        &self.context.band
    }

    /// Swaps in a recording. The caller gets the old one, so that the audio thread does not free it.
    pub fn swap_recording(&mut self, recording: &mut Arc<Recording>) {
        self.clocks.listings.swap(recording);
    }

    pub fn sysex_table(&self) -> Option<Table> {
        self.context.sysex_table
    }

    pub fn set_sysex_table(&mut self, table: Option<Table>) {
        self.context.sysex_table = table;
    }

    pub fn set_transport(&mut self, transport: Transport) {
        if self.context.beat_clock.is_playing() && !transport.playing {
            self.stop_drones(|_| true);
        }
        if self.context.beat_clock.begins_playback(transport, self.context.now) {
            self.forget_last_playback();
        }
        if self.context.beat_clock.follow(transport, self.context.now) {
            self.clocks.arpeggiator.schedule(&self.context);
            SoundId::all().for_each(|sound| self.follow_tempo(sound));
        }
    }

    /// Forgets what earlier notes left behind, so that each playback of a song is the same. Notes
    /// that are still sounding carry on, but their echoes end.
    pub fn forget_last_playback(&mut self) {
        self.echoes.choke(|_| true, &mut self.voices);
        self.allocator.forget_released_keys(|_| true);
        let keyboard = self.allocator.keyboard();
        self.context.controllers.forget_glide_origins(|at, key| keyboard.holds_key(at, key));
        if !self.is_playing() {
            self.mixer.rack_mut().reset_silent_chips();
        }
    }

    /// Sets the speed of a sound's envelope clock. What is left of each of its voices' ticks is
    /// stretched to match, so that a change of tempo leaves every voice on the beat.
    fn follow_tempo(&mut self, sound: SoundId) {
        let old_speed = self.context.envelope_clocks[sound].speed();
        self.context.follow_tempo(sound);
        let stretch = old_speed / self.context.envelope_clocks[sound].speed();
        if stretch != 1.0 {
            let voices = self.voices.iter_mut().chain(self.allocator.waiting_voices_mut());
            for voice in voices.filter(|voice| voice.note.sound == sound) {
                voice.stretch_tick(stretch, self.context.now);
            }
        }
    }

    /// Forgets the tunings that MIDI Tuning Standard messages have set.
    pub fn forget_retuning(&mut self) {
        self.context.retuning.reset_all();
        self.mark_all();
    }

    /// Takes the MIDI Tuning Standard's tunings, and each channel's choice of them, from an engine
    /// that this one replaces. It is for a new engine, as it resets the other controllers.
    pub fn take_retuning_from(&mut self, old: &Self) {
        self.context.retuning = old.context.retuning.clone();
        self.context.controllers = old.context.controllers;
        self.context.controllers.forget_all_but_tuning_choices();
    }

    /// Ends every note at once, and forgets what MIDI has set, except for a SysEx table and
    /// tunings.
    pub fn forget_midi(&mut self) {
        self.choke(|_| true);
        self.context.controllers.forget_all_but_tuning_choices();
        self.allocator.forget_released_keys(|_| true);
    }

    /// Does what [`Self::forget_midi`] does, and also returns the chips and the output stage to
    /// silence.
    pub fn reset(&mut self) {
        self.forget_midi();
        self.voices.take_dirty();
        self.context.beat_clock = BeatClock::new(self.context.sample_rate);
        SoundId::all().for_each(|sound| self.context.follow_tempo(sound));
        self.writer.reset();
        self.mixer.reset();
    }

    /// Lets only one channel of each chip be heard.
    pub fn solo(&mut self, channel: Option<Channel>) {
        self.writer.solo(channel);
    }

    /// Gives each part an output of its own. It allocates, and must be called before the engine
    /// plays.
    pub fn separate_parts(&mut self) {
        self.mixer.separate_parts();
    }

    /// Starts to count the keys that go without a voice. Counting allocates, so the plugin never
    /// does it.
    pub fn count_losses(&mut self) {
        self.loss_counter = Some(LossCounter::new(self.context.sample_rate));
    }

    /// Starts to log the chips' register writes. Logging allocates, so the plugin never does it.
    pub fn start_log(&mut self) {
        self.mixer.rack_mut().start_log();
    }

    /// Raises every sound by this many steps of 2 dB, while `real_chip` is on.
    pub fn boost(&mut self, steps: u8) {
        self.writer.real_chip.boost = steps;
    }

    fn mark_all(&mut self) {
        self.mark(|_| true);
    }

    /// Marks the voices of the notes that an event reaches, so that they are written to the chips
    /// again. With `real_chip` on, it marks them all. Their vibratos, glides and graphs are then read at
    /// the same moments, as they would be by a player that writes the whole chip each time.
    fn mark(&mut self, reaches: impl Fn(&Note) -> bool) {
        let is_marked = |voice: &Voice| self.context.machine().real_chip || reaches(&voice.note);
        let all = self.voices_on_slots();
        let slots: Slots =
            all.filter(|(_, voice)| is_marked(voice)).map(|(slot, _)| slot).collect();
        for slot in slots {
            self.voices.mark_dirty(slot);
        }
    }
}
