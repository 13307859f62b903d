//! The editor's zoom, and the keys that it leaves to the host.

use super::Options;
use super::dirty::{CANVAS, LISTING_PAGE, click};
use crate::desktop::{self, EDITOR_SIZE, Key, Parent};
use crate::plugin::{self, Module, Size};
use crate::track::Track;

pub const GAIN_KNOB: [i16; 2] = [907, 30];
const KEYS_SWITCH: [i16; 2] = [64, 646];
const ZOOM_MENU: [i16; 2] = [140, 47];
const ZOOM_TO_125: [i16; 2] = [140, 150];
const UNDER_ZOOM_MENU: [i16; 2] = [170, 76];
pub const PLAY_PAGE: [i16; 2] = [44, 76];

pub fn with_editor(module: &dyn Module) -> Track {
    let mut track = Track::playing(module.add());
    track.open_editor();
    track.await_picture();
    track
}

fn parent(track: &Track) -> &Parent {
    track.parent.as_ref().unwrap()
}

/// Clicks, and waits until the editor shows the result by changing the pixel at `watched`.
pub fn click_and_watch(track: &mut Track, place: [i16; 2], watched: [i16; 2]) {
    let before = parent(track).pixel(watched);
    click(track, place);
    track.wait_until("the click shows", |track| parent(track).pixel(watched) != before);
}

fn await_size(track: &mut Track, size: Size) {
    track.wait_until(&format!("the editor's size is {size:?}"), |track| {
        parent(track).editor_size() == size
    });
}

/// Types the keys with no pause between them, as a macro would. Returns whether the host got exactly
/// those that are `expected`.
fn host_gets(track: &mut Track, modifier: Option<Key>, typed: &[Key], expected: &[Key]) -> bool {
    parent(track).listen_for_keys();
    modifier.inspect(|key| desktop::set_key(*key, true));
    typed.iter().for_each(|key| desktop::tap(*key));
    modifier.inspect(|key| desktop::set_key(*key, false));
    // The editor never uses this key, so it reaches the host after all the others.
    desktop::tap(Key::F12);
    let [mut pressed, mut released] = [vec![], vec![]];
    track.wait_until("the host gets F12", |track| {
        for (code, is_down) in parent(track).take_keys() {
            if is_down { &mut pressed } else { &mut released }.push(code);
        }
        released.last() == Some(&(Key::F12 as u8))
    });
    [pressed, released].into_iter().all(|codes| {
        let codes = codes.into_iter().filter(|code| typed.iter().any(|key| *key as u8 == *code));
        codes.eq(expected.iter().map(|key| *key as u8))
    })
}

/// Types the keys until the host gets exactly those that are `expected`, since the editor may not
/// have drawn the frame that follows the last click.
pub fn await_keys(track: &mut Track, typed: &[Key], expected: &[Key]) {
    track.wait_until(&format!("the host gets only {expected:?} of {typed:?}"), |track| {
        host_gets(track, None, typed, expected)
    });
}

pub fn the_host_gets_the_keys_that_the_editor_is_not_using(options: &Options) {
    use Key::*;
    let module = plugin::load(&options.bundle);
    let mut track = with_editor(&*module);
    click(&mut track, GAIN_KNOB);
    track.wait_until("the editor has the focus", |track| parent(track).editor_has_focus());
    await_keys(&mut track, &[Space, A, R, S], &[Space, R]);
    for _ in 0..5 {
        assert!(host_gets(&mut track, Some(Control), &[S, Z], &[S]));
        assert!(host_gets(&mut track, None, &[S, Z], &[Z]));
    }

    click_and_watch(&mut track, LISTING_PAGE, PLAY_PAGE);
    click(&mut track, CANVAS);
    await_keys(&mut track, &[Space, A, R], &[]);
    assert!(host_gets(&mut track, Some(Control), &[A, S], &[S]));

    click(&mut track, GAIN_KNOB);
    await_keys(&mut track, &[Space, A], &[Space]);
    track.close_editor();
}

pub fn the_piano_gives_up_its_keys_in_this_instance_and_the_next(options: &Options) {
    let module = plugin::load(&options.bundle);
    let mut track = with_editor(&*module);
    click(&mut track, KEYS_SWITCH);
    await_keys(&mut track, &[Key::A], &[Key::A]);
    track.close_editor();
    drop(track);
    let mut track = with_editor(&*module);
    click(&mut track, GAIN_KNOB);
    await_keys(&mut track, &[Key::A], &[Key::A]);
    track.close_editor();
}

pub fn the_window_follows_a_zoom_that_is_saved_and_remembered(options: &Options) {
    let module = plugin::load(&options.bundle);
    let mut track = with_editor(&*module);
    click_and_watch(&mut track, ZOOM_MENU, UNDER_ZOOM_MENU);
    click(&mut track, ZOOM_TO_125);
    await_size(&mut track, [1250, 850]);
    let mut state = track.state();
    assert_eq!(state["fields"]["editor_zoom"], "125");
    assert_eq!(Track::playing(module.add()).plugin.probe_editor(), [1250, 850]);

    assert!(track.plugin.resize_editor([100, 100]));
    await_size(&mut track, [1150, 788]);

    state["fields"]["editor_zoom"] = "75".into();
    track.plugin.load(state.to_string().as_bytes());
    await_size(&mut track, [750, 510]);
    track.close_editor();
    track.open_editor();
    track.await_picture();
    assert_eq!(parent(&track).editor_size(), [750, 510]);
    track.close_editor();
}

pub fn a_first_window_suits_the_screen(options: &Options) {
    let factor = if desktop::screen_size() == [3840, 2160] { 2 } else { 1 };
    let size = EDITOR_SIZE.map(|pixels| pixels * factor);
    let module = plugin::load(&options.bundle);
    assert_eq!(Track::playing(module.add()).plugin.probe_editor(), size);
    let mut track = with_editor(&*module);
    assert_eq!(parent(&track).editor_size(), size);
    track.close_editor();
}
