//! Takes the manual's pictures from the real editor, on a virtual display.
//!
//! `shots.rs` lists the pictures. The task needs Xvfb, xdotool and ImageMagick.

mod desktop;
mod shots;

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::workspace::{Workspace, output_of};
use desktop::{Desktop, Window};
use shots::{EMPTY_CORNER, FIRST_PRESET, PRESETS_PAGE, SEARCH_FIELD, SHOTS, Shot, Step};

const PROGRAM: &str = "beebtone-standalone";
const FOLDER: &str = "docs/images";
/// Every picture goes in the repository and in the release archive, so each must stay small.
const MAX_BYTES: u64 = 150_000;

/// Takes the pictures that are named, or all of them if `names` is empty.
pub fn run(workspace: &Workspace, names: &[String]) -> Result<()> {
    let shots = select(names)?;
    output_of(workspace.cargo("build").args(["--features", "standalone", "--bin", PROGRAM]))?;
    let program = workspace.target.join("debug").join(PROGRAM);
    for shot in shots {
        let picture = workspace.root.join(FOLDER).join(shot.name).with_extension("png");
        take(shot, &program, &picture)
            .with_context(|| format!("cannot take the picture \"{}\"", shot.name))?;
        println!("Wrote {}", picture.display());
    }
    Ok(())
}

fn select(names: &[String]) -> Result<Vec<&'static Shot>> {
    if names.is_empty() {
        return Ok(SHOTS.iter().collect());
    }
    let known = SHOTS.iter().map(|shot| shot.name).collect::<Vec<_>>().join(", ");
    let find = |name: &String| {
        let shot = SHOTS.iter().find(|shot| shot.name == name);
        shot.with_context(|| format!("there is no picture \"{name}\"; the pictures are {known}"))
    };
    names.iter().map(find).collect()
}

/// Each picture starts from a new desktop and program, so that none depends on an earlier one.
fn take(shot: &Shot, program: &Path, picture: &Path) -> Result<()> {
    let desktop = Desktop::start()?;
    let window = desktop.open(program)?;
    perform(&window, shot.steps)?;
    // A pointer that rested on a control would bring up its tooltip.
    window.point_at(EMPTY_CORNER)?;
    window.capture(shot.area, picture)?;
    let bytes = fs::metadata(picture)?.len();
    ensure!(bytes <= MAX_BYTES, "it takes {bytes} bytes, and the limit is {MAX_BYTES}");
    Ok(())
}

fn perform(window: &Window, steps: &[Step]) -> Result<()> {
    for step in steps {
        match *step {
            Step::Click(point) => window.click(point)?,
            Step::Drag(from, to) => window.drag(from, to)?,
            Step::Enter(point, text) => {
                window.click(point)?;
                window.type_text(text)?;
                window.press_enter()?;
            }
            Step::LoadPreset(name) => {
                window.click(PRESETS_PAGE)?;
                window.click(SEARCH_FIELD)?;
                window.type_text(name)?;
                window.click(FIRST_PRESET)?;
            }
            Step::All(steps) => perform(window, steps)?,
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn the_manual_holds_exactly_the_pictures_that_are_listed() {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(FOLDER);
        let files = fs::read_dir(folder).unwrap().map(|file| file.unwrap().file_name());
        let files: BTreeSet<_> = files.map(|name| name.into_string().unwrap()).collect();
        assert_eq!(files, SHOTS.iter().map(|shot| format!("{}.png", shot.name)).collect());
    }

    #[test]
    fn an_unknown_picture_is_refused_with_the_names_of_the_others() {
        let message = select(&["edtor".into()]).err().unwrap().to_string();
        assert!(message.contains("\"edtor\"") && message.contains("editor"), "{message}");
    }
}
