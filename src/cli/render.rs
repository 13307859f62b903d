//! `beebtone render`: checks the flags against each other, and hands the piece to an output.

use anyhow::{Result, anyhow, bail, ensure};

use super::arguments::Render;
use super::files::Files;
use super::input::Input;
use super::program::ProgramFlag;
use super::{arranging, drum_bank, instruments, output, settings, signals, warn};
use crate::arrange;
use crate::export::listing::{self, Fault};
use crate::export::{ChipFormat, OutputKind, Piece, PieceWarning};
use crate::formats::{SAMPLE_RATE, extension};
use crate::settings::Setup;
use crate::synth::{Mode, Output};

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
    // A listing or a VGM plays as written, so its instruments are only checked.
    let loaded = match input {
        Input::Midi(_) => instruments::load(files, &mut setup, &arguments.instrument)?,
        _ => instruments::load(files, &mut setup.clone(), &arguments.instrument)?,
    };
    if let Input::Listing(listing) = &input {
        listing::load(&mut setup, listing);
    }
    let envelopes_set = settings::apply_envelopes(files, &mut setup, &arguments.envelope)?;
    let ids_set = settings::apply_flags(files, &mut setup, arguments, &mut program)?;
    program.ensure_used(&input_path)?;

    instruments::finish(loaded, &setup, &mut input);
    let mut piece = prepare_piece(input, &mut setup, kind, &ids_set, arguments)?;
    if matches!(piece, Piece::Score { .. }) {
        settings::warn_of_unplayed_envelopes(&setup, &envelopes_set, &ids_set);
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
            output::real_chips(files, &piece, &setup, format, &input_path, arguments)?
        }
    }
    match unused_flags(kind, &piece, &setup, &ids_set, arguments).as_slice() {
        [] => {}
        [flag] => warn(format!("{flag} has no effect on a {}", kind.noun())),
        [others @ .., last] => {
            warn(format!("{} and {last} have no effect on a {}", others.join(", "), kind.noun()))
        }
    }
    Ok(())
}

fn output_kind(arguments: &Render) -> Result<OutputKind> {
    if arguments.is_to_standard_output() {
        return Ok(OutputKind::Wav);
    }
    OutputKind::of_extension(&extension(&arguments.output)).ok_or_else(|| {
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

/// Makes the piece and prints its warnings. `ids_set` are the ids that `--set` named.
fn prepare_piece(
    input: Input,
    setup: &mut Setup,
    kind: OutputKind,
    ids_set: &[String],
    arguments: &Render,
) -> Result<Piece> {
    if arguments.channels.is_some() && !matches!(input, Input::Midi(_)) {
        warn("--channels has no effect, because the input is not a MIDI file");
    }
    let mut warnings = Vec::new();
    let piece = match input {
        Input::Midi(mut score) => {
            if let Some(plays) = arguments.channels {
                score.keep_notes_of(|channel| plays[channel]);
            }
            drum_bank::warn_of_guessed_drums(&score, setup);
            if arguments.arrange {
                score = arranging::arrange(&score, setup, kind, ids_set, arguments)?;
            }
            if arguments.keys.is_some() && setup.patch.mode != Mode::Listing {
                warn("--keys has no effect, because no BASIC program is playing");
            }
            Piece::of_score(score, setup, &mut warnings)
                .map_err(|fault| anyhow!("the patch's listing: {}", with_advice(&fault)))?
        }
        Input::Listing(listing) => {
            let ids = ids_set.iter().map(String::as_str);
            let ignored: Vec<_> =
                ids.filter(|id| listing::ignores_setting(id, &setup.patch)).collect();
            if !ignored.is_empty() {
                warn(format!(
                    "--set {} has no effect on a listing, which plays as written, on one chip",
                    ignored.join(", ")
                ));
            }
            Piece::of_listing(listing, setup, arguments.seconds, &mut warnings).map_err(
                |fault| anyhow!("{}: {}", arguments.input.display(), with_advice(&fault)),
            )?
        }
        Input::Vgm(vgm) => Piece::of_vgm(vgm, setup, &mut warnings),
    };
    for warning in warnings {
        match &warning {
            PieceWarning::StoppedEarly(fault) => warn(format!("{warning}{}", advice(fault))),
            _ => warn(warning),
        }
    }
    Ok(piece)
}

fn with_advice(fault: &Fault) -> String {
    format!("{fault}{}", advice(fault))
}

/// Returns a clause that names the flag that would help, or nothing.
fn advice(fault: &Fault) -> &'static str {
    match fault {
        Fault::NeedsKeys(_) => "; --keys gives the program keys to read",
        Fault::NeedsMoreKeys(_) => {
            "; the program had already read or flushed all of --keys, one a second, so give it more"
        }
        Fault::Stopped(_) | Fault::NoSound(_) => "",
    }
}

/// Returns the flags that were given, and that this kind of output has no use for. A preset's own
/// gain and output are not named, since the user did not ask for them.
fn unused_flags(
    kind: OutputKind,
    piece: &Piece,
    setup: &Setup,
    ids_set: &[String],
    arguments: &Render,
) -> Vec<&'static str> {
    let was_set = |id: &str| ids_set.iter().any(|set| set == id);
    let flags = match kind {
        OutputKind::Wav => {
            vec![(arguments.title.is_some(), "--title"), (arguments.author.is_some(), "--author")]
        }
        OutputKind::Midi => vec![
            (arguments.rate.is_some(), "--rate"),
            (arguments.bits.is_some(), "--bits"),
            (arguments.seconds.is_some(), "--seconds"),
            (arguments.normalize, "--normalize"),
        ],
        OutputKind::Chips(format) => {
            // When a score becomes a VGM, the line about its sound already names the filter.
            let is_named_already =
                matches!(piece, Piece::Score { .. }) && format != ChipFormat::Disc;
            let has_filter = setup.patch.output != Output::Clean;
            vec![
                (arguments.rate.is_some_and(|rate| rate != SAMPLE_RATE), "--rate"),
                (arguments.bits.is_some(), "--bits"),
                (was_set("gain") && setup.patch.gain_db != 0.0, "--set gain"),
                (was_set("output") && has_filter && !is_named_already, "--set output"),
            ]
        }
    };
    flags.into_iter().filter(|(is_given, _)| *is_given).map(|(_, flag)| flag).collect()
}
