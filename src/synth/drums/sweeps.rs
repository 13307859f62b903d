//! With `tone_drums`, a drum's body is a falling tone. It borrows a tone channel by covering it: the
//! note beneath runs on unheard, and keys take channels just as if no drum were there.

use std::cmp::Reverse;

use arrayvec::ArrayVec;

use crate::chip::MAX_CHIPS;
use crate::dsp::Time;
use crate::mos::Channel;
use crate::synth::context::EngineContext;
use crate::synth::keys::priority::FAINTEST_GAIN;
use crate::synth::keys::stealing::Claim;
use crate::synth::note::Note;
use crate::synth::voice::{Shape, Voice};
use crate::synth::voices::{MAX_TONES, Slot, Slots, Voices};

/// For this long, a sweep is not cut off by a lighter one.
const STRIKE_TICKS: u64 = 5;

#[derive(Clone)]
struct Cover {
    voice: Voice,
    slot: Option<Slot>,
}

/// There is at most one for each chip.
#[derive(Clone, Default)]
pub struct Sweeps {
    covers: Box<ArrayVec<Cover, MAX_CHIPS>>,
}

impl Sweeps {
    /// Does nothing unless the key is a drum that has a body.
    pub fn strike(&mut self, note: Note, voices: &mut Voices, context: &EngineContext) {
        let Some(mut voice) = Voice::for_drum_body(note, context) else { return };
        voice.start(None, context);
        let claim = |voice: &Voice| {
            let age = context.now - voice.lifetime.started;
            let is_striking = age < context.tick() * STRIKE_TICKS;
            (is_striking.then(|| weight(voice)), Reverse(age))
        };
        let is_full = self.covers.len() >= usize::from(context.patch.chips).min(MAX_CHIPS);
        let same_drum = self.covers.iter().position(|cover| cover.voice.note.key == note.key);
        let weakest = (0..self.covers.len()).min_by_key(|at| claim(&self.covers[*at].voice));
        match same_drum.or(weakest.filter(|_| is_full)).map(|at| &mut self.covers[at]) {
            Some(cover) if claim(&cover.voice) > claim(&voice) => {}
            Some(cover) => {
                cover.voice = voice;
                mark_dirty(cover.slot, voices);
            }
            None => self.covers.push(Cover { voice, slot: None }),
        }
    }

    pub fn choke(&mut self, wanted: impl Fn(&Note) -> bool, voices: &mut Voices) {
        self.remove_where(|voice| wanted(&voice.note), voices);
    }

    /// Ticks those that are due, and moves any that is in the way of a key.
    pub fn tick(&mut self, voices: &mut Voices, context: &EngineContext) {
        if self.covers.is_empty() {
            return;
        }
        for cover in
            self.covers.iter_mut().filter(|cover| cover.voice.next_tick == Some(context.now))
        {
            cover.voice.tick(context);
            mark_dirty(cover.slot, voices);
        }
        self.remove_where(Voice::is_over, voices);

        let audible = audible_slots(voices, context);
        let has_key = audible.only(|slot| voices.get(slot).is_some_and(Voice::is_held));
        let mut spare = spare_slots(has_key, voices, context);
        for cover in self.covers.iter_mut() {
            // It stays where it is unless it could stop hiding a key. Otherwise it starts from the far
            // end, since keys fill the channels from the near one.
            let keyless = spare.without(has_key);
            let choices = if keyless == Slots::NONE { spare } else { keyless };
            let slot = cover.slot.filter(|slot| choices.contains(*slot)).or_else(|| {
                choices.max_by_key(|slot| Reverse(Claim::of(voices.get(*slot), context.now)))
            });
            if let Some(slot) = slot {
                spare.set(slot, false);
            }
            if slot != cover.slot {
                mark_dirty(std::mem::replace(&mut cover.slot, slot), voices);
                mark_dirty(slot, voices);
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.covers.is_empty()
    }

    pub fn deadlines(&self) -> impl Iterator<Item = Time> {
        self.covers.iter().filter_map(|cover| cover.voice.next_tick)
    }

    pub fn iter(&self) -> impl Iterator<Item = (Slot, &Voice)> {
        self.covers.iter().filter_map(|cover| Some((cover.slot?, &cover.voice)))
    }

    pub fn covering(&mut self, slot: Slot) -> Option<&mut Voice> {
        self.covers.iter_mut().find(|cover| cover.slot == Some(slot)).map(|cover| &mut cover.voice)
    }

    fn remove_where(&mut self, wanted: impl Fn(&Voice) -> bool, voices: &mut Voices) {
        for cover in self.covers.iter().filter(|cover| wanted(&cover.voice)) {
            mark_dirty(cover.slot, voices);
        }
        self.covers.retain(|cover| !wanted(&cover.voice));
    }
}

fn weight(voice: &Voice) -> u8 {
    if let Shape::DrumBody(body) = voice.shape { body.weight } else { 0 }
}

fn mark_dirty(slot: Option<Slot>, voices: &mut Voices) {
    if let Some(slot) = slot {
        voices.mark_dirty(slot);
    }
}

/// Those whose notes are not turned down to next to nothing.
fn audible_slots(voices: &Voices, context: &EngineContext) -> Slots {
    let gain = |slot| {
        voices.get(slot).map_or(0.0, |voice| context.controllers.gain(&voice.note, &context.patch))
    };
    let tones = voices.busy().only(|slot| slot.channel != Channel::Noise);
    let gains: ArrayVec<_, MAX_TONES> = tones.map(|slot| (slot, gain(slot))).collect();
    let loudest = gains.iter().map(|(_, gain)| *gain).fold(0.0, f32::max);
    gains
        .iter()
        .filter(|(_, gain)| *gain > loudest * FAINTEST_GAIN)
        .map(|(slot, _)| *slot)
        .collect()
}

/// Every tone channel but the tune's and the bass's. Those are the highest and lowest keys that are
/// down, and a pedalled key counts only if there are too few of them.
fn spare_slots(has_key: Slots, voices: &Voices, context: &EngineContext) -> Slots {
    let tones = Slots::across(context.patch.chips, &[Channel::One, Channel::Two, Channel::Three]);
    let mut spare = tones.only(|slot| !voices.is_borrowed(slot));
    let held = |slot| {
        let note = &voices.get(slot).filter(|_| has_key.contains(slot))?.note;
        Some((slot, note.finger_down, note.key))
    };
    let tune = spare.filter_map(held).max_by_key(|&(_, is_down, key)| (is_down, key));
    if let Some((slot, ..)) = tune {
        spare.set(slot, false);
    }
    let bass = spare.filter_map(held).max_by_key(|&(_, is_down, key)| (is_down, Reverse(key)));
    if let Some((slot, ..)) = bass {
        spare.set(slot, false);
    }
    spare
}
