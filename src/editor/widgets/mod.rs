//! The parts that panels and pages are made of. Each is drawn into a rectangle that it is given.

pub mod clipboard;
mod controls;
pub mod dialog;
mod file_chooser;
mod keycap;
mod knob;
mod number_field;
pub mod paint;
mod plot;
mod pointer;
mod taper;
mod text_bar;
mod text_field;
mod typed_entry;

pub use controls::Controls;
pub use file_chooser::{FileChooser, read_file};
pub use keycap::{Keycap, paint_cap, tabs};
pub use number_field::NumberField;
pub use plot::{Handle, Plot};
pub use pointer::pressing_at;
pub use text_bar::TextBar;
pub use text_field::TextField;
