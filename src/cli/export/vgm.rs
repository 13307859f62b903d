//! Renders to VGM, for real chips, and says what they cannot do.

use std::io::{self, Seek, Write};

use anyhow::{Context, Result, ensure};
use flate2::Compression;
use flate2::write::GzEncoder;

use super::{Piece, create};
use crate::basic::Medium;
use crate::cli::arguments::Render;
use crate::cli::length::Length;
use crate::cli::losses::warn_of_losses;
use crate::cli::progress::{BLOCK_FRAMES, render_blocks};
use crate::cli::warn;
use crate::formats::vgm::{MOST_CHIPS, SAMPLE_RATE, Tag, VgmWriter};
use crate::formats::{Performance, Player, Score, extension};
use crate::settings::Setup;
use crate::synth::{Model, Output, Tuning};

pub fn vgm(piece: &Piece, mut setup: Setup, arguments: &Render) -> Result<()> {
    let chips = setup.patch.chips;
    ensure!(
        chips <= MOST_CHIPS,
        "a VGM holds {MOST_CHIPS} chips at most, and chips is {chips}; use --set chips={MOST_CHIPS}"
    );
    if setup.patch.tuning == Tuning::Concert {
        setup.patch.tuning = Tuning::Chip;
    }
    let mut file = create(&arguments.output, &arguments.input)?;
    let cannot_write = || format!("cannot write {}", arguments.output.display());

    // The header is written last, which a gzip stream does not allow.
    let mut plain = tempfile::tempfile().context("cannot make a temporary file")?;
    match piece {
        Piece::Score { score, seconds } => {
            if !record(score, *seconds, &setup, arguments, &mut plain)? {
                piece.warn_of_silence(arguments);
            }
        }
        Piece::Vgm(vgm) => {
            ensure!(
                arguments.seconds.is_none(),
                "a VGM is copied to a VGM as it is, so --seconds cannot apply"
            );
            plain.write_all(&vgm.bytes).with_context(cannot_write)?;
        }
    }
    let copied = plain.rewind().and_then(|()| {
        if extension(&arguments.output) == "vgz" {
            let mut zipped = GzEncoder::new(&mut file, Compression::default());
            io::copy(&mut plain, &mut zipped).and_then(|_| zipped.try_finish())
        } else {
            io::copy(&mut plain, &mut file).map(drop)
        }
    });
    copied.with_context(cannot_write)?;
    file.commit()?;

    warn_of_left_out(&[
        (setup.patch.output != Output::Clean, "output (the Board or Speaker filter)"),
        (setup.patch.gain_db != 0.0, "gain"),
        (arguments.rate.is_some_and(|rate| rate != SAMPLE_RATE), "--rate"),
        (arguments.bits.is_some(), "--bits"),
    ]);
    Ok(())
}

/// Says whether anything will be heard.
fn record(
    score: &Score,
    seconds: f64,
    setup: &Setup,
    arguments: &Render,
    output: impl Write + Seek,
) -> Result<bool> {
    let length = Length::new(arguments.seconds, seconds, SAMPLE_RATE)?;
    let mut engine = setup.engine(SAMPLE_RATE.into());
    engine.play_for_real_chips();
    engine.count_losses();
    let mut performance = Performance::new(score, engine, SAMPLE_RATE.into());
    let mut writer = VgmWriter::new(output, setup.patch.model.variant(), setup.patch.chips)?;

    let (mut left, mut right) = ([0.0; BLOCK_FRAMES], [0.0; BLOCK_FRAMES]);
    let samples = render_blocks(length, SAMPLE_RATE, |frames| {
        performance.render(&mut left[..frames], &mut right[..frames]);
        for write in performance.engine.drain_log() {
            writer.write(write)?;
        }
        Ok(performance.is_over())
    })?;
    let system = match setup.patch.model {
        Model::BbcMicro => "BBC Micro",
        Model::Ti => "ColecoVision",
        Model::SegaNtsc | Model::SegaPal => "Sega Master System",
    };
    let has_sound = writer.has_sound();
    writer.finish(samples, &Tag { title: &title(setup, arguments), system })?;

    warn_of_losses(performance.engine.losses(), &setup.patch, MOST_CHIPS);
    let omissions = performance.engine.omissions();
    warn_of_left_out(&[
        (omissions.pan, "pan (a part's pan, CC 10, or the left and right dynamics)"),
        (omissions.pulse_width, "pulse width (the width dynamic)"),
        (
            omissions.exact_level,
            "smooth levels (the level dynamic, CC 7, CC 11 and master volume move in 2 dB steps instead)",
        ),
    ]);
    Ok(has_sound)
}

/// A program from a disc or tape has a name of its own.
fn title(setup: &Setup, arguments: &Render) -> String {
    let volume = setup.listing.volume();
    match volume.files.first() {
        Some(program) if volume.medium != Medium::File => program.name.leaf.clone(),
        _ => arguments.input.file_stem().unwrap_or_default().to_string_lossy().into(),
    }
}

fn warn_of_left_out(settings: &[(bool, &str)]) {
    for (_, setting) in settings.iter().filter(|(is_used, _)| *is_used) {
        warn(format!("left out of the VGM, as a real chip has no such thing: {setting}"));
    }
}
