//! One key's run of the listing.

use crate::dsp::Time;
use crate::mos::{Driver, Playhead, Recording};
use crate::synth::note::Note;
use crate::synth::{ListingTrigger, Sound};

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
#[derive(Clone)]
pub struct Run {
    pub note: Note,
    pub next_tick: Time,
    playhead: Playhead,
    driver: Driver,
    stage: Stage,
    key_is_up: bool,
    may_outlast_key: bool,
}

impl Run {
    pub fn new(note: Note, now: Time) -> Self {
        Self {
            note,
            next_tick: now,
            playhead: Playhead::default(),
            driver: Driver::default(),
            stage: Stage::Starting,
            key_is_up: false,
            may_outlast_key: true,
        }
    }

    pub fn key_up(&mut self) {
        self.key_is_up = true;
    }

    /// Makes the run end once its key is up, even if it is a one-shot.
    pub fn end_at_key_up(&mut self) {
        self.may_outlast_key = false;
    }

    /// Winds the run down because its program has been replaced, and its place in the recording now
    /// means nothing.
    pub fn abandon(&mut self) {
        (self.key_is_up, self.may_outlast_key) = (true, false);
        self.stage = self.stage.max(Stage::Draining);
    }

    pub fn tick(&mut self, recording: &Recording, sound: &Sound) {
        let may_drone = sound.drone && self.may_outlast_key;
        if self.stage == Stage::Starting {
            self.stage = Stage::Running;
        } else if self.key_is_up && self.stage < Stage::Releasing {
            let has_played_out = self.stage == Stage::Draining && !self.driver.has_notes_to_play();
            let is_endless = has_played_out || recording.ticks.is_none();
            let plays_on = sound.listing_trigger == ListingTrigger::OneShot
                && self.may_outlast_key
                && (may_drone || !is_endless);
            if !plays_on {
                self.stage = Stage::Releasing;
                self.driver.release_all();
            }
        }
        self.driver.offer_envelopes(&sound.envelopes);
        if self.stage != Stage::Running {
            self.driver.tick();
        } else if !self.playhead.play_tick(recording, &mut self.driver) {
            self.stage = Stage::Draining;
        }
        if self.stage == Stage::Releasing {
            self.driver.end_endless_releases(may_drone);
        }
    }

    pub fn is_starting(&self) -> bool {
        self.stage == Stage::Starting
    }

    pub fn driver(&self) -> &Driver {
        &self.driver
    }

    /// Whether the run is over and its key is up. Until then its queues keep ticking, as the BBC
    /// Micro's do after the sound has gone.
    pub fn can_be_dropped(&self) -> bool {
        self.key_is_up && self.is_over()
    }

    pub fn is_over(&self) -> bool {
        self.stage > Stage::Running
            && !self.driver.has_notes_to_play()
            && !self.driver.is_sounding()
    }
}
