//! The filing system. It reads only the listing's own volume, and writes nothing anywhere.

use crate::basic::error::{Excerpt, Reason};
use crate::basic::file_name::{Medium, Name};
use crate::basic::volume::{File, Volume};

const FIRST_CHANNEL: i32 = 0x11;
const CHANNELS: usize = 5;

/// An open file. A file opened for output is empty, and stays empty.
#[derive(Clone, Copy)]
pub struct Stream<'a> {
    pub bytes: &'a [u8],
    pub position: usize,
}

impl Stream<'_> {
    pub fn is_at_end(&self) -> bool {
        self.position >= self.bytes.len()
    }

    pub fn next_byte(&mut self) -> Result<u8, Reason> {
        self.position += 1;
        self.bytes.get(self.position - 1).copied().ok_or(Reason::BadChannel)
    }
}

pub struct Files<'a> {
    volume: &'a Volume,
    /// The current drive and directory.
    pub current: Name,
    /// The index of the file that was last found, which stands for the position of a tape.
    last_found: usize,
    streams: [Option<Stream<'a>>; CHANNELS],
    /// The first file that was skipped because there is no disc or tape.
    missing: Option<Excerpt>,
}

impl<'a> Files<'a> {
    /// The current drive starts as the one that the program came from.
    pub fn new(volume: &'a Volume) -> Self {
        let drive = volume.files.first().and_then(|program| program.name.drive);
        let current = Name { drive, ..volume.root() };
        Self { volume, current, last_found: 0, streams: [None; _], missing: None }
    }

    pub fn find(&mut self, name: &[u8]) -> Result<&'a File, Reason> {
        let (files, medium) = (&self.volume.files, self.volume.medium);
        let name: String = name.iter().copied().map(char::from).collect();
        let found = match medium {
            Medium::File => return Err(Reason::NoDiscOrTape(name.as_str().into())),
            // On a tape, no name means the next file.
            Medium::Tape if name.is_empty() => files.get(self.last_found + 1),
            // A tape winds on to the next file of that name, and is rewound if there is none.
            Medium::Tape => {
                let (behind, ahead) = files.split_at(files.len().min(self.last_found + 1));
                let wanted = Name::parse(&name, medium);
                ahead.iter().chain(behind).find(|file| file.name.matches(&wanted))
            }
            Medium::Disc => self.volume.find(&name, &self.current).first().copied(),
        };
        let file = found.ok_or_else(|| Reason::NoSuchFile(name.as_str().into(), medium))?;
        self.last_found = files.iter().position(|other| std::ptr::eq(other, file)).unwrap_or(0);
        Ok(file)
    }

    /// Like [`Self::find`], but returns `None` if the listing came with no disc or tape. The
    /// program can then continue without the file, which is usually only a picture.
    pub fn find_if_possible(&mut self, name: &[u8]) -> Result<Option<&'a File>, Reason> {
        match self.find(name) {
            Err(Reason::NoDiscOrTape(name)) => {
                self.missing.get_or_insert(name);
                Ok(None)
            }
            outcome => outcome.map(Some),
        }
    }

    pub fn medium(&self) -> Medium {
        self.volume.medium
    }

    pub fn take_missing(&mut self) -> Option<Excerpt> {
        self.missing.take()
    }

    /// Opens a file, and returns its channel number, or 0 if no channel is free.
    pub fn open(&mut self, bytes: &'a [u8]) -> i32 {
        let free = (FIRST_CHANNEL..).zip(&mut self.streams).find(|(_, stream)| stream.is_none());
        let Some((channel, stream)) = free else { return 0 };
        *stream = Some(Stream { bytes, position: 0 });
        channel
    }

    /// Closes a channel. Channel 0 closes every file.
    pub fn close(&mut self, wanted: i32) {
        for (channel, stream) in (FIRST_CHANNEL..).zip(&mut self.streams) {
            if wanted == 0 || wanted == channel {
                *stream = None;
            }
        }
    }

    pub fn stream(&mut self, wanted: i32) -> Result<&mut Stream<'a>, Reason> {
        let found =
            (FIRST_CHANNEL..).zip(&mut self.streams).find(|(channel, _)| *channel == wanted);
        found.and_then(|(_, stream)| stream.as_mut()).ok_or(Reason::BadChannel)
    }
}
