//! The audio thread's end of the editor's mod wheel.

use crate::synth::{Engine, Event, MOD_WHEEL, MidiChannel};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WheelPosition {
    pub channel: MidiChannel,
    /// The value of CC 1, from 0 to 127.
    pub value: u8,
}

impl WheelPosition {
    fn event(self) -> Event {
        Event::Controller { channel: self.channel, number: MOD_WHEEL, value: self.value }
    }
}

/// Remembers where the editor left the wheel, so that it can be put back to rest.
#[derive(Default)]
pub struct EditorWheel(Option<WheelPosition>);

impl EditorWheel {
    /// Returns the events that move the wheel, or that let go of it if `new` is `None`. A channel
    /// that the wheel leaves returns to rest, unless the host has moved its wheel since.
    pub fn move_to(
        &mut self,
        new: Option<WheelPosition>,
        engine: &Engine,
    ) -> impl Iterator<Item = Event> + use<> {
        let left = std::mem::replace(&mut self.0, new).filter(|old| {
            new.is_none_or(|new| new.channel != old.channel)
                && engine.activity()[old.channel].mod_wheel == old.value
        });
        let at_rest = left.map(|old| WheelPosition { value: 0, ..old });
        at_rest.into_iter().chain(new).map(WheelPosition::event)
    }
}
