//! What the editor shows of the voices.

use super::Engine;
use crate::chip::{Attenuation, NoiseControl};
use crate::envelope::graph::NoteAge;
use crate::mos::{Channel, Phase};
use crate::synth::voice::Shape;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ChannelStatus {
    pub key: u8,
    /// The part whose sound it plays.
    pub part: Channel,
    /// `None` for noise that is not tuned.
    pub hz: Option<f32>,
    pub noise: Option<NoiseControl>,
    pub attenuation: Attenuation,
    pub phase: Phase,
    pub envelope_slot: Option<usize>,
    pub table_step: Option<usize>,
    pub age: NoteAge,
}

impl Engine {
    /// The newest note on a channel of any chip.
    pub fn status(&self, channel: Channel) -> Option<ChannelStatus> {
        let on_channel = self.voices.iter().filter(|(slot, _)| slot.channel == channel);
        let (slot, voice) = on_channel.max_by_key(|(_, voice)| voice.note.serial)?;
        let registers = self.rack.registers(slot.chip);
        let noise = (channel == Channel::Noise).then(|| registers.noise_control());
        let tone_hz = |channel: Channel| self.rack.tone_hz(slot.chip, channel.generator()) as f32;
        let hz = match noise {
            None => Some(tone_hz(channel)),
            Some(kind) if !kind.follows_tone() => None,
            Some(_) => {
                Some(tone_hz(Channel::One) / f32::from(self.patch.model.variant().noise_width))
            }
        };
        Some(ChannelStatus {
            key: voice.note.key,
            part: voice.part,
            hz,
            noise,
            attenuation: registers.attenuation(channel.generator()),
            phase: voice.phase(),
            envelope_slot: if let Shape::Envelope { slot } = voice.shape {
                Some(slot)
            } else {
                None
            },
            table_step: if let Shape::Table(player) = &voice.shape {
                Some(player.index())
            } else {
                None
            },
            age: voice.lifetime.age(self.now, self.sample_rate),
        })
    }

    /// How far the global graphs have got.
    pub fn phrase_age(&self) -> NoteAge {
        self.phrase.age(self.now, self.sample_rate)
    }
}
