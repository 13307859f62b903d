//! The command's arguments.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::{Args, Parser, value_parser};

use crate::effect::Kind;
use crate::export::{FRAME_RATES, MAX_SECONDS, OutputKind};
use crate::formats::{Depth, extension};
use crate::settings::params::Measure;
use crate::synth::{ByMidiChannel, MidiChannel};

const RATES: RangeInclusive<i64> = 1000..=768_000;
const SET_HELP: &str = "Set a parameter, by an id that `beebtone params` lists, or one of the \
    texts PART_user_table, PART_notes and PART_wave (where PART is part1, part2, part3 or noise), \
    part1_drawn_wave to part3_drawn_wave, sysex_table, graph1 to graph5, scale, keymap, listing and \
    keys. @FILE reads the value from a file";

/// The BBC Micro's sound system: renders MIDI files, BASIC programs and VGM files, and makes
/// sound effects
#[derive(Parser)]
#[command(name = "beebtone", version)]
pub enum Command {
    /// Render a MIDI file, a BASIC program or a VGM to WAV, VGM or a disc, or arrange a song for one chip
    Render(Box<Render>),
    /// Make a sound effect for a game, as a WAV or as ENVELOPE and SOUND statements
    Effect(MakeEffect),
    /// Play a key or a chord with a preset, without a MIDI file
    Note(PlayNote),
    /// List the presets
    Presets,
    /// List the parameters: id, name, range and default
    Params,
    /// Print the literal ENVELOPE statements in a listing or on a disc or tape, without running it
    Envelopes {
        /// A listing, or a disc or tape image, which may be in a zip
        listing: PathBuf,
        /// Print only the envelopes of this program on the disc or tape, or this file in the zip
        #[arg(long, value_name = "NAME")]
        program: Option<String>,
    },
    /// List the BASIC programs on a disc or tape, and mark those that have a SOUND statement
    Programs {
        /// An .ssd, .dsd or .uef file, or a zip
        image: PathBuf,
    },
    /// Check an EEF table and print it, or write it as SysEx
    Table {
        /// The table as hex bytes, or a file that holds it as text or SysEx
        table: String,
        /// Write the table to this .syx file instead of printing it
        #[arg(short, long)]
        output: Option<PathBuf>,
    },
    /// Check a Jamdac graph and print its bytes. Times are rounded to those that a graph can hold
    Graph {
        /// The graph, such as '(0,20ms) (255,1.5s) (0,0)', or a file that holds it
        graph: String,
    },
}

#[derive(Args, Default)]
pub struct Render {
    /// A MIDI file, a BASIC listing, a disc or tape image or a VGM, told apart by content. It
    /// may be in a zip
    pub input: PathBuf,
    /// A .wav, .vgm, .vgz or .ssd file, a .mid file with --arrange, or - for a WAV on standard output
    #[arg(short, long)]
    pub output: PathBuf,
    /// The program to run from a disc or tape, such as Tune, M.Tune or :2.$.Tune. Not needed if
    /// only one program has a SOUND statement. For a zip it is a file, or FILE/PROGRAM
    #[arg(long, value_name = "NAME")]
    pub program: Option<String>,
    /// Characters to type into a BASIC program, one a second. \r is RETURN
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub keys: Option<String>,
    /// Play only these MIDI channels, such as 1,2,10 or 1-4
    #[arg(long, value_name = "LIST", allow_hyphen_values = true, value_parser = channels)]
    pub channels: Option<ByMidiChannel<bool>>,
    /// Arrange a MIDI file for one real chip, as a tune, a bass, a third voice and drums
    #[arg(long)]
    pub arrange: bool,
    /// With --arrange, take the tune from this MIDI channel
    #[arg(long, value_name = "CHANNEL", allow_negative_numbers = true, value_parser = channel)]
    pub tune: Option<u8>,
    /// With --arrange, take the bass from this MIDI channel
    #[arg(long, value_name = "CHANNEL", allow_negative_numbers = true, value_parser = channel)]
    pub bass: Option<u8>,
    /// Bring a WAV's peak to -1 dBFS, or a VGM's or disc's loudest note to full level
    #[arg(long)]
    pub normalize: bool,
    /// Start from this preset
    #[arg(long, value_name = "NAME|FILE")]
    pub preset: Option<String>,
    /// Give a MIDI channel a sound of its own: a preset's name, a preset file or a tracker
    /// instrument. With --arrange, CHANNEL may be tune, bass, third or drums
    #[arg(long, value_name = "CHANNEL=PRESET")]
    pub sound: Vec<String>,
    /// Load a DefleMask .dmp or Furnace .fui instrument into part1, or into the PART that is named:
    /// part2, part3 or noise
    #[arg(long, value_name = "[PART=]FILE")]
    pub instrument: Vec<String>,
    /// Set one of envelopes 1 to 4 from an ENVELOPE statement, or from those in @FILE
    #[arg(long, value_name = "STATEMENT")]
    pub envelope: Vec<String>,
    #[arg(long, value_name = "ID=VALUE", help = SET_HELP)]
    pub set: Vec<String>,
    /// The WAV's sample rate, from 1000 to 768000 [default: 48000]
    #[arg(long, value_name = "HZ", allow_negative_numbers = true)]
    #[arg(value_parser = value_parser!(u32).range(RATES))]
    pub rate: Option<u32>,
    /// The WAV's bit depth; 32 is floating point [default: 24]
    #[arg(long, value_name = "16|24|32", value_parser = depth)]
    pub bits: Option<Depth>,
    /// Write a WAV of one channel
    #[arg(long)]
    pub mono: bool,
    /// The exact length in seconds. Without it, the render ends when the sound does
    #[arg(long, value_name = "S", allow_negative_numbers = true, value_parser = seconds)]
    pub seconds: Option<f64>,
    /// Also write each chip channel to a file of its own: OUTPUT-1.wav, -2, -3 and -noise
    #[arg(long)]
    pub stems: bool,
    /// In a WAV, play a piece's loop this many times. A MIDI file or a program that marks no loop
    /// is repeated whole
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    #[arg(value_parser = value_parser!(u32).range(1..))]
    pub loops: Option<u32>,
    /// In a WAV, keep looping for this many more seconds while fading out. With --seconds, loop to
    /// fill that length, and fade out its last seconds
    #[arg(long, value_name = "S", allow_negative_numbers = true, value_parser = fade)]
    pub fade: Option<f64>,
    /// Move a VGM's register writes onto whole frames, at this many frames a second
    #[arg(long, value_name = "50|60|100", allow_negative_numbers = true, value_parser = frame_rate)]
    pub frames: Option<u32>,
    /// The title of a VGM or disc, in place of the input's
    #[arg(long, value_name = "TEXT")]
    pub title: Option<String>,
    /// The author of a VGM or disc, in place of the input's
    #[arg(long, value_name = "TEXT")]
    pub author: Option<String>,
    /// Whether the piece is one note or effect, which `note` and `effect` ask for.
    #[arg(skip)]
    pub is_one_shot: bool,
}

impl Render {
    pub fn is_to_standard_output(&self) -> bool {
        self.output.as_os_str() == "-"
    }

    /// Returns `None` if the output's name is not that of a file which can be written.
    pub fn output_kind(&self) -> Option<OutputKind> {
        if self.is_to_standard_output() {
            return Some(OutputKind::Wav);
        }
        OutputKind::of_extension(&extension(&self.output))
    }
}

#[derive(Args)]
pub struct MakeEffect {
    /// The kind of effect
    #[arg(ignore_case = true)]
    pub kind: Kind,
    /// A .wav, .bas, .vgm, .vgz or .ssd file, or - for a WAV on standard output
    #[arg(short, long)]
    pub output: PathBuf,
    /// The number that decides the effect. Without it, one is picked and printed
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = whole_number)]
    pub seed: Option<u32>,
    /// Write this many files, as OUTPUT-1, OUTPUT-2 and so on. Each takes the next seed, or with
    /// --mutate the next variation
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    #[arg(value_parser = value_parser!(u32).range(1..=1000))]
    pub count: Option<u32>,
    /// Write a near neighbour of the seed's effect: variation N, or else variation 1
    #[arg(long, value_name = "N", num_args = 0..=1, default_missing_value = "1")]
    #[arg(allow_negative_numbers = true, value_parser = whole_number)]
    pub mutate: Option<u32>,
    #[command(flatten)]
    pub wav: OneShotWav,
}

#[derive(Args)]
pub struct PlayNote {
    /// The keys to play together, as names such as C4 and F#2, or as MIDI numbers. Middle C is C4
    #[arg(required = true, value_name = "KEY", value_parser = key)]
    pub keys: Vec<u8>,
    /// A .wav, .vgm, .vgz or .ssd file, or - for a WAV on standard output
    #[arg(short, long)]
    pub output: PathBuf,
    /// Hold the keys for this many seconds [default: 1, or the length of a preset's listing]
    #[arg(long, value_name = "S", allow_negative_numbers = true, value_parser = seconds)]
    pub hold: Option<f64>,
    /// Start from this preset
    #[arg(long, value_name = "NAME|FILE")]
    pub preset: Option<String>,
    /// Load a tracker instrument, as for render
    #[arg(long, value_name = "[PART=]FILE")]
    pub instrument: Vec<String>,
    /// Set an envelope, as for render
    #[arg(long, value_name = "STATEMENT")]
    pub envelope: Vec<String>,
    /// Set a parameter or a text, as for render
    #[arg(long, value_name = "ID=VALUE")]
    pub set: Vec<String>,
    /// The exact length in seconds. Without it, the file ends when the sound does
    #[arg(long, value_name = "S", allow_negative_numbers = true, value_parser = seconds)]
    pub seconds: Option<f64>,
    #[command(flatten)]
    pub wav: OneShotWav,
}

#[derive(Args, Clone, Copy, Default, PartialEq)]
pub struct OneShotWav {
    /// The WAV's sample rate, from 1000 to 768000 [default: 48000]
    #[arg(long, value_name = "HZ", allow_negative_numbers = true)]
    #[arg(value_parser = value_parser!(u32).range(RATES))]
    rate: Option<u32>,
    /// The WAV's bit depth; 32 is floating point [default: 16]
    #[arg(long, value_name = "16|24|32", value_parser = depth)]
    bits: Option<Depth>,
    /// Write a WAV of one channel
    #[arg(long)]
    mono: bool,
    /// Bring the WAV's peak to -1 dBFS
    #[arg(long)]
    normalize: bool,
}

impl OneShotWav {
    /// Returns the arguments with which `render` would write such a file.
    pub fn render_to(self, output: PathBuf) -> Render {
        let Self { rate, bits, mono, normalize } = self;
        Render { output, rate, bits, mono, normalize, is_one_shot: true, ..Render::default() }
    }
}

fn whole_number(text: &str) -> Result<u32, String> {
    text.trim().parse().map_err(|_| format!("it must be a whole number from 0 to {}", u32::MAX))
}

fn key(text: &str) -> Result<u8, &'static str> {
    // The parameters' reader would take 60,64 for one number with a decimal comma.
    let key = Measure::Key.read(text, "").filter(|_| !text.contains([',', '.']));
    let key = key.filter(|key| (0.0..=127.0).contains(key)).map(|key| key as u8);
    key.ok_or("it must be one key from C-1 to G9, such as C4 or F#2, or a number from 0 to 127")
}

pub fn channel(text: &str) -> Result<u8, &'static str> {
    let number = text.trim().parse().ok().filter(|number| (1..=16).contains(number));
    number.ok_or("it must be a MIDI channel from 1 to 16")
}

fn channels(list: &str) -> Result<ByMidiChannel<bool>, &'static str> {
    const REFUSAL: &str = "it must list MIDI channels from 1 to 16, such as 1,2,10 or 1-4";
    let mut plays = ByMidiChannel::all(false);
    for item in list.trim().trim_end_matches(',').split(',') {
        let (first, last) = item.split_once(['-', '–']).unwrap_or((item, item));
        let ends =
            channel(first).ok().zip(channel(last).ok()).filter(|(first, last)| first <= last);
        let (first, last) = ends.ok_or(REFUSAL)?;
        for ordinal in first..=last {
            plays[MidiChannel::new(ordinal - 1)] = true;
        }
    }
    Ok(plays)
}

fn depth(text: &str) -> Result<Depth, &'static str> {
    let depths = [Depth::Int16, Depth::Int24, Depth::Float32];
    depths
        .into_iter()
        .find(|depth| text.parse() == Ok(*depth as u8))
        .ok_or("it must be 16, 24 or 32")
}

fn frame_rate(text: &str) -> Result<u32, &'static str> {
    text.parse().ok().filter(|rate| FRAME_RATES.contains(rate)).ok_or("it must be 50, 60 or 100")
}

fn fade(text: &str) -> Result<f64, String> {
    let seconds = text.parse().ok().filter(|seconds| (0.0..=MAX_SECONDS).contains(seconds));
    seconds.ok_or_else(|| format!("it must be from 0 to {MAX_SECONDS} seconds"))
}

fn seconds(text: &str) -> Result<f64, String> {
    let seconds = text.parse().ok().filter(|seconds| *seconds > 0.0 && *seconds <= MAX_SECONDS);
    seconds.ok_or_else(|| format!("it must be above 0 and at most {MAX_SECONDS} seconds"))
}
