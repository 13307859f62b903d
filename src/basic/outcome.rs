//! Runs a BASIC program in advance, and records the commands that it sends to the BBC Micro's sound
//! driver.

use std::sync::Arc;
use std::thread;

use super::computer::Computer;
use super::error::{Error, Omissions, Reason};
use super::interpreter::{Ending, Interpreter};
use super::program::Program;
use super::source::SavedProgram;
use super::volume::Volume;
use crate::mos::Recording;

/// The stack size of the interpreter's own thread. BASIC's calls and brackets recurse on the native
/// stack, and a host's threads may have very little.
const STACK_BYTES: usize = 64 << 20;

/// A program to record, with everything that it can read.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    /// The program's source.
    pub text: &'a str,
    /// The keystrokes typed at the program, one a second. `\r` is RETURN.
    pub keys: &'a str,
    /// The disc or tape from which the program can load files.
    pub volume: &'a Volume,
    /// A program that is still sounding after this many ticks counts as endless.
    pub max_ticks: u32,
}

/// The result of running a program: the sound that it made, and how it ended.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Outcome {
    pub recording: Arc<Recording>,
    /// The error that stopped the program.
    pub error: Option<Error>,
    /// The last error that ON ERROR caught.
    pub trapped: Option<Error>,
    /// A warning that names the first file which the program's `*LOAD` command skipped, because the
    /// program came with no disc or tape.
    pub missing_file: Option<Error>,
    pub omissions: Omissions,
}

impl Outcome {
    /// Runs the program. This takes time and memory, so is not for the audio thread.
    pub fn of(job: Job) -> Self {
        let outcome = thread::scope(|scope| {
            let thread = thread::Builder::new().stack_size(STACK_BYTES);
            match thread.spawn_scoped(scope, || Self::record(job)) {
                Ok(thread) => {
                    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
                }
                Err(_) => Err(Reason::NoThread.into()),
            }
        });
        outcome.unwrap_or_else(|error| Self {
            recording: Arc::new(Recording::new(Vec::new(), 0, Some(0))),
            error: Some(error),
            ..Self::default()
        })
    }

    fn record(job: Job) -> Result<Self, Error> {
        // If the text was listed from a saved program, that program is the volume's first file.
        let original = job.volume.files.first().and_then(|file| file.saved_program());
        let (program, bytes) = load(job.text, original)?;
        let computer = Computer::new(job.keys, job.volume, job.max_ticks);
        let (Ending { is_endless, error, trapped, omissions }, mut computer) =
            Interpreter::new(program, &bytes, computer).run();

        let (last_tick, missing_file) = (computer.stop(), computer.files.take_missing());
        let ticks = (!is_endless).then(|| computer.recorder.end_of_last_note().max(last_tick));
        let recording =
            Arc::new(Recording::new(computer.recorder.into_commands(), last_tick, ticks));
        let missing_file = missing_file.map(|name| Reason::NoDiscOrTape(name).into());
        Ok(Self { recording, error, trapped, missing_file, omissions })
    }
}

/// Returns the program to run, and the bytes to store where BASIC keeps its program (PAGE). If
/// `text` is still the listing of the `original` saved program, that program is used unchanged.
/// Otherwise the text is tokenised. Some programs keep data after their last line, so any such data
/// is carried over.
fn load(text: &str, original: Option<SavedProgram>) -> Result<(Program, Vec<u8>), Error> {
    if let Some(saved) = original.as_ref().filter(|saved| saved.list() == text) {
        return Ok((Program::saved(saved), saved.bytes.into()));
    }
    let program = Program::typed(text)?;
    let tail = original.map_or(&[][..], |saved| saved.tail());
    let bytes = [&program.to_saved_bytes(), tail].concat();
    Ok((program, bytes))
}
