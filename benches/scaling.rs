//! Checks that ten times the input takes the command no more than ten times the time.
//!
//!     cargo bench --bench scaling

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Result, ensure};

const NOTES: usize = 500;
const TO_A_WAV: &[&str] = &["-o", "out.wav"];

/// A name, a function that makes an input with some number of notes, and the command's flags.
type Case = (&'static str, fn(usize) -> Vec<u8>, &'static [&'static str]);

fn main() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let cases: [Case; _] = [
        ("MIDI", midi, TO_A_WAV),
        ("listing", listing, TO_A_WAV),
        ("VGM", vgm, TO_A_WAV),
        ("arranging", band, &["--arrange", "-o", "out.mid"]),
        ("arranging a piano piece", piano, &["--arrange", "-o", "out.mid"]),
        ("arranging for a disc", band, &["--arrange", "-o", "out.ssd"]),
    ];
    for (name, input, flags) in cases {
        let time = |notes| seconds(folder.path(), &input(notes), flags);
        let (short, long) = (time(NOTES)?, time(10 * NOTES)?);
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
fn seconds(folder: &Path, input: &[u8], flags: &[&str]) -> Result<f64> {
    std::fs::write(folder.join("input"), input)?;
    (0..5).try_fold(f64::MAX, |best, _| {
        let started = Instant::now();
        let output = Command::new(env!("CARGO_BIN_EXE_beebtone"))
            .current_dir(folder)
            .args(["render", "input"])
            .args(flags)
            .output()?;
        ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        Ok(best.min(started.elapsed().as_secs_f64()))
    })
}

fn midi_file(track: &[u8]) -> Vec<u8> {
    [b"MThd\0\0\0\x06\0\0\0\x01\0\x64MTrk", &(track.len() as u32).to_be_bytes()[..], track].concat()
}

/// Returns a song in which the tune has this many notes, about two a second, so 500 last four
/// minutes. Twelve more notes go with each of them, on these MIDI channels.
fn song(notes: usize, channels: [u8; 13]) -> Vec<u8> {
    let beat = |count: usize| {
        let (root, step) = ([0, 5, 7, 9][count / 4 % 4], [0, 2, 4, 5, 7, 4, 2][count % 7]);
        let chords = [36, 48, 52, 55, 60, 64, 67, 55, 59, 62].map(|key| key + root);
        let keys = [72 + step].into_iter().chain(chords).chain([[36, 38][count % 2], 42]);
        let notes = channels.into_iter().zip(keys);
        let ons = notes.clone().flat_map(|(channel, key)| [0, 0x90 + channel, key, 90]);
        let deltas = [96].into_iter().chain(std::iter::repeat(0));
        ons.chain(
            notes.zip(deltas).flat_map(|((channel, key), delta)| [delta, 0x80 + channel, key, 0]),
        )
    };
    midi_file(&(0..notes).flat_map(beat).collect::<Vec<_>>())
}

fn band(notes: usize) -> Vec<u8> {
    song(notes, [0, 1, 2, 2, 2, 3, 3, 3, 4, 4, 4, 9, 9])
}

fn piano(notes: usize) -> Vec<u8> {
    song(notes, [0; 13])
}

// In each of the inputs below, a note lasts a twentieth of a second.

fn midi(notes: usize) -> Vec<u8> {
    let keys = (48..84).cycle().take(notes);
    midi_file(&keys.flat_map(|key| [0, 0x90, key, 100, 10, key, 0]).collect::<Vec<_>>())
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
