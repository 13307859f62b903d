//! A WAV that is made in memory, for the editor to save.

use std::io::Cursor;

use anyhow::{Result, ensure};

use crate::formats::{WavFormat, WavWriter};

pub struct WavFile {
    pub bytes: Vec<u8>,
    /// The ways in which the file may not be what the user expects.
    pub warnings: Vec<String>,
}

impl WavFile {
    /// `play` writes the samples, and returns its own warnings. It is an error if they are silent.
    pub fn new(
        format: WavFormat,
        play: impl FnOnce(&mut WavWriter<&mut Cursor<Vec<u8>>>) -> Result<Vec<String>>,
    ) -> Result<Self> {
        let mut file = Cursor::default();
        let mut writer = WavWriter::new(&mut file, format, 0);
        let mut warnings = play(&mut writer)?;
        let peak = writer.peak();
        ensure!(!format.depth.rounds_to_zero(peak), "there is nothing to hear");
        if peak > 1.0 {
            let excess_db = (20.0 * peak.log10()).ceil();
            warnings.push(format!("the sound is clipped, so turn Gain down by {excess_db} dB"));
        }
        writer.finish()?;
        Ok(Self { bytes: file.into_inner(), warnings })
    }
}
