//! What the host, the editor and the audio thread share.
//!
//! Parameters are atomics. Tables, graphs, the listing and the band cross to the audio thread in a
//! triple buffer, and a SysEx table comes back in another, so that thread never waits and never frees.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use nice_plug::prelude::{ParamPtr, Params};
use parking_lot::{Mutex, MutexGuard};
use triple_buffer::{Input, Output, triple_buffer};

use super::Zoom;
use super::host_param::{ChangedParams, HostParam};
use super::state::{self, PresetSwitches};
use crate::envelope::table::Table;
use crate::export::{Leftovers, Take, TextsChange};
use crate::settings::Setup;
use crate::settings::params::SPECS;
use crate::settings::presets::PresetFile;
use crate::synth::{Engine, Patch};

/// What the triple buffer carries to the audio thread.
#[derive(Clone, Default)]
struct TextsUpdate {
    /// Only the texts of this setup are used. The parameters reach the audio thread as atomics.
    setup: Arc<Setup>,
    /// The audio thread leaves the engine's old recording and band here, for another thread to free.
    leftovers: Option<Leftovers>,
    /// How many presets and projects have been loaded.
    loads: u64,
    /// How many of those loads have also ended any tuning that came by MTS.
    tuning_resets: u64,
    /// How many times the editor or a load has set the SysEx table.
    sysex_edits: u64,
}

/// A table that came by SysEx, and the count of `sysex_edits` at the time. A later edit wins over
/// it.
type ReceivedTable = (Option<Table>, u64);

struct Texts {
    current: TextsUpdate,
    to_audio: Input<TextsUpdate>,
    from_audio: Output<ReceivedTable>,
}

pub struct Shared {
    /// The parameters, in the order of [`SPECS`].
    pub params: Box<[HostParam]>,
    /// The editor's size in points, once the user has chosen one.
    pub editor_size: Mutex<Option<[u32; 2]>>,
    /// The editor's zoom, once the project has one.
    pub editor_zoom: Mutex<Option<Zoom>>,
    /// The name of the preset that was last loaded or saved. It is empty if there was none.
    pub preset_name: Mutex<String>,
    pub preset_switches: Mutex<PresetSwitches>,
    /// Whether the editor has changed something that is saved but is not a parameter, and the host
    /// has yet to be told.
    pub has_unreported_edit: AtomicBool,
    /// The preset that the editor has loaded from the library, until a CLAP host has been told.
    pub unreported_preset: Mutex<Option<PresetFile>>,
    /// What was damaged in the state or preset that the host last loaded, until the editor shows it.
    pub load_warnings: Mutex<Vec<String>>,
    /// Whether the host has loaded a state that the audio thread has yet to notice.
    has_loaded_state: AtomicBool,
    texts: Mutex<Texts>,
}

impl Shared {
    pub fn new() -> (Arc<Self>, EngineUpdater) {
        let (current, changed) = (TextsUpdate::default(), Arc::<ChangedParams>::default());
        let (to_audio, updates) = triple_buffer(&current);
        let (received_tables, from_audio) = triple_buffer(&(None, 0));
        let shared = Arc::new(Self {
            params: (0..SPECS.len()).map(|index| HostParam::new(index, changed.clone())).collect(),
            editor_size: Mutex::default(),
            editor_zoom: Mutex::default(),
            preset_name: Mutex::default(),
            preset_switches: Mutex::default(),
            has_unreported_edit: AtomicBool::new(false),
            unreported_preset: Mutex::default(),
            load_warnings: Mutex::default(),
            has_loaded_state: AtomicBool::new(false),
            texts: Mutex::new(Texts { current, to_audio, from_audio }),
        });
        (
            shared.clone(),
            EngineUpdater {
                shared,
                changed,
                updates,
                received_tables,
                loads: 0,
                tuning_resets: 0,
                sysex_edits: 0,
            },
        )
    }

    pub fn setup(&self) -> Setup {
        let mut setup = Setup::clone(&self.texts().current.setup);
        self.read_params(&mut setup.patch);
        setup
    }

    /// Changes the tables, graphs, listing or band. Parameters go through the host instead.
    pub fn edit_texts(&self, edit: impl FnOnce(&mut Setup)) {
        self.send_to_audio(|update| {
            let sysex_table = update.setup.sysex_table;
            edit(Arc::make_mut(&mut update.setup));
            update.sysex_edits += u64::from(update.setup.sysex_table != sysex_table);
        });
    }

    /// Takes the texts of a preset or project, and makes the engine forget the last one. With
    /// `keeps_retuning`, the engine keeps a tuning that came by MTS.
    pub fn load_texts(&self, setup: Setup, keeps_retuning: bool) {
        self.send_to_audio(|update| {
            *update = TextsUpdate {
                setup: Arc::new(setup),
                leftovers: None,
                loads: update.loads + 1,
                tuning_resets: update.tuning_resets + u64::from(!keeps_retuning),
                sysex_edits: update.sysex_edits + 1,
            };
        });
    }

    fn send_to_audio(&self, change: impl FnOnce(&mut TextsUpdate)) {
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
            Arc::make_mut(&mut texts.current.setup).sysex_table = table;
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
        fields.extend(self.preset_switches.lock().fields());
        fields.extend(self.editor_zoom.lock().map(state::zoom_field));
        fields
    }

    fn deserialize_fields(&self, fields: &BTreeMap<String, String>) {
        self.has_loaded_state.store(true, Relaxed);
        let (setup, warnings) = state::load_texts(fields);
        *self.load_warnings.lock() = warnings;
        self.load_texts(setup, fields.contains_key(state::KEEP_RETUNING_FIELD));
        *self.preset_switches.lock() = PresetSwitches::from_fields(fields);
        *self.editor_zoom.lock() = state::load_zoom(fields);
        *self.editor_size.lock() = state::load_size(fields);
        *self.preset_name.lock() =
            fields.get(state::PRESET_NAME_FIELD).cloned().unwrap_or_default();
    }
}

/// The audio thread's end of [`Shared`], which keeps an engine up to date.
pub struct EngineUpdater {
    shared: Arc<Shared>,
    changed: Arc<ChangedParams>,
    updates: Output<TextsUpdate>,
    received_tables: Input<ReceivedTable>,
    loads: u64,
    tuning_resets: u64,
    sysex_edits: u64,
}

impl EngineUpdater {
    /// Makes an engine with the present settings. It allocates, so the audio thread must not call
    /// it.
    pub fn new_engine(&mut self, sample_rate: f64) -> Engine {
        let update = self.updates.read();
        (self.loads, self.sysex_edits) = (update.loads, update.sysex_edits);
        self.tuning_resets = update.tuning_resets;
        self.shared.setup().engine(sample_rate)
    }

    /// Makes an engine in place of `old`, as [`Self::new_engine`] does. It keeps the tuning that
    /// came by MTS, unless a load or a new scale has ended that meanwhile.
    pub fn replace_engine(&mut self, old: &Engine, sample_rate: f64) -> Engine {
        let tuning_resets = self.tuning_resets;
        let mut engine = self.new_engine(sample_rate);
        let has_same_scale = engine.patch().machine.key_pitches == old.patch().machine.key_pitches;
        if self.tuning_resets == tuning_resets && has_same_scale {
            engine.take_retuning_from(old);
        }
        engine
    }

    /// Passes any new texts and parameters to the engine, and to the take. It runs in every block,
    /// because loading a state calls neither `activate` nor `reset`.
    pub fn update(&mut self, engine: &mut Engine, mut take: Option<&mut Take>) {
        if self.updates.update() {
            self.update_texts(engine, take.as_deref_mut());
        }
        if self.changed.any() {
            let mut patch = *engine.patch();
            self.changed.take(|index| {
                let value = self.shared.params[index].value();
                SPECS[index].set(&mut patch, value);
                if let Some(take) = &mut take {
                    take.param(index, value);
                }
            });
            engine.set_patch(&patch);
        }
    }

    fn update_texts(&mut self, engine: &mut Engine, take: Option<&mut Take>) {
        let update = self.updates.output_buffer_mut();
        let has_risen = |seen: &mut u64, count| std::mem::replace(seen, count) != count;
        let change = TextsChange {
            setup: update.setup.clone(),
            sets_sysex_table: has_risen(&mut self.sysex_edits, update.sysex_edits),
            is_load: has_risen(&mut self.loads, update.loads),
            ends_retuning: has_risen(&mut self.tuning_resets, update.tuning_resets),
        };
        let mut patch = change.setup.patch;
        self.shared.read_params(&mut patch);
        update.leftovers = Some(change.apply(engine, &patch));
        if let Some(take) = take {
            take.texts(&change);
        }
    }

    /// Returns whether the host has loaded a state since the last call.
    pub fn take_state_load(&self) -> bool {
        // A swap is much slower than a load, and this runs in every block.
        let has_loaded = &self.shared.has_loaded_state;
        has_loaded.load(Relaxed) && has_loaded.swap(false, Relaxed)
    }

    /// Sends back the engine's SysEx table, to be shown and saved.
    pub fn report_sysex_table(&mut self, engine: &Engine) {
        self.received_tables.write((engine.sysex_table(), self.sysex_edits));
    }
}
