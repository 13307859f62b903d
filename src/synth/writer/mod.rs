//! Turns voices into register writes. `steady` works out a voice's level and pitch, `shaping` its ADSR
//! and its wave, `signal` adds its glide, vibrato and graphs, and `registers` writes the result.

mod graphs;
mod pitch;
mod real_chip;
mod refresh;
mod registers;
mod shaping;
mod signal;
mod smoothing;
mod steady;
mod unison;

use graphs::Graphs;
pub use real_chip::Omissions;
use real_chip::RealChip;
use refresh::RefreshClock;
use shaping::Shaping;
use signal::Signal;
use steady::Steady;

use super::context::EngineContext;
use super::drums::Sweeps;
use super::echo::Echoes;
use super::note_span::NoteSpan;
use super::slots::{BySlot, Slot, Slots};
use super::voice::Voice;
use super::voices::Voices;
use super::{BySound, Machine, SoundId};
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
    /// A cache of each sound's graphs, laid out for quick reading.
    curves: Box<BySound<[Curve; GRAPHS]>>,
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
        let mut writer = Self {
            curves: Box::default(),
            modulation: RefreshClock::every(modulation_interval(context)),
            slewing: RefreshClock::every(context.interval(SLEW_HZ)),
            cache: Box::default(),
            solo: None,
            real_chip: RealChip::default(),
        };
        writer.follow_graphs(SoundId::MAIN, context);
        writer
    }

    pub fn solo(&mut self, channel: Option<Channel>) {
        self.solo = channel;
    }

    /// Lays out a sound's graphs again, after they have changed.
    pub fn follow_graphs(&mut self, sound: SoundId, context: &EngineContext) {
        self.curves[sound] = curves(sound, context);
    }

    pub fn follow_machine(&mut self, old: &Machine, context: &EngineContext) {
        if old.real_chip != context.machine().real_chip {
            self.modulation = RefreshClock::every(modulation_interval(context));
        }
    }

    pub fn reset(&mut self) {
        self.modulation.stop();
        self.slewing.stop();
        *self.cache = BySlot::default();
    }

    pub fn deadlines(&self) -> impl Iterator<Item = Time> {
        self.modulation.deadlines().chain(self.slewing.deadlines())
    }

    /// Writes the dirty voices, and the moving voices whose refresh is due.
    pub fn write(
        &mut self,
        voices: &mut Voices,
        sweeps: &mut Sweeps,
        echoes: &mut Echoes,
        phrases: &BySound<NoteSpan>,
        rack: &mut Rack,
        context: &EngineContext,
    ) {
        let (dirty, now) = (voices.take_dirty(), context.now);
        let mut arrivals = Slots::NONE;
        for slot in dirty | self.modulation.take_due(now) | self.slewing.take_due(now) {
            let is_borrowed = voices.is_borrowed(slot) || echoes.sounding().is_borrowed(slot);
            let mut voice =
                sweeps.covering(slot).or(echoes.covering(slot)).or(voices.get_mut(slot));
            let cached = &mut self.cache[slot];
            if dirty.contains(slot) || cached.as_ref().is_some_and(|steady| steady.is_slewing) {
                *cached = voice.as_mut().map(|voice| Steady::of(voice, slot.channel(), context));
            }
            if let Some(voice) = &mut voice {
                voice.advance_modulation(context);
            }
            let (Some(voice), Some(steady), false) = (voice, cached, is_borrowed) else {
                self.modulation.set_moving(slot, None);
                self.slewing.set_moving(slot, None);
                registers::silence(rack, slot);
                continue;
            };

            let sound = voice.note.sound;
            let graphs = Graphs { curves: &self.curves[sound], phrase: &phrases[sound] };
            let shaping = Shaping::advance(voice, steady, context);
            let shaping = shaping.as_ref().unwrap_or(&Shaping::NONE);
            let mut signal = Signal::of(voice, steady, shaping, slot.channel(), &graphs, context);
            if context.machine().real_chip {
                self.real_chip.limit(&mut signal, context.sound(sound));
            }
            let is_slewing = steady.is_slewing || shaping.is_quick;
            self.modulation.set_moving(slot, signal.is_modulated.then_some(sound));
            self.slewing.set_moving(slot, is_slewing.then_some(sound));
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
            unison::align(arrivals, |slot| heard(slot, voices, sweeps, echoes), rack);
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
        echoes: &Echoes,
        context: &EngineContext,
    ) -> bool {
        context.band.ids().all(|sound| self.curves[sound] == curves(sound, context))
            && self.cache.iter().all(|(slot, cached)| {
                let voice = heard(slot, voices, sweeps, echoes).copied();
                let plain = voice.map(|mut voice| Steady::of(&mut voice, slot.channel(), context));
                *cached == plain || cached.as_ref().is_some_and(|steady| steady.is_slewing)
            })
    }
}

/// Returns the voice that a slot plays. An echo is only ever on a slot whose own voice is silent.
pub fn heard<'a>(
    slot: Slot,
    voices: &'a Voices,
    sweeps: &'a Sweeps,
    echoes: &'a Echoes,
) -> Option<&'a Voice> {
    sweeps.on(slot).or(echoes.sounding().get(slot)).or(voices.get(slot))
}

fn curves(sound: SoundId, context: &EngineContext) -> [Curve; GRAPHS] {
    context.sound(sound).graphs.each_ref().map(Curve::new)
}

/// Between events, a player for a real chip changes it only once a tick.
fn modulation_interval(context: &EngineContext) -> Time {
    if context.machine().real_chip { context.tick } else { context.interval(MODULATION_HZ) }
}
