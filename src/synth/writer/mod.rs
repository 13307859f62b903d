//! Turns voices into register writes. `steady` works out the `sound` that a voice should have now,
//! and `registers` writes that to its chip.

mod graphs;
mod pitch;
mod real_chip;
mod refresh;
mod registers;
mod smoothing;
mod sound;
mod steady;
mod unison;

use graphs::Graphs;
use pitch::PitchMemos;
pub use real_chip::{Omissions, RealChip};
use refresh::RefreshClock;
use smoothing::{Ends, SmoothedValues};
use steady::Steady;

use super::Patch;
use super::change::{Change, TextChange};
use super::context::EngineContext;
use super::drums::Sweeps;
use super::note_span::NoteSpan;
use super::slots::{BySlot, Slot, Slots};
use super::voice::Voice;
use super::voices::Voices;
use crate::chip::Rack;
use crate::dsp::Time;
use crate::envelope::graph::{Curve, GRAPHS};
use crate::mos::Channel;

/// How often glides, vibrato and graphs are brought up to date.
const MODULATION_HZ: f64 = 1500.0;
/// A slew is over in a few milliseconds, so it needs finer steps.
const SLEW_HZ: f64 = 6000.0;

#[derive(Clone)]
pub struct RegisterWriter {
    /// The patch's graphs, laid out for quick reading.
    curves: [Curve; GRAPHS],
    /// The voices that glide, vibrato or a graph is moving.
    modulation: RefreshClock,
    /// The voices whose level, pan or dynamics are on their way to a new setting.
    slewing: RefreshClock,
    /// What was last worked out for each slot that has a sound.
    steady: Box<BySlot<Option<Steady>>>,
    memos: PitchMemos,
    solo: Option<Channel>,
    /// Limits each sound while the patch's `real_chip` is on.
    pub real_chip: RealChip,
}

impl RegisterWriter {
    pub fn new(context: &EngineContext) -> Self {
        Self {
            curves: context.patch.graphs.each_ref().map(Curve::new),
            modulation: RefreshClock::every(modulation_interval(context)),
            slewing: RefreshClock::every(context.interval(SLEW_HZ)),
            steady: Box::default(),
            memos: PitchMemos::default(),
            solo: None,
            real_chip: RealChip::default(),
        }
    }

    pub fn solo(&mut self, channel: Option<Channel>) {
        self.solo = channel;
    }

    pub fn follow_patch(&mut self, old: &Patch, texts: TextChange, context: &EngineContext) {
        if texts.graphs {
            self.curves = context.patch.graphs.each_ref().map(Curve::new);
        }
        if old.real_chip != context.patch.real_chip {
            self.modulation = RefreshClock::every(modulation_interval(context));
        }
    }

    pub fn reset(&mut self) {
        self.modulation.stop();
        self.slewing.stop();
    }

    pub fn deadlines(&self) -> impl Iterator<Item = Time> + use<> {
        self.modulation.deadline().into_iter().chain(self.slewing.deadline())
    }

    /// Writes the dirty voices, the moving voices whose refresh is due, and the pitch of each voice
    /// that has only been bent.
    pub fn write(
        &mut self,
        voices: &mut Voices,
        sweeps: &mut Sweeps,
        phrase: NoteSpan,
        rack: &mut Rack,
        context: &EngineContext,
    ) {
        let (modulated, slewed) =
            (self.modulation.take_due(context.now), self.slewing.take_due(context.now));
        for slot in slewed | (modulated & self.slewing.moving()) {
            voices.mark_dirty(slot);
        }
        for slot in voices.take_bent().without(modulated) {
            if let Some(Steady { pitch: Some(pitch), .. }) = &self.steady[slot]
                && let Some(voice) = sweeps.covering(slot).map_or(voices.get(slot), |it| Some(it))
                && let tuned = pitch.tuned(voice, slot.channel(), &mut self.memos, context)
                && !registers::retune(rack, slot, tuned)
            {
                voices.mark(slot.into(), Change::Everything);
            }
        }
        if voices.has_dirty() || modulated != Slots::NONE {
            self.write_changed(modulated, voices, sweeps, phrase, rack, context);
        }
        self.modulation.schedule(context.now);
        self.slewing.schedule(context.now);
    }

    fn write_changed(
        &mut self,
        modulated: Slots,
        voices: &mut Voices,
        sweeps: &mut Sweeps,
        phrase: NoteSpan,
        rack: &mut Rack,
        context: &EngineContext,
    ) {
        let mut graphs = Graphs::in_use(&self.curves, phrase, context);
        let ends = context.patch.dynamics.map(|_, dynamic| dynamic.ends());
        let (dirty, borrowed, mut arrivals) = (voices.take_dirty(), voices.borrowed(), Slots::NONE);
        for slot in dirty | modulated {
            let steady = &mut self.steady[slot];
            let mut voice = sweeps.covering(slot).or(voices.get_mut(slot));
            if let Some(voice) = &mut voice {
                voice.advance_modulation(context);
            }
            if dirty.contains(slot) {
                *steady = voice.as_mut().map(|voice| steady_of(voice, slot, ends, context));
            }
            let (Some(voice), Some(steady), false) = (voice, &mut *steady, borrowed.contains(slot))
            else {
                *steady = None;
                self.modulation.set_moving(slot, false);
                self.slewing.set_moving(slot, false);
                registers::silence(rack, slot);
                continue;
            };

            let mut sound =
                steady.modulate(voice, slot.channel(), graphs.as_mut(), &mut self.memos, context);
            let is_slewing = voice.slew.as_ref().is_some_and(|slew| slew.is_moving(context.now));
            self.modulation.set_moving(slot, sound.is_modulated);
            self.slewing.set_moving(slot, is_slewing);
            if context.patch.real_chip {
                self.real_chip.limit(&mut sound, &context.patch);
            }
            if self.solo.is_some_and(|solo| solo != slot.channel()) {
                sound.gain = 0.0;
            }
            registers::write(rack, slot, &sound);
            (voice.is_new, voice.restarts_noise) = (false, false);
            if voice.seeks_unison && voice.glide.is_none() && !sound.attenuation().is_off() {
                voice.seeks_unison = false;
                arrivals.set(slot, true);
            }
        }
        if arrivals != Slots::NONE && !context.patch.real_chip {
            unison::align(arrivals, voices, sweeps, rack);
        }
    }
}

/// Moves a voice's slew on, and works out the steady side of its sound.
#[inline]
fn steady_of(voice: &mut Voice, slot: Slot, ends: Ends, context: &EngineContext) -> Steady {
    let effect = context.controllers.effect(&voice.note, &context.patch);
    let mut smoothed = SmoothedValues::of(voice, &effect, ends, &context.patch);
    if context.patch.real_chip {
        voice.slew = None;
    } else {
        smoothed = smoothed.slewed(&mut voice.slew, context);
    }
    Steady::of(voice, slot.channel(), &effect, smoothed, context)
}

/// A player for a real chip changes it only once a tick.
fn modulation_interval(context: &EngineContext) -> Time {
    if context.patch.real_chip { context.tick } else { context.interval(MODULATION_HZ) }
}
