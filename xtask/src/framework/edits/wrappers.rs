//! The edits to nice-plug's wrappers and parameters.

use crate::framework::change::Change::{After, Before, Instead};
use crate::framework::change::Edit;

const VST3_EXPRESSIONS: &str = "src/wrapper/vst3/note_expressions.rs";
const VST3_INNER: &str = "src/wrapper/vst3/inner.rs";
const VST3_VIEW: &str = "src/wrapper/vst3/view.rs";
const VST3_WRAPPER: &str = "src/wrapper/vst3/wrapper.rs";
const TASK_IS_RUN: &str = "fn execute(&self, task: Task<P>, is_gui_thread: bool) {";
const EDITOR_IS_CLOSED: &str = "inner.is_editor_open.store(false, Ordering::SeqCst);";

pub const EDITOR_THREAD: Edit = Edit {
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
pub const IDLE_WORKER: Edit = Edit {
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
pub const RUN_LOOP: Edit = Edit {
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
pub const NO_SAMPLES: Edit = Edit {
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

pub const NULL_LISTS: Edit = Edit {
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

pub const EARLY_EVENTS: Edit = Edit {
    name: "early-events",
    package: "nice-plug",
    changes: &[
        (VST3_WRAPPER, Instead("sample_offset as u32,"), "sample_offset.max(0) as u32,"),
        (VST3_WRAPPER, Instead("event.sampleOffset as u32,"), "event.sampleOffset.max(0) as u32,"),
    ],
};

pub const NOTE_EXPRESSIONS: Edit = Edit {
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
pub const MODULATED_VALUES: Edit = Edit {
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
pub const MARK_DIRTY: Edit = Edit {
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
