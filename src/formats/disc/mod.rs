//! A disc that plays a piece on a BBC Micro when it is booted.
//!
//! ```text
//! log ─ steps ─→ a stream for each channel ─ grammar ─→ symbols ─ huffman ─→ TUNE
//! ```
//!
//! `player.bas` decompresses TUNE as it plays, so the whole piece fits in memory and the disc is
//! not read again.

mod grammar;
mod huffman;
mod steps;
#[cfg(test)]
mod tests;
mod tune;

use anyhow::Result;

use super::image::write_disc;
use super::log::{ChipLog, SAMPLE_RATE};
use crate::basic::{self, File, Medium, Name, Volume};

/// A line that starts with `+` is only in the player for soft bass, and one that starts with `-` is
/// only in the plain player.
const PLAYER: &str = include_str!("player.bas");
const BOOT: &[u8] = b"*BASIC\rCHAIN\"PLAYER\"\r";
const FILE_NAMES: [&str; 3] = ["$.!BOOT", "$.PLAYER", "$.TUNE"];
const PAGE: u16 = 0x1900;
/// The number of characters in a row of the player's double-height text.
const ROW_CHARACTERS: usize = 37;

#[derive(Debug, thiserror::Error)]
#[error("the piece {cause}; its first {seconds} seconds would fit")]
pub struct DoesNotFit {
    pub cause: &'static str,
    pub seconds: f64,
}

/// The log must be for one BBC Micro chip, on frames at 100 Hz. A piece that is too long fails with
/// [`DoesNotFit`].
pub fn make_disc(log: &ChipLog, title: &str, author: &str) -> Result<Vec<u8>> {
    let tune = tune::pack(log).map_err(|_| DoesNotFit {
        cause: "is too long for the machine's memory",
        seconds: seconds_that_fit(log).into(),
    })?;
    let (title, author) = (in_ascii(title), in_ascii(author));
    let file = |name, load_address, bytes| File {
        name: Name::parse(name, Medium::Disc),
        load_address,
        bytes,
    };
    let [boot_name, player_name, tune_name] = FILE_NAMES;
    let files = [
        file(boot_name, 0, BOOT.into()),
        file(player_name, PAGE, player(&title, &author, log.has_soft_bass())?),
        file(tune_name, tune::END - tune.len() as u16, tune),
    ];
    Ok(write_disc(&title, &files))
}

/// Whether a disc holds just the files that [`make_disc`] writes.
pub fn is_made_disc(disc: &Volume) -> bool {
    disc.files.iter().map(|file| file.name.to_string()).eq(FILE_NAMES)
        && disc.files[0].bytes == BOOT
}

/// Returns how many seconds of the log would fit. Music is about equally dense throughout, so each
/// try scales the length by how far over the limit it was. Some bytes are left spare, since a
/// render of that length can differ in its last tick.
fn seconds_that_fit(log: &ChipLog) -> u32 {
    const SPARE_BYTES: usize = 100;
    let mut seconds = log.samples.div_ceil(SAMPLE_RATE);
    loop {
        let bytes = tune::pack(&log.cut_at(seconds * SAMPLE_RATE))
            .map_or_else(|size| size, |tune| tune.len());
        if bytes + SPARE_BYTES <= tune::MAX_BYTES {
            return seconds;
        }
        seconds =
            (u64::from(seconds) * (tune::MAX_BYTES - SPARE_BYTES) as u64 / bytes as u64) as u32;
    }
}

/// Returns the tokenised player, with the title and author that it shows added as a DATA line.
fn player(title: &str, author: &str, has_soft_bass: bool) -> Result<Vec<u8>> {
    let last_space = title.get(..=ROW_CHARACTERS).and_then(|row| row.rfind(' '));
    let (first, second) = title.split_at(last_space.unwrap_or(title.len().min(ROW_CHARACTERS)));
    let quoted = [first, second.trim_start(), author]
        .map(|row| format!("\"{}\"", row[..row.len().min(ROW_CHARACTERS)].replace('"', "'")));
    let data = format!("DATA {}", quoted.join(","));
    let (own_mark, other_mark) = if has_soft_bass { ('+', '-') } else { ('-', '+') };
    let source = PLAYER.lines().filter(|line| !line.starts_with(other_mark));
    let source = source.map(|line| line.strip_prefix(own_mark).unwrap_or(line));
    let lines = (1..).zip(source.chain([&*data]));
    Ok(basic::tokenise(
        &lines.map(|(number, line)| format!("{number}0 {line}\n")).collect::<String>(),
    )?)
}

/// Converts text for the Teletext screen. Accents are dropped, and any other character that the
/// screen lacks becomes a question mark.
fn in_ascii(text: &str) -> String {
    const FROM_A_GRAVE: &[u8; 64] =
        b"AAAAAAACEEEEIIIIDNOOOOOxOUUUUYPsaaaaaaaceeeeiiiidnooooo/ouuuuypy";
    let plain = |character: char| match character {
        // Teletext shows arrows and fractions for these codes, and a pound sign for the grave
        // accent.
        '[' | '{' => '(',
        ']' | '}' => ')',
        '\\' => '/',
        '£' => '`',
        '`' | '‘' | '’' | '“' | '”' => '\'',
        '^' | '~' | '–' | '—' => '-',
        ' '..='}' => character,
        'À'..='ÿ' => FROM_A_GRAVE[character as usize - 'À' as usize].into(),
        _ if character.is_whitespace() => ' ',
        _ => '?',
    };
    text.replace('©', "(c)").chars().map(plain).collect()
}
