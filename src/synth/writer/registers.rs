//! Writes a sound to its chip, but only the registers that differ.

use super::sound::Sound;
use crate::chip::{Attenuation, Generator, Rack, Trim};
use crate::mos::Channel;
use crate::synth::voices::Slot;

#[inline]
pub fn write(rack: &mut Rack, slot: Slot, sound: &Sound) {
    let (chip, generator) = (slot.chip, slot.channel.generator());
    let is_noise = generator == Generator::Noise;
    let gains = sound.sides.map(|side| side * sound.gain);
    let trim = Trim { gains, bus: sound.part.bus(), ..Trim::NONE };

    if let Some(tuned) = sound.tuned {
        let tone = if is_noise { Channel::One.generator() } else { generator };
        if sound.is_new {
            rack.restart_if_silent(chip, tone);
        }
        if rack.registers(chip).period(tone) != tuned.register {
            for byte in tuned.register.bytes(tone) {
                rack.write(chip, byte);
            }
        }
        let trim = Trim {
            exact_period: tuned.exact,
            pulse_width: sound.pulse_width,
            steps_width: sound.has_wave,
            ..trim
        };
        rack.set_trim(chip, tone, trim);
    }
    if is_noise {
        rack.set_trim(chip, generator, Trim { mixes_noise: sound.is_drum, ..trim });
        if sound.is_new {
            rack.restart_if_silent(chip, generator);
        }
        if sound.restarts_noise || rack.registers(chip).noise_control() != sound.noise {
            rack.write(chip, sound.noise.byte());
        }
    }
    attenuate(rack, slot, sound.attenuation);
}

pub fn silence(rack: &mut Rack, slot: Slot) {
    attenuate(rack, slot, Attenuation::OFF);
}

fn attenuate(rack: &mut Rack, Slot { chip, channel }: Slot, attenuation: Attenuation) {
    if rack.registers(chip).attenuation(channel.generator()) != attenuation {
        rack.write(chip, attenuation.byte(channel.generator()));
    }
}
