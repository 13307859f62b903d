//! Reads the events of one track.

use anyhow::{Context, Result, bail};

use super::bytes::{END_OF_TRACK, Reader};
use super::loops::Marker;
use super::raw::{RawMessage, RawParser, data_length};
use crate::envelope::table::{Table, TableError};
use crate::score::Cue;
use crate::synth::{Event, Port, SysEx};

const COPYRIGHT: u8 = 0x02;
const TRACK_NAME: u8 = 0x03;
const MARKER: u8 = 0x06;
const CUE_POINT: u8 = 0x07;
const DEVICE_NAME: u8 = 0x09;
const PORT: u8 = 0x21;
const TEMPO: u8 = 0x51;

pub enum Message {
    Cue(Cue),
    /// A change of tempo, in beats a minute.
    Tempo(f64),
    Marker(Marker),
    EndOfTrack,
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
    has_read_any: bool,
    /// The device names that tracks have given. A name's index is the number of its port.
    devices: Vec<&'a [u8]>,
}

impl<'a> Tracks<'a> {
    /// Reads a track that starts at `tick`, and returns the tick at which it ends.
    pub fn read(&mut self, mut track: Reader<'a>, mut tick: u64) -> Result<u64> {
        let (mut running_status, mut port, mut parser) = (None, Port::FIRST, RawParser::default());
        let is_first = !std::mem::replace(&mut self.has_read_any, true);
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
                    (TRACK_NAME, name) if is_first => self.title = self.title.or(Some(name)),
                    (COPYRIGHT, notice) => self.copyright = self.copyright.or(Some(notice)),
                    (MARKER | CUE_POINT, name) => {
                        self.messages.extend(
                            Marker::named(name).map(|marker| (tick, Message::Marker(marker))),
                        );
                    }
                    (PORT, &[number]) => port = self.port(number.into()),
                    (DEVICE_NAME, name) => port = self.device(name),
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
        Ok(tick)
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
