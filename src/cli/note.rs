//! `beebtone note`: plays keys without a MIDI file.

use std::path::Path;

use anyhow::{Context, Result};

use super::arguments::{PlayNote, Render};
use super::files::Files;
use super::input::Input;
use super::program::ProgramFlag;
use super::settings::{self, Settings};
use super::{instruments, render};
use crate::export::{self, OutputKind};
use crate::synth::MidiChannel;

pub fn note(arguments: PlayNote) -> Result<()> {
    let PlayNote { keys, output, hold, preset, instrument, envelope, set, seconds, wav } =
        arguments;
    let arguments = &Render { set, seconds, ..wav.render_to(output) };
    let kind = arguments.output_kind().filter(|kind| *kind != OutputKind::Midi);
    let kind = kind.with_context(|| {
        let name = arguments.output.display();
        format!(
            "cannot write {name}: the output must end in .wav, .vgm or .vgz, or in .ssd for a disc"
        )
    })?;

    let files = &mut Files::default();
    let mut setup = settings::starting_setup(files, preset.as_deref())?;
    let loaded = instruments::load(files, &mut setup, &instrument)?;
    let envelopes_set = settings::apply_envelopes(files, &mut setup, &envelope)?;
    let before_set = setup.clone();
    let changes = settings::apply_flags(files, &mut setup, arguments, &mut ProgramFlag::new(None))?;

    let mut input = Input::Midi(export::note::score(MidiChannel::FIRST, &keys, hold, &setup));
    instruments::finish(loaded, &setup, &mut input);
    let settings = Settings { setup, before_set, changes, envelopes_set };
    let title = Path::new(preset.as_deref().unwrap_or("Note"));
    render::write(files, input, title, settings, kind, arguments)
}
