//! Finds out what a drum does, by striking it on an engine of its own.

use std::sync::Arc;

use crate::mos::{Channel, TICKS_PER_SECOND};
use crate::synth::{ChannelStatus, DrumGroup, Engine, Event, MidiChannel, NoiseType, Part, Patch};

/// The samples are thrown away, so the rate is low.
const SAMPLE_RATE: usize = 8000;
const TICK_FRAMES: usize = SAMPLE_RATE / TICKS_PER_SECOND as usize;
/// No drum lasts this many ticks, even at the longest decay.
const MAX_TICKS: usize = 1000;
/// The furthest that a drum can be tuned, in semitones either way.
const MAX_TUNE: f32 = 12.0;

/// One strike of a drum. Each list has a value for each tick.
pub struct Trace {
    /// The level of the noise, in 2 dB steps above silence.
    pub noise_levels: Vec<f32>,
    /// The level of the tone. It is empty if the drum has none.
    pub tone_levels: Vec<f32>,
    /// The pitch of the tone while it can be heard, as a fractional MIDI key.
    pub pitches: Vec<f32>,
}

impl Trace {
    /// Strikes the drum on a General MIDI key, at full velocity. The noise type is taken to be the
    /// drum kit.
    pub fn of(patch: &Patch, key: u8) -> Self {
        let mut patch = *patch;
        patch.sound.noise_type = NoiseType::DrumKit;
        patch.sound.parts[Part::Noise].transpose = 0;
        let mut engine = Engine::new(patch, Arc::default(), SAMPLE_RATE as f64);
        let channel = MidiChannel::NOISE_PADS;
        engine.handle(Event::NoteOn { channel, key, id: None, velocity: 1.0 });

        let level = |status: ChannelStatus| f32::from(status.attenuation.volume());
        let (mut noise_levels, mut tone_levels, mut pitches) = (vec![], vec![], vec![]);
        for _ in 0..MAX_TICKS {
            engine.render(&mut [0.0; TICK_FRAMES], &mut [0.0; TICK_FRAMES]);
            let noise = engine.status(Channel::Noise);
            let tones = [Channel::One, Channel::Two, Channel::Three];
            let tone = tones.into_iter().find_map(|channel| engine.status(channel));
            if noise.is_none() && tone.is_none() {
                break;
            }
            noise_levels.extend(noise.map(level));
            tone_levels.extend(tone.map(level));
            let hz = tone.filter(|tone| !tone.attenuation.is_off()).and_then(|tone| tone.hz);
            pitches.extend(hz.map(|hz| 69.0 + 12.0 * (hz / patch.machine.a4_hz).log2()));
        }
        Self { noise_levels, tone_levels, pitches }
    }

    pub fn ticks(&self) -> usize {
        self.noise_levels.len().max(self.tone_levels.len())
    }

    /// Returns the pitch that the tone ends on, as a fractional MIDI key.
    pub fn last_pitch(&self) -> Option<f32> {
        self.pitches.last().copied()
    }
}

/// Returns each MIDI key that a drum's tone can be tuned to end on, with the tuning that does it.
/// Each is tried on the engine, since a real chip cannot reach the lowest notes.
pub fn reachable_notes(patch: &Patch, group: DrumGroup, key: u8) -> Vec<(i32, f32)> {
    let last_pitch = |tune: f32| {
        let mut patch = *patch;
        patch.sound.drums[group].tune_semitones = tune;
        Trace::of(&patch, key).last_pitch()
    };
    let Some(highest) = last_pitch(MAX_TUNE) else { return Vec::new() };
    let in_tune = MAX_TUNE - (highest - highest.round());
    let tunings = (0..=2 * MAX_TUNE as u8).map(|down| in_tune - f32::from(down));
    let mut notes: Vec<_> = tunings
        .filter(|tune| tune.abs() <= MAX_TUNE + 0.05)
        .filter_map(|tune| Some((last_pitch(tune)?.round() as i32, tune)))
        .collect();
    notes.sort_by_key(|(note, _)| *note);
    notes.dedup_by_key(|(note, _)| *note);
    notes
}
