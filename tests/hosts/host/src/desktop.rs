//! The host's own X windows, and simulated mouse and keyboard input.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::*;
use x11rb::protocol::xtest::ConnectionExt as _;
use x11rb::rust_connection::RustConnection;
use x11rb::{COPY_DEPTH_FROM_PARENT, COPY_FROM_PARENT, CURRENT_TIME};

use crate::plugin::Size;

pub const EDITOR_SIZE: Size = [1000, 680];

const LEFT_BUTTON: u8 = 1;

/// Computer keys, by their X keycodes and their names on a US keyboard.
#[derive(Clone, Copy, Debug)]
pub enum Key {
    /// The acute accent on a German keyboard.
    Equals = 21,
    E = 26,
    R = 27,
    /// Z on a German keyboard.
    Y = 29,
    Control = 37,
    A = 38,
    S = 39,
    /// The circumflex on a German keyboard.
    Backquote = 49,
    Shift = 50,
    Z = 52,
    Space = 65,
    /// The key beside the left Shift, which a US keyboard lacks.
    Less = 94,
    F12 = 96,
    AltGr = 108,
}

static SERVER: LazyLock<RustConnection> =
    LazyLock::new(|| RustConnection::connect(None).expect("there is no display").0);

fn root() -> Window {
    SERVER.setup().roots[0].root
}

pub fn screen_size() -> Size {
    let screen = &SERVER.setup().roots[0];
    [screen.width_in_pixels, screen.height_in_pixels].map(u32::from)
}

/// A window for an editor to go in, at the screen's top left corner.
pub struct Parent(pub Window);

impl Parent {
    pub fn open() -> Self {
        let (id, [width, height]) = (SERVER.generate_id().unwrap(), EDITOR_SIZE.map(|n| n as u16));
        let (depth, class) = (COPY_DEPTH_FROM_PARENT, WindowClass::INPUT_OUTPUT);
        let black = CreateWindowAux::new().background_pixel(0);
        SERVER
            .create_window(
                depth,
                id,
                root(),
                0,
                0,
                width,
                height,
                0,
                class,
                COPY_FROM_PARENT,
                &black,
            )
            .unwrap();
        SERVER.map_window(id).unwrap().check().unwrap();
        Self(id)
    }

    pub fn resize(&self, [width, height]: Size) {
        let size = ConfigureWindowAux::new().width(width).height(height);
        SERVER.configure_window(self.0, &size).unwrap().check().unwrap();
    }

    pub fn is_empty(&self) -> bool {
        SERVER.query_tree(self.0).unwrap().reply().unwrap().children.is_empty()
    }

    fn editor(&self) -> Window {
        SERVER.query_tree(self.0).unwrap().reply().unwrap().children[0]
    }

    pub fn editor_size(&self) -> Size {
        let geometry = SERVER.get_geometry(self.editor()).unwrap().reply().unwrap();
        [geometry.width, geometry.height].map(u32::from)
    }

    pub fn editor_has_focus(&self) -> bool {
        SERVER.get_input_focus().unwrap().reply().unwrap().focus == self.editor()
    }

    pub fn listen_for_keys(&self) {
        let keys = EventMask::KEY_PRESS | EventMask::KEY_RELEASE;
        let attributes = ChangeWindowAttributesAux::new().event_mask(keys);
        SERVER.change_window_attributes(self.0, &attributes).unwrap().check().unwrap();
    }

    /// Returns the keycode of each key event that has reached this window since the last call, and
    /// whether it was a press.
    pub fn take_keys(&self) -> Vec<(u8, bool)> {
        let events = std::iter::from_fn(|| SERVER.poll_for_event().unwrap());
        let key = |event| match event {
            Event::KeyPress(key) if key.event == self.0 => Some((key.detail, true)),
            Event::KeyRelease(key) if key.event == self.0 => Some((key.detail, false)),
            _ => None,
        };
        events.filter_map(key).collect()
    }

    pub fn pixel(&self, [x, y]: [i16; 2]) -> Vec<u8> {
        let image = SERVER.get_image(ImageFormat::Z_PIXMAP, self.0, x, y, 1, 1, u32::MAX);
        image.unwrap().reply().unwrap().data
    }

    /// Whether the editor has been drawn, judging by the number of colours in the top left corner.
    pub fn shows_editor(&self) -> bool {
        let image = SERVER.get_image(ImageFormat::Z_PIXMAP, self.0, 0, 0, 300, 120, u32::MAX);
        image.unwrap().reply().unwrap().data.chunks(4).collect::<BTreeSet<_>>().len() > 50
    }
}

impl Drop for Parent {
    /// Destroying this window also destroys the editor's window, if that is still inside it.
    fn drop(&mut self) {
        SERVER.destroy_window(self.0).unwrap().check().unwrap();
    }
}

fn fake(event: u8, detail: u8, [x, y]: [i16; 2]) {
    SERVER.xtest_fake_input(event, detail, CURRENT_TIME, root(), x, y, 0).unwrap().check().unwrap();
}

pub fn move_to(place: [i16; 2]) {
    fake(MOTION_NOTIFY_EVENT, 0, place);
}

pub fn press_at(place: [i16; 2]) {
    move_to(place);
    fake(BUTTON_PRESS_EVENT, LEFT_BUTTON, place);
}

pub fn release() {
    fake(BUTTON_RELEASE_EVENT, LEFT_BUTTON, [0, 0]);
}

pub fn set_key(key: Key, is_down: bool) {
    fake(if is_down { KEY_PRESS_EVENT } else { KEY_RELEASE_EVENT }, key as u8, [0, 0]);
}

pub fn tap(key: Key) {
    set_key(key, true);
    set_key(key, false);
}

pub fn tap_with(modifier: Option<Key>, key: Key) {
    modifier.inspect(|key| set_key(*key, true));
    tap(key);
    modifier.inspect(|key| set_key(*key, false));
}

pub fn set_keyboard_layout(name: &str) {
    // The server changes to the simulated keyboard at its first key, and that has its own layout.
    tap(Key::Shift);
    assert!(std::process::Command::new("setxkbmap").arg(name).status().unwrap().success());
}

pub fn type_a_letter() {
    tap(Key::A);
}
