//! Works round a fault in baseview 0.4.2 that leaves a plugin's window blank on X11.
//!
//! Baseview draws when the server answers its Present request, but listens only once the window is
//! mapped. If a repaint is asked for before the host shows the window, the first answer is lost and
//! baseview waits for it for ever. So the server is asked to send that answer again.

use std::error::Error;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use x11rb::protocol::present::ConnectionExt;

const INTERVAL: Duration = Duration::from_millis(40);
const FIRST_SERIAL: u32 = 0;

/// A thread that repeats the request to the X server until this is dropped. Drop it when the first
/// frame arrives.
pub struct FrameRequester(Option<(Sender<()>, JoinHandle<()>)>);

impl FrameRequester {
    pub fn start(window: &impl HasWindowHandle) -> Option<Self> {
        let RawWindowHandle::Xlib(handle) = window.window_handle().ok()?.as_raw() else {
            return None;
        };
        let (id, (stop, stopped)) = (u32::try_from(handle.window).ok()?, channel());
        // An error means that the server lacks the Present extension. Baseview then draws on a
        // timer, and needs no help.
        let thread =
            thread::Builder::new().spawn(move || request_frames(id, &stopped).unwrap_or_default());
        Some(Self(Some((stop, thread.ok()?))))
    }
}

fn request_frames(window: u32, stopped: &Receiver<()>) -> Result<(), Box<dyn Error>> {
    let (server, _) = x11rb::connect(None)?;
    while stopped.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
        server.present_notify_msc(window, FIRST_SERIAL, 0, 1, 0)?.check()?;
    }
    Ok(())
}

impl Drop for FrameRequester {
    /// Waits for the thread, since the host may unload the plugin next.
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.0.take() {
            drop(stop);
            thread.join().ok();
        }
    }
}
