//! How loud a voice is, and whether it has faded.

use super::{Shape, Voice};
use crate::chip::Attenuation;
use crate::envelope::adsr::Adsr;
use crate::envelope::graph::{Curve, Factors, VOICE_GRAPHS};
use crate::synth::context::EngineContext;
use crate::synth::{Sound, Target};

impl Voice {
    /// Returns the attenuations that come from the voice's shape, its velocity and its drum's volume.
    pub fn attenuations(&self, sound: &Sound) -> [Attenuation; 3] {
        let shaped = match &self.shape {
            Shape::Table(player) => {
                player.step().map_or(Attenuation::OFF, |step| step.attenuation())
            }
            Shape::Listing(output) => output.attenuation,
            _ => self.stepper.attenuation(),
        };
        let drum_volume = sound.drum_settings(self.shape.drum_group()).attenuation();
        [shaped, self.note.velocity_attenuation(sound), drum_volume]
    }

    /// Returns the whole attenuation in steps of 2 dB, which may be more than the chip has. It is `None`
    /// if the voice is turned off.
    pub fn steps(&self, sound: &Sound) -> Option<u8> {
        let [shaped, velocity, drum_volume] = self.attenuations(sound);
        let all = [shaped, velocity, drum_volume, sound.parts[self.part].attenuation()];
        (!all.contains(&Attenuation::OFF)).then(|| all.iter().map(|each| each.steps()).sum())
    }

    pub fn is_silent(&self, context: &EngineContext) -> bool {
        let sound = context.sound_of(&self.note);
        self.stepped_gain(sound) == 0.0 || self.has_faded(context)
    }

    /// Whether the ADSR or the voice's own graph has brought its level to rest at silence.
    pub(super) fn has_faded(&self, context: &EngineContext) -> bool {
        let sound = context.sound_of(&self.note);
        self.adsr.has_faded(self.adsr_of(sound)) || self.has_faded_by_graph(context)
    }

    /// Returns the ADSR that acts on the voice. A sound that has tones keeps it from its drums, since a
    /// pad's attack would swallow them, and a lead's release would cut them short.
    pub fn adsr_of<'a>(&self, sound: &'a Sound) -> &'a Adsr {
        let is_drum = matches!(self.shape, Shape::Drum { .. } | Shape::DrumBody { .. });
        if is_drum && !sound.is_all_noise() { &Adsr::NEUTRAL } else { &sound.adsr }
    }

    pub fn adsr_level(&self, sound: &Sound) -> f32 {
        self.adsr.level(self.adsr_of(sound).sustain_percent)
    }

    pub(super) fn stepped_gain(&self, sound: &Sound) -> f32 {
        self.steps(sound).map_or(0.0, |steps| Attenuation::new(steps).gain())
    }

    /// Returns the gain that the voice has for being an echo, which is 1 if it is not one.
    pub fn echo_gain(&self, sound: &Sound) -> f32 {
        match self.repeat.number {
            0 => 1.0,
            number => 10_f32.powf(-sound.echo.fade_db * f32::from(number) / 20.0),
        }
    }

    /// Returns the voice's level or, while it is still rising, the level that it will reach.
    pub fn level_to_come(&self, context: &EngineContext) -> f32 {
        let sound = context.sound_of(&self.note);
        let [mut shaped, velocity, drum_volume] = self.attenuations(sound);
        if self.is_held() && !self.is_listing() {
            shaped = self.loudest_to_come(sound);
        }
        let stepped = shaped + velocity + drum_volume + sound.parts[self.part].attenuation();
        let adsr = if self.adsr.is_rising() { 1.0 } else { self.adsr_level(sound) };
        let gain = context.controls(&self.note).gain * self.note.gain * self.echo_gain(sound);
        if self.has_faded(context) { 0.0 } else { stepped.gain() * adsr * gain }
    }

    /// Returns the least attenuation that the shape can still reach while its key is held.
    pub(super) fn loudest_to_come(&self, sound: &Sound) -> Attenuation {
        if let Shape::Table(player) = &self.shape {
            return player.loudest_to_come();
        }
        let envelope = self.shape.envelope(sound);
        envelope.map_or(Attenuation::NONE, |envelope| self.stepper.loudest_to_come(&envelope))
    }

    /// Whether the voice's own graph has brought its level to rest at silence.
    fn has_faded_by_graph(&self, context: &EngineContext) -> bool {
        let sound = context.sound_of(&self.note);
        let dynamic = &sound.dynamics[Target::Level];
        let Some(graph) = dynamic.graph.filter(|graph| *graph < VOICE_GRAPHS) else { return false };
        let (curve, age) = (Curve::new(&sound.graphs[graph]), self.age(context));
        let factors = Factors { pitch: 1.0, modulation: 1.0 };
        curve.is_at_rest(age) && dynamic.value(dynamic.ends(), |_| curve.level(age), factors) <= 0.0
    }
}
