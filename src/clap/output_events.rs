//! The framework's events on their way to the host, with the editor's stepped values made whole.

use std::cell::Cell;
use std::ptr;

use clap_sys::events::*;

use super::params::SteppedParams;

pub struct OutputEvents<'a> {
    host: &'a clap_output_events,
    stepped_params: &'a SteppedParams,
    has_moved_a_param: Cell<bool>,
}

impl<'a> OutputEvents<'a> {
    pub fn new(host: &'a clap_output_events, stepped_params: &'a SteppedParams) -> Self {
        Self { host, stepped_params, has_moved_a_param: Cell::new(false) }
    }

    /// Returns the list for the framework, which must not be used after `self` has moved or gone.
    pub fn as_raw(&self) -> clap_output_events {
        clap_output_events { ctx: ptr::from_ref(self).cast_mut().cast(), try_push: Some(try_push) }
    }

    /// Whether the framework has sent a new value for any parameter.
    pub fn has_moved_a_param(&self) -> bool {
        self.has_moved_a_param.get()
    }
}

unsafe extern "C" fn try_push(
    list: *const clap_output_events,
    event: *const clap_event_header,
) -> bool {
    // SAFETY: the list came from `as_raw`, and CLAP's rules cover the host's list. An event's header
    // says which type the event has, and the host copies the event before it returns.
    unsafe {
        let events = &*(*list).ctx.cast::<OutputEvents>();
        if ((*event).space_id, (*event).type_) != (CLAP_CORE_EVENT_SPACE_ID, CLAP_EVENT_PARAM_VALUE)
        {
            return call!(events.host.try_push, events.host, event);
        }
        let mut change = *event.cast::<clap_event_param_value>();
        change.value = events.stepped_params.snap(change.param_id, change.value);
        events.has_moved_a_param.set(true);
        call!(events.host.try_push, events.host, ptr::from_ref(&change).cast())
    }
}

#[cfg(test)]
mod tests {
    use clack_host::events::event_types::ParamValueEvent;
    use clack_host::prelude::{self as clack, ClapId, EventBuffer, Pckn};

    use super::*;
    use crate::plugin::Shared;
    use crate::settings::params::index_of;

    #[test]
    fn the_editors_stepped_values_reach_the_host_whole() {
        let shared = Shared::new().0;
        let param = |id| shared.params[index_of(id).unwrap()].as_ptr();
        let stepped =
            SteppedParams::new(&shared, &[(param("chips"), 1), (param("gain"), 2)].into());
        let mut received = EventBuffer::new();
        let mut host = clack::OutputEvents::from_buffer(&mut received);
        // SAFETY: the list is not changed, and is not used after `host` has gone.
        let events = OutputEvents::new(unsafe { host.as_raw_mut() }, &stepped);
        for id in [1, 2] {
            let event = ParamValueEvent::new(0, ClapId::new(id), Pckn::match_all(), 0.9999999);
            // SAFETY: the list and the event outlive the call.
            assert!(unsafe { try_push(&events.as_raw(), ptr::from_ref(&event).cast()) });
        }
        assert!(events.has_moved_a_param());
        let values =
            received.iter().filter_map(|event| event.as_event().map(ParamValueEvent::value));
        assert_eq!(Vec::from_iter(values), [1.0, 0.9999999]);
    }
}
