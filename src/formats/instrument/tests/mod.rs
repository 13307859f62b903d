mod files;
mod reading;
mod sound;

use std::path::Path;

use super::{Instrument, LeftOut};
use files::*;

fn open(bytes: &[u8]) -> Instrument {
    Instrument::from_bytes(bytes, Path::new("Lead.dmp")).unwrap()
}

/// Returns the table, the notes and the wave as text.
fn texts(bytes: &[u8], is_noise: bool) -> [String; 3] {
    let sound = open(bytes).sound(is_noise);
    [sound.table.to_string(), sound.notes.to_string(), sound.wave.to_string()]
}

fn left_out(bytes: &[u8], is_noise: bool) -> Vec<LeftOut> {
    open(bytes).sound(is_noise).left_out.into_iter().collect()
}
