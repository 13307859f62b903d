//! With `tone_drums` on, a drum's body is a falling tone, called a sweep. A sweep borrows a tone
//! channel by covering it: the note beneath runs on unheard, and keys take channels as if no drum
//! were there.

use std::cmp::Reverse;

use arrayvec::ArrayVec;

use super::Body;
use crate::chip::MAX_CHIPS;
use crate::dsp::Time;
use crate::mos::Channel;
use crate::synth::context::EngineContext;
use crate::synth::keys::Keyboard;
use crate::synth::keys::outer::{OUTER_VOICES, audible_threshold};
use crate::synth::keys::routing::{Role, noise_program};
use crate::synth::keys::stealing::{Claim, outer_slots};
use crate::synth::note::Note;
use crate::synth::slots::{MAX_TONES, Slot, Slots};
use crate::synth::voice::{Shape, Voice};
use crate::synth::voices::Voices;

/// For this many ticks, a sweep is not cut off by one that has less weight.
const STRIKE_TICKS: u64 = 5;

#[derive(Clone)]
struct Sweep {
    voice: Voice,
    slot: Option<Slot>,
}

/// The sweeps that are sounding. There are no more of them than chips, but each may be on any chip.
#[derive(Clone, Default)]
pub struct Sweeps {
    sweeps: Box<ArrayVec<Sweep, MAX_CHIPS>>,
}

impl Sweeps {
    /// Starts a sweep, if the note is a drum that has a body.
    pub fn strike(&mut self, note: &Note, voices: &mut Voices, context: &EngineContext) {
        let body = Body::for_note(note, context.sound_of(note));
        let Some(body) = body.filter(|_| noise_program(note, context).is_none()) else { return };
        let claim = |weight: u8, age: Time| {
            ((age < context.tick * STRIKE_TICKS).then_some(weight), Reverse(age))
        };
        let claim_at = |at: usize| {
            let voice = &self.sweeps[at].voice;
            claim(weight(voice), context.now - voice.span.started)
        };
        let is_full = self.sweeps.len() >= usize::from(context.machine().chips).min(MAX_CHIPS);
        let drum = |note: &Note| (note.sound, note.key);
        let same_drum = self.sweeps.iter().position(|sweep| drum(&sweep.voice.note) == drum(note));
        let weakest = || (0..self.sweeps.len()).min_by_key(|at| claim_at(*at));
        let mut voice = Voice::for_drum_body(note, body, context);
        voice.start(None, context);
        match same_drum.or_else(|| is_full.then(weakest)?) {
            Some(at) if claim_at(at) > claim(body.weight, Time::ZERO) => {}
            Some(at) => {
                self.sweeps[at].voice = voice;
                mark_dirty(self.sweeps[at].slot, voices);
            }
            None => self.sweeps.push(Sweep { voice, slot: None }),
        }
    }

    /// A drum ignores its key, unless its kit's ADSR has a release.
    pub fn follow_keys(
        &mut self,
        keyboard: &Keyboard,
        voices: &mut Voices,
        context: &EngineContext,
    ) {
        for Sweep { voice, slot } in self.sweeps.iter_mut() {
            let has_release = voice.adsr_of(context.sound_of(&voice.note)).has_release();
            if has_release && voice.is_held() && !keyboard.holds(&voice.note) {
                voice.release(context);
                mark_dirty(*slot, voices);
            }
        }
    }

    pub fn choke(&mut self, wanted: impl Fn(&Note) -> bool, voices: &mut Voices) {
        self.remove_where(|voice| wanted(&voice.note), voices);
    }

    pub fn change_notes(
        &mut self,
        wanted: impl Fn(&Note) -> bool,
        change: impl Fn(&mut Note),
        voices: &mut Voices,
    ) {
        for sweep in self.sweeps.iter_mut().filter(|sweep| wanted(&sweep.voice.note)) {
            change(&mut sweep.voice.note);
            mark_dirty(sweep.slot, voices);
        }
    }

    /// Ticks the sweeps that are due, and moves any sweep that is in the way of a key. `mono_slots`
    /// gives the slots of the MIDI channels in mono mode, which takes a search that few ticks need.
    pub fn tick(
        &mut self,
        mono_slots: impl FnOnce() -> Slots,
        voices: &mut Voices,
        context: &EngineContext,
    ) {
        for sweep in self.sweeps.iter_mut().filter(|sweep| sweep.voice.is_due(context.now)) {
            sweep.voice.tick(context);
            mark_dirty(sweep.slot, voices);
        }
        self.remove_where(Voice::is_over, voices);
        let has_new_sweep = self.sweeps.iter().any(|sweep| sweep.voice.is_new);
        if has_new_sweep || (voices.has_dirty() && !self.is_empty()) {
            self.place(mono_slots(), voices, context);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.sweeps.is_empty()
    }

    /// Returns the slots that the sweeps are on.
    pub fn covered(&self) -> Slots {
        self.iter().map(|(slot, _)| slot).collect()
    }

    /// Returns the sweeps that have a slot.
    pub fn iter(&self) -> impl Iterator<Item = (Slot, &Voice)> {
        self.sweeps.iter().filter_map(|sweep| Some((sweep.slot?, &sweep.voice)))
    }

    /// Returns every sweep, whether or not it has a slot.
    pub fn voices(&self) -> impl Iterator<Item = &Voice> {
        self.sweeps.iter().map(|sweep| &sweep.voice)
    }

    pub fn on(&self, slot: Slot) -> Option<&Voice> {
        self.sweeps.iter().find(|sweep| sweep.slot == Some(slot)).map(|sweep| &sweep.voice)
    }

    pub fn covering(&mut self, slot: Slot) -> Option<&mut Voice> {
        self.sweeps.iter_mut().find(|sweep| sweep.slot == Some(slot)).map(|sweep| &mut sweep.voice)
    }

    /// Gives each sweep a slot. A sweep stays where it is, unless moving would uncover a key. A new one
    /// takes the last of the weakest slots, since keys fill the slots from the first.
    fn place(&mut self, mono_slots: Slots, voices: &mut Voices, context: &EngineContext) {
        let empty = usable_slots(voices, context).without(voices.busy() | mono_slots);
        if self.sweeps.iter().all(|sweep| sweep.slot.is_some_and(|slot| empty.contains(slot))) {
            return;
        }
        let matters = |voice: &Voice| voice.is_held() && voice.role != Role::Doubling;
        let has_key = audible_slots(voices, context) & voices.slots_where(matters);
        let mut spare = spare_slots(has_key, mono_slots, voices, context);
        for sweep in self.sweeps.iter_mut() {
            let keyless = spare.without(has_key);
            let choices = if keyless == Slots::NONE { spare } else { keyless };
            let claim = |slot: &Slot| (Claim::of(voices.get(*slot), context.now), Reverse(*slot));
            let weakest = || choices.min_by_key(claim);
            let slot = sweep.slot.filter(|slot| choices.contains(*slot)).or_else(weakest);
            if let Some(slot) = slot {
                spare.set(slot, false);
            }
            if slot != sweep.slot {
                mark_dirty(std::mem::replace(&mut sweep.slot, slot), voices);
                mark_dirty(slot, voices);
                // The sweep moves the phase of the note that it covers.
                if let Some(covered) = slot.and_then(|slot| voices.get_mut(slot)) {
                    covered.seeks_unison = true;
                }
            }
        }
    }

    fn remove_where(&mut self, wanted: impl Fn(&Voice) -> bool, voices: &mut Voices) {
        self.sweeps.retain(|sweep| {
            let goes = wanted(&sweep.voice);
            mark_dirty(sweep.slot.filter(|_| goes), voices);
            !goes
        });
    }
}

fn weight(voice: &Voice) -> u8 {
    if let Shape::DrumBody { body, .. } = &voice.shape { body.weight } else { 0 }
}

fn mark_dirty(slot: Option<Slot>, voices: &mut Voices) {
    if let Some(slot) = slot {
        voices.mark_dirty(slot);
    }
}

/// Returns the tone slots whose notes are loud enough to be heard beside the loudest.
fn audible_slots(voices: &Voices, context: &EngineContext) -> Slots {
    let gain = |slot| voices.get(slot).map_or(0.0, |voice| context.controls(&voice.note).gain);
    let tones = voices.busy() & Slots::TONES;
    let gains: ArrayVec<_, MAX_TONES> = tones.map(|slot| (slot, gain(slot))).collect();
    let threshold = audible_threshold(gains.iter().map(|(_, gain)| *gain));
    gains.iter().filter(|(_, gain)| *gain > threshold).map(|(slot, _)| *slot).collect()
}

/// Returns every tone slot that tuned noise has not borrowed.
fn usable_slots(voices: &Voices, context: &EngineContext) -> Slots {
    let borrowed = (voices.busy() & Slots::NOISE).map(|slot| slot.beside(Channel::One));
    let borrowed = borrowed.filter(|slot| voices.is_borrowed(*slot)).collect();
    Slots::TONES.on_chips(context.machine().chips).without(borrowed)
}

/// Returns the slots that a sweep may cover. It leaves alone the outer voices, the monophonic lines and the slots of mono MIDI
/// channels, if it can. Otherwise it leaves the last two kinds, unless they are just one mono
/// channel, and failing that the outer voices.
fn spare_slots(has_key: Slots, mono: Slots, voices: &Voices, context: &EngineContext) -> Slots {
    let tones = usable_slots(voices, context);
    let outer = outer_slots(tones & has_key, voices);
    let lines = has_key & voices.slots_where(|voice| voice.role == Role::Line);
    let mono = mono | lines;
    let kept = if lines != Slots::NONE || mono.count() >= OUTER_VOICES { mono } else { outer };
    let choices = [tones.without(mono).without(outer), tones.without(kept), tones.without(outer)];
    choices.into_iter().find(|slots| *slots != Slots::NONE).unwrap_or(Slots::NONE)
}
