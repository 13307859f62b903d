//! The four SOUND queues and the interrupt that plays them.

use arrayvec::ArrayVec;
use enum_map::EnumMap;

use super::envelope::SLOTS;
use super::outputs::Outputs;
use super::sound::{Amplitude, FOREVER};
use super::{Channel, Envelope, Output, Phase, Sound, Stepper};
use crate::chip::Attenuation;

const QUEUE_LENGTH: usize = 5;
const TICKS_PER_DURATION_UNIT: u8 = 5;

/// BASIC waits at a SOUND until its queue has room.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct QueueFull;

/// All that a program can do to the sound system.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Sound(Sound),
    Envelope {
        slot: usize,
        envelope: Envelope,
    },
    /// Empties a queue and silences its channel at once, as `*FX 21` does.
    Purge(Channel),
    /// `*FX 210`.
    Mute(bool),
    /// A byte straight to the chip.
    Poke(u8),
}

#[derive(Clone, Debug, Default)]
struct Queue {
    notes: ArrayVec<Sound, QUEUE_LENGTH>,
    stepper: Stepper,
    slot: Option<usize>,
    duration: u8,
    ticks_into_unit: u8,
    active: bool,
    flushed: bool,
    waiting_for_chord: bool,
    /// In the last tick, as is the next.
    pitch_changed: bool,
    level_was_fixed: bool,
}

impl Queue {
    fn rest(&mut self) {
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
            return self.rest();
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

    /// Counts one tick off the note, and says whether that ended it.
    fn count_down(&mut self) -> bool {
        if self.duration != 0 && self.duration != FOREVER {
            self.ticks_into_unit = (self.ticks_into_unit + 1) % TICKS_PER_DURATION_UNIT;
            self.duration -= u8::from(self.ticks_into_unit == 0);
        }
        self.duration == 0
    }
}

#[derive(Clone, Debug)]
pub struct Driver {
    queues: EnumMap<Channel, Queue>,
    envelopes: [Envelope; SLOTS],
    /// Slots that an ENVELOPE statement has filled.
    defined: [bool; SLOTS],
    /// How many more channels the chord that is gathering needs.
    chord_needs: Option<u8>,
    outputs: Outputs,
    /// Whether a poke has restarted the noise: since the last tick, and before it.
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
    pub fn obey(&mut self, order: Order) -> Result<(), QueueFull> {
        match order {
            Order::Sound(sound) => self.enqueue(sound)?,
            Order::Envelope { slot, envelope } => self.define_envelope(slot, envelope),
            Order::Purge(channel) => self.purge(channel),
            Order::Mute(is_muted) => self.outputs.is_muted = is_muted,
            Order::Poke(byte) => self.noise_pokes[0] |= self.outputs.poke(byte),
        }
        Ok(())
    }

    /// Runs an ENVELOPE statement. A playing note sees it at its next step.
    pub fn define_envelope(&mut self, slot: usize, envelope: Envelope) {
        self.envelopes[slot] = envelope;
        self.defined[slot] = true;
    }

    /// Fills the first slots, except those that a statement has defined.
    pub fn offer_envelopes(&mut self, envelopes: &[Envelope]) {
        for ((slot, defined), offer) in self.envelopes.iter_mut().zip(self.defined).zip(envelopes) {
            if !defined {
                *slot = *offer;
            }
        }
    }

    /// Runs a SOUND statement.
    pub fn enqueue(&mut self, sound: Sound) -> Result<(), QueueFull> {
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
            self.outputs.follow(channel, &queue.stepper);
        }
        self.noise_pokes = [false, self.noise_pokes[0]];
    }

    fn purge(&mut self, channel: Channel) {
        self.queues[channel] = Queue::default();
        self.chord_needs = None;
        self.outputs.write_pitch(channel);
        self.outputs.write_level(channel, Attenuation::OFF);
    }

    /// Ends the channel's note, and starts the next if it may.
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
        queue.rest();
    }

    /// Empties the queues and sends every note into its release. What a poke started stops.
    pub fn release_all(&mut self) {
        self.chord_needs = None;
        for (channel, queue) in &mut self.queues {
            queue.notes.clear();
            queue.duration = 0;
            queue.waiting_for_chord = false;
            queue.stepper.release();
            queue.rest();
            self.outputs.write_level(channel, queue.stepper.attenuation());
        }
    }

    /// See [`Stepper::end_endless_release`].
    pub fn end_endless_releases(&mut self, may_drone: bool) {
        for (channel, queue) in &mut self.queues {
            if let Some(slot) = queue.slot {
                queue.stepper.end_endless_release(&self.envelopes[slot], may_drone);
                self.outputs.follow(channel, &queue.stepper);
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

    /// Whether any channel is heard, or may yet be, as its envelope runs on.
    pub fn is_sounding(&self) -> bool {
        let may_rise = |Queue { slot, stepper, .. }: &Queue| match stepper.phase() {
            Phase::Attack | Phase::Decay => slot.is_some(),
            // A level of 128 or more wraps round to quiet, until a step clamps it to loud.
            Phase::Sustain | Phase::Release => stepper.level() >= 128,
            Phase::Done => false,
        };
        !self.outputs.is_silent() || self.queues.values().any(may_rise)
    }

    /// How many more notes a channel's queue can take.
    pub fn room(&self, channel: Channel) -> usize {
        self.queues[channel].notes.remaining_capacity()
    }

    /// How many envelopes will take a step in the next tick.
    pub fn steps_due(&self) -> usize {
        let steps = |queue: &&Queue| queue.active && queue.slot.is_some() && queue.stepper.is_due();
        self.queues.values().filter(steps).count()
    }

    pub fn busy_channels(&self) -> usize {
        self.queues.values().filter(|queue| queue.active).count()
    }

    /// In the last tick.
    pub fn pitch_changes(&self) -> usize {
        self.queues.values().filter(|queue| queue.pitch_changed).count()
    }

    pub fn output(&self, channel: Channel) -> Output {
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
