//! A BASIC listing in a patch, and a key's run of it.

use super::note::Note;
use super::{ListingTrigger, Patch};
use crate::basic::{Machine, Program, Rehearsal, Status};
use crate::dsp::Time;
use crate::mos::Driver;

/// Making one takes time and memory, so is not for the audio thread.
pub struct Listing {
    text: String,
    program: Program,
    rehearsal: Rehearsal,
}

impl Listing {
    /// A listing that is over a limit keeps its text, plays nothing, and fails its rehearsal.
    pub fn new(text: &str) -> Self {
        let (program, refusal) = match Program::parse(text) {
            Ok(program) => (program, None),
            Err(error) => (Program::default(), Some(error)),
        };
        let mut rehearsal = program.rehearse();
        rehearsal.error = refusal.or(rehearsal.error);
        Self { text: text.to_owned(), program, rehearsal }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// How a run will go. Nothing that a key or the host does can change its course.
    pub fn rehearsal(&self) -> &Rehearsal {
        &self.rehearsal
    }
}

impl Default for Listing {
    fn default() -> Self {
        Self::new("10 SOUND 1,1,53,-1\n")
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    /// The first tick always plays, so that the shortest key still strikes.
    Starting,
    Running,
    /// The program has ended, and the queues play on.
    Draining,
    Releasing,
}

/// One key's run, which has a chip to itself.
pub struct Run {
    pub note: Note,
    pub next_tick: Time,
    driver: Driver,
    stage: Stage,
    key_is_up: bool,
    may_drone: bool,
}

impl Run {
    pub fn new(note: Note, machine: &mut Machine, now: Time) -> Self {
        machine.start();
        Self {
            note,
            next_tick: now,
            driver: Driver::default(),
            stage: Stage::Starting,
            key_is_up: false,
            may_drone: true,
        }
    }

    pub fn key_up(&mut self) {
        self.key_is_up = true;
    }

    /// Makes it end once its key is up, one-shot or not.
    pub fn end_at_key_up(&mut self) {
        self.may_drone = false;
    }

    /// The program has been replaced, so the machine must not go on.
    pub fn abandon(&mut self) {
        (self.key_is_up, self.may_drone) = (true, false);
        self.stage = self.stage.max(Stage::Draining);
    }

    pub fn tick(&mut self, machine: &mut Machine, listing: &Listing, patch: &Patch) {
        let may_drone = patch.drone && self.may_drone;
        if self.stage == Stage::Starting {
            self.stage = Stage::Running;
        } else if self.key_is_up && self.stage < Stage::Releasing {
            let has_played_out = self.stage == Stage::Draining && !self.driver.has_notes_to_play();
            let is_endless = has_played_out || listing.rehearsal.ticks.is_none();
            let plays_on = patch.listing_trigger == ListingTrigger::OneShot
                && self.may_drone
                && (may_drone || !is_endless);
            if !plays_on {
                self.stage = Stage::Releasing;
                self.driver.release_all();
            }
        }
        self.driver.offer_envelopes(&patch.envelopes);
        if self.stage == Stage::Running
            && !matches!(machine.run_tick(&listing.program, &mut self.driver), Status::Running)
        {
            self.stage = Stage::Draining;
        }
        self.driver.tick();
        if self.stage == Stage::Releasing {
            self.driver.end_endless_releases(may_drone);
        }
    }

    pub fn driver(&self) -> &Driver {
        &self.driver
    }

    /// Until then its queues keep ticking, as the machine's do after the sound has gone.
    pub fn can_be_dropped(&self) -> bool {
        self.key_is_up && self.is_over()
    }

    pub fn is_over(&self) -> bool {
        self.stage > Stage::Running
            && !self.driver.has_notes_to_play()
            && !self.driver.is_sounding()
    }
}
