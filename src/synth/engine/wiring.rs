//! Works out what each voice should sound like now, and writes that to its chip.

use std::f32::consts::FRAC_PI_2;
use std::f64::consts::TAU;
use std::ops::Range;

use super::Engine;
use crate::chip::{Attenuation, Generator, NoiseControl, Trim};
use crate::dsp::fraction;
use crate::envelope::graph::{GRAPHS, VOICE_GRAPHS};
use crate::mos::{Channel, Pitch};
use crate::synth::controllers::Effect;
use crate::synth::tuning::{Semitones, Tuned, pitch_of_key, semitones_between};
use crate::synth::voice::{Lifetime, Shape, Voice};
use crate::synth::voices::Slot;
use crate::synth::{NEUTRAL_DYNAMICS, Target};

/// The softest key, at full sensitivity, is one step above silence.
const MOST_VELOCITY_STEPS: f32 = 14.0;
/// A frequency ratio of 0 or less has no pitch.
const LEAST_RATIO: f32 = 1.0 / 1024.0;

/// What [`NEUTRAL_DYNAMICS`] come to.
const NEUTRAL_VALUES: [f32; 5] = [1.0, 1.0, 1.0, 1.0, Trim::NONE.pulse_width];

/// What was asked for that real chips cannot do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Omissions {
    pub pan: bool,
    pub pulse_width: bool,
    /// A level between the attenuator's steps, or above its top.
    pub exact_level: bool,
}

/// A voice at one moment.
struct Sound {
    /// For noise, only if it has borrowed channel 1.
    tuned: Option<Tuned>,
    noise: NoiseControl,
    attenuation: Attenuation,
    gain: f32,
    sides: [f32; 2],
    pulse_width: f32,
    is_modulated: bool,
}

impl Engine {
    pub(super) fn write_changed_voices(&mut self) {
        if !self.voices.has_changed() {
            return;
        }
        let global_levels = (self.patch.dynamics != NEUTRAL_DYNAMICS).then(|| {
            let mut levels = [0.0; GRAPHS];
            self.read_graphs(VOICE_GRAPHS..GRAPHS, self.phrase, &mut levels);
            levels
        });
        let vibrato_cycles_per_sample = f64::from(self.patch.vibrato_hz) / self.sample_rate;
        for slot in self.voices.take_changed() {
            if let Some(voice) = self.voices.get_mut(slot) {
                let (phase, then) = voice.vibrato_phase;
                let cycles = (self.now - then).samples() * vibrato_cycles_per_sample;
                voice.vibrato_phase = (fraction(phase + cycles), self.now);
                voice.glide.take_if(|glide| glide.offset(self.now).is_none());
            }
            let heard = self.voices.get(slot).filter(|_| !self.voices.is_borrowed(slot));
            let sound = heard.map(|voice| self.sound_of(voice, slot.channel, global_levels));
            self.modulated.set(slot, sound.as_ref().is_some_and(|sound| sound.is_modulated));
            match sound {
                Some(sound) => self.write(slot, sound),
                None => self.write_attenuation(slot, Attenuation::OFF),
            }
        }
    }

    /// There are no `global_levels` while every dynamic is neutral.
    fn sound_of(
        &self,
        voice: &Voice,
        channel: Channel,
        global_levels: Option<[f32; GRAPHS]>,
    ) -> Sound {
        let (part, note) = (self.patch.part(voice.part), &voice.note);
        let effect = self.controllers.effect(note.channel, &self.patch);
        let dynamics =
            global_levels.map_or(NEUTRAL_VALUES, |levels| self.dynamics_of(voice, levels));
        let dynamic = |target: Target| dynamics[target as usize];

        let vibrato = effect.vibrato.max(note.vibrato) * effect.full_vibrato_semitones;
        let has_pitch = channel != Channel::Noise || voice.borrows_channel_one();
        let tuned = has_pitch.then(|| {
            let semitones = self.semitones_of(voice, &effect, vibrato, dynamic(Target::Frequency));
            self.patch
                .tune(semitones, if channel == Channel::Noise { Channel::One } else { channel })
        });
        let kind = voice.noise.unwrap_or_default();
        let softness = (1.0 - note.velocity) * self.patch.velocity_percent / 100.0;
        let velocity_steps = (softness * MOST_VELOCITY_STEPS + 0.5) as u8;
        let [left, right] = balance(part.pan / 100.0 + effect.pan + note.pan);
        Sound {
            tuned,
            noise: if has_pitch {
                kind
            } else {
                Pitch(voice.stepper.pitch().0.wrapping_add(kind.bits())).noise_control()
            },
            attenuation: voice.attenuation()
                + Attenuation::new(velocity_steps + 15_u8.saturating_sub(part.volume)),
            gain: effect.gain * note.gain * dynamic(Target::Level).max(0.0),
            sides: [left * dynamic(Target::Left).max(0.0), right * dynamic(Target::Right).max(0.0)],
            pulse_width: dynamic(Target::PulseWidth).clamp(0.0, 1.0),
            is_modulated: (has_pitch && (vibrato != 0.0 || voice.glide.is_some()))
                || self.patch.dynamics.iter().any(|dynamic| dynamic.graph.is_some()),
        }
    }

    /// By [`Target`].
    fn dynamics_of(&self, voice: &Voice, mut levels: [f32; GRAPHS]) -> [f32; 5] {
        self.read_graphs(0..VOICE_GRAPHS, voice.lifetime, &mut levels);
        let mut values = NEUTRAL_VALUES;
        for (value, dynamic) in values.iter_mut().zip(&self.patch.dynamics) {
            *value = dynamic.value(|graph| levels[graph], voice.note.factors());
        }
        values
    }

    #[inline]
    fn read_graphs(&self, graphs: Range<usize>, lifetime: Lifetime, levels: &mut [f32; GRAPHS]) {
        let age = lifetime.age(self.now, self.sample_rate);
        graphs.for_each(|graph| levels[graph] = self.curves[graph].level(age));
    }

    fn semitones_of(&self, voice: &Voice, effect: &Effect, vibrato: f32, ratio: f32) -> Semitones {
        let part = self.patch.part(voice.part);
        // Periodic noise repeats once in each turn of its register, so its clock must run that much faster.
        let lift = voice
            .noise
            .map_or(0.0, |_| 12.0 * f64::from(self.patch.model.variant().noise_width).log2());
        let whole_lift = (lift + 0.5) as i32;
        let key = i32::from(voice.note.key) + i32::from(part.transpose) + whole_lift;
        let stepped = voice.stepper.pitch();
        let (played, enveloped) = if voice.is_listing() {
            (f64::from(key) + semitones_between(Pitch::MIDDLE_C, stepped), 0.0)
        } else {
            let base = pitch_of_key(key);
            (
                self.patch.playable_key(key),
                semitones_between(base, Pitch(base.0.wrapping_add(stepped.0))),
            )
        };
        let glide = voice.glide.and_then(|glide| glide.offset(self.now)).unwrap_or(0.0);

        let mut inflection =
            enveloped + f64::from(part.detune_cents) / 100.0 + lift - f64::from(whole_lift);
        if let Shape::Table(player) = &voice.shape {
            inflection += f64::from(player.step().unwrap_or_default().semitones());
        }
        if vibrato != 0.0 {
            inflection += f64::from(vibrato) * (TAU * voice.vibrato_phase.0).sin();
        }
        if ratio != 1.0 {
            inflection += f64::from(12.0 * ratio.max(LEAST_RATIO).log2());
        }
        Semitones {
            note: played + glide + f64::from(effect.semitones + voice.note.semitones),
            inflection,
        }
    }

    fn write(&mut self, slot: Slot, mut sound: Sound) {
        if let Some(omissions) = &mut self.omissions {
            sound.keep_to_real_chip(omissions);
        }
        if self.solo.is_some_and(|solo| solo != slot.channel) {
            sound.gain = 0.0;
        }
        let Some(voice) = self.voices.get_mut(slot) else { return };
        let (is_new, restarts_noise) =
            (std::mem::take(&mut voice.is_new), std::mem::take(&mut voice.restarts_noise));
        let (chip, generator) = (slot.chip, slot.channel.generator());
        let is_noise = generator == Generator::Noise;
        let trim = Trim { gains: sound.sides.map(|side| side * sound.gain), ..Trim::NONE };

        if let Some(tuned) = sound.tuned {
            let tone = if is_noise { Channel::One.generator() } else { generator };
            if is_new {
                self.rack.restart_if_silent(chip, tone);
            }
            if self.rack.registers(chip).period(tone) != tuned.register {
                tuned.register.bytes(tone).into_iter().for_each(|byte| self.rack.write(chip, byte));
            }
            self.rack.set_trim(
                chip,
                tone,
                Trim { exact_period: tuned.exact, pulse_width: sound.pulse_width, ..trim },
            );
        }
        if is_noise {
            if is_new {
                self.rack.restart_if_silent(chip, generator);
            }
            if restarts_noise || self.rack.registers(chip).noise_control() != sound.noise {
                self.rack.write(chip, sound.noise.byte());
            }
            self.rack.set_trim(chip, generator, trim);
        }
        self.write_attenuation(slot, sound.attenuation);
    }

    fn write_attenuation(&mut self, Slot { chip, channel }: Slot, attenuation: Attenuation) {
        if self.rack.registers(chip).attenuation(channel.generator()) != attenuation {
            self.rack.write(chip, attenuation.byte(channel.generator()));
        }
    }
}

impl Sound {
    fn keep_to_real_chip(&mut self, omissions: &mut Omissions) {
        let [left, right] = self.sides;
        let steps = -20.0 * (self.gain * left.max(right)).log10() / Attenuation::DB_PER_STEP;
        if !self.attenuation.is_off() {
            omissions.pan |= left != right;
            omissions.pulse_width |= self.pulse_width != Trim::NONE.pulse_width;
            omissions.exact_level |= steps != 0.0;
            self.attenuation =
                Attenuation::new((f32::from(self.attenuation.steps()) + steps).round() as u8);
        }
        (self.gain, self.sides, self.pulse_width) = (1.0, Trim::NONE.gains, Trim::NONE.pulse_width);
    }
}

/// The near side stays at full level, so panning never adds to the peak.
fn balance(pan: f32) -> [f32; 2] {
    [pan, -pan].map(|away| match away {
        ..=0.0 => 1.0,
        1.0.. => 0.0,
        _ => (away * FRAC_PI_2).cos(),
    })
}
