//! Arranges a whole score for one chip, as a tune, a bass, a third voice and drums.
//!
//! ```text
//! score ─→ song ─→ tune ─→ bass ─→ octaves ─→ third voice ─→ performance ─→ score
//!            └───→ drums ────────────────────────────────────┘
//! ```
//!
//! It is a step before the engine, and knows nothing of registers or files. Each line becomes one
//! MIDI channel of the new score, which never has more than three tones at once.

mod bass;
mod beats;
mod choices;
mod drums;
mod line;
mod melody;
mod merit;
mod note;
mod octaves;
mod path;
mod performance;
mod relay;
mod single_lines;
mod song;
mod summary;
#[cfg(test)]
mod tests;
mod third_voice;
mod top_line;
mod tune;

use std::sync::Arc;

use anyhow::{Result, ensure};

pub use choices::Choices;
use line::Line;
pub use performance::Role;
use song::Song;

use crate::score::Score;
use crate::settings::Setup;
use crate::settings::presets::Library;
use crate::synth::{
    Band, Engine, GENERAL_MIDI_DRUM_CHANNEL, GmBank, Machine, Mode, NoiseType, Part, Patch,
    Priority, Sound,
};

/// The factory preset that plays an arrangement.
const PRESET: &str = "Real Chip";
/// The work for a score grows with its length as well as with its notes.
const MAX_SECONDS: f64 = 6.0 * 3600.0;

#[derive(Debug)]
pub struct Arrangement {
    pub score: Score,
    /// What was chosen, in a line for each of the four parts.
    pub summary: Vec<String>,
}

/// Returns the setup of the factory preset that plays an arrangement.
pub fn default_setup() -> Result<Setup> {
    Ok(Library { user_folder: None }.find(PRESET)?.load()?.setup)
}

/// Returns the patch with the settings that an arrangement relies on.
pub fn settings(patch: &Patch) -> Patch {
    let machine = Machine {
        chips: 1,
        priority: Priority::Outer,
        general_midi: true,
        gm_bank: GmBank::Squares,
        real_chip: true,
        mpe: false,
        noise_channel: GENERAL_MIDI_DRUM_CHANNEL,
        ..patch.machine
    };
    let sound = Sound {
        mode: Mode::Poly,
        velocity_percent: performance::VELOCITY_PERCENT,
        noise_type: NoiseType::DrumKit,
        noise_split: 0,
        noise_layer: false,
        ..patch.sound
    };
    Patch { machine, sound }
}

/// Returns the band without its sounds' octave shifts. A bass preset is transposed down for a
/// keyboard, but an arrangement has already put each line in its octave.
pub fn at_written_pitch(band: &Band) -> Band {
    let mut band = band.clone();
    for own in band.members.values_mut().filter_map(|member| member.own.as_mut()) {
        let sound = &mut Arc::make_mut(own).sound;
        let shift = 12 * sound.octave_shift();
        let is_kit = sound.noise_type == NoiseType::DrumKit;
        for (_, part) in
            sound.parts.iter_mut().filter(|(part, _)| !(is_kit && *part == Part::Noise))
        {
            part.transpose -= shift;
        }
    }
    band
}

/// `reader` is an engine in the state that the score starts from. `player` is the patch that will
/// play the arrangement, which decides how low it can go.
pub fn arrange(
    score: &Score,
    reader: Engine,
    player: &Patch,
    choices: Choices,
) -> Result<Arrangement> {
    ensure!(
        score.seconds() <= MAX_SECONDS,
        "the piece lasts {:.0} seconds, and {MAX_SECONDS} is the most that can be arranged",
        score.seconds()
    );
    let notes = score.timed_notes(reader);
    ensure!(!notes.is_empty(), "there are no notes to arrange");
    let song = Song::of(score, notes);
    ensure!(
        !song.parts.is_empty() || !song.drums.is_empty(),
        "there are no notes to arrange, since the sound effects of programs 116 to 128 are left out"
    );

    let tunes = tune::Candidates::of(&song, choices)?;
    let bass_part = bass::choose_part(
        &song,
        tunes.lead().map_or(&Line::default(), |(_, melody)| melody),
        choices,
    )?;
    let as_written =
        tunes.lead().and_then(|(lead, _)| single_lines::as_written(&song, lead, bass_part, player));
    let [tune, bass, third_voice] = as_written.unwrap_or_else(|| {
        let written_tune = tunes.line(&song, bass_part);
        let written_bass = bass::line(&song, bass_part, &written_tune);
        let (tune, bass) = octaves::place(&written_tune, &written_bass, &song.beats, player);
        let third_voice = third_voice::line(&song, &tune, &bass, player);
        [tune, bass, third_voice]
    });
    let drums = drums::hits(&song.drums);
    let third_voice = third_voice.articulated();
    let third_voice = if player.sound.has_tone_drums() {
        drums::audible_between(&third_voice, &drums)
    } else {
        third_voice
    };

    let summary = vec![
        summary::tune(&song, &tunes, &tune),
        summary::bass(&song, &bass, player),
        summary::third_voice(&song, &third_voice),
        summary::drums(&song, &drums),
    ];
    let score =
        performance::score(score, [&tune.articulated(), &bass.articulated(), &third_voice], &drums);
    Ok(Arrangement { score, summary })
}
