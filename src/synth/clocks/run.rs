//! One key's run of the listing.

use crate::dsp::Time;
use crate::envelope::adsr::AdsrProgress;
use crate::mos::{Driver, Playhead, Recording};
use crate::synth::ListingTrigger;
use crate::synth::context::EngineContext;
use crate::synth::note::Note;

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
    /// The whole run is one note to the ADSR.
    pub adsr: AdsrProgress,
    playhead: Playhead,
    driver: Driver,
    stage: Stage,
    key_is_up: bool,
    may_outlast_key: bool,
}

impl Run {
    pub fn new(note: Note, context: &EngineContext) -> Self {
        Self {
            note,
            next_tick: context.now,
            adsr: AdsrProgress::start(&context.sound_of(&note).adsr, context.now),
            playhead: Playhead::default(),
            driver: Driver::default(),
            stage: Stage::Starting,
            key_is_up: false,
            may_outlast_key: true,
        }
    }

    pub fn key_up(&mut self, context: &EngineContext) {
        if !std::mem::replace(&mut self.key_is_up, true) {
            self.adsr.release(&context.sound_of(&self.note).adsr, context.now, context.sample_rate);
        }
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

    pub fn tick(&mut self, recording: &Recording, context: &EngineContext) {
        let sound = context.sound_of(&self.note);
        self.adsr.advance(&sound.adsr, context.now, context.sample_rate);
        let may_drone = sound.drone && self.may_outlast_key;
        if self.stage == Stage::Starting {
            self.stage = Stage::Running;
        } else if self.key_is_up && self.stage < Stage::Releasing && !self.adsr.is_releasing() {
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
        let has_more = self.driver.has_notes_to_play() || self.driver.is_sounding();
        self.adsr.is_over() || (self.stage > Stage::Running && !has_more)
    }
}
