//! The commands that list or check something and print the result.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::files::Files;
use super::input::read_volume;
use super::program::{MAX_INPUT_BYTES, Picked, ProgramFlag, volume_in};
use super::settings::{read_text, text_of};
use super::{one_line, warn};
use crate::basic::{self, Volume};
use crate::envelope::graph::Graph;
use crate::envelope::table::Table;
use crate::formats::{FileKind, InputFile, Opened, extension};
use crate::settings::params::SPECS;
use crate::settings::presets::Library;
use crate::text::without_code_fence;

pub fn presets() -> Result<()> {
    let mut seen = std::collections::HashSet::new();
    print(
        Library::default()
            .entries()
            .into_iter()
            .map(|entry| one_line(&entry.name))
            .filter(|name| seen.insert(name.clone())),
    )
}

pub fn params() -> Result<()> {
    print(SPECS.iter().map(|spec| {
        format!("{}\t{}\t{}\t{}", spec.id, spec.name, spec.kind, spec.kind.format(spec.default()))
    }))
}

pub fn programs(image: &Path) -> Result<()> {
    let archive = match Files::default().open(image, MAX_INPUT_BYTES)? {
        Opened::File(file) => return programs_on(&file),
        Opened::Zip(archive) => archive,
    };
    let usable = archive.usable(FileKind::MUSIC)?;
    if let [only] = usable[..] {
        return programs_on(&archive.unpack(only, MAX_INPUT_BYTES)?);
    }
    // Each line starts with a name that `--program` takes.
    print(usable.into_iter().flat_map(|entry| {
        let programs = volume_in(&archive, entry).map(|volume| program_lines(&volume));
        match programs.filter(|lines| !lines.is_empty()) {
            Some(lines) => lines.iter().map(|line| format!("{}/{line}", entry.name)).collect(),
            None => vec![entry.name.clone()],
        }
    }))
}

fn programs_on(file: &InputFile) -> Result<()> {
    let context = || file.path.display().to_string();
    let volume = read_volume(file)?.context("not a disc or tape image").with_context(context)?;
    if volume.programs().next().is_none() {
        return Err(volume.lack_of_programs()).with_context(context);
    }
    print(program_lines(&volume))
}

fn program_lines(volume: &Volume) -> Vec<String> {
    let mark = |file: &basic::File| if file.has_sound() { "\tSOUND" } else { "" };
    volume.choices().into_iter().map(|(name, file)| one_line(&name) + mark(file)).collect()
}

pub fn envelopes(listing: &Path, program: Option<&str>) -> Result<()> {
    let mut flag = ProgramFlag::new(program);
    let Picked { file, program } = flag.open(&mut Files::default(), listing, FileKind::BASIC)?;
    let found = match (read_volume(&file)?, program) {
        (Some(volume), None) => {
            volume.envelopes().into_iter().map(|(_, found)| Ok(found)).collect()
        }
        (Some(volume), name) => flag.choose(&volume, name)?.envelopes(),
        (None, _) => basic::find_envelopes(&text_of(&file, FileKind::BASIC)?),
    };
    flag.ensure_used(&file.path)?;
    for warning in found.iter().filter_map(|found| found.as_ref().err()) {
        warn(warning);
    }
    ensure!(
        found.iter().any(Result::is_ok),
        "{} has no ENVELOPE statement with 14 numbers",
        file.path.display()
    );
    print(
        found
            .iter()
            .flatten()
            .map(|found| found.envelope.statement(crate::mos::slot_of(found.number) + 1)),
    )
}

pub fn table(table: &str, output: Option<&Path>) -> Result<()> {
    let mut files = Files::default();
    let table: Table = text_or_file(&mut files, table, FileKind::Table)?.parse()?;
    let Some(path) = output else { return print([table]) };
    ensure!(
        extension(path) == "syx",
        "cannot write {}: the output must end in .syx",
        path.display()
    );
    files.create(path)?.commit_bytes(&table.to_sysex())
}

pub fn graph(graph: &str) -> Result<()> {
    print([text_or_file(&mut Files::default(), graph, FileKind::Graph)?.parse::<Graph>()?])
}

fn text_or_file(files: &mut Files, argument: &str, kind: FileKind) -> Result<String> {
    match argument.strip_prefix('@') {
        Some(path) => read_text(files, Path::new(path), &[kind]),
        None if InputFile::exists(Path::new(argument)) => {
            read_text(files, Path::new(argument), &[kind])
        }
        None => Ok(without_code_fence(argument).into()),
    }
}

/// Prints to standard output. It is not an error if the reader stops early, as `head` does.
pub fn print(lines: impl IntoIterator<Item = impl Display>) -> Result<()> {
    let mut output = io::stdout().lock();
    match lines.into_iter().try_for_each(|line| writeln!(output, "{line}")) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(error).context("cannot print")
        }
        _ => Ok(()),
    }
}
