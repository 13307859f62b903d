//! The chips and the output stage, which together turn register writes into samples.

use super::{OutputStage, Patch};
use crate::chip::{MOST_CHIPS, Playback, Rack};

#[derive(Clone)]
pub struct Mixer {
    rack: Rack,
    output: OutputStage,
    /// Saves asking every chip and filter in each block of a long silence.
    is_known_silent: bool,
}

impl Mixer {
    pub fn new(patch: &Patch, sample_rate: f64) -> Self {
        Self {
            rack: Rack::new([patch.model.variant(); MOST_CHIPS], Playback::Notes, sample_rate),
            output: OutputStage::new(patch, sample_rate),
            is_known_silent: false,
        }
    }

    pub fn rack(&self) -> &Rack {
        &self.rack
    }

    pub fn rack_mut(&mut self) -> &mut Rack {
        self.is_known_silent = false;
        &mut self.rack
    }

    /// While nothing plays, the output stage changes at once.
    pub fn follow(&mut self, patch: &Patch, is_playing: bool) {
        self.rack_mut().set_variant(patch.model.variant());
        self.output.follow(patch);
        if !is_playing {
            self.output.finish_fades();
        }
    }

    pub fn reset(&mut self) {
        self.rack_mut().reset();
        self.output.clear();
    }

    /// Whether only zeros are left to read.
    pub fn is_silent(&self) -> bool {
        self.is_known_silent || (self.rack.is_silent() && self.output.is_at_rest())
    }

    pub fn read(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.rack.read(left, right);
        self.output.process(left, right);
    }

    /// A quicker read, for when it [is silent](Self::is_silent).
    pub fn read_silence(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.is_known_silent = true;
        self.rack.skip(left.len());
        left.fill(0.0);
        right.fill(0.0);
    }
}
