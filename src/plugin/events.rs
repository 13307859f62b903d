//! Translates the framework's events into the engine's, and plays each on its sample.

use nice_plug::midi::{Channel, Key, VoiceID};
use nice_plug::prelude::{NoteEvent, PluginApi, SysExMessage};

use super::outputs::Outputs;
use super::recording_engine::RecordingEngine;
use crate::synth::{Address, Event, Expression, MidiChannel, SysEx};

/// A system-exclusive message that the instrument understood.
#[derive(Clone, Debug, PartialEq)]
pub struct HostSysEx(SysEx);

impl SysExMessage for HostSysEx {
    type Buffer = [u8; 0];

    fn from_buffer(buffer: &[u8]) -> Option<Self> {
        SysEx::parse(buffer).map(Self)
    }

    /// The instrument has no MIDI output.
    fn as_buffer(&self) -> (Self::Buffer, usize) {
        ([], 0)
    }
}

/// Plays the host's events, each on its sample.
///
/// The framework cuts a block at each automation point. An event that the host listed before the
/// point, but on the same sample, comes at the end of the earlier piece. Such an event is deferred
/// to the next piece, so that automation always goes first, wherever the blocks fall.
pub struct Sequencer {
    deferred: Vec<NoteEvent<HostSysEx>>,
    api: PluginApi,
    pub moved_controllers: MovedControllers,
}

impl Sequencer {
    pub fn new(api: PluginApi) -> Self {
        Self { deferred: Vec::with_capacity(256), api, moved_controllers: Default::default() }
    }

    /// Gets ready for a new engine.
    pub fn activate(&mut self, api: PluginApi) {
        self.deferred.clear();
        self.api = api;
    }

    /// Renders a block with its events, and returns whether any of them was SysEx.
    pub fn play(
        &mut self,
        mut events: impl Iterator<Item = NoteEvent<HostSysEx>>,
        engine: &mut RecordingEngine,
        outputs: &mut Outputs,
    ) -> bool {
        self.play_deferred(engine);
        let (mut done, mut has_sysex) = (0, false);
        // An event has room for a whole SysEx, so it is borrowed instead of being moved.
        while let Some(event) = &events.next() {
            let frame = (event.timing() as usize).clamp(done, outputs.frames());
            engine.render(outputs, done..frame);
            done = frame;
            if self.moved_controllers.is_placeholder(event) {
                continue;
            }
            has_sysex |= matches!(event, NoteEvent::MidiSysEx { .. });
            if frame < outputs.frames() {
                self.play_event(event, engine);
            } else {
                self.deferred.push(event.clone());
                if self.deferred.len() == self.deferred.capacity() {
                    self.play_deferred(engine);
                }
            }
        }
        engine.render(outputs, done..outputs.frames());
        has_sysex
    }

    fn play_deferred(&mut self, engine: &mut RecordingEngine) {
        for event in &self.deferred {
            self.play_event(event, engine);
        }
        self.deferred.clear();
    }

    fn play_event(&self, event: &NoteEvent<HostSysEx>, engine: &mut RecordingEngine) {
        if let NoteEvent::MidiSysEx { message, .. } = event {
            engine.handle_sysex(&message.0);
        } else if let Some(event) = translate(event, self.api) {
            engine.handle(event);
        }
    }
}

/// The controllers that have been sent a value other than a half, on each MIDI channel.
///
/// The framework tells a VST3 host that every controller stands at a half, and Ardour sends those
/// values back when it loads a state. So a half is believed only once its controller has moved.
#[derive(Default)]
pub struct MovedControllers {
    controllers: [u128; 16],
    pressures: [u128; 16],
}

impl MovedControllers {
    /// Notes any controller that the event moves, and returns whether the event is to be dropped.
    fn is_placeholder(&mut self, event: &NoteEvent<HostSysEx>) -> bool {
        let (moved, channel, number, value) = match *event {
            NoteEvent::MidiCC { channel, cc, value, .. } => {
                (&mut self.controllers, channel, cc, value)
            }
            NoteEvent::MidiChannelPressure { channel, pressure, .. } => {
                (&mut self.pressures, channel, 0, pressure)
            }
            _ => return false,
        };
        let (moved, bit) = (&mut moved[usize::from(channel % 16)], 1 << (number % 128));
        if value != 0.5 {
            *moved |= bit;
        }
        *moved & bit == 0
    }
}

fn translate(event: &NoteEvent<HostSysEx>, api: PluginApi) -> Option<Event> {
    let address = |id: VoiceID, channel: Channel, key: Key| Address {
        channel: channel.number().map(MidiChannel::new),
        key: key.number(),
        id: id.id(),
    };
    let express =
        |id, channel, key, expression| Event::Expression(address(id, channel, key), expression);
    // The framework's fractions are turned back into MIDI's own numbers, which also puts a resting
    // bend exactly in the centre.
    let whole = |fraction: f32, top: f32| (fraction.clamp(0.0, 1.0) * top + 0.5) as u16;
    let seven_bits = |fraction| whole(fraction, 127.0) as u8;
    Some(match *event {
        // VST3 hosts pass on MIDI's note-on at velocity 0 as it is. CLAP's own is a real note.
        NoteEvent::NoteOn { voice_id, channel, key, velocity: ..=0.0, .. }
            if api != PluginApi::Clap =>
        {
            Event::NoteOff(address(voice_id, channel, key))
        }
        NoteEvent::NoteOff { voice_id, channel, key, .. } => {
            Event::NoteOff(address(voice_id, channel, key))
        }
        NoteEvent::NoteOn { voice_id, channel, key, velocity, .. } => Event::NoteOn {
            channel: MidiChannel::new(channel.number().unwrap_or(0)),
            key: key.number()?,
            id: voice_id.id(),
            velocity,
        },
        NoteEvent::Choke { voice_id, channel, key, .. } => {
            Event::Choke(address(voice_id, channel, key))
        }
        // An edit to the framework sends a VST3 note-on's tuning with a key, and expressions with none.
        NoteEvent::PolyTuning { voice_id, channel, key: key @ Key::Number(_), tuning, .. }
            if api == PluginApi::Vst3 =>
        {
            express(voice_id, channel, key, Expression::Offset(tuning))
        }
        NoteEvent::PolyTuning { voice_id, channel, key, tuning, .. } => {
            express(voice_id, channel, key, Expression::Semitones(tuning))
        }
        NoteEvent::PolyVolume { voice_id, channel, key, gain, .. } => {
            express(voice_id, channel, key, Expression::Gain(gain))
        }
        NoteEvent::PolyPan { voice_id, channel, key, pan, .. } => {
            express(voice_id, channel, key, Expression::Pan(pan))
        }
        NoteEvent::PolyVibrato { voice_id, channel, key, vibrato: amount, .. }
        | NoteEvent::PolyPressure { voice_id, channel, key, pressure: amount, .. } => {
            express(voice_id, channel, key, Expression::Vibrato(amount))
        }
        NoteEvent::PolyBrightness { voice_id, channel, key, brightness, .. }
            if api != PluginApi::Vst3 =>
        {
            express(voice_id, channel, key, Expression::Brightness(brightness))
        }
        // The framework's VST3 wrapper swaps the brightness and the expression of a note.
        NoteEvent::PolyExpression { voice_id, channel, key, expression, .. }
            if api == PluginApi::Vst3 =>
        {
            express(voice_id, channel, key, Expression::Brightness(expression))
        }
        NoteEvent::MidiCC { channel, cc, value, .. } => Event::Controller {
            channel: MidiChannel::new(channel),
            number: cc,
            value: seven_bits(value),
        },
        NoteEvent::MidiPitchBend { channel, value, .. } => {
            Event::Bend { channel: MidiChannel::new(channel), value: whole(value, 16_383.0) }
        }
        NoteEvent::MidiChannelPressure { channel, pressure, .. } => {
            Event::Pressure { channel: MidiChannel::new(channel), value: seven_bits(pressure) }
        }
        NoteEvent::MidiProgramChange { channel, program, .. } => {
            Event::Program { channel: MidiChannel::new(channel), number: program }
        }
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn brightness_is_taken_from_the_event_that_each_wrapper_sends_for_it() {
        let (timing, voice_id, channel, key) =
            (0, VoiceID::ID(1), Channel::Wildcard, Key::Wildcard);
        let events = [
            NoteEvent::PolyBrightness { timing, voice_id, channel, key, brightness: 0.25 },
            NoteEvent::PolyExpression { timing, voice_id, channel, key, expression: 0.25 },
        ];
        let address = Address { id: Some(1), ..Address::default() };
        let bright = Some(Event::Expression(address, Expression::Brightness(0.25)));
        let translated = |api| events.each_ref().map(|event| translate(event, api));
        assert_eq!(translated(PluginApi::Clap), [bright, None]);
        assert_eq!(translated(PluginApi::Vst3), [None, bright]);
    }

    #[test]
    fn a_half_is_dropped_only_until_that_controller_has_moved_on_that_channel() {
        let mut moved = MovedControllers::default();
        for channel in 0..16 {
            for cc in 0..=128 {
                let event = |value| match cc {
                    128 => NoteEvent::MidiChannelPressure { timing: 0, channel, pressure: value },
                    _ => NoteEvent::MidiCC { timing: 0, channel, cc, value },
                };
                let dropped = [0.5, 0.5, 0.0, 0.5].map(|value| moved.is_placeholder(&event(value)));
                assert_eq!(dropped, [true, true, false, false], "channel {channel}, CC {cc}");
            }
        }
    }

    #[test]
    fn every_controller_value_gets_through() {
        let volume = |value| {
            translate(&NoteEvent::MidiCC { timing: 0, channel: 0, cc: 7, value }, PluginApi::Vst3)
        };
        for value in 0..=127 {
            assert_eq!(
                volume(f32::from(value) / 127.0),
                Some(Event::Controller { channel: MidiChannel::FIRST, number: 7, value })
            );
        }
    }
}
