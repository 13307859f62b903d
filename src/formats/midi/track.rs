//! Reads the events of one track.

use anyhow::{Context, Result, bail};

use super::bytes::{END_OF_TRACK, Reader};
use super::loops::Marker;
use super::raw::{RawMessage, RawParser, data_length};
use crate::envelope::table::{Table, TableError};
use crate::score::Cue;
use crate::synth::{Event, MidiChannel, Port, SysEx};

const TEXT: u8 = 0x01;
const COPYRIGHT: u8 = 0x02;
const TRACK_NAME: u8 = 0x03;
const LYRIC: u8 = 0x05;
const MARKER: u8 = 0x06;
const CUE_POINT: u8 = 0x07;
const DEVICE_NAME: u8 = 0x09;
const PORT: u8 = 0x21;
const TEMPO: u8 = 0x51;
const TIME_SIGNATURE: u8 = 0x58;

pub enum Message {
    Cue(Cue),
    /// A change of tempo, in beats a minute.
    Tempo(f64),
    Label(Label),
    EndOfTrack,
}

/// Something that a file says about a moment, and that makes no sound.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Label {
    Marker(Marker),
    Lyric,
    /// A text event. Karaoke files have their lyrics in these.
    Text,
    TimeSignature([u8; 4]),
}

/// Everything that has been read from a file's tracks so far.
#[derive(Default)]
pub struct Tracks<'a> {
    /// The messages, each with its time in MIDI ticks.
    pub messages: Vec<(u64, Message)>,
    pub warnings: Vec<String>,
    /// The first track's name, which by convention is the title of the piece.
    pub title: Option<&'a [u8]>,
    /// The copyright notice. It is used as the author, for which MIDI has no event.
    pub copyright: Option<&'a [u8]>,
    /// The name of each track that has notes on only one MIDI channel.
    pub names: Vec<(MidiChannel, &'a [u8])>,
    has_read_any: bool,
    /// The device names that tracks have given. A name's index is the number of its port.
    devices: Vec<&'a [u8]>,
}

/// What one track says about itself.
struct TrackFacts<'a> {
    name: Option<&'a [u8]>,
    /// Each port that it names, with the tick at which it does.
    ports: Vec<(u64, Port)>,
    end: u64,
}

impl<'a> Tracks<'a> {
    /// Reads a track that starts at `tick`, and returns the tick at which it ends.
    pub fn read(&mut self, track: Reader<'a>, start: u64) -> Result<u64> {
        let first_message = self.messages.len();
        let mut facts = self.read_events(track, start, Port::FIRST)?;
        // MuseScore names a track's port after the program and the volume that are meant for it.
        if let [(tick, port), later @ ..] = &*facts.ports
            && (*tick == start && *port != Port::FIRST)
            && later.iter().all(|(_, other)| other == port)
        {
            self.messages.truncate(first_message);
            facts = self.read_events(track, start, *port)?;
        }
        if !std::mem::replace(&mut self.has_read_any, true) {
            self.title = facts.name;
        }
        self.names.extend(only_channel(&self.messages[first_message..]).zip(facts.name));
        Ok(facts.end)
    }

    fn read_events(
        &mut self,
        mut track: Reader<'a>,
        mut tick: u64,
        mut port: Port,
    ) -> Result<TrackFacts<'a>> {
        let (mut running_status, mut parser) = (None, RawParser::default());
        let (mut name, mut ports) = (None, Vec::new());
        while !track.0.is_empty() {
            tick += u64::from(track.variable_number()?);
            let status = match track.0.first() {
                Some(..0x80) => running_status.context("an event has no status byte")?,
                _ => track.number(1)? as u8,
            };
            match status {
                0xff if track.0.starts_with(&[END_OF_TRACK]) => break,
                0xff => match (track.number(1)? as u8, track.counted_bytes()?) {
                    (TEMPO, data @ [_, _, _]) => {
                        let microseconds = Reader(data).number(3)?.max(1);
                        self.messages.push((tick, Message::Tempo(60e6 / f64::from(microseconds))));
                    }
                    (TRACK_NAME, text) => name = name.or(Some(text)),
                    (LYRIC, text) if is_syllable(text) => self.label(tick, Label::Lyric),
                    (TEXT, text) if is_syllable(text) => self.label(tick, Label::Text),
                    (TIME_SIGNATURE, &[beats, unit, click, notes]) => {
                        self.label(tick, Label::TimeSignature([beats, unit, click, notes]))
                    }
                    (COPYRIGHT, notice) => self.copyright = self.copyright.or(Some(notice)),
                    (MARKER | CUE_POINT, name) => {
                        if let Some(marker) = Marker::named(name) {
                            self.label(tick, Label::Marker(marker));
                        }
                    }
                    (PORT, &[number]) => {
                        port = self.port(number.into());
                        ports.push((tick, port));
                    }
                    (DEVICE_NAME, name) => {
                        port = self.device(name);
                        ports.push((tick, port));
                    }
                    _ => {}
                },
                0xf0 | 0xf7 => {
                    for message in parser.parse(status, track.counted_bytes()?) {
                        self.add(tick, port, message);
                    }
                }
                // Real-time bytes, such as clock, turn up in files recorded from a MIDI cable.
                0xf8.. => {}
                0xf1.. => bail!("status byte {status:02X} does not belong in a file"),
                _ => {
                    running_status = Some(status);
                    let data = track.bytes(data_length(status))?;
                    let [first, second] = [data[0], data[data.len() - 1]].map(|byte| byte.min(127));
                    self.add(tick, port, RawMessage::Channel([status, first, second]));
                }
            }
        }
        self.messages.push((tick, Message::EndOfTrack));
        Ok(TrackFacts { name, ports, end: tick })
    }

    fn label(&mut self, tick: u64, label: Label) {
        self.messages.push((tick, Message::Label(label)));
    }

    fn add(&mut self, tick: u64, port: Port, message: RawMessage) {
        let cue = match message {
            RawMessage::Channel(bytes) => Event::from_midi(port, bytes).map(Cue::Event),
            RawMessage::SysEx(bytes) => {
                match Table::from_sysex(&bytes) {
                    Ok(_) | Err(TableError::OtherSysEx) => {}
                    Err(error) => self.warnings.push(format!("a SysEx table was ignored: {error}")),
                }
                SysEx::parse(&bytes).map(|message| Cue::SysEx(port, Box::new(message)))
            }
        };
        self.messages.extend(cue.map(|cue| (tick, Message::Cue(cue))));
    }

    fn device(&mut self, name: &'a [u8]) -> Port {
        let known = self.devices.iter().position(|device| *device == name);
        let number = known.unwrap_or(self.devices.len());
        if known.is_none() && number < Port::MAX_COUNT.into() {
            self.devices.push(name);
        }
        self.port(number)
    }

    fn port(&mut self, number: usize) -> Port {
        if number >= Port::MAX_COUNT.into() {
            self.warnings.push(format!(
                "only {} MIDI ports are kept apart, so later ones share their channels",
                Port::MAX_COUNT
            ));
        }
        Port::new(number as u8)
    }
}

/// Whether a text has something to sing. A karaoke file's headings start with `@`, and its chords
/// with `%`.
fn is_syllable(text: &[u8]) -> bool {
    !matches!(text, [b'@' | b'%', ..])
        && text.iter().any(|byte| byte.is_ascii_alphanumeric() || !byte.is_ascii())
}

/// Returns the MIDI channel of these messages' notes, if they are all on one.
fn only_channel(messages: &[(u64, Message)]) -> Option<MidiChannel> {
    let mut channels = messages.iter().filter_map(|(_, message)| match message {
        Message::Cue(Cue::Event(Event::NoteOn { channel, .. })) => Some(*channel),
        _ => None,
    });
    channels.next().filter(|first| channels.all(|channel| channel == *first))
}
