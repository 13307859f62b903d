//! Cuts a long silence from the end of a piece. Some files put a track's end mark, or a stray
//! message, many minutes after the last note.

use std::collections::HashSet;

use crate::score::Cue;
use crate::synth::controller_numbers::*;
use crate::synth::{Event, GENERAL_MIDI_DRUM_CHANNEL, MidiChannel, SysEx};

/// A rest of up to this long is taken to be part of the music. It is a bar of 4/4 at 24 BPM.
const MAX_REST_SECONDS: f64 = 10.0;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Held {
    Key(u8),
    Pedal(u8),
}

/// Moves the last cue, which is the end, back to where the music stops. A rest that comes before
/// the marked end of a loop is kept.
pub fn cut_long_silence(
    cues: &mut Vec<(f64, Cue)>,
    loop_end: Option<f64>,
    warnings: &mut Vec<String>,
) {
    let Some(&(end, _)) = cues.last() else { return };
    let new_end = last_sound(cues).max(loop_end.unwrap_or(0.0));
    if end - new_end > MAX_REST_SECONDS {
        cues.retain(|(seconds, _)| *seconds <= new_end);
        cues.push((new_end, Cue::End));
        warnings.push(format!(
            "the MIDI file ends with {:.0} seconds of silence, which are cut",
            end - new_end
        ));
    }
}

/// Returns the last time at which a key is struck, or a key or a pedal is down.
fn last_sound(cues: &[(f64, Cue)]) -> f64 {
    let (mut held, mut last) = (HashSet::<(MidiChannel, Held)>::new(), 0.0);
    for (seconds, cue) in cues {
        if !held.is_empty() || matches!(cue, Cue::Event(Event::NoteOn { .. } | Event::NoteOff(_))) {
            last = *seconds;
        }
        match *cue {
            // Drums end by themselves, so files often give them no note-off.
            Cue::Event(Event::NoteOn { channel, key, .. })
                if channel.ordinal() != GENERAL_MIDI_DRUM_CHANNEL =>
            {
                held.insert((channel, Held::Key(key)));
            }
            Cue::Event(Event::NoteOff(address)) => {
                if let Some((channel, key)) = address.channel.zip(address.key) {
                    held.remove(&(channel, Held::Key(key)));
                }
            }
            Cue::Event(Event::Controller { channel, number, value }) => match number {
                SUSTAIN | SOSTENUTO if value >= 64 => {
                    _ = held.insert((channel, Held::Pedal(number)))
                }
                SUSTAIN | SOSTENUTO => _ = held.remove(&(channel, Held::Pedal(number))),
                RESET_CONTROLLERS => {
                    held.retain(|each| !matches!(each, (at, Held::Pedal(_)) if *at == channel))
                }
                ALL_SOUND_OFF | ALL_NOTES_OFF.. => {
                    held.retain(|each| !matches!(each, (at, Held::Key(_)) if *at == channel))
                }
                _ => {}
            },
            Cue::SysEx(port, ref message) if matches!(**message, SysEx::Reset(_)) => {
                held.retain(|(channel, _)| channel.port() != port)
            }
            _ => {}
        }
    }
    last
}
