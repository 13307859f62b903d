//! What a voice should sound like at one moment: its level, its pitch and its wave.

use super::graphs::Graphs;
use super::shaping::Shaping;
use super::steady::Steady;
use crate::chip::{Attenuation, NoiseControl, WaveMix};
use crate::envelope::graph::NoteAge;
use crate::envelope::sequence::WaveStep;
use crate::mos::Channel;
use crate::synth::context::EngineContext;
use crate::synth::tuning::Tuned;
use crate::synth::voice::{Shape, Voice};
use crate::synth::{Part, Target};

/// Brightness never narrows a pulse below this width, as a pulse of no width would be silent.
const MIN_NARROWED_WIDTH: f32 = 1.0 / 32.0;

pub struct Signal<'a> {
    pub part: Part,
    /// The tone's period. Noise has one only if it is tuned, and so has borrowed channel 1.
    pub tuned: Option<Tuned>,
    pub noise: NoiseControl,
    /// The attenuation in steps of 2 dB, which may be more than the chip has. It is `None` if the
    /// voice is turned off.
    pub steps: Option<u8>,
    pub gain: f32,
    /// The gains of the left and the right.
    pub sides: [f32; 2],
    pub pulse_width: f32,
    /// A pulse has no waveform.
    pub waveform: Option<&'a WaveMix>,
    /// Whether a wave sequence is playing.
    pub has_wave: bool,
    pub is_new: bool,
    pub restarts_noise: bool,
    /// Whether white noise starts from a well-mixed register, which a real chip cannot do.
    pub mixes_noise: bool,
    /// Whether the signal changes between events and ticks, and so must be refreshed.
    pub is_modulated: bool,
}

impl<'a> Signal<'a> {
    /// Adds the ADSR, the glide, the vibrato and the graphs to a voice's cached level and pitch.
    pub fn of(
        voice: &Voice,
        steady: &Steady,
        shaping: &'a Shaping,
        channel: Channel,
        graphs: &Graphs,
        context: &EngineContext,
    ) -> Self {
        let (sound, pitch) = (context.sound_of(&voice.note), steady.pitch.as_ref());
        let has_graphs = sound.dynamics.values().any(|dynamic| dynamic.graph.is_some());
        let age = if has_graphs { voice.age(context) } else { NoteAge::default() };
        let dynamic = |target: Target| {
            let level = |graph| graphs.level(graph, age, context);
            sound.dynamics[target].value(steady.smoothed.ends[target], level, steady.factors)
        };
        let gain_of = |target: Target| dynamic(target).max(0.0);
        let [left, right] = steady.balance;
        let mut pulse_width = dynamic(Target::PulseWidth).clamp(0.0, 1.0);
        if channel != Channel::Noise {
            let width = steady.wave.map_or(pulse_width, WaveStep::pulse_width);
            pulse_width = narrowed(width, steady.smoothed.narrowing);
        }

        let is_moving = has_graphs
            || shaping.is_moving
            || pitch.is_some_and(|pitch| pitch.has_vibrato() || voice.glide.is_some());
        let is_muted_tone =
            sound.parts[voice.part].volume == 0 && voice.part != Part::Noise && !voice.is_listing();
        Self {
            part: voice.part,
            tuned: pitch
                .map(|pitch| pitch.tuned(voice, dynamic(Target::Frequency), channel, context)),
            noise: steady.noise,
            steps: steady.steps,
            gain: steady.smoothed.gain * gain_of(Target::Level) * shaping.gain,
            sides: [left * gain_of(Target::Left), right * gain_of(Target::Right)],
            pulse_width,
            waveform: shaping.wave.as_ref(),
            has_wave: steady.wave.is_some(),
            is_new: voice.is_new,
            restarts_noise: voice.restarts_noise,
            mixes_noise: matches!(voice.shape, Shape::Drum { .. }),
            // A sound's voices share one refresh clock, so a muted tone that ran it would shift the others.
            is_modulated: is_moving && !is_muted_tone,
        }
    }

    pub fn attenuation(&self) -> Attenuation {
        self.steps.map_or(Attenuation::OFF, Attenuation::new)
    }
}

fn narrowed(width: f32, narrowing: f32) -> f32 {
    (width * (1.0 - narrowing)).max(width.min(MIN_NARROWED_WIDTH))
}
