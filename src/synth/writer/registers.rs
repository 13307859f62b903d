//! Writes a sound to its chip, but only the registers that differ.

use super::sound::Sound;
use crate::chip::{Attenuation, Generator, Period, Rack, Trim};
use crate::mos::Channel;
use crate::synth::slots::Slot;
use crate::synth::tuning::Tuned;

#[inline]
pub fn write(rack: &mut Rack, slot: Slot, sound: &Sound) {
    let (chip, generator) = (slot.chip(), slot.channel().generator());
    let is_noise = generator == Generator::Noise;
    let gains = sound.sides.map(|side| side * sound.gain);
    let trim = Trim { gains, bus: sound.part.bus(), ..Trim::NONE };

    if let Some(tuned) = sound.tuned {
        let tone = tone_of(slot);
        if sound.is_new {
            rack.restart_if_silent(chip, tone);
        }
        match tuned {
            Tuned::Register(period) => write_period(rack, slot, period),
            // An exact period overrides the register, except for its mark of soft bass.
            Tuned::Exact(_) if rack.registers(chip).period(tone).is_soft() => {
                write_period(rack, slot, Period::default())
            }
            Tuned::Exact(_) => {}
        }
        let trim = Trim {
            exact_period: tuned.exact_period(),
            pulse_width: sound.pulse_width,
            steps_width: sound.has_wave,
            ..trim
        };
        rack.set_trim(chip, tone, trim);
    }
    if is_noise {
        rack.set_trim(chip, generator, Trim { mixes_noise: sound.mixes_noise, ..trim });
        if sound.is_new {
            rack.restart_if_silent(chip, generator);
        }
        if sound.restarts_noise || rack.registers(chip).noise_control() != sound.noise {
            rack.write(chip, sound.noise.byte());
        }
    }
    let is_soft = sound.tuned.is_some_and(Tuned::is_soft);
    let make_up = if is_soft { Attenuation::SOFT_BASS_LOSS } else { 0 };
    attenuate(rack, slot, sound.attenuation().raised(make_up));
}

/// Gives a sound that has already been written a new pitch. If the pitch has moved into or out of
/// soft bass, the level must change too, so it writes nothing and returns false.
#[inline(always)]
pub fn retune(rack: &mut Rack, slot: Slot, tuned: Tuned) -> bool {
    let (chip, tone) = (slot.chip(), tone_of(slot));
    if let Tuned::Register(period) = tuned {
        if rack.registers(chip).period(tone).is_soft() != period.is_soft() {
            return false;
        }
        write_period(rack, slot, period);
    }
    rack.set_exact_period(chip, tone, tuned.exact_period());
    true
}

/// Returns the tone generator that sets a slot's pitch. Tuned noise borrows channel 1's.
fn tone_of(slot: Slot) -> Generator {
    if slot.channel() == Channel::Noise { Channel::One } else { slot.channel() }.generator()
}

fn write_period(rack: &mut Rack, slot: Slot, period: Period) {
    let tone = tone_of(slot);
    if rack.registers(slot.chip()).period(tone) != period {
        for byte in period.bytes(tone) {
            rack.write(slot.chip(), byte);
        }
    }
}

pub fn silence(rack: &mut Rack, slot: Slot) {
    attenuate(rack, slot, Attenuation::OFF);
}

#[inline(always)]
fn attenuate(rack: &mut Rack, slot: Slot, attenuation: Attenuation) {
    let (chip, generator) = (slot.chip(), slot.channel().generator());
    if rack.registers(chip).attenuation(generator) != attenuation {
        rack.write(chip, attenuation.byte(generator));
    }
}
