//! Chooses the first zoom on X11, where a dense screen often comes with no scale. Windows and macOS
//! always give one.

use std::error::Error;

use x11rb::connection::Connection;
use x11rb::protocol::randr::ConnectionExt;
use x11rb::protocol::xproto::Screen;
use x11rb::resource_manager;

use crate::plugin::Zoom;

const UNSCALED_DPI: u32 = 96;

/// Returns the zoom that suits the main monitor, or `None` if the editor needs no zoom there.
pub fn suitable_zoom() -> Option<Zoom> {
    zoom_for(unscaled_monitor_size().ok()??)
}

/// Returns the main monitor's size in pixels, or `None` if the desktop scales its windows.
fn unscaled_monitor_size() -> Result<Option<[u16; 2]>, Box<dyn Error>> {
    let (server, screen) = x11rb::connect(None)?;
    let dpi = resource_manager::new_from_default(&server)?.get_value::<u32>("Xft.dpi", "");
    if dpi.ok().flatten().is_some_and(|dpi| dpi > UNSCALED_DPI) {
        return Ok(None);
    }
    let screen = server.setup().roots.get(screen).ok_or("the display has no such screen")?;
    let whole_screen = [screen.width_in_pixels, screen.height_in_pixels];
    Ok(Some(main_monitor_size(&server, screen).unwrap_or(whole_screen)))
}

/// An X screen spans all the monitors, so four small ones would pass for one large one.
fn main_monitor_size(server: &impl Connection, screen: &Screen) -> Option<[u16; 2]> {
    let monitors = server.randr_get_monitors(screen.root, true).ok()?.reply().ok()?.monitors;
    let main = monitors.iter().find(|monitor| monitor.primary).or(monitors.first())?;
    Some([main.width, main.height])
}

fn zoom_for([width, height]: [u16; 2]) -> Option<Zoom> {
    match width.min(height) {
        2000.. => Some(Zoom::MAX),
        1700.. => Zoom::from_percent(150),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_dense_monitor_is_zoomed() {
        let percent = |size| zoom_for(size).map(Zoom::percent);
        assert_eq!([[3840, 2160], [2160, 3840], [5120, 2880]].map(percent), [Some(200); 3]);
        assert_eq!(percent([3200, 1800]), Some(150));
        assert_eq!([[1920, 1080], [1080, 1920], [5120, 1440]].map(percent), [None; 3]);
    }
}
