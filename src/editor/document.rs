//! The sound as plain data, and the gestures that carry each frame's changes to the host.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use nice_plug::prelude::ParamSetter;

use super::history::{Direction, History};
use crate::plugin::HostParam;
use crate::plugin::Shared;
use crate::settings::params::SPECS;
use crate::settings::{Setup, Text};

/// How long a requested value is shown while the host has yet to take it.
const PATIENCE_SECONDS: f64 = 1.0;

struct Request {
    value: f32,
    made: f64,
}

pub struct Document {
    /// Change these freely between `read` and `commit`.
    pub setup: Setup,
    pub preset_name: String,
    /// The same two, as they were read.
    before: (Setup, String),
    is_new_sound: bool,
    /// Since the last `finish`. The host sees a parameter change, but not these.
    has_edited_text: bool,

    shared: Arc<Shared>,
    now: f64,
    /// By parameter, as are the sets.
    requests: BTreeMap<usize, Request>,
    touched: BTreeSet<usize>,
    open_gestures: BTreeSet<usize>,
    history: History,
}

impl Document {
    pub fn new(shared: Arc<Shared>) -> Self {
        let setup = shared.setup();
        Self {
            before: (setup.clone(), String::new()),
            setup,
            preset_name: String::new(),
            is_new_sound: false,
            has_edited_text: false,
            shared,
            now: 0.0,
            requests: BTreeMap::new(),
            touched: BTreeSet::new(),
            open_gestures: BTreeSet::new(),
            history: History::default(),
        }
    }

    /// Starts a frame from what the host has, and what it has been asked for.
    pub fn read(&mut self, now: f64) {
        self.now = now;
        self.setup = self.shared.setup();
        self.preset_name = self.shared.preset_name.lock().clone();
        self.requests.retain(|&index, request| {
            let (spec, patch) = (&SPECS[index], &mut self.setup.patch);
            let is_waiting = spec.get(patch) != request.value
                && (0.0..PATIENCE_SECONDS).contains(&(now - request.made));
            if is_waiting {
                spec.set(patch, request.value);
            }
            is_waiting
        });
        self.before = (self.setup.clone(), self.preset_name.clone());
    }

    /// Whether the host has everything that is on show.
    pub fn is_settled(&self) -> bool {
        self.requests.is_empty() && self.setup == self.before.0
    }

    pub fn host_param(&self, index: usize) -> &HostParam {
        &self.shared.params[index]
    }

    /// Opens a gesture before the value moves, which is how a host knows to stop automating it.
    pub fn touch(&mut self, index: usize) {
        self.touched.insert(index);
    }

    /// Replaces everything, so that it sounds the same whatever came before.
    pub fn load(&mut self, name: &str, setup: Setup) {
        (self.preset_name, self.setup, self.is_new_sound) = (name.into(), setup, true);
    }

    /// Whether this frame has loaded a preset.
    pub fn is_new_sound(&self) -> bool {
        self.is_new_sound
    }

    pub fn can_go(&self, direction: Direction) -> bool {
        self.history.can_go(direction)
    }

    /// Undoes or redoes.
    pub fn go(&mut self, direction: Direction) {
        self.history.go(direction, &mut self.setup, &mut self.preset_name);
    }

    /// Sends the frame's changes. They join one gesture, and one step of undo, until `finish`.
    pub fn commit(&mut self, host: &ParamSetter) {
        let is_new_sound = std::mem::take(&mut self.is_new_sound);
        for index in std::mem::take(&mut self.touched) {
            self.open_gesture(host, index);
        }
        if is_new_sound || self.setup != self.before.0 {
            self.commit_params(host, is_new_sound);
            self.commit_texts(is_new_sound);
        }
        if self.preset_name != self.before.1 {
            self.history.note_preset_name(&self.before.1);
            self.shared.preset_name.lock().clone_from(&self.preset_name);
            self.has_edited_text = true;
        }
        self.before = (self.setup.clone(), self.preset_name.clone());
    }

    pub fn finish(&mut self, host: &ParamSetter) {
        for index in std::mem::take(&mut self.open_gestures) {
            self.host_param(index).end_gesture(host);
        }
        self.history.close_step();
        if std::mem::take(&mut self.has_edited_text) {
            self.shared.has_unreported_edit.store(true, Relaxed);
        }
    }

    fn open_gesture(&mut self, host: &ParamSetter, index: usize) {
        if self.open_gestures.insert(index) {
            self.host_param(index).begin_gesture(host);
        }
    }

    fn commit_params(&mut self, host: &ParamSetter, sends_all: bool) {
        for (index, spec) in SPECS.iter().enumerate() {
            let (old, value) = (spec.get(&self.before.0.patch), spec.get(&self.setup.patch));
            if value != old {
                self.history.note_param(index, old);
            }
            if value != old || sends_all {
                self.open_gesture(host, index);
                self.host_param(index).request(host, value);
                self.requests.insert(index, Request { value, made: self.now });
            }
        }
    }

    fn commit_texts(&mut self, is_new_sound: bool) {
        let (old, new) = (&self.before.0, &self.setup);
        let changed: Vec<_> = Text::all().filter(|text| text.get(old) != text.get(new)).collect();
        for text in changed.iter() {
            self.history.note_text(*text, text.get(old));
        }
        self.has_edited_text |= !changed.is_empty();
        if is_new_sound {
            self.shared.load_texts(new.clone());
        } else if !changed.is_empty() {
            self.shared.edit_texts(|current| {
                // One may have come by MIDI since the frame began.
                let source = if changed.contains(&Text::SysExTable) { new } else { &*current };
                *current = Setup { sysex_table: source.sysex_table, ..new.clone() };
            });
        }
    }
}
