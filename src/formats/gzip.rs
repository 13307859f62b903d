//! Files that may or may not be gzipped.

use std::io::{self, Read};

use anyhow::{Context, Result, ensure};
use flate2::bufread::GzDecoder;

/// Starting a member takes time even if it is empty, so their number is limited.
const MAX_MEMBERS: usize = 4096;
/// Far fewer are read to recognise a file, since that is done for every file in a zip.
const MEMBERS_AT_START: usize = 8;

pub fn is_gzipped(bytes: &[u8]) -> bool {
    bytes.starts_with(&[0x1f, 0x8b])
}

/// Returns up to `length` bytes from the file's start, unzipped if the file is gzipped.
pub fn start_of(bytes: &[u8], length: usize) -> Vec<u8> {
    let mut start = Vec::new();
    // The bytes that come before any damage still show what kind of file this is.
    unzip_into(&mut start, bytes, length, MEMBERS_AT_START).ok();
    start
}

/// Whether the bytes start with `magic`, either as they are or once unzipped.
pub fn starts_with(bytes: &[u8], magic: &[u8]) -> bool {
    start_of(bytes, magic.len()) == magic
}

pub fn unzipped(bytes: &[u8], max_bytes: usize) -> Result<Vec<u8>> {
    let mut plain = Vec::new();
    unzip_into(&mut plain, bytes, max_bytes + 1, MAX_MEMBERS)
        .context("the gzip data is damaged")?;
    ensure!(plain.len() <= max_bytes, "unzipped, it is over the limit of {} MiB", max_bytes >> 20);
    Ok(plain)
}

/// A gzip file is one or more members, whose contents are joined. Anything else after them, such as
/// padding, is ignored, as `gunzip` ignores it. `flate2`'s `MultiGzDecoder` would refuse it.
fn unzip_into(
    plain: &mut Vec<u8>,
    mut bytes: &[u8],
    max_bytes: usize,
    max_members: usize,
) -> io::Result<()> {
    if !is_gzipped(bytes) {
        plain.extend(&bytes[..bytes.len().min(max_bytes)]);
        return Ok(());
    }
    for _ in 0..max_members {
        let room = max_bytes - plain.len();
        GzDecoder::new(&mut bytes).take(room as u64).read_to_end(plain)?;
        if plain.len() == max_bytes || !is_gzipped(bytes) {
            return Ok(());
        }
    }
    Err(io::Error::other(format!("it has more than {max_members} members")))
}
