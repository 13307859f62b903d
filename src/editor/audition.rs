//! The keys that the editor is playing. Each frame says afresh which are down, and the rest are
//! released, so no key can be forgotten.

use std::collections::{BTreeMap, BTreeSet};

use crate::plugin::{EditorLink, Report};
use crate::synth::MidiChannel;

pub type Key = (MidiChannel, u8);

/// Plays a listing at its own pitch.
const LISTING_KEY: Key = (MidiChannel::FIRST, 60);
/// Time for a run's first report to come back, even through a large block.
const START_SECONDS: f64 = 0.5;

#[derive(Clone, Copy, PartialEq)]
enum Run {
    /// The host has yet to take the edits that it needs.
    Waiting,
    Playing {
        since: f64,
    },
}

pub struct Audition {
    pub link: EditorLink,
    /// With their velocities.
    wanted: BTreeMap<Key, f32>,
    down: BTreeSet<Key>,
    latched: BTreeMap<Key, f32>,
    run: Option<Run>,
    /// While set, no key is down, until the host is up to date.
    is_restriking: bool,
}

impl Audition {
    pub fn new(link: EditorLink) -> Self {
        let (wanted, down, latched) = Default::default();
        Self { link, wanted, down, latched, run: None, is_restriking: false }
    }

    /// Keeps a key down for this frame.
    pub fn hold(&mut self, key: Key, velocity: f32) {
        self.wanted.insert(key, velocity);
    }

    pub fn toggle_latch(&mut self, key: Key, velocity: f32) {
        if self.latched.remove(&key).is_none() {
            self.latched.insert(key, velocity);
        }
    }

    /// Lifts the keys, and plays them again once the new sound is in place.
    pub fn strike_again(&mut self) {
        self.is_restriking = true;
    }

    pub fn is_down(&self, key: Key) -> bool {
        self.down.contains(&key)
    }

    pub fn run_listing(&mut self) {
        self.stop();
        self.run = Some(Run::Waiting);
    }

    /// Whether it needs another frame, even if nothing else happens.
    pub fn is_waiting(&self) -> bool {
        self.is_restriking || self.run.is_some()
    }

    pub fn is_running_listing(&self) -> bool {
        self.run.is_some()
    }

    /// Silences the host's notes too.
    pub fn stop(&mut self) {
        self.forget_keys();
        self.link.stop_all_sound();
    }

    /// Releases latched keys and a running listing too.
    pub fn let_go(&mut self) {
        self.latched.clear();
        self.run = None;
    }

    pub fn close(&mut self) {
        self.forget_keys();
        self.link.close();
    }

    fn forget_keys(&mut self) {
        (self.wanted, self.down, self.latched, self.run) = Default::default();
    }

    /// Ends a frame by sending what has changed.
    pub fn send(&mut self, now: f64, report: &Report, host_is_up_to_date: bool) {
        self.run = match self.run {
            Some(Run::Waiting) if host_is_up_to_date => Some(Run::Playing { since: now }),
            Some(Run::Playing { since }) if now - since > START_SECONDS && !report.is_sounding => {
                None
            }
            run => run,
        };
        let mut wanted = std::mem::take(&mut self.wanted);
        wanted.extend(&self.latched);
        if matches!(self.run, Some(Run::Playing { .. })) {
            wanted.insert(LISTING_KEY, 1.0);
        }
        self.is_restriking &= !(host_is_up_to_date && self.down.is_empty());
        if self.is_restriking {
            wanted.clear();
        }
        // Presses go first, so that sliding along the keys plays legato.
        for (&(channel, key), &velocity) in &wanted {
            if self.down.insert((channel, key)) {
                self.link.press(channel, key, velocity);
            }
        }
        for (channel, key) in self.down.extract_if(.., |key| !wanted.contains_key(key)) {
            self.link.release(channel, key);
        }
    }
}
