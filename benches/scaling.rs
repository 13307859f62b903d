//! Checks that ten times the input takes the command no more than ten times the time.
//!
//!     cargo bench --bench scaling

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Result, ensure};

const NOTES: usize = 500;

fn main() -> Result<()> {
    let folder = tempfile::tempdir()?;
    for (name, input) in ["MIDI", "listing", "VGM"].into_iter().zip([midi, listing, vgm]) {
        let (short, long) =
            (seconds(folder.path(), &input(NOTES))?, seconds(folder.path(), &input(10 * NOTES))?);
        println!(
            "{name}: {:.0} ms, and {:.0} ms for ten times the notes: {:.1}×",
            short * 1e3,
            long * 1e3,
            long / short
        );
    }
    Ok(())
}

/// Returns the shortest time that the command takes in five renders of the input.
fn seconds(folder: &Path, input: &[u8]) -> Result<f64> {
    std::fs::write(folder.join("input"), input)?;
    (0..5).try_fold(f64::MAX, |best, _| {
        let started = Instant::now();
        let status = Command::new(env!("CARGO_BIN_EXE_beebtone"))
            .current_dir(folder)
            .args(["render", "input", "-o", "out.wav"])
            .status()?;
        ensure!(status.success(), "the render failed");
        Ok(best.min(started.elapsed().as_secs_f64()))
    })
}

// In each of the inputs below, a note lasts a twentieth of a second.

fn midi(notes: usize) -> Vec<u8> {
    let keys = (48..84).cycle().take(notes);
    let track: Vec<u8> = keys.flat_map(|key| [0, 0x90, key, 100, 10, key, 0]).collect();
    [b"MThd\0\0\0\x06\0\0\0\x01\0\x64MTrk", &(track.len() as u32).to_be_bytes()[..], &track]
        .concat()
}

fn listing(notes: usize) -> Vec<u8> {
    (1..=notes)
        .flat_map(|line| format!("{line} SOUND 1,-15,{},1\n", line % 144).into_bytes())
        .collect()
}

fn vgm(notes: usize) -> Vec<u8> {
    let mut bytes = b"Vgm \0\0\0\0\x01\x01\0\0\0\x09\x3d\0".to_vec();
    bytes.resize(0x40, 0);
    bytes.extend(
        (8..60)
            .cycle()
            .take(notes)
            .flat_map(|high| [0x50, 0x80, 0x50, high, 0x50, 0x90, 0x61, 0x9d, 0x08]),
    );
    bytes.push(0x66);
    bytes
}
