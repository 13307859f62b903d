//! Keys that a VST3 host offers to the editor before it takes them as its own shortcuts.
//!
//! REAPER on macOS does this with Space and the editing keys. A key that the editor accepts never
//! reaches its window, so it is typed from here.

use egui::{Context, Event, Key};
use nice_plug::editor::{Modifiers, VirtualKeyCode};
use parking_lot::Mutex;

/// The events for the next frame, or `None` while no text is being typed.
#[derive(Default)]
pub struct HostKeys(Mutex<Option<Vec<Event>>>);

impl HostKeys {
    /// Returns whether the editor takes the key, which it does only while text is being typed.
    pub fn offer(&self, code: VirtualKeyCode, is_down: bool, held: Modifiers) -> bool {
        let (Some(events), Some(key)) = (&mut *self.0.lock(), editing_key(code)) else {
            return false;
        };
        if held.intersects(Modifiers::COMMAND | Modifiers::CONTROL) {
            return false;
        }
        let (shift, alt) = (held.contains(Modifiers::SHIFT), held.contains(Modifiers::ALT));
        let modifiers = egui::Modifiers { shift, alt, ..egui::Modifiers::NONE };
        let pressed = is_down;
        events.push(Event::Key { key, physical_key: None, pressed, repeat: false, modifiers });
        if key == Key::Space && is_down {
            events.push(Event::Text(" ".into()));
        }
        true
    }

    /// Adds the keys that were taken to the frame's input. Call it before drawing.
    pub fn deliver(&self, context: &Context) {
        if let Some(events) = &mut *self.0.lock() {
            context.input_mut(|input| input.events.append(events));
        }
    }

    /// Notes whether text is being typed. Call it after drawing.
    pub fn follow_focus(&self, context: &Context) {
        let mut events = self.0.lock();
        *events = context.text_edit_focused().then(|| events.take().unwrap_or_default());
    }
}

fn editing_key(code: VirtualKeyCode) -> Option<Key> {
    Some(match code {
        VirtualKeyCode::Space => Key::Space,
        VirtualKeyCode::Backspace => Key::Backspace,
        VirtualKeyCode::Delete => Key::Delete,
        VirtualKeyCode::Return | VirtualKeyCode::NumpadEnter => Key::Enter,
        VirtualKeyCode::Home => Key::Home,
        VirtualKeyCode::End => Key::End,
        VirtualKeyCode::ArrowLeft => Key::ArrowLeft,
        VirtualKeyCode::ArrowRight => Key::ArrowRight,
        VirtualKeyCode::ArrowUp => Key::ArrowUp,
        VirtualKeyCode::ArrowDown => Key::ArrowDown,
        _ => return None,
    })
}
