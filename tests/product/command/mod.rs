mod arranging;
mod band;
mod effects;
mod errors;
#[cfg(unix)]
mod files;
mod images;
mod instruments;
mod listings;
mod loops;
mod markdown;
mod midi;
mod midi_messages;
mod normalizing;
mod notes;
mod real_chips;
mod soft_bass;
mod songs;
mod unused;
mod vgm;
mod vgm_header;
mod zips;

use std::path::PathBuf;
use std::process::Command;

use midly::{Format, Header, MetaMessage, MidiMessage, Smf, Timing, TrackEvent, TrackEventKind};

use crate::support::audio::Audio;
use crate::support::{assert_near, project_file};

pub struct Outcome {
    pub succeeded: bool,
    pub stdout: String,
    pub stderr: String,
}

/// Returns `BEEBTONE_COMMAND` if that is set, or else the command that Cargo has just built.
fn command_path() -> String {
    std::env::var("BEEBTONE_COMMAND").unwrap_or(env!("CARGO_BIN_EXE_beebtone").into())
}

pub fn beebtone(arguments: &[&str]) -> Outcome {
    Folder::new().run(arguments)
}

/// A folder to run the command in.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// Makes a folder that holds one file, named `input`.
    fn with(input: impl AsRef<[u8]>) -> Self {
        let folder = Self::new();
        folder.write("input", input);
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    fn run(&self, arguments: &[&str]) -> Outcome {
        let output =
            Command::new(command_path()).current_dir(&self.0).args(arguments).output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Outcome { succeeded: output.status.success(), stdout, stderr }
    }

    /// Renders `input`, and gives the warnings.
    #[track_caller]
    fn render_to(&self, output: &str, flags: &[&str]) -> String {
        let outcome = self.run(&[&["render", "input", "-o", output], flags].concat());
        assert!(outcome.succeeded, "{}", outcome.stderr);
        outcome.stderr
    }

    #[track_caller]
    fn render(&self, flags: &[&str]) -> Audio {
        self.render_to("out.wav", flags);
        self.wav("out.wav")
    }

    fn wav(&self, name: &str) -> Audio {
        let mut reader = hound::WavReader::open(self.path(name)).unwrap();
        let spec = reader.spec();
        let full_scale = 2_f32.powi(i32::from(spec.bits_per_sample) - 1);
        let samples: Vec<f32> = match spec.sample_format {
            hound::SampleFormat::Float => reader.samples().map(Result::unwrap).collect(),
            hound::SampleFormat::Int => {
                reader.samples::<i32>().map(|sample| sample.unwrap() as f32 / full_scale).collect()
            }
        };
        assert_eq!(spec.channels, 2);
        let (left, right) = samples.chunks(2).map(|frame| (frame[0], frame[1])).unzip();
        Audio { left, right, rate: spec.sample_rate.into() }
    }
}

/// 100 ticks a beat, so a tick is 5 ms until the tempo changes.
const METRICAL: Timing = Timing::Metrical(midly::num::u15::new(100));

fn note(delta: u32, channel: u8, key: u8, velocity: u8) -> TrackEvent<'static> {
    let message = MidiMessage::NoteOn { key: key.into(), vel: velocity.into() };
    TrackEvent {
        delta: delta.into(),
        kind: TrackEventKind::Midi { channel: channel.into(), message },
    }
}

fn meta(delta: u32, message: MetaMessage) -> TrackEvent {
    TrackEvent { delta: delta.into(), kind: TrackEventKind::Meta(message) }
}

/// Plays the keys in turn, for 50 ticks each.
fn melody(channel: u8, keys: &[u8]) -> Vec<TrackEvent<'static>> {
    keys.iter().flat_map(|key| [note(0, channel, *key, 127), note(50, channel, *key, 0)]).collect()
}

fn midi_file(format: Format, timing: Timing, mut tracks: Vec<Vec<TrackEvent>>) -> Vec<u8> {
    for track in &mut tracks {
        track.push(meta(0, MetaMessage::EndOfTrack));
    }
    let mut bytes = Vec::new();
    Smf { header: Header::new(format, timing), tracks }.write(&mut bytes).unwrap();
    bytes
}

fn song(keys: &[u8]) -> Vec<u8> {
    midi_file(Format::SingleTrack, METRICAL, vec![melody(0, keys)])
}

/// A MIDI file that plays channels 1 to 3 and the drums at once.
fn band() -> Vec<u8> {
    let tracks = vec![
        melody(0, &[60, 62]),
        melody(1, &[64, 65]),
        melody(2, &[67, 69]),
        melody(9, &[36, 38]),
    ];
    midi_file(Format::Parallel, METRICAL, tracks)
}
