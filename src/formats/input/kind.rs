//! Tells what kind of file something is, and which of the files in a zip the user wants.

use std::path::Path;

use crate::basic::Volume;
use crate::envelope::graph::Graph;
use crate::envelope::table::Table;
use crate::formats::image::{Unsupported, is_image, read_image};
use crate::formats::instrument::Instrument;
use crate::formats::scala::{Keymap, Scale};
use crate::formats::vgm::Vgm;
use crate::formats::{extension, gzip, is_midi};
use crate::text;

/// A kind of file that Beebtone reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    Midi,
    Vgm,
    Image,
    Listing,
    Instrument,
    Preset,
    Table,
    Graph,
    Scale,
    Keymap,
}

impl FileKind {
    /// The kinds that hold BASIC programs.
    pub const BASIC: &[Self] = &[Self::Listing, Self::Image];
    /// The kinds that the command renders.
    pub const MUSIC: &[Self] = &[Self::Midi, Self::Vgm, Self::Listing, Self::Image];

    /// Returns the kind to read a piece of music as, which may be an instrument given by mistake.
    /// Damaged files count too, so that their own reader can say what is wrong. Text has no
    /// signature, so anything else is a listing.
    pub fn of_music(bytes: &[u8], extension: &str) -> Self {
        // A gzipped file can be a tape as well as a VGM.
        let is_gzipped = gzip::is_gzipped(bytes);
        if Instrument::is_in(bytes) {
            Self::Instrument
        } else if is_midi(bytes) {
            Self::Midi
        } else if !is_gzipped && Vgm::has_signature(bytes) {
            Self::Vgm
        } else if read_image(bytes, extension).is_some() {
            Self::Image
        } else if is_gzipped {
            Self::Vgm
        } else {
            Self::Listing
        }
    }

    /// Whether an extension, in lower case, is one that files of this kind have.
    pub fn has_extension(self, extension: &str) -> bool {
        self.extensions().contains(&extension)
    }

    /// Names the kinds for a message, as in "preset or tracker instrument".
    pub(super) fn nouns(kinds: &[Self]) -> String {
        match kinds.iter().map(|kind| kind.noun()).collect::<Vec<_>>()[..] {
            [] => "file that is clearly the one to use".into(),
            [only] => only.into(),
            [ref others @ .., last] => format!("{} or {last}", others.join(", ")),
        }
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Midi => "MIDI file",
            Self::Vgm => "VGM",
            Self::Image => "disc or tape image",
            Self::Listing => "BASIC listing",
            Self::Instrument => "tracker instrument",
            Self::Preset => "preset",
            Self::Table => "table",
            Self::Graph => "graph",
            Self::Scale => "Scala scale",
            Self::Keymap => "Scala keymap",
        }
    }

    fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Midi => &["mid", "midi", "kar", "rmi"],
            Self::Vgm => &["vgm", "vgz"],
            Self::Image => &["ssd", "dsd", "uef"],
            Self::Listing => &["bas", "bbc"],
            Self::Instrument => &["dmp", "fui"],
            Self::Preset => &["toml"],
            Self::Table => &["syx", "eef"],
            Self::Graph => &[],
            Self::Scale => &["scl"],
            Self::Keymap => &["kbm"],
        }
    }

    /// Whether the bytes are clearly music or an instrument that Beebtone reads.
    pub(super) fn is_any_in(bytes: &[u8], extension: &str) -> bool {
        Self::MUSIC.iter().chain(&[Self::Instrument]).any(|kind| kind.is_in(bytes, extension))
    }

    /// Whether a file is clearly of this kind. Text has no signature, so its extension stands in.
    pub(super) fn is_in(self, bytes: &[u8], extension: &str) -> bool {
        let is_named = self.has_extension(extension) && !bytes.is_empty();
        match self {
            Self::Midi => is_midi(bytes),
            Self::Vgm => Vgm::has_signature(bytes),
            Self::Image => is_image(bytes, extension),
            Self::Listing => is_named || Volume::of_program(bytes).is_some(),
            Self::Instrument => is_named || Instrument::is_in(bytes),
            Self::Table => is_named || Table::from_sysex(bytes).is_ok(),
            Self::Preset | Self::Graph | Self::Scale | Self::Keymap => is_named,
        }
    }

    fn is_like(self, text: &str) -> bool {
        match self {
            Self::Midi | Self::Vgm | Self::Image | Self::Instrument => false,
            Self::Listing => is_like_a_listing(text),
            Self::Preset => text.lines().any(|row| row.replace(' ', "").starts_with("format=")),
            Self::Table => text.parse::<Table>().is_ok(),
            Self::Graph => text.parse::<Graph>().is_ok(),
            Self::Scale => text.parse::<Scale>().is_ok(),
            Self::Keymap => text.parse::<Keymap>().is_ok(),
        }
    }
}

/// How clearly a file is one of the kinds that are wanted, from the least clearly to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// Its name shows that it is a note, such as `README`.
    Note,
    Unknown,
    /// It is probably what the user wants, but is damaged, or is an image that cannot be read.
    Unreadable,
    /// It is text that reads like one of the kinds. Notes can too, so a certain file outranks it.
    Likely,
    Certain,
}

impl Fit {
    /// `bytes` is `None` if the file cannot be unpacked.
    pub fn of(name: &Path, bytes: Option<&[u8]>, kinds: &[FileKind]) -> Self {
        let extension = extension(name);
        let is_named = kinds.iter().any(|kind| kind.has_extension(&extension));
        let otherwise = if is_note(name) { Self::Note } else { Self::Unknown };
        // The user should hear of a wanted file that cannot be unpacked, even if another can.
        let Some(bytes) = bytes else { return if is_named { Self::Certain } else { otherwise } };
        if kinds.iter().any(|kind| kind.is_in(bytes, &extension)) {
            // A disc's README is sometimes a BASIC program that prints the notes.
            let is_program = Volume::of_program(bytes).is_some();
            return if is_program && otherwise == Self::Note { otherwise } else { Self::Certain };
        }
        let is_like =
            |text: String| !text.trim().is_empty() && kinds.iter().any(|kind| kind.is_like(&text));
        if otherwise != Self::Note
            && bytes.len() <= text::MAX_BYTES
            && text::decode(bytes).is_some_and(is_like)
        {
            return Self::Likely;
        }
        let is_other_image =
            kinds.contains(&FileKind::Image) && Unsupported::of(bytes, &extension).is_some();
        if is_named || is_other_image || (is_zip(bytes) && extension == "zip") {
            return Self::Unreadable;
        }
        otherwise
    }
}

/// A zip starts with its first file, or its end record if it is empty, or a mark left by spanning.
pub fn is_zip(bytes: &[u8]) -> bool {
    matches!(bytes, [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] | [b'P', b'K', 7, 8, ..])
}

fn is_note(name: &Path) -> bool {
    const STARTS: [&str; 5] = ["readme", "licence", "license", "copying", "changelog"];
    const EXTENSIONS: [&str; 9] = ["diz", "doc", "htm", "html", "inf", "m3u", "md", "nfo", "pdf"];
    let leaf = name.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let letters = leaf.replace(|character: char| !character.is_alphabetic(), "");
    STARTS.iter().any(|start| letters.starts_with(start)) || EXTENSIONS.contains(&&*extension(name))
}

/// Whether text makes a sound, and most of its rows are code. Notes may quote a SOUND or two, or
/// number their rows, but seldom do both.
fn is_like_a_listing(text: &str) -> bool {
    let makes_sound = |row: &str| {
        let row = row.to_ascii_uppercase();
        ["SOUND", "SO.", "ENVELOPE", "ENV."].into_iter().any(|keyword| {
            row.split_once(keyword).is_some_and(|(_, rest)| rest.matches(',').count() >= 3)
        })
    };
    let is_code = |row: &&str| {
        let capitals = row.bytes().take_while(u8::is_ascii_uppercase).count();
        let is_numbered = row.starts_with(|first: char| first.is_ascii_digit());
        is_numbered || capitals >= 3 || row.contains('=') || makes_sound(row)
    };
    let rows =
        || text.lines().map(|row| row.trim_matches([' ', '\t', '>'])).filter(|row| !row.is_empty());
    rows().any(makes_sound) && 2 * rows().filter(is_code).count() > rows().count()
}
