//! Acorn DFS discs: `.ssd` holds one side, and `.dsd` two, a track of each in turn.
//!
//! ```text
//! sector 0:  8 bytes of title, then for each file:  name (7)  directory (1)
//! sector 1:  title (4)  cycle  files × 8  sector count (2), then for each file:
//!            load (2)  execution (2)  length (2)  top bits of them all  first sector
//! ```
//!
//! Watford's DFS has a second catalogue in sectors 2 and 3, with AA in place of the title.

use anyhow::{Context, Result, ensure};

use crate::basic::{File, Medium, Name, Volume};

const SECTOR: usize = 256;
const TRACK: usize = 10 * SECTOR;
const ENTRY: usize = 8;
/// Ten bits count the sectors of a side.
const MAX_SIDE_BYTES: usize = 1024 * SECTOR;
const WATFORD_MARK: [u8; ENTRY] = [0xaa; _];

/// An image does not say how its sides are laid out, and its extension can be wrong. So both
/// layouts are tried, and the one with more intact programs wins.
pub fn read(bytes: &[u8], is_named_dsd: bool) -> Result<Volume> {
    ensure!(
        bytes.len() <= 2 * MAX_SIDE_BYTES,
        "it is larger than the limit of {} KiB",
        2 * MAX_SIDE_BYTES / 1024
    );
    let side = |first: usize| -> Vec<u8> {
        bytes.chunks(TRACK).skip(first).step_by(2).flatten().copied().collect()
    };
    let interleaved = read_sides(&side(0), &side(1));
    // Some images of both sides hold one after the other.
    let second_side = [80, 40].into_iter().find(|tracks| bytes.len() > tracks * TRACK);
    let sequential = read_sides(bytes, second_side.map_or(&[], |tracks| &bytes[tracks * TRACK..]));

    let (interleaved, sequential) = (interleaved?, sequential?);
    let rank = |volume: &Volume, is_named| (volume.programs().count(), is_named);
    let is_interleaved = rank(&interleaved, is_named_dsd) > rank(&sequential, !is_named_dsd);
    Ok(if is_interleaved { interleaved } else { sequential })
}

/// Returns the files in the first catalogue, or none if the bytes are not a disc. It is quicker
/// than [`read`], but a file's bytes are right only if the image has one side.
pub fn first_files(bytes: &[u8]) -> Vec<File> {
    if bytes.len() > 2 * MAX_SIDE_BYTES {
        return Vec::new();
    }
    read_catalogue(bytes, 0, 0).unwrap_or_default()
}

/// Errors on the second side are ignored, since it may never have been formatted.
fn read_sides(first: &[u8], second: &[u8]) -> Result<Volume> {
    let files = [read_side(first, 0)?, read_side(second, 2).unwrap_or_default()].concat();
    Ok(Volume { medium: Medium::Disc, files })
}

/// Returns one side's files, in the order in which they lie on the disc.
fn read_side(side: &[u8], drive: u8) -> Result<Vec<File>> {
    let mut files = read_catalogue(side, 0, drive)?;
    if side.get(2 * SECTOR..).is_some_and(|rest| rest.starts_with(&WATFORD_MARK)) {
        files.splice(..0, read_catalogue(side, 2 * SECTOR, drive).unwrap_or_default());
    }
    files.reverse();
    Ok(files)
}

fn read_catalogue(side: &[u8], start: usize, drive: u8) -> Result<Vec<File>> {
    let catalogue =
        side.get(start..start + 2 * SECTOR).context("it is cut short in its catalogue")?;
    let (names, details) = catalogue.split_at(SECTOR);
    let length = usize::from(details[5]);
    let entries = names.as_chunks::<ENTRY>().0.iter().zip(details.as_chunks::<ENTRY>().0);
    let entries: Vec<_> = entries.skip(1).take(length / ENTRY).collect();
    let files: Vec<_> =
        entries.iter().filter_map(|(name, detail)| read_file(side, name, detail, drive)).collect();
    // The machine checks nothing in a catalogue, and real discs have odd ones. A whole program
    // where an entry points is proof enough.
    if files.iter().any(File::is_program) {
        return Ok(files);
    }
    // Many images leave the count of sectors at zero, but a blank disc has only that to show.
    let sectors = usize::from(details[6] & 3) << 8 | usize::from(details[7]);
    let is_formatted = sectors >= 2 || !files.is_empty();
    // A catalogue has bits 3, 6 and 7 of this byte clear, which most text does not.
    let is_plausible = length.is_multiple_of(ENTRY) && details[6] & 0xc8 == 0;
    ensure!(is_formatted && is_plausible && catalogue.contains(&0), "it has no DFS catalogue");
    // Some discs put colour codes in a name or two, but most names must be valid.
    ensure!(2 * files.len() >= entries.len(), "its catalogue is damaged");
    Ok(files)
}

/// A file that runs past the end of the image keeps the bytes that are there.
fn read_file(side: &[u8], name: &[u8; ENTRY], detail: &[u8; ENTRY], drive: u8) -> Option<File> {
    let [leaf @ .., directory] = name.map(|byte| byte & 0x7f);
    let leaf = str::from_utf8(&leaf).ok()?.trim_end_matches([' ', '\0']);
    let [load_low, load_high, _, _, length_low, length_high, top_bits, sector] = *detail;
    let start = (usize::from(top_bits & 3) << 8 | usize::from(sector)) * SECTOR;
    let length = u32::from_le_bytes([length_low, length_high, top_bits >> 4 & 3, 0]) as usize;
    let is_name =
        !leaf.is_empty() && leaf.bytes().chain([directory]).all(|byte| byte.is_ascii_graphic());
    if !is_name || (start < 2 * SECTOR && length > 0) || start + length > MAX_SIDE_BYTES {
        return None;
    }
    let rest = side.get(start..).unwrap_or_default();
    Some(File {
        name: Name { drive: Some(drive), directory: Some(directory.into()), leaf: leaf.into() },
        load_address: u16::from_le_bytes([load_low, load_high]),
        bytes: rest[..length.min(rest.len())].to_vec(),
    })
}

/// Makes a single-sided disc of 80 tracks, whose `!BOOT` file is run by SHIFT-BREAK. The files must
/// fit, and each must be under 64 KB.
pub fn write(title: &str, files: &[File]) -> Vec<u8> {
    const SECTORS: u16 = 800;
    const EXEC_AT_BOOT: u8 = 0x30;
    /// These bits put the load and execution addresses in the BBC Micro itself, and not in a second
    /// processor.
    const IN_HOST: u8 = 0xcc;
    let mut side = vec![0; usize::from(SECTORS) * SECTOR];
    let title = format!("{title:<12.12}");
    let [sectors_low, sectors_high] = SECTORS.to_le_bytes();
    side[..ENTRY].copy_from_slice(&title.as_bytes()[..ENTRY]);
    let counts = [0, (files.len() * ENTRY) as u8, EXEC_AT_BOOT | sectors_high, sectors_low];
    side[SECTOR..][..ENTRY].copy_from_slice(&[&title.as_bytes()[ENTRY..], &counts].concat());

    let mut sector = 2;
    // The catalogue lists files from the highest start sector to the lowest.
    for (file, place) in files.iter().zip((1..=files.len()).rev()) {
        let name = format!("{:<7.7}{}", file.name.leaf, file.name.directory.unwrap_or('$'));
        let [load, length, [start_low, start_high]] =
            [file.load_address, file.bytes.len() as u16, sector as u16].map(u16::to_le_bytes);
        let detail = [load, load, length, [IN_HOST | start_high, start_low]];
        side[place * ENTRY..][..ENTRY].copy_from_slice(name.as_bytes());
        side[SECTOR + place * ENTRY..][..ENTRY].copy_from_slice(detail.as_flattened());
        side[sector * SECTOR..][..file.bytes.len()].copy_from_slice(&file.bytes);
        sector += file.bytes.len().div_ceil(SECTOR);
    }
    side
}
