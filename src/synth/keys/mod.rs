//! Which keys sound on which voices.
//!
//! The `keyboard` holds the keys, `routing` says which parts and channels they may use, `stealing`
//! picks among those, and the `allocator` starts and releases the voices.

mod allocator;
mod keyboard;
pub mod routing;
pub mod stealing;

pub use allocator::{Allocator, Lift};
pub use keyboard::{Key, Keyboard, LATE_NOTE_OFF_SECONDS};
