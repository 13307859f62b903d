//! Decides which computer keys the editor keeps. The host gets all the others.
//!
//! The window must answer for a key as soon as it arrives, before the editor has seen it. So each
//! frame ends by listing the keys that the next frame would use.

use egui::{Context, Event, Id, Key, Popup, Rect};
use nice_plug_egui::KeyCapture;

use super::panels::COMPUTER_KEYS;
use super::widgets::clipboard;

// These lists hold the keys' names in the W3C's UI Events standard, as the framework does.
const UNDO_AND_REDO: &str = "z y";
const NAVIGATION: &str = "Enter Escape ArrowUp ArrowDown ArrowLeft ArrowRight";
const TEXT_SHORTCUTS: &str = "a c v x h k u w Backspace Delete Insert Home End";
/// The host must see a modifier's release if it saw the press, so it gets these even during typing.
const NEVER_TYPED: &str = "Shift Control Alt Meta F1 F2 F3 F4 F5 F6 F7 F8 F9 F10 F11 F12 \
    MediaPlayPause MediaStop MediaTrackNext MediaTrackPrevious";

/// Returns the keys to keep from the host until the next frame. Call it after drawing.
pub fn keys_in_use(context: &Context, plays_computer_keys: bool) -> KeyCapture {
    let (modifiers, is_typing) =
        (context.input(|input| input.modifiers), context.text_edit_focused());
    if is_typing && !modifiers.command {
        return KeyCapture::IgnoreKeys(named(NEVER_TYPED).collect());
    }
    let is_navigating = Popup::is_any_open(context)
        || context.memory(|it| it.focused().is_some() || it.top_modal_layer().is_some());
    let lists = [
        ("Tab", !modifiers.command && !modifiers.alt),
        (NAVIGATION, is_navigating),
        (UNDO_AND_REDO, modifiers.command),
        ("v", modifiers.command && clipboard::is_paste_wanted(context)),
        (TEXT_SHORTCUTS, is_typing),
    ];
    let used = lists.into_iter().filter(|(_, is_used)| *is_used);
    let mut keys: Vec<_> = used.flat_map(|(names, _)| named(names)).collect();
    if plays_computer_keys && !modifiers.command && !modifiers.alt {
        let letter = |key: Key| nice_plug_egui::Key::Character(key.name().to_lowercase());
        keys.extend(COMPUTER_KEYS.map(letter));
    }
    KeyCapture::CaptureKeys(keys)
}

fn named(names: &str) -> impl Iterator<Item = nice_plug_egui::Key> {
    names.split(' ').filter_map(|name| name.parse().ok())
}

/// Hides Space from the editor unless it is being typed. It starts and stops the host, and must not
/// also press a button that has the focus.
pub fn drop_untyped_spaces(context: &Context) {
    if !context.text_edit_focused() {
        let is_space = |event: &Event| matches!(event, Event::Key { key: Key::Space, .. });
        context.input_mut(|input| input.events.retain(|event| !is_space(event)));
    }
}

/// Gives the focus to a placeholder if no widget has it. The framework keeps no key from the host
/// unless something has the focus, and the piano and undo need none. Call it last in a frame.
pub fn hold_focus(context: &Context) {
    if context.memory(|memory| memory.focused().is_none()) {
        // This marks the id as in use, without which egui would take the focus away again.
        context.check_for_id_clash(placeholder(), Rect::ZERO, "placeholder");
        context.memory_mut(|memory| memory.request_focus(placeholder()));
    }
}

/// Takes the focus from the placeholder, so that the widgets never see it. Call it first in a
/// frame.
pub fn release_focus(context: &Context) {
    context.memory_mut(|memory| memory.surrender_focus(placeholder()));
}

fn placeholder() -> Id {
    Id::unique("focus placeholder")
}

#[cfg(test)]
mod tests {
    use egui::{Modifiers, RawInput};

    use super::*;

    #[test]
    fn the_framework_knows_every_keys_name() {
        for names in [UNDO_AND_REDO, NAVIGATION, TEXT_SHORTCUTS, NEVER_TYPED] {
            assert_eq!(named(names).count(), names.split(' ').count(), "{names}");
        }
    }

    #[test]
    fn the_placeholder_has_the_focus_between_frames_and_tab_still_finds_a_widget() {
        let context = Context::default();
        let button_has_focus = |events| {
            let mut has_focus = false;
            let output = context.run_ui(RawInput { events, ..Default::default() }, |ui| {
                release_focus(ui.ctx());
                has_focus = ui.button("Button").has_focus();
                hold_focus(ui.ctx());
            });
            output.drop_without_applying_deltas();
            has_focus
        };
        for _ in 0..4 {
            assert!(!button_has_focus(vec![]));
            assert!(context.egui_wants_keyboard_input());
        }
        let (key, modifiers) = (Key::Tab, Modifiers::NONE);
        let tab = Event::Key { key, physical_key: None, pressed: true, repeat: false, modifiers };
        assert!(button_has_focus(vec![tab]));
    }
}
