//! Limits a signal to what a real chip can play, and keeps a record of what that left out.

use super::signal::Signal;
use crate::chip::{Attenuation, Trim};
use crate::synth::{Part, Sound};

/// The things that a piece asked for, and that real chips cannot do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Omissions {
    pub pan: bool,
    pub pulse_width: bool,
    pub waveform: bool,
    /// A level between the attenuator's steps, or above its top.
    pub exact_level: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct RealChip {
    pub omissions: Omissions,
    /// The number of 2 dB steps by which every sound is raised, to normalise a piece.
    pub boost: u8,
    /// The number of steps by which the loudest sound so far was below full level, before the boost.
    pub headroom: Option<u8>,
}

impl RealChip {
    pub fn limit(&mut self, signal: &mut Signal, sound: &Sound) {
        let [left, right] = signal.sides;
        let gain_steps = -20.0 * (signal.gain * left.max(right)).log10() / Attenuation::DB_PER_STEP;
        let with_gain = |own_steps: u8| (f32::from(own_steps) + gain_steps).round() as u8;
        if let Some(total) = signal.steps.map(with_gain).filter(|_| gain_steps.is_finite()) {
            self.headroom = Some(self.headroom.map_or(total, |least| least.min(total)));
        }
        // A voice that its own steps have silenced stays silent, however great its gain.
        let boosted = |steps: u8| steps.saturating_sub(self.boost);
        let heard =
            signal.steps.filter(|own_steps| !Attenuation::new(boosted(*own_steps)).is_off());
        if heard.is_some() {
            self.omissions.pan |= left != right;
            let wave =
                sound.parts[signal.part].wave.steps().iter().filter(|_| signal.part != Part::Noise);
            let mut widths = wave.map(|step| step.pulse_width()).chain([signal.pulse_width]);
            self.omissions.pulse_width |= widths.any(|width| width != Trim::NONE.pulse_width);
            self.omissions.waveform |= signal.waveform.is_some();
            self.omissions.exact_level |= gain_steps != 0.0;
        }
        signal.steps = heard.map(with_gain).map(boosted);
        (signal.gain, signal.sides) = (1.0, Trim::NONE.gains);
        (signal.pulse_width, signal.mixes_noise) = (Trim::NONE.pulse_width, false);
        (signal.waveform, signal.has_wave) = (None, false);
    }
}
