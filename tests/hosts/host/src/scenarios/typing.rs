//! Typing in the listing.

use super::Options;
use super::dirty::{CANVAS, LISTING_PAGE, click};
use super::window::{GAIN_KNOB, PLAY_PAGE, await_keys, click_and_watch, with_editor};
use crate::desktop::{self, Key};
use crate::plugin::{self, Module};
use crate::track::Track;

// These are VST3's virtual key codes.
const BACKSPACE: i16 = 1;
const SPACE: i16 = 7;
const F1: i16 = 40;

/// Opens the editor, and starts typing with the whole listing selected.
fn start_typing(module: &dyn Module) -> Track {
    let mut track = with_editor(module);
    click_and_watch(&mut track, LISTING_PAGE, PLAY_PAGE);
    click(&mut track, CANVAS);
    await_keys(&mut track, &[Key::R], &[]);
    desktop::tap_with(Some(Key::Control), Key::A);
    track
}

/// Waits until the editor has dealt with every key so far. Ctrl makes it draw a frame at once.
fn await_frame(track: &mut Track) {
    desktop::tap(Key::Control);
    await_keys(track, &[], &[]);
}

/// Ends the typing, and returns the listing.
fn finish_typing(track: &mut Track) -> String {
    await_frame(track);
    click(track, GAIN_KNOB);
    await_keys(track, &[Key::R], &[Key::R]);
    track.state()["fields"]["listing"].as_str().unwrap().trim().into()
}

pub fn a_german_keyboard_types_its_own_characters(options: &Options) {
    use Key::*;
    desktop::set_keyboard_layout("de");
    let module = plugin::load(&options.bundle);
    let mut track = start_typing(&*module);
    for (modifier, key) in [
        (None, Less),
        (Some(Shift), Less),
        (Some(AltGr), Less),
        (None, Y),
        (None, Equals),
        (None, E),
        (Some(Shift), Equals),
        (Some(Shift), A),
        (None, Backquote),
        (None, Space),
        (None, E),
    ] {
        desktop::tap_with(modifier, key);
    }
    assert_eq!(finish_typing(&mut track), "<>|zéÀ^e");
    desktop::tap_with(Some(Control), Y);
    track.wait_until("Ctrl+Z undoes the typing", |track| {
        !track.state()["fields"]["listing"].as_str().unwrap().contains("<>|")
    });
    track.close_editor();
}

pub fn keys_that_the_host_offers_are_taken_only_by_a_text_field(options: &Options) {
    let module = plugin::load(&options.bundle);
    let mut track = start_typing(&*module);
    desktop::tap(Key::A);
    await_frame(&mut track);
    assert!([SPACE, SPACE, BACKSPACE].into_iter().all(|code| track.plugin.offer_key(code)));
    assert!(!track.plugin.offer_key(F1));
    await_frame(&mut track);
    desktop::tap(Key::E);
    assert_eq!(finish_typing(&mut track), "a e");
    assert!(!track.plugin.offer_key(SPACE));
    track.close_editor();
}
