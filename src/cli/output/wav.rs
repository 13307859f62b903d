//! Renders to WAV: the mix, and with `--stems` each channel.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::warn_of_silence;
use crate::chip::MAX_CHIPS;
use crate::cli::arguments::Render;
use crate::cli::files::Files;
use crate::cli::losses::warn_of_losses;
use crate::cli::progress::{render_blocks, run_blocks};
use crate::cli::warn;
use crate::dsp::Block;
use crate::export::{Length, Piece};
use crate::formats::{Depth, PendingFile, WavFormat, WavWriter};
use crate::mos::Channel;
use crate::score::Player;
use crate::settings::Setup;
use crate::synth::Losses;

const NORMAL_PEAK_DB: f32 = -1.0;

pub fn wav(files: &Files, piece: &Piece, setup: &Setup, arguments: &Render) -> Result<()> {
    let format = format_for(arguments);
    let (rate, depth) = (format.sample_rate, format.depth);
    let (mut length, fade_seconds) = length_and_fade(piece, arguments, rate)?;
    // A VGM loops to fill --seconds, but a MIDI file only if it is asked to.
    let is_asked_to_loop = arguments.loops.is_some() || arguments.fade.is_some();
    let follows_loop = is_asked_to_loop || (matches!(piece, Piece::Vgm(_)) && length.is_exact());
    ensure!(
        length.min_frames <= format.max_frames(),
        "a WAV's limit of 4 GiB is {} seconds at this rate and depth, and this one needs {:.0}; \
         lower --seconds, --rate or --bits",
        format.max_frames() / u64::from(rate),
        (length.min_frames as f64 / f64::from(rate)).ceil()
    );
    length.max_frames = length.max_frames.min(format.max_frames());

    let mut job = WavRender { piece, setup, format, length, fade_seconds, follows_loop, gain: 1.0 };
    let (frames, peak) = arguments.normalize.then(|| job.measure()).transpose()?.unzip();
    if let Some(peak @ f32::MIN_POSITIVE..) = peak {
        job.gain = 10_f32.powf(NORMAL_PEAK_DB / 20.0) / peak;
    }
    let outcome = if arguments.is_to_standard_output() {
        files.check_standard_output()?;
        // The gain can change which samples are silent, and so the length of a trimmed file.
        job.stream(frames.filter(|_| !format.is_trimmed))
    } else {
        job.write_files(files, arguments)
    };
    let (peak, losses) = match outcome {
        // It is not an error if the pipe's reader stops early, as a closed player does.
        Err(error)
            if error
                .downcast_ref()
                .is_some_and(|error: &io::Error| error.kind() == io::ErrorKind::BrokenPipe) =>
        {
            return Ok(());
        }
        outcome => outcome?,
    };

    warn_of_losses(losses, &setup.patch, MAX_CHIPS as u8, arguments);
    if depth.rounds_to_zero(peak) {
        warn_of_silence(piece, arguments);
    }
    if peak > 1.0 && depth != Depth::Float32 {
        let gain_db = (setup.patch.machine.gain_db - 20.0 * peak.log10()).floor();
        warn(format!("the output is clipped; use --set gain={gain_db} or --bits 32"));
    }
    if matches!(piece, Piece::Vgm(vgm) if vgm.loop_seconds().is_some() && !follows_loop) {
        warn(
            "the VGM loops for ever, and was played once through; --loops or --seconds \
             follows the loop",
        );
    }
    Ok(())
}

fn format_for(arguments: &Render) -> WavFormat {
    let usual = if arguments.is_one_shot { WavFormat::ONE_SHOT } else { WavFormat::DEFAULT };
    WavFormat {
        sample_rate: arguments.rate.unwrap_or(usual.sample_rate),
        depth: arguments.bits.unwrap_or(usual.depth),
        is_mono: arguments.mono,
        is_trimmed: usual.is_trimmed && arguments.seconds.is_none(),
    }
}

struct WavRender<'a> {
    piece: &'a Piece,
    setup: &'a Setup,
    format: WavFormat,
    length: Length,
    fade_seconds: f64,
    follows_loop: bool,
    /// Every sample is multiplied by this, after the patch's own gain.
    gain: f32,
}

/// `write_files`, `stream` and `render` each return the mix's peak level and its lost notes.
impl<'a> WavRender<'a> {
    fn write_files(&self, files: &Files, arguments: &Render) -> Result<(f32, Losses)> {
        let stems = Channel::ALL.into_iter().filter(|_| arguments.stems).map(Some);
        let solos: Vec<_> = [None].into_iter().chain(stems).collect();
        let paths = solos.iter().map(|solo| {
            solo.map_or(arguments.output.clone(), |solo| stem_path(&arguments.output, solo))
        });
        let mut outputs = paths.map(|path| files.create(&path)).collect::<Result<Vec<_>>>()?;
        let writers = outputs.iter_mut().map(|file| WavWriter::new(file, self.format, 0));
        let mut tracks: Vec<_> = solos.iter().map(|solo| self.player(*solo)).zip(writers).collect();

        let cannot_write = format!("cannot write {}", arguments.output.display());
        let outcome = self.render(&mut tracks, &cannot_write)?;
        for (_, writer) in tracks {
            writer.finish().context(cannot_write.clone())?;
        }
        PendingFile::commit_all(outputs)?;
        Ok(outcome)
    }

    /// Writes to standard output. A header that has gone down a pipe cannot be corrected, and some
    /// readers need its length, so the piece is first played once just to count its frames,
    /// unless `counted` already gives them.
    fn stream(&self, counted: Option<u64>) -> Result<(f32, Losses)> {
        const CANNOT_WRITE: &str = "cannot write to standard output";
        ensure!(
            !io::stdout().is_terminal(),
            "-o - writes a WAV to standard output, which must be a pipe or a file"
        );
        let frames = match counted {
            Some(frames) => frames,
            None if self.length.is_exact() => self.length.min_frames,
            None => self.measure()?.0,
        };
        let writer = WavWriter::new(io::stdout().lock(), self.format, frames);
        let mut tracks = [(self.player(None), writer)];
        let outcome = self.render(&mut tracks, CANNOT_WRITE)?;
        tracks[0].1.end().context(CANNOT_WRITE)?;
        Ok(outcome)
    }

    /// Plays the mix without writing it, and returns its number of frames and its peak level.
    fn measure(&self) -> Result<(u64, f32)> {
        let mut tracks = [(self.player(None), WavWriter::new(io::sink(), self.format, 0))];
        let mut done = 0;
        run_blocks(self.length, |frames| self.render_block(&mut tracks, frames, &mut done, ""))?;
        Ok((tracks[0].1.frames(), tracks[0].1.peak()))
    }

    /// Renders every track. The first must be the mix, which decides when the render ends.
    fn render(
        &self,
        tracks: &mut [(Box<dyn Player + 'a>, WavWriter<impl Write>)],
        cannot_write: &str,
    ) -> Result<(f32, Losses)> {
        let mut done = 0;
        render_blocks(self.length, |frames| {
            self.render_block(tracks, frames, &mut done, cannot_write)
        })?;
        Ok((tracks[0].1.peak(), tracks[0].0.losses()))
    }

    /// Renders some frames of every track, and adds them to `done`. Returns whether the mix has ended.
    fn render_block(
        &self,
        tracks: &mut [(Box<dyn Player + 'a>, WavWriter<impl Write>)],
        frames: usize,
        done: &mut u64,
        cannot_write: &str,
    ) -> Result<bool> {
        let mut block = Block::default();
        let fade_frames = self.fade_seconds * f64::from(self.length.sample_rate);
        for frames in Block::lengths(frames) {
            let (left, right) = block.first(frames);
            for (player, writer) in tracks.iter_mut() {
                player.render(left, right);
                for side in [&mut *left, &mut *right] {
                    if fade_frames > 0.0 {
                        fade(side, self.length.min_frames as f64 - *done as f64, fade_frames);
                    }
                    if self.gain != 1.0 {
                        side.iter_mut().for_each(|sample| *sample *= self.gain);
                    }
                }
                writer.write(left, right).with_context(|| cannot_write.to_owned())?;
            }
            *done += frames as u64;
        }
        Ok(tracks[0].0.is_over())
    }

    fn player(&self, solo: Option<Channel>) -> Box<dyn Player + 'a> {
        self.piece.player(self.setup, self.length.sample_rate.into(), self.follows_loop, solo)
    }
}

/// Returns the length of the render, and of its fade in seconds. As in VGM players, the fade starts
/// after the last whole pass of the loop.
fn length_and_fade(piece: &Piece, arguments: &Render, rate: u32) -> Result<(Length, f64)> {
    let fade = arguments.fade.unwrap_or(0.0);
    let (seconds, fade) = match (arguments.seconds, piece.loop_seconds()) {
        (Some(seconds), _) => (Some(seconds), fade.min(seconds)),
        _ if arguments.loops.is_none() && arguments.fade.is_none() => (None, 0.0),
        (None, Some(section)) => {
            let times = f64::from(piece.loops_for(arguments.loops.unwrap_or(1)));
            let seconds = section.start + times * (section.end - section.start);
            if piece.leaves_its_loop() {
                return Ok((Length::new(None, seconds, rate)?, 0.0));
            }
            (Some(seconds + fade), fade)
        }
        (None, None) => {
            warn("the piece has no loop, so it is played once through, with no fade");
            (None, 0.0)
        }
    };
    Ok((Length::new(seconds, piece.seconds(), rate)?, fade))
}

/// Applies a linear fade that reaches silence at the render's last frame. `frames_left` counts from
/// the start of `samples`.
fn fade(samples: &mut [f32], frames_left: f64, fade_frames: f64) {
    for (sample, done) in samples.iter_mut().zip(1..) {
        *sample *= ((frames_left - f64::from(done)) / fade_frames).min(1.0) as f32;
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
