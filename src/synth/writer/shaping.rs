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
        if is_pulse && steady.smoothed.sustain_percent == 100.0 && voice.adsr.is_at_top() {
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

        let wave = sound.parts[voice.part].wave_of(steady.waveform);
        if real_chip || (voice.is_new && voice.morph.is_none()) {
            voice.morph = Some(Morph::at(*wave));
        }
        let morph = voice.morph.get_or_insert(Morph::at(Wave::SQUARE));
        let wave = morph.follow(wave, context);
        let is_quick = morph.is_moving() || stage_ms.is_some_and(|ms| ms < QUICK_STAGE_MS);
        Some(Self {
            gain: progress.level(steady.smoothed.sustain_percent),
            wave,
            is_moving: stage_ms.is_some(),
            is_quick: is_quick && !real_chip,
        })
    }
}
