//! The widgets that panels and pages are made of. Each is drawn into a rectangle that it is given.

mod button;
pub mod clipboard;
mod controls;
pub mod dialog;
mod file_chooser;
mod knob;
mod menu;
mod number_field;
pub mod paint;
mod param;
mod plot;
mod pointer;
pub mod sound_list;
mod taper;
mod text_bar;
mod text_field;
pub mod value_input;
mod wav_saver;

pub use button::{Button, paint_button_body, tabs};
pub use controls::{Controls, paint_selector};
pub use file_chooser::FileChooser;
pub use menu::Menu;
pub use number_field::NumberField;
pub use plot::{Edge, Handle, Plot};
pub use pointer::press_position;
pub use text_bar::TextBar;
pub use text_field::TextField;
pub use wav_saver::WavSaver;
