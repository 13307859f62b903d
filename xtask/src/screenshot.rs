//! Takes `docs/images/editor.png` from the real window, on a display of its own.
//!
//! It needs Xvfb, xdotool and ImageMagick.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;
use std::{fs, thread};

use anyhow::{Context, Result, ensure};

use crate::workspace::{Workspace, output_of};

const PROGRAM: &str = "beebtone-standalone";
const PRESET: &str = "Shimmer";
/// Pixels to a point.
const SCALE: u32 = 2;

// Places in the window, in points.
const ENVELOPE_PAGE: [u32; 2] = [51, 90];
const PRESETS_PAGE: [u32; 2] = [541, 90];
const SEARCH_FIELD: [u32; 2] = [90, 126];
const FIRST_PRESET: [u32; 2] = [70, 181];
const HOLD_KEY: [u32; 2] = [48, 612];
const CHORD: [[u32; 2]; 3] = [[228, 650], [304, 650], [399, 650]];
const BARE_CASE: [u32; 2] = [3, 3];

pub fn run(workspace: &Workspace) -> Result<()> {
    output_of(workspace.cargo("build").args(["--features", "standalone", "--bin", PROGRAM]))?;

    let desktop = Desktop::start()?;
    let mut program = desktop.command(workspace.target.join("debug").join(PROGRAM));
    let _program = Running::start(program.args(["--backend", "dummy"]))?;
    let window = desktop.find_window()?;

    desktop.click(&window, &[PRESETS_PAGE, SEARCH_FIELD])?;
    desktop.xdotool(&["type", PRESET])?;
    desktop.click(&window, &[FIRST_PRESET, ENVELOPE_PAGE, HOLD_KEY])?;
    desktop.click(&window, &CHORD)?;
    desktop.click(&window, &[BARE_CASE])?;

    let picture = workspace.root.join("docs/images/editor.png");
    output_of(desktop.command("import").args(["-window", &window, "-strip"]).arg(&picture))?;
    println!("Wrote {}", picture.display());
    Ok(())
}

/// A process that ends when this is dropped.
struct Running(Child);

impl Running {
    fn start(command: &mut Command) -> Result<Self> {
        let child = command.spawn();
        child.map(Self).with_context(|| format!("cannot run {}", command.get_program().display()))
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).ok();
    }
}

/// A display, and an empty home so that the user's own presets stay out of the picture.
struct Desktop {
    _server: Running,
    display: String,
    home: tempfile::TempDir,
}

impl Desktop {
    fn start() -> Result<Self> {
        let home = tempfile::tempdir()?;
        fs::write(home.path().join(".Xdefaults"), format!("Xft.dpi: {}\n", 96 * SCALE))?;
        let mut xvfb = Command::new("Xvfb");
        xvfb.args([
            "-displayfd",
            "1",
            "-nolisten",
            "tcp",
            "-noreset",
            "-screen",
            "0",
            "2200x1500x24",
        ]);
        let mut server = Running::start(xvfb.stdout(Stdio::piped()))?;
        let mut number = String::new();
        BufReader::new(server.0.stdout.as_mut().context("Xvfb has no output")?)
            .read_line(&mut number)?;
        ensure!(!number.is_empty(), "Xvfb did not start");
        Ok(Self { _server: server, display: format!(":{}", number.trim()), home })
    }

    fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        command.env("DISPLAY", &self.display).env("LIBGL_ALWAYS_SOFTWARE", "1");
        command.env("HOME", self.home.path()).env_remove("XDG_DATA_HOME");
        command
    }

    /// Leaves time for software rendering to catch up.
    fn xdotool(&self, arguments: &[&str]) -> Result<String> {
        let output = output_of(self.command("xdotool").args(arguments));
        thread::sleep(Duration::from_secs(1));
        output
    }

    fn find_window(&self) -> Result<String> {
        let search = || self.xdotool(&["search", "--onlyvisible", "--name", "^Beebtone$"]).ok();
        let found = (0..30).find_map(|_| search()).context("the window did not open")?;
        Ok(found.trim().into())
    }

    fn click(&self, window: &str, places: &[[u32; 2]]) -> Result<()> {
        for place in places {
            let [x, y] = place.map(|points| (points * SCALE).to_string());
            self.xdotool(&["mousemove", "--window", window, &x, &y])?;
            self.xdotool(&["click", "1"])?;
        }
        Ok(())
    }
}
