//! `beebtone render`: checks the flags against each other, and hands the piece to an output.

use std::path::Path;

use anyhow::{Result, anyhow, bail, ensure};

use super::arguments::Render;
use super::files::Files;
use super::input::Input;
use super::prepare::{Prepared, prepare};
use super::program::ProgramFlag;
use super::settings::Settings;
use super::unused::Request;
use super::{arranging, drum_bank, inform, instruments, output, settings, signals, sounds, warn};
use crate::arrange;
use crate::export::{ChipFormat, OutputKind, Piece, listing};

pub fn render(arguments: &Render) -> Result<()> {
    let kind = output_kind(arguments)?;
    check_flags(arguments, kind)?;
    arranging::check_flags(arguments, kind)?;

    let files = &mut Files::default();
    let mut program = ProgramFlag::new(arguments.program.as_deref());
    let (mut input, input_path) = Input::read(files, &arguments.input, &mut program)?;
    ensure!(
        !arguments.arrange || matches!(input, Input::Midi(_)),
        "--arrange needs a MIDI file, and {} is already written for the chip",
        input_path.display()
    );
    let preset = arguments.preset.as_deref();
    let mut setup = match preset {
        None if arguments.arrange => arrange::default_setup()?,
        _ => settings::starting_setup(files, preset)?,
    };
    if arguments.arrange {
        setup.patch.machine.soft_bass = kind.arranges_with_soft_bass();
    }
    let placed = sounds::place(files, &mut setup, &arguments.sound, arguments.arrange)?;
    // A listing or a VGM plays as written, so its instruments are only checked.
    let loaded = match input {
        Input::Midi(_) => instruments::load(files, &mut setup, &arguments.instrument)?,
        _ => instruments::load(files, &mut setup.clone(), &arguments.instrument)?,
    };
    if let Input::Listing(listing) = &input {
        listing::load(&mut setup, listing);
    }
    let envelopes_set = settings::apply_envelopes(files, &mut setup, &arguments.envelope)?;
    let before_set = setup.clone();
    let changes = settings::apply_flags(files, &mut setup, arguments, &mut program)?;
    program.ensure_used(&input_path)?;

    instruments::finish(loaded, &setup, &mut input);
    match &mut input {
        Input::Midi(score) => {
            if let Some(plays) = arguments.channels {
                score.keep_notes_of(|channel| plays[channel]);
            }
            drum_bank::warn_of_guessed_drums(score, &setup);
        }
        _ if arguments.channels.is_some() => {
            warn("--channels has no effect, because the input is not a MIDI file")
        }
        _ => {}
    }
    sounds::warn_of(&placed, &setup, &input, kind, arguments.arrange);
    let settings = Settings { before_set, setup, changes, envelopes_set };
    write(files, input, &input_path, settings, kind, arguments)
}

/// Plays an input that has been read, and writes the output.
pub fn write(
    files: &Files,
    input: Input,
    input_path: &Path,
    Settings { before_set, setup, changes, envelopes_set }: Settings,
    kind: OutputKind,
    arguments: &Render,
) -> Result<()> {
    let request =
        Request { input: &input, before_set: &before_set, asked: &setup, kind, arguments };
    let unused = request.unused_flags(&changes);
    let Prepared { mut piece, setup, summary, warnings } = prepare(input, setup, kind, arguments)?;
    summary.iter().for_each(|line| inform(line));
    warnings.iter().for_each(warn);
    if matches!(piece, Piece::Score { .. }) {
        settings::warn_of_unplayed_envelopes(&setup, &envelopes_set);
    }
    if arguments.loops.is_some() {
        // A fade goes on into one more pass, so the loop must not stop.
        piece.loop_whole_score(arguments.loops.filter(|_| arguments.fade.is_none()));
    }
    if !arguments.is_to_standard_output() {
        signals::catch_interrupts();
    }
    match kind {
        OutputKind::Wav => output::wav(files, &piece, &setup, arguments)?,
        OutputKind::Midi => output::midi(files, &piece, arguments)?,
        OutputKind::Chips(format) => {
            output::real_chips(files, &piece, &setup, format, input_path, arguments)?
        }
    }
    unused.iter().for_each(warn);
    Ok(())
}

fn output_kind(arguments: &Render) -> Result<OutputKind> {
    arguments.output_kind().ok_or_else(|| {
        anyhow!(
            "cannot write {}: the output must end in .wav, .vgm or .vgz, in .ssd for a disc, or in .mid for an arrangement",
            arguments.output.display()
        )
    })
}

/// Refuses flags that contradict each other, or that need another kind of output.
fn check_flags(arguments: &Render, kind: OutputKind) -> Result<()> {
    let Render { stems, loops, fade, frames, seconds, .. } = arguments;
    for (is_given, flag) in
        [(*stems, "--stems"), (loops.is_some(), "--loops"), (fade.is_some(), "--fade")]
    {
        ensure!(kind == OutputKind::Wav || !is_given, "{flag} needs a .wav output");
    }
    ensure!(!stems || !arguments.is_to_standard_output(), "--stems needs files, and not -o -");
    ensure!(
        loops.is_none() || seconds.is_none(),
        "--loops and --seconds both set the length; give one"
    );
    match (kind, frames) {
        (OutputKind::Wav | OutputKind::Midi, Some(_)) => {
            bail!("--frames needs a .vgm or .vgz output")
        }
        (OutputKind::Chips(ChipFormat::Disc), Some(50 | 60)) => {
            bail!("a disc always plays at --frames 100")
        }
        _ => Ok(()),
    }
}
