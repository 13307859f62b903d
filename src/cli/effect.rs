//! `beebtone effect`: makes sound effects, and writes them as BASIC or plays them as listings.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};

use super::arguments::{MakeEffect, OneShotWav};
use super::files::Files;
use super::input::Input;
use super::settings::Settings;
use super::{inform, inspect, one_line, output, render, signals};
use crate::basic::Listing;
use crate::effect::{Effect, random_seed};
use crate::export::{OutputKind, listing};
use crate::formats::extension;

pub fn effect(arguments: &MakeEffect) -> Result<()> {
    let MakeEffect { kind, ref output, count, mutate, wav, .. } = *arguments;
    let render = wav.render_to(output.clone());
    let output_kind = match render.output_kind() {
        None if extension(output) == "bas" => None,
        None | Some(OutputKind::Midi) => bail!(
            "cannot write {}: the output must end in .wav, in .bas for BASIC, in .vgm or .vgz, or in .ssd for a disc",
            output.display()
        ),
        played => played,
    };
    ensure!(
        output_kind == Some(OutputKind::Wav) || wav == OneShotWav::default(),
        "--rate, --bits, --mono and --normalize need a .wav output"
    );
    let is_piped = render.is_to_standard_output();
    ensure!(count.is_none() || !is_piped, "--count needs files, and not -o -");

    let first_seed = arguments.seed.unwrap_or_else(random_seed);
    for index in 0..count.unwrap_or(1) {
        let variation = mutate.map(|first| first.wrapping_add(index));
        let seed = if mutate.is_some() { first_seed } else { first_seed.wrapping_add(index) };
        let (mut effect, mut flags) = (Effect::new(kind, seed), format!("--seed {seed}"));
        if let Some(variation) = variation {
            flags += &format!(" --mutate {variation}");
            effect =
                effect.mutated(variation).with_context(|| format!("{flags} gives no effect"))?;
        }
        let path = if count.is_some() { numbered(output, index + 1) } else { output.clone() };
        match write(&effect, &kind.title(seed), output_kind, wav, &path) {
            Err(error) if index > 0 => return Err(error.context(format!("at file {}", index + 1))),
            written => written?,
        }
        match arguments.seed {
            Some(_) if count.is_none() => {}
            _ if is_piped => inform(&flags),
            _ => inspect::print([one_line(&format!("{}: {flags}", path.display()))])?,
        }
    }
    Ok(())
}

/// Plays the effect as `render` would play its listing. With no `kind`, it writes the listing itself.
fn write(
    effect: &Effect,
    title: &str,
    kind: Option<OutputKind>,
    wav: OneShotWav,
    path: &Path,
) -> Result<()> {
    let files = &Files::default();
    let Some(kind) = kind else {
        signals::catch_interrupts();
        return output::finish(files.create(path)?, effect.basic().as_bytes(), path);
    };
    let (listing, mut settings) = (Arc::new(Listing::new(&effect.basic())), Settings::default());
    listing::load(&mut settings.setup, &listing);
    let (input, arguments) = (Input::Listing(listing), wav.render_to(path.into()));
    render::write(files, input, Path::new(title), settings, kind, &arguments)
}

fn numbered(path: &Path, number: u32) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{number}."));
    name.push(path.extension().unwrap_or_default());
    path.with_file_name(name)
}
