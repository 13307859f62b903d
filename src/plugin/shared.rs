//! What the host, the editor and the audio thread share.
//!
//! Parameters are atomics. Tables, graphs and the listing cross to the audio thread in a triple
//! buffer, and a SysEx table comes back in another, so that thread never waits and never frees.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use nice_plug::prelude::{ParamPtr, Params};
use parking_lot::{Mutex, MutexGuard};
use triple_buffer::{Input, Output, triple_buffer};

use super::host_param::{ChangedParams, HostParam};
use super::state;
use crate::envelope::table::Table;
use crate::settings::Setup;
use crate::settings::params::SPECS;
use crate::synth::{Engine, Patch};

#[derive(Clone, Default)]
struct Handover {
    /// Only its texts count: the parameters have their own way across.
    setup: Setup,
    /// How many presets and projects have been loaded.
    loads: u64,
    /// How often the SysEx table has been set from this side.
    sysex_edits: u64,
}

/// A table that came by SysEx, and the `sysex_edits` that it came after.
type ReceivedTable = (Option<Table>, u64);

struct Texts {
    current: Handover,
    to_audio: Input<Handover>,
    from_audio: Output<ReceivedTable>,
}

pub struct Shared {
    /// In the order of [`SPECS`].
    pub params: Box<[HostParam]>,
    /// In points, once the user has chosen one.
    pub editor_size: Mutex<Option<[u32; 2]>>,
    /// Of the preset that was last loaded or saved. Empty if there was none.
    pub preset_name: Mutex<String>,
    /// The editor has changed something that is saved, but is not a parameter.
    pub has_unreported_edit: AtomicBool,
    texts: Mutex<Texts>,
}

impl Shared {
    pub fn new() -> (Arc<Self>, Follower) {
        let (current, changed) = (Handover::default(), Arc::<ChangedParams>::default());
        let (to_audio, handovers) = triple_buffer(&current);
        let (received_tables, from_audio) = triple_buffer(&(None, 0));
        let shared = Arc::new(Self {
            params: (0..SPECS.len()).map(|index| HostParam::new(index, changed.clone())).collect(),
            editor_size: Mutex::default(),
            preset_name: Mutex::default(),
            has_unreported_edit: AtomicBool::new(false),
            texts: Mutex::new(Texts { current, to_audio, from_audio }),
        });
        (
            shared.clone(),
            Follower { shared, changed, handovers, received_tables, loads: 0, sysex_edits: 0 },
        )
    }

    pub fn setup(&self) -> Setup {
        let mut setup = self.texts().current.setup.clone();
        self.read_params(&mut setup.patch);
        setup
    }

    /// Changes the tables, graphs or listing. Parameters go through the host instead.
    pub fn edit_texts(&self, edit: impl FnOnce(&mut Setup)) {
        self.hand_over(|handover| {
            let sysex_table = handover.setup.sysex_table;
            edit(&mut handover.setup);
            handover.sysex_edits += u64::from(handover.setup.sysex_table != sysex_table);
        });
    }

    /// Takes the texts of a preset or project, and makes the engine forget the last one.
    pub fn load_texts(&self, setup: Setup) {
        self.hand_over(|handover| {
            *handover = Handover {
                setup,
                loads: handover.loads + 1,
                sysex_edits: handover.sysex_edits + 1,
            };
        });
    }

    fn hand_over(&self, change: impl FnOnce(&mut Handover)) {
        let texts = &mut *self.texts();
        change(&mut texts.current);
        texts.to_audio.write(texts.current.clone());
    }

    fn texts(&self) -> MutexGuard<'_, Texts> {
        let mut texts = self.texts.lock();
        if texts.from_audio.update()
            && let &(table, after_edit) = texts.from_audio.output_buffer()
            && after_edit == texts.current.sysex_edits
        {
            texts.current.setup.sysex_table = table;
        }
        texts
    }

    fn read_params(&self, patch: &mut Patch) {
        for (spec, param) in SPECS.iter().zip(&self.params) {
            spec.set(patch, param.value());
        }
    }
}

// SAFETY: the pointers are into a boxed slice that is never replaced, so they last as long as `self`.
unsafe impl Params for Shared {
    fn param_map(&self) -> Vec<(String, ParamPtr, String)> {
        let params = SPECS.iter().zip(&self.params);
        params
            .map(|(spec, param)| (spec.id.clone(), param.as_ptr(), spec.group.to_string()))
            .collect()
    }

    fn serialize_fields(&self) -> BTreeMap<String, String> {
        let mut fields = state::save_fields(&self.setup(), *self.editor_size.lock());
        fields.insert(state::PRESET_NAME_FIELD.into(), self.preset_name.lock().clone());
        fields
    }

    fn deserialize_fields(&self, fields: &BTreeMap<String, String>) {
        let (setup, editor_size) = state::load_fields(fields);
        self.load_texts(setup);
        *self.editor_size.lock() = editor_size;
        *self.preset_name.lock() =
            fields.get(state::PRESET_NAME_FIELD).cloned().unwrap_or_default();
    }
}

/// The audio thread's side, which keeps an engine up to date.
pub struct Follower {
    shared: Arc<Shared>,
    changed: Arc<ChangedParams>,
    handovers: Output<Handover>,
    received_tables: Input<ReceivedTable>,
    loads: u64,
    sysex_edits: u64,
}

impl Follower {
    /// Makes an engine from what is current. This is not for the audio thread.
    pub fn new_engine(&mut self, sample_rate: f64) -> Engine {
        let handover = self.handovers.read();
        (self.loads, self.sysex_edits) = (handover.loads, handover.sysex_edits);
        self.shared.setup().engine(sample_rate)
    }

    /// Loading a state calls neither `activate` nor `reset`, so every block asks. `moved` is shown
    /// each parameter that has moved.
    pub fn update(&mut self, engine: &mut Engine, mut moved: impl FnMut(usize, f32)) {
        if self.handovers.update() {
            let handover = self.handovers.output_buffer_mut();
            self.shared.read_params(&mut handover.setup.patch);
            engine.set_patch(&handover.setup.patch);
            engine.swap_listing(&mut handover.setup.listing);
            if std::mem::replace(&mut self.sysex_edits, handover.sysex_edits)
                != handover.sysex_edits
            {
                engine.set_sysex_table(handover.setup.sysex_table);
            }
            if std::mem::replace(&mut self.loads, handover.loads) != handover.loads {
                engine.forget_last_sound();
            }
        }
        if self.changed.any() {
            let mut patch = *engine.patch();
            self.changed.take(|index| {
                let value = self.shared.params[index].value();
                SPECS[index].set(&mut patch, value);
                moved(index, value);
            });
            engine.set_patch(&patch);
        }
    }

    /// Sends back the engine's SysEx table, to be shown and saved.
    pub fn report_sysex_table(&mut self, engine: &Engine) {
        self.received_tables.write((engine.sysex_table(), self.sysex_edits));
    }
}
