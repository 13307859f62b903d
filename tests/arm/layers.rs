//! Builds `dsp/` and `chip/`, the two layers that use vector instructions, with their own tests.
//! Apart from the rest, they can be built for another processor without the framework or the
//! editor.

#![allow(dead_code, unused_imports, reason = "the layers above use the rest")]

#[path = "../../src/chip/mod.rs"]
mod chip;
#[path = "../../src/dsp/mod.rs"]
mod dsp;
