//! The panels, which stay in view whichever page is selected.

pub mod background;
pub mod channels;
mod header;
mod keyboard;
mod logo;
mod mod_wheel;
mod monitor;
pub mod pads;
pub mod page_buttons;
mod scope;
mod sound_menu;
mod spectrum;
mod tuning;
mod zoom_menu;

pub use header::Header;
pub use keyboard::{COMPUTER_KEYS, Keyboard};
pub use monitor::Monitor;
