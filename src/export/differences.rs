//! Says in one line how a file for real chips will sound different from the instrument.

use super::ChipFormat;
use crate::formats::vgm::LostFeatures;

const NOTICEABLE_CENTS: i32 = 10;

/// The differences that a listener would notice. The patch's gain is not one of them, since a
/// file's loudness is set by whatever plays it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Differences {
    pub loses_stereo: bool,
    pub loses_pulse_width: bool,
    pub loses_waveform: bool,
    /// A smooth change of level has to move in the attenuator's steps.
    pub has_stepped_fades: bool,
    /// The patch's Board or Speaker filter is not applied.
    pub loses_filter: bool,
    /// The patch is for another machine's chip, and a BBC Micro's plays it.
    pub changes_chip: bool,
    /// A VGM's soft bass switches a tone of period 1, and libgme mutes periods of 8 or less.
    pub has_soft_bass: bool,
    pub loses_samples: bool,
    pub loses_second_clock: bool,
    pub loses_second_volume: bool,
    /// How far periodic noise is out of tune at worst, in cents. It is negative if flat.
    pub noise_cents: i32,
    /// The number of notes that were too low for a real chip.
    pub notes_moved_up: usize,
}

impl Differences {
    /// Returns one sentence that names them all, or `None` if there are none.
    pub fn summary(&self, format: ChipFormat) -> Option<String> {
        let moved_up = match self.notes_moved_up {
            1 => "1 note that is too low for the chip is moved up by octaves".into(),
            notes => format!("{notes} notes that are too low for the chip are moved up by octaves"),
        };
        let direction = if self.noise_cents > 0 { "sharp" } else { "flat" };
        let noise = format!(
            "periodic noise that has a fixed rate, or follows a tone that is heard, is up to {} \
             cents {direction}",
            self.noise_cents.abs()
        );
        let clauses = [
            (self.loses_stereo, "the sound is mono"),
            (self.loses_pulse_width && !self.loses_waveform, "pulse waves become square waves"),
            (self.loses_waveform, "all waves become square waves"),
            (self.has_stepped_fades, "fades move in 2 dB steps"),
            (self.loses_filter, "the tone is brighter without the output filter"),
            (self.changes_chip, "the chip is a BBC Micro's instead of the chosen variant"),
            (
                self.has_soft_bass,
                "soft bass is silent in some players, such as those that use libgme",
            ),
            (self.loses_samples, "sampled sound is lost"),
            (self.loses_second_clock, "the second chip changes pitch to the first chip's clock"),
            (self.loses_second_volume, "the second chip plays at the first chip's volume"),
            (self.noise_cents.abs() >= NOTICEABLE_CENTS, &*noise),
            (self.notes_moved_up > 0, &*moved_up),
        ];
        let clauses: Vec<_> =
            clauses.into_iter().filter(|(applies, _)| *applies).map(|(_, text)| text).collect();
        let list = match clauses.split_last()? {
            (only, []) => (*only).to_owned(),
            (last, others) => format!("{}, and {last}", others.join(", ")),
        };
        let place = if format == ChipFormat::Disc { "on the disc" } else { "in the VGM" };
        Some(format!("{place}, {list}"))
    }
}

impl From<LostFeatures> for Differences {
    fn from(lost: LostFeatures) -> Self {
        Self {
            loses_stereo: lost.stereo,
            loses_samples: lost.samples,
            loses_second_clock: lost.second_clock,
            loses_second_volume: lost.second_volume,
            ..Self::default()
        }
    }
}
