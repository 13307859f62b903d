//! The plugin's editor, drawn with egui. Start reading at `View::show`, which is one whole frame.
//!
//! ```text
//! window ─ guard ─ view ─┬─ panels (always in view) ─┬─ widgets
//!                        └─ pages (one at a time) ───┘
//! ```
//!
//! In each frame the `Document` reads the sound as plain data, and panels and pages change that
//! data as they like. The document then turns the difference into host gestures and an undo step.
//!
//! | Module | Job |
//! |---|---|
//! | `window`, `handle`, `first_frame` | Open the window for the host |
//! | `sizing`, `screen` | The window's size and zoom |
//! | `key_capture` | Decides which computer keys go to the host |
//! | `preferences` | The settings that every instance shares |
//! | `guard` | Catches a panic, so that the host survives it |
//! | `view` | Runs a frame, and places the panels and the selected page |
//! | `state` | `EditorState`, which every panel and page is given |
//! | `document`, `history` | The sound being edited, and undo |
//! | `audition`, `phrases` | The notes that the editor plays, and the presets' previews |
//! | `panels` | The header, page buttons, keyboard, mod wheel, pads and meters |
//! | `pages` | One module for each page |
//! | `widgets` | Knobs, buttons, plots, text fields and dialogs |
//! | `layout`, `theme`, `formatting` | Sizes, colours and fonts, and values as text |
//!
//! The editor reaches the audio thread only through `Shared` and `EditorLink`, in `crate::plugin`.
//!
//! To give a parameter a control, call `knob`, `selector` or `switch` on `widgets::Controls` with
//! its id. The test `every_parameter_has_a_control` fails until there is one. The control dims
//! itself whenever the parameter can have no effect, by its rule in `settings::relevance`; a page has
//! no rules of its own, and asks `Document::relevance`. To add a page, add a variant to `pages::Page`
//! and to `Page::ALL`.
//!
//! Here a *key* is a MIDI note or a key of the on-screen piano, and a *button* is clicked. The
//! computer's keyboard has *computer keys*, and a BASIC program reads *keystrokes*.

mod audition;
mod document;
#[cfg(target_os = "linux")]
mod first_frame;
mod formatting;
mod guard;
mod handle;
mod history;
mod host_keys;
mod key_capture;
mod layout;
mod pages;
mod panels;
mod phrases;
mod pointer_queue;
mod preferences;
#[cfg(target_os = "linux")]
mod screen;
mod sizing;
mod state;
#[cfg(test)]
mod tests;
mod theme;
mod view;
mod widgets;
mod window;

pub use window::BeebtoneEditor;
