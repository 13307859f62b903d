//! The parts that panels and pages are made of. Each is drawn into a rectangle that it is given.

pub mod clipboard;
mod controls;
pub mod dialog;
mod file_chooser;
mod keycap;
mod knob;
pub mod paint;
mod plot;
mod text_bar;
mod typed_entry;

pub use controls::{Controls, number_field};
pub use file_chooser::{FileChooser, read_file};
pub use keycap::{Keycap, paint_cap, tabs};
pub use plot::{Handle, Plot};
pub use text_bar::TextBar;
