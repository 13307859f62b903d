//! The engine: events go in, and samples come out. Once made, it never allocates.
//!
//! An event changes voices (`midi`, `keys`, `allocation`), as do the clocks (`clocks`). Before
//! time moves on, each changed voice is written to its chip (`wiring`).

mod allocation;
mod clocks;
mod keys;
mod midi;
mod refresh;
mod status;
mod wiring;

use std::sync::Arc;

use refresh::Refresh;
pub use status::ChannelStatus;
use wiring::Omissions;

use super::arpeggio::Arpeggio;
use super::controllers::Controllers;
use super::event::Note;
use super::keyboard::Keyboard;
use super::listing::Run;
use super::transport::BeatClock;
use super::voice::Lifetime;
use super::voices::{Slots, Voices};
use super::{Listing, OutputStage, Patch, Transport};
use crate::basic::Machine;
use crate::chip::{LoggedWrite, MOST_CHIPS, Playback, Rack};
use crate::dsp::Time;
use crate::envelope::graph::{Curve, GRAPHS};
use crate::envelope::table::Table;
use crate::mos::{Channel, TICKS_PER_SECOND};

/// How often glides, vibrato and graphs are brought up to date.
const MODULATION_HZ: f64 = 1500.0;
/// A slew is over in a few milliseconds, so it needs finer steps.
const SLEW_HZ: f64 = 6000.0;

pub struct Engine {
    patch: Patch,
    /// The graphs of the patch.
    curves: [Curve; GRAPHS],
    listing: Arc<Listing>,
    sysex_table: Option<Table>,
    sample_rate: f64,
    tick: Time,
    now: Time,
    /// Nothing has been playing or ringing since the last event or patch, so a block is all zeros.
    is_asleep: bool,

    controllers: Controllers,
    keyboard: Keyboard,
    beat_clock: BeatClock,
    notes_played: u64,
    /// By part.
    last_notes: [Option<Note>; 4],
    /// Keys have been let go since time last moved.
    lines_may_return: bool,
    /// From the first key after silence to the last key up: the life of the global graphs.
    phrase: Lifetime,

    voices: Voices,
    arpeggio: Option<Arpeggio>,
    /// By chip.
    runs: [Option<Run>; MOST_CHIPS],
    machines: [Machine; MOST_CHIPS],
    /// The voices that glide, vibrato or a graph is moving.
    modulation: Refresh,
    /// The voices whose level, pan or dynamics are on their way to a new setting.
    slewing: Refresh,

    rack: Rack,
    output: OutputStage,
    solo: Option<Channel>,
    /// Set while it plays for real chips.
    omissions: Option<Omissions>,
}

impl Engine {
    pub fn new(patch: Patch, listing: Arc<Listing>, sample_rate: f64) -> Self {
        Self {
            patch,
            curves: patch.graphs.each_ref().map(Curve::new),
            listing,
            sysex_table: None,
            sample_rate,
            tick: Time::from_samples(sample_rate / f64::from(TICKS_PER_SECOND)),
            now: Time::ZERO,
            is_asleep: false,
            controllers: Controllers::default(),
            keyboard: Keyboard::new(sample_rate),
            beat_clock: BeatClock::new(sample_rate),
            notes_played: 0,
            last_notes: [None; 4],
            lines_may_return: false,
            phrase: Lifetime::default(),
            voices: Voices::default(),
            arpeggio: None,
            runs: Default::default(),
            machines: Default::default(),
            modulation: Refresh::every(Time::from_samples(sample_rate / MODULATION_HZ)),
            slewing: Refresh::every(Time::from_samples(sample_rate / SLEW_HZ)),
            rack: Rack::new([patch.model.variant(); MOST_CHIPS], Playback::Notes, sample_rate),
            output: OutputStage::new(&patch, sample_rate),
            solo: None,
            omissions: None,
        }
    }

    /// Lets only one channel of each chip be heard.
    pub fn solo(&mut self, channel: Option<Channel>) {
        self.solo = channel;
    }

    /// Keeps to what real chips can do, and logs the writes. This is not for the audio thread.
    pub fn play_for_real_chips(&mut self) {
        self.omissions = Some(Omissions::default());
        self.modulation = Refresh::every(self.tick);
        self.rack.start_log();
    }

    pub fn drain_log(&mut self) -> impl Iterator<Item = LoggedWrite> {
        self.rack.drain_log()
    }

    pub fn omissions(&self) -> Omissions {
        self.omissions.unwrap_or_default()
    }

    pub fn patch(&self) -> &Patch {
        &self.patch
    }

    pub fn set_patch(&mut self, patch: &Patch) {
        self.is_asleep = false;
        self.controllers.follow_patch(&self.patch, patch);
        let old = std::mem::replace(&mut self.patch, *patch);
        if old.graphs != patch.graphs {
            self.curves = patch.graphs.each_ref().map(Curve::new);
        }
        if old.mode != patch.mode {
            self.let_go_of_everything();
            self.stop_drones();
        }
        if old.chips > patch.chips {
            self.voices.remove_where(|slot, _| slot.chip >= patch.chips.into());
            self.runs.iter_mut().skip(patch.chips.into()).for_each(|run| *run = None);
        }
        if old.mpe != patch.mpe {
            self.choke_notes_whose_zone_has_moved();
        }
        if (old.arp_sync, old.arp_ticks) != (patch.arp_sync, patch.arp_ticks) {
            self.schedule_arpeggio();
        }
        self.rack.set_variant(patch.model.variant());
        self.output.follow(patch);
        if !self.is_playing() {
            self.output.finish_fades();
        }
        self.voices.touch_all();
    }

    /// Takes a listing and hands back the old one, so that it is not freed here.
    pub fn swap_listing(&mut self, listing: &mut Arc<Listing>) {
        if !Arc::ptr_eq(&self.listing, listing) {
            std::mem::swap(&mut self.listing, listing);
            self.runs.iter_mut().flatten().for_each(Run::abandon);
        }
    }

    pub fn sysex_table(&self) -> Option<Table> {
        self.sysex_table
    }

    pub fn set_sysex_table(&mut self, table: Option<Table>) {
        self.sysex_table = table;
    }

    /// After a preset or a project is loaded, so that it sounds the same whatever came before.
    pub fn forget_last_sound(&mut self) {
        self.controllers.forget_sound_choices();
        self.last_notes
            .iter_mut()
            .for_each(|last| _ = last.take_if(|note| !self.keyboard.holds(note)));
        self.stop_drones();
    }

    pub fn set_transport(&mut self, transport: Transport) {
        if self.beat_clock.is_playing() && !transport.playing {
            self.stop_drones();
        }
        if self.beat_clock.follow(transport, self.now) {
            self.schedule_arpeggio();
        }
    }

    /// Silences everything at once, and forgets all that MIDI has set but a SysEx table.
    pub fn reset(&mut self) {
        self.choke(|_| true);
        self.voices.take_changed();
        self.controllers = Controllers::default();
        self.beat_clock = BeatClock::new(self.sample_rate);
        self.last_notes = [None; 4];
        self.modulation.stop();
        self.slewing.stop();
        self.rack.reset();
        self.output.clear();
    }

    /// Whether nothing will be heard until the next event.
    pub fn is_silent(&self) -> bool {
        self.is_asleep || self.has_died_away()
    }

    fn has_died_away(&self) -> bool {
        self.voices.iter().all(|(_, voice)| voice.is_listing())
            && self.runs.iter().flatten().all(Run::is_over)
            && self.arpeggio.is_none()
            && !self.voices.has_changed()
            && self.rack.is_silent()
            && self.output.is_at_rest()
    }

    fn is_playing(&self) -> bool {
        self.voices.busy() != Slots::NONE
            || self.arpeggio.is_some()
            || self.runs.iter().any(Option::is_some)
    }

    /// Fills both sides, which must be the same length.
    pub fn render(&mut self, mut left: &mut [f32], mut right: &mut [f32]) {
        while !left.is_empty() {
            let frames = left.len().min(self.rack.room());
            let (block_left, block_right);
            (block_left, left) = left.split_at_mut(frames);
            (block_right, right) = right.split_at_mut(frames);
            if self.is_asleep {
                self.now += Time::from_frames(frames);
                self.rack.skip(frames);
                block_left.fill(0.0);
                block_right.fill(0.0);
            } else {
                self.return_lines();
                self.run_for(Time::from_frames(frames));
                self.rack.read(block_left, block_right);
                self.output.process(block_left, block_right);
                self.is_asleep = !self.is_playing() && self.has_died_away();
            }
        }
    }
}
