//! Plays a BASIC listing as it was written, rather than as a sound that keys play.

use std::fmt;
use std::sync::Arc;

use super::PieceWarning;
use crate::basic::{DEFAULT_MAX_TICKS, Listing};
use crate::mos::TICKS_PER_SECOND;
use crate::settings::Setup;
use crate::synth::{Machine, Mode, Patch, Sound, Tuning};

/// Why a listing stopped early or made no sound.
#[derive(Debug)]
pub enum Fault {
    /// The program stopped with this error, which gives its line.
    Stopped(String),
    /// The program stopped with this error while waiting for a key, and had been given none.
    NeedsKeys(String),
    /// The program stopped with this error while waiting for a key, having used all of its keys.
    NeedsMoreKeys(String),
    /// The program never reached a SOUND statement. The text says so, with any likely cause.
    NoSound(String),
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (Self::Stopped(text)
        | Self::NeedsKeys(text)
        | Self::NeedsMoreKeys(text)
        | Self::NoSound(text)) = self;
        f.write_str(text)
    }
}

/// Puts a listing in a setup, in the machine's own tuning. Apply the user's settings after this,
/// so that they can choose another tuning.
pub fn load(setup: &mut Setup, listing: &Arc<Listing>) {
    setup.listing = listing.clone();
    setup.patch.machine.tuning = Tuning::BbcMicro;
}

/// Returns the patch with which middle C plays the listing unchanged, on one chip.
pub fn patch_as_written(patch: &Patch) -> Patch {
    let Machine { general_midi, noise_channel, .. } = Machine::default();
    let Sound { listing_tempo, noise_split, noise_layer, .. } = Sound::default();
    Patch {
        machine: Machine { chips: 1, general_midi, noise_channel, ..patch.machine },
        sound: Sound {
            mode: Mode::Listing,
            listing_tempo,
            noise_split,
            noise_layer,
            ..patch.sound
        },
    }
}

/// Runs the listing again if it needs other keys, or if it is endless and `seconds` is longer than
/// the time that it has been run for.
pub fn run_for(mut listing: Arc<Listing>, keys: &str, seconds: Option<f64>) -> Arc<Listing> {
    if listing.keys() != keys {
        listing = Arc::new(listing.with_keys(keys));
    }
    let ticks = seconds.map_or(0, |seconds| (seconds * f64::from(TICKS_PER_SECOND)).ceil() as u32);
    if ticks > DEFAULT_MAX_TICKS && listing.recording().ticks.is_none() {
        listing = Arc::new(listing.recorded_for(ticks));
    }
    listing
}

/// Fails if the listing makes no sound. An error after its first sound is only a warning.
pub(super) fn check(listing: &Listing, warnings: &mut Vec<PieceWarning>) -> Result<(), Fault> {
    let outcome = listing.outcome();
    let fault = |causes: &str| {
        let error = outcome.error.as_ref()?;
        let text = format!("{error}{causes}");
        Some(match error.waits_for_a_key() {
            true if listing.keys().is_empty() => Fault::NeedsKeys(text),
            true => Fault::NeedsMoreKeys(text),
            false => Fault::Stopped(text),
        })
    };
    if !outcome.recording.makes_sound() {
        let causes = outcome.omissions.as_causes_of_silence();
        return Err(fault(&causes).unwrap_or_else(|| {
            let trapped = outcome.trapped.as_ref();
            let caught = trapped.map(|error| format!("; its ON ERROR caught this: {error}"));
            let caught = caught.unwrap_or_default();
            Fault::NoSound(format!("the listing never reaches a SOUND statement{causes}{caught}"))
        }));
    }
    let omissions = outcome.omissions.warnings();
    warnings.extend(omissions.map(|warning| PieceWarning::Omitted(warning.to_string())));
    warnings.extend(fault("").map(PieceWarning::StoppedEarly));
    if let Some(error) = &outcome.missing_file {
        warnings.push(PieceWarning::LoadSkipped(error.to_string()));
    }
    Ok(())
}
