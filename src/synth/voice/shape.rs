//! What gives a voice its level and pitch over time, and how a sound picks that for a key.

use crate::dsp::Time;
use crate::envelope::table::TablePlayer;
use crate::mos::{ChannelOutput, Envelope};
use crate::synth::context::EngineContext;
use crate::synth::drums::{Body, Drum, Hit};
use crate::synth::keys::routing;
use crate::synth::note::Note;
use crate::synth::programs::Timbre;
use crate::synth::{
    DrumGroup, Machine, NoiseType, PROGRAMS, Part, Sound, SoundId, Source, USER_TABLE,
};

#[derive(Clone, Copy, Debug)]
pub enum Shape {
    Envelope {
        index: usize,
    },
    Drum {
        drum: Drum,
        /// The number of ticks since the strike.
        ticks: u16,
        /// A drum that has lost the channel to this one, and may get it back.
        behind: Option<Hit>,
    },
    DrumBody {
        body: Body,
        ticks: u16,
    },
    /// The envelope of a General MIDI program.
    Program(u8),
    /// The envelope of a General MIDI program that is made of noise.
    NoiseProgram(u8),
    Fixed,
    Table(TablePlayer),
    /// The voice shows one channel of a running listing. This is what the listing last wrote to it.
    Listing(ChannelOutput),
}

impl Shape {
    /// Returns the shape that a part gives a note. The `key` includes the part's transposition.
    pub(super) fn for_key(note: &Note, key: i32, part: Part, context: &EngineContext) -> Self {
        let sound = context.sound_of(note);
        let settings = &sound.parts[part];
        let is_noise = part == Part::Noise;
        let general_midi = match part {
            Part::Noise => routing::noise_program(note, context).map(Self::NoiseProgram),
            _ => context.program_of(note).map(Self::Program),
        };
        if let Some(shape) = general_midi {
            return shape;
        }
        // A channel's own sound wins over program changes and a SysEx table.
        let is_main = note.sound == SoundId::MAIN;
        let program = context.controllers.program(note).filter(|_| is_main);
        match (&context.sysex_table, settings.source) {
            _ if is_noise && sound.noise_type == NoiseType::DrumKit => {
                let is_tone = sound.has_tone_drums()
                    && Body::for_key(key).is_some_and(|body| body.replaces_noise);
                let drum = if is_tone { Drum::beater_for_key(key) } else { Drum::for_key(key) };
                Self::Drum { drum, ticks: 0, behind: None }
            }
            (Some(table), _) if is_main && !is_noise => Self::Table(TablePlayer::new(*table)),
            (_, Source::Table) => {
                let choice = program.map_or(settings.table, |program| program % (USER_TABLE + 1));
                Self::Table(TablePlayer::new(*settings.table_at(choice)))
            }
            (_, source) => {
                source.envelope_slot().map_or(Self::Fixed, |index| Self::Envelope { index })
            }
        }
    }

    /// Returns the ENVELOPE that the shape follows on its present tick, if it follows one.
    pub(super) fn envelope(&self, sound: &Sound) -> Option<Envelope> {
        match self {
            Self::Envelope { index } => Some(sound.envelopes[*index]),
            Self::Program(number) => Some(PROGRAMS.get(usize::from(*number))?.envelope),
            Self::NoiseProgram(number) => {
                Some(PROGRAMS.get(usize::from(*number))?.envelope_for_noise())
            }
            Self::Drum { drum, ticks, .. } => Some(drum.envelope(*ticks, sound)),
            Self::DrumBody { body, ticks } => Some(body.envelope(*ticks, sound)),
            Self::Fixed | Self::Table(_) | Self::Listing(_) => None,
        }
    }

    /// Moves a table or a drum on to its next tick. An envelope's progress is in the voice's stepper.
    pub(super) fn tick(&mut self) {
        match self {
            Self::Table(player) => player.tick(),
            Self::Drum { ticks, .. } | Self::DrumBody { ticks, .. } => {
                *ticks = ticks.saturating_add(1)
            }
            _ => {}
        }
    }

    /// Whether `envelope_tempo` acts on the shape. Drums and General MIDI's sounds keep their speed.
    pub(super) fn follows_tempo(&self) -> bool {
        matches!(self, Self::Envelope { .. } | Self::Table(_))
    }

    /// Returns the time between ticks.
    pub(super) fn tick_length(&self, sound: SoundId, context: &EngineContext) -> Option<Time> {
        match self {
            Self::Envelope { .. } => Some(context.envelope_tick(sound)),
            Self::Table(_) => Some(context.table_tick(sound)),
            Self::Drum { .. } | Self::DrumBody { .. } => Some(context.tick),
            Self::Program(_) | Self::NoiseProgram(_) => Some(context.tick),
            Self::Fixed | Self::Listing(_) => None,
        }
    }

    pub(super) fn program(&self) -> Option<u8> {
        if let Self::Program(number) | Self::NoiseProgram(number) = *self {
            Some(number)
        } else {
            None
        }
    }

    /// Returns the wave or the noise that General MIDI gives the shape.
    pub fn timbre(&self, machine: &Machine) -> Timbre {
        self.program().map_or(Timbre::SQUARE, |number| machine.gm_bank.timbre(number))
    }

    pub(super) fn drum_group(&self) -> Option<DrumGroup> {
        match self {
            Self::Drum { drum, .. } => drum.group,
            Self::DrumBody { body, .. } => body.group,
            _ => None,
        }
    }
}
