//! Runs a render block by block, shows its progress, and stops if it is interrupted.

use std::time::{Duration, Instant};

use anyhow::Result;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::signals::ensure_not_interrupted;
use super::warn;
use crate::export::Length;

const PROGRESS_BAR_DELAY: Duration = Duration::from_millis(300);

/// Does what [`run_blocks`] does, and warns if the sound had to be cut off.
pub fn render_blocks(
    length: Length,
    render_block: impl FnMut(usize) -> Result<bool>,
) -> Result<()> {
    if !run_blocks(length, render_block)? && !length.is_exact() {
        warn(format!("{}; --seconds sets the length", length.cut_off_warning()));
    }
    Ok(())
}

/// `render_block` renders the given number of frames, and returns whether the sound has ended. Its
/// last answer is returned.
pub fn run_blocks(
    length: Length,
    mut render_block: impl FnMut(usize) -> Result<bool>,
) -> Result<bool> {
    let (started, mut bar) = (Instant::now(), None);
    let (mut done, mut is_over) = (0, false);
    while let Some(frames) = length.next_block(done, is_over) {
        ensure_not_interrupted()?;
        is_over = render_block(frames)?;
        done += frames as u64;
        if started.elapsed() > PROGRESS_BAR_DELAY {
            bar.get_or_insert_with(|| progress_bar(length)).set_position(done);
        }
    }
    Ok(is_over)
}

/// The bar is drawn only if standard error is a terminal.
fn progress_bar(length: Length) -> ProgressBar {
    let style = ProgressStyle::with_template("rendering {wide_bar} {percent:>3}%")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let frames = if length.min_frames == 0 { length.max_frames } else { length.min_frames };
    ProgressBar::new(frames).with_style(style).with_finish(ProgressFinish::AndClear)
}
