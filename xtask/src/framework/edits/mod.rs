//! Our edits to the framework. `docs/development/framework-edits.md` says what each one mends.

mod window;
mod wrappers;

use super::change::Edit;

pub const EDITS: &[Edit] = &[
    wrappers::EDITOR_THREAD,
    wrappers::IDLE_WORKER,
    wrappers::RUN_LOOP,
    wrappers::NO_SAMPLES,
    wrappers::NULL_LISTS,
    wrappers::EARLY_EVENTS,
    wrappers::NOTE_EXPRESSIONS,
    wrappers::MODULATED_VALUES,
    wrappers::MARK_DIRTY,
    window::WINDOW_CLOSE,
    window::WINDOW_PANIC,
    window::DISPLAY_SCALE,
    window::IGNORED_KEYS,
    window::KEYBOARD_LAYOUT,
];
