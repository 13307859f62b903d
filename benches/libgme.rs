//! Renders the same VGM music to memory with Beebtone and with libgme, turn and turn about.
//!
//!     cargo bench --bench libgme [-- FILE…]

use std::ffi::{c_char, c_int, c_long, c_void};
use std::hint::black_box;
use std::io::Read;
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
    Ok(())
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

/// Each turn reads the file's bytes afresh and plays one pass. Gives the median ratio of speeds.
fn compare(libgme: &Libgme, file: &Path, time: Duration) -> Result<f64> {
    let mut bytes = std::fs::read(file)?;
    // libgme does not unzip from memory, so both are given the plain file.
    let mut unzipped = Vec::new();
    if GzDecoder::new(&bytes[..]).read_to_end(&mut unzipped).is_ok() {
        bytes = unzipped;
    }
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
/// Null for success.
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
                "libgme cannot open it"
            );
            // Or it would skip a quiet start, and stop at a long rest.
            ignore_silence(emulator, 1);
            let mut is_playing = start(emulator, 0).is_null();
            for _ in 0..blocks {
                is_playing &= play(emulator, block.len() as c_int, block.as_mut_ptr()).is_null();
                output(&block);
            }
            delete(emulator);
            ensure!(is_playing, "libgme cannot play it");
        }
        Ok(())
    }
}
