//! `--arrange`: sets up the patch for an arrangement, and makes one.

use anyhow::{Result, ensure};

use super::arguments::Render;
use crate::arrange::{self, Arrangement, Choices};
use crate::export::OutputKind;
use crate::formats::SAMPLE_RATE;
use crate::score::Score;
use crate::settings::Setup;
use crate::synth::{Band, GmBank};

/// Refuses the flags and the output that need `--arrange`, if it was not given.
pub fn check_flags(arguments: &Render, kind: OutputKind) -> Result<()> {
    for (is_given, what) in [
        (arguments.tune.is_some(), "--tune"),
        (arguments.bass.is_some(), "--bass"),
        (kind == OutputKind::Midi, "a .mid output"),
    ] {
        ensure!(arguments.arrange || !is_given, "{what} needs --arrange");
    }
    Ok(())
}

/// Arranges a score, and changes the setup so that it plays the arrangement.
pub fn arrange(
    score: &Score,
    setup: &mut Setup,
    kind: OutputKind,
    arguments: &Render,
) -> Result<Arrangement> {
    // The song's own drum channel, MPE zone and scale say what its notes are.
    let mut reader = Setup { band: Band::default(), ..setup.clone() };
    (reader.patch.machine.general_midi, reader.patch.machine.gm_bank) = (true, GmBank::Squares);
    setup.patch = arrange::settings(&setup.patch);
    setup.band = arrange::at_written_pitch(&setup.band);
    let player = kind.playable_patch(arguments.frames, &setup.patch);
    let choices = Choices { tune: arguments.tune, bass: arguments.bass };
    arrange::arrange(score, reader.engine(SAMPLE_RATE.into()), &player, choices)
}
