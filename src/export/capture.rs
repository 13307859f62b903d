//! Plays a score as real chips would, and keeps their writes.

use super::{BLOCK_FRAMES, Format, moved_up_warning};
use crate::formats::vgm::Tag;
use crate::formats::{ChipLog, Performance, Player, SAMPLE_RATE, Score};
use crate::synth::{Engine, Losses, Model, Output, Patch};

pub struct Capture<'a> {
    performance: Performance<'a>,
    log: ChipLog,
    format: Format,
    /// As it was asked for.
    patch: Patch,
    unheard: Box<[[f32; BLOCK_FRAMES]; 2]>,
}

pub struct Captured {
    pub log: ChipLog,
    pub tag: Tag,
    pub losses: Losses,
    /// Of all else that is not as the instrument plays it.
    pub warnings: Vec<String>,
}

impl<'a> Capture<'a> {
    /// `engine_for` makes an engine with a patch and a sample rate.
    pub fn new(
        score: &'a Score,
        patch: &Patch,
        format: Format,
        engine_for: impl FnOnce(Patch, f64) -> Engine,
    ) -> Self {
        let fitted = format.fit(patch);
        let mut engine = engine_for(fitted, SAMPLE_RATE.into());
        engine.play_for_real_chips();
        engine.count_losses();
        Self {
            performance: Performance::new(score, engine, SAMPLE_RATE.into()),
            log: ChipLog::new(fitted.model.variant(), fitted.chips),
            format,
            patch: *patch,
            unheard: Box::new([[0.0; BLOCK_FRAMES]; 2]),
        }
    }

    /// A file has the same chips all through, so those stay as they were.
    pub fn set_patch(&mut self, patch: &Patch) {
        let Patch { chips, model, .. } = self.patch;
        self.performance.engine.set_patch(&self.format.fit(&Patch { chips, model, ..*patch }));
    }

    /// Takes [`BLOCK_FRAMES`] at most. Says whether the piece and its sound are over.
    pub fn run(&mut self, frames: usize) -> bool {
        let [left, right] = &mut *self.unheard;
        self.performance.render(&mut left[..frames], &mut right[..frames]);
        for write in self.performance.engine.drain_log() {
            self.log.push(write);
        }
        self.log.samples += frames as u32;
        self.performance.is_over()
    }

    pub fn finish(self) -> Captured {
        let Self { performance: Performance { engine, .. }, log, format, patch, .. } = self;
        let (omissions, losses, fitted) = (engine.omissions(), engine.losses(), format.fit(&patch));
        let left_out = [
            (omissions.pan, "pan (a part's pan, CC 10, or the left and right dynamics)"),
            (omissions.pulse_width, "pulse width (the width dynamic)"),
            (
                omissions.exact_level,
                "smooth levels (the level dynamic, CC 7, CC 11 and master volume move in 2 dB steps instead)",
            ),
            (patch.output != Output::Clean, "output (the Board or Speaker filter)"),
            (patch.gain_db != 0.0, "gain"),
        ];
        let mut warnings: Vec<_> = moved_up_warning(losses.moved_up).into_iter().collect();
        for (_, setting) in left_out.into_iter().filter(|(is_used, _)| *is_used) {
            warnings.push(format.left_out(setting));
        }
        if fitted.model != patch.model {
            warnings.push("a disc plays on a BBC Micro's chip, whatever the variant".into());
        }
        let system = match fitted.model {
            Model::BbcMicro => "BBC Micro",
            Model::Ti => "ColecoVision",
            Model::SegaNtsc | Model::SegaPal => "Sega Master System",
        };
        Captured { log, tag: Tag::for_system(system), losses, warnings }
    }
}

impl Format {
    pub fn left_out(self, setting: &str) -> String {
        format!("left out of the {}, as a real chip has no such thing: {setting}", self.noun())
    }
}
