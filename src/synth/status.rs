//! What the engine reports of its voices and its MIDI channels.

use super::context::EngineContext;
use super::keys::routing;
use super::note::Note;
use super::slots::Slot;
use super::voice::{Shape, Voice};
use super::{ByMidiChannel, MidiChannel, Part, Port, SoundId};
use crate::chip::{Attenuation, NoiseControl, Rack};
use crate::envelope::graph::NoteAge;
use crate::mos::{Channel, Phase};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ChannelStatus {
    pub key: u8,
    pub sound: SoundId,
    pub part: Part,
    /// The frequency, which is `None` for noise that is not tuned.
    pub hz: Option<f32>,
    pub noise: Option<NoiseControl>,
    pub attenuation: Attenuation,
    pub phase: Phase,
    pub envelope_slot: Option<usize>,
    pub table_step: Option<usize>,
    pub notes_step: Option<usize>,
    pub wave_step: Option<usize>,
    /// The note's age by the envelope clock, which `envelope_tempo` can speed up.
    pub age: NoteAge,
    pub real_age: NoteAge,
}

impl ChannelStatus {
    /// Describes the newest note on this channel of any chip.
    pub(super) fn of<'a>(
        channel: Channel,
        voices: impl Iterator<Item = (Slot, &'a Voice)>,
        rack: &Rack,
        context: &EngineContext,
    ) -> Option<Self> {
        let on_channel = voices.filter(|(slot, _)| slot.channel() == channel);
        let (slot, voice) = on_channel.max_by_key(|(_, voice)| voice.note.serial)?;
        let registers = rack.registers(slot.chip());
        let noise = (channel == Channel::Noise).then(|| registers.noise_control());
        let [notes_step, wave_step] = voice.sequence_indexes(context.sound_of(&voice.note));
        Some(Self {
            key: voice.note.key.saturating_add(12 * voice.note.octave),
            sound: voice.note.sound,
            part: voice.part,
            hz: hz(slot, rack, context),
            noise,
            attenuation: registers.attenuation(channel.generator()),
            phase: voice.phase(),
            envelope_slot: if let Shape::Envelope { index } = voice.shape {
                Some(index)
            } else {
                None
            },
            table_step: if let Shape::Table(player) = &voice.shape {
                Some(player.index())
            } else {
                None
            },
            notes_step,
            wave_step,
            age: voice.age(context),
            real_age: voice.span.real_age(context),
        })
    }
}

/// One channel of one chip, as it is being played.
#[derive(Clone, Copy, Debug)]
pub struct Sounding {
    pub part: Part,
    /// Which repeat of an echo this is, or 0 for a played note.
    pub repeat: u8,
    /// The level, where 1 is the chip's full level.
    pub gain: f32,
    /// The frequency, which is `None` for noise that is not tuned.
    pub hz: Option<f32>,
}

impl Sounding {
    /// Returns `None` if the slot is silent.
    pub(super) fn of(
        slot: Slot,
        voice: &Voice,
        rack: &Rack,
        context: &EngineContext,
    ) -> Option<Self> {
        let gain = rack.gain(slot.chip(), slot.channel().generator());
        let (part, repeat) = (voice.part, voice.repeat.number);
        (gain > 0.0).then(|| Self { part, repeat, gain, hz: hz(slot, rack, context) })
    }
}

fn hz(slot: Slot, rack: &Rack, context: &EngineContext) -> Option<f32> {
    let tone_hz = |channel: Channel| rack.tone_hz(slot.chip(), channel.generator()) as f32;
    if slot.channel() != Channel::Noise {
        return Some(tone_hz(slot.channel()));
    }
    let width = context.machine().model.variant().noise_width;
    let is_tuned = rack.registers(slot.chip()).noise_control().follows_tone();
    is_tuned.then(|| tone_hz(Channel::One) / f32::from(width))
}

/// What a MIDI channel is doing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Activity {
    /// The program, if a program change has chosen one.
    pub program: Option<u8>,
    /// Whether the channel plays drums, if a MIDI message has said so either way.
    pub plays_drums: Option<bool>,
    /// The level of the channel's loudest note, in 2 dB steps above silence.
    pub level: u8,
    /// The position of the channel's mod wheel, from 0 to 127.
    pub mod_wheel: u8,
}

impl Activity {
    /// Describes each MIDI channel of the first port.
    pub(super) fn of_all<'a>(
        voices: impl Iterator<Item = (Slot, &'a Voice)>,
        context: &EngineContext,
    ) -> ByMidiChannel<Self> {
        let mut all = ByMidiChannel::from_fn(|channel| {
            let (program, plays_drums) = context.controllers.choices(channel);
            Self {
                program,
                plays_drums,
                level: 0,
                mod_wheel: context.controllers.mod_wheel(channel),
            }
        });
        for (_, voice) in voices {
            // The editor's drum pads have no channel of their own, so they show on their sound's.
            let own = Some(voice.note.channel).filter(|channel| channel.port() == Port::FIRST);
            let Some(channel) = own.or(voice.note.sound.channel()) else { continue };
            let sound = context.sound_of(&voice.note);
            let [shaped, velocity, volume] = voice.attenuations(sound);
            let fade = voice.adsr_level(sound) * voice.echo_gain(sound);
            let fade = Attenuation::new((-20.0 * fade.log10() / Attenuation::DB_PER_STEP) as u8);
            let attenuation = shaped + velocity + volume + fade;
            let level = &mut all[channel].level;
            *level = (*level).max(attenuation.volume());
        }
        all
    }
}

/// What a key would play if it were struck now.
#[derive(Clone, Copy, Debug)]
pub struct KeyStatus {
    /// The nearest key to the pitch, with the channel's tuning and bend. A drum keeps its own key.
    pub key: u8,
    /// Whether the bend has moved the pitch to another key.
    pub is_bent: bool,
    pub gain: f32,
    pub program: u8,
    pub is_drum: bool,
}

impl KeyStatus {
    /// Returns `None` if the keymap leaves the key silent.
    pub(super) fn of(channel: MidiChannel, key: u8, context: &EngineContext) -> Option<Self> {
        let EngineContext { patch, controllers, .. } = context;
        let note = context.assign(Note::new(0, channel, key, None, 1.0));
        let (is_drum, controls) =
            (routing::plays_only_noise(&note, context), context.controls(&note));
        let bend = f64::from(controls.semitones);
        let pitch = if is_drum { key.into() } else { context.pitch_of(key, &note)? + bend };
        Some(Self {
            key: (pitch.round() as u8).min(127),
            is_bent: bend.abs() >= 0.5,
            gain: controls.gain,
            program: controllers.program(&note).unwrap_or(patch.machine.programs[channel]),
            is_drum,
        })
    }
}
