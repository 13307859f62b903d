//! Gives the lines their sounds and levels, and writes them as a score on four MIDI channels.

use std::collections::BTreeMap;

use super::line::{Line, articulated, median};
use super::note::Note;
use crate::score::{Cue, Score};
use crate::synth::controller_numbers::{MOD_WHEEL, MONO_MODE, VOLUME};
use crate::synth::{Address, Event, GENERAL_MIDI_DRUM_CHANNEL, MidiChannel};

/// The `velocity` setting that the levels are written for.
pub const VELOCITY_PERCENT: f32 = 60.0;
/// At that setting, a velocity of 0 is this many dB down.
const VELOCITY_RANGE_DB: f32 = 28.0 * VELOCITY_PERCENT / 100.0;
/// A note that is this many dB below its part's usual level is in a fade, which is followed in full.
const FADE_DB: f32 = 12.0;
/// A long note of the tune gains a vibrato after this many seconds, as a singer's does.
const VIBRATO_DELAY_SECONDS: f64 = 0.3;
const VIBRATO_WHEEL: u8 = 48;
const DRUM_SECONDS: f64 = 0.04;

/// General MIDI's programs that speak at once, at their written pitch.
const BRIGHT_PIANO: u8 = 1;
const ELECTRIC_GRAND: u8 = 2;
const PICKED_BASS: u8 = 34;
const SYNTH_BASS: u8 = 38;
const TRUMPET: u8 = 56;
const ALTO_SAX: u8 = 65;
const SQUARE_LEAD: u8 = 80;
const SAWTOOTH_LEAD: u8 = 81;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Tune,
    Bass,
    ThirdVoice,
    Drums,
}

impl Role {
    fn name(self) -> &'static str {
        ["Tune", "Bass", "Third Voice", "Drums"][self as usize]
    }

    pub fn channel(self) -> MidiChannel {
        MidiChannel::new(if self == Self::Drums {
            GENERAL_MIDI_DRUM_CHANNEL - 1
        } else {
            self as u8
        })
    }

    /// Returns the channel's volume. These are 0, 6, 8 and 4 dB down.
    fn volume(self) -> u8 {
        [127, 90, 80, 101][self as usize]
    }

    /// Returns the most dB by which a soft note is played below a usual one.
    fn dynamic_range_db(self) -> f32 {
        [2.0, 2.0, 4.0, 8.0][self as usize]
    }

    /// Returns the program for a note that was written for another. It keeps the character of the
    /// instrument's family, but not a slow attack or a leap in pitch, which would hide the note.
    fn program(self, written: u8) -> u8 {
        let dies_away = matches!(written, 0..=15 | 24..=28 | 32..=37 | 45..=47 | 104..=108);
        match (self, written) {
            (Self::Tune, _) if dies_away => BRIGHT_PIANO,
            (Self::Tune, 56..=63) => TRUMPET,
            (Self::Tune, 64..=71) => ALTO_SAX,
            (Self::Tune, _) => SAWTOOTH_LEAD,
            (Self::Bass, _) if dies_away => PICKED_BASS,
            (Self::Bass, _) => SYNTH_BASS,
            _ if dies_away => ELECTRIC_GRAND,
            _ => SQUARE_LEAD,
        }
    }
}

/// `lines` are the tune, the bass and the third voice. The new score keeps the tempos, the loop, the
/// length and the names of the `written` one.
pub fn score(written: &Score, lines: [&Line; 3], drums: &[Note]) -> Score {
    let mut cues: Vec<_> =
        written.cues.iter().filter(|(_, cue)| matches!(cue, Cue::Transport(_))).cloned().collect();
    let hits = drums.iter().map(|hit| Note { end: hit.start + DRUM_SECONDS, ..*hit });
    let drums: Vec<_> = articulated(hits.collect());
    let [tune, bass, third_voice] = lines.map(Line::notes);
    let tracks = [
        (Role::Tune, tune),
        (Role::Bass, bass),
        (Role::ThirdVoice, third_voice),
        (Role::Drums, &drums),
    ];
    for (role, notes) in tracks {
        cues.extend(
            events(role, notes).into_iter().map(|(seconds, event)| (seconds, Cue::Event(event))),
        );
    }
    cues.sort_by(|(a, _), (b, _)| a.total_cmp(b));
    let end = cues.last().map_or(0.0, |(seconds, _)| *seconds).max(written.seconds());
    cues.push((end, Cue::End));
    Score {
        cues,
        loop_seconds: written.loop_seconds.clone(),
        title: written.title.clone(),
        author: written.author.clone(),
        track_names: tracks.map(|(role, _)| (role.channel(), role.name().into())).into(),
        time_signatures: written.time_signatures.clone(),
        ..Score::default()
    }
}

fn events(role: Role, notes: &[Note]) -> Vec<(f64, Event)> {
    let channel = role.channel();
    let controller = |number, value| Event::Controller { channel, number, value };
    let mut events = vec![(0.0, controller(VOLUME, role.volume()))];
    if matches!(role, Role::Tune | Role::Bass) {
        // A tone drum leaves a mono channel's voice alone, even during its rests. The value is a
        // number of channels, and 0 means all. Given 1, FluidSynth switches the other channels off.
        events.push((0.0, controller(MONO_MODE, 0)));
    }
    let (usual_levels, mut program) = (usual_levels(notes), None);
    for note in notes {
        let number = role.program(note.program);
        if role != Role::Drums && program.replace(number) != Some(number) {
            events.push((note.start, Event::Program { channel, number }));
        }
        let (key, end) = (note.key.clamp(0, 127) as u8, note.end);
        let velocity = velocity(role, usual_levels[&note.part] - note.level_db);
        events.push((note.start, Event::NoteOn { channel, key, id: None, velocity }));
        if role == Role::Tune
            && number != BRIGHT_PIANO
            && end - note.start > 1.6 * VIBRATO_DELAY_SECONDS
        {
            events.push((note.start + VIBRATO_DELAY_SECONDS, controller(MOD_WHEEL, VIBRATO_WHEEL)));
            events.push((end, controller(MOD_WHEEL, 0)));
        }
        events.push((end, Event::NoteOff(Address::key(channel, key))));
    }
    events
}

/// Returns the median level of the notes from each part.
fn usual_levels(notes: &[Note]) -> BTreeMap<usize, f32> {
    let mut levels = BTreeMap::<_, Vec<f32>>::new();
    for note in notes {
        levels.entry(note.part).or_default().push(note.level_db);
    }
    levels
        .into_iter()
        .filter_map(|(part, levels)| Some((part, median(levels.into_iter())?)))
        .collect()
}

/// The chip has a range of only 28 dB, so a usual note is at full level, and dynamics are halved.
fn velocity(role: Role, softer_by_db: f32) -> f32 {
    let down_db = (softer_by_db / 2.0).clamp(0.0, role.dynamic_range_db())
        + (softer_by_db - FADE_DB).max(0.0);
    (127.0 * (1.0 - down_db / VELOCITY_RANGE_DB)).round().max(1.0) / 127.0
}
