//! Where a MIDI message comes from.

use std::ops::{Index, IndexMut};

/// A set of sixteen MIDI channels. A host has one, and a file can have several.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Port(u8);

impl Port {
    pub const FIRST: Self = Self(0);
    /// The number of ports that a MIDI file can use.
    pub const MAX_COUNT: u8 = 16;
    /// The number of ports, including the two that the editor's drum pads have to themselves.
    const COUNT: usize = Self::MAX_COUNT as usize + 2;

    /// Returns every port, including those of the editor's drum pads.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..Self::COUNT as u8).map(Self)
    }

    /// Past the last port, the numbers start again.
    pub fn new(number: u8) -> Self {
        Self(number % Self::MAX_COUNT)
    }

    /// `number` counts from 0, and only its low four bits count, as in a status byte.
    pub const fn channel(self, number: u8) -> MidiChannel {
        MidiChannel { port: self, number: number & 15 }
    }

    /// Returns the port's number, counting from 1.
    pub fn ordinal(self) -> u8 {
        self.0 + 1
    }

    pub fn channels(self) -> impl Iterator<Item = MidiChannel> {
        (0..16).map(move |number| self.channel(number))
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MidiChannel {
    port: Port,
    number: u8,
}

impl MidiChannel {
    pub const FIRST: Self = Self::new(0);
    /// The channel on which the editor's drum pads play the main sound.
    pub const NOISE_PADS: Self = Port(Port::MAX_COUNT).channel(0);

    /// Returns a channel of the first port, counting from 0.
    pub const fn new(number: u8) -> Self {
        Port::FIRST.channel(number)
    }

    /// Returns the channel on which the editor's drum pads play this channel's own sound.
    pub fn pads(self) -> Self {
        Port(Port::MAX_COUNT + 1).channel(self.number)
    }

    /// Whether the channel is for drum pads. No MIDI message can reach such a channel, and it always
    /// plays noise.
    pub fn is_for_pads(self) -> bool {
        self.port.0 >= Port::MAX_COUNT
    }

    pub fn port(self) -> Port {
        self.port
    }

    /// Returns the channel's number from 0 to 15, as a status byte has it.
    pub fn number(self) -> u8 {
        self.number
    }

    /// Returns the channel's number from 1 to 16, as people count.
    pub fn ordinal(self) -> u8 {
        self.number() + 1
    }
}

/// A value for each port.
#[derive(Clone, Copy, Debug)]
pub struct ByPort<T>([T; Port::COUNT]);

impl<T: Copy> ByPort<T> {
    pub const fn all(value: T) -> Self {
        Self([value; _])
    }

    pub fn map<U>(&self, map: impl FnMut(&T) -> U) -> ByPort<U> {
        ByPort(self.0.each_ref().map(map))
    }
}

impl<T> Index<Port> for ByPort<T> {
    type Output = T;

    fn index(&self, port: Port) -> &T {
        &self.0[usize::from(port.0)]
    }
}

impl<T> IndexMut<Port> for ByPort<T> {
    fn index_mut(&mut self, port: Port) -> &mut T {
        &mut self.0[usize::from(port.0)]
    }
}

/// A value for each channel of one port.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ByMidiChannel<T>([T; 16]);

impl<T> ByMidiChannel<T> {
    /// Fills in a value for each channel of the first port.
    pub fn from_fn(value: impl Fn(MidiChannel) -> T) -> Self {
        Self(std::array::from_fn(|number| value(MidiChannel::new(number as u8))))
    }

    pub const fn all(value: T) -> Self
    where
        T: Copy,
    {
        Self([value; _])
    }

    pub fn values(&self) -> impl Iterator<Item = &T> {
        self.0.iter()
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.0.iter_mut()
    }
}

impl<T> Index<MidiChannel> for ByMidiChannel<T> {
    type Output = T;

    fn index(&self, channel: MidiChannel) -> &T {
        &self.0[usize::from(channel.number())]
    }
}

impl<T> IndexMut<MidiChannel> for ByMidiChannel<T> {
    fn index_mut(&mut self, channel: MidiChannel) -> &mut T {
        &mut self.0[usize::from(channel.number())]
    }
}

/// A value for each channel of every port.
#[derive(Clone, Copy, Debug)]
pub struct ByPortAndChannel<T>(ByPort<ByMidiChannel<T>>);

impl<T: Copy> ByPortAndChannel<T> {
    pub const fn all(value: T) -> Self {
        Self(ByPort::all(ByMidiChannel::all(value)))
    }

    pub fn fill_port(&mut self, port: Port, value: T) {
        self.0[port] = ByMidiChannel::all(value);
    }

    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.0.0.iter_mut().flat_map(ByMidiChannel::values_mut)
    }
}

impl<T> Index<MidiChannel> for ByPortAndChannel<T> {
    type Output = T;

    fn index(&self, channel: MidiChannel) -> &T {
        &self.0[channel.port][channel]
    }
}

impl<T> IndexMut<MidiChannel> for ByPortAndChannel<T> {
    fn index_mut(&mut self, channel: MidiChannel) -> &mut T {
        &mut self.0[channel.port][channel]
    }
}
