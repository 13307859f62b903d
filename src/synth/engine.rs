//! The engine: events go in, and samples come out. It only joins the modules that do the work. Once
//! it is made, it never allocates.

use std::sync::Arc;

use super::clocks::Clocks;
use super::context::EngineContext;
use super::controllers::numbers::{
    ALL_NOTES_OFF, ALL_SOUND_OFF, DATA_ENTRY_HIGH, RESET_CONTROLLERS,
};
use super::drums::Sweeps;
use super::keys::{Allocator, Key, Lift, routing, stealing};
use super::losses::{Checkpoint, LossCounter};
use super::mixer::Mixer;
use super::note::Note;
use super::transport::BeatClock;
use super::voices::Voices;
use super::writer::{Omissions, RegisterWriter};
use super::{Activity, ByMidiChannel, Losses, Port, SysEx, Transport};
use super::{ChannelStatus, Event, Expression, Listing, MidiChannel, Part, Patch};
use crate::chip::LoggedWrite;
use crate::dsp::Time;
use crate::envelope::graph::NoteAge;
use crate::envelope::table::Table;
use crate::mos::Channel;

/// The settings and MIDI state of an engine, without the notes that it is playing.
pub struct Snapshot {
    context: EngineContext,
    listing: Arc<Listing>,
}

impl Snapshot {
    pub fn patch(&self) -> &Patch {
        &self.context.patch
    }
}

/// Cloning an engine allocates, so the audio thread must not do it.
#[derive(Clone)]
pub struct Engine {
    context: EngineContext,
    allocator: Allocator,
    clocks: Clocks,
    voices: Voices,
    sweeps: Sweeps,
    writer: RegisterWriter,
    mixer: Mixer,
    loss_counter: Option<LossCounter>,
}

/// These methods make the engine and change its settings.
impl Engine {
    pub fn new(patch: Patch, listing: Arc<Listing>, sample_rate: f64) -> Self {
        let context = EngineContext::new(patch, sample_rate);
        Self {
            allocator: Allocator::new(sample_rate),
            clocks: Clocks::new(listing),
            voices: Voices::default(),
            sweeps: Sweeps::default(),
            loss_counter: None,
            writer: RegisterWriter::new(&context),
            mixer: Mixer::new(&patch, sample_rate),
            context,
        }
    }

    /// Makes a silent engine that has the snapshot's listing and MIDI state.
    pub fn resume(snapshot: &Snapshot, patch: Patch, sample_rate: f64) -> Self {
        let mut engine = Self::new(patch, snapshot.listing.clone(), sample_rate);
        let EngineContext { controllers, sysex_table, retuning, .. } = snapshot.context.clone();
        engine.context = EngineContext { controllers, sysex_table, retuning, ..engine.context };
        // A playback that is under way must not seem to begin again.
        let playing = snapshot.context.beat_clock.is_playing();
        engine.context.beat_clock.follow(Transport { playing, ..Transport::default() }, Time::ZERO);
        engine
    }

    pub fn snapshot(&self) -> Snapshot {
        Snapshot { context: self.context.clone(), listing: self.clocks.listings.listing() }
    }

    pub fn patch(&self) -> &Patch {
        &self.context.patch
    }

    pub fn set_patch(&mut self, new: &Patch) {
        let old = std::mem::replace(&mut self.context.patch, *new);
        self.context.controllers.follow_patch(&old, new);
        self.follow_tempo();
        if old.mode_in_force() != new.mode_in_force() {
            self.let_go_of_everything();
            self.stop_drones();
        }
        if old.key_pitches != new.key_pitches {
            self.context.retuning.reset_all();
        }
        self.allocator.follow_patch(&old, &mut self.voices, &self.context);
        if old.chips > new.chips {
            self.voices.remove_where(|slot, _| slot.chip >= new.chips.into());
            self.clocks.listings.drop_where(|chip, _| chip >= new.chips.into());
        }
        if old.mpe != new.mpe {
            self.choke_notes_whose_zone_has_moved();
        }
        self.clocks.arpeggiator.follow_patch(&old, &self.context);
        self.writer.follow_patch(&old, new);
        self.mixer.follow(new, self.is_playing());
        self.voices.mark_all_dirty();
    }

    /// Swaps in a listing. The caller gets the old one, so that the audio thread does not free it.
    pub fn swap_listing(&mut self, listing: &mut Arc<Listing>) {
        self.clocks.listings.swap(listing);
    }

    pub fn sysex_table(&self) -> Option<Table> {
        self.context.sysex_table
    }

    pub fn set_sysex_table(&mut self, table: Option<Table>) {
        self.context.sysex_table = table;
    }

    pub fn set_transport(&mut self, transport: Transport) {
        if self.context.beat_clock.is_playing() && !transport.playing {
            self.stop_drones();
        }
        if self.context.beat_clock.begins_playback(transport, self.context.now) {
            self.forget_last_playback();
        }
        if self.context.beat_clock.follow(transport, self.context.now) {
            self.clocks.arpeggiator.schedule(&self.context);
            self.follow_tempo();
        }
    }

    /// Forgets what earlier notes left behind, so that each playback of a song is the same. Notes
    /// that are still sounding carry on.
    fn forget_last_playback(&mut self) {
        self.allocator.forget_released_keys();
        let keyboard = self.allocator.keyboard();
        self.context.controllers.forget_glide_origins(|at, key| keyboard.holds_key(at, key));
        if !self.is_playing() {
            self.mixer.rack_mut().reset_silent_chips();
        }
    }

    /// Sets the envelope clock's speed. What is left of each voice's tick is stretched to match, so
    /// that a change of tempo leaves every voice on the beat.
    fn follow_tempo(&mut self) {
        let old_speed = self.context.envelope_clock.speed();
        self.context.follow_tempo();
        let stretch = old_speed / self.context.envelope_clock.speed();
        if stretch != 1.0 {
            for voice in self.voices.iter_mut().chain(self.allocator.waiting_voices_mut()) {
                voice.stretch_tick(stretch, self.context.now);
            }
        }
    }

    /// Forgets what the last sound left behind, so that a preset or project which has just been
    /// loaded sounds the same whatever came before it.
    pub fn forget_last_sound(&mut self) {
        self.context.controllers.forget_sound_choices();
        self.allocator.forget_released_keys();
        self.stop_drones();
    }

    /// Forgets the tunings that MIDI Tuning Standard messages have set.
    pub fn forget_retuning(&mut self) {
        self.context.retuning.reset_all();
    }

    /// Takes the MIDI Tuning Standard's tunings, and each channel's choice of them, from an engine
    /// that this one replaces. It is for a new engine, as it resets the other controllers.
    pub fn take_retuning_from(&mut self, old: &Self) {
        self.context.retuning = old.context.retuning.clone();
        self.context.controllers = old.context.controllers.with_only_tuning_choices();
    }

    /// Ends every note at once, and forgets what MIDI has set, except for a SysEx table and
    /// tunings.
    pub fn forget_midi(&mut self) {
        self.choke(|_| true);
        self.context.controllers = self.context.controllers.with_only_tuning_choices();
        self.allocator.forget_released_keys();
    }

    /// Does what [`Self::forget_midi`] does, and also returns the chips and the output stage to
    /// silence.
    pub fn reset(&mut self) {
        self.forget_midi();
        self.voices.take_dirty();
        self.context.beat_clock = BeatClock::new(self.context.sample_rate);
        self.context.follow_tempo();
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

    /// Limits the engine to what real chips can do, and starts to log their register writes.
    /// Logging allocates, so the plugin never does it.
    pub fn play_for_real_chips(&mut self) {
        self.writer.keep_to_real_chips(&self.context);
        self.mixer.rack_mut().start_log();
    }
}

/// These methods take events. Each event takes effect on the next sample to be rendered.
impl Engine {
    pub fn handle(&mut self, event: Event) {
        let controllers = &mut self.context.controllers;
        match event {
            Event::NoteOn { channel, key, id, velocity } => {
                let serial = self.allocator.keyboard().next_serial();
                let mut note = Note::new(serial, channel, key, id, velocity);
                note.zone_master = controllers.zone_master(channel, &self.context.patch);
                self.press(note);
            }
            Event::NoteOff(address) => self.lift(Lift::Note(address)),
            Event::Choke(address) => self.choke(|note| note.is_at(address)),
            Event::Expression(address, expression) => {
                self.express(|note| note.is_at(address), expression)
            }
            Event::Controller { channel, number, value } => self.control(channel, number, value),
            Event::Bend { channel, value } => {
                controllers.set_bend(channel, value);
                self.voices.mark_all_dirty();
            }
            Event::Pressure { channel, value } => {
                controllers.set_pressure(channel, value);
                self.voices.mark_all_dirty();
            }
            Event::Program { channel, number } => controllers.set_program(channel, number),
            Event::Panic => {
                controllers.release_pedals_and_wheels();
                self.choke(|_| true);
                self.allocator.forget_released_keys();
            }
        }
    }

    pub fn handle_sysex(&mut self, port: Port, message: &SysEx) {
        match *message {
            SysEx::Reset(standard) => {
                self.choke(|note| {
                    note.channel.port() == port || note.channel == MidiChannel::NOISE_PADS
                });
                self.context.controllers.reset(port, standard);
                self.context.retuning.reset(port);
                self.context.sysex_table = None;
            }
            SysEx::Master(setting) => self.context.controllers.set_master(setting),
            SysEx::DrumPart { channel, plays_drums } => {
                self.context.controllers.set_drum_part(port.channel(channel), plays_drums)
            }
            SysEx::Table(table) => self.context.sysex_table = Some(table),
            SysEx::Tuning(ref message) => self.context.retuning.apply(port, message),
        }
        self.voices.mark_all_dirty();
    }

    /// Lets go of every key and pedal, as at the end of a piece. One-shots play out.
    pub fn let_go_of_everything(&mut self) {
        self.let_go(|_| true);
    }

    fn control(&mut self, channel: MidiChannel, number: u8, value: u8) {
        self.context.controllers.set_controller(channel, number, value, &self.context.patch);
        match number {
            DATA_ENTRY_HIGH => self.choke_notes_whose_zone_has_moved(),
            ALL_SOUND_OFF => self.choke(|note| note.listens_to(channel)),
            RESET_CONTROLLERS => {
                self.express(|note| note.listens_to(channel), Expression::Vibrato(0.0))
            }
            // As MIDI asks, a pedal that is down still holds its notes.
            ALL_NOTES_OFF.. => self.lift(Lift::Channel(channel)),
            _ => {}
        }
        self.allocator.follow_pedals(&mut self.voices, &self.context);
        self.follow_keys();
        self.voices.mark_all_dirty();
    }

    /// Tells the clocks that keys have come or gone.
    fn follow_keys(&mut self) {
        // If every key of the arpeggio is new on this sample, it starts again, just as it does when
        // the old keys are lifted before the new ones are pressed.
        let carries_on = routing::arpeggio_carries_on(self.allocator.keyboard(), &self.context);
        if self.clocks.arpeggiator.deadline().is_some() && !carries_on {
            self.clocks.arpeggiator.set_running(false, self.context.now);
            if routing::has_arpeggio(self.allocator.keyboard(), &self.context.patch) {
                self.start_phrase_if_silent();
            }
        }
        self.clocks.follow_keys(self.allocator.keyboard(), &self.context);
    }

    fn start_phrase_if_silent(&mut self) {
        if !self.is_playing() {
            // This gives the envelope clock a recent origin, as it can count only a day from one.
            self.context.follow_tempo();
            self.clocks.start_phrase(&self.context);
        }
    }

    fn press(&mut self, note: Note) {
        self.start_phrase_if_silent();
        let key = self.allocator.press(note, &mut self.voices, &self.context);
        self.follow_keys();
        if let Some(loss_counter) = &mut self.loss_counter {
            let keys_at_once = self.allocator.keyboard().fingered_tones().count();
            loss_counter.note_press(keys_at_once, routing::moves_up(&key, &self.context));
        }
        if !routing::is_for_arpeggio(&key, &self.context.patch) {
            self.sound(&key);
        }
    }

    fn sound(&mut self, key: &Key) {
        self.allocator.sound(key, &mut self.voices, &self.context);
        if key.parts[Part::Noise] {
            self.sweeps.strike(key.note, &mut self.voices, &self.context);
        }
        if key.parts[Part::One]
            && routing::runs_listing(Part::One, &self.context.patch)
            && let Some(chip) = stealing::chip_for_listing(&self.voices, &self.context)
        {
            self.clocks.listings.start(key.note, chip, &mut self.voices, &self.context);
        }
        self.context.controllers.note_played(&key.note);
    }

    fn lift(&mut self, lift: Lift) {
        self.allocator.lift(lift, &mut self.voices, &self.context, |lifted| {
            for note in self.clocks.listings.notes_mut().filter(|note| note.is(lifted)) {
                *note = *lifted;
            }
        });
        self.follow_keys();
    }

    fn let_go(&mut self, wanted: impl Fn(&Note) -> bool) {
        self.allocator.let_go(wanted, &mut self.voices, &self.context);
        self.follow_keys();
    }

    /// Ends notes at once, with no release.
    fn choke(&mut self, wanted: impl Fn(&Note) -> bool) {
        self.voices.choke(|note, _| wanted(note));
        self.sweeps.choke(&wanted, &mut self.voices);
        self.clocks.listings.drop_where(|_, note| wanted(note));
        self.let_go(wanted);
    }

    /// As MPE asks, a channel that joins or leaves a zone stops its notes.
    fn choke_notes_whose_zone_has_moved(&mut self) {
        let zone_master = self.context.controllers.zone_masters(&self.context.patch);
        self.choke(|note| note.zone_master != zone_master(note.channel));
    }

    fn express(&mut self, wanted: impl Fn(&Note) -> bool, expression: Expression) {
        let notes = self.allocator.notes_mut().chain(self.clocks.listings.notes_mut());
        for note in notes.filter(|note| wanted(note)) {
            note.express(expression);
        }
        // Writing a voice again also brings its vibrato up to date, which would change the samples.
        if matches!(expression, Expression::Brightness(_)) && self.patch().timbre_percent == 0.0 {
            for voice in self.voices.iter_mut().filter(|voice| wanted(&voice.note)) {
                voice.note.express(expression);
            }
        } else {
            self.voices
                .change_where(|voice| wanted(&voice.note), |voice| voice.note.express(expression));
        }
    }

    /// Ends every drone and one-shot, and keeps the notes that are held now from becoming drones.
    fn stop_drones(&mut self) {
        self.voices.change_where(|_| true, |voice| voice.may_drone = false);
        self.clocks.listings.end_at_key_up();
    }
}

/// These methods render the sound and report on it.
impl Engine {
    /// Renders into both buffers, which must be the same length.
    pub fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.render_with_parts(left, right, |_, _, _| {});
    }

    /// Renders the mix. If the parts have separate outputs, `hear` is also given each part's
    /// samples and the frame that they start at. It is not called for stretches of silence.
    pub fn render_with_parts(
        &mut self,
        left: &mut [f32],
        right: &mut [f32],
        mut hear: impl FnMut(Part, usize, [&[f32]; 2]),
    ) {
        let mut start = 0;
        while start < left.len() {
            let frames = (left.len() - start).min(self.mixer.rack().room());
            let (block_left, block_right) =
                (&mut left[start..][..frames], &mut right[start..][..frames]);
            self.allocator.settle(&mut self.voices, &self.context);
            self.count_lost_notes(Checkpoint::AfterEvents);
            if !self.is_playing() && self.has_nothing_to_read() {
                self.context.now += Time::from_frames(frames);
                self.mixer.read_silence(block_left, block_right);
            } else {
                self.run_for(Time::from_frames(frames));
                self.mixer.read(block_left, block_right, |part, sides| hear(part, start, sides));
            }
            self.count_lost_notes(Checkpoint::AfterTime);
            start += frames;
        }
    }

    /// Whether nothing will be heard until the next event.
    pub fn is_silent(&self) -> bool {
        self.voices.iter().all(|(_, voice)| voice.is_listing())
            && self.sweeps.is_empty()
            && self.clocks.listings.have_played_out()
            && self.clocks.arpeggiator.deadline().is_none()
            && self.has_nothing_to_read()
    }

    /// Whether a finger or a pedal is holding any key.
    pub fn has_held_keys(&self) -> bool {
        !self.allocator.keyboard().is_empty()
    }

    /// Calls `visit` with the MIDI channel, key and id of every note that is held or may still be
    /// heard. A note can be visited more than once.
    pub fn visit_notes(&self, mut visit: impl FnMut(MidiChannel, u8, Option<i32>)) {
        let seated = self.voices.iter().map(|(_, voice)| voice);
        let voiced = seated.chain(self.allocator.waiting_voices()).flat_map(|voice| voice.notes());
        let held = self.allocator.keyboard().notes();
        let others = held.chain(self.sweeps.notes()).chain(self.clocks.listings.notes());
        for note in voiced.chain(others.copied()) {
            visit(note.channel, note.key, note.id);
        }
    }

    pub fn status(&self, channel: Channel) -> Option<ChannelStatus> {
        let voices = self.voices.iter().chain(self.sweeps.iter());
        ChannelStatus::of(channel, voices, self.mixer.rack(), &self.context)
    }

    pub fn activity(&self) -> ByMidiChannel<Activity> {
        Activity::of_all(self.voices.iter().chain(self.sweeps.iter()), &self.context)
    }

    pub fn losses(&self) -> Losses {
        self.loss_counter.as_ref().map(LossCounter::losses).unwrap_or_default()
    }

    /// Returns the age of the phrase, which is how far the global graphs have run.
    pub fn phrase_age(&self) -> NoteAge {
        self.clocks.phrase().age(&self.context)
    }

    pub fn drain_log(&mut self) -> impl Iterator<Item = LoggedWrite> {
        self.mixer.rack_mut().drain_log()
    }

    pub fn omissions(&self) -> Omissions {
        self.writer.omissions()
    }

    /// Whether any voice, drum, arpeggio or listing is running.
    pub fn is_playing(&self) -> bool {
        !self.voices.is_empty() || !self.sweeps.is_empty() || self.clocks.is_running()
    }

    fn count_lost_notes(&mut self, moment: Checkpoint) {
        if let Some(loss_counter) = &mut self.loss_counter {
            loss_counter.observe(
                self.allocator.held_keys(&self.voices, &self.context),
                moment,
                self.context.now,
            );
        }
    }

    fn has_nothing_to_read(&self) -> bool {
        !self.voices.has_dirty() && self.mixer.is_silent()
    }

    /// Moves time on, from one deadline to the next. A deadline at the very end is left for the
    /// next call, so that events on that sample come before it.
    fn run_for(&mut self, duration: Time) {
        let (start, end) = (self.context.now, self.context.now + duration);
        loop {
            // 1. The arpeggiator releases its last key and sounds its next, if either is due.
            self.clocks.arpeggiator.close_gate(&mut self.voices, &self.context);
            if let Some(key) =
                self.clocks.arpeggiator.step(self.allocator.keyboard(), &self.context)
            {
                self.sound(&key);
            }
            // 2. Each voice, listing and drum sweep that is due takes a tick.
            self.clocks.tick(&mut self.voices, &self.context);
            self.allocator.tick(&mut self.voices, &self.context);
            self.sweeps.tick(&mut self.voices, &self.context);
            // 3. The voices that have changed are written to the chips' registers.
            let (rack, now) = (self.mixer.rack_mut(), self.context.now);
            self.writer.write(
                &mut self.voices,
                &mut self.sweeps,
                self.clocks.phrase(),
                rack,
                &self.context,
            );

            // 4. Time jumps to the nearest deadline, unless that lies beyond this call.
            let deadlines = self.clocks.deadlines(&self.voices).chain(self.writer.deadlines());
            let deadlines =
                deadlines.chain(self.allocator.deadlines()).chain(self.sweeps.deadlines());
            match deadlines.map(|deadline| deadline - now).min() {
                Some(wait) if wait < end - now => self.context.now += wait,
                _ => break,
            }
            rack.seek(self.context.now - start);
        }
        self.context.now = end;
    }
}
