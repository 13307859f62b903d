//! How the engine moves time on and renders the sound, and what it reports about it.

use super::Engine;
use crate::chip::LoggedWrite;
use crate::dsp::Time;
use crate::envelope::graph::NoteAge;
use crate::mos::Channel;
use crate::synth::losses::{Checkpoint, LossCounter};
use crate::synth::note::Note;
use crate::synth::slots::{Slot, Slots};
use crate::synth::voice::Voice;
use crate::synth::writer::{Omissions, heard};
use crate::synth::{
    Activity, Address, ByMidiChannel, BySound, ChannelStatus, Event, KeyStatus, Losses,
    MidiChannel, Part, Sounding,
};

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
            && !self.echoes.is_running()
            && self.clocks.listings.have_played_out()
            && self.clocks.arpeggiator.is_idle()
            && self.has_nothing_to_read()
    }

    /// Whether a finger or a pedal is holding any key.
    pub fn has_held_keys(&self) -> bool {
        !self.allocator.keyboard().is_empty()
    }

    /// Returns the events that would put the held keys down again, in the order that they were played.
    pub fn held_keys_as_events(&self) -> impl Iterator<Item = Event> {
        self.allocator.keyboard().notes().flat_map(|note| {
            let &Note { channel, key, id, velocity, finger_down, .. } = note;
            let off = Event::NoteOff(Address { id, ..Address::key(channel, key) });
            std::iter::once(Event::NoteOn { channel, key, id, velocity })
                .chain((!finger_down).then_some(off))
        })
    }

    /// Calls `visit` with the MIDI channel, key and id of every note that is held or may still be
    /// heard. A note can be visited more than once.
    pub fn visit_notes(&self, mut visit: impl FnMut(MidiChannel, u8, Option<i32>)) {
        let voiced = self.all_voices().flat_map(Voice::notes);
        let held = self.allocator.keyboard().notes();
        let others = held.chain(self.clocks.listings.notes());
        for note in voiced.chain(others.copied()) {
            visit(note.channel, note.key, note.id);
        }
    }

    pub fn status(&self, channel: Channel) -> Option<ChannelStatus> {
        ChannelStatus::of(channel, self.voices_on_slots(), self.mixer.rack(), &self.context)
    }

    /// Describes every channel of every chip that is making a sound.
    pub fn sounding(&self) -> impl Iterator<Item = Sounding> {
        (Slots::TONES | Slots::NOISE).filter_map(|slot| {
            let voice = heard(slot, &self.voices, &self.sweeps, &self.echoes)?;
            Sounding::of(slot, voice, self.mixer.rack(), &self.context)
        })
    }

    pub fn key_status(&self, channel: MidiChannel, key: u8) -> Option<KeyStatus> {
        KeyStatus::of(channel, key, &self.context)
    }

    /// Whether the MIDI channel's sustain pedal is down.
    pub fn is_sustained(&self, channel: MidiChannel) -> bool {
        self.context.controllers.is_sustained(channel)
    }

    pub fn activity(&self) -> ByMidiChannel<Activity> {
        Activity::of_all(self.voices_on_slots(), &self.context)
    }

    pub fn beats_per_minute(&self) -> f64 {
        self.context.beat_clock.beats_per_minute()
    }

    pub fn losses(&self) -> Losses {
        self.loss_counter.as_ref().map(LossCounter::losses).unwrap_or_default()
    }

    /// Returns the age of each sound's phrase, which is how far its global graphs have run.
    pub fn phrase_ages(&self) -> BySound<NoteAge> {
        let mut ages = BySound::default();
        for sound in self.context.band.ids() {
            ages[sound] = self.clocks.phrases()[sound].age(&self.context);
        }
        ages
    }

    pub fn drain_log(&mut self) -> impl Iterator<Item = LoggedWrite> {
        self.mixer.rack_mut().drain_log()
    }

    pub fn omissions(&self) -> Omissions {
        self.writer.real_chip.omissions
    }

    /// Returns the number of 2 dB steps by which the loudest sound so far was below full level. It is
    /// measured only while `real_chip` is on.
    pub fn headroom(&self) -> u8 {
        self.writer.real_chip.headroom.unwrap_or(0)
    }

    /// Whether any voice, drum, echo, arpeggio or listing is running.
    pub fn is_playing(&self) -> bool {
        !self.voices.is_empty()
            || !self.sweeps.is_empty()
            || self.echoes.is_running()
            || self.clocks.is_running()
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
            // 1. Each arpeggio releases its last key and sounds its next, if either is due.
            self.clocks.arpeggiator.close_gates(&mut self.voices, &self.context);
            while let Some(key) =
                self.clocks.arpeggiator.step(self.allocator.keyboard(), &self.context)
            {
                self.sound(&key);
            }
            // 2. Each voice, listing and drum sweep that is due takes a tick. A waiting voice takes
            // any seat that has come free.
            self.voices.tick(&self.context);
            self.clocks.listings.tick(&mut self.voices, &self.context);
            self.allocator.tick(&mut self.voices, &self.context);
            let mono_slots = || self.allocator.mono_slots(&self.context);
            self.sweeps.tick(mono_slots, &mut self.voices, &self.context);
            // 3. The echoes follow what is played, and take the channels that it leaves idle.
            self.echoes.tick(&mut self.voices, &self.sweeps, &self.context);
            // 4. The voices that have changed are written to the chips' registers.
            let (rack, now) = (self.mixer.rack_mut(), self.context.now);
            self.writer.write(
                &mut self.voices,
                &mut self.sweeps,
                &mut self.echoes,
                self.clocks.phrases(),
                rack,
                &self.context,
            );

            // 5. Time jumps to the nearest deadline, unless that lies beyond this call.
            match self.wait_for_deadline() {
                Some(wait) if wait < end - now => self.context.now += wait,
                _ => break,
            }
            self.mixer.rack_mut().seek(self.context.now - start);
        }
        debug_assert!(self.voices.is_cache_valid());
        debug_assert!(self.writer.is_cache_valid(
            &self.voices,
            &self.sweeps,
            &self.echoes,
            &self.context
        ));
        self.context.now = end;
    }

    fn wait_for_deadline(&self) -> Option<Time> {
        let now = self.context.now;
        let tick = self.all_voices().filter_map(|voice| voice.wait_for_tick(now)).min();
        let others = self
            .clocks
            .deadlines()
            .chain(self.writer.deadlines())
            .chain(self.allocator.deadlines());
        let other = others.map(|deadline| deadline - now).min();
        [tick, other, self.echoes.wait_for_deadline(now)].into_iter().flatten().min()
    }

    pub(super) fn voices_on_slots(&self) -> impl Iterator<Item = (Slot, &Voice)> {
        self.voices.iter().chain(self.sweeps.iter()).chain(self.echoes.sounding().iter())
    }

    /// Returns every played voice, whether it has a slot, waits for one or is a drum's sweep.
    fn all_voices(&self) -> impl Iterator<Item = &Voice> {
        let seated = self.voices.iter().map(|(_, voice)| voice);
        seated.chain(self.allocator.waiting_voices()).chain(self.sweeps.voices())
    }
}
