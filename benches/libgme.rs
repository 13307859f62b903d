//! Compares Beebtone's speed with libgme's. The two take turns to render the same VGM music, first
//! to memory and then to a file.
//!
//!     cargo bench --bench libgme [-- FILE…]

use std::ffi::{c_char, c_int, c_long, c_void};
use std::fs::File;
use std::hint::black_box;
use std::io::{BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use beebtone::Vgm;
use flate2::read::GzDecoder;
use libloading::Library;

const RATE: u32 = 48_000;
const BLOCK_FRAMES: usize = 1024;
const TIME_FOR_ALL_FILES: Duration = Duration::from_secs(8);
const LIBRARY_NAMES: [&str; 5] =
    ["libgme.so.0", "libgme.so", "libgme.0.dylib", "gme.dll", "libgme.dll"];

fn main() -> Result<()> {
    let Some(libgme) = Libgme::load() else {
        println!(
            "libgme is missing, so there is nothing to compare with. Debian's package is libgme0."
        );
        return Ok(());
    };
    let mut files: Vec<PathBuf> =
        std::env::args().skip(1).filter(|word| !word.starts_with("--")).map(Into::into).collect();
    if files.is_empty() {
        files.push(busy_piece()?);
    }
    let time = TIME_FOR_ALL_FILES / files.len() as u32;
    let ratios = files
        .iter()
        .map(|file| compare(&libgme, file, time).with_context(|| file.display().to_string()));
    println!("speed against libgme: {:.2}", median(ratios.collect::<Result<_>>()?));
    compare_to_file(&libgme, &files[0])
}

/// Times the whole command, from its start to its exit, against libgme and a plain write of its
/// samples.
fn compare_to_file(libgme: &Libgme, file: &Path) -> Result<()> {
    const SECONDS: usize = 600;
    const TURNS: usize = 31;
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
    let (long, output) = (folder.path().join("long.vgm"), folder.path().join("out.wav"));
    let bytes = repeated(&unzipped(file)?, SECONDS)?;
    std::fs::write(&long, &bytes)?;

    let theirs = || {
        let (mut file, mut outcome) =
            (BufWriter::with_capacity(1 << 17, File::create(&output)?), Ok(()));
        libgme.play(&bytes, SECONDS * RATE as usize / BLOCK_FRAMES, |block| {
            let mut samples = [[0; 2]; 2 * BLOCK_FRAMES];
            for (bytes, sample) in samples.iter_mut().zip(block) {
                *bytes = sample.to_le_bytes();
            }
            if outcome.is_ok() {
                outcome = file.write_all(samples.as_flattened());
            }
        })?;
        outcome?;
        Ok(file.flush()?)
    };
    let ours = |bits: &str| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_beebtone"));
        command.arg("render").arg(&long).arg("-o").arg(&output);
        let status = command.args(["--seconds", &SECONDS.to_string(), "--bits", bits]).status()?;
        ensure!(status.success(), "the render failed");
        Ok(())
    };
    let ways: [&dyn Fn() -> Result<()>; 3] = [&theirs, &|| ours("16"), &|| ours("24")];
    let mut times = [(); 3].map(|()| Vec::new());
    for _ in 0..TURNS {
        for (way, times) in ways.iter().zip(&mut times) {
            let start = Instant::now();
            way()?;
            times.push(start.elapsed().as_secs_f64());
            std::fs::remove_file(&output)?;
        }
    }
    // The machine's speed drifts, so each time is compared with libgme's time in the same turn.
    let [ratio_16, ratio_24] = [&times[1], &times[2]].map(|ours| {
        median(ours.iter().zip(&times[0]).map(|(ours, theirs)| ours / theirs).collect())
    });
    let [theirs, at_16, at_24] = times.map(median);
    println!(
        "{SECONDS} s to a file: libgme {theirs:.3} s; the command {at_16:.3} s at 16 bits ({ratio_16:.2} of that), \
         and {at_24:.3} s at 24 ({ratio_24:.2})"
    );
    Ok(())
}

/// Returns the VGM with its commands repeated until it lasts at least `seconds`.
fn repeated(vgm: &[u8], seconds: usize) -> Result<Vec<u8>> {
    let word = |at: usize| u32::from_le_bytes([0, 1, 2, 3].map(|place| vgm[at + place])) as usize;
    let times = (seconds as f64 / Vgm::read(vgm)?.seconds()).ceil() as usize;
    let start = if word(0x08) >= 0x150 && word(0x34) > 0 { 0x34 + word(0x34) } else { 0x40 };
    let end = if word(0x14) > 0 { 0x14 + word(0x14) } else { vgm.len() };
    let commands = vgm[start..end]
        .strip_suffix(&[0x66])
        .context("the VGM's commands do not end before its tag")?;
    let mut long = [&vgm[..start], &commands.repeat(times), &[0x66]].concat();
    for (field, value) in [(0x04, long.len() - 4), (0x14, 0), (0x18, word(0x18) * times), (0x1c, 0)]
    {
        long[field..field + 4].copy_from_slice(&(value as u32).to_le_bytes());
    }
    Ok(long)
}

/// libgme cannot unzip a file in memory, so both players are given the unzipped bytes.
fn unzipped(file: &Path) -> Result<Vec<u8>> {
    let (bytes, mut unzipped) = (std::fs::read(file)?, Vec::new());
    Ok(if GzDecoder::new(&bytes[..]).read_to_end(&mut unzipped).is_ok() { unzipped } else { bytes })
}

fn busy_piece() -> Result<PathBuf> {
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join("busy.vgm");
    let listing = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/busy.bas");
    let status = Command::new(env!("CARGO_BIN_EXE_beebtone"))
        .args(["render", listing, "-o"])
        .arg(&file)
        .status()?;
    ensure!(status.success(), "the default piece did not render");
    Ok(file)
}

/// Returns the median ratio of Beebtone's speed to libgme's. Each turn parses the file afresh and
/// plays it once through.
fn compare(libgme: &Libgme, file: &Path, time: Duration) -> Result<f64> {
    let bytes = unzipped(file)?;
    let seconds = Vgm::read(&bytes)?.seconds();
    let blocks = (seconds * f64::from(RATE) / BLOCK_FRAMES as f64).ceil() as usize;
    let mut is_heard = false;
    libgme.play(&bytes, blocks, |block| is_heard |= block.iter().any(|sample| *sample != 0))?;
    ensure!(is_heard, "libgme plays only silence");

    let (started, mut turns) = (Instant::now(), Vec::new());
    while turns.len() < 3 || started.elapsed() < time {
        let start = Instant::now();
        Vgm::read(&bytes)?.play(RATE, |left, right| _ = black_box((left, right)));
        let ours = start.elapsed().as_secs_f64();
        libgme.play(&bytes, blocks, |block| _ = black_box(block))?;
        turns.push((ours, start.elapsed().as_secs_f64() - ours));
    }
    let of_turns = |figure: &dyn Fn(f64, f64) -> f64| {
        median(turns.iter().map(|&(ours, theirs)| figure(ours, theirs)).collect())
    };
    let ratio = of_turns(&|ours, theirs| theirs / ours);
    println!(
        "{}: Beebtone {:.0}× real time, libgme {:.0}×, ratio {ratio:.2}",
        file.file_name().unwrap_or_default().display(),
        of_turns(&|ours, _| seconds / ours),
        of_turns(&|_, theirs| seconds / theirs),
    );
    Ok(ratio)
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    (values[(values.len() - 1) / 2] + values[values.len() / 2]) / 2.0
}

type Emulator = *mut c_void;
/// libgme's error message, or null if the call succeeded.
type Failure = *const c_char;

struct Libgme(Library);

impl Libgme {
    fn load() -> Option<Self> {
        // SAFETY: loading libgme runs only its static constructors.
        LIBRARY_NAMES.into_iter().find_map(|name| unsafe { Library::new(name) }.ok()).map(Self)
    }

    fn play(&self, bytes: &[u8], blocks: usize, mut output: impl FnMut(&[i16])) -> Result<()> {
        // SAFETY: the signatures are those in gme.h, each length is that of its buffer, and the
        // emulator is used only between opening and deleting it.
        unsafe {
            let open = self.0.get::<unsafe extern "C" fn(
                *const u8,
                c_long,
                *mut Emulator,
                c_int,
            ) -> Failure>(b"gme_open_data")?;
            let ignore_silence =
                self.0.get::<unsafe extern "C" fn(Emulator, c_int)>(b"gme_ignore_silence")?;
            let start = self
                .0
                .get::<unsafe extern "C" fn(Emulator, c_int) -> Failure>(b"gme_start_track")?;
            let play = self
                .0
                .get::<unsafe extern "C" fn(Emulator, c_int, *mut i16) -> Failure>(b"gme_play")?;
            let delete = self.0.get::<unsafe extern "C" fn(Emulator)>(b"gme_delete")?;

            let (mut emulator, mut block) = (std::ptr::null_mut(), [0; 2 * BLOCK_FRAMES]);
            ensure!(
                open(bytes.as_ptr(), bytes.len() as c_long, &mut emulator, RATE as c_int).is_null(),
                "libgme cannot open the VGM"
            );
            // Without this, libgme would skip a quiet start and stop at a long rest.
            ignore_silence(emulator, 1);
            let mut is_playing = start(emulator, 0).is_null();
            for _ in 0..blocks {
                is_playing &= play(emulator, block.len() as c_int, block.as_mut_ptr()).is_null();
                output(&block);
            }
            delete(emulator);
            ensure!(is_playing, "libgme cannot play the VGM");
        }
        Ok(())
    }
}
