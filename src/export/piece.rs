//! A piece is a MIDI score, a listing or a VGM that has been checked and is ready to play.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use super::listing::{self, Fault};
use crate::basic::Listing;
use crate::formats::vgm::{Vgm, VgmPlayer};
use crate::mos::{Channel, TICKS_PER_SECOND};
use crate::score::{LoopedPerformance, MIN_LOOP_SECONDS, Performance, Player, Score};
use crate::settings::Setup;
use crate::synth::{Band, ENVELOPES, Mode};

pub enum Piece {
    /// A listing is a score of one held key, so its `seconds` come from running the program.
    Score {
        score: Score,
        seconds: f64,
    },
    Vgm(Vgm),
}

/// A way in which a piece will not play as its user may expect.
#[derive(Debug)]
pub enum PieceWarning {
    /// The listing stopped with an error after it had made a sound.
    StoppedEarly(Fault),
    /// The listing tried to `*LOAD` a file, and this error says why it could not.
    LoadSkipped(String),
    /// The listing went on without its machine code or its picture. The text names the line.
    Omitted(String),
    /// The listing uses envelopes that it never defines. Their slots count from 0.
    UndefinedEnvelopes(Vec<usize>),
}

impl Piece {
    /// Fails if the setup plays a listing with each key, and that listing makes no sound.
    pub fn of_score(
        score: Score,
        setup: &Setup,
        warnings: &mut Vec<PieceWarning>,
    ) -> Result<Self, Fault> {
        if setup.patch.sound.mode == Mode::Listing {
            listing::check(&setup.listing, warnings)?;
        }
        Ok(Self::Score { seconds: score.seconds(), score })
    }

    /// Changes the setup so that it plays the listing as written, with the setup's keys as the
    /// program's input. `seconds` is the length of the render, if the user chose one.
    pub fn of_listing(
        listing: Arc<Listing>,
        setup: &mut Setup,
        seconds: Option<f64>,
        warnings: &mut Vec<PieceWarning>,
    ) -> Result<Self, Fault> {
        (setup.patch, setup.band) = (listing::patch_as_written(&setup.patch), Band::default());
        setup.listing = listing::run_for(listing, setup.listing.keys(), seconds);
        listing::check(&setup.listing, warnings)?;

        let recording = setup.listing.recording();
        let undefined = recording.undefined_envelopes(ENVELOPES);
        if !undefined.is_empty() {
            warnings.push(PieceWarning::UndefinedEnvelopes(undefined));
        }
        let seconds = f64::from(recording.ticks.unwrap_or(0)) / f64::from(TICKS_PER_SECOND);
        Ok(Self::Score { score: Score::middle_c(), seconds })
    }

    /// The length of one pass, without the time that the last notes take to die away. It is 0 for
    /// a listing that never ends.
    pub fn seconds(&self) -> f64 {
        match self {
            Self::Score { seconds, .. } => *seconds,
            Self::Vgm(vgm) => vgm.seconds(),
        }
    }

    /// Makes the whole of a score its loop, if it marks none and is not endless. With `passes`, it
    /// is played that many times, and its last notes then die away.
    pub fn loop_whole_score(&mut self, passes: Option<u32>) {
        if let Self::Score { score, seconds } = self
            && score.loop_seconds.is_none()
            && *seconds >= MIN_LOOP_SECONDS
        {
            (score.loop_seconds, score.loop_passes) = (Some(0.0..*seconds), passes);
        }
    }

    /// Whether the piece goes on to its end after the last pass of its loop.
    pub fn leaves_its_loop(&self) -> bool {
        matches!(self, Self::Score { score, .. } if score.loop_passes.is_some())
    }

    /// The section that repeats, if the piece has one.
    pub fn loop_seconds(&self) -> Option<Range<f64>> {
        match self {
            Self::Score { score, .. } => score.loop_seconds.clone(),
            Self::Vgm(vgm) => vgm.loop_seconds(),
        }
    }

    /// How many times the loop plays when the user asks for `loops`. A VGM can change the number.
    pub fn loops_for(&self, loops: u32) -> u32 {
        match self {
            Self::Score { .. } => loops,
            Self::Vgm(vgm) => vgm.loops_for(loops),
        }
    }

    /// Returns a player at the start of the piece. With `solo`, only that channel is heard.
    pub fn player(
        &self,
        setup: &Setup,
        sample_rate: f64,
        follows_loop: bool,
        solo: Option<Channel>,
    ) -> Box<dyn Player + '_> {
        match self {
            Self::Vgm(vgm) => {
                let solo = solo.map(Channel::generator);
                Box::new(VgmPlayer::new(vgm, &setup.patch.machine, sample_rate, follows_loop, solo))
            }
            Self::Score { score, .. } => {
                let mut engine = setup.engine(sample_rate);
                engine.solo(solo);
                engine.count_losses();
                let performance = Performance::new(score, engine, sample_rate);
                match &score.loop_seconds {
                    Some(section) if follows_loop => {
                        Box::new(LoopedPerformance::new(performance, section, score.loop_passes))
                    }
                    _ => Box::new(performance),
                }
            }
        }
    }
}

/// The text names no flag, so that the editor can show it too.
impl fmt::Display for PieceWarning {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::StoppedEarly(fault) => write!(f, "{fault}; the sound up to there is kept"),
            Self::LoadSkipped(error) => write!(f, "*LOAD was skipped, because {error}"),
            Self::Omitted(warning) => f.write_str(warning),
            Self::UndefinedEnvelopes(slots) => {
                let numbers: Vec<_> = slots.iter().map(|slot| (slot + 1).to_string()).collect();
                write!(
                    f,
                    "the listing never defines envelope {}, so the patch's envelope is used; on \
                     a BBC Micro those notes would be silent",
                    numbers.join(" or ")
                )
            }
        }
    }
}
