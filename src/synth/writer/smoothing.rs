//! The values that a musician changes while a note sounds. They are smoothed to avoid zipper noise.

use enum_map::EnumMap;

use crate::synth::Target;
use crate::synth::context::EngineContext;
use crate::synth::note::Controls;
use crate::synth::programs::Timbre;
use crate::synth::slew::{self, Slew};
use crate::synth::voice::Voice;

/// The low and high end of each dynamic.
pub type Ends = EnumMap<Target, [f32; 2]>;

#[derive(Clone, Debug, PartialEq)]
pub struct SmoothedValues {
    pub gain: f32,
    pub pan: f32,
    /// The share of its width that the pulse loses to the note's brightness.
    pub narrowing: f32,
    pub sustain_percent: f32,
    pub ends: Ends,
}

impl SmoothedValues {
    /// Moves the voice's slew on, and returns the values that it has reached. A real chip has no slew.
    pub fn advance(voice: &mut Voice, controls: &Controls, context: &EngineContext) -> Self {
        let targets = Self::targets(voice, controls, context);
        if context.machine().real_chip {
            voice.slew = None;
            targets
        } else {
            targets.slewed(&mut voice.slew, context)
        }
    }

    /// Returns the values as the sound, the controllers and the note have set them.
    fn targets(voice: &Voice, controls: &Controls, context: &EngineContext) -> Self {
        let (note, sound) = (&voice.note, context.sound_of(&voice.note));
        let spread = match voice.repeat.number {
            0 => 0.0,
            number if number % 2 == 1 => -sound.echo.spread_percent,
            _ => sound.echo.spread_percent,
        };
        let pan = (sound.parts[voice.part].pan + spread) / 100.0 + controls.pan + note.pan;
        let mut ends = sound.dynamics.map(|_, dynamic| dynamic.ends());
        let timbre = voice.shape.timbre(context.machine());
        if timbre != Timbre::SQUARE {
            // A real chip plays every wave as a square, which needs no raising.
            let level = if context.machine().real_chip { 1.0 } else { timbre.level_factor() };
            ends[Target::Level] = ends[Target::Level].map(|end| end * level);
            ends[Target::PulseWidth] =
                ends[Target::PulseWidth].map(|end| end * timbre.width_factor());
        }
        Self {
            gain: controls.gain * note.gain * voice.echo_gain(sound),
            pan: pan.clamp(-1.0, 1.0),
            narrowing: controls.brightness.max(note.brightness) * sound.timbre_percent / 100.0,
            sustain_percent: voice.adsr_of(sound).sustain_percent,
            ends,
        }
    }

    /// Returns the values that the slew has reached on its way to these targets. A new voice starts
    /// at its targets.
    fn slewed(mut self, slew: &mut Option<Slew>, context: &EngineContext) -> Self {
        let mut targets = [0.0; slew::VALUES];
        targets[..4].copy_from_slice(&[self.gain, self.pan, self.narrowing, self.sustain_percent]);
        targets[4..].copy_from_slice(self.ends.as_slice().as_flattened());
        let slew = slew.get_or_insert_with(|| Slew::at(targets));
        let [gain, pan, narrowing, sustain_percent, ends @ ..] =
            slew.follow(targets, context.now, context.sample_rate);
        self.ends.as_mut_slice().as_flattened_mut().copy_from_slice(&ends);
        Self { gain, pan, narrowing, sustain_percent, ..self }
    }
}
