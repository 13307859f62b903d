//! Reads the events of one track.

use anyhow::{Context, Result, bail};

use super::bytes::{END_OF_TRACK, Reader};
use super::loops::Marker;
use super::wire::{Wire, WireMessage, data_length};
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
    /// In beats a minute.
    Tempo(f64),
    Marker(Marker),
    EndOfTrack,
}

/// What the tracks of a file have held so far.
#[derive(Default)]
pub struct Tracks<'a> {
    /// Each at its tick.
    pub messages: Vec<(u64, Message)>,
    pub warnings: Vec<String>,
    /// The first track's name, which is the piece's.
    pub title: Option<&'a [u8]>,
    /// A file has no better place for its author.
    pub copyright: Option<&'a [u8]>,
    has_read_any: bool,
    /// Each is a port, in the order that they were first named.
    devices: Vec<&'a [u8]>,
}

impl<'a> Tracks<'a> {
    /// Gives the tick at which the track ends.
    pub fn read(&mut self, mut track: Reader<'a>, mut tick: u64) -> Result<u64> {
        let (mut running_status, mut port, mut wire) = (None, Port::FIRST, Wire::default());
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
                    for message in wire.take(status, track.counted_bytes()?) {
                        self.add(tick, port, message);
                    }
                }
                // Clock and active sensing, from a recording of the wire.
                0xf8.. => {}
                0xf1.. => bail!("status byte {status:02X} does not belong in a file"),
                _ => {
                    running_status = Some(status);
                    let data = track.bytes(data_length(status))?;
                    let [first, second] = [data[0], data[data.len() - 1]].map(|byte| byte.min(127));
                    self.add(tick, port, WireMessage::Channel([status, first, second]));
                }
            }
        }
        self.messages.push((tick, Message::EndOfTrack));
        Ok(tick)
    }

    fn add(&mut self, tick: u64, port: Port, message: WireMessage) {
        let cue = match message {
            WireMessage::Channel(bytes) => Event::from_midi(port, bytes).map(Cue::Event),
            WireMessage::SysEx(bytes) => {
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
