//! Turns voices into register writes. `sound` works out what a voice should sound like now, and
//! `registers` writes that to its chip.

mod pitch;
mod refresh;
mod registers;
mod smoothing;
mod sound;
mod unison;

use enum_map::EnumMap;
use pitch::UnbentPitch;
use refresh::RefreshClock;
use smoothing::SmoothedValues;
pub use sound::Omissions;
use sound::{Graphs, Sound};

use super::Patch;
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
    /// What real chips could not play. It is `Some` only while the engine keeps to real chips.
    omissions: Option<Omissions>,
}

impl RegisterWriter {
    pub fn new(context: &EngineContext) -> Self {
        Self {
            curves: context.patch.graphs.each_ref().map(Curve::new),
            modulation: RefreshClock::every(context.interval(MODULATION_HZ)),
            slewing: RefreshClock::every(context.interval(SLEW_HZ)),
            pitches: Default::default(),
            solo: None,
            omissions: None,
        }
    }

    pub fn solo(&mut self, channel: Option<Channel>) {
        self.solo = channel;
    }

    pub fn keep_to_real_chips(&mut self, context: &EngineContext) {
        self.omissions = Some(Omissions::default());
        self.modulation = RefreshClock::every(context.tick());
    }

    pub fn keeps_to_real_chips(&self) -> bool {
        self.omissions.is_some()
    }

    pub fn omissions(&self) -> Omissions {
        self.omissions.unwrap_or_default()
    }

    pub fn follow_patch(&mut self, old: &Patch, new: &Patch) {
        if old.graphs != new.graphs {
            self.curves = new.graphs.each_ref().map(Curve::new);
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
        if voices.has_dirty() {
            self.write_changed(voices, sweeps, phrase, rack, context);
        }
        for slot in voices.take_bent() {
            if let Some(pitch) = &self.pitches[slot.chip][slot.channel]
                && let Some(voice) = sweeps.covering(slot).map_or(voices.get(slot), |it| Some(it))
            {
                let bend = context.controllers.semitones(&voice.note, &context.patch);
                let tuned = pitch.tuned(voice, slot.channel, bend, &context.patch);
                registers::retune(rack, slot, tuned);
            }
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
            if self.omissions.is_none() {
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
            if let Some(omissions) = &mut self.omissions {
                sound.keep_to_real_chip(omissions);
            }
            if self.solo.is_some_and(|solo| solo != slot.channel) {
                sound.gain = 0.0;
            }
            registers::write(rack, slot, &sound);
            self.pitches[slot.chip][slot.channel] = sound.pitch;
            (voice.is_new, voice.restarts_noise) = (false, false);
            if voice.seeks_unison && voice.glide.is_none() && !sound.attenuation.is_off() {
                voice.seeks_unison = false;
                arrivals.set(slot, true);
            }
        }
        if arrivals != Slots::NONE && self.omissions.is_none() {
            unison::align(arrivals, voices, sweeps, rack);
        }
    }
}
