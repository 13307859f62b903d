//! The four parts of a sound.

use enum_map::Enum;

use crate::mos::Channel;

/// A part is one of a sound's four timbres, whereas a [`Channel`] is a place on a chip. In most modes,
/// Part 1 plays on any tone channel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Enum)]
pub enum Part {
    Noise,
    #[default]
    One,
    Two,
    Three,
}

impl Part {
    pub const ALL: [Self; 4] = [Self::Noise, Self::One, Self::Two, Self::Three];
    pub const TONES: [Self; 3] = [Self::One, Self::Two, Self::Three];
    /// The parts in the order that the editor and the host list them.
    pub const AS_SHOWN: [Self; 4] = [Self::One, Self::Two, Self::Three, Self::Noise];

    /// Returns the channel that the part plays on in the modes that give each part its own.
    pub fn home(self) -> Channel {
        match self {
            Self::Noise => Channel::Noise,
            Self::One => Channel::One,
            Self::Two => Channel::Two,
            Self::Three => Channel::Three,
        }
    }

    pub fn at_home_on(channel: Channel) -> Self {
        match channel {
            Channel::Noise => Self::Noise,
            Channel::One => Self::One,
            Channel::Two => Self::Two,
            Channel::Three => Self::Three,
        }
    }

    /// Returns the rack's bus for this part, which is used while each part has an output of its
    /// own.
    pub(super) fn bus(self) -> u8 {
        self as u8
    }

    pub const fn name(self) -> &'static str {
        match self {
            Self::Noise => "Noise",
            Self::One => "Part 1",
            Self::Two => "Part 2",
            Self::Three => "Part 3",
        }
    }
}
