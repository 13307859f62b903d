//! Brings a voice's ADSR and its wave up to the present. Most sounds use neither, and pay little for them.

use super::steady::Steady;
use crate::chip::{Wave, WaveMix};
use crate::synth::Waveform;
use crate::synth::context::EngineContext;
use crate::synth::morph::Morph;
use crate::synth::voice::Voice;

/// A stage of the ADSR that is shorter than this needs the fine steps of a slew.
const QUICK_STAGE_MS: f32 = 100.0;

pub struct Shaping {
    pub gain: f32,
    /// A pulse has no wave.
    pub wave: Option<WaveMix>,
    /// Whether the ADSR is moving, and so must be refreshed.
    pub is_moving: bool,
    /// Whether the voice must be refreshed as often as a slew is.
    pub is_quick: bool,
}

impl Shaping {
    pub const NONE: Self = Self { gain: 1.0, wave: None, is_moving: false, is_quick: false };

    /// Returns `None` if the voice is a pulse at its full level.
    pub fn advance(voice: &mut Voice, steady: &Steady, context: &EngineContext) -> Option<Self> {
        let is_pulse = steady.waveform == Waveform::Pulse && voice.morph.is_none();
        let is_at_top = voice.adsr.is_at_top() && steady.smoothed.sustain_percent == 100.0;
        if is_pulse && is_at_top && !steady.is_slewing {
            return None;
        }
        let (sound, real_chip) = (context.sound_of(&voice.note), context.machine().real_chip);
        let adsr = voice.adsr_of(sound);
        voice.adsr.advance(adsr, context.now, context.sample_rate);
        let (mut progress, stage_ms) = (voice.adsr, voice.adsr.moving_stage_ms(adsr));
        if real_chip {
            // The level holds for a tick. If it were read at the start of that, any attack would begin
            // with a whole tick of silence.
            progress.advance(adsr, context.now + context.tick.divided(2), context.sample_rate);
        }

        let wanted = sound.parts[voice.part].wave_of(steady.waveform);
        if !is_pulse && (real_chip || voice.morph.is_none()) {
            // A voice that is under way without a morph has been playing the pulse.
            voice.morph =
                Some(Morph::at(if real_chip || voice.is_new { *wanted } else { Wave::SQUARE }));
        }
        let wave = voice.morph.as_mut().and_then(|morph| morph.follow(wanted, context));
        let is_morphing = voice.morph.as_ref().is_some_and(Morph::is_moving);
        let is_quick = is_morphing || stage_ms.is_some_and(|ms| ms < QUICK_STAGE_MS);
        Some(Self {
            gain: progress.level(steady.smoothed.sustain_percent),
            wave,
            is_moving: stage_ms.is_some(),
            is_quick: is_quick && !real_chip,
        })
    }
}
