//! How loud a voice is, before its controllers and its graphs act.

use super::{Shape, Voice};
use crate::chip::Attenuation;
use crate::synth::Sound;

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

    pub fn is_silent(&self, sound: &Sound) -> bool {
        self.steps(sound).is_none_or(|steps| Attenuation::new(steps).is_off())
            || self.adsr.has_faded(&sound.adsr)
    }

    /// Returns the gain that the voice has for being an echo, which is 1 if it is not one.
    pub fn echo_gain(&self, sound: &Sound) -> f32 {
        match self.repeat.number {
            0 => 1.0,
            number => 10_f32.powf(-sound.echo.fade_db * f32::from(number) / 20.0),
        }
    }

    /// Returns the voice's present level, from 0 to 1.
    pub fn level(&self, sound: &Sound) -> f32 {
        let stepped = self.steps(sound).map_or(0.0, |steps| Attenuation::new(steps).gain());
        stepped * self.adsr.level(sound.adsr.sustain_percent) * self.echo_gain(sound)
    }
}
