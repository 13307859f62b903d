//! Voice stealing: picks the slot that a new voice takes, and so the voice that ends when there are
//! too few. It changes no voice itself.

use std::cmp::Reverse;

use super::routing;
use crate::dsp::Time;
use crate::mos::Channel;
use crate::synth::context::EngineContext;
use crate::synth::slots::{Slot, Slots};
use crate::synth::voice::Voice;
use crate::synth::voices::Voices;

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

pub fn slot_for(new: &Voice, voices: &Voices, context: &EngineContext) -> Option<Slot> {
    let pool = routing::slots_for(new.part, &context.patch);
    if let Some(slot) = slot_to_continue(new, pool, voices, context) {
        Some(slot)
    } else if new.drum().is_some() {
        quietest_drum(pool, voices, context)
    } else {
        weakest(pool, voices, context.now)
    }
}

/// Picks a slot for a tone whose channel tuned noise has borrowed. The tone moves only to a slot
/// whose claim is weaker than its own.
pub fn slot_for_displaced(voice: &Voice, voices: &Voices, context: &EngineContext) -> Option<Slot> {
    let slot = weakest(routing::slots_for(voice.part, &context.patch), voices, context.now)?;
    let claim = Claim::of(voices.get(slot), context.now);
    let wins = voice.is_held() && claim < Claim::of(Some(voice), context.now);
    (claim == Claim::IDLE || wins).then_some(slot)
}

pub fn chip_for_listing(voices: &Voices, context: &EngineContext) -> Option<usize> {
    // A running listing holds all three of its chip's tones, so any one of them can stand for the
    // chip.
    let pool = Slots::of(Channel::Two).on_chips(context.machine().chips);
    weakest(pool, voices, context.now).map(|slot| slot.chip())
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

/// Returns the slot with the weakest claim. One that tuned noise has borrowed is taken last.
fn weakest(pool: Slots, voices: &Voices, now: Time) -> Option<Slot> {
    pool.min_by_key(|slot| (voices.is_borrowed(*slot), Claim::of(voices.get(*slot), now)))
}

/// Returns the slot of the quietest drum. A drum ignores its note-off, so only its level says how
/// much it would be missed.
fn quietest_drum(pool: Slots, voices: &Voices, context: &EngineContext) -> Option<Slot> {
    let claim = |slot: &Slot| {
        let hit = voices.get(*slot)?.hit()?;
        Some(hit.claim(context.sound_of(&hit.note)))
    };
    pool.without(voices.busy()).next().or_else(|| pool.min_by_key(claim))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::synth::note::Note;
    use crate::synth::{MidiChannel, Mode, NoiseType, Part, Patch, Sound};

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
        for ((key, held), slot) in
            (60..).zip(chord).zip(routing::slots_for(Part::One, &context.patch))
        {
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
