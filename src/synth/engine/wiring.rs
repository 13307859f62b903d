//! Works out what each voice should sound like now, and writes that to its chip.

use std::f32::consts::FRAC_PI_2;
use std::f64::consts::TAU;
use std::ops::Range;

use super::Engine;
use crate::chip::{Attenuation, Generator, NoiseControl, Trim};
use crate::dsp::fraction;
use crate::envelope::graph::{GRAPHS, VOICE_GRAPHS};
use crate::mos::{Channel, Pitch};
use crate::synth::Target;
use crate::synth::controllers::Effect;
use crate::synth::slew::Slew;
use crate::synth::tuning::{Semitones, Tuned, pitch_of_key, semitones_between};
use crate::synth::voice::{Lifetime, Shape, Voice};
use crate::synth::voices::Slot;

/// A frequency ratio of 0 or less has no pitch.
const LEAST_RATIO: f32 = 1.0 / 1024.0;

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
    is_drum: bool,
    is_modulated: bool,
}

/// What a musician turns while a note sounds.
struct Knobs {
    gain: f32,
    pan: f32,
    /// By [`Target`], the low and high end.
    ends: [[f32; 2]; 5],
}

impl Knobs {
    fn to_array(&self) -> [f32; 12] {
        let mut values = [0.0; 12];
        (values[0], values[1]) = (self.gain, self.pan);
        values[2..].copy_from_slice(self.ends.as_flattened());
        values
    }

    fn from_array([gain, pan, ends @ ..]: [f32; 12]) -> Self {
        Self { gain, pan, ends: std::array::from_fn(|at| [ends[2 * at], ends[2 * at + 1]]) }
    }
}

impl Engine {
    pub(super) fn write_changed_voices(&mut self) {
        if !self.voices.has_changed() {
            return;
        }
        let uses_graphs = self.patch.dynamics.iter().any(|dynamic| dynamic.graph.is_some());
        let global_levels = uses_graphs.then(|| {
            let mut levels = [0.0; GRAPHS];
            self.read_graphs(VOICE_GRAPHS..GRAPHS, self.phrase, &mut levels);
            levels
        });
        let ends = self.patch.dynamics.map(|dynamic| dynamic.ends());
        let vibrato_cycles_per_sample = f64::from(self.patch.vibrato_hz) / self.sample_rate;
        for slot in self.voices.take_changed() {
            let mut turned = None;
            if let Some(voice) = self.voices.get_mut(slot) {
                let (phase, then) = voice.vibrato_phase;
                let cycles = (self.now - then).samples() * vibrato_cycles_per_sample;
                voice.vibrato_phase = (fraction(phase + cycles), self.now);
                voice.glide.take_if(|glide| glide.offset(self.now).is_none());
                let effect = self.controllers.effect(&voice.note, &self.patch);
                let pan =
                    self.patch.part(voice.part).pan / 100.0 + effect.controls.pan + voice.note.pan;
                let gain = effect.controls.gain * voice.note.gain;
                let mut knobs = Knobs { gain, pan: pan.clamp(-1.0, 1.0), ends };
                if self.omissions.is_none() {
                    let targets = knobs.to_array();
                    let slew = voice.slew.get_or_insert_with(|| Slew::at(targets));
                    knobs = Knobs::from_array(slew.follow(targets, self.now, self.sample_rate));
                }
                turned = Some((effect, knobs));
            }
            let heard = self.voices.get(slot).filter(|_| !self.voices.is_borrowed(slot));
            let slew = heard.and_then(|voice| voice.slew.as_ref());
            self.slewing.set_moving(slot, slew.is_some_and(|slew| slew.is_moving(self.now)));
            let sound = heard.zip(turned).map(|(voice, (effect, knobs))| {
                self.sound_of(voice, slot.channel, effect, knobs, global_levels)
            });
            self.modulation
                .set_moving(slot, sound.as_ref().is_some_and(|sound| sound.is_modulated));
            match sound {
                Some(sound) => self.write(slot, sound),
                None => self.write_attenuation(slot, Attenuation::OFF),
            }
        }
    }

    /// There are no `global_levels` while no dynamic has a graph.
    fn sound_of(
        &self,
        voice: &Voice,
        channel: Channel,
        effect: Effect,
        knobs: Knobs,
        global_levels: Option<[f32; GRAPHS]>,
    ) -> Sound {
        let (part, note) = (self.patch.part(voice.part), &voice.note);
        let mut levels = global_levels.unwrap_or_default();
        if global_levels.is_some() {
            self.read_graphs(0..VOICE_GRAPHS, voice.lifetime, &mut levels);
        }
        let dynamic = |target: Target| {
            let ends = knobs.ends[target as usize];
            self.patch.dynamics[target as usize].value(ends, |graph| levels[graph], note.factors())
        };

        let vibrato = effect.controls.vibrato.max(note.vibrato) * effect.full_vibrato_semitones;
        let has_pitch = channel != Channel::Noise || voice.borrows_channel_one();
        let tuned = has_pitch.then(|| {
            let semitones = self.semitones_of(voice, &effect, vibrato, dynamic(Target::Frequency));
            self.patch
                .tune(semitones, if channel == Channel::Noise { Channel::One } else { channel })
        });
        let kind = voice.noise.unwrap_or_default();
        let [left, right] = balance(knobs.pan);
        Sound {
            tuned,
            noise: if has_pitch {
                kind
            } else {
                Pitch(voice.stepper.pitch().0.wrapping_add(kind.bits())).noise_control()
            },
            attenuation: voice.attenuation()
                + note.softness(&self.patch)
                + Attenuation::new(15_u8.saturating_sub(part.volume)),
            gain: knobs.gain * dynamic(Target::Level).max(0.0),
            sides: [left * dynamic(Target::Left).max(0.0), right * dynamic(Target::Right).max(0.0)],
            pulse_width: dynamic(Target::PulseWidth).clamp(0.0, 1.0),
            is_drum: matches!(voice.shape, Shape::Drum { .. }),
            is_modulated: (has_pitch && (vibrato != 0.0 || voice.glide.is_some()))
                || global_levels.is_some(),
        }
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
            note: played + glide + f64::from(effect.controls.semitones + voice.note.semitones),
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
            self.rack.set_trim(chip, generator, Trim { mixes_noise: sound.is_drum, ..trim });
            if is_new {
                self.rack.restart_if_silent(chip, generator);
            }
            if restarts_noise || self.rack.registers(chip).noise_control() != sound.noise {
                self.rack.write(chip, sound.noise.byte());
            }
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
