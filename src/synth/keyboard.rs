//! The keys that are held, by a finger or a pedal, in the order that they were played.

use arrayvec::ArrayVec;

use super::Address;
use super::event::Note;
use crate::mos::Channel;

const MOST_KEYS: usize = 128;

#[derive(Clone, Copy, Debug)]
pub struct Key {
    pub note: Note,
    /// By [`Channel`], the parts that it plays.
    pub parts: [bool; 4],
    finger_down: bool,
    /// Whether the sostenuto pedal caught it. `None` while that pedal is up.
    caught: Option<bool>,
}

impl Key {
    pub fn plays(&self, part: Channel) -> bool {
        self.parts[part as usize]
    }
}

#[derive(Debug, Default)]
pub struct Keyboard {
    keys: ArrayVec<Key, MOST_KEYS>,
}

impl Keyboard {
    /// Gives the new key, and whether another made way: the same key struck again, or the oldest if
    /// there is no room. So one note-off always ends a key, however often it was struck.
    pub fn press(&mut self, note: Note, parts: [bool; 4], sostenuto_is_down: bool) -> (Key, bool) {
        let same = self.keys.iter().position(|old| {
            let both_wanted =
                old.finger_down && old.note.id.zip(note.id).is_some_and(|(old, new)| old != new);
            (old.note.channel, old.note.key) == (note.channel, note.key) && !both_wanted
        });
        let caught =
            same.map_or(sostenuto_is_down.then_some(false), |index| self.keys[index].caught);
        let replaced =
            same.or(self.keys.is_full().then_some(0)).map(|index| self.keys.remove(index));
        let key = Key { note, parts, finger_down: true, caught };
        self.keys.push(key);
        (key, replaced.is_some())
    }

    pub fn lift_fingers(&mut self, lifted: impl Fn(&Note) -> bool) {
        self.keys
            .iter_mut()
            .filter(|key| lifted(&key.note))
            .for_each(|key| key.finger_down = false);
    }

    /// Drops the keys that nothing holds, and says whether there were any. `pedals` gives a
    /// channel's sustain and sostenuto.
    pub fn drop_unheld(&mut self, pedals: impl Fn(u8) -> (bool, bool)) -> bool {
        let before = self.keys.len();
        self.keys.retain(|key| {
            let (sustain, sostenuto) = pedals(key.note.channel);
            key.caught = sostenuto.then(|| key.caught.unwrap_or(key.finger_down));
            key.finger_down || sustain || key.caught == Some(true)
        });
        self.keys.len() < before
    }

    pub fn drop_at(&mut self, address: Address) {
        self.keys.retain(|key| !key.note.is_at(address));
    }

    pub fn holds(&self, note: &Note) -> bool {
        self.keys.binary_search_by_key(&note.serial, |key| key.note.serial).is_ok()
    }

    pub fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    pub fn playing(&self, part: Channel) -> impl DoubleEndedIterator<Item = &Key> + Clone {
        self.keys.iter().filter(move |key| key.plays(part))
    }

    pub fn notes_mut(&mut self) -> impl Iterator<Item = &mut Note> {
        self.keys.iter_mut().map(|key| &mut key.note)
    }
}
