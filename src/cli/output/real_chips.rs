//! Renders to a VGM or a disc, and says how it will sound different on real chips.

use std::path::Path;

use anyhow::{Result, anyhow, ensure};

use super::{finish, warn_of_silence};
use crate::basic::Medium;
use crate::cli::arguments::Render;
use crate::cli::files::Files;
use crate::cli::losses::warn_of_losses;
use crate::cli::program::MAX_INPUT_BYTES;
use crate::cli::progress::{render_blocks, run_blocks};
use crate::cli::warn;
use crate::export::{Capture, ChipFormat, Differences, Length, Piece};
use crate::formats::vgm::{Tag, Vgm};
use crate::formats::{ChipLog, DoesNotFit, SAMPLE_RATE, is_made_disc, read_image, read_limited};
use crate::score::Score;
use crate::settings::Setup;

/// `input` is the file that was read, which gives the title if nothing else does.
pub fn real_chips(
    files: &Files,
    piece: &Piece,
    setup: &Setup,
    format: ChipFormat,
    input: &Path,
    arguments: &Render,
) -> Result<()> {
    let file = files.create(&arguments.output)?;
    let (bytes, differences) = match piece {
        Piece::Vgm(vgm)
            if format != ChipFormat::Disc && arguments.frames.is_none() && !arguments.normalize =>
        {
            (format.gzip_if_vgz(copy_of(vgm, arguments)?)?, Differences::default())
        }
        _ => encode(piece, setup, format, input, arguments)?,
    };
    let replaced = if format == ChipFormat::Disc { own_files_on(&arguments.output) } else { None };
    finish(file, &bytes, &arguments.output)?;
    if let Some(names) = replaced {
        warn(format!("{} has been replaced, and it held {names}", arguments.output.display()));
    }
    if let Some(summary) = differences.summary(format) {
        warn(summary);
    }
    Ok(())
}

/// Names the files on a disc, unless it has none or is only an earlier render.
fn own_files_on(path: &Path) -> Option<String> {
    let disc = read_image(&read_limited(path, MAX_INPUT_BYTES).ok()?, "ssd")?.ok()?;
    let names: Vec<_> = disc.files.iter().map(|file| file.name.to_string()).collect();
    (!names.is_empty() && !is_made_disc(&disc)).then(|| names.join(", "))
}

/// Logs the piece's register writes, and returns the bytes of the file that is made from them.
fn encode(
    piece: &Piece,
    setup: &Setup,
    format: ChipFormat,
    input: &Path,
    arguments: &Render,
) -> Result<(Vec<u8>, Differences)> {
    let (log, mut tag, mut differences) = match piece {
        Piece::Score { score, seconds } => log_score(score, *seconds, setup, format, arguments)?,
        Piece::Vgm(vgm) => log_vgm(vgm, arguments)?,
    };
    if !log.has_sound() {
        warn_of_silence(piece, arguments);
    }
    if tag.title().is_empty() {
        tag = tag.named(&default_title(setup, input), "");
    }
    let tag = named_by_flags(tag, arguments);
    let file = format.on_frames(arguments.frames).encode(&log, &tag).map_err(with_advice)?;
    differences.notes_moved_up += file.mistuning.notes_moved_up;
    differences.noise_cents = file.mistuning.noise_cents;
    Ok((file.bytes, differences))
}

/// A score that loops ends where its loop does, unless it is given a length.
fn log_score(
    score: &Score,
    seconds: f64,
    setup: &Setup,
    format: ChipFormat,
    arguments: &Render,
) -> Result<(ChipLog, Tag, Differences)> {
    let (chips, max_chips) = (setup.patch.machine.chips, format.max_chips());
    let holds = if format == ChipFormat::Disc {
        "a BBC Micro has one chip".into()
    } else {
        format!("a VGM holds {max_chips} chips at most")
    };
    ensure!(chips <= max_chips, "{holds}, and chips is {chips}; use --set chips={max_chips}");

    let section = score.loop_seconds.clone().filter(|_| arguments.seconds.is_none());
    let length = Length::new(
        section.as_ref().map(|section| section.end).or(arguments.seconds),
        seconds,
        SAMPLE_RATE,
    )?;
    let play = |boost: u8, run: &dyn Fn(&mut Capture) -> Result<()>| {
        let target = format.on_frames(arguments.frames);
        let mut capture = Capture::new(score, &setup.patch, target, |patch, rate| {
            let mut engine = Setup { patch, ..setup.clone() }.engine(rate);
            engine.boost(boost);
            engine
        });
        run(&mut capture).map(|()| capture.finish())
    };
    // The piece is played again at the higher level, since the first log has lost its softest sounds.
    let measure =
        |capture: &mut Capture| run_blocks(length, |frames| Ok(capture.run(frames))).map(drop);
    let boost = if arguments.normalize { play(0, &measure)?.headroom } else { 0 };
    let mut captured =
        play(boost, &|capture| render_blocks(length, |frames| Ok(capture.run(frames))))?;
    captured.log.loop_start =
        section.map(|section| (section.start * f64::from(SAMPLE_RATE)).round() as u32);
    warn_of_losses(captured.losses, &setup.patch, max_chips, arguments);
    Ok((captured.log, captured.tag.named(&score.title, &score.author), captured.differences))
}

fn log_vgm(vgm: &Vgm, arguments: &Render) -> Result<(ChipLog, Tag, Differences)> {
    let length = Length::new(arguments.seconds, vgm.seconds(), SAMPLE_RATE)?;
    let samples = arguments.seconds.map(|_| length.min_frames as u32);
    let (mut log, lost) = vgm.to_log(samples)?;
    if arguments.normalize {
        log.normalize();
    }
    Ok((log, vgm.tag(), lost.into()))
}

fn copy_of(vgm: &Vgm, arguments: &Render) -> Result<Vec<u8>> {
    ensure!(
        arguments.seconds.is_none(),
        "--seconds needs --frames here, because otherwise a VGM is copied unchanged"
    );
    Ok(match (&arguments.title, &arguments.author) {
        (None, None) => vgm.bytes.clone(),
        _ => vgm.with_tag(&named_by_flags(vgm.tag(), arguments)),
    })
}

fn named_by_flags(tag: Tag, arguments: &Render) -> Tag {
    let [title, author] =
        [&arguments.title, &arguments.author].map(|name| name.as_deref().unwrap_or_default());
    tag.named(title, author)
}

/// Returns the program's name if it came from a disc or tape, or else the input file's name.
fn default_title(setup: &Setup, input: &Path) -> String {
    let volume = setup.listing.volume();
    match volume.files.first() {
        Some(program) if volume.medium != Medium::File => program.name.leaf.clone(),
        _ => input.file_stem().unwrap_or_default().to_string_lossy().into(),
    }
}

fn with_advice(error: anyhow::Error) -> anyhow::Error {
    match error.downcast_ref() {
        Some(DoesNotFit { seconds, .. }) => anyhow!("{error}: use --seconds {seconds}"),
        None => error,
    }
}
