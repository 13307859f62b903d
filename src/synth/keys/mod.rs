//! Which keys sound on which voices.
//!
//! The `keyboard` holds the keys, `routing` says which parts and channels they may use, and the
//! `allocator` starts and releases their voices. When there are too few channels, the allocator
//! either lets `stealing` pick a voice to end, or lets `seating` give the channels to the keys that
//! `priority` ranks highest.

mod allocator;
mod keyboard;
mod last_notes;
mod lines;
pub mod outer;
mod pairing;
mod priority;
pub mod routing;
mod seating;
pub mod stealing;

pub use allocator::{Allocator, Lift};
pub use keyboard::{Key, Keyboard, LATE_NOTE_OFF_SECONDS, MAX_KEYS};
