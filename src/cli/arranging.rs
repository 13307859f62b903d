//! `--arrange`: sets up the patch for an arrangement, makes one, and says what it chose.

use anyhow::{Result, ensure};

use super::arguments::Render;
use super::{inform, warn};
use crate::arrange::{self, Choices};
use crate::export::OutputKind;
use crate::formats::SAMPLE_RATE;
use crate::score::Score;
use crate::settings::Setup;
use crate::settings::params::{SPECS, index_of};
use crate::synth::Patch;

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

/// Returns the arranged score, and changes the setup so that it plays it. `ids_set` are the ids that
/// `--set` named.
pub fn arrange(
    score: &Score,
    setup: &mut Setup,
    kind: OutputKind,
    ids_set: &[String],
    arguments: &Render,
) -> Result<Score> {
    // The song's own drum channel, MPE zone and scale say what its notes are.
    let reader = Setup { patch: Patch { general_midi: true, ..setup.patch }, ..setup.clone() };
    let (written, mut patch) = (setup.patch, arrange::settings(&setup.patch));
    if !ids_set.iter().any(|id| id == "soft_bass") {
        patch.soft_bass = kind.arranges_with_soft_bass();
    }
    if let OutputKind::Chips(format) = kind {
        patch = format.on_frames(arguments.frames).playable_patch(&patch);
    }
    setup.patch = patch;

    let is_overruled = |id: &&String| {
        let differs = |index: usize| SPECS[index].get(&written) != SPECS[index].get(&patch);
        !matches!(id.as_str(), "mpe" | "noise_channel" | "noise_split")
            && index_of(id).is_some_and(differs)
    };
    let overruled: Vec<_> = ids_set.iter().filter(is_overruled).map(String::as_str).collect();
    if !overruled.is_empty() {
        warn(format!("--set {} has no effect on this arrangement", overruled.join(", ")));
    }

    let choices = Choices { tune: arguments.tune, bass: arguments.bass };
    let arrangement = arrange::arrange(score, reader.engine(SAMPLE_RATE.into()), &patch, choices)?;
    for line in &arrangement.summary {
        inform(line);
    }
    Ok(arrangement.score)
}
