//! The MIDI keys that the editor plays, from its keyboard, its pads and the Run button. Widgets say
//! afresh in each frame which keys are held, and all others are released, so no note can stick.

use std::collections::{BTreeMap, BTreeSet};

use crate::plugin::{EditorLink, Phrase, Report};
use crate::synth::MidiChannel;

pub type Key = (MidiChannel, u8);

/// Middle C, the key that plays a listing without transposing it.
const LISTING_KEY: u8 = 60;
/// How long to wait before silence is taken to mean that a listing has ended. The first report of
/// its sound may be a large audio block late.
const START_SECONDS: f64 = 0.5;
/// How long a preview waits for a host that is processing no audio. It is then dropped, so that it
/// does not play when the host resumes.
const PREVIEW_TIMEOUT_SECONDS: f64 = 1.0;

/// A preset's phrase that is waiting for the host to apply the preset.
struct Preview {
    phrase: Phrase,
    waiting_since: Option<f64>,
}

/// The progress of a listing that the Run button started.
#[derive(Clone, Copy, PartialEq)]
enum ListingRun {
    /// The host has yet to apply the edits that the listing needs, such as Listing mode.
    Waiting,
    Playing {
        since: f64,
    },
}

pub struct Audition {
    pub link: EditorLink,
    /// The keys that widgets are holding in this frame, with their velocities.
    wanted: BTreeMap<Key, f32>,
    /// The keys that the engine has been told are down.
    down: BTreeSet<Key>,
    /// The keys that the Hold button is keeping down, with their velocities.
    latched: BTreeMap<Key, f32>,
    listing_run: Option<ListingRun>,
    preview: Option<Preview>,
    /// While this is set, every key is released. It clears once the host has applied all edits.
    is_retriggering: bool,
}

impl Audition {
    pub fn new(link: EditorLink) -> Self {
        let (wanted, down, latched, listing_run, preview) = Default::default();
        Self { link, wanted, down, latched, listing_run, preview, is_retriggering: false }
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

    /// Releases the held keys, and presses them again once the host has applied the new sound.
    pub fn retrigger(&mut self) {
        self.is_retriggering = true;
    }

    pub fn is_down(&self, key: Key) -> bool {
        self.down.contains(&key)
    }

    pub fn run_listing(&mut self) {
        self.stop();
        self.listing_run = Some(ListingRun::Waiting);
    }

    /// Stops the last preview, and plays this phrase once the host has applied the new sound.
    pub fn preview(&mut self, phrase: Option<Phrase>) {
        self.link.play_phrase(None);
        self.preview = phrase.map(|phrase| Preview { phrase, waiting_since: None });
    }

    /// Whether `send` must be called in a later frame, even if there is no input.
    pub fn is_waiting(&self) -> bool {
        self.is_retriggering || self.listing_run.is_some() || self.preview.is_some()
    }

    pub fn is_running_listing(&self) -> bool {
        self.listing_run.is_some()
    }

    /// Stops all sound, including notes that the host is playing.
    pub fn stop(&mut self) {
        self.forget_keys();
        self.preview(None);
        self.link.stop_all_sound();
    }

    /// Stops all sound, and returns every pedal and wheel to rest. Keys that are still under a
    /// finger stay in `down`, so that they are not struck again.
    pub fn panic(&mut self) {
        self.release_latched();
        self.preview = None;
        self.link.panic();
    }

    /// Lets go of all that would go on with no hand on it: latched keys, a listing, a preview and
    /// the mod wheel.
    pub fn let_go(&mut self) {
        self.release_latched();
        self.preview(None);
        self.link.move_wheel(None);
    }

    /// Releases the latched keys, and the key of a running listing.
    pub fn release_latched(&mut self) {
        self.latched.clear();
        self.listing_run = None;
    }

    pub fn close(&mut self) {
        self.forget_keys();
        self.preview = None;
        self.link.close();
    }

    fn forget_keys(&mut self) {
        (self.wanted, self.down, self.latched, self.listing_run) = Default::default();
    }

    /// Ends a frame by sending the engine the presses and releases since the previous one.
    /// A listing is played on `main_channel`.
    pub fn send(
        &mut self,
        now: f64,
        report: &Report,
        main_channel: MidiChannel,
        host_is_up_to_date: bool,
    ) {
        self.listing_run = match self.listing_run {
            Some(ListingRun::Waiting) if host_is_up_to_date => {
                Some(ListingRun::Playing { since: now })
            }
            Some(ListingRun::Playing { since })
                if now - since > START_SECONDS && !report.is_sounding =>
            {
                None
            }
            unchanged => unchanged,
        };
        let mut wanted = std::mem::take(&mut self.wanted);
        wanted.extend(&self.latched);
        if matches!(self.listing_run, Some(ListingRun::Playing { .. })) {
            wanted.insert((main_channel, LISTING_KEY), 1.0);
        }
        if !wanted.is_empty() {
            // The held keys will play the new sound themselves.
            self.preview = None;
        }
        self.start_preview(now, host_is_up_to_date);
        self.is_retriggering &= !(host_is_up_to_date && self.down.is_empty());
        if self.is_retriggering {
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

    fn start_preview(&mut self, now: f64, host_is_up_to_date: bool) {
        let Some(preview) = &mut self.preview else { return };
        let waited = now - *preview.waiting_since.get_or_insert(now);
        if !self.link.has_taken_phrase() {
            self.preview.take_if(|_| waited > PREVIEW_TIMEOUT_SECONDS);
        } else if host_is_up_to_date {
            self.link.play_phrase(self.preview.take().map(|preview| preview.phrase));
        }
    }
}
