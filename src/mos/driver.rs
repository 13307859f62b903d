//! The four SOUND queues and the interrupt that plays them.

use arrayvec::ArrayVec;
use enum_map::EnumMap;

use super::envelope::SLOTS;
use super::outputs::Outputs;
use super::sound::{Amplitude, FOREVER};
use super::{Channel, ChannelOutput, Envelope, Phase, SoundStatement, Stepper};
use crate::chip::Attenuation;

const QUEUE_LENGTH: usize = 5;
const TICKS_PER_DURATION_UNIT: u8 = 5;

/// The error for a SOUND whose queue is full. BASIC then waits until the queue has room.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct QueueFull;

/// Something that a program can tell the sound driver to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Sound(SoundStatement),
    Envelope {
        slot: usize,
        envelope: Envelope,
    },
    /// Empties a queue and silences its channel at once, as `*FX 21` does.
    Purge(Channel),
    /// Turns all sound off or on, as `*FX 210` does.
    Mute(bool),
    /// Writes a byte directly to the chip, bypassing the queues.
    Poke(u8),
}

/// One channel's waiting notes, and the state of the note that it is playing.
#[derive(Clone, Debug, Default)]
struct Queue {
    notes: ArrayVec<SoundStatement, QUEUE_LENGTH>,
    stepper: Stepper,
    /// The current note's envelope slot. It is `None` for a note with a fixed level.
    slot: Option<usize>,
    /// The time left in the current note, in twentieths of a second.
    duration: u8,
    ticks_into_unit: u8,
    active: bool,
    flushed: bool,
    waiting_for_chord: bool,
    /// Whether the last tick changed the pitch.
    pitch_changed: bool,
    /// Whether the last tick started a note with a fixed level.
    level_was_fixed: bool,
}

impl Queue {
    /// Silences a note with a fixed level. A note with an envelope is left to its release.
    fn silence_fixed_level(&mut self) {
        if self.slot.is_none() {
            self.stepper.silence();
        }
    }

    fn start_next_note(&mut self) {
        let Some(note) = self.notes.pop_at(0) else {
            return;
        };
        self.duration = note.duration;
        if note.hold {
            return self.silence_fixed_level();
        }
        self.slot = match note.amplitude {
            Amplitude::Envelope { slot } => Some(slot),
            Amplitude::Fixed(attenuation) => {
                self.stepper.fix_level(attenuation);
                self.level_was_fixed = true;
                None
            }
        };
        self.ticks_into_unit = 0;
        self.move_pitch(|stepper| stepper.start(note.pitch));
    }

    fn move_pitch(&mut self, change: impl FnOnce(&mut Stepper)) {
        let before = self.stepper.pitch();
        change(&mut self.stepper);
        self.pitch_changed |= self.stepper.pitch() != before;
    }

    /// Counts one tick off the note's duration, and returns whether the note has ended.
    fn count_down(&mut self) -> bool {
        if self.duration != 0 && self.duration != FOREVER {
            self.ticks_into_unit = (self.ticks_into_unit + 1) % TICKS_PER_DURATION_UNIT;
            self.duration -= u8::from(self.ticks_into_unit == 0);
        }
        self.duration == 0
    }
}

/// The operating system's sound driver. It takes commands, and on each tick works out every
/// channel's pitch and attenuation.
#[derive(Clone, Debug)]
pub struct Driver {
    queues: EnumMap<Channel, Queue>,
    envelopes: [Envelope; SLOTS],
    /// Which slots an ENVELOPE statement has filled.
    defined: [bool; SLOTS],
    /// How many more channels must reach a synchronised note before the chord can start.
    chord_needs: Option<u8>,
    outputs: Outputs,
    /// Whether a direct write has restarted the noise: since the last tick, and in the interval
    /// before that tick.
    noise_pokes: [bool; 2],
}

impl Default for Driver {
    fn default() -> Self {
        Self {
            queues: Default::default(),
            envelopes: [Envelope::ZERO; SLOTS],
            defined: [false; SLOTS],
            chord_needs: None,
            outputs: Outputs::default(),
            noise_pokes: [false; 2],
        }
    }
}

impl Driver {
    pub fn execute(&mut self, command: Command) -> Result<(), QueueFull> {
        match command {
            Command::Sound(sound) => self.enqueue(sound)?,
            Command::Envelope { slot, envelope } => self.define_envelope(slot, envelope),
            Command::Purge(channel) => self.purge(channel),
            Command::Mute(is_muted) => self.outputs.is_muted = is_muted,
            Command::Poke(byte) => self.noise_pokes[0] |= self.outputs.poke(byte),
        }
        Ok(())
    }

    /// Runs an ENVELOPE statement. A playing note sees it at its next step.
    pub fn define_envelope(&mut self, slot: usize, envelope: Envelope) {
        self.envelopes[slot] = envelope;
        self.defined[slot] = true;
    }

    /// Supplies default envelopes for the first slots. A slot that ENVELOPE has defined is kept.
    pub fn offer_envelopes(&mut self, envelopes: &[Envelope]) {
        for ((slot, defined), offer) in self.envelopes.iter_mut().zip(self.defined).zip(envelopes) {
            if !defined {
                *slot = *offer;
            }
        }
    }

    /// Runs a SOUND statement.
    pub fn enqueue(&mut self, sound: SoundStatement) -> Result<(), QueueFull> {
        let queue = &mut self.queues[sound.channel];
        if sound.flush {
            queue.notes.clear();
            queue.flushed = true;
        }
        queue.active = true;
        queue.notes.try_push(sound).map_err(|_| QueueFull)
    }

    /// Runs one hundredth of a second.
    pub fn tick(&mut self) {
        let chord_is_ready = self.chord_needs == Some(0);
        if chord_is_ready {
            self.chord_needs = None;
        }
        for channel in Channel::ALL.into_iter().rev() {
            let queue = &mut self.queues[channel];
            (queue.pitch_changed, queue.level_was_fixed) = (false, false);
            if !queue.active {
                continue;
            }
            if queue.flushed || queue.duration == 0 {
                self.advance(channel, chord_is_ready);
            }
            if self.queues[channel].count_down() {
                self.advance(channel, chord_is_ready);
            }
            let queue = &mut self.queues[channel];
            if let Some(slot) = queue.slot {
                queue.move_pitch(|stepper| stepper.tick(&self.envelopes[slot]));
            }
            if queue.pitch_changed {
                self.outputs.write_pitch(channel);
            }
            if queue.level_was_fixed {
                self.outputs.write_level(channel, queue.stepper.attenuation());
            }
            self.outputs.update_level(channel, &queue.stepper);
        }
        self.noise_pokes = [false, self.noise_pokes[0]];
    }

    fn purge(&mut self, channel: Channel) {
        self.queues[channel] = Queue::default();
        self.chord_needs = None;
        self.outputs.write_pitch(channel);
        self.outputs.write_level(channel, Attenuation::OFF);
    }

    /// Ends the channel's note, and starts the next unless that must wait for a chord.
    fn advance(&mut self, channel: Channel, chord_is_ready: bool) {
        self.queues[channel].stepper.release();
        if std::mem::take(&mut self.queues[channel].flushed) {
            self.queues[channel].duration = 0;
            self.chord_needs = None;
            for queue in self.queues.values_mut() {
                queue.waiting_for_chord = false;
            }
        }
        let queue = &mut self.queues[channel];
        match queue.notes.first().map(|note| note.sync) {
            _ if queue.waiting_for_chord && chord_is_ready => {
                queue.waiting_for_chord = false;
                return queue.start_next_note();
            }
            _ if queue.waiting_for_chord => {}
            None => queue.active &= queue.stepper.phase() != Phase::Done,
            Some(0) => return queue.start_next_note(),
            Some(_) if self.chord_needs == Some(0) => {}
            Some(others) => {
                queue.waiting_for_chord = true;
                self.chord_needs = Some(self.chord_needs.map_or(others, |needs| needs - 1));
            }
        }
        queue.silence_fixed_level();
    }

    /// Empties the queues and releases every note. Sound started by a direct write is stopped.
    pub fn release_all(&mut self) {
        self.chord_needs = None;
        for (channel, queue) in &mut self.queues {
            queue.notes.clear();
            queue.duration = 0;
            queue.waiting_for_chord = false;
            queue.stepper.release();
            queue.silence_fixed_level();
            self.outputs.write_level(channel, queue.stepper.attenuation());
        }
    }

    /// See [`Stepper::end_endless_release`].
    pub fn end_endless_releases(&mut self, may_drone: bool) {
        for (channel, queue) in &mut self.queues {
            if let Some(slot) = queue.slot {
                queue.stepper.end_endless_release(&self.envelopes[slot], may_drone);
                self.outputs.update_level(channel, &queue.stepper);
            }
        }
    }

    /// Whether a note will still start or end without another statement.
    pub fn has_notes_to_play(&self) -> bool {
        let can_move = |queue: &Queue| match queue.duration {
            _ if queue.flushed => true,
            0 => !queue.notes.is_empty() && !queue.waiting_for_chord,
            duration => duration != FOREVER,
        };
        self.chord_needs == Some(0) || self.queues.values().any(can_move)
    }

    /// Whether any channel is audible, or may become audible as its envelope continues.
    pub fn is_sounding(&self) -> bool {
        let may_rise = |Queue { slot, stepper, .. }: &Queue| match stepper.phase() {
            Phase::Attack | Phase::Decay => slot.is_some(),
            // A level of 128 or more wraps round and sounds quiet, but the next step clamps it to
            // 127, which is loud.
            Phase::Sustain | Phase::Release => stepper.level() >= 128,
            Phase::Done => false,
        };
        !self.outputs.is_silent() || self.queues.values().any(may_rise)
    }

    /// How many more notes a channel's queue can take.
    pub fn room(&self, channel: Channel) -> usize {
        self.queues[channel].notes.remaining_capacity()
    }

    pub fn is_queue_empty(&self, channel: Channel) -> bool {
        self.queues[channel].notes.is_empty()
    }

    /// How many envelopes will take a step in the next tick.
    pub fn steps_due(&self) -> usize {
        let steps = |queue: &&Queue| queue.active && queue.slot.is_some() && queue.stepper.is_due();
        self.queues.values().filter(steps).count()
    }

    pub fn busy_channels(&self) -> usize {
        self.queues.values().filter(|queue| queue.active).count()
    }

    /// Returns the number of channels whose pitch changed in the last tick.
    pub fn pitch_changes(&self) -> usize {
        self.queues.values().filter(|queue| queue.pitch_changed).count()
    }

    pub fn output(&self, channel: Channel) -> ChannelOutput {
        self.outputs.get(channel)
    }

    pub fn stepper(&self, channel: Channel) -> &Stepper {
        &self.queues[channel].stepper
    }

    /// Whether the last tick wrote the noise control, which restarts the shift register.
    pub fn restarted_noise(&self) -> bool {
        self.queues[Channel::Noise].pitch_changed || self.noise_pokes[1]
    }
}
