//! The editor.
//!
//! ```text
//! window ─ view ─┬─ panels (always in view) ─┬─ widgets
//!                └─ pages (one at a time) ───┘
//! ```
//!
//! Each frame, the `document` reads the sound as plain data, panels and pages change that data as
//! they like, and the document turns the difference into host gestures and a step of undo.

mod audition;
mod document;
#[cfg(target_os = "linux")]
mod first_frame;
mod guard;
mod history;
mod layout;
mod pages;
mod panels;
mod state;
#[cfg(test)]
mod tests;
mod theme;
mod view;
mod widgets;
mod window;
mod words;

pub use window::BeebtoneEditor;
