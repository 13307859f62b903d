//! The plugin type that the framework runs inside the CLAP.

use std::cell::OnceCell;
use std::sync::Arc;
use std::sync::mpsc::Sender;

use nice_plug::prelude::{AudioIOLayout, NoteEvent};

use super::host::Host;
use super::note_ends::NoteEnds;
use crate::entry::{Format, Instrument};
use crate::plugin::{self, HostSysEx, Shared};
use crate::synth::Engine;

pub type ClapBeebtone = Instrument<Clap>;

#[derive(Default)]
pub struct Clap {
    note_ends: NoteEnds,
}

/// What the plugin can be asked to do on the main thread.
pub enum Task {
    /// Gives the plugin its host, and asks for its shared state. The framework makes the plugin and
    /// keeps it private, so a task is the only way to reach it.
    Connect(Arc<Host>, Sender<Arc<Shared>>),
    MarkDirty,
}

impl Format for Clap {
    const LAYOUTS: &[AudioIOLayout] = &plugin::LAYOUTS;

    type Task = Task;
    const MARK_DIRTY: Task = Task::MarkDirty;

    fn task_executor(shared: Arc<Shared>) -> Box<dyn Fn(Task) + Send> {
        let connected = OnceCell::new();
        Box::new(move |task| match task {
            Task::Connect(host, reply) => {
                connected.get_or_init(|| host);
                reply.send(shared.clone()).ok();
            }
            Task::MarkDirty => {
                if let Some(host) = connected.get() {
                    host.mark_dirty();
                    // The edit may have loaded a preset, or changed the noise's wave sequence,
                    // which renames keys.
                    host.request_review();
                }
            }
        })
    }

    fn before_event(&mut self, event: &NoteEvent<HostSysEx>, frames: usize) {
        self.note_ends.follow(event, frames);
    }

    fn after_block(
        &mut self,
        engine: &Engine,
        frames: usize,
        send: impl FnMut(NoteEvent<HostSysEx>) -> bool,
    ) {
        self.note_ends.report(engine, frames, send);
    }
}
