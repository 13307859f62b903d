//! Turns voices into register writes. `sound` works out what a voice should sound like now, and
//! `registers` writes that to its chip.

mod pitch;
mod real_chip;
mod refresh;
mod registers;
mod smoothing;
mod sound;
mod unison;

use enum_map::EnumMap;
use pitch::UnbentPitch;
pub use real_chip::{Omissions, RealChip};
use refresh::RefreshClock;
use smoothing::SmoothedValues;
use sound::{Graphs, Sound};

use super::Patch;
use super::change::Change;
use super::context::EngineContext;
use super::drums::Sweeps;
use super::note_span::NoteSpan;
use super::voices::{Slots, Voices};
use crate::chip::{MAX_CHIPS, Rack};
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
    /// The pitch that was last written to each slot, if the slot's sound has one.
    pitches: [EnumMap<Channel, Option<UnbentPitch>>; MAX_CHIPS],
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
            pitches: Default::default(),
            solo: None,
            real_chip: RealChip::default(),
        }
    }

    pub fn solo(&mut self, channel: Option<Channel>) {
        self.solo = channel;
    }

    pub fn follow_patch(&mut self, old: &Patch, context: &EngineContext) {
        if old.graphs != context.patch.graphs {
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
        for slot in self.modulation.take_due(context.now).chain(self.slewing.take_due(context.now))
        {
            voices.mark_dirty(slot);
        }
        for slot in voices.take_bent() {
            if let Some(pitch) = &self.pitches[slot.chip][slot.channel]
                && let Some(voice) = sweeps.covering(slot).map_or(voices.get(slot), |it| Some(it))
            {
                let bend = context.controllers.semitones(&voice.note, &context.patch);
                let tuned = pitch.tuned(voice, slot.channel, bend, &context.patch);
                if !registers::retune(rack, slot, tuned) {
                    voices.mark(slot, Change::Everything);
                }
            }
        }
        if voices.has_dirty() {
            self.write_changed(voices, sweeps, phrase, rack, context);
        }
        self.modulation.schedule(context.now);
        self.slewing.schedule(context.now);
    }

    fn write_changed(
        &mut self,
        voices: &mut Voices,
        sweeps: &mut Sweeps,
        phrase: NoteSpan,
        rack: &mut Rack,
        context: &EngineContext,
    ) {
        let graphs = Graphs::in_use(&self.curves, phrase, context);
        let ends = context.patch.dynamics.map(|_, dynamic| dynamic.ends());
        let mut arrivals = Slots::NONE;
        for slot in voices.take_dirty() {
            let is_borrowed = voices.is_borrowed(slot);
            self.modulation.set_moving(slot, false);
            self.slewing.set_moving(slot, false);
            self.pitches[slot.chip][slot.channel] = None;
            let Some(voice) = sweeps.covering(slot).or(voices.get_mut(slot)) else {
                registers::silence(rack, slot);
                continue;
            };
            voice.advance_modulation(context);
            let effect = context.controllers.effect(&voice.note, &context.patch);
            let mut smoothed = SmoothedValues::of(voice, &effect, ends, &context.patch);
            if context.patch.real_chip {
                voice.slew = None;
            } else {
                smoothed = smoothed.slewed(&mut voice.slew, context);
            }
            if is_borrowed {
                registers::silence(rack, slot);
                continue;
            }

            let mut sound =
                Sound::of(voice, slot.channel, &effect, &smoothed, graphs.as_ref(), context);
            let is_slewing = voice.slew.as_ref().is_some_and(|slew| slew.is_moving(context.now));
            self.modulation.set_moving(slot, sound.is_modulated);
            self.slewing.set_moving(slot, is_slewing);
            if context.patch.real_chip {
                self.real_chip.limit(&mut sound, &context.patch);
            }
            if self.solo.is_some_and(|solo| solo != slot.channel) {
                sound.gain = 0.0;
            }
            registers::write(rack, slot, &sound);
            self.pitches[slot.chip][slot.channel] = sound.pitch;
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

/// A player for a real chip changes it only once a tick.
fn modulation_interval(context: &EngineContext) -> Time {
    if context.patch.real_chip { context.tick() } else { context.interval(MODULATION_HZ) }
}
