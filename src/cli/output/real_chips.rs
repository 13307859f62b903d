//! Renders to a VGM or a disc, and says what real chips cannot do.

use std::io::Write;

use anyhow::{Context, Result, anyhow, ensure};

use super::{Piece, create};
use crate::basic::Medium;
use crate::cli::arguments::Render;
use crate::cli::losses::warn_of_losses;
use crate::cli::progress::render_blocks;
use crate::cli::signals::ensure_not_interrupted;
use crate::cli::warn;
use crate::export::{Capture, Format, Length};
use crate::formats::vgm::{Tag, Vgm};
use crate::formats::{ChipLog, DoesNotFit, SAMPLE_RATE, Score};
use crate::settings::Setup;
use crate::synth::{Output, Patch};

pub fn real_chips(piece: &Piece, setup: &Setup, format: Format, arguments: &Render) -> Result<()> {
    let mut file = create(&arguments.output, &arguments.input)?;
    let mut warnings = Vec::new();
    let bytes = match piece {
        Piece::Vgm(vgm) if format != Format::Disc && arguments.frames.is_none() => {
            warnings.extend(unused_settings(&setup.patch, format));
            format.wrap(copy_of(vgm, arguments)?)?
        }
        _ => {
            let (log, tag) = match piece {
                Piece::Score { score, seconds } => {
                    capture(score, *seconds, setup, format, arguments, &mut warnings)?
                }
                Piece::Vgm(vgm) => {
                    warnings.extend(unused_settings(&setup.patch, format));
                    take_apart(vgm, arguments, &mut warnings)?
                }
            };
            if !log.has_sound() {
                piece.warn_of_silence(arguments);
            }
            let tag = if tag.title().is_empty() {
                tag.named(&name_of(setup, arguments), "")
            } else {
                tag
            };
            format
                .file(&log, arguments.frames, &named(tag, arguments), &mut warnings)
                .map_err(with_remedy)?
        }
    };
    file.write_all(&bytes)
        .with_context(|| format!("cannot write {}", arguments.output.display()))?;
    ensure_not_interrupted()?;
    file.commit()?;

    let flags = [
        (arguments.rate.is_some_and(|rate| rate != SAMPLE_RATE), "--rate"),
        (arguments.bits.is_some(), "--bits"),
    ];
    warnings.extend(
        flags.into_iter().filter(|(is_given, _)| *is_given).map(|(_, flag)| format.left_out(flag)),
    );
    for warning in warnings {
        warn(warning);
    }
    Ok(())
}

/// A score that loops ends where its loop does, unless it is given a length.
fn capture(
    score: &Score,
    seconds: f64,
    setup: &Setup,
    format: Format,
    arguments: &Render,
    warnings: &mut Vec<String>,
) -> Result<(ChipLog, Tag)> {
    let (chips, most) = (setup.patch.chips, format.max_chips());
    let holds = if format == Format::Disc {
        "a BBC Micro has one chip".into()
    } else {
        format!("a VGM holds {most} chips at most")
    };
    ensure!(chips <= most, "{holds}, and chips is {chips}; use --set chips={most}");

    let looped = score.looped.clone().filter(|_| arguments.seconds.is_none());
    let length = Length::new(
        looped.as_ref().map(|looped| looped.end).or(arguments.seconds),
        seconds,
        SAMPLE_RATE,
    )?;
    let mut capture = Capture::new(score, &setup.patch, format, |patch, rate| {
        Setup { patch, ..setup.clone() }.engine(rate)
    });
    render_blocks(length, |frames| Ok(capture.run(frames)))?;

    let mut captured = capture.finish();
    captured.log.loop_start =
        looped.map(|looped| (looped.start * f64::from(SAMPLE_RATE)).round() as u32);
    warn_of_losses(captured.losses, &setup.patch, most);
    warnings.append(&mut captured.warnings);
    Ok((captured.log, captured.tag.named(&score.title, &score.author)))
}

fn take_apart(vgm: &Vgm, arguments: &Render, warnings: &mut Vec<String>) -> Result<(ChipLog, Tag)> {
    let length = Length::new(arguments.seconds, vgm.seconds(), SAMPLE_RATE)?;
    let samples = arguments.seconds.map(|_| length.min_frames as u32);
    Ok((vgm.to_log(samples, warnings)?, vgm.tag()))
}

fn copy_of(vgm: &Vgm, arguments: &Render) -> Result<Vec<u8>> {
    ensure!(
        arguments.seconds.is_none(),
        "a VGM is copied to a VGM as it is, so --seconds cannot apply without --frames"
    );
    Ok(match (&arguments.title, &arguments.author) {
        (None, None) => vgm.bytes.clone(),
        _ => vgm.with_tag(&named(vgm.tag(), arguments)),
    })
}

/// The only two that a VGM heeds when it is played.
fn unused_settings(patch: &Patch, format: Format) -> impl Iterator<Item = String> {
    let settings = [(patch.output != Output::Clean, "output"), (patch.gain_db != 0.0, "gain")];
    settings.into_iter().filter(|(is_set, _)| *is_set).map(move |(_, name)| format.left_out(name))
}

fn named(tag: Tag, arguments: &Render) -> Tag {
    let [title, author] =
        [&arguments.title, &arguments.author].map(|name| name.as_deref().unwrap_or_default());
    tag.named(title, author)
}

/// A program from a disc or tape has a name of its own.
fn name_of(setup: &Setup, arguments: &Render) -> String {
    let volume = setup.listing.volume();
    match volume.files.first() {
        Some(program) if volume.medium != Medium::File => program.name.leaf.clone(),
        _ => arguments.input.file_stem().unwrap_or_default().to_string_lossy().into(),
    }
}

fn with_remedy(error: anyhow::Error) -> anyhow::Error {
    match error.downcast_ref() {
        Some(DoesNotFit { seconds, .. }) => anyhow!("{error}: use --seconds {seconds}"),
        None => error,
    }
}
