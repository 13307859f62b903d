//! What gives a voice its level and pitch over time, and how a sound picks that for a key.

use crate::dsp::Time;
use crate::envelope::table::TablePlayer;
use crate::mos::{ChannelOutput, Envelope};
use crate::synth::context::EngineContext;
use crate::synth::drums::{Body, Drum, Hit};
use crate::synth::note::Note;
use crate::synth::{DrumGroup, NoiseType, PROGRAMS, Part, Sound, SoundId, Source, USER_TABLE};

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
    Fixed,
    Table(TablePlayer),
    /// The voice shows one channel of a running listing. This is what the listing last wrote to it.
    Listing(ChannelOutput),
}

impl Shape {
    /// Returns the shape that a part gives a note. The `key` includes the part's transposition.
    pub(super) fn for_key(note: &Note, key: i32, part: Part, context: &EngineContext) -> Self {
        let (machine, sound) = (context.machine(), context.sound_of(note));
        let settings = &sound.parts[part];
        let is_noise = part == Part::Noise;
        // A channel's own sound wins over General MIDI, program changes and a SysEx table.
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
            _ if is_main && machine.general_midi && !is_noise => {
                Self::Program(program.unwrap_or(machine.programs[note.player()]) % 128)
            }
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
            Self::Envelope { .. } | Self::Program(_) | Self::Fixed | Self::Listing(_) => {}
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
            Self::Drum { .. } | Self::DrumBody { .. } | Self::Program(_) => Some(context.tick),
            Self::Fixed | Self::Listing(_) => None,
        }
    }

    pub(super) fn program(&self) -> Option<u8> {
        if let Self::Program(number) = *self { Some(number) } else { None }
    }

    pub(super) fn drum_group(&self) -> Option<DrumGroup> {
        match self {
            Self::Drum { drum, .. } => drum.group,
            Self::DrumBody { body, .. } => body.group,
            _ => None,
        }
    }
}
