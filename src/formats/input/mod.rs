//! Opens a file that the user has named. Everything that reads such a file comes through here, so
//! any of them can be in a zip, and an image that Beebtone does not read is always named.
//!
//! A path can lead into a zip as if it were a folder: `tunes.zip/side1.ssd`.

mod archive;
mod file;
mod kind;
mod open;
#[cfg(test)]
mod tests;

pub use archive::{Archive, Entry};
pub use file::InputFile;
pub use kind::FileKind;
pub use open::Opened;
