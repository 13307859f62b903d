//! The interface that the scenarios use for both the CLAP and the VST3.

use std::path::Path;

use crate::{clap_plugin, vst3};

pub const BLOCK_FRAMES: usize = 128;

pub type Size = [u32; 2];

#[derive(Clone, Copy)]
pub enum Input {
    Press(u8),
    /// Sets the parameter with this id to a value from 0 to 1.
    Automate(&'static str, f64),
    /// Adds this amount to a parameter. Only CLAP has modulation.
    Modulate(&'static str, f64),
}

/// A loaded library. It is unloaded when this is dropped, which must be after its plugins.
pub trait Module {
    fn add(&self) -> Box<dyn Plugin>;
}

/// An instance, as the main thread sees it. Dropping it removes it, even with its editor open.
pub trait Plugin {
    fn activate(&mut self, rate: f64) -> Box<dyn Processor>;
    /// Call this only after the processor has been dropped.
    fn deactivate(&mut self);
    /// Returns the plugin's state, as the JSON that the framework writes.
    fn save(&mut self) -> Vec<u8>;
    fn load(&mut self, json: &[u8]);
    fn open_editor(&mut self, parent: u32);
    /// Makes an editor and discards it unseen, as a host does to learn its size.
    fn probe_editor(&mut self) -> Size;
    /// Returns false if the plugin refuses the size.
    fn resize_editor(&mut self, size: Size) -> bool;
    fn close_editor(&mut self);
    /// Runs one turn of the host's main loop.
    fn idle(&mut self);
    fn times_marked_dirty(&self) -> usize;
    /// Returns the file or the key of each preset that a CLAP has said that it loaded.
    fn loaded_presets(&self) -> Vec<String> {
        unimplemented!("only a CLAP reports its presets")
    }
    /// Offers a VST3's editor a press and a release of a virtual key, and returns whether it took
    /// them.
    fn offer_key(&mut self, _code: i16) -> bool {
        unimplemented!("only a VST3 is offered keys")
    }
}

/// An instance, as the audio thread sees it.
pub trait Processor: Send {
    /// Processes one block, and returns its peak level.
    fn process(&mut self, inputs: &[Input]) -> f32;
}

pub fn load(bundle: &Path) -> Box<dyn Module> {
    if bundle.extension().is_some_and(|extension| extension == "vst3") {
        Box::new(vst3::Library::load(bundle))
    } else {
        Box::new(clap_plugin::Library::load(bundle))
    }
}

/// The framework's hash of a parameter's id.
pub fn hash(id: &str) -> u32 {
    id.bytes().fold(0_u32, |hash, byte| hash.wrapping_mul(31).wrapping_add(byte.into()))
        & !(1 << 31)
}

/// Returns a block of NaNs, which show up any sample that the plugin fails to write.
pub fn unwritten_block() -> [[f32; BLOCK_FRAMES]; 2] {
    [[f32::NAN; BLOCK_FRAMES]; 2]
}

pub fn peak(block: &[[f32; BLOCK_FRAMES]; 2]) -> f32 {
    let samples = block.as_flattened();
    assert!(samples.iter().all(|sample| sample.is_finite()), "a sample is not a number");
    samples.iter().fold(0.0, |peak, sample| sample.abs().max(peak))
}
