//! Files that may or may not be gzipped.

use std::io::Read;

use anyhow::{Context, Result, ensure};
use flate2::read::GzDecoder;

pub fn is_gzipped(bytes: &[u8]) -> bool {
    bytes.starts_with(&[0x1f, 0x8b])
}

/// Whether the bytes start with `magic`, either as they are or once unzipped.
pub fn starts_with(bytes: &[u8], magic: &[u8]) -> bool {
    let mut start = vec![0; magic.len()];
    bytes.starts_with(magic)
        || (GzDecoder::new(bytes).read_exact(&mut start).is_ok() && start == magic)
}

pub fn unzipped(bytes: &[u8], max_bytes: usize) -> Result<Vec<u8>> {
    let mut plain = Vec::new();
    if is_gzipped(bytes) {
        let mut decoder = GzDecoder::new(bytes).take(max_bytes as u64 + 1);
        decoder.read_to_end(&mut plain).context("the gzip data is damaged")?;
    } else {
        plain.extend(bytes.iter().take(max_bytes + 1));
    }
    ensure!(plain.len() <= max_bytes, "unzipped, it is over the limit of {} MiB", max_bytes >> 20);
    Ok(plain)
}
