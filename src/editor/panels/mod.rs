//! What is always in view.

pub mod case;
pub mod channels;
pub mod function_keys;
pub mod header;
mod keyboard;
mod monitor;
pub mod pads;
mod scope;
mod spectrum;
mod wordmark;

pub use keyboard::Keyboard;
pub use monitor::Monitor;
