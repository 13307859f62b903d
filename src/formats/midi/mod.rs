//! Reads a Standard MIDI File of type 0, 1 or 2, and writes one of type 1.
//!
//! Real files carry running status across meta and SysEx events. The `midly` crate silently ends a
//! track there, so this reader is our own.

mod bytes;
mod ending;
mod loops;
mod overlaps;
mod raw;
mod track;
mod writer;

use anyhow::{Context, Result, bail, ensure};

use bytes::{Reader, unwrapped};
use ending::cut_long_silence;
use loops::LoopMarks;
use overlaps::without_overlaps;
use track::{Label, Message, Tracks};
pub use writer::write_midi;

use crate::score::{Cue, Score};
use crate::synth::Transport;
use crate::text::decode_text;

const MAX_SYLLABLE_SECONDS: f64 = 0.8;

pub fn is_midi(bytes: &[u8]) -> bool {
    unwrapped(bytes).is_some()
}

pub fn read_midi(bytes: &[u8]) -> Result<Score> {
    let mut file = Reader(unwrapped(bytes).context("not a MIDI file")?);
    let (_, mut header) = file.chunk().context("the MIDI header is damaged")?;
    let [kind, track_count, division] = [(); 3].map(|()| header.number(2));
    let (kind, track_count, division) = (kind?, track_count?, Division::new(division? as u16)?);
    ensure!(kind <= 2, "MIDI file type {kind} is not one of 0, 1 and 2");

    let (mut tracks, mut track_start, mut count) = (Tracks::default(), 0, 0);
    while count < track_count || file.0.starts_with(b"MTrk") {
        if file.0.is_empty() && count > 0 {
            let warning =
                format!("the MIDI file should have {track_count} tracks, and has {count}");
            tracks.warnings.push(warning);
            break;
        }
        let context = || format!("MIDI track {} of {track_count} is damaged", count + 1);
        let (id, track) = file.chunk().with_context(context)?;
        if id != b"MTrk" {
            continue;
        }
        // Type 2's tracks are separate pieces, played one after another.
        if kind == 2 {
            let tempo = Message::Tempo(Transport::default().beats_per_minute);
            tracks.messages.push((track_start, tempo));
        }
        let end = tracks.read(track, track_start).with_context(context)?;
        if kind == 2 {
            track_start = end;
        }
        count += 1;
    }
    let Tracks { mut messages, mut warnings, title, copyright, names, .. } = tracks;
    messages.sort_by_key(|(tick, _)| *tick);
    warnings.sort();
    warnings.dedup();
    let mut labels = Vec::new();
    let mut cues = without_overlaps(in_seconds(messages, division, &mut labels));
    let marks = LoopMarks::find(&labels, &cues);
    cut_long_silence(&mut cues, marks.end, &mut warnings);
    let loop_seconds =
        marks.section(cues.last().map_or(0.0, |(seconds, _)| *seconds), &mut warnings);
    let [title, author] = [title, copyright].map(|text| decode_text(text.unwrap_or_default()));
    let time_signatures = labels.iter().filter_map(|(seconds, label)| match label {
        Label::TimeSignature(bytes) => Some((*seconds, *bytes)),
        _ => None,
    });
    Ok(Score {
        cues,
        loop_seconds,
        loop_passes: None,
        title,
        author,
        track_names: names
            .into_iter()
            .map(|(channel, name)| (channel, decode_text(name)))
            .collect(),
        syllables: syllables(&labels),
        time_signatures: time_signatures.collect(),
        warnings,
    })
}

/// Returns the times of the lyric events, or of the text events if there are more of those. Texts
/// count only if most come as quickly as syllables, since slower ones may be the names of chords.
fn syllables(labels: &[(f64, Label)]) -> Vec<f64> {
    let [lyrics, texts] = [Label::Lyric, Label::Text].map(|kind| {
        let of_kind = labels.iter().filter(|(_, label)| *label == kind);
        let mut times: Vec<_> = of_kind.map(|(seconds, _)| *seconds).collect();
        times.dedup();
        times
    });
    let quick = texts.array_windows().filter(|[one, next]| next - one < MAX_SYLLABLE_SECONDS);
    if texts.len() > lyrics.len() && 2 * quick.count() > texts.len() { texts } else { lyrics }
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

fn in_seconds(
    messages: Vec<(u64, Message)>,
    division: Division,
    labels: &mut Vec<(f64, Label)>,
) -> Vec<(f64, Cue)> {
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
            Message::Label(label) => labels.push((seconds, label)),
            Message::EndOfTrack => {}
        }
    }
    cues.push((seconds, Cue::End));
    cues
}
