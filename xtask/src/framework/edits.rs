//! Our edits to the framework. `docs/development/framework-edits.md` says what each one mends.

use super::change::Change::{After, Before, Instead};
use super::change::Edit;

const VST3_EXPRESSIONS: &str = "src/wrapper/vst3/note_expressions.rs";
const VST3_INNER: &str = "src/wrapper/vst3/inner.rs";
const VST3_VIEW: &str = "src/wrapper/vst3/view.rs";
const VST3_WRAPPER: &str = "src/wrapper/vst3/wrapper.rs";
const X11_EVENTS: &str = "src/platform/x11/event_loop.rs";
const X11_KEYBOARD: &str = "src/platform/x11/keyboard.rs";
const X11_THREAD: &str = "src/platform/x11/window_thread.rs";
const XKB: &str = "src/wrappers/xkbcommon.rs";

const TASK_IS_RUN: &str = "fn execute(&self, task: Task<P>, is_gui_thread: bool) {";
const EDITOR_IS_CLOSED: &str = "inner.is_editor_open.store(false, Ordering::SeqCst);";

pub const EDITS: &[Edit] = &[
    EDITOR_THREAD,
    IDLE_WORKER,
    RUN_LOOP,
    NO_SAMPLES,
    NULL_LISTS,
    EARLY_EVENTS,
    NOTE_EXPRESSIONS,
    MODULATED_VALUES,
    MARK_DIRTY,
    WINDOW_CLOSE,
    WINDOW_PANIC,
    DISPLAY_SCALE,
    IGNORED_KEYS,
    KEYBOARD_LAYOUT,
];

const EDITOR_THREAD: Edit = Edit {
    name: "editor-thread",
    package: "nice-plug",
    changes: &[
        (
            VST3_INNER,
            After("pub is_editor_open: AtomicBool,"),
            "pub editor_thread: AtomicCell<Option<std::thread::ThreadId>>,",
        ),
        (
            VST3_INNER,
            After("is_editor_open: AtomicBool::new(false),"),
            "editor_thread: AtomicCell::new(None),",
        ),
        (
            VST3_VIEW,
            Before("inner.is_editor_open.store(true, Ordering::SeqCst);"),
            "inner.editor_thread.store(Some(std::thread::current().id()));",
        ),
        (VST3_VIEW, Before(EDITOR_IS_CLOSED), "inner.editor_thread.store(None);"),
        (
            VST3_INNER,
            After(TASK_IS_RUN),
            "let needs_window = !matches!(task, Task::PluginTask(_) | Task::TriggerRestart(_));
            let thread = permit_alloc(|| std::thread::current().id());
            if needs_window && self.editor_thread.load() != Some(thread) {
                return;
            }",
        ),
    ],
};

/// Keeps tasks away from the worker thread. Only the editor's tasks would go there, and the worker
/// can do nothing with them.
const IDLE_WORKER: Edit = Edit {
    name: "idle-worker",
    package: "nice-plug",
    changes: &[(
        "src/event_loop/linux.rs",
        After("fn schedule_gui(&self, task: T) -> bool {"),
        "if !self.is_main_thread() {
            return true;
        }",
    )],
};

/// Unregisters the run loop's handler when the editor closes. The handler's own `drop` cannot do
/// that, because a host may still hold a reference to it.
const RUN_LOOP: Edit = Edit {
    name: "run-loop",
    package: "nice-plug",
    changes: &[
        (
            VST3_VIEW,
            Before("impl<P: Vst3Plugin> WrapperView<P> {"),
            r#"#[cfg(all(target_family = "unix", not(target_os = "macos")))]
            struct Registered<P: Vst3Plugin>(ComWrapper<RunLoopEventHandler<P>>);

            #[cfg(all(target_family = "unix", not(target_os = "macos")))]
            impl<P: Vst3Plugin> std::ops::Deref for Registered<P> {
                type Target = ComWrapper<RunLoopEventHandler<P>>;
                fn deref(&self) -> &Self::Target {
                    &self.0
                }
            }

            #[cfg(all(target_family = "unix", not(target_os = "macos")))]
            impl<P: Vst3Plugin> Drop for Registered<P> {
                fn drop(&mut self) {
                    let handler = self.0.event_handler_ptr.0.get();
                    unsafe { self.0.run_loop.unregisterEventHandler(handler) };
                }
            }"#,
        ),
        (VST3_VIEW, Instead("Option<ComWrapper<RunLoopEventHandler<P>>>"), "Option<Registered<P>>"),
        (VST3_VIEW, After("(Arc::downgrade(&inner), run_loop))"), ".map(Registered)"),
        (VST3_VIEW, Instead(".into_raw()"), ".as_ptr()"),
        (
            VST3_VIEW,
            Instead(
                "unsafe {
            self.run_loop
                .unregisterEventHandler(self.event_handler_ptr.0.get());
        }",
            ),
            "",
        ),
    ],
};

/// When a host sends events without asking for sound, passes them on in a block of no samples.
const NO_SAMPLES: Edit = Edit {
    name: "no-samples",
    package: "nice-plug",
    changes: &[
        (
            VST3_WRAPPER,
            After("let mut is_param_flush = total_buffer_len == 0;"),
            "if !is_param_flush && data.numOutputs > 0 && !data.outputs.is_null() {
                let bus = unsafe { &*data.outputs };
                let channels = unsafe { bus.__field0.channelBuffers32 };
                is_param_flush = bus.numChannels < 2
                    || channels.is_null()
                    || (0..2).any(|side| unsafe { *channels.add(side) }.is_null());
            }",
        ),
        (
            VST3_WRAPPER,
            After("let result = if is_param_flush {"),
            "let has_events = !self.inner.input_note_events.borrow().is_empty();
            if has_events
                && let Some(mut plugin) = self.inner.plugin.try_lock()
                && let Ok(mut manager) = self.inner.buffer_manager.try_borrow_mut()
            {
                let empty = unsafe { manager.create_buffers(0, 0, |_| ()) };
                let mut aux = AuxiliaryBuffers { inputs: &mut [], outputs: &mut [] };
                let transport = Transport::new(sample_rate);
                let mut context = self.inner.make_process_context(transport, None, 0, 0);
                plugin.process(empty.main_buffer, &mut aux, &mut context);
            }",
        ),
    ],
};

const NULL_LISTS: Edit = Edit {
    name: "null-lists",
    package: "nice-plug",
    changes: &[
        (
            VST3_WRAPPER,
            Instead("check_null_ptr!(inputs, outputs);"),
            "if outputs.is_null() || (inputs.is_null() && num_ins != 0) {
                return kInvalidArgument;
            }",
        ),
        (
            VST3_WRAPPER,
            Instead("assert!(!event.bytes.is_null());"),
            "if event.bytes.is_null() {
                continue;
            }",
        ),
    ],
};

const EARLY_EVENTS: Edit = Edit {
    name: "early-events",
    package: "nice-plug",
    changes: &[
        (VST3_WRAPPER, Instead("sample_offset as u32,"), "sample_offset.max(0) as u32,"),
        (VST3_WRAPPER, Instead("event.sampleOffset as u32,"), "event.sampleOffset.max(0) as u32,"),
    ],
};

const NOTE_EXPRESSIONS: Edit = Edit {
    name: "note-expressions",
    package: "nice-plug",
    changes: &[
        // An expression is addressed by its note's id alone, so no list of recent notes is needed.
        (
            VST3_EXPRESSIONS,
            Instead(
                "*self
            .note_ids
            .iter()
            .find(|(note_id, _, _)| *note_id == event.noteId)?;",
            ),
            "(event.noteId, 0, 0);",
        ),
        (
            VST3_WRAPPER,
            Instead("Some(translated_event) => {"),
            "Some(mut translated_event) => {
                if let NoteEvent::PolyVolume { channel, key, .. }
                | NoteEvent::PolyPan { channel, key, .. }
                | NoteEvent::PolyTuning { channel, key, .. }
                | NoteEvent::PolyVibrato { channel, key, .. }
                | NoteEvent::PolyExpression { channel, key, .. }
                | NoteEvent::PolyBrightness { channel, key, .. } = &mut translated_event
                {
                    (*channel, *key) = (Channel::Wildcard, Key::Wildcard);
                }",
        ),
        // A note-on's tuning follows it as an event. `src/plugin/events.rs` tells that event from
        // a tuning expression by its key.
        (
            VST3_WRAPPER,
            Before("} else if event.r#type == EventTypes_::kNoteOffEvent as u16 {"),
            "if event.tuning != 0.0 && event.velocity > 0.0 {
                let tuning = NoteEvent::PolyTuning {
                    timing,
                    voice_id: voice_from_i32(event.noteId),
                    channel: channel_from_i16(event.channel),
                    key: key_from_i16(event.pitch),
                    tuning: event.tuning / 100.0,
                };
                push_process_event(&mut process_events, ProcessEvent::NoteEvent(tuning));
            }",
        ),
        // Each default is the value that leaves a note as it is. The flag is `kIsBipolar`.
        (
            VST3_WRAPPER,
            After("info.flags = 1 << 2; // kIsAbsolute"),
            "use note_expressions::*;
            match info.typeId {
                PAN_EXPRESSION_ID | TUNING_EXPRESSION_ID => info.flags |= 1,
                VOLUME_EXPRESSION_ID => info.valueDesc.defaultValue = 0.25,
                _ => info.valueDesc.defaultValue = 0.0,
            }",
        ),
    ],
};

const VALUE_IS_SET: &str = "let old_value = self.value.swap(value, Ordering::Relaxed);";
const KEEP_UNMODULATED: &str = "self.unmodulated_value.store(unmodulated_value, Ordering::Relaxed);
    self.unmodulated_normalized_value.store(unmodulated_normalized_value, Ordering::Relaxed);";

/// Keeps a parameter's new value even if the sum of that value and its modulation has not changed.
const MODULATED_VALUES: Edit = Edit {
    name: "modulated-values",
    package: "nice-plug-core",
    changes: &[
        ("src/params/boolean.rs", Before(VALUE_IS_SET), KEEP_UNMODULATED),
        ("src/params/float.rs", Before(VALUE_IS_SET), KEEP_UNMODULATED),
        ("src/params/integer.rs", Before(VALUE_IS_SET), KEEP_UNMODULATED),
    ],
};

/// Makes the VST3's one background task tell the host that the state has changed. Without this
/// edit, the task does nothing.
const MARK_DIRTY: Edit = Edit {
    name: "mark-dirty",
    package: "nice-plug",
    changes: &[
        (
            VST3_INNER,
            After(TASK_IS_RUN),
            "if matches!(task, Task::PluginTask(_)) {
                use vst3::Steinberg::Vst::{IComponentHandler2, IComponentHandler2Trait};
                let handler = self.component_handler.borrow().clone();
                if let Some(handler) = handler.and_then(|it| it.cast::<IComponentHandler2>()) {
                    unsafe { handler.setDirty(1) };
                }
            }",
        ),
        // Closing the window commits any text that was being typed. The host is told here, because
        // its run loop may not call the plugin again.
        (
            VST3_VIEW,
            Before(EDITOR_IS_CLOSED),
            r#"editor_handle.take();
            #[cfg(all(target_family = "unix", not(target_os = "macos")))]
            {
                let slot = &self.run_loop_event_handler;
                let handler = slot.read().as_ref().map(|it| ComWrapper::clone(it));
                if let Some(handler) = handler {
                    drop(editor_handle);
                    unsafe { handler.onFDIsSet(handler.socket_read_fd) };
                    editor_handle = inner.editor_window.borrow_mut();
                }
            }"#,
        ),
    ],
};

/// The window's event loop forgets a request to stop that comes before it has started. This edit
/// first hides the window and waits for the loop to answer, which proves that it is running.
const WINDOW_CLOSE: Edit = Edit {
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

const WINDOW_PANIC: Edit = Edit {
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

const DISPLAY_SCALE: Edit = Edit {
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
const IGNORED_KEYS: Edit = Edit {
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
const KEYBOARD_LAYOUT: Edit = Edit {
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
