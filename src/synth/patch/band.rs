//! The band: what each MIDI channel adds to a patch. A channel can have a sound of its own, and
//! has a level, a mute and a solo whichever sound it plays.

use std::ops::{Index, IndexMut};
use std::sync::Arc;

use super::Sound;
use crate::chip::Attenuation;
use crate::synth::{ByMidiChannel, MidiChannel, Port};

/// An engine plays the main sound, and up to one more for each MIDI channel.
pub const MAX_SOUNDS: usize = 17;

/// Picks the main sound, or the sound of one MIDI channel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SoundId(u8);

impl SoundId {
    pub const MAIN: Self = Self(0);

    pub fn all() -> impl Iterator<Item = Self> {
        (0..MAX_SOUNDS as u8).map(Self)
    }

    pub fn of_channel(channel: MidiChannel) -> Self {
        Self(channel.ordinal())
    }

    /// Returns `None` for the main sound.
    pub fn channel(self) -> Option<MidiChannel> {
        self.0.checked_sub(1).map(MidiChannel::new)
    }
}

/// A value for each sound.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct BySound<T>([T; MAX_SOUNDS]);

impl<T> BySound<T> {
    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.0.iter_mut()
    }
}

impl<T> Index<SoundId> for BySound<T> {
    type Output = T;

    fn index(&self, id: SoundId) -> &T {
        &self.0[usize::from(id.0)]
    }
}

impl<T> IndexMut<SoundId> for BySound<T> {
    fn index_mut(&mut self, id: SoundId) -> &mut T {
        &mut self.0[usize::from(id.0)]
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct NamedSound {
    /// The name of the preset that the sound came from.
    pub name: String,
    pub sound: Sound,
}

/// One MIDI channel's place in the band.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Member {
    /// The channel's own sound. Without one, the channel plays the main sound.
    pub own: Option<Arc<NamedSound>>,
    pub level_db: f32,
    pub is_muted: bool,
    pub is_solo: bool,
}

/// The sounds are shared, so the audio thread can clone a band without allocating. It must not drop
/// one, as that may free them.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Band {
    /// Every port's channels play the same members.
    pub members: ByMidiChannel<Member>,
}

impl Band {
    /// Returns the sound that a channel plays: its own if it has one, and otherwise the main sound.
    pub fn sound_on(&self, channel: MidiChannel) -> SoundId {
        match self.member(channel) {
            Some(Member { own: Some(_), .. }) => SoundId::of_channel(channel),
            _ => SoundId::MAIN,
        }
    }

    /// Returns `None` for the main sound, and for a channel that has no sound of its own.
    pub fn own(&self, id: SoundId) -> Option<&NamedSound> {
        self.members[id.channel()?].own.as_deref()
    }

    pub fn sound<'a>(&'a self, id: SoundId, main: &'a Sound) -> &'a Sound {
        self.own(id).map_or(main, |own| &own.sound)
    }

    /// Returns each channel that has a sound of its own, with that sound.
    pub fn own_sounds(&self) -> impl Iterator<Item = (MidiChannel, &NamedSound)> {
        Port::FIRST.channels().filter_map(|at| Some((at, self.members[at].own.as_deref()?)))
    }

    pub fn has_sounds(&self) -> bool {
        self.own_sounds().next().is_some()
    }

    /// Returns the id of the main sound, and then those of the channels' own.
    pub fn ids(&self) -> impl Iterator<Item = SoundId> {
        let own = self.own_sounds().map(|(channel, _)| SoundId::of_channel(channel));
        std::iter::once(SoundId::MAIN).chain(own)
    }

    /// Whether a channel plays its notes. One that does not leaves the voices to the others.
    pub fn is_heard(&self, channel: MidiChannel) -> bool {
        self.member(channel).is_none_or(|member| {
            member.is_solo || !(member.is_muted || self.members.values().any(|it| it.is_solo))
        })
    }

    /// Returns the gain of a channel's level. A real chip has nothing above its full level, so
    /// there the channels all come down by the whole steps that the loudest of them is over it.
    pub fn gain(&self, channel: MidiChannel, real_chip: bool) -> f32 {
        let mut level_db = self.member(channel).map_or(0.0, |member| member.level_db);
        if real_chip {
            let excess_db = self.members.values().map(|it| it.level_db).fold(0.0, f32::max);
            level_db -= excess_db - excess_db % Attenuation::DB_PER_STEP;
        }
        if level_db == 0.0 { 1.0 } else { 10_f32.powf(level_db / 20.0) }
    }

    /// The main sound's drum pads belong to no channel.
    fn member(&self, channel: MidiChannel) -> Option<&Member> {
        (channel != MidiChannel::NOISE_PADS).then(|| &self.members[channel])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const CHANNELS: [MidiChannel; 3] =
        [MidiChannel::new(0), MidiChannel::new(1), MidiChannel::new(2)];

    #[test]
    fn a_solo_wins_over_a_mute_and_silences_the_other_channels() {
        let mut band = Band::default();
        band.members[CHANNELS[0]].is_muted = true;
        assert_eq!(CHANNELS.map(|channel| band.is_heard(channel)), [false, true, true]);
        band.members[CHANNELS[0]].is_solo = true;
        assert_eq!(CHANNELS.map(|channel| band.is_heard(channel)), [true, false, false]);
    }

    #[test]
    fn on_a_real_chip_a_level_above_full_lowers_the_others() {
        let mut band = Band::default();
        band.members[CHANNELS[0]].level_db = 7.0;
        band.members[CHANNELS[1]].level_db = -2.0;
        let levels = |real| CHANNELS.map(|at| (20.0 * band.gain(at, real).log10()).round());
        assert_eq!([levels(false), levels(true)], [[7.0, -2.0, 0.0], [1.0, -8.0, -6.0]]);
    }
}
