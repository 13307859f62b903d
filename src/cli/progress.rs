//! Paces a render: cuts it into blocks, shows progress, and notices an interrupt.

use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::length::Length;
use super::signals::was_interrupted;
use super::warn;

pub const BLOCK_FRAMES: usize = 4096;
const QUIET_TIME: Duration = Duration::from_millis(300);

/// `render_block` takes a number of frames, and says whether the sound is over. Gives the frames
/// rendered.
pub fn render_blocks(
    length: Length,
    sample_rate: u32,
    mut render_block: impl FnMut(usize) -> Result<bool>,
) -> Result<u64> {
    let tick_frames =
        u64::from(sample_rate / crate::mos::TICKS_PER_SECOND).min(BLOCK_FRAMES as u64);
    let (started, mut bar) = (Instant::now(), None);
    let (mut done, mut is_over) = (0, false);
    while done < length.least_frames || (done < length.most_frames && !is_over) {
        ensure!(!was_interrupted(), "interrupted; nothing was written");
        let frames = match length.least_frames.saturating_sub(done) {
            0 => tick_frames.min(length.most_frames - done),
            left => left.min(BLOCK_FRAMES as u64),
        };
        is_over = render_block(frames as usize)?;
        done += frames;
        if started.elapsed() > QUIET_TIME {
            bar.get_or_insert_with(|| progress_bar(length)).set_position(done);
        }
    }
    drop(bar);
    if !is_over && !length.is_exact() {
        let cap = (length.most_frames - length.least_frames) as f64 / f64::from(sample_rate);
        warn(format!(
            "still sounding, so cut at the cap of {cap:.0} seconds; --seconds sets the length"
        ));
    }
    Ok(done)
}

/// It draws only if standard error is a terminal.
fn progress_bar(length: Length) -> ProgressBar {
    let style = ProgressStyle::with_template("rendering {wide_bar} {percent:>3}%")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let frames = if length.least_frames == 0 { length.most_frames } else { length.least_frames };
    ProgressBar::new(frames).with_style(style).with_finish(ProgressFinish::AndClear)
}
