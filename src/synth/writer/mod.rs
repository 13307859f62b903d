//! Turns voices into register writes. `steady` works out a voice's level and pitch, `signal` adds
//! its glide, vibrato and graphs, and `registers` writes the result to its chip.

mod graphs;
mod pitch;
mod real_chip;
mod refresh;
mod registers;
mod signal;
mod smoothing;
mod steady;
mod unison;

use graphs::Graphs;
pub use real_chip::Omissions;
use real_chip::RealChip;
use refresh::RefreshClock;
use signal::Signal;
use steady::Steady;

use super::Patch;
use super::context::EngineContext;
use super::drums::Sweeps;
use super::note_span::NoteSpan;
use super::slots::{BySlot, Slots};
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
    /// A cache of the main sound's graphs, laid out for quick reading.
    curves: [Curve; GRAPHS],
    /// The voices that glide, vibrato or a graph is moving.
    modulation: RefreshClock,
    /// The voices whose level, pan or dynamics are on their way to a new setting.
    slewing: RefreshClock,
    /// A cache of each voice's level and pitch, which is valid until the voice is marked dirty. A
    /// graph refreshes a voice 1,500 times a second, and a render can take nearly twice as long
    /// without it.
    cache: Box<BySlot<Option<Steady>>>,
    solo: Option<Channel>,
    /// Limits each signal while the machine's `real_chip` is on.
    pub real_chip: RealChip,
}

impl RegisterWriter {
    pub fn new(context: &EngineContext) -> Self {
        Self {
            curves: curves(context),
            modulation: RefreshClock::every(modulation_interval(context)),
            slewing: RefreshClock::every(context.interval(SLEW_HZ)),
            cache: Box::default(),
            solo: None,
            real_chip: RealChip::default(),
        }
    }

    pub fn solo(&mut self, channel: Option<Channel>) {
        self.solo = channel;
    }

    pub fn follow_patch(&mut self, old: &Patch, context: &EngineContext) {
        if old.sound.graphs != context.patch.sound.graphs {
            self.curves = curves(context);
        }
        if old.machine.real_chip != context.machine().real_chip {
            self.modulation = RefreshClock::every(modulation_interval(context));
        }
    }

    pub fn reset(&mut self) {
        self.modulation.stop();
        self.slewing.stop();
        *self.cache = BySlot::default();
    }

    pub fn deadlines(&self) -> impl Iterator<Item = Time> + use<> {
        self.modulation.deadline().into_iter().chain(self.slewing.deadline())
    }

    /// Writes the dirty voices, and the moving voices whose refresh is due.
    pub fn write(
        &mut self,
        voices: &mut Voices,
        sweeps: &mut Sweeps,
        phrase: NoteSpan,
        rack: &mut Rack,
        context: &EngineContext,
    ) {
        let (dirty, now) = (voices.take_dirty(), context.now);
        let graphs =
            Graphs { curves: &self.curves, phrase_age: phrase.age(&context.patch.sound, context) };
        let mut arrivals = Slots::NONE;
        for slot in dirty | self.modulation.take_due(now) | self.slewing.take_due(now) {
            let (is_borrowed, cached) = (voices.is_borrowed(slot), &mut self.cache[slot]);
            let mut voice = sweeps.covering(slot).or(voices.get_mut(slot));
            if dirty.contains(slot) || cached.as_ref().is_some_and(|steady| steady.is_slewing) {
                *cached = voice.as_mut().map(|voice| Steady::of(voice, slot.channel(), context));
            }
            if let Some(voice) = &mut voice {
                voice.advance_modulation(context);
            }
            let (Some(voice), Some(steady), false) = (voice, cached, is_borrowed) else {
                self.modulation.set_moving(slot, false);
                self.slewing.set_moving(slot, false);
                registers::silence(rack, slot);
                continue;
            };

            let mut signal = Signal::of(voice, steady, slot.channel(), &graphs, context);
            self.modulation.set_moving(slot, signal.is_modulated);
            self.slewing.set_moving(slot, steady.is_slewing);
            if context.machine().real_chip {
                self.real_chip.limit(&mut signal, context.sound_of(&voice.note));
            }
            if self.solo.is_some_and(|solo| solo != slot.channel()) {
                signal.gain = 0.0;
            }
            registers::write(rack, slot, &signal);
            (voice.is_new, voice.restarts_noise) = (false, false);
            if voice.seeks_unison && voice.glide.is_none() && !signal.attenuation().is_off() {
                voice.seeks_unison = false;
                arrivals.set(slot, true);
            }
        }
        if arrivals != Slots::NONE && !context.machine().real_chip {
            unison::align(arrivals, voices, sweeps, rack);
        }
        self.modulation.schedule(now);
        self.slewing.schedule(now);
    }

    /// Checks the caches against the plain calculation, and so finds any change that failed to mark
    /// its voice as dirty. A voice that is slewing is never taken from the cache.
    pub fn is_cache_valid(
        &self,
        voices: &Voices,
        sweeps: &Sweeps,
        context: &EngineContext,
    ) -> bool {
        self.curves == curves(context)
            && self.cache.iter().all(|(slot, cached)| {
                let sweep =
                    sweeps.iter().find(|(covered, _)| *covered == slot).map(|(_, sweep)| sweep);
                let voice = sweep.or(voices.get(slot)).copied();
                let plain = voice.map(|mut voice| Steady::of(&mut voice, slot.channel(), context));
                *cached == plain || cached.as_ref().is_some_and(|steady| steady.is_slewing)
            })
    }
}

fn curves(context: &EngineContext) -> [Curve; GRAPHS] {
    context.patch.sound.graphs.each_ref().map(Curve::new)
}

/// Between events, a player for a real chip changes it only once a tick.
fn modulation_interval(context: &EngineContext) -> Time {
    if context.machine().real_chip { context.tick } else { context.interval(MODULATION_HZ) }
}
