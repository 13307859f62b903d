//! The outputs that a host can ask for, and one block of them.

use std::ops::Range;

use nice_plug::prelude::{AudioIOLayout, Buffer, NonZeroU32, PortNames};

use crate::synth::{Engine, Part};

const STEREO: NonZeroU32 = NonZeroU32::new(2).unwrap();
const PART_NAMES: [&str; 4] = {
    let [one, two, three, noise] = Part::AS_SHOWN;
    [one.name(), two.name(), three.name(), noise.name()]
};

pub const MIX_LAYOUT: AudioIOLayout =
    AudioIOLayout { main_output_channels: Some(STEREO), ..AudioIOLayout::const_default() };

/// The output layouts. Hosts start with the first, and save their choice by its position, so the
/// order cannot change.
pub const LAYOUTS: [AudioIOLayout; 2] = [
    MIX_LAYOUT,
    AudioIOLayout {
        aux_output_ports: &[STEREO; 4],
        names: PortNames {
            layout: Some("Separate Outputs"),
            aux_outputs: &PART_NAMES,
            ..PortNames::const_default()
        },
        ..MIX_LAYOUT
    },
];

pub struct Outputs<'a, 'host> {
    pub mix: [&'a mut [f32]; 2],
    /// The parts' own outputs: either none, or all four. They come filled with zeros.
    pub parts: &'a mut [Buffer<'host>],
}

impl Outputs<'_, '_> {
    pub fn frames(&self) -> usize {
        self.mix[0].len()
    }

    pub fn fill(&mut self, frames: Range<usize>, engine: &mut Engine) {
        let [left, right] = self.mix.each_mut().map(|side| &mut side[frames.clone()]);
        engine.render_with_parts(left, right, |part, start, sides| {
            let mut ports = Part::AS_SHOWN.into_iter().zip(&mut *self.parts);
            let Some((_, port)) = ports.find(|(shown, _)| *shown == part) else { return };
            let start = frames.start + start;
            for (output, samples) in port.as_slice().iter_mut().zip(sides) {
                if let Some(output) = output.get_mut(start..start + samples.len()) {
                    output.copy_from_slice(samples);
                }
            }
        });
    }
}
