//! Plays a score as real chips would, and logs their register writes.

use anyhow::Result;

use super::{BLOCK_FRAMES, ChipFormat, ChipTarget, Differences, Length};
use crate::formats::vgm::Tag;
use crate::formats::{ChipLog, SAMPLE_RATE};
use crate::score::{Cue, Performance, Player, Score};
use crate::settings::Setup;
use crate::synth::{Engine, Event, Expression, Losses, Model, Output, Patch, Target};

/// MIDI's controllers for channel volume and expression.
const VOLUME_CONTROLLERS: [u8; 2] = [7, 11];

pub struct Capture<'a> {
    performance: Performance<'a>,
    log: ChipLog,
    target: ChipTarget,
    /// The patch as it was given, before it was made playable on real chips.
    patch: Patch,
    /// Whether a graph, the ADSR or the score changes the level while notes may be sounding.
    has_fades: bool,
    /// The engine needs somewhere to render to, though only its writes are kept.
    scratch_audio: Box<[[f32; BLOCK_FRAMES]; 2]>,
}

pub struct Captured {
    pub log: ChipLog,
    pub tag: Tag,
    pub losses: Losses,
    /// The number of 2 dB steps by which the loudest note is below full level.
    pub headroom: u8,
    pub differences: Differences,
    /// Anything else that the user should be told, such as that an endless sound was cut off.
    pub warnings: Vec<String>,
}

impl<'a> Capture<'a> {
    /// `engine_for` makes the engine, given the patch to use and the sample rate.
    pub fn new(
        score: &'a Score,
        patch: &Patch,
        target: ChipTarget,
        engine_for: impl FnOnce(Patch, f64) -> Engine,
    ) -> Self {
        let playable = target.playable_patch(patch);
        let mut engine = engine_for(playable, SAMPLE_RATE.into());
        engine.start_log();
        engine.count_losses();
        let has_fades = has_smooth_fades(&engine) || changes_volume(score);
        Self {
            performance: Performance::new(score, engine, SAMPLE_RATE.into()),
            log: ChipLog::new(playable.machine.model.variant(), playable.machine.chips),
            target,
            patch: *patch,
            has_fades,
            scratch_audio: Box::new([[0.0; BLOCK_FRAMES]; 2]),
        }
    }

    /// Plays up to [`BLOCK_FRAMES`] frames. Returns whether the score and its sound have ended.
    pub fn run(&mut self, frames: usize) -> bool {
        let [left, right] = &mut *self.scratch_audio;
        self.performance.render(&mut left[..frames], &mut right[..frames]);
        for write in self.performance.engine.drain_log() {
            self.log.push(write);
        }
        self.log.samples += frames as u32;
        self.performance.is_over()
    }

    pub fn finish(self) -> Captured {
        Captured::new(&self.performance.engine, self.log, self.target, &self.patch, self.has_fades)
    }
}

impl Captured {
    /// `engine` has made the log, and `patch` is what it was given before it was made playable.
    pub(super) fn new(
        engine: &Engine,
        log: ChipLog,
        target: ChipTarget,
        patch: &Patch,
        has_fades: bool,
    ) -> Self {
        // With `real_chip` on, the user has heard nothing that the file lacks.
        let omissions =
            if patch.machine.real_chip { Default::default() } else { engine.omissions() };
        let (losses, headroom) = (engine.losses(), engine.headroom());
        let model = target.playable_patch(patch).machine.model;
        let differences = Differences {
            loses_stereo: omissions.pan,
            loses_pulse_width: omissions.pulse_width,
            loses_waveform: omissions.waveform,
            // A steady level is rounded too, but by 1 dB at most, which is not worth a warning.
            has_stepped_fades: omissions.exact_level && has_fades,
            // A disc is heard through the real board and speaker that the filters imitate.
            loses_filter: patch.machine.output != Output::Clean
                && target.format != ChipFormat::Disc,
            changes_chip: model != patch.machine.model,
            has_soft_bass: target.format != ChipFormat::Disc && log.has_soft_bass(),
            notes_moved_up: losses.moved_up,
            ..Differences::default()
        };
        let system = match model {
            Model::BbcMicro => "BBC Micro",
            Model::Ti => "ColecoVision",
            Model::SegaNtsc | Model::SegaPal => "Sega Master System",
        };
        Captured {
            log,
            tag: Tag::for_system(system),
            losses,
            headroom,
            differences,
            warnings: Vec::new(),
        }
    }
}

/// Plays the whole of a score with a setup.
pub fn capture_score(score: &Score, setup: &Setup, target: ChipTarget) -> Result<Captured> {
    let length = Length::new(None, score.seconds(), SAMPLE_RATE)?;
    let mut capture = Capture::new(score, &setup.patch, target, |patch, rate| {
        Setup { patch, ..setup.clone() }.engine(rate)
    });
    let (mut done, mut is_over) = (0, false);
    while let Some(frames) = length.next_block(done, is_over) {
        is_over = capture.run(frames);
        done += frames as u64;
    }
    Ok(capture.finish())
}

/// Whether a graph or the ADSR moves the level of any of the engine's sounds.
pub(super) fn has_smooth_fades(engine: &Engine) -> bool {
    let (band, targets) = (engine.band(), [Target::Level, Target::Left, Target::Right]);
    let mut sounds = band.ids().map(|id| band.sound(id, &engine.patch().sound));
    sounds.any(|sound| {
        !sound.adsr.is_neutral()
            || targets.iter().any(|target| sound.dynamics[*target].graph.is_some())
    })
}

/// Whether the score changes a volume after its first note has started.
pub(super) fn changes_volume(score: &Score) -> bool {
    let Some((first_note, _)) = score.notes().next() else { return false };
    score.cues.iter().filter(|(seconds, _)| *seconds > first_note).any(|(_, cue)| match cue {
        Cue::Event(Event::Controller { number, .. }) => VOLUME_CONTROLLERS.contains(number),
        Cue::Event(Event::Expression(_, Expression::Gain(_))) => true,
        Cue::SysEx(_, message) => message.sets_a_volume(),
        _ => false,
    })
}
