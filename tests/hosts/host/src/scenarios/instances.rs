//! Adding and removing instances while others play.

use super::Options;
use crate::plugin::{self, Input};
use crate::track::Track;

const MAX_TRACKS: usize = 4;
const STEPS_IN_A_CYCLE: usize = 10;
const RATES: [f64; 5] = [22_050.0, 44_100.0, 48_000.0, 96_000.0, 192_000.0];

/// Each instance is removed straight after a burst of automation, as at the end of an offline
/// render.
pub fn instances_come_and_go_under_automation(options: &Options) {
    let module = plugin::load(&options.bundle);
    let mut staying = Track::playing(module.add());
    let burst: Vec<_> = (0..2000).map(|n| Input::Automate("gain", f64::from(n) / 2e3)).collect();
    for _ in 0..options.cycles {
        let mut going = module.add();
        let mut processor = going.activate(48_000.0);
        std::thread::scope(|scope| scope.spawn(|| processor.process(&burst)).join()).unwrap();
        drop(processor);
        going.deactivate();
        drop(going);
        staying.await_sound();
    }
}

pub fn the_library_can_be_unloaded_after_its_editor(options: &Options) {
    for _ in 0..options.cycles {
        let module = plugin::load(&options.bundle);
        let mut track = Track::playing(module.add());
        track.open_editor();
        track.await_picture();
        track.await_sound();
        track.close_editor();
    }
}

pub fn a_session_survives_whatever_comes_next(options: &Options) {
    let module = plugin::load(&options.bundle);
    let mut tracks = vec![Track::playing(module.add())];
    let mut saved = tracks[0].plugin.save();
    for _ in 0..options.cycles * STEPS_IN_A_CYCLE {
        let (count, index) = (tracks.len(), fastrand::usize(..tracks.len()));
        let track = &mut tracks[index];
        let is_open = track.parent.is_some();
        match fastrand::u8(..11) {
            0..=2 if is_open => drop(track.close_editor()),
            0..=3 if !is_open => track.open_editor(),
            3 => track.resize_editor([fastrand::u32(500..1300), fastrand::u32(400..900)]),
            4 => saved = track.plugin.save(),
            5 => track.plugin.load(&saved),
            6 => track.stop(),
            7 | 8 => track.play(RATES[fastrand::usize(..RATES.len())]),
            9 if count < MAX_TRACKS => tracks.push(Track::playing(module.add())),
            _ if count > 1 => drop(tracks.swap_remove(index)),
            _ => {}
        }
        for track in &mut tracks {
            track.idle(fastrand::usize(..10));
            if track.is_playing() {
                track.await_sound();
            }
        }
    }
}
