//! Beebtone in a window of its own, for playing without a host.

use std::process::ExitCode;

fn main() -> ExitCode {
    let ran = nice_plug::prelude::nice_export_standalone::<beebtone::Beebtone>();
    if ran { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
