//! The files of a disc or tape. They are all that a program can load.

use std::collections::{HashMap, HashSet};
use std::fmt;
use std::str::FromStr;

use anyhow::{Context, Result, bail, ensure};
use base64::prelude::{BASE64_STANDARD, Engine};

use super::error::Reason;
use super::file_name::{Medium, Name};
use super::limits::MAX_VOLUME_BYTES;
use super::program::{Program, keywords};
use super::source::SavedProgram;
use super::token;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct File {
    pub name: Name,
    pub load_address: u16,
    pub bytes: Vec<u8>,
}

impl File {
    /// Parses the file. Returns `None` unless it is a complete BASIC program.
    pub(super) fn saved_program(&self) -> Option<SavedProgram<'_>> {
        SavedProgram::read(&self.bytes)?.ok().filter(|program| !program.lines.is_empty())
    }

    /// Returns the file as text, if it is a complete BASIC program.
    pub fn listing(&self) -> Option<String> {
        self.saved_program().map(|program| program.list())
    }

    pub fn is_program(&self) -> bool {
        self.saved_program().is_some()
    }

    /// Whether the file starts like a BASIC program, but has no end marker.
    fn is_damaged_program(&self) -> bool {
        matches!(SavedProgram::read(&self.bytes), Some(Err(Reason::Damaged)))
    }

    pub fn has_sound(&self) -> bool {
        self.uses(|token| token == token::SOUND)
    }

    fn uses(&self, wanted: impl Fn(u8) -> bool) -> bool {
        self.saved_program().is_some_and(|program| Program::saved(&program).uses(wanted))
    }
}

/// The files of one disc or tape. In the volume that is stored with a listing, the first file is
/// the listing's own program as it was saved.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Volume {
    pub medium: Medium,
    pub files: Vec<File>,
}

impl Volume {
    /// Makes a volume that holds one tokenised program. Returns `None` if the bytes are not one.
    pub fn of_program(bytes: &[u8]) -> Option<Self> {
        let name = Name { leaf: "program".into(), ..Name::default() };
        let file = File { name, load_address: 0, bytes: bytes.into() };
        file.is_program().then(|| Self { medium: Medium::File, files: vec![file] })
    }

    pub fn programs(&self) -> impl Iterator<Item = &File> {
        self.files.iter().filter(|file| file.is_program())
    }

    /// Returns every file that `name` could mean, preferring those in the `current` drive and
    /// directory.
    pub fn find(&self, name: &str, current: &Name) -> Vec<&File> {
        let wanted = Name::parse(name, self.medium);
        let on_this_drive = Name { drive: wanted.drive.or(current.drive), ..wanted.clone() };
        let in_full =
            Name { directory: wanted.directory.or(current.directory), ..on_this_drive.clone() };
        let matching =
            |name: &Name| self.files.iter().filter(|file| file.name.matches(name)).collect();
        let mut found = [in_full, on_this_drive, wanted].into_iter().map(|name| matching(&name));
        found.find(|files: &Vec<_>| !files.is_empty()).unwrap_or_default()
    }

    /// Returns the programs that a user can choose from, each with a name that picks it. Equal
    /// copies count once, and different programs of one name become `GAME`, `GAME#2` and so on.
    pub fn choices(&self) -> Vec<(String, &File)> {
        let real_names: HashSet<_> = self.files.iter().map(|file| file.name.to_string()).collect();
        let (mut seen, mut counts) = (HashSet::new(), HashMap::new());
        let mut choices = Vec::new();
        for file in self.programs() {
            let name = file.name.to_string();
            if !seen.insert((name.clone(), &file.bytes)) {
                continue;
            }
            let count = counts.entry(name.clone()).or_insert(0);
            *count += 1;
            let mut choice = name.clone();
            while *count > 1 && real_names.contains(&choice) {
                choice = format!("{name}#{count}");
                *count += usize::from(real_names.contains(&choice));
            }
            choices.push((choice, file));
        }
        choices
    }

    /// Returns the program with this name. With no name, it returns the only program that uses
    /// SOUND, or else the only program.
    pub fn choose(&self, name: Option<&str>) -> Result<&File> {
        if let Some(name) = name {
            return self.named(name.trim());
        }
        let (medium, all) = (self.medium, self.choices());
        let with_sound: Vec<_> = all.iter().filter(|(_, file)| file.has_sound()).cloned().collect();
        let names = |choices: &[(String, &File)]| {
            choices.iter().map(|(name, _)| name.as_str()).collect::<Vec<_>>().join(", ")
        };
        match (&with_sound[..], &all[..]) {
            ([(_, only)], _) | ([], [(_, only)]) => Ok(only),
            (_, []) => Err(self.lack_of_programs()),
            ([], _) => bail!("no program on this {medium} has SOUND; name one of {}", names(&all)),
            _ => bail!(
                "several programs on this {medium} have SOUND; name one of {}",
                names(&with_sound)
            ),
        }
    }

    /// Letter case matters only where it tells two files apart.
    fn named(&self, name: &str) -> Result<&File> {
        let (medium, choices) = (self.medium, self.choices());
        if let Some((_, program)) = choices.iter().find(|(choice, _)| choice == name) {
            return Ok(program);
        }
        let mut found = self.find(name, &self.root());
        if found.is_empty() {
            let numbered = choices.iter().filter(|(choice, _)| choice.eq_ignore_ascii_case(name));
            found.extend(numbered.map(|(_, program)| *program));
        }
        let leaf = Name::parse(name, medium).leaf;
        if found.iter().any(|file| file.name.leaf == leaf) {
            found.retain(|file| file.name.leaf == leaf);
        }
        let mut names: Vec<_> = found.iter().map(|file| file.name.to_string()).collect();
        let mut seen = HashSet::new();
        names.retain(|name| seen.insert(name.clone()));
        match (&names[..], found.iter().find(|file| file.is_program())) {
            ([], _) => bail!("there is no file {name} on this {medium}"),
            ([_], Some(program)) => Ok(program),
            ([only], None) if found[0].is_damaged_program() => {
                bail!("{only} is damaged or cut short on this {medium}")
            }
            ([only], None) => bail!("{only} on this {medium} is not a BASIC program"),
            _ => bail!("on this {medium}, {name} could be any of {}", names.join(", ")),
        }
    }

    /// Returns the error to report when the volume holds no programs.
    pub fn lack_of_programs(&self) -> anyhow::Error {
        let is_cut = |file: &File| file.bytes.is_empty() || file.is_damaged_program();
        let cause = if self.files.iter().any(is_cut) { ": it is damaged or cut short" } else { "" };
        anyhow::anyhow!("this {} holds no BASIC program{cause}", self.medium)
    }

    /// Returns the directory that is current at power-on: `$` on drive 0.
    pub fn root(&self) -> Name {
        Name::parse(":0.$.", self.medium)
    }

    /// Returns a volume of `program`, first, and the files that it may need. File names can be
    /// computed at run time, so a program that might load anything keeps every file.
    pub fn for_program(&self, program: &File) -> Self {
        use token::{CALL, CHAIN, OPENIN, OPENUP, OSCLI, USR};
        let may_load = program
            .uses(|token| matches!(token, CHAIN | OPENIN | OPENUP | OSCLI | CALL | USR))
            || program.saved_program().is_some_and(|saved| loads_by_star_command(&saved));
        // Keep the files in tape order from the program onward, as `CHAIN ""` loads the next one.
        let place = self.files.iter().position(|file| std::ptr::eq(file, program)).unwrap_or(0);
        let (before, from_here) = self.files.split_at(place);
        let kept = from_here.iter().chain(before).take(if may_load { usize::MAX } else { 1 });
        Self { medium: self.medium, files: kept.cloned().collect() }
    }
}

/// Whether a star command might load a file. Only the commands that are common in tunes are known
/// not to: `*FX`, `*TV`, and a `*KEY` with no CHAIN in it.
fn loads_by_star_command(saved: &SavedProgram) -> bool {
    saved.lines.iter().any(|(_, line)| {
        let star = keywords(line).find(|(_, token)| *token == b'*').map(|(at, _)| at);
        // After DEF PROC, a statement needs no colon.
        let is_definition = line.trim_ascii_start().starts_with(&[token::DEF]);
        star.or(line.iter().position(|byte| is_definition && *byte == b'*')).is_some_and(|at| {
            let command = line[at + 1..].trim_ascii_start().to_ascii_uppercase();
            let is_key = command.starts_with(b"KEY") && !command.windows(2).any(|two| two == b"CH");
            !is_key && !command.starts_with(b"FX") && !command.starts_with(b"TV")
        })
    })
}

/// Writes a volume as text for saving: the medium, and then a line for each file with its load
/// address, its bytes in Base64, and its name.
impl fmt::Display for Volume {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if !self.files.is_empty() {
            writeln!(f, "{}", self.medium)?;
        }
        for File { name, load_address, bytes } in &self.files {
            writeln!(f, "{load_address:04X} ={} {name}", BASE64_STANDARD.encode(bytes))?;
        }
        Ok(())
    }
}

impl FromStr for Volume {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
        let medium = match lines.next() {
            None | Some("file") => Medium::File,
            Some("disc") => Medium::Disc,
            Some("tape") => Medium::Tape,
            Some(_) => {
                bail!("the first line of the stored files must be \"file\", \"disc\" or \"tape\"")
            }
        };
        let file = |line: &str| {
            let (address, rest) = line.split_once(" =")?;
            let (bytes, name) = rest.split_once(' ').unwrap_or((rest, ""));
            let mut name = Name::parse(name, medium);
            if medium == Medium::Disc {
                name.drive.get_or_insert(0);
            }
            let load_address = u16::from_str_radix(address, 16).ok()?;
            Some(File { name, load_address, bytes: BASE64_STANDARD.decode(bytes).ok()? })
        };
        let files = (1..).zip(lines).map(|(number, line)| {
            file(line).with_context(|| format!("stored file {number} is damaged"))
        });
        let files: Vec<_> = files.collect::<Result<_>>()?;
        let bytes: usize = files.iter().map(|file| file.bytes.len()).sum();
        ensure!(
            bytes <= MAX_VOLUME_BYTES,
            "the files of a disc or tape may total {} MiB at most",
            MAX_VOLUME_BYTES >> 20
        );
        Ok(Self { medium, files })
    }
}
