//! The events that go between the tests' host and the plugin.

use clack_host::events::event_types::*;
use clack_host::events::io::{OutputEventBuffer, TryPushError};
use clack_host::events::{EventFlags, UnknownEvent};
use clack_host::prelude::*;

#[derive(Clone)]
pub enum Input {
    Midi([u8; 3]),
    SysEx(Vec<u8>),
    NoteOn(Pckn, f64),
    NoteOff(Pckn),
    Choke(Pckn),
    Expression(Pckn, NoteExpressionType, f64),
    Param(ClapId, f64),
    Modulation(ClapId, f64),
    /// A SysEx of no bytes, whose buffer is a null pointer.
    NullSysEx,
    /// A report in mid-block of the tempo in BPM and the song position in beats.
    Transport(f64, f64),
    /// An input that claims this time in its block, wherever it is in the list.
    At(u32, Box<Input>),
}

impl Input {
    pub fn add_to(&self, events: &mut EventBuffer, time: u32) {
        match *self {
            Self::At(time, ref input) => input.add_to(events, time),
            Self::Midi(bytes) => events.push(&MidiEvent::new(time, 0, bytes)),
            // SAFETY: the inputs outlive the `process` call that reads the events.
            Self::SysEx(ref bytes) => events.push(&unsafe { MidiSysExEvent::new(time, 0, bytes) }),
            Self::NullSysEx => {
                // SAFETY: an empty slice lasts for ever.
                let mut raw = *unsafe { MidiSysExEvent::new(time, 0, &[]) }.as_raw();
                raw.buffer = std::ptr::null();
                events.push(&MidiSysExEvent::from_raw(&raw))
            }
            Self::Transport(tempo, beats) => {
                events.push(&transport_event(time, Some((tempo, beats))))
            }
            Self::NoteOn(address, velocity) => {
                events.push(&NoteOnEvent::new(time, address, velocity))
            }
            Self::NoteOff(address) => events.push(&NoteOffEvent::new(time, address, 0.0)),
            Self::Choke(address) => events.push(&NoteChokeEvent::new(time, address)),
            Self::Expression(address, kind, value) => {
                events.push(&NoteExpressionEvent::new(time, address, kind, value))
            }
            Self::Modulation(id, amount) => {
                events.push(&ParamModEvent::new(time, id, Pckn::match_all(), amount))
            }
            Self::Param(id, value) => {
                events.push(&ParamValueEvent::new(time, id, Pckn::match_all(), value))
            }
        }
    }
}

/// Makes a transport event from a tempo in BPM and a position in beats, or `None` for a stop.
pub fn transport_event(time: u32, transport: Option<(f64, f64)>) -> TransportEvent {
    let (tempo, beats) = transport.unwrap_or((120.0, 0.0));
    let mut flags = TransportFlags::HAS_TEMPO | TransportFlags::HAS_BEATS_TIMELINE;
    flags.set(TransportFlags::IS_PLAYING, transport.is_some());
    let (no_beats, no_seconds) = (Default::default(), Default::default());
    TransportEvent {
        header: EventHeader::new_core(time, EventFlags::empty()),
        flags,
        song_pos_beats: clack_host::utils::BeatTime::from_float(beats),
        song_pos_seconds: no_seconds,
        tempo,
        tempo_inc: 0.0,
        loop_start_beats: no_beats,
        loop_end_beats: no_beats,
        loop_start_seconds: no_seconds,
        loop_end_seconds: no_seconds,
        bar_start: no_beats,
        bar_number: 0,
        time_signature_numerator: 4,
        time_signature_denominator: 4,
    }
}

/// Takes the plugin's events for one block, and keeps the time and address of each `NOTE_END`.
pub struct Outbox {
    pub events: Vec<(usize, Pckn)>,
    pub is_full: bool,
}

impl OutputEventBuffer for Outbox {
    fn try_push(&mut self, event: &UnknownEvent) -> Result<(), TryPushError> {
        if self.is_full {
            return Err(TryPushError::new());
        }
        if let Some(end) = event.as_event::<NoteEndEvent>() {
            self.events.push((event.header().time() as usize, end.pckn()));
        }
        Ok(())
    }
}
