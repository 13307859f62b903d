//! Opening and closing the editor, in every way that a host might.

use std::fs;
use std::sync::mpsc::channel;
use std::thread;

use super::Options;
use crate::desktop::{self, EDITOR_SIZE, Parent};
use crate::plugin::{self, Input, Plugin, Processor};
use crate::track::Track;
use crate::vst3::Library;

const A_KNOB: [i16; 2] = [158, 425];

pub fn the_editor_opens_and_closes_under_automation(options: &Options) {
    let module = plugin::load(&options.bundle);
    let mut track = Track::playing(module.add());
    for _ in 0..options.cycles {
        track.open_editor();
        track.await_picture();
        track.resize_editor([fastrand::u32(920..1200), fastrand::u32(630..800)]);
        track.await_sound();
        track.close_editor();
        track.await_sound();
    }
}

pub fn a_closed_editor_has_left_nothing_behind(options: &Options) {
    let open_files = || fs::read_dir("/proc/self/fd").unwrap().count();
    let module = plugin::load(&options.bundle);
    let mut track = Track::playing(module.add());
    let mut files_at_first = None;
    for _ in 0..options.cycles {
        track.open_editor();
        track.await_picture();
        assert!(track.close_editor().is_empty(), "the window is still closing");
        // The clipboard's thread may close its files some time after the editor has closed.
        let max_files = *files_at_first.get_or_insert_with(open_files);
        track.wait_until("the editor's files are closed", |_| open_files() <= max_files);
    }
}

pub fn a_closed_editor_has_left_the_run_loop(options: &Options) {
    let library = Library::load(&options.bundle);
    let (mut instance, parent) = (library.instance(), Parent::open());
    instance.open_editor(parent.0);
    assert_eq!(instance.frame.handlers(), 1);
    instance.close_editor();
    assert_eq!(instance.frame.handlers(), 0);

    // A host that forgets to close the editor must not be left with a handler either.
    let frame = instance.frame.clone();
    instance.open_editor(parent.0);
    drop(instance);
    assert_eq!(frame.handlers(), 0);
}

pub fn an_editor_can_be_discarded_unseen(options: &Options) {
    let module = plugin::load(&options.bundle);
    let mut track = Track::playing(module.add());
    for _ in 0..options.cycles {
        assert_eq!(track.plugin.probe_editor(), EDITOR_SIZE);
    }
    track.open_editor();
    track.await_picture();
    track.close_editor();
}

/// When the editor draws with GLX, losing the window makes its renderer panic on the window's
/// thread.
pub fn the_sound_outlives_a_window_destroyed_under_the_editor(options: &Options) {
    let module = plugin::load(&options.bundle);
    let mut track = Track::playing(module.add());
    for _ in 0..options.cycles {
        track.open_editor();
        track.await_picture();
        track.idle(fastrand::usize(..50));
        track.parent = None;
        for width in 1001..1004 {
            track.idle(fastrand::usize(..50));
            track.plugin.resize_editor([width, 700]);
        }
        track.await_sound();
        track.plugin.close_editor();
        track.await_sound();
    }
}

/// The framework panics when the editor ends its gesture, because the instance has gone by then.
pub fn an_instance_can_be_removed_in_mid_gesture(options: &Options) {
    let module = plugin::load(&options.bundle);
    let mut other = Track::playing(module.add());
    let mut track = Track::playing(module.add());
    track.open_editor();
    track.await_picture();
    // A stopped VST3 takes the editor's values without the host's help.
    if options.bundle.extension().is_some_and(|extension| extension == "vst3") {
        track.stop();
    }
    let params_but_gain = |track: &mut Track| {
        let mut params = track.state()["params"].take();
        params["gain"].take();
        params
    };
    let before = params_but_gain(&mut track);
    desktop::press_at(A_KNOB);
    track.wait_until("the knob turns", |track| {
        desktop::move_to([A_KNOB[0], A_KNOB[1] + fastrand::i16(-60..60)]);
        params_but_gain(track) != before
    });
    track.idle(200);
    drop(track);
    desktop::release();
    other.await_sound();
}

/// A host does this when it loads a project on a background thread, and later renders on that same
/// thread.
pub fn an_instance_made_on_the_audio_thread_has_an_editor(options: &Options) {
    let library = &Library::load(&options.bundle);
    let ((made, instances), (opened, openings)) = (channel(), channel());
    thread::scope(|scope| {
        let loader = scope.spawn(move || {
            let mut instance = library.instance();
            let mut audio = instance.start(48_000.0);
            made.send(instance).unwrap();
            openings.recv().unwrap();
            audio.process(&[Input::Automate("gain", 0.7), Input::Press(60)])
        });
        let (mut instance, parent) = (instances.recv().unwrap(), Parent::open());
        instance.open_editor(parent.0);
        opened.send(()).unwrap();
        assert!(loader.join().unwrap() > 0.0);
        instance.close_editor();
    });
}
