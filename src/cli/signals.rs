//! Turns Ctrl-C and similar signals into an ordinary error, so that unfinished files are removed.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use anyhow::{Result, ensure};
use signal_hook::consts::{SIGINT, SIGTERM};

use super::warn;

static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// A command that writes several files calls this for each, and only the first call counts.
pub fn catch_interrupts() {
    static IS_CATCHING: AtomicBool = AtomicBool::new(false);
    if IS_CATCHING.swap(true, Ordering::Relaxed) {
        return;
    }
    for signal in [SIGINT, SIGTERM].into_iter().chain(hang_up()) {
        if let Err(error) = signal_hook::flag::register(signal, INTERRUPTED.clone()) {
            warn(format!("an interrupt will leave a hidden temporary file: {error}"));
        }
    }
}

pub fn ensure_not_interrupted() -> Result<()> {
    ensure!(!INTERRUPTED.load(Ordering::Relaxed), "interrupted; nothing was written");
    Ok(())
}

/// Returns SIGHUP, unless the process started with it ignored, as it does under `nohup`.
#[cfg(unix)]
fn hang_up() -> Option<i32> {
    // SAFETY: ignoring a signal installs no code. The caller sets a handler if one is wanted.
    let before = unsafe { libc::signal(libc::SIGHUP, libc::SIG_IGN) };
    (before != libc::SIG_IGN).then_some(libc::SIGHUP)
}

#[cfg(not(unix))]
fn hang_up() -> Option<i32> {
    None
}
