//! The editor's working copy of the sound. It is read from the host at the start of each frame, and
//! the frame's changes go back to the host as parameter gestures (begin, set, end).
//!
//! While a frame is drawn, the document is *focused*: the sound that is being edited stands in the
//! main sound's place. So a page edits a MIDI channel's sound without knowing that it does.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use anyhow::Result;
use nice_plug::prelude::ParamSetter;

use super::history::{Direction, History};
use crate::plugin::{HostParam, PresetSwitches, Shared, Zoom};
use crate::settings::params::SPECS;
use crate::settings::presets::PresetFile;
use crate::settings::relevance::Relevance;
use crate::settings::{Setup, Text};
use crate::synth::{MidiChannel, NamedSound, SoundId};

/// How long a requested value is shown while the host has yet to take it.
const PENDING_TIMEOUT_SECONDS: f64 = 1.0;

/// A parameter value that was sent to the host, which may not apply it until its next block.
struct PendingValue {
    value: f32,
    sent_at: f64,
}

/// What is put aside while a channel's sound stands in the main sound's place.
struct Aside {
    channel: MidiChannel,
    setup: Setup,
    preset_name: String,
}

pub struct Document {
    /// Panels and pages may change `setup` and `preset_name` freely between `read` and `commit`.
    pub setup: Setup,
    pub preset_name: String,
    /// A preset that has been loaded from the library. The host is told of it when the edit ends.
    pub loaded_file: Option<PresetFile>,
    /// Which settings of `setup` could change the sound when it was read.
    pub relevance: Relevance,
    /// Why the last edit of a channel's sound was not taken.
    pub refusal: Option<anyhow::Error>,
    edited: SoundId,
    aside: Option<Aside>,
    /// The relevance of whichever of the main sound and the channel's is not in `setup`.
    other_relevance: Relevance,
    /// Whether this frame has put another sound before the user, by a preset or by a change of focus.
    has_new_sound: bool,
    /// `setup` and `preset_name` as they were read, so that `commit` can find what changed.
    before: (Setup, String),
    has_loaded_preset: bool,
    /// Whether a text or the preset name has changed since the last `end_edit`. These are not
    /// parameters, so the host must be told separately that the project has changed.
    has_edited_text: bool,

    shared: Arc<Shared>,
    now: f64,
    /// This map and the two sets below are keyed by a parameter's index in `SPECS`.
    pending_values: BTreeMap<usize, PendingValue>,
    requested_gestures: BTreeSet<usize>,
    open_gestures: BTreeSet<usize>,
    history: History,
}

impl Document {
    pub fn new(shared: Arc<Shared>) -> Self {
        let setup = shared.setup();
        Self {
            before: (setup.clone(), String::new()),
            relevance: Relevance::of(&setup),
            refusal: None,
            edited: SoundId::MAIN,
            aside: None,
            other_relevance: Relevance::of(&setup),
            has_new_sound: false,
            setup,
            preset_name: String::new(),
            loaded_file: None,
            has_loaded_preset: false,
            has_edited_text: false,
            shared,
            now: 0.0,
            pending_values: BTreeMap::new(),
            requested_gestures: BTreeSet::new(),
            open_gestures: BTreeSet::new(),
            history: History::default(),
        }
    }

    /// Starts a frame by reading the host's values. Values that the host has yet to apply are laid
    /// over them, so that a control does not jump back.
    pub fn read(&mut self, now: f64) {
        self.now = now;
        self.setup = self.shared.setup();
        self.preset_name = self.shared.preset_name.lock().clone();
        self.pending_values.retain(|&index, pending| {
            let (spec, patch) = (&SPECS[index], &mut self.setup.patch);
            let is_waiting = spec.get(patch) != pending.value
                && (0.0..PENDING_TIMEOUT_SECONDS).contains(&(now - pending.sent_at));
            if is_waiting {
                spec.set(patch, pending.value);
            }
            is_waiting
        });
        self.relevance.follow(&self.setup);
        self.before = (self.setup.clone(), self.preset_name.clone());
    }

    /// Returns the sound that the pages edit.
    pub fn edited(&self) -> SoundId {
        self.edited
    }

    pub fn edit(&mut self, sound: SoundId) {
        self.has_new_sound |= sound != self.edited;
        self.on_whole(|document| document.edited = sound);
    }

    /// Puts the edited sound in the main sound's place, until `unfocus`. If that sound has gone, the
    /// main sound is edited.
    pub fn focus(&mut self) {
        let (Some(channel), Some(own)) = (self.edited.channel(), self.setup.band.own(self.edited))
        else {
            self.edited = SoundId::MAIN;
            return;
        };
        let NamedSound { name, sound } = own.clone();
        let focused = self.setup.focused_on(&sound);
        let setup = std::mem::replace(&mut self.setup, focused);
        let preset_name = std::mem::replace(&mut self.preset_name, name);
        self.aside = Some(Aside { channel, setup, preset_name });
        std::mem::swap(&mut self.relevance, &mut self.other_relevance);
        self.relevance.follow(&self.setup);
    }

    /// Returns the edited sound to its channel, so that `setup` is the whole instrument again.
    pub fn unfocus(&mut self) {
        let Some(Aside { channel, mut setup, preset_name }) = self.aside.take() else { return };
        if let Err(refusal) = setup.take_focused(channel, &self.preset_name, &self.setup) {
            self.refusal = Some(refusal);
        }
        (self.setup, self.preset_name) = (setup, preset_name);
        std::mem::swap(&mut self.relevance, &mut self.other_relevance);
    }

    /// Makes a change to the whole instrument, while the document is focused.
    fn on_whole<T>(&mut self, change: impl FnOnce(&mut Self) -> T) -> T {
        self.unfocus();
        let result = change(self);
        self.focus();
        result
    }

    /// Returns what Save keeps: the whole instrument, or the edited channel's sound alone.
    pub fn setup_to_save(&mut self) -> Setup {
        self.on_whole(|document| match document.edited.channel() {
            Some(channel) => Setup::of_member(&document.setup.band.members[channel]),
            None => document.setup.clone(),
        })
    }

    /// Whether the edited sound is as loading this preset would leave it.
    pub fn matches(&self, preset: &Setup) -> bool {
        let loaded = self.as_loaded(preset.clone());
        match self.edited {
            SoundId::MAIN => loaded == self.setup,
            _ => {
                loaded.sound_for_a_channel("").is_ok_and(|own| own.sound == self.setup.patch.sound)
            }
        }
    }

    /// Takes the warnings about what the host has loaded.
    pub fn take_load_warnings(&self) -> Vec<String> {
        std::mem::take(&mut self.shared.load_warnings.lock())
    }

    /// Whether the host has applied every value that the editor is showing.
    pub fn is_synced_with_host(&self) -> bool {
        self.pending_values.is_empty() && self.setup == self.before.0
    }

    fn host_param(&self, index: usize) -> &HostParam {
        &self.shared.params[index]
    }

    /// Makes the next `commit` begin a gesture on a parameter, even if its value has not moved.
    /// That tells the host to stop playing the parameter's automation.
    pub fn request_gesture(&mut self, index: usize) {
        if self.aside.is_none() || !SPECS[index].is_of_sound {
            self.requested_gestures.insert(index);
        }
    }

    /// Sets the project's zoom, which the window then follows, and marks the project as changed.
    pub fn set_zoom(&mut self, zoom: Zoom) {
        *self.shared.editor_zoom.lock() = Some(zoom);
        self.shared.has_unreported_edit.store(true, Relaxed);
    }

    pub fn preset_switches(&self) -> PresetSwitches {
        *self.shared.preset_switches.lock()
    }

    /// Sets the switches, and marks the project as changed. They are no part of the sound, so undo
    /// leaves them alone.
    pub fn set_preset_switches(&mut self, switches: PresetSwitches) {
        *self.shared.preset_switches.lock() = switches;
        self.shared.has_unreported_edit.store(true, Relaxed);
    }

    /// Returns a preset's setup as loading it would leave it, which depends on the tuning lock. No
    /// preset changes the bypass.
    fn as_loaded(&self, mut setup: Setup) -> Setup {
        setup.patch.machine.bypass = self.setup.patch.machine.bypass;
        if self.preset_switches().locks_tuning { setup.with_tuning_of(&self.setup) } else { setup }
    }

    /// Loads a preset in place of the edited sound. In the main sound's place it is the whole
    /// instrument, and every parameter and text is sent, changed or not, so that the preset sounds the
    /// same whatever came before. It can fail only for a channel's sound.
    pub fn load(&mut self, name: &str, setup: Setup) -> Result<()> {
        if let Some(channel) = self.edited.channel() {
            return self.load_on_channel(channel, name, setup);
        }
        (self.preset_name, self.setup) = (name.into(), self.as_loaded(setup));
        (self.has_loaded_preset, self.has_new_sound) = (true, true);
        Ok(())
    }

    /// Gives a channel a preset's sound, and edits that.
    pub fn load_on_channel(&mut self, at: MidiChannel, name: &str, setup: Setup) -> Result<()> {
        let setup = self.as_loaded(setup);
        self.on_whole(|document| document.setup.put_on_channel(at, name, &setup))?;
        self.edit(SoundId::of_channel(at));
        self.has_new_sound = true;
        Ok(())
    }

    /// Returns whether another sound has been put before the user since the last call.
    pub fn take_new_sound(&mut self) -> bool {
        std::mem::take(&mut self.has_new_sound)
    }

    pub fn can_apply_history(&self, direction: Direction) -> bool {
        self.history.can_apply(direction)
    }

    /// Undoes or redoes.
    pub fn apply_history(&mut self, direction: Direction) {
        self.on_whole(|it| it.history.apply(direction, &mut it.setup, &mut it.preset_name));
    }

    /// Sends the frame's changes to the host. All changes until `end_edit` make one gesture for
    /// each parameter, and one undo step.
    pub fn commit(&mut self, host: &ParamSetter) {
        let has_loaded_preset = std::mem::take(&mut self.has_loaded_preset);
        for index in std::mem::take(&mut self.requested_gestures) {
            self.begin_gesture(host, index);
        }
        if has_loaded_preset || self.setup != self.before.0 {
            self.commit_params(host, has_loaded_preset);
            self.commit_texts(has_loaded_preset);
        }
        if self.preset_name != self.before.1 {
            self.history.record_preset_name(&self.before.1);
            self.shared.preset_name.lock().clone_from(&self.preset_name);
            self.has_edited_text = true;
        }
        self.before = (self.setup.clone(), self.preset_name.clone());
    }

    /// Ends every open gesture, and closes the undo step.
    pub fn end_edit(&mut self, host: &ParamSetter) {
        for index in std::mem::take(&mut self.open_gestures) {
            self.host_param(index).end_gesture(host);
        }
        self.history.close_step();
        if let Some(file) = self.loaded_file.take() {
            *self.shared.unreported_preset.lock() = Some(file);
            self.shared.has_unreported_edit.store(true, Relaxed);
        }
        if std::mem::take(&mut self.has_edited_text) {
            self.shared.has_unreported_edit.store(true, Relaxed);
        }
    }

    fn begin_gesture(&mut self, host: &ParamSetter, index: usize) {
        if self.open_gestures.insert(index) {
            self.host_param(index).begin_gesture(host);
        }
    }

    fn commit_params(&mut self, host: &ParamSetter, sends_all: bool) {
        for (index, spec) in SPECS.iter().enumerate() {
            let (old, value) = (spec.get(&self.before.0.patch), spec.get(&self.setup.patch));
            if value != old && !spec.is_bypass() {
                self.history.record_param(index, old);
            }
            if value != old || (sends_all && !spec.is_bypass()) {
                self.begin_gesture(host, index);
                self.host_param(index).request(host, value);
                self.pending_values.insert(index, PendingValue { value, sent_at: self.now });
            }
        }
    }

    fn commit_texts(&mut self, has_loaded_preset: bool) {
        let (old, new) = (&self.before.0, &self.setup);
        let changed: Vec<_> = Text::all().filter(|text| text.differs(old, new)).collect();
        for text in changed.iter() {
            self.history.record_text(*text, || text.get(old));
        }
        self.has_edited_text |= !changed.is_empty();
        if has_loaded_preset {
            self.shared.load_texts(new.clone(), self.preset_switches().locks_tuning);
        } else if !changed.is_empty() {
            self.shared.edit_texts(|current| {
                // A SysEx table may have arrived by MIDI since the frame began. It is kept unless
                // the user has edited that table.
                let source = if changed.contains(&Text::SysExTable) { new } else { &*current };
                *current = Setup { sysex_table: source.sysex_table, ..new.clone() };
            });
        }
    }
}
