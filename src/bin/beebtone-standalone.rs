//! Beebtone in a window of its own, for playing without a host.

use std::process::ExitCode;

fn main() -> ExitCode {
    // The framework's own handler ignores Ctrl+C while a window is open.
    ctrlc::set_handler(|| std::process::exit(0)).ok();
    let ran = nice_plug::prelude::nice_export_standalone::<beebtone::Beebtone>();
    if ran { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
