//! Renders to WAV: the mix, and with `--stems` each channel.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::{Piece, create};
use crate::chip::MOST_CHIPS;
use crate::cli::arguments::Render;
use crate::cli::losses::warn_of_losses;
use crate::cli::progress::render_blocks;
use crate::cli::warn;
use crate::export::{BLOCK_FRAMES, Length};
use crate::formats::vgm::VgmPlayer;
use crate::formats::{Depth, Looped, Performance, Player, WavWriter};
use crate::mos::Channel;
use crate::settings::Setup;

const DEFAULT_RATE: u32 = 48_000;

pub fn wav(piece: &Piece, setup: &Setup, arguments: &Render) -> Result<()> {
    let (rate, depth) =
        (arguments.rate.unwrap_or(DEFAULT_RATE), arguments.bits.unwrap_or(Depth::Int24));
    let (mut length, fade_seconds) = length_and_fade(piece, arguments, rate)?;
    // A VGM loops to fill --seconds, but a MIDI file only if it is asked to.
    let is_asked_to_loop = arguments.loops.is_some() || arguments.fade.is_some();
    let follows_loop = is_asked_to_loop || (matches!(piece, Piece::Vgm(_)) && length.is_exact());
    ensure!(
        length.least_frames <= depth.most_frames(),
        "a WAV's limit of 4 GiB is {} seconds at this rate and depth, and this one needs {:.0}; \
         lower --seconds, --rate or --bits",
        depth.most_frames() / u64::from(rate),
        (length.least_frames as f64 / f64::from(rate)).ceil()
    );
    length.most_frames = length.most_frames.min(depth.most_frames());

    let stems = Channel::ALL.into_iter().filter(|_| arguments.stems).map(Some);
    let solos: Vec<_> = [None].into_iter().chain(stems).collect();
    let paths = solos.iter().map(|solo| {
        solo.map_or(arguments.output.clone(), |solo| stem_path(&arguments.output, solo))
    });
    let mut files =
        paths.map(|path| create(&path, &arguments.input)).collect::<Result<Vec<_>>>()?;
    let cannot_write = || format!("cannot write {}", arguments.output.display());
    let writers = files.iter_mut().map(|file| WavWriter::new(file, rate, depth));
    let mut writers = writers.collect::<Result<Vec<_>>>().with_context(cannot_write)?;
    let mut players: Vec<_> =
        solos.iter().map(|solo| player(piece, setup, rate.into(), *solo, follows_loop)).collect();

    let (mut left, mut right) = ([0.0; BLOCK_FRAMES], [0.0; BLOCK_FRAMES]);
    let (mut frames_left, fade_frames) =
        (length.least_frames as f64, fade_seconds * f64::from(rate));
    render_blocks(length, |frames| {
        for (player, writer) in players.iter_mut().zip(&mut writers) {
            player.render(&mut left[..frames], &mut right[..frames]);
            if fade_frames > 0.0 {
                fade(&mut left[..frames], frames_left, fade_frames);
                fade(&mut right[..frames], frames_left, fade_frames);
            }
            writer.write(&left[..frames], &right[..frames]).with_context(cannot_write)?;
        }
        frames_left -= frames as f64;
        Ok(players[0].is_over())
    })?;
    let peaks = writers
        .into_iter()
        .map(WavWriter::finish)
        .collect::<Result<Vec<_>>>()
        .with_context(cannot_write)?;
    for file in files {
        file.commit()?;
    }

    warn_of_losses(players[0].losses(), &setup.patch, MOST_CHIPS as u8);
    if depth.rounds_to_zero(peaks[0]) {
        piece.warn_of_silence(arguments);
    }
    if peaks[0] > 1.0 && depth != Depth::Float32 {
        let gain_db = (setup.patch.gain_db - 20.0 * peaks[0].log10()).floor();
        warn(format!("the output is clipped; use --set gain={gain_db} or --bits 32"));
    }
    if matches!(piece, Piece::Vgm(vgm) if vgm.looped().is_some() && !follows_loop) {
        warn(
            "the VGM loops for ever, and was played once through; --loops or --seconds follows the loop",
        );
    }
    Ok(())
}

/// As VGM players have it, the fade comes after the last whole time round.
fn length_and_fade(piece: &Piece, arguments: &Render, rate: u32) -> Result<(Length, f64)> {
    let fade = arguments.fade.unwrap_or(0.0);
    let (seconds, fade) = match (arguments.seconds, piece.looped()) {
        (Some(seconds), _) => (Some(seconds), fade.min(seconds)),
        _ if arguments.loops.is_none() && arguments.fade.is_none() => (None, 0.0),
        (None, Some(looped)) => {
            let times = f64::from(arguments.loops.unwrap_or(1));
            (Some(looped.start + times * (looped.end - looped.start) + fade), fade)
        }
        (None, None) => {
            warn("the piece has no loop, so it is played once through, with no fade");
            (None, 0.0)
        }
    };
    Ok((Length::new(seconds, piece.seconds(), rate)?, fade))
}

/// In a straight line, to nothing at the last frame.
fn fade(samples: &mut [f32], frames_left: f64, fade_frames: f64) {
    for (sample, done) in samples.iter_mut().zip(1..) {
        *sample *= ((frames_left - f64::from(done)) / fade_frames).min(1.0) as f32;
    }
}

fn player<'a>(
    piece: &'a Piece,
    setup: &Setup,
    rate: f64,
    solo: Option<Channel>,
    follows_loop: bool,
) -> Box<dyn Player + 'a> {
    match piece {
        Piece::Vgm(vgm) => Box::new(VgmPlayer::new(
            vgm,
            &setup.patch,
            rate,
            follows_loop,
            solo.map(Channel::generator),
        )),
        Piece::Score { score, .. } => {
            let mut engine = setup.engine(rate);
            engine.solo(solo);
            engine.count_losses();
            let performance = Performance::new(score, engine, rate);
            match &score.looped {
                Some(looped) if follows_loop => Box::new(Looped::new(performance, looped)),
                _ => Box::new(performance),
            }
        }
    }
}

fn stem_path(output: &Path, channel: Channel) -> PathBuf {
    let mut name = output.file_stem().unwrap_or_default().to_owned();
    name.push(match channel {
        Channel::One => "-1.wav",
        Channel::Two => "-2.wav",
        Channel::Three => "-3.wav",
        Channel::Noise => "-noise.wav",
    });
    output.with_file_name(name)
}
