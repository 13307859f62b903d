//! Which keys sound on which voices.
//!
//! The `keyboard` holds the keys, `routing` says which parts and channels they may use, `stealing`
//! picks among those, and the `allocator` starts and releases the voices. When the outer keys are to
//! be kept, `seating` places the tones instead, by `priority` and `lines`.

mod allocator;
mod keyboard;
mod lines;
pub mod priority;
pub mod routing;
mod seating;
pub mod stealing;

pub use allocator::{Allocator, Lift};
pub use keyboard::{Key, Keyboard, LATE_NOTE_OFF_SECONDS};
