//! Plays a take again, on an engine of its own.
//!
//! It runs at the host's sample rate. At any other, rounding could move a note-off across a tick,
//! and the note would not end as it was heard to.

use anyhow::Result;

use super::Take;
use super::input::Input;
use crate::dsp::Block;
use crate::export::{Length, WavFile};
use crate::formats::{WavFormat, WavWriter};
use crate::settings::params::SPECS;
use crate::synth::{Engine, Patch, Port};

/// What a take is played into.
pub trait Destination {
    /// Takes each new patch as it was heard, and returns the one to play.
    fn playable(&mut self, heard: &Patch) -> Patch {
        *heard
    }

    /// Takes each block that the engine has just rendered.
    fn take(&mut self, engine: &mut Engine, sides: [&[f32]; 2]) -> Result<()>;
}

impl<W: std::io::Write> Destination for WavWriter<W> {
    fn take(&mut self, _: &mut Engine, [left, right]: [&[f32]; 2]) -> Result<()> {
        Ok(self.write(left, right)?)
    }
}

impl Take {
    /// Returns the take as it was heard, from its first note to the end of its sound.
    pub fn wav(&self) -> Result<WavFile> {
        let sample_rate = self.sample_rate.round() as u32;
        WavFile::new(WavFormat { sample_rate, is_trimmed: true, ..WavFormat::DEFAULT }, |writer| {
            let mut engine = Engine::resume(&self.start, *self.start.patch(), self.sample_rate);
            Ok(self.gaps().chain(self.replay(&mut engine, writer)?).collect())
        })
    }

    /// Plays every input, lets go of every key and pedal, and plays on until the sound ends. Returns a
    /// warning if it never does.
    pub(super) fn replay(
        &self,
        engine: &mut Engine,
        to: &mut impl Destination,
    ) -> Result<Option<String>> {
        let (mut patch, mut done) = (*self.start.patch(), 0);
        let mut params: Vec<_> = SPECS.iter().map(|spec| spec.get(&patch)).collect();
        let block = &mut Block::default();
        // The settings that changed in one block reach the engine together, as they did in the host.
        let moments = self.inputs.chunk_by(|(frame, input), (next_frame, next)| {
            let is_setting = matches!(input, Input::Texts(_) | Input::Param(..));
            is_setting && frame == next_frame && matches!(next, Input::Param(..))
        });
        for moment in moments {
            let (frame, first) = moment[0];
            run(engine, (frame - std::mem::replace(&mut done, frame)) as usize, block, to)?;
            if let Input::Texts(index) = first {
                patch = self.texts[index].setup.patch;
                SPECS.iter().zip(&params).for_each(|(spec, value)| spec.set(&mut patch, *value));
            }
            for (index, value) in moment.iter().filter_map(|(_, input)| input.as_param()) {
                params[index] = value;
                SPECS[index].set(&mut patch, value);
            }
            match first {
                Input::Event(event) => engine.handle(event),
                Input::SysEx(index) => engine.handle_sysex(Port::FIRST, &self.sysex[index]),
                Input::Transport(transport) => engine.set_transport(transport),
                Input::Reset => engine.forget_midi(),
                Input::Texts(index) => drop(self.texts[index].apply(engine, &to.playable(&patch))),
                Input::Param(..) => engine.set_patch(&to.playable(&patch)),
            }
        }
        run(engine, (self.frames - done) as usize, block, to)?;

        engine.let_go_of_everything();
        let (tail, mut done) = (Length::new(None, 0.0, self.sample_rate as u32)?, 0);
        while let Some(frames) = tail.next_block(done, engine.is_silent()) {
            run(engine, frames, block, to)?;
            done += frames as u64;
        }
        Ok((!engine.is_silent()).then(|| tail.cut_off_warning()))
    }
}

fn run(
    engine: &mut Engine,
    frames: usize,
    block: &mut Block,
    to: &mut impl Destination,
) -> Result<()> {
    Block::lengths(frames).try_for_each(|frames| {
        let (left, right) = block.first(frames);
        engine.render(left, right);
        to.take(engine, [left, right])
    })
}
