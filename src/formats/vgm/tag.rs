//! A VGM's GD3 tag. It holds the title, game, system and author, each in English and Japanese, and
//! then the date, the file's maker and notes.

pub(super) const MAGIC: &[u8] = b"Gd3 ";
const TITLE: usize = 0;
const SYSTEM: usize = 4;
const AUTHOR: usize = 6;
const MAKER: usize = 9;
const NO_AUTHOR: &str = "Unknown";

#[derive(Clone, Debug, Default)]
pub struct Tag([String; 11]);

impl Tag {
    pub fn for_system(system: &str) -> Self {
        let mut tag = Self::default();
        tag.0[SYSTEM] = system.into();
        tag.0[MAKER] = concat!("Beebtone ", env!("CARGO_PKG_VERSION")).into();
        tag
    }

    /// Reads as much of a tag as there is. Strings that are missing are left empty.
    pub(super) fn read(bytes: &[u8]) -> Self {
        let text = bytes.strip_prefix(MAGIC).and_then(|rest| rest.get(8..)).unwrap_or_default();
        let units: Vec<u16> = text.as_chunks().0.iter().copied().map(u16::from_le_bytes).collect();
        let mut strings = units.split(|unit| *unit == 0).map(String::from_utf16_lossy);
        Self(std::array::from_fn(|_| strings.next().unwrap_or_default()))
    }

    pub fn title(&self) -> &str {
        &self.0[TITLE]
    }

    pub fn author(&self) -> &str {
        if self.0[AUTHOR] == NO_AUTHOR { "" } else { &self.0[AUTHOR] }
    }

    /// Sets the title and the author. A blank argument leaves that field as it was.
    pub fn named(mut self, title: &str, author: &str) -> Self {
        for (place, name) in [(TITLE, title), (AUTHOR, author)] {
            let name = name.replace(char::is_control, " ");
            if !name.trim().is_empty() {
                self.0[place] = name.trim().into();
            }
        }
        self
    }

    /// Makes the author acceptable to vgm-packer, a tool for the BBC Micro, which fails unless the
    /// author has an ASCII character. That tool reads only files that are on frames.
    pub(super) fn with_author_for_packer(mut self, is_on_frames: bool) -> Self {
        let author = &mut self.0[AUTHOR];
        if author.is_empty() {
            *author = NO_AUTHOR.into();
        } else if is_on_frames && !author.contains(|character: char| character.is_ascii()) {
            author.push(' ');
        }
        self
    }

    pub(super) fn bytes(&self) -> Vec<u8> {
        let units = self.0.iter().flat_map(|string| string.encode_utf16().chain([0]));
        let text: Vec<u8> = units.flat_map(u16::to_le_bytes).collect();
        [MAGIC, &0x100_u32.to_le_bytes(), &(text.len() as u32).to_le_bytes(), &text].concat()
    }
}
