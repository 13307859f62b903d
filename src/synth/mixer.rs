//! The chips and the output stage, which together turn register writes into samples.

use enum_map::EnumMap;

use super::{Machine, OutputStage, Part};
use crate::chip::{MAX_CHIPS, Playback, Rack};

#[derive(Clone)]
pub struct Mixer {
    rack: Rack,
    output: OutputStage,
    /// The parts' own output stages, if the host has asked for separate outputs.
    parts: Option<Box<PartOutputs>>,
}

#[derive(Clone)]
struct PartOutputs {
    stages: EnumMap<Part, OutputStage>,
    block: [Vec<f32>; 2],
}

impl Mixer {
    pub fn new(machine: &Machine, sample_rate: f64) -> Self {
        Self {
            rack: Rack::new([machine.model.variant(); MAX_CHIPS], Playback::Notes, sample_rate),
            output: OutputStage::new(machine, sample_rate),
            parts: None,
        }
    }

    /// Gives each part an output of its own. It allocates, and must be called before the mixer
    /// plays.
    pub fn separate_parts(&mut self) {
        self.rack.set_bus_count(Part::ALL.len());
        self.parts = Some(Box::new(PartOutputs {
            stages: EnumMap::from_fn(|_| self.output.clone()),
            block: [(); 2].map(|()| vec![0.0; self.rack.room()]),
        }));
    }

    pub fn rack(&self) -> &Rack {
        &self.rack
    }

    pub fn rack_mut(&mut self) -> &mut Rack {
        &mut self.rack
    }

    /// Takes up the machine's chip variant, filters and gain. They fade in if a note is playing, and
    /// otherwise change at once.
    pub fn follow(&mut self, machine: &Machine, is_playing: bool) {
        self.rack.set_variant(machine.model.variant());
        for stage in self.stages() {
            stage.follow(machine);
            if !is_playing {
                stage.finish_fades();
            }
        }
    }

    pub fn reset(&mut self) {
        self.rack.reset();
        for stage in self.stages() {
            stage.clear();
        }
    }

    /// Whether only zeros are left to read.
    pub fn is_silent(&self) -> bool {
        let mut stages = self.parts.iter().flat_map(|parts| parts.stages.values());
        self.rack.is_silent() && self.output.is_at_rest() && stages.all(OutputStage::is_at_rest)
    }

    /// Reads the mix. If the parts have separate outputs, `hear` is also given each part's samples.
    pub fn read(
        &mut self,
        left: &mut [f32],
        right: &mut [f32],
        mut hear: impl FnMut(Part, [&[f32]; 2]),
    ) {
        match &mut self.parts {
            None => self.rack.read(left, right),
            Some(parts) => {
                left.fill(0.0);
                right.fill(0.0);
                let [own_left, own_right] =
                    parts.block.each_mut().map(|side| &mut side[..left.len()]);
                let buses = self.rack.run_for(left.len());
                for (part, stage) in &mut parts.stages {
                    buses[usize::from(part.bus())].read(own_left, own_right);
                    add(left, own_left);
                    add(right, own_right);
                    stage.process(own_left, own_right);
                    hear(part, [own_left, own_right]);
                }
            }
        }
        self.output.process(left, right);
    }

    /// Reads zeros quickly. The mixer must be [silent](Self::is_silent).
    pub fn read_silence(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.rack.skip(left.len());
        left.fill(0.0);
        right.fill(0.0);
    }

    fn stages(&mut self) -> impl Iterator<Item = &mut OutputStage> {
        let of_parts = self.parts.iter_mut().flat_map(|parts| parts.stages.values_mut());
        std::iter::once(&mut self.output).chain(of_parts)
    }
}

fn add(sum: &mut [f32], samples: &[f32]) {
    for (sum, sample) in sum.iter_mut().zip(samples) {
        *sum += sample;
    }
}
