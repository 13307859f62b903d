//! The `beebtone` command.

mod arguments;
mod arranging;
mod drum_bank;
mod effect;
mod files;
mod fingerprint;
mod input;
mod inspect;
mod instruments;
mod losses;
mod note;
mod output;
mod prepare;
mod program;
mod progress;
mod render;
mod settings;
mod signals;
mod sounds;
mod unused;

use std::fmt::Display;
use std::io::Write;
use std::process::ExitCode;

use clap::Parser;
use clap::error::ErrorKind;

use arguments::Command;

/// Runs the `beebtone` command with this process's arguments.
pub fn run() -> ExitCode {
    let command = match Command::try_parse() {
        Ok(command) => command,
        Err(error)
            if matches!(error.kind(), ErrorKind::ValueValidation | ErrorKind::InvalidValue) =>
        {
            report("error", cause_of(&error));
            return ExitCode::from(2);
        }
        // This covers --help, and mistakes such as an unknown flag, where the usage lines help.
        Err(error) => error.exit(),
    };
    let result = match command {
        Command::Render(arguments) => render::render(&arguments),
        Command::Effect(arguments) => effect::effect(&arguments),
        Command::Note(arguments) => note::note(arguments),
        Command::Presets => inspect::presets(),
        Command::Params => inspect::params(),
        Command::Envelopes { listing, program } => inspect::envelopes(&listing, program.as_deref()),
        Command::Programs { image } => inspect::programs(&image),
        Command::Table { table, output } => inspect::table(&table, output.as_deref()),
        Command::Graph { graph } => inspect::graph(&graph),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            report("error", format!("{error:#}"));
            ExitCode::FAILURE
        }
    }
}

/// Returns clap's message about a bad value, without its prefix and its pointer to `--help`.
fn cause_of(error: &clap::Error) -> String {
    let message = error.to_string();
    let cause = message.rsplit_once("\n\n").map_or(&*message, |(cause, _)| cause);
    cause.trim_start_matches("error: ").into()
}

fn warn(message: impl Display) {
    report("warning", message);
}

fn report(severity: &str, message: impl Display) {
    inform(&format!("{severity}: {}", one_line(&message.to_string())));
}

/// Prints a line on standard error, because standard output may be carrying a WAV.
fn inform(line: &str) {
    // There is nowhere to report that reporting failed.
    let _ = writeln!(std::io::stderr(), "{}", one_line(line));
}

/// Replaces line breaks and other control characters, which a file name or a value may hold.
fn one_line(message: &str) -> String {
    let pieces = message.split(char::is_control).map(str::trim).filter(|piece| !piece.is_empty());
    pieces.collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bad_value_with_line_breaks_is_reported_on_one_line_with_its_cause() {
        let arguments = ["beebtone", "render", "a.mid", "-o", "a.wav", "--bits", "1\n\n6\r4"];
        let error = Command::try_parse_from(arguments).err().unwrap();
        assert_eq!(
            one_line(&cause_of(&error)),
            "invalid value '1 6 4' for '--bits <16|24|32>': it must be 16, 24 or 32"
        );
    }
}
