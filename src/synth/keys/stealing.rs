//! Voice stealing: picks the slot that a new voice takes, and so the voice that ends when there are
//! too few. It changes no voice itself.

use std::cmp::Reverse;

use super::outer::outer_voices;
use super::routing::{self, Role};
use crate::dsp::Time;
use crate::mos::Channel;
use crate::synth::context::EngineContext;
use crate::synth::slots::{Slot, Slots};
use crate::synth::voice::Voice;
use crate::synth::voices::Voices;
use crate::synth::{Part, Priority};

/// How strongly a slot's voice holds on to it. The weakest comes first, and within a kind the
/// oldest note is the weakest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Claim {
    hold: Hold,
    /// The time since the key was released, or zero if it has not been.
    released_for: Reverse<Time>,
    serial: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Hold {
    Idle,
    Released,
    Pedalled,
    Fingered,
}

impl Claim {
    const IDLE: Self = Self { hold: Hold::Idle, released_for: Reverse(Time::ZERO), serial: 0 };

    pub fn of(voice: Option<&Voice>, now: Time) -> Self {
        let Some(voice) = voice else { return Self::IDLE };
        let (hold, released_for) = match voice.span.released {
            Some(released) => (Hold::Released, now - released),
            None if voice.note.finger_down => (Hold::Fingered, Time::ZERO),
            None => (Hold::Pedalled, Time::ZERO),
        };
        Self { hold, released_for: Reverse(released_for), serial: voice.note.serial }
    }
}

/// Returns `None` if other sounds hold all the slots with voices that matter more than the new one.
pub fn slot_for(new: &Voice, voices: &Voices, context: &EngineContext) -> Option<Slot> {
    let pool = pool_for(new, voices, context);
    if let Some(slot) = slot_to_continue(new, pool, voices, context) {
        Some(slot)
    } else if new.drum().is_some() {
        quietest_drum(pool, voices, context)
    } else {
        least_missed(new, pool, voices, context)
    }
}

/// Picks a slot for a tone whose channel tuned noise has borrowed. The tone moves only to a slot
/// whose claim is weaker than its own.
pub fn slot_for_displaced(voice: &Voice, voices: &Voices, context: &EngineContext) -> Option<Slot> {
    let slot = least_missed(voice, pool_for(voice, voices, context), voices, context)?;
    let claim = Claim::of(voices.get(slot), context.now);
    let own = (Some(voice.role), Claim::of(Some(voice), context.now));
    let wins = voice.is_held() && (rival_role(voice, voices.get(slot)), claim) < own;
    (claim == Claim::IDLE || wins).then_some(slot)
}

/// Returns those of these slots that have the highest and the lowest note.
pub fn outer_slots(slots: Slots, voices: &Voices) -> Slots {
    let keys = slots.filter_map(|slot| Some((slot, &voices.get(slot)?.note)));
    let outer = outer_voices(keys, |(_, note)| note.cents, |(_, note)| note.finger_down);
    outer.into_iter().flatten().map(|(slot, _)| slot).collect()
}

pub fn chip_for_listing(voices: &Voices, context: &EngineContext) -> Option<usize> {
    // A running listing holds all three of its chip's tones, so any one of them can stand for the
    // chip.
    let pool = Slots::of(Channel::Two).on_chips(context.machine().chips);
    pool.min_by_key(|slot| Claim::of(voices.get(*slot), context.now)).map(|slot| slot.chip())
}

/// Returns the slots that a voice may take. A part that has a channel of its own moves to another
/// while a different sound or part is using that one.
fn pool_for(new: &Voice, voices: &Voices, context: &EngineContext) -> Slots {
    let sound = new.note.sound;
    let mut pool = routing::slots_for(sound, new.part, context);
    if new.part != Part::Noise && !routing::tones_use_any_channel(sound, context) {
        let held = voices.slots_where(Voice::is_held);
        let of_sound = voices.slots_where(|old| old.note.sound == sound);
        let of_part = held & of_sound & voices.slots_where(|old| old.part == new.part);
        let is_lent =
            |slot| voices.is_borrowed(slot) && !of_sound.contains(slot.beside(Channel::Noise));
        pool = pool.without(held).only(|slot| !is_lent(slot)) | of_part;
        if pool == Slots::NONE {
            pool = Slots::TONES.on_chips(context.machine().chips).without(held & of_sound);
        }
    }
    pool.only(|slot| rival_role(new, voices.get(slot)) <= Some(new.role))
}

/// Returns the role that an old voice has in the eyes of a new one, or `None` if it has been released.
/// Voices of one sound are equals. Another sound's drum counts until it ends, as it ignores its key.
fn rival_role(new: &Voice, old: Option<&Voice>) -> Option<Role> {
    match old? {
        old if old.note.sound == new.note.sound => old.is_held().then_some(new.role),
        old => (old.is_held() || old.drum().is_some()).then_some(old.role),
    }
}

/// Returns the slot that a voice should stay on. A monophonic part or MIDI channel keeps its slot,
/// and so does a key that is struck again while it is held.
fn slot_to_continue(
    new: &Voice,
    pool: Slots,
    voices: &Voices,
    context: &EngineContext,
) -> Option<Slot> {
    let continues_line = routing::continues_line(&new.note, new.part, context);
    let continues = |old: &Voice| {
        continues_line(old)
            || (old.note.is_same_key(&new.note) && old.span.released == Some(context.now))
    };
    let own = pool.filter_map(|slot| Some((slot, voices.get(slot).filter(|old| continues(old))?)));
    own.max_by_key(|(_, old)| old.note.serial).map(|(slot, _)| slot)
}

/// Returns the slot with the least role, and then the weakest claim. One that tuned noise has
/// borrowed is taken last, and before that any outer voice of another sound that `priority` keeps.
/// Among equals, tuned noise picks a chip on which it pushes no other sound's tone aside.
fn least_missed(
    new: &Voice,
    pool: Slots,
    voices: &Voices,
    context: &EngineContext,
) -> Option<Slot> {
    let mut kept = Slots::NONE;
    if context.machine().priority != Priority::Newest {
        let held = Slots::TONES & voices.slots_where(Voice::is_held);
        kept =
            outer_slots(held, voices) & voices.slots_where(|old| old.note.sound != new.note.sound);
    }
    pool.min_by_key(|&slot| {
        let (old, is_kept) = (voices.get(slot), kept.contains(slot));
        let tone = voices.get(slot.beside(Channel::One)).filter(|_| new.borrows_channel_one());
        let pushes = tone.is_some_and(|tone| tone.note.sound != new.note.sound);
        let claim = Claim::of(old, context.now);
        (voices.is_borrowed(slot), rival_role(new, old), is_kept, claim.hold, pushes, claim)
    })
}

/// Returns the slot of the quietest drum. A drum ignores its note-off, so only its level says how
/// much it would be missed.
fn quietest_drum(pool: Slots, voices: &Voices, context: &EngineContext) -> Option<Slot> {
    let claim = |slot: &Slot| Some(voices.get(*slot)?.hit()?.claim(context));
    pool.without(voices.busy()).next().or_else(|| pool.min_by_key(claim))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::synth::note::Note;
    use crate::synth::{MidiChannel, Mode, NoiseType, Patch, Sound};

    #[derive(Clone, Copy)]
    enum Held {
        ByFinger,
        ByPedal,
        UntilFrame(usize),
    }
    use Held::*;

    fn context(sound: Sound) -> EngineContext {
        let patch = Patch { sound, ..Patch::default() };
        EngineContext { now: Time::from_frames(100), ..*EngineContext::new(patch, 48_000.0) }
    }

    /// Makes a voice whose serial is its key, so a higher key counts as played later.
    fn voice(key: u8, part: Part, held: Held, context: &EngineContext) -> Voice {
        let mut note = Note::new(key.into(), MidiChannel::FIRST, key, None, 1.0);
        note.finger_down = matches!(held, ByFinger);
        let mut voice = Voice::for_key(&note, part, context);
        if let UntilFrame(frame) = held {
            voice.span.released = Some(Time::from_frames(frame));
        }
        voice
    }

    /// Puts keys 60, 61 and so on onto channels 1, 2 and so on.
    fn playing(chord: &[Held], context: &EngineContext) -> Voices {
        let mut voices = Voices::default();
        for ((key, held), slot) in (60..).zip(chord).zip(Slots::TONES) {
            voices.replace(slot, voice(key, Part::One, *held, context));
        }
        voices
    }

    fn channel_for(key: u8, voices: &Voices, context: &EngineContext) -> Channel {
        slot_for(&voice(key, Part::One, ByFinger, context), voices, context).unwrap().channel()
    }

    #[test]
    fn a_key_takes_an_idle_then_a_released_then_a_pedalled_then_the_oldest_voice() {
        let context = context(Sound::default());
        let taken = |chord: &[Held]| channel_for(70, &playing(chord, &context), &context);
        assert_eq!(taken(&[UntilFrame(1), ByPedal]), Channel::Three);
        assert_eq!(taken(&[ByPedal, UntilFrame(9), UntilFrame(5)]), Channel::Three);
        assert_eq!(taken(&[ByFinger, ByPedal, ByPedal]), Channel::Two);
        assert_eq!(taken(&[ByFinger, ByFinger, ByFinger]), Channel::One);
    }

    #[test]
    fn a_key_struck_again_and_a_line_keep_their_channel() {
        let poly = context(Sound::default());
        let just_let_go = playing(&[ByFinger, UntilFrame(100)], &poly);
        assert_eq!(channel_for(61, &just_let_go, &poly), Channel::Two);
        let mono = context(Sound { mode: Mode::Mono, ..Sound::default() });
        assert_eq!(channel_for(70, &playing(&[ByFinger], &mono), &mono), Channel::One);
    }

    #[test]
    fn a_borrowed_channel_comes_last_and_its_tone_moves_only_to_a_weaker_claim() {
        let context = context(Sound { noise_type: NoiseType::PeriodicTuned, ..Sound::default() });
        let mut voices = playing(&[ByFinger, ByFinger, ByPedal], &context);
        let noise = Slot::new(0, Channel::Noise);
        voices.replace(noise, voice(30, Part::Noise, ByFinger, &context));
        let displaced = voices.remove(noise.beside(Channel::One)).unwrap();
        assert_eq!(channel_for(70, &voices, &context), Channel::Three);
        let moved = slot_for_displaced(&displaced, &voices, &context);
        assert_eq!(moved, Some(noise.beside(Channel::Three)));
        let pedalled = voice(50, Part::One, ByPedal, &context);
        assert_eq!(slot_for_displaced(&pedalled, &voices, &context), None);
    }
}
