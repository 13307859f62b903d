//! Recognises the images that Beebtone does not read, so that a message can say what to do.

use crate::basic;
use crate::formats::gzip;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Unsupported {
    #[error(
        "this is an ADFS disc image, which Beebtone does not read; copy its programs to a DFS \
         disc image (.ssd or .dsd)"
    )]
    Adfs,
    #[error(
        "this is a CSW tape image, which Beebtone does not read; convert it to a UEF tape image \
         (.uef)"
    )]
    Csw,
    #[error(
        "this is an {0} disc image, which Beebtone does not read; convert it to a DFS disc image \
         (.ssd or .dsd)"
    )]
    RawTracks(&'static str),
    #[error(
        "this is an emulator's snapshot, which Beebtone does not read; load it in the emulator, \
         and save the program to a DFS disc image (.ssd) or a UEF tape image (.uef)"
    )]
    Snapshot,
    #[error("this is a tape for the Acorn Atom, and Beebtone reads only the BBC Micro's tapes")]
    AtomTape,
    #[error("this is a {0} archive, which Beebtone does not read; unpack it, or make it a zip")]
    Archive(&'static str),
}

const SIGNATURES: [(&[u8], Unsupported); 8] = [
    (b"Compressed Square Wave\x1a", Unsupported::Csw),
    (b"HXCPICFE", Unsupported::RawTracks("HFE")),
    (b"HXCHFEV3", Unsupported::RawTracks("HFE")),
    (b"Formatted Disk Image file", Unsupported::RawTracks("FDI")),
    // These are B-em's and jsbeeb's. BeebEm's snapshots are UEF files, which that reader names.
    (b"BEMSNAP", Unsupported::Snapshot),
    (b"{\"format\":\"jsbeeb-snapshot\"", Unsupported::Snapshot),
    (b"7z\xbc\xaf\x27\x1c", Unsupported::Archive("7-Zip")),
    (b"Rar!\x1a\x07", Unsupported::Archive("RAR")),
];

/// Where ADFS puts a disc's root directory: in formats S, M and L, in D, in E, and in F.
const ADFS_ROOTS: [usize; 4] = [0x200, 0x400, 0x800, 0xc8800];
/// The bytes that are unzipped from a gzipped file. They reach every root but format F's.
const START_BYTES: usize = 0x810;

impl Unsupported {
    /// Names a file that is none of the kinds that Beebtone reads. The extension, in lower case,
    /// counts only for binary data that has no known signature.
    pub fn of(bytes: &[u8], extension: &str) -> Option<Self> {
        let start = gzip::start_of(bytes, START_BYTES);
        if let Some((_, kind)) = SIGNATURES.iter().find(|(magic, _)| start.starts_with(magic)) {
            return Some(*kind);
        }
        if is_adfs(bytes) || is_adfs(&start) {
            return Some(Self::Adfs);
        }
        let named = match extension {
            // The Amiga's discs are also named .adf.
            "adf" | "adl" | "adm" | "ads" if !start.starts_with(b"DOS") => Self::Adfs,
            "csw" => Self::Csw,
            "hfe" => Self::RawTracks("HFE"),
            "snp" | "uefstate" => Self::Snapshot,
            _ => return None,
        };
        basic::decode(bytes).is_err().then_some(named)
    }
}

/// A directory has a name in its first bytes. Text could have that name in the same place, but it
/// would not have the zeros of the disc's map before it.
fn is_adfs(bytes: &[u8]) -> bool {
    ADFS_ROOTS.into_iter().any(|root| match bytes.split_at_checked(root) {
        Some((map, [_, b'H', b'u', b'g', b'o', ..] | [_, b'N', b'i', b'c', b'k', ..]))
        | Some((map, [_, _, _, _, b'S', b'B', b'P', b'r', ..])) => {
            map.iter().filter(|byte| **byte == 0).count() > 128
        }
        _ => false,
    })
}
