//! `beebtone render`: works out what to play, and for how long.

use anyhow::{Context, Result, bail, ensure};

use super::arguments::Render;
use super::export::{self, Piece};
use super::input::{Input, check_listing, extension};
use super::{settings, signals, warn};
use crate::formats::Score;
use crate::mos::TICKS_PER_SECOND;
use crate::settings::Setup;
use crate::settings::params::{SPECS, index_of};
use crate::synth::{Mode, Patch, Tuning};

pub fn render(arguments: &Render) -> Result<()> {
    let output = &arguments.output;
    let to_wav = match &*extension(output) {
        "wav" => true,
        "vgm" | "vgz" => false,
        _ => bail!("cannot write {}: the output must end in .wav, .vgm or .vgz", output.display()),
    };
    ensure!(to_wav || !arguments.stems, "--stems needs a .wav output");

    let input = Input::read(&arguments.input)?;
    let mut setup = settings::starting_setup(arguments.preset.as_deref())?;
    if let Input::Listing(listing) = &input {
        setup.listing = listing.clone();
        setup.patch.tuning = Tuning::BbcMicro;
    }
    let ids_set = settings::apply_flags(&mut setup, arguments)?;

    let piece = match input {
        Input::Midi(score) => {
            if setup.patch.mode == Mode::Listing {
                check_listing(&setup.listing).context("the patch's listing")?;
            }
            if setup.patch.mode == Mode::Multi && has_notes_for_no_part(&score, &setup.patch) {
                warn(
                    "Multi mode plays only MIDI channels 1 to 4 and the noise channel, and the file uses others",
                );
            }
            Piece::Score { seconds: score.seconds(), score }
        }
        Input::Listing(listing) => {
            warn_of_settings_for_keys(&ids_set, &setup.patch);
            let default = Patch::default();
            let Patch { noise_channel, noise_split, noise_layer, .. } = default;
            setup.patch = Patch {
                mode: Mode::Listing,
                chips: 1,
                noise_channel,
                noise_split,
                noise_layer,
                ..setup.patch
            };
            let ticks = listing.rehearsal().ticks.unwrap_or(0);
            setup.listing = listing;
            Piece::Score {
                seconds: f64::from(ticks) / f64::from(TICKS_PER_SECOND),
                score: Score::middle_c(),
            }
        }
        Input::Vgm(vgm) => {
            let Patch { output, gain_db, .. } = setup.patch;
            if setup
                != (Setup {
                    patch: Patch { output, gain_db, ..Patch::default() },
                    ..Setup::default()
                })
            {
                warn("a VGM drives the chip itself, so of the settings only output and gain apply");
            }
            Piece::Vgm(vgm)
        }
    };
    signals::catch_interrupts();
    if to_wav {
        export::wav(&piece, &setup, arguments)
    } else {
        export::vgm(&piece, setup, arguments)
    }
}

fn has_notes_for_no_part(score: &Score, patch: &Patch) -> bool {
    score
        .notes()
        .any(|(_, channel)| channel.ordinal() > 4 && channel.ordinal() != patch.noise_channel)
}

/// A listing picks its own channels, envelopes and times.
fn warn_of_settings_for_keys(ids: &[String], patch: &Patch) {
    let is_ignored = |id: &str| match id {
        "mode" => patch.mode != Mode::Listing,
        "chips" => patch.chips != 1,
        "listing" | "table_rate" | "noise_type" | "noise_channel" | "noise_split"
        | "noise_layer" => true,
        _ if id.ends_with("_source") || id.ends_with("_table") => true,
        _ => index_of(id).is_some_and(|index| SPECS[index].group == "Playing"),
    };
    let ignored: Vec<_> = ids.iter().map(String::as_str).filter(|id| is_ignored(id)).collect();
    if !ignored.is_empty() {
        warn(format!(
            "a listing plays as it is written, on one chip, so --set {} has no effect",
            ignored.join(", ")
        ));
    }
}
