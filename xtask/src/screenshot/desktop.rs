//! A virtual X display, and the mouse, keyboard and camera for the editor's window on it.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;
use std::{fs, thread};

use anyhow::{Context, Result, ensure};

use super::shots::{Area, Point};
use crate::workspace::output_of;

const PIXELS_PER_POINT: u32 = 2;
/// The time that software rendering is given to catch up after each action.
const PAUSE: Duration = Duration::from_secs(1);
const MAX_WINDOW_SEARCHES: usize = 30;

/// A process that is ended when this is dropped.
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

/// A display with an empty home folder, which keeps the user's own presets out of the pictures.
pub struct Desktop {
    _server: Running,
    display: String,
    home: tempfile::TempDir,
}

impl Desktop {
    pub fn start() -> Result<Self> {
        let home = tempfile::tempdir()?;
        fs::write(home.path().join(".Xdefaults"), format!("Xft.dpi: {}\n", 96 * PIXELS_PER_POINT))?;
        let mut xvfb = Command::new("Xvfb");
        xvfb.args("-displayfd 1 -nolisten tcp -noreset -screen 0 2200x1500x24".split(' '));
        let mut server = Running::start(xvfb.stdout(Stdio::piped()))?;
        let mut number = String::new();
        BufReader::new(server.0.stdout.as_mut().context("Xvfb has no output")?)
            .read_line(&mut number)?;
        ensure!(!number.is_empty(), "Xvfb did not start");
        Ok(Self { _server: server, display: format!(":{}", number.trim()), home })
    }

    /// Starts the standalone program without a sound card, and waits for its window.
    pub fn open(&self, program: &Path) -> Result<Window<'_>> {
        let program = Running::start(self.command(program).args(["--backend", "dummy"]))?;
        let search = || self.xdotool(&["search", "--onlyvisible", "--name", "^Beebtone$"]).ok();
        let id = (0..MAX_WINDOW_SEARCHES).find_map(|_| search());
        let id = id.context("the editor's window did not open")?.trim().into();
        Ok(Window { desktop: self, id, _program: program })
    }

    fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        command.env("DISPLAY", &self.display).env("LIBGL_ALWAYS_SOFTWARE", "1");
        command.env("HOME", self.home.path()).env_remove("XDG_DATA_HOME");
        command
    }

    fn xdotool(&self, arguments: &[&str]) -> Result<String> {
        let output = output_of(self.command("xdotool").args(arguments));
        thread::sleep(PAUSE);
        output
    }
}

/// The editor's window. Dropping this ends the program.
pub struct Window<'a> {
    desktop: &'a Desktop,
    id: String,
    _program: Running,
}

impl Window<'_> {
    pub fn point_at(&self, point: Point) -> Result<()> {
        let [x, y] = pixels(point).map(|pixel| pixel.to_string());
        self.desktop.xdotool(&["mousemove", "--window", &self.id, &x, &y]).map(drop)
    }

    pub fn click(&self, point: Point) -> Result<()> {
        self.point_at(point)?;
        self.desktop.xdotool(&["click", "1"]).map(drop)
    }

    pub fn drag(&self, from: Point, to: Point) -> Result<()> {
        self.point_at(from)?;
        self.desktop.xdotool(&["mousedown", "1"])?;
        self.point_at(to)?;
        self.desktop.xdotool(&["mouseup", "1"]).map(drop)
    }

    pub fn type_text(&self, text: &str) -> Result<()> {
        self.desktop.xdotool(&["type", "--delay", "100", "--", text]).map(drop)
    }

    pub fn press_enter(&self) -> Result<()> {
        self.desktop.xdotool(&["key", "Return"]).map(drop)
    }

    /// Writes part of the window as a PNG, with a palette of 256 colours to keep the file small.
    pub fn capture(&self, area: Area, picture: &Path) -> Result<()> {
        let [[left, top], [right, bottom]] = area.map(pixels);
        let crop = format!("{}x{}+{left}+{top}", right - left, bottom - top);
        let whole = self.desktop.home.path().join("window.ppm");
        output_of(self.desktop.command("import").args(["-window", &self.id]).arg(&whole))?;
        let mut convert = Command::new("convert");
        convert.arg(whole).args(["-crop", &crop, "+repage", "+dither", "-colors", "256"]);
        convert.args(["-strip", "-quality", "90", "-define", "png:format=png8"]);
        output_of(convert.arg(picture)).map(drop)
    }
}

fn pixels(point: Point) -> [u32; 2] {
    point.map(|points| points * PIXELS_PER_POINT)
}
