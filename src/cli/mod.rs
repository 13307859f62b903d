//! The `beebtone` command.

mod arguments;
mod input;
mod inspect;
mod losses;
mod output;
mod progress;
mod render;
mod settings;
mod signals;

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
            let message = error.to_string();
            let cause = message.split("\n\n").next().unwrap_or_default();
            report("error", cause.trim_start_matches("error: "));
            return ExitCode::from(2);
        }
        Err(error) => error.exit(),
    };
    let result = match command {
        Command::Render(arguments) => render::render(&arguments),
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

fn warn(message: impl Display) {
    report("warning", message);
}

fn report(severity: &str, message: impl Display) {
    let message = message.to_string();
    let one_line: Vec<_> = message.lines().map(str::trim).collect();
    // There is nowhere to report that reporting failed.
    let _ = writeln!(std::io::stderr(), "{severity}: {}", one_line.join(" "));
}
