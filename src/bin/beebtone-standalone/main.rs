//! Beebtone in a window of its own, for playing without a host.

mod devices;
mod flags;

use std::env;
use std::process::ExitCode;

use nice_plug::wrapper::standalone::nice_export_standalone_with_args;

use devices::Devices;
use flags::Flags;

fn main() -> ExitCode {
    // The framework's own handler ignores Ctrl+C while a window is open.
    ctrlc::set_handler(|| std::process::exit(0)).ok();
    let mut flags = Flags(env::args_os().map(|word| word.to_string_lossy().into()).collect());
    if flags.leave_the_devices_open() {
        let devices = Devices::find(flags.name_an_output());
        eprintln!("{}", flags.complete_for(&devices));
    }
    let ran = nice_export_standalone_with_args::<beebtone::Beebtone, _>(flags.0);
    if ran { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
