//! How a voice becomes register writes: `sound` works out what it should be now, and `registers`
//! tells its chip.

mod knobs;
mod refresh;
mod registers;
mod sound;

use knobs::Knobs;
use refresh::Refresh;
pub use sound::Omissions;
use sound::{Graphs, Sound};

use super::Patch;
use super::drums::Sweeps;
use super::lifetime::Lifetime;
use super::scene::Scene;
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
pub struct Wiring {
    /// The graphs of the patch.
    curves: [Curve; GRAPHS],
    /// The voices that glide, vibrato or a graph is moving.
    modulation: Refresh,
    /// The voices whose level, pan or dynamics are on their way to a new setting.
    slewing: Refresh,
    solo: Option<Channel>,
    /// Set while it plays for real chips.
    omissions: Option<Omissions>,
}

impl Wiring {
    pub fn new(scene: &Scene) -> Self {
        Self {
            curves: scene.patch.graphs.each_ref().map(Curve::new),
            modulation: Refresh::every(scene.interval(MODULATION_HZ)),
            slewing: Refresh::every(scene.interval(SLEW_HZ)),
            solo: None,
            omissions: None,
        }
    }

    pub fn solo(&mut self, channel: Option<Channel>) {
        self.solo = channel;
    }

    pub fn keep_to_real_chips(&mut self, scene: &Scene) {
        self.omissions = Some(Omissions::default());
        self.modulation = Refresh::every(scene.tick());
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

    /// Writes the voices that have changed, and those that are moving and due.
    pub fn write(
        &mut self,
        voices: &mut Voices,
        sweeps: &mut Sweeps,
        phrase: Lifetime,
        rack: &mut Rack,
        scene: &Scene,
    ) {
        for slot in self.modulation.take_due(scene.now).chain(self.slewing.take_due(scene.now)) {
            voices.touch(slot);
        }
        if voices.has_changed() {
            self.write_changed(voices, sweeps, phrase, rack, scene);
        }
        self.modulation.schedule(scene.now);
        self.slewing.schedule(scene.now);
    }

    fn write_changed(
        &mut self,
        voices: &mut Voices,
        sweeps: &mut Sweeps,
        phrase: Lifetime,
        rack: &mut Rack,
        scene: &Scene,
    ) {
        let graphs = Graphs::in_use(&self.curves, phrase, scene);
        let ends = scene.patch.dynamics.map(|_, dynamic| dynamic.ends());
        for slot in voices.take_changed() {
            let is_borrowed = voices.is_borrowed(slot);
            self.modulation.set_moving(slot, false);
            self.slewing.set_moving(slot, false);
            let Some(voice) = sweeps.covering(slot).or(voices.get_mut(slot)) else {
                registers::silence(rack, slot);
                continue;
            };
            voice.move_on(scene);
            let effect = scene.controllers.effect(&voice.note, &scene.patch);
            let mut knobs = Knobs::of(voice, &effect, ends, &scene.patch);
            if self.omissions.is_none() {
                knobs = knobs.slewed(&mut voice.slew, scene);
            }
            if is_borrowed {
                registers::silence(rack, slot);
                continue;
            }

            let mut sound = Sound::of(voice, slot.channel, &effect, &knobs, graphs.as_ref(), scene);
            let is_slewing = voice.slew.as_ref().is_some_and(|slew| slew.is_moving(scene.now));
            self.modulation.set_moving(slot, sound.is_modulated);
            self.slewing.set_moving(slot, is_slewing);
            if let Some(omissions) = &mut self.omissions {
                sound.keep_to_real_chip(omissions);
            }
            if self.solo.is_some_and(|solo| solo != slot.channel) {
                sound.gain = 0.0;
            }
            registers::write(rack, slot, &sound);
            (voice.is_new, voice.restarts_noise) = (false, false);
        }
    }
}
