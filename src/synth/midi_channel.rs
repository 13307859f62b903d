//! Where a MIDI message comes from.

/// A set of sixteen MIDI channels. A host has one, and a file can have several.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Port(u8);

impl Port {
    pub const FIRST: Self = Self(0);
    /// How many a file can use.
    pub const MOST: u8 = 16;
    /// With the one that the editor's pads have to themselves.
    pub(super) const COUNT: usize = Self::MOST as usize + 1;

    /// Past the last port, the numbers start again.
    pub fn new(number: u8) -> Self {
        Self(number % Self::MOST)
    }

    /// `number` counts from 0, and only its low four bits count, as in a status byte.
    pub const fn channel(self, number: u8) -> MidiChannel {
        MidiChannel { port: self, number: number & 15 }
    }

    pub(super) fn channels(self) -> impl Iterator<Item = MidiChannel> {
        (0..16).map(move |number| self.channel(number))
    }

    pub(super) fn index(self) -> usize {
        self.0.into()
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MidiChannel {
    port: Port,
    number: u8,
}

impl MidiChannel {
    pub const FIRST: Self = Self::new(0);
    /// No MIDI message can reach it, and it always plays noise.
    pub const NOISE_PADS: Self = Port(Port::MOST).channel(0);

    /// On the first port.
    pub const fn new(number: u8) -> Self {
        Port::FIRST.channel(number)
    }

    pub fn port(self) -> Port {
        self.port
    }

    /// From 0 to 15.
    pub fn number(self) -> u8 {
        self.number
    }

    /// From 1 to 16, as people count them.
    pub fn ordinal(self) -> u8 {
        self.number + 1
    }
}
