//! The host's events as the framework is shown them, with those that it would misread mended.

use std::cell::{Cell, RefCell};
use std::mem::MaybeUninit;
use std::ptr;

use clap_sys::events::*;
use clap_sys::fixedpoint::{CLAP_BEATTIME_FACTOR, CLAP_SECTIME_FACTOR};

pub struct InputEvents<'a> {
    host: &'a clap_input_events,
    sample_rate: f64,
    last_frame: u32,
    /// The time of the latest event that the framework has read.
    latest_time: Cell<u32>,
    /// The copy of an event whose time was mended. No type of event is larger than a transport.
    retimed: Cell<MaybeUninit<clap_event_transport>>,
    /// The framework keeps a pointer to one transport event while it looks ahead to the next, so
    /// the mended copies take turns in two places.
    transports: [RefCell<Option<clap_event_transport>>; 2],
    /// The index in the host's list of the last transport event, and the place that has its copy.
    last_transport: Cell<(Option<u32>, usize)>,
    sysex: RefCell<Option<clap_event_midi_sysex>>,
    has_moved_a_param: Cell<bool>,
}

impl<'a> InputEvents<'a> {
    pub fn new(host: &'a clap_input_events, sample_rate: f32, frames: u32) -> Self {
        Self {
            host,
            sample_rate: sample_rate.into(),
            last_frame: frames.saturating_sub(1),
            latest_time: Cell::new(0),
            retimed: Cell::new(MaybeUninit::zeroed()),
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

    /// The framework hangs, or loses events, if a time is outside the block or out of order. Such an
    /// event is moved to the nearest time that keeps its place in the list.
    ///
    /// # Safety
    /// The pointer must be to a whole event, of the size that its header gives.
    unsafe fn in_order(&self, event: *const clap_event_header) -> *const clap_event_header {
        // SAFETY: the caller vouches for the event.
        let header = unsafe { *event };
        let time = header.time.max(self.latest_time.get()).min(self.last_frame);
        self.latest_time.set(time);
        if time == header.time {
            return event;
        }
        let size = (header.size as usize).min(size_of::<clap_event_transport>());
        let copy = self.retimed.as_ptr().cast::<clap_event_header>();
        // SAFETY: the event and the copy each have at least `size` bytes, and start with a header.
        unsafe {
            ptr::copy_nonoverlapping(event.cast::<u8>(), copy.cast(), size);
            (*copy).time = time;
        }
        copy
    }

    /// The framework takes every song position to be that of the block's first sample, and adds the
    /// time since then. So a position in mid-block is wound back by as much, which must stop if the
    /// framework is mended.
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
        if event.is_null() {
            return event;
        }
        let event = events.in_order(event);
        match ((*event).space_id == CLAP_CORE_EVENT_SPACE_ID).then_some((*event).type_) {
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
