//! An echo made of notes. As a chip musician does in a tracker, it copies what a channel played on to
//! an idle channel, later and quieter.
//!
//! The `watcher` takes a copy of each voice that is heard whenever that changes, and the `delay_line`
//! hands each copy back once for every repeat. Between copies an echo's voice runs by itself. Echoes lie
//! under everything else: keys and drums take channels as if no echo were there.

mod delay_line;
mod watcher;

use arrayvec::ArrayVec;
use delay_line::DelayLine;
use watcher::Watcher;

use super::Part;
use super::context::EngineContext;
use super::drums::Sweeps;
use super::note::Note;
use super::slots::{Slot, Slots};
use super::voice::{Shape, Voice};
use super::voices::Voices;
use crate::dsp::Time;
use crate::mos::Channel;

/// This many echoes can run on unheard, in case a channel comes free before they end.
const MAX_WAITING: usize = 8;

/// Says which echo a voice is. The default is a voice that was played.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Repeat {
    /// Each unbroken stretch of sound on one channel has its own number, which its echoes share.
    passage: u32,
    /// The first repeat is number 1.
    pub number: u8,
}

#[derive(Clone, Default)]
pub struct Echoes {
    watcher: Watcher,
    delay_line: DelayLine,
    sounding: Voices,
    waiting: Box<ArrayVec<Voice, MAX_WAITING>>,
}

impl Echoes {
    /// Follows the played voices, plays the copies that are due, and makes way for anything that needs
    /// an echo's channel.
    pub fn tick(&mut self, played: &mut Voices, sweeps: &Sweeps, context: &EngineContext) {
        let on_slot = |slot| sweeps.on(slot).or(played.get(slot));
        self.watcher.watch(played.dirty(), on_slot, &mut self.delay_line, context);
        if !self.is_running() {
            return;
        }
        self.sounding.tick(context);
        self.waiting.retain(|voice| {
            if voice.is_due(context.now) {
                voice.tick(context);
            }
            !voice.is_over()
        });
        let has_changed = played.has_dirty() || self.sounding.has_dirty();
        if has_changed || self.delay_line.next_due() == Some(context.now) {
            let room = Room::left_by(played, sweeps, context);
            while let Some((repeat, voice)) = self.delay_line.take_due(context) {
                self.play(repeat, voice, room, context);
            }
            self.seat_waiting(room, context);
            self.give_way(room, context);
        }
        self.pass_on_dirty(played);
    }

    /// Ends the echoes of the `wanted` notes at once, both those that sound and those to come.
    pub fn choke(&mut self, wanted: impl Fn(&Note) -> bool, played: &mut Voices) {
        self.watcher.forget(&wanted);
        self.sounding.remove_where(|_, voice| wanted(&voice.note));
        self.waiting.retain(|voice| !wanted(&voice.note));
        self.delay_line.silence(wanted, self.sounding.is_empty() && self.waiting.is_empty());
        self.pass_on_dirty(played);
    }

    /// Whether any echo is sounding or still to come.
    pub fn is_running(&self) -> bool {
        self.delay_line.next_due().is_some()
            || !self.sounding.is_empty()
            || !self.waiting.is_empty()
    }

    pub fn wait_for_deadline(&self, now: Time) -> Option<Time> {
        if !self.is_running() {
            return self.watcher.deadline().map(|deadline| deadline - now);
        }
        let voices = self.sounding.iter().map(|(_, voice)| voice).chain(self.waiting.iter());
        let deadlines = self.delay_line.next_due().into_iter().chain(self.watcher.deadline());
        let ticks = voices.filter_map(|voice| voice.wait_for_tick(now));
        ticks.chain(deadlines.map(|deadline| deadline - now)).min()
    }

    pub fn sounding(&self) -> &Voices {
        &self.sounding
    }

    pub fn covering(&mut self, slot: Slot) -> Option<&mut Voice> {
        self.sounding.get_mut(slot)
    }

    /// The writer looks only at the played voices' marks.
    fn pass_on_dirty(&mut self, played: &mut Voices) {
        self.sounding.take_dirty().for_each(|slot| played.mark_dirty(slot));
    }

    /// Puts a new copy in the place of a repeat's last one. With no copy, the repeat ends.
    fn play(&mut self, repeat: Repeat, copy: Option<Voice>, room: Room, context: &EngineContext) {
        self.waiting.retain(|voice| voice.repeat != repeat);
        let slot = self.sounding.slots_where(|voice| voice.repeat == repeat).next();
        let old = slot.and_then(|slot| self.sounding.remove(slot));
        let Some(mut voice) = copy else { return };
        voice.repeat = repeat;
        let Some((slot, old)) = slot.zip(old) else { return self.place(voice, room, context) };
        if !voice.is_new {
            (voice.slew, voice.morph) = (old.slew, old.morph);
        }
        self.sounding.replace(slot, voice);
    }

    fn give_way(&mut self, room: Room, context: &EngineContext) {
        // Noise goes first, because wherever it lands it may borrow channel 1.
        for kind in [Slots::NOISE, Slots::TONES] {
            for slot in self.sounding.busy() & kind {
                if self.sounding.get(slot).is_some_and(|voice| !self.fits(voice, slot, room))
                    && let Some(voice) = self.sounding.remove(slot)
                {
                    self.place(voice, room, context);
                }
            }
        }
    }

    /// Puts an echo on an idle slot, in place of a quieter echo if it must. Whichever loses waits.
    fn place(&mut self, voice: Voice, room: Room, context: &EngineContext) {
        let quietest = || {
            let others = self.sounding.iter().filter(|(slot, _)| self.fits(&voice, *slot, room));
            let others = others.map(|(slot, other)| (slot, other.level_to_come(context)));
            let (slot, level) = others.min_by(|(_, a), (_, b)| a.total_cmp(b))?;
            (level <= voice.level_to_come(context)).then_some(slot)
        };
        let loser = match self.free_slot(&voice, room).or_else(quietest) {
            Some(slot) => self.seat(voice, slot),
            None => Some(voice),
        };
        if let Some(loser) = loser {
            self.waiting.try_push(loser).ok();
        }
    }

    /// A waiting echo takes only a free slot, since two that fade would otherwise keep changing places.
    fn seat_waiting(&mut self, room: Room, context: &EngineContext) {
        loop {
            let seats = self.waiting.iter().enumerate().filter_map(|(index, voice)| {
                Some((index, self.free_slot(voice, room)?, voice.level_to_come(context)))
            });
            let Some((index, slot, _)) = seats.max_by(|a, b| a.2.total_cmp(&b.2)) else { break };
            let voice = self.waiting.swap_remove(index);
            self.seat(voice, slot);
        }
    }

    /// Returns the echo that was in the slot.
    fn seat(&mut self, mut voice: Voice, slot: Slot) -> Option<Voice> {
        (voice.is_new, voice.restarts_noise, voice.seeks_unison) = (true, true, true);
        self.sounding.replace(slot, voice)
    }

    /// Prefers the last of the slots that have no voice at all, since keys fill the slots from the first.
    fn free_slot(&self, voice: &Voice, room: Room) -> Option<Slot> {
        let free =
            room.idle.without(self.sounding.busy()).only(|slot| self.fits(voice, slot, room));
        (free & room.empty).last().or(free.last())
    }

    fn fits(&self, voice: &Voice, slot: Slot, room: Room) -> bool {
        let is_noise = voice.part == Part::Noise && !matches!(voice.shape, Shape::DrumBody { .. });
        let has_clock =
            !voice.borrows_channel_one() || room.idle.contains(slot.beside(Channel::One));
        is_noise == (slot.channel() == Channel::Noise)
            && room.idle.contains(slot)
            && has_clock
            && !self.sounding.is_borrowed(slot)
    }
}

/// The slots that the played notes leave for echoes.
#[derive(Clone, Copy)]
struct Room {
    /// Each of these has no voice, or one that is silent.
    idle: Slots,
    empty: Slots,
}

impl Room {
    fn left_by(played: &Voices, sweeps: &Sweeps, context: &EngineContext) -> Self {
        let audible = played.slots_where(|voice| !voice.is_silent(context));
        // A listing's noise can follow channel 1 without having borrowed it.
        let clocks_noise = |slot: Slot| {
            let noise = slot.beside(Channel::Noise);
            let has_listing =
                audible.contains(noise) && played.get(noise).is_some_and(Voice::is_listing);
            played.is_borrowed(slot) || (slot.channel() == Channel::One && has_listing)
        };
        let all = (Slots::TONES | Slots::NOISE).on_chips(context.machine().chips);
        let idle = all.without(audible | sweeps.covered()).only(|slot| !clocks_noise(slot));
        Self { idle, empty: idle.without(played.busy()) }
    }
}
