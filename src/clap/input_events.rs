//! The host's events as the framework is shown them, with the two kinds that it misreads mended.

use std::cell::{Cell, RefCell};
use std::ptr;

use clap_sys::events::*;
use clap_sys::fixedpoint::{CLAP_BEATTIME_FACTOR, CLAP_SECTIME_FACTOR};

pub struct InputEvents<'a> {
    host: &'a clap_input_events,
    sample_rate: f64,
    /// The framework keeps a pointer to one transport event while it looks ahead to the next, so
    /// the mended copies take turns in two places.
    transports: [RefCell<Option<clap_event_transport>>; 2],
    /// The index in the host's list of the last transport event, and the place that has its copy.
    last_transport: Cell<(Option<u32>, usize)>,
    sysex: RefCell<Option<clap_event_midi_sysex>>,
    has_moved_a_param: Cell<bool>,
}

impl<'a> InputEvents<'a> {
    pub fn new(host: &'a clap_input_events, sample_rate: f32) -> Self {
        Self {
            host,
            sample_rate: sample_rate.into(),
            transports: Default::default(),
            last_transport: Cell::default(),
            sysex: RefCell::default(),
            has_moved_a_param: Cell::new(false),
        }
    }

    /// Returns the list for the framework, which must not be used after `self` has moved or gone.
    pub fn as_raw(&self) -> clap_input_events {
        let ctx = ptr::from_ref(self).cast_mut().cast();
        clap_input_events { ctx, size: Some(size), get: Some(get) }
    }

    /// Whether any event that the framework has read sets or modulates a parameter.
    pub fn has_moved_a_param(&self) -> bool {
        self.has_moved_a_param.get()
    }

    /// The framework takes every song position to be that of the block's first sample, and adds the
    /// time since then. So a position in mid-block is wound back by as much.
    fn rewound(&self, index: u32, mut event: clap_event_transport) -> *const clap_event_header {
        if event.flags & CLAP_TRANSPORT_HAS_TEMPO != 0 {
            let seconds = f64::from(event.header.time) / self.sample_rate;
            let rewind = |position: i64, by: f64, factor: i64| {
                position.saturating_sub((by * factor as f64).round() as i64)
            };
            let beats = seconds / 60.0 * event.tempo;
            event.song_pos_beats = rewind(event.song_pos_beats, beats, CLAP_BEATTIME_FACTOR);
            event.song_pos_seconds = rewind(event.song_pos_seconds, seconds, CLAP_SECTIME_FACTOR);
        }
        let (last_index, last_place) = self.last_transport.get();
        let place = if last_index == Some(index) { last_place } else { 1 - last_place };
        self.last_transport.set((Some(index), place));
        keep(&self.transports[place], event)
    }

    /// The framework aborts at a SysEx with a null buffer, so one is given an empty buffer instead.
    fn with_buffer(&self, mut event: clap_event_midi_sysex) -> *const clap_event_header {
        if event.buffer.is_null() {
            (event.buffer, event.size) = (ptr::dangling(), 0);
        }
        keep(&self.sysex, event)
    }
}

/// Stores an event, and returns a pointer to it, which is also a pointer to its header.
fn keep<Event>(place: &RefCell<Option<Event>>, event: Event) -> *const clap_event_header {
    ptr::from_ref(place.borrow_mut().insert(event)).cast()
}

unsafe extern "C" fn size(list: *const clap_input_events) -> u32 {
    // SAFETY: the list came from `as_raw`, and CLAP's rules cover the host's list.
    unsafe {
        let events = &*(*list).ctx.cast::<InputEvents>();
        call!(events.host.size, events.host)
    }
}

unsafe extern "C" fn get(list: *const clap_input_events, index: u32) -> *const clap_event_header {
    // SAFETY: the list came from `as_raw`, and CLAP's rules cover the host's list. An event's header
    // says which type the event has.
    unsafe {
        let events = &*(*list).ctx.cast::<InputEvents>();
        let event = call!(events.host.get, events.host, index);
        let header = event.as_ref().filter(|header| header.space_id == CLAP_CORE_EVENT_SPACE_ID);
        match header.map(|header| header.type_) {
            Some(CLAP_EVENT_TRANSPORT) => events.rewound(index, *event.cast()),
            Some(CLAP_EVENT_MIDI_SYSEX) => events.with_buffer(*event.cast()),
            Some(CLAP_EVENT_PARAM_VALUE | CLAP_EVENT_PARAM_MOD) => {
                events.has_moved_a_param.set(true);
                event
            }
            _ => event,
        }
    }
}
