//! Writes a signal to its chip, but only the registers that differ. What no register can hold, such as
//! an exact pitch or a pan, goes in the generator's `Trim`.

use super::signal::Signal;
use crate::chip::{Attenuation, Generator, Period, Rack, Trim};
use crate::mos::Channel;
use crate::synth::slots::Slot;
use crate::synth::tuning::Tuned;

pub fn write(rack: &mut Rack, slot: Slot, signal: &Signal) {
    let (chip, generator) = (slot.chip(), slot.channel().generator());
    let is_noise = generator == Generator::Noise;
    let gains = signal.sides.map(|side| side * signal.gain);
    let trim = Trim { gains, bus: signal.part.bus(), ..Trim::NONE };

    if let Some(tuned) = signal.tuned {
        let tone = tone_of(slot);
        if signal.is_new {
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
            pulse_width: signal.pulse_width,
            steps_width: signal.has_wave,
            ..trim
        };
        rack.set_wave(chip, tone, signal.waveform);
        rack.set_trim(chip, tone, trim);
    }
    if is_noise {
        rack.set_trim(chip, generator, Trim { mixes_noise: signal.mixes_noise, ..trim });
        if signal.is_new {
            rack.restart_if_silent(chip, generator);
        }
        if signal.restarts_noise || rack.registers(chip).noise_control() != signal.noise {
            rack.write(chip, signal.noise.byte());
        }
    }
    let is_soft = signal.tuned.is_some_and(Tuned::is_soft);
    let make_up = if is_soft { Attenuation::SOFT_BASS_LOSS } else { 0 };
    attenuate(rack, slot, signal.attenuation().raised(make_up));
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

fn attenuate(rack: &mut Rack, slot: Slot, attenuation: Attenuation) {
    let (chip, generator) = (slot.chip(), slot.channel().generator());
    if rack.registers(chip).attenuation(generator) != attenuation {
        rack.write(chip, attenuation.byte(generator));
    }
}
