//! A system-exclusive message on its way through the framework's queues.
//!
//! Every event in those queues is as large as the largest, and a whole tuning takes 400 bytes. So a
//! message is kept outside its event, and a large chord does not drag that room through the cache.

use std::sync::{Arc, LazyLock};

use crossbeam_queue::ArrayQueue;
use nice_plug::prelude::SysExMessage;

use crate::synth::SysEx;

/// This many messages can wait at once, over all the instances. Any more are allocated, as the
/// framework's own events are once its queue is full.
const PLACES: usize = 4096;

/// The places that no message is using. All the instances share them, because the framework parses a
/// message without saying which instance it is for.
static FREE_PLACES: LazyLock<ArrayQueue<Arc<SysEx>>> = LazyLock::new(|| {
    let places = ArrayQueue::new(PLACES);
    while places.push(Arc::new(SysEx::GeneralMidiOff)).is_ok() {}
    places
});

/// A system-exclusive message that the instrument understood. It is `None` only while it is dropped.
#[derive(Clone, Debug, PartialEq)]
pub struct HostSysEx(Option<Arc<SysEx>>);

impl HostSysEx {
    /// Allocates the places for messages, unless that has been done. Call it before the audio thread
    /// runs.
    pub(super) fn reserve_places() {
        LazyLock::force(&FREE_PLACES);
    }

    pub(super) fn message(&self) -> Option<&SysEx> {
        self.0.as_deref()
    }
}

impl SysExMessage for HostSysEx {
    type Buffer = [u8; 0];

    fn from_buffer(buffer: &[u8]) -> Option<Self> {
        let message = SysEx::parse(buffer)?;
        let mut place = FREE_PLACES.pop().unwrap_or_else(|| Arc::new(message));
        // A free place has no other owner, so this does not allocate.
        *Arc::make_mut(&mut place) = message;
        Some(Self(Some(place)))
    }

    /// The instrument has no MIDI output.
    fn as_buffer(&self) -> (Self::Buffer, usize) {
        ([], 0)
    }
}

impl Drop for HostSysEx {
    /// The VST3 wrapper clones each event, and only the last copy gives the place back.
    fn drop(&mut self) {
        if let Some(place) = self.0.take().filter(|place| Arc::strong_count(place) == 1) {
            FREE_PLACES.push(place).ok();
        }
    }
}

#[cfg(test)]
mod tests {
    use nice_plug::prelude::NoteEvent;

    use super::*;

    fn master_volume(number: usize) -> [u8; 6] {
        [0x7f, 0x7f, 0x04, 0x01, (number % 128) as u8, (number / 128) as u8]
    }

    #[test]
    fn an_event_has_no_room_for_a_message() {
        assert!(size_of::<NoteEvent<HostSysEx>>() <= 32);
    }

    #[test]
    fn more_messages_than_there_are_places_are_all_kept() {
        let messages = (0..PLACES + 9).map(master_volume);
        let waiting =
            Vec::from_iter(messages.clone().map(|it| HostSysEx::from_buffer(&it).unwrap()));
        for (message, bytes) in waiting.iter().zip(messages) {
            assert_eq!(message.message(), SysEx::parse(&bytes).as_ref());
        }
    }

    #[test]
    fn a_copy_keeps_its_message_while_the_places_are_used_again() {
        let copy = HostSysEx::from_buffer(&master_volume(1)).unwrap().clone();
        for _ in 0..2 * PLACES {
            HostSysEx::from_buffer(&master_volume(2));
        }
        assert_eq!(copy.message(), SysEx::parse(&master_volume(1)).as_ref());
    }
}
