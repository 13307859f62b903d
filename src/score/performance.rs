//! Plays a score on an engine, once through.

use super::{Cue, Player, Score};
use crate::synth::{Engine, Losses};

/// An engine, and how far it has got through a score.
#[derive(Clone)]
pub struct Performance<'a> {
    pub engine: Engine,
    /// The cues that have yet to be played.
    cues: &'a [(f64, Cue)],
    sample_rate: f64,
    frame: u64,
}

impl<'a> Performance<'a> {
    pub fn new(score: &'a Score, engine: Engine, sample_rate: f64) -> Self {
        Self { engine, cues: &score.cues, sample_rate, frame: 0 }
    }

    pub fn frame(&self) -> u64 {
        self.frame
    }

    pub fn frame_at(&self, seconds: f64) -> u64 {
        (seconds * self.sample_rate).round() as u64
    }

    /// Sends the engine the cues that are due, and returns the number of frames until the next.
    fn send_due_cues(&mut self) -> u64 {
        while let [(seconds, cue), later @ ..] = self.cues {
            let due = self.frame_at(*seconds);
            if due > self.frame {
                return due - self.frame;
            }
            match cue {
                Cue::Event(event) => self.engine.handle(*event),
                Cue::SysEx(port, message) => self.engine.handle_sysex(*port, message),
                Cue::Transport(transport) => self.engine.set_transport(*transport),
                Cue::Reset => self.engine.forget_midi(),
                Cue::End => self.engine.let_go_of_everything(),
            }
            self.cues = later;
        }
        u64::MAX
    }
}

impl Player for Performance<'_> {
    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        let mut done = 0;
        while done < left.len() {
            let frames = self.send_due_cues().min((left.len() - done) as u64);
            let block = done..done + frames as usize;
            done = block.end;
            self.engine.render(&mut left[block.clone()], &mut right[block]);
            self.frame += frames;
        }
        self.send_due_cues();
    }

    fn is_over(&self) -> bool {
        self.cues.is_empty() && self.engine.is_silent()
    }

    fn losses(&self) -> Losses {
        self.engine.losses()
    }
}
