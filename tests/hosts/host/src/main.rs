//! Runs one scenario on a bundled plugin. Many of the faults in question abort or hang a host, so
//! each scenario has a process of its own: `test_scenarios.py` starts them.

mod clap_plugin;
mod desktop;
mod plugin;
mod scenarios;
mod track;
mod vst3;

use std::path::PathBuf;

use clap::Parser;

use scenarios::Options;

#[derive(Parser)]
enum Command {
    /// Print each scenario's format and name
    List {
        /// Print only those that need no display
        #[arg(long)]
        headless: bool,
    },
    /// Run a scenario on the display that DISPLAY names
    Run {
        /// Beebtone.clap or Beebtone.vst3
        bundle: PathBuf,
        scenario: String,
        /// How often to repeat whatever the scenario repeats
        #[arg(long, default_value_t = 10)]
        cycles: usize,
        /// The seed for the scenario's random choices
        #[arg(long, default_value_t = 1)]
        seed: u64,
    },
}

fn main() {
    match Command::parse() {
        Command::List { headless } => {
            for (name, _) in scenarios::VST3_HEADLESS {
                println!("vst3 {name}");
            }
            if headless {
                return;
            }
            for (name, _) in scenarios::BOTH_FORMATS {
                println!("clap {name}\nvst3 {name}");
            }
            for (name, _) in scenarios::CLAP_ONLY {
                println!("clap {name}");
            }
            for (name, _) in scenarios::VST3_ONLY {
                println!("vst3 {name}");
            }
        }
        Command::Run { bundle, scenario, cycles, seed } => {
            let groups = [
                scenarios::VST3_HEADLESS,
                scenarios::BOTH_FORMATS,
                scenarios::CLAP_ONLY,
                scenarios::VST3_ONLY,
            ];
            let mut all = groups.into_iter().flatten();
            let (_, run) = all.find(|(name, _)| *name == scenario).expect("no such scenario");
            // The editor reads and writes the user's preferences, so it is given an empty folder.
            let data = tempfile::tempdir().unwrap();
            // SAFETY: no other thread has started.
            unsafe { std::env::set_var("XDG_DATA_HOME", data.path()) };
            fastrand::seed(seed);
            run(&Options { bundle, cycles });
        }
    }
}
