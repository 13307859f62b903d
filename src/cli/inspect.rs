//! The commands other than `render`, which list or check something and print the result.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use super::input::{choose_program, read_volume};
use super::settings::read_text;
use super::warn;
use crate::basic;
use crate::envelope::graph::Graph;
use crate::envelope::table::Table;
use crate::formats::{extension, write_whole};
use crate::settings::params::SPECS;
use crate::settings::presets::Library;

pub fn presets() -> Result<()> {
    let mut seen = std::collections::HashSet::new();
    print(
        Library::default()
            .entries()
            .into_iter()
            .map(|entry| entry.name)
            .filter(|name| seen.insert(name.clone())),
    )
}

pub fn params() -> Result<()> {
    print(SPECS.iter().map(|spec| {
        format!("{}\t{}\t{}\t{}", spec.id, spec.name, spec.kind, spec.kind.format(spec.default()))
    }))
}

pub fn programs(image: &Path) -> Result<()> {
    let context = || image.display().to_string();
    let volume = read_volume(image)?.context("not a disc or tape image").with_context(context)?;
    if volume.programs().next().is_none() {
        return Err(volume.lack_of_programs()).with_context(context);
    }
    let mark = |file: &basic::File| if file.has_sound() { "\tSOUND" } else { "" };
    print(volume.programs().map(|file| format!("{}{}", file.name, mark(file))))
}

pub fn envelopes(listing: &Path, program: Option<&str>) -> Result<()> {
    let found = match (read_volume(listing)?, program) {
        (Some(volume), None) => {
            volume.envelopes().into_iter().map(|(_, found)| Ok(found)).collect()
        }
        (Some(volume), name) => choose_program(&volume, name)?.envelopes(),
        (None, None) => basic::find_envelopes(&read_text(listing)?),
        (None, Some(_)) => bail!("--program is for a disc or tape image, and this is not one"),
    };
    for warning in found.iter().filter_map(|found| found.as_ref().err()) {
        warn(warning);
    }
    ensure!(
        found.iter().any(Result::is_ok),
        "{} has no ENVELOPE statement with 14 numbers",
        listing.display()
    );
    print(
        found
            .iter()
            .flatten()
            .map(|found| found.envelope.statement(crate::mos::slot_of(found.number) + 1)),
    )
}

pub fn table(table: &str, output: Option<&Path>) -> Result<()> {
    let table: Table = text_or_file(table)?.parse()?;
    let Some(path) = output else { return print([table]) };
    ensure!(
        extension(path) == "syx",
        "cannot write {}: the output must end in .syx",
        path.display()
    );
    write_whole(path, &table.to_sysex())
}

pub fn graph(graph: &str) -> Result<()> {
    print([text_or_file(graph)?.parse::<Graph>()?])
}

fn text_or_file(argument: &str) -> Result<String> {
    match argument.strip_prefix('@') {
        Some(path) => read_text(Path::new(path)),
        None if Path::new(argument).is_file() => read_text(Path::new(argument)),
        None => Ok(argument.into()),
    }
}

/// Prints to standard output. It is not an error if the reader stops early, as `head` does.
fn print(lines: impl IntoIterator<Item = impl Display>) -> Result<()> {
    let mut output = io::stdout().lock();
    match lines.into_iter().try_for_each(|line| writeln!(output, "{line}")) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(error).context("cannot print")
        }
        _ => Ok(()),
    }
}
