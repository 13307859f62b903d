//! The engine that plays a take again for real chips, and the log of its writes.
//!
//! It runs at the host's sample rate. At any other, rounding could move a note-off across a tick,
//! and the note would not end as it was heard to.

use anyhow::Result;

use super::input::TextsChange;
use crate::chip::LoggedWrite;
use crate::export::capture::{changes_volume, has_smooth_fades};
use crate::export::{BLOCK_FRAMES, Captured, ChipTarget, Length};
use crate::formats::{ChipLog, SAMPLE_RATE};
use crate::mos::TICKS_PER_SECOND;
use crate::score::Score;
use crate::settings::params::SPECS;
use crate::synth::{Engine, Machine, Output, Patch, Snapshot};

pub struct Replay {
    pub engine: Engine,
    target: ChipTarget,
    sample_rate: f64,
    frame: u64,
    log: ChipLog,
    /// The patch as it was heard, and the value of each of its parameters.
    patch: Patch,
    params: Vec<f32>,
    /// The first patch, with the file's soft bass. It has `real_chip` off, or an output filter, if
    /// any later patch did, so that it shows all that the file lacks.
    overall: Patch,
    has_smooth_fades: bool,
}

impl Replay {
    pub fn new(start: &Snapshot, sample_rate: f64, target: ChipTarget, soft_bass: bool) -> Self {
        let mut patch = *start.patch();
        patch.machine.soft_bass = soft_bass;
        let playable = target.playable_patch(&patch);
        let mut engine = Engine::resume(start, playable, sample_rate);
        engine.start_log();
        engine.count_losses();
        Self {
            has_smooth_fades: has_smooth_fades(&engine),
            engine,
            target,
            sample_rate,
            frame: 0,
            log: ChipLog::new(playable.machine.model.variant(), playable.machine.chips),
            patch,
            params: SPECS.iter().map(|spec| spec.get(&patch)).collect(),
            overall: patch,
        }
    }

    /// Each of `moved` is a parameter's index in [`SPECS`], and its new value.
    pub fn change_settings(
        &mut self,
        texts: Option<&TextsChange>,
        moved: impl Iterator<Item = (usize, f32)>,
    ) {
        let Self { engine, patch, params, overall, .. } = self;
        if let Some(texts) = texts {
            *patch = texts.setup.patch;
            SPECS.iter().zip(&*params).for_each(|(spec, value)| spec.set(patch, *value));
        }
        for (index, value) in moved {
            params[index] = value;
            SPECS[index].set(patch, value);
        }
        let Machine { model, soft_bass, .. } = overall.machine;
        let machine = Machine { model, soft_bass, ..patch.machine };
        let playable = self.target.playable_patch(&Patch { machine, ..*patch });
        match texts {
            Some(texts) => drop(texts.apply(engine, &playable)),
            None => engine.set_patch(&playable),
        }

        overall.machine.real_chip &= patch.machine.real_chip;
        if patch.machine.output != Output::Clean {
            overall.machine.output = patch.machine.output;
        }
        self.has_smooth_fades |= has_smooth_fades(engine);
        self.log.chips = self.log.chips.max(playable.machine.chips);
    }

    pub fn run_until(&mut self, end: u64) {
        while self.frame < end {
            let frames = (end - self.frame).min(BLOCK_FRAMES as u64) as usize;
            self.engine.render(&mut vec![0.0; frames], &mut vec![0.0; frames]);
            self.frame += frames as u64;
        }
        let in_log =
            |frame: u64| (frame as f64 * f64::from(SAMPLE_RATE) / self.sample_rate).round() as u64;
        for write in self.engine.drain_log() {
            self.log.push(LoggedWrite { frame: in_log(write.frame), ..write });
        }
        self.log.samples = in_log(self.frame) as u32;
    }

    /// Lets go of every key and pedal, and plays on until the sound ends.
    pub fn finish(mut self, score: &Score) -> Result<Captured> {
        self.engine.let_go_of_everything();
        let (stop, tail) = (self.frame, Length::new(None, 0.0, self.sample_rate as u32)?);
        while let Some(frames) = tail.next_block(self.frame - stop, self.engine.is_silent()) {
            self.run_until(self.frame + frames as u64);
        }
        let Self { engine, mut log, target, overall, .. } = self;
        if engine.is_silent() {
            // The file leaves out the silence in which the user reached for Stop.
            let last_write = log.writes.last().map_or(0, |write| write.sample);
            log.samples = last_write + SAMPLE_RATE / TICKS_PER_SECOND;
        }
        let has_fades = self.has_smooth_fades || changes_volume(score);
        let mut captured = Captured::new(&engine, log, target, &overall, has_fades);
        captured.warnings.extend((!engine.is_silent()).then(|| tail.cut_off_warning()));
        Ok(captured)
    }
}
