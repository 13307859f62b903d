//! The edits to baseview, which makes the editor's window.

use crate::framework::change::Change::{After, Before, Instead};
use crate::framework::change::Edit;

const X11_EVENTS: &str = "src/platform/x11/event_loop.rs";
const X11_KEYBOARD: &str = "src/platform/x11/keyboard.rs";
const X11_THREAD: &str = "src/platform/x11/window_thread.rs";
const XKB: &str = "src/wrappers/xkbcommon.rs";

/// The window's event loop forgets a request to stop that comes before it has started. This edit
/// first hides the window and waits for the loop to answer, which proves that it is running.
pub const WINDOW_CLOSE: Edit = Edit {
    name: "window-close",
    package: "baseview",
    changes: &[(
        X11_THREAD,
        Before("if !self.shared.stopped.load(Ordering::Relaxed) {"),
        "if self.shared.is_stop_host_requested() {
            if self.is_open() && self.hide().is_ok() {
                self.loop_signal.stop();
                self.loop_signal.wakeup();
            }
        } else",
    )],
};

pub const WINDOW_PANIC: Edit = Edit {
    name: "window-panic",
    package: "baseview",
    changes: &[(
        X11_THREAD,
        Before("resume_unwind(panic);"),
        "if self.shared.is_stop_host_requested() {
                return Ok(());
            }",
    )],
};

pub const DISPLAY_SCALE: Edit = Edit {
    name: "display-scale",
    package: "baseview",
    changes: &[
        // baseview mistakes each of Windows' three levels of DPI awareness for another. The right
        // match arms go before the wrong ones.
        (
            "src/wrappers/win32/dpi.rs",
            Before("PROCESS_DPI_UNAWARE => Some(Self::SystemDpiAware),"),
            "PROCESS_DPI_UNAWARE => Some(Self::Unaware),
            PROCESS_SYSTEM_DPI_AWARE => Some(Self::SystemDpiAware),
            PROCESS_PER_MONITOR_DPI_AWARE => Some(Self::PerMonitorDpiAware),",
        ),
        // The window's size follows this DPI, which is also set when the host gives a scale.
        (
            "src/platform/win/window_state.rs",
            Instead("self.fallback_scale_factor.get().unwrap_or(1.0);"),
            "self.current_dpi.get().scale_factor();",
        ),
    ],
};

/// Passes each key that the editor ignores to the host's window, as baseview does on macOS.
pub const IGNORED_KEYS: Edit = Edit {
    name: "ignored-keys",
    package: "baseview",
    changes: &[
        // This match arm goes before the two that drop the editor's answer.
        (
            X11_EVENTS,
            Before("XEvent::KeyPress(event) if event.event == self.shared.raw_id() => {"),
            "XEvent::KeyPress(event) | XEvent::KeyRelease(event)
                if event.event == self.shared.raw_id() => self.handle_key(event),",
        ),
        // X11 gives the modifiers as they were before the event, but the editor must know that Ctrl
        // is down before the next key comes. It learns that only in a frame, so one is drawn at once.
        // A key that the host itself sent is not sent back, since it could then go to and fro for
        // ever.
        (
            X11_EVENTS,
            Before("fn handle_xcb_event(&mut self, event: XEvent)"),
            "fn handle_key(&mut self, event: x11rb::protocol::xproto::KeyPressEvent) {
                use keyboard_types::{Code, Modifiers};
                const SENT: u8 = 0x80;
                let is_down =
                    event.response_type & !SENT == x11rb::protocol::xproto::KEY_PRESS_EVENT;
                let convert =
                    if is_down { convert_key_press_event } else { convert_key_release_event };
                let mut key = convert(&event, &mut self.xkb_state);
                let modifier = match key.code {
                    Code::ControlLeft | Code::ControlRight => Modifiers::CONTROL,
                    Code::AltLeft => Modifiers::ALT,
                    _ => Modifiers::empty(),
                };
                key.modifiers.set(modifier, is_down);
                let status = self.handler.on_event(Event::Keyboard(key));
                if status == crate::EventStatus::Ignored && event.response_type & SENT == 0 {
                    self.send_key_to_host(event).ok();
                }
                if !modifier.is_empty() {
                    self.handler.draw().ok();
                }
            }",
        ),
        // The key goes to the nearest window around the editor that listens for keys. A toolkit
        // that listens through XInput does not show as listening, so failing that it goes to the
        // program that made the parent window.
        (
            X11_EVENTS,
            Before("fn handle_xcb_event(&mut self, event: XEvent)"),
            "fn send_key_to_host(
                &self,
                mut event: x11rb::protocol::xproto::KeyPressEvent,
            ) -> Result<(), x11rb::errors::ReplyError> {
                use x11rb::protocol::xproto::EventMask;
                let server: &XCBConnection = &self.shared.connection.conn;
                let parent = server.query_tree(event.event)?.reply()?.parent;
                let (mut window, mut mask) = (parent, EventMask::KEY_PRESS);
                loop {
                    if window == event.root || window == x11rb::NONE {
                        (window, mask) = (parent, EventMask::NO_EVENT);
                        break;
                    }
                    let wanted = server.get_window_attributes(window)?.reply()?.all_event_masks;
                    if wanted.contains(mask) {
                        break;
                    }
                    window = server.query_tree(window)?.reply()?.parent;
                }
                (event.event, event.child) = (window, x11rb::NONE);
                server.send_event(false, window, mask, event)?.check()
            }",
        ),
        // baseview's hook takes every key out of the host's message loop. Posting the key to the
        // parent puts it back, where the host looks for its shortcuts. As on X11, Ctrl and Alt bring
        // a frame at once.
        (
            "src/platform/win/window.rs",
            Instead("window_bv.handle_event(Event::Keyboard(event));"),
            "use keyboard_types::{Key, NamedKey::{Alt, Control}};
            let moves_modifier = matches!(event.key, Key::Named(Alt | Control)) && !event.repeat;
            let status = window_bv.handle_event(Event::Keyboard(event));
            if moves_modifier {
                window_bv.handle_draw();
            }
            let parent = GetParent(window.as_raw());
            if status == EventStatus::Ignored && !parent.is_null() {
                PostMessageW(parent, msg, wparam, lparam);
                return Some(0);
            }",
        ),
    ],
};

/// Makes each key on X11 type what the user's layout gives it.
pub const KEYBOARD_LAYOUT: Edit = Edit {
    name: "keyboard-layout",
    package: "baseview",
    changes: &[
        (XKB, After("state: *mut xkbc::xkb_state,"), "compose: *mut xkbc::xkb_compose_state,"),
        // The "C" locale has the table of accents that nearly every other locale uses.
        (
            XKB,
            Before("// free the context, it's no longer needed"),
            r#"let compose = unsafe {
                let library = xkbc::xkbcommon_compose_handle();
                let flags = xkbc::xkb_compose_compile_flags::XKB_COMPOSE_COMPILE_NO_FLAGS;
                let locale = c"C".as_ptr();
                let table = (library.xkb_compose_table_new_from_locale)(context, locale, flags);
                let flags = xkbc::xkb_compose_state_flags::XKB_COMPOSE_STATE_NO_FLAGS;
                let compose = (!table.is_null()).then(|| (library.xkb_compose_state_new)(table, flags));
                (library.xkb_compose_table_unref)(table);
                compose.unwrap_or(std::ptr::null_mut())
            };"#,
        ),
        (XKB, After("Some(XkbcommonState { state,"), "compose,"),
        (
            XKB,
            After("fn drop(&mut self) {"),
            "unsafe { (xkbc::xkbcommon_compose_handle().xkb_compose_state_unref)(self.compose) };",
        ),
        // The modifiers and the layout's group are taken from the event, because they may have
        // changed in another window. Ctrl is left out, as it would give control characters.
        (
            XKB,
            Before("pub fn update_key_down(&mut self, code: Keycode) {"),
            "pub fn follow(&mut self, mask: u16) {
                const CONTROL: u32 = 4;
                let (held, group) = (u32::from(mask) & 0xff & !CONTROL, u32::from(mask) >> 13 & 3);
                unsafe { (self.xkb_common.xkb_state_update_mask)(self.state, held, 0, 0, 0, 0, group) };
            }

            pub fn compose(&mut self, code: Keycode) -> Option<keyboard_types::Key> {
                use xkbc::{xkb_compose_feed_result::*, xkb_compose_status::*};
                let (library, compose) = (xkbc::xkbcommon_compose_handle(), self.compose);
                unsafe {
                    let symbol = (self.xkb_common.xkb_state_key_get_one_sym)(self.state, code);
                    if compose.is_null()
                        || (library.xkb_compose_state_feed)(compose, symbol) == XKB_COMPOSE_FEED_IGNORED
                    {
                        return None;
                    }
                    match (library.xkb_compose_state_get_status)(compose) {
                        XKB_COMPOSE_COMPOSING => Some(keyboard_types::NamedKey::Dead.into()),
                        XKB_COMPOSE_COMPOSED => {
                            let mut text = [0; 64];
                            (library.xkb_compose_state_get_utf8)(compose, text.as_mut_ptr(), 64);
                            let text = std::ffi::CStr::from_ptr(text.as_ptr()).to_str().ok()?;
                            Some(keyboard_types::Key::Character(text.into()))
                        }
                        _ => None,
                    }
                }
            }",
        ),
        (
            X11_KEYBOARD,
            Instead("state.update_key_down(hw_code);"),
            "state.follow(key_press.state.into());",
        ),
        (
            X11_KEYBOARD,
            Instead("state.update_key_up(hw_code);"),
            "state.follow(key_release.state.into());",
        ),
        // A shortcut on a layout with no Latin letters keeps the letter that a US keyboard has.
        (
            X11_KEYBOARD,
            Before("fn a(s: &str) -> Key {"),
            "let text = xkb_state.as_ref().map(|it| it.key_get_utf8(hw_code)).unwrap_or_default();
            if text.starts_with(|it: char| !it.is_control()) {
                if !m.contains(Modifiers::CONTROL) {
                    return Key::Character(text);
                } else if text.is_ascii() {
                    return Key::Character(text.to_lowercase());
                }
            }",
        ),
        // The egui adapter finds cut, copy and paste by a key's code, so that follows the letter.
        (
            X11_KEYBOARD,
            Before("let state = KeyState::Down;"),
            r#"let key = state.as_mut().and_then(|it| it.compose(hw_code)).unwrap_or(key);
            let code = format!("Key{}", key.to_string().to_uppercase()).parse().unwrap_or(code);"#,
        ),
    ],
};
