//! `beebtone render`: works out what to play, and for how long.

use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};

use super::arguments::Render;
use super::input::{Input, check_listing};
use super::output::{self, Piece};
use super::{settings, signals, warn};
use crate::basic::{Medium, USUAL_TICKS};
use crate::export::Format;
use crate::formats::{Score, extension};
use crate::mos::TICKS_PER_SECOND;
use crate::settings::Setup;
use crate::settings::params::{Group, SPECS, index_of};
use crate::synth::{ENVELOPES, Listing, Mode, Patch, Tuning};

pub fn render(arguments: &Render) -> Result<()> {
    let format = output_format(arguments)?;

    let input = Input::read(&arguments.input, arguments.program.as_deref())?;
    let mut setup = settings::starting_setup(arguments.preset.as_deref())?;
    if let Input::Listing(listing) = &input {
        setup.listing = listing.clone();
        setup.patch.tuning = Tuning::BbcMicro;
    }
    let ids_set = settings::apply_flags(&mut setup, arguments)?;
    ensure!(
        arguments.program.is_none() || setup.listing.volume().medium != Medium::File,
        "--program is for a disc or tape image, and {} is not one",
        arguments.input.display()
    );

    if arguments.channels.is_some() && !matches!(input, Input::Midi(_)) {
        warn("--channels is for a MIDI file, and has no effect here");
    }

    let piece = match input {
        Input::Midi(mut score) => {
            if let Some(plays) = arguments.channels {
                score.keep_notes_of(|channel| plays[channel]);
            }
            if setup.patch.mode == Mode::Listing {
                check_listing(&setup.listing).context("the patch's listing")?;
            } else if arguments.keys.is_some() {
                warn("--keys is for a BASIC program, and none is playing");
            }
            if setup.patch.mode_in_force() == Mode::Multi
                && has_notes_for_no_part(&score, &setup.patch)
            {
                warn(
                    "Multi mode plays only MIDI channels 1 to 4 and the noise channel, and the file uses others; --preset \"General MIDI\" plays them all",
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
                listing_tempo: default.listing_tempo,
                general_midi: default.general_midi,
                noise_channel,
                noise_split,
                noise_layer,
                ..setup.patch
            };
            setup.listing = prepared(listing, setup.listing.keys(), arguments.seconds);
            check_listing(&setup.listing).with_context(|| arguments.input.display().to_string())?;
            warn_of_undefined_envelopes(&setup.listing);
            let ticks = setup.listing.recording().ticks.unwrap_or(0);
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
    if !arguments.is_to_standard_output() {
        signals::catch_interrupts();
    }
    match format {
        None => output::wav(&piece, &setup, arguments),
        Some(format) => output::real_chips(&piece, &setup, format, arguments),
    }
}

/// `None` for a WAV. It refuses the flags that are for another kind of output.
fn output_format(arguments: &Render) -> Result<Option<Format>> {
    let extension = extension(&arguments.output);
    let format = Format::of_extension(&extension);
    ensure!(
        format.is_some() || extension == "wav" || arguments.is_to_standard_output(),
        "cannot write {}: the output must end in .wav, .vgm or .vgz, or in .ssd for a disc",
        arguments.output.display()
    );
    let Render { stems, loops, fade, frames, title, author, seconds, .. } = arguments;
    for (is_given, flag) in
        [(*stems, "--stems"), (loops.is_some(), "--loops"), (fade.is_some(), "--fade")]
    {
        ensure!(format.is_none() || !is_given, "{flag} needs a .wav output");
    }
    ensure!(!stems || !arguments.is_to_standard_output(), "--stems needs files, and not -o -");
    ensure!(
        loops.is_none() || seconds.is_none(),
        "--loops and --seconds both set the length; give one"
    );
    match (format, frames) {
        (None, Some(_)) => bail!("--frames needs a .vgm or .vgz output"),
        (Some(Format::Disc), Some(50 | 60)) => bail!("a disc always plays at --frames 100"),
        (None, None) if title.is_some() || author.is_some() => {
            warn("a WAV is given no title or author")
        }
        _ => {}
    }
    Ok(format)
}

/// With its keys, and run for as long as it will be heard.
fn prepared(mut listing: Arc<Listing>, keys: &str, seconds: Option<f64>) -> Arc<Listing> {
    if listing.keys() != keys {
        listing = Arc::new(listing.with_keys(keys));
    }
    let ticks = seconds.map_or(0, |seconds| (seconds * f64::from(TICKS_PER_SECOND)).ceil() as u32);
    if ticks > USUAL_TICKS && listing.recording().ticks.is_none() {
        listing = Arc::new(listing.recorded_for(ticks));
    }
    listing
}

fn warn_of_undefined_envelopes(listing: &Listing) {
    let slots = listing.recording().undefined_envelopes(ENVELOPES);
    let numbers: Vec<_> = slots.iter().map(|slot| (slot + 1).to_string()).collect();
    if !numbers.is_empty() {
        warn(format!(
            "the listing never defines envelope {}, so it plays the patch's; on the machine those notes would be silent",
            numbers.join(" or ")
        ));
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
        "listing" | "listing_tempo" | "files" | "table_rate" | "noise_type" | "noise_channel"
        | "noise_split" | "noise_layer" => true,
        _ if id.ends_with("_source") || id.ends_with("_table") => true,
        _ => index_of(id).is_some_and(|index| {
            matches!(SPECS[index].group, Group::Playing | Group::Song | Group::Programs)
        }),
    };
    let ignored: Vec<_> = ids.iter().map(String::as_str).filter(|id| is_ignored(id)).collect();
    if !ignored.is_empty() {
        warn(format!(
            "a listing plays as it is written, on one chip, so --set {} has no effect",
            ignored.join(", ")
        ));
    }
}
