//! With `tone_drums` on, a drum's body is a falling tone, called a sweep. A sweep borrows a tone
//! channel by covering it: the note beneath runs on unheard, and keys take channels as if no drum
//! were there.

use std::cmp::Reverse;

use arrayvec::ArrayVec;

use super::Body;
use crate::chip::MAX_CHIPS;
use crate::dsp::Time;
use crate::synth::context::EngineContext;
use crate::synth::keys::outer::{AudibleKey, OUTER_VOICES, audible_threshold, outer_voices};
use crate::synth::keys::stealing::weakest_first;
use crate::synth::next_tick::NextTick;
use crate::synth::note::Note;
use crate::synth::slots::{MAX_TONES, Slot, Slots};
use crate::synth::voice::{Shape, Voice};
use crate::synth::voices::Voices;

/// For this many ticks, a sweep is not cut off by one that has less weight.
const STRIKE_TICKS: u64 = 5;

#[derive(Clone)]
struct Sweep {
    voice: Box<Voice>,
    slot: Option<Slot>,
}

/// The sweeps that are sounding. There are no more of them than chips, but each may be on any chip.
#[derive(Clone)]
pub struct Sweeps {
    sweeps: ArrayVec<Sweep, MAX_CHIPS>,
    /// The boxes that no sweep is using. They are kept so that the audio thread never allocates.
    spare_voices: ArrayVec<Box<Voice>, MAX_CHIPS>,
    /// The slots that the sweeps are on.
    covered: Slots,
    next_tick: NextTick,
}

impl Default for Sweeps {
    fn default() -> Self {
        let (sweeps, covered, next_tick) = Default::default();
        let spare_voices = std::array::from_fn(|_| Box::default()).into();
        Self { sweeps, spare_voices, covered, next_tick }
    }
}

impl Sweeps {
    /// Starts a sweep, if the note is a drum that has a body.
    pub fn strike(&mut self, note: &Note, voices: &mut Voices, context: &EngineContext) {
        let Some(body) = Body::for_note(note, &context.patch) else { return };
        let claim = |weight: u8, age: Time| {
            ((age < context.tick * STRIKE_TICKS).then_some(weight), Reverse(age))
        };
        let claim_at = |at: usize| {
            let voice = &self.sweeps[at].voice;
            claim(weight(voice), context.now - voice.span.started)
        };
        let is_full = self.sweeps.len() >= usize::from(context.patch.chips).min(MAX_CHIPS);
        let same_drum = self.sweeps.iter().position(|sweep| sweep.voice.note.key == note.key);
        let weakest = || (0..self.sweeps.len()).min_by_key(|at| claim_at(*at));
        let at = match same_drum.or_else(|| is_full.then(weakest)?) {
            Some(at) if claim_at(at) > claim(body.weight, Time::ZERO) => return,
            Some(at) => at,
            None => {
                let Some(voice) = self.spare_voices.pop() else { return };
                self.sweeps.push(Sweep { voice, slot: None });
                self.sweeps.len() - 1
            }
        };
        let Sweep { voice, slot } = &mut self.sweeps[at];
        voice.reuse_for_drum_body(note, body, context);
        voice.start(None, context);
        mark_dirty(*slot, voices);
        self.next_tick = NextTick::Unknown;
    }

    pub fn choke(&mut self, wanted: impl Fn(&Note) -> bool, voices: &mut Voices) {
        self.remove_where(|voice| wanted(&voice.note), voices);
    }

    /// Ticks the sweeps that are due, and moves any sweep that is in the way of a key. `mono_slots`
    /// gives the slots that belong to MIDI channels in mono mode.
    pub fn tick(
        &mut self,
        mono_slots: impl FnOnce() -> Slots,
        voices: &mut Voices,
        context: &EngineContext,
    ) {
        if self.sweeps.is_empty() {
            return;
        }
        if self.next_tick.may_be_due(context.now) {
            let is_due = |sweep: &&mut Sweep| sweep.voice.next_tick == Some(context.now);
            for sweep in self.sweeps.iter_mut().filter(is_due) {
                sweep.voice.tick(context);
                mark_dirty(sweep.slot, voices);
            }
            self.remove_where(Voice::is_over, voices);
        }
        if !voices.has_dirty() && self.sweeps.iter().all(|sweep| !sweep.voice.is_new) {
            return;
        }

        let audible = audible_slots(voices, context);
        let has_key = voices.slots_where(audible, Voice::is_held);
        let mut spare = spare_slots(has_key, mono_slots(), voices, context);
        let mut in_order = None;
        for sweep in self.sweeps.iter_mut() {
            // A sweep stays where it is, unless moving would uncover a key. A new one takes the
            // last of the weakest slots, since keys fill the slots from the first.
            let keyless = spare.without(has_key);
            let choices = if keyless == Slots::NONE { spare } else { keyless };
            let slot = sweep.slot.filter(|slot| choices.contains(*slot)).or_else(|| {
                let sort = || weakest_first(spare, Reverse, voices, context.now);
                in_order.get_or_insert_with(sort).iter().copied().find(|at| choices.contains(*at))
            });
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
        self.follow_slots();
    }

    pub fn is_empty(&self) -> bool {
        self.sweeps.is_empty()
    }

    pub fn next_tick(&mut self, now: Time) -> Option<Time> {
        self.next_tick.of(self.sweeps.iter().map(|sweep| &*sweep.voice), now)
    }

    pub fn covered(&self) -> Slots {
        self.covered
    }

    pub fn iter(&self) -> impl Iterator<Item = (Slot, &Voice)> {
        self.sweeps.iter().filter_map(|sweep| Some((sweep.slot?, &*sweep.voice)))
    }

    /// Returns the note of every sweep, whether or not it has a slot.
    pub fn notes(&self) -> impl Iterator<Item = &Note> {
        self.sweeps.iter().map(|sweep| &sweep.voice.note)
    }

    pub fn covering(&mut self, slot: Slot) -> Option<&mut Voice> {
        if !self.covered.contains(slot) {
            return None;
        }
        self.sweeps.iter_mut().find(|sweep| sweep.slot == Some(slot)).map(|sweep| &mut *sweep.voice)
    }

    fn remove_where(&mut self, wanted: impl Fn(&Voice) -> bool, voices: &mut Voices) {
        for at in (0..self.sweeps.len()).rev() {
            if wanted(&self.sweeps[at].voice) {
                let Sweep { voice, slot } = self.sweeps.remove(at);
                mark_dirty(slot, voices);
                self.spare_voices.push(voice);
            }
        }
        self.next_tick = NextTick::Unknown;
        self.follow_slots();
    }

    fn follow_slots(&mut self) {
        self.covered = self.sweeps.iter().filter_map(|sweep| sweep.slot).collect();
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
    let gain = |slot| {
        voices.get(slot).map_or(0.0, |voice| context.controllers.gain(&voice.note, &context.patch))
    };
    let tones = voices.busy() & Slots::TONES;
    let gains: ArrayVec<_, MAX_TONES> = tones.map(|slot| (slot, gain(slot))).collect();
    let threshold = audible_threshold(gains.iter().map(|(_, gain)| *gain));
    gains.iter().filter(|(_, gain)| *gain > threshold).map(|(slot, _)| *slot).collect()
}

/// Returns the tone slots that a sweep may cover. It leaves alone the outer voices, a mono MIDI
/// channel's slot even during its rests, and any slot that tuned noise has borrowed. If that leaves
/// none, two mono channels take the place of the outer voices.
fn spare_slots(has_key: Slots, mono: Slots, voices: &Voices, context: &EngineContext) -> Slots {
    let tones = Slots::TONES.on_chips(context.patch.chips).without(voices.borrowed());
    let keys = (tones & has_key).filter_map(|slot| {
        let note = &voices.get(slot)?.note;
        Some(AudibleKey { id: slot, cents: note.cents, finger_down: note.finger_down })
    });
    let outer = outer_voices(keys).into_iter().flatten().map(|voice| voice.id).collect();
    let kept = if mono.count() >= OUTER_VOICES { mono } else { outer };
    let choices = [tones.without(mono).without(outer), tones.without(kept), tones.without(outer)];
    choices.into_iter().find(|slots| *slots != Slots::NONE).unwrap_or(Slots::NONE)
}
