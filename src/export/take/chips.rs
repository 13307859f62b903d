//! Plays a take for real chips, and logs their writes.

use anyhow::Result;

use super::Take;
use super::replay::Destination;
use crate::chip::LoggedWrite;
use crate::export::capture::{changes_volume, has_smooth_fades};
use crate::export::{Captured, ChipTarget};
use crate::formats::{ChipLog, SAMPLE_RATE};
use crate::mos::TICKS_PER_SECOND;
use crate::synth::{Engine, Machine, Output, Patch};

struct Logger {
    target: ChipTarget,
    sample_rate: f64,
    frames: u64,
    log: ChipLog,
    /// The first patch, with the file's soft bass. It has `real_chip` off, or an output filter, if
    /// any later patch did, so that it shows all that the file lacks.
    overall: Patch,
    has_smooth_fades: bool,
}

impl Destination for Logger {
    fn playable(&mut self, heard: &Patch) -> Patch {
        let overall = &mut self.overall.machine;
        overall.real_chip &= heard.machine.real_chip;
        if heard.machine.output != Output::Clean {
            overall.output = heard.machine.output;
        }
        let machine =
            Machine { model: overall.model, soft_bass: overall.soft_bass, ..heard.machine };
        let playable = self.target.playable_patch(&Patch { machine, ..*heard });
        self.log.chips = self.log.chips.max(playable.machine.chips);
        playable
    }

    fn take(&mut self, engine: &mut Engine, [left, _]: [&[f32]; 2]) -> Result<()> {
        let in_log =
            |frame: u64| (frame as f64 * f64::from(SAMPLE_RATE) / self.sample_rate).round() as u64;
        for write in engine.drain_log() {
            self.log.push(LoggedWrite { frame: in_log(write.frame), ..write });
        }
        self.frames += left.len() as u64;
        self.log.samples = in_log(self.frames) as u32;
        self.has_smooth_fades |= has_smooth_fades(engine);
        Ok(())
    }
}

impl Take {
    /// Plays the take again for real chips, with or without soft bass throughout.
    pub fn capture(&self, target: ChipTarget, soft_bass: bool) -> Result<Captured> {
        let (mut overall, sample_rate) = (*self.start.patch(), self.sample_rate);
        overall.machine.soft_bass = soft_bass;
        let playable = target.playable_patch(&overall);
        let mut engine = Engine::resume(&self.start, playable, sample_rate);
        engine.start_log();
        engine.count_losses();
        let log = ChipLog::new(playable.machine.model.variant(), playable.machine.chips);
        let mut logger =
            Logger { target, sample_rate, frames: 0, log, overall, has_smooth_fades: false };
        let cut_off = self.replay(&mut engine, &mut logger)?;

        let Logger { mut log, overall, has_smooth_fades, .. } = logger;
        if cut_off.is_none() {
            // The file leaves out the silence in which the user reached for Stop.
            let last_write = log.writes.last().map_or(0, |write| write.sample);
            log.samples = last_write + SAMPLE_RATE / TICKS_PER_SECOND;
        }
        let has_fades = has_smooth_fades || changes_volume(&self.score());
        let mut captured = Captured::new(&engine, log, target, &overall, has_fades);
        captured.warnings.extend(cut_off);
        Ok(captured)
    }
}
