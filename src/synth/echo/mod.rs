//! An echo made of notes. As a chip musician does in a tracker, it copies what a channel played on to
//! an idle channel, later and quieter.
//!
//! The `listener` takes a copy of each voice that is heard whenever that changes, and the `delay_line`
//! hands each copy back once for every repeat. Between copies an echo's voice runs by itself. Echoes lie
//! under everything else: keys and drums take channels as if no echo were there.

mod delay_line;
mod listener;

use delay_line::{DelayLine, Take};
use listener::Listener;

use super::context::EngineContext;
use super::drums::Sweeps;
use super::note::Note;
use super::slots::{Slot, Slots};
use super::voice::Voice;
use super::voices::Voices;
use crate::dsp::Time;
use crate::mos::Channel;

/// Says which echo a voice is. The default is a voice that was played.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Repeat {
    /// It numbers the unbroken stretch of sound on one channel that the voice is a copy of.
    passage: u32,
    /// It counts from 1.
    pub number: u8,
}

#[derive(Clone, Default)]
pub struct Echoes {
    listener: Listener,
    delay_line: DelayLine,
    sounding: Voices,
}

impl Echoes {
    /// Follows the played voices, plays the copies that are due, and makes way for anything that needs
    /// an echo's channel.
    pub fn tick(&mut self, played: &mut Voices, sweeps: &Sweeps, context: &EngineContext) {
        let audible = |slot| {
            let voice = sweeps.on(slot).or(played.get(slot))?;
            (!voice.is_silent(context.sound_of(&voice.note))).then_some(voice)
        };
        self.listener.listen(played.dirty(), audible, &mut self.delay_line, context);
        if !self.is_running() {
            return;
        }
        self.sounding.tick(context);
        if played.has_dirty() || self.delay_line.next_due() == Some(context.now) {
            // A listing's noise can follow channel 1 without having borrowed it.
            let clocks_noise = |slot: Slot| {
                let noise = audible(slot.beside(Channel::Noise));
                slot.channel() == Channel::One && noise.is_some_and(Voice::is_listing)
            };
            let idle = (Slots::TONES | Slots::NOISE)
                .on_chips(context.machine().chips)
                .without(sweeps.covered())
                .only(|slot| !(audible(slot).is_some() || played.is_borrowed(slot)))
                .only(|slot| !clocks_noise(slot));
            while let Some(take) = self.delay_line.take_due(context) {
                self.play(&take, idle, played, context);
            }
            self.give_way(idle, played, context);
        }
        for slot in self.sounding.take_dirty() {
            played.mark_dirty(slot);
        }
    }

    /// Ends the echoes of the `wanted` notes at once, both those that sound and those to come.
    pub fn choke(&mut self, wanted: impl Fn(&Note) -> bool, played: &mut Voices) {
        self.listener.forget(&wanted);
        self.sounding.remove_where(|_, voice| wanted(&voice.note));
        self.delay_line.silence(wanted, self.sounding.is_empty());
        for slot in self.sounding.take_dirty() {
            played.mark_dirty(slot);
        }
    }

    /// Whether any echo is sounding or still to come.
    pub fn is_running(&self) -> bool {
        !self.sounding.is_empty() || self.delay_line.next_due().is_some()
    }

    pub fn deadlines(&self) -> impl Iterator<Item = Time> {
        self.delay_line.next_due().into_iter().chain(self.listener.next_look())
    }

    pub fn sounding(&self) -> &Voices {
        &self.sounding
    }

    pub fn covering(&mut self, slot: Slot) -> Option<&mut Voice> {
        self.sounding.get_mut(slot)
    }

    /// An echo that has no channel waits for its next note, so that it never starts in the middle of one.
    fn play(&mut self, take: &Take, idle: Slots, played: &Voices, context: &EngineContext) {
        let slot = self.sounding.slots_where(|voice| voice.repeat == take.repeat).next();
        let old = slot.and_then(|slot| self.sounding.remove(slot));
        let Some(mut voice) = take.voice else { return };
        voice.repeat = take.repeat;
        match slot.zip(old) {
            Some((slot, old)) => {
                if !voice.is_new {
                    (voice.slew, voice.morph) = (old.slew, old.morph);
                }
                self.sounding.replace(slot, voice);
            }
            None if take.starts_note => self.place(voice, take.kind, idle, played, context),
            None => {}
        }
    }

    fn give_way(&mut self, idle: Slots, played: &Voices, context: &EngineContext) {
        // Noise goes first, because wherever it lands it may borrow channel 1.
        for kind in [Slots::NOISE, Slots::TONES] {
            for slot in self.sounding.busy() & kind {
                if self.sounding.get(slot).is_some_and(|voice| !self.fits(voice, slot, idle))
                    && let Some(voice) = self.sounding.remove(slot)
                {
                    self.place(voice, kind, idle, played, context);
                }
            }
        }
    }

    /// Puts an echo on an idle slot, in place of a quieter echo if it must. It prefers the last of the
    /// slots that have no voice at all, since keys fill the slots from the first.
    fn place(
        &mut self,
        mut voice: Voice,
        kind: Slots,
        idle: Slots,
        played: &Voices,
        context: &EngineContext,
    ) {
        let sound = context.sound_of(&voice.note);
        let peak = voice.note.velocity_attenuation(sound).gain() * voice.echo_gain(sound);
        let level_on = |slot| {
            let level = |old: &Voice| old.level(context.sound_of(&old.note));
            self.sounding.get(slot).map_or(-1.0, level)
        };
        let choices = kind.only(|slot| self.fits(&voice, slot, idle) && level_on(slot) <= peak);
        let best = choices.max_by(|a, b| {
            let is_empty = |slot: &Slot| played.get(*slot).is_none();
            level_on(*b).total_cmp(&level_on(*a)).then(is_empty(a).cmp(&is_empty(b)))
        });
        if let Some(slot) = best {
            (voice.is_new, voice.restarts_noise, voice.seeks_unison) = (true, true, true);
            self.sounding.replace(slot, voice);
        }
    }

    fn fits(&self, voice: &Voice, slot: Slot, idle: Slots) -> bool {
        let has_clock = !voice.borrows_channel_one() || idle.contains(slot.beside(Channel::One));
        idle.contains(slot) && has_clock && !self.sounding.is_borrowed(slot)
    }
}
