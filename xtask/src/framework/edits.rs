//! Our edits to the framework. `docs/development/framework-edits.md` says what each one mends.

use super::change::Change::{After, Before, Instead};
use super::change::Edit;

const VST3_INNER: &str = "src/wrapper/vst3/inner.rs";
const VST3_VIEW: &str = "src/wrapper/vst3/view.rs";
const VST3_WRAPPER: &str = "src/wrapper/vst3/wrapper.rs";
const X11_EVENTS: &str = "src/platform/x11/event_loop.rs";
const X11_THREAD: &str = "src/platform/x11/window_thread.rs";

const TASK_IS_RUN: &str = "fn execute(&self, task: Task<P>, is_gui_thread: bool) {";
const EDITOR_IS_CLOSED: &str = "inner.is_editor_open.store(false, Ordering::SeqCst);";

pub const EDITS: &[Edit] = &[
    EDITOR_THREAD,
    IDLE_WORKER,
    RUN_LOOP,
    NO_SAMPLES,
    NULL_LISTS,
    MARK_DIRTY,
    WINDOW_CLOSE,
    WINDOW_PANIC,
    DISPLAY_SCALE,
    IGNORED_KEYS,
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
