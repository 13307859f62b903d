//! Reads a Standard MIDI File of type 0, 1 or 2.
//!
//! Real files carry running status across meta and SysEx events. The `midly` crate ends a track
//! there without a word, so this reader is our own.

use std::collections::HashMap;

use anyhow::{Context, Result, bail, ensure};

use super::score::{Cue, Score};
use crate::envelope::table::{Table, TableError};
use crate::synth::{Address, Event, SysEx, Transport};

const HEADER: &[u8] = b"MThd";
const END_OF_TRACK: u8 = 0x2f;
/// Where the MIDI data starts: in a plain file, a RIFF `.rmi`, and an old Macintosh one.
const STARTS: [usize; 3] = [0, 20, 128];

pub fn is_midi(bytes: &[u8]) -> bool {
    unwrapped(bytes).is_some()
}

fn unwrapped(bytes: &[u8]) -> Option<&[u8]> {
    STARTS.into_iter().filter_map(|start| bytes.get(start..)).find(|data| data.starts_with(HEADER))
}

pub fn read_midi(bytes: &[u8]) -> Result<Score> {
    let mut file = Reader(unwrapped(bytes).context("not a MIDI file")?);
    let (_, mut header) = file.chunk().context("the MIDI header is damaged")?;
    let [kind, track_count, division] = [(); 3].map(|()| header.number(2));
    let (kind, track_count, division) = (kind?, track_count?, Division::new(division? as u16)?);
    ensure!(kind <= 2, "MIDI file type {kind} is not one of 0, 1 and 2");

    let mut score = Score::default();
    let (mut messages, mut track_start, mut tracks) = (Vec::new(), 0, 0);
    while tracks < track_count || file.0.starts_with(b"MTrk") {
        if file.0.is_empty() && tracks > 0 {
            score
                .warnings
                .push(format!("the MIDI file should have {track_count} tracks, and has {tracks}"));
            break;
        }
        let context = || format!("MIDI track {} of {track_count} is damaged", tracks + 1);
        let (id, track) = file.chunk().with_context(context)?;
        if id != b"MTrk" {
            continue;
        }
        // Type 2's tracks are separate pieces, played one after another.
        if kind == 2 {
            messages.push((track_start, Message::Tempo(Transport::default().beats_per_minute)));
        }
        let end = read_track(track, track_start, &mut messages, &mut score.warnings)
            .with_context(context)?;
        if kind == 2 {
            track_start = end;
        }
        tracks += 1;
    }
    messages.sort_by_key(|(tick, _)| *tick);
    end_notes_before_they_repeat(&mut messages);
    score.cues = in_seconds(messages, division);
    score.warnings.dedup();
    Ok(score)
}

enum Message {
    Cue(Cue),
    /// In beats a minute.
    Tempo(f64),
    EndOfTrack,
}

#[derive(Clone, Copy)]
enum Division {
    TicksPerBeat(f64),
    TicksPerSecond(f64),
}

impl Division {
    fn new(word: u16) -> Result<Self> {
        Ok(match word.to_be_bytes() {
            [0, 0] | [0x80..=0xff, 0] => bail!("the MIDI header gives a time division of zero"),
            [..0x80, _] => Self::TicksPerBeat(word.into()),
            [frames, ticks] => {
                let frames = frames.wrapping_neg();
                let frames_per_second =
                    if frames == 29 { 30_000.0 / 1001.0 } else { frames.into() };
                Self::TicksPerSecond(frames_per_second * f64::from(ticks))
            }
        })
    }

    fn seconds(self, ticks: u64, beats_per_minute: f64) -> f64 {
        match self {
            Self::TicksPerBeat(per_beat) => ticks as f64 / per_beat * 60.0 / beats_per_minute,
            Self::TicksPerSecond(per_second) => ticks as f64 / per_second,
        }
    }
}

/// Where a key is struck again on the tick that its last note ends, the note-off may come second,
/// above all from another track. It is meant for the old note, so it is put first.
fn end_notes_before_they_repeat(messages: &mut [(u64, Message)]) {
    // For each key that is down, the note-on that struck it again, if one has.
    let mut down = HashMap::new();
    for index in 0..messages.len() {
        match messages[index].1 {
            Message::Cue(Cue::Event(Event::NoteOn { channel, key, .. })) => {
                down.entry((channel, key)).and_modify(|again| *again = Some(index)).or_insert(None);
            }
            Message::Cue(Cue::Event(Event::NoteOff(Address {
                channel: Some(channel),
                key: Some(key),
                ..
            }))) => {
                if let Some(Some(again)) = down.remove(&(channel, key))
                    && messages[again].0 == messages[index].0
                {
                    messages.swap(again, index);
                    down.insert((channel, key), None);
                }
            }
            _ => {}
        }
    }
}

fn in_seconds(messages: Vec<(u64, Message)>, division: Division) -> Vec<(f64, Cue)> {
    let mut transport = Transport { playing: true, beats: Some(0.0), ..Transport::default() };
    let mut cues = vec![(0.0, Cue::Transport(transport))];
    let (mut tempo_tick, mut tempo_seconds, mut seconds) = (0, 0.0, 0.0);
    for (tick, message) in messages {
        let elapsed = division.seconds(tick - tempo_tick, transport.beats_per_minute);
        seconds = tempo_seconds + elapsed;
        match message {
            Message::Cue(cue) => cues.push((seconds, cue)),
            Message::Tempo(beats_per_minute) => {
                let beats = transport
                    .beats
                    .map(|beats| beats + elapsed * transport.beats_per_minute / 60.0);
                transport = Transport { beats_per_minute, beats, ..transport };
                (tempo_tick, tempo_seconds) = (tick, seconds);
                cues.push((seconds, Cue::Transport(transport)));
            }
            Message::EndOfTrack => {}
        }
    }
    cues.push((seconds, Cue::End));
    cues
}

/// Gives the tick at which the track ends.
fn read_track(
    mut track: Reader,
    mut tick: u64,
    messages: &mut Vec<(u64, Message)>,
    warnings: &mut Vec<String>,
) -> Result<u64> {
    let (mut running_status, mut sysex) = (None, Vec::new());
    while !track.0.is_empty() {
        tick += u64::from(track.variable_number()?);
        let status = match track.0.first() {
            Some(..0x80) => running_status.context("an event has no status byte")?,
            _ => track.number(1)? as u8,
        };
        let message = match status {
            0xff if track.0.starts_with(&[END_OF_TRACK]) => break,
            0xff => match (track.number(1)?, track.counted_bytes()?) {
                (0x51, data @ [_, _, _]) => {
                    Some(Message::Tempo(60e6 / f64::from(Reader(data).number(3)?.max(1))))
                }
                _ => None,
            },
            // A long message can come in packets: the first after F0, and the rest after F7.
            0xf0 | 0xf7 => {
                if status == 0xf0 {
                    sysex.clear();
                }
                sysex.extend(track.counted_bytes()?);
                sysex
                    .ends_with(&[0xf7])
                    .then(|| sysex_cue(&std::mem::take(&mut sysex), warnings))
                    .flatten()
            }
            // Clock and active sensing, from a recording of the wire.
            0xf8.. => None,
            0xf1.. => bail!("status byte {status:02X} does not belong in a file"),
            _ => {
                running_status = Some(status);
                let data = track.bytes(if (0xc0..0xe0).contains(&status) { 1 } else { 2 })?;
                let [first, second] = [data[0], data[data.len() - 1]].map(|byte| byte.min(127));
                Event::from_midi([status, first, second])
                    .map(|event| Message::Cue(Cue::Event(event)))
            }
        };
        messages.extend(message.map(|message| (tick, message)));
    }
    messages.push((tick, Message::EndOfTrack));
    Ok(tick)
}

fn sysex_cue(bytes: &[u8], warnings: &mut Vec<String>) -> Option<Message> {
    if let Some(error) =
        Table::from_sysex(bytes).err().filter(|error| *error != TableError::OtherSysEx)
    {
        warnings.push(format!("a SysEx table was ignored: {error}"));
    }
    SysEx::parse(bytes).map(|message| Message::Cue(Cue::SysEx(Box::new(message))))
}

struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn bytes(&mut self, count: usize) -> Result<&'a [u8]> {
        self.0.split_off(..count).context("it is cut short")
    }

    fn number(&mut self, bytes: usize) -> Result<u32> {
        Ok(self.bytes(bytes)?.iter().fold(0, |number, byte| number << 8 | u32::from(*byte)))
    }

    fn variable_number(&mut self) -> Result<u32> {
        let mut number = 0;
        for _ in 0..4 {
            let byte = self.number(1)?;
            number = number << 7 | byte & 0x7f;
            if byte < 0x80 {
                return Ok(number);
            }
        }
        bail!("a time or length runs past four bytes")
    }

    fn counted_bytes(&mut self) -> Result<&'a [u8]> {
        let count = self.variable_number()?;
        self.bytes(count as usize)
    }

    fn chunk(&mut self) -> Result<(&'a [u8], Self)> {
        let (id, length) = (self.bytes(4)?, self.number(4)?);
        // A last track that claims more than there is has lost nothing, if its end mark is there.
        let is_whole = [&[0xff, END_OF_TRACK, 0][..], &[0xff, END_OF_TRACK]]
            .iter()
            .any(|end| self.0.ends_with(end));
        let most = if is_whole { self.0.len() } else { usize::MAX };
        Ok((id, Self(self.bytes(most.min(length as usize))?)))
    }
}
