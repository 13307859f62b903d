//! The keys that are held, by a finger or a pedal, in the order that they were played.

use std::collections::VecDeque;

use enum_map::EnumMap;

use crate::dsp::Time;
use crate::synth::controllers::Pedals;
use crate::synth::note::Note;
use crate::synth::{Address, BySound, MidiChannel, Part, SoundId};

pub const MAX_KEYS: usize = 128;
/// At a loop point, or between notes that touch, a host may strike a key just before it ends that
/// key's last note. A note-off that comes this soon after such a strike is taken to end the old
/// note.
pub const LATE_NOTE_OFF_SECONDS: f64 = 0.01;

#[derive(Clone, Copy, Debug)]
pub struct Key {
    pub note: Note,
    pub parts: EnumMap<Part, bool>,
    struck: Time,
    /// The time since which the key has been held without a break, over any number of strikes.
    pub held_since: Time,
    /// Whether the last strike's note-off has just come, on the same sample as this strike. That is
    /// a break in holding the key, unless a pedal is down.
    has_ended_last_strike: bool,
    /// The number of earlier strikes of this key whose note-offs have yet to come.
    note_offs_due: u8,
    /// Whether the sostenuto pedal caught the key. It is `None` while that pedal is up.
    caught: Option<bool>,
    /// Whether a later key has taken this one's place, on a MIDI channel that plays one key at a
    /// time. A masked key has no voice, so `find`, `holds` and `tones` skip it.
    is_masked: bool,
    /// Whether the key has had a turn in the arpeggio.
    pub has_had_turn: bool,
}

impl Key {
    /// Returns the key as the arpeggio plays it, some octaves up.
    pub fn in_octave(&self, octave: u8) -> Self {
        Self { note: Note { octave, ..self.note }, ..*self }
    }

    fn plays_tone(&self) -> bool {
        Part::TONES.into_iter().any(|part| self.parts[part])
    }

    fn gives_way_to(&self, note: &Note) -> bool {
        let ids_differ = || self.note.id.zip(note.id).is_some_and(|(old, new)| old != new);
        self.note.is_same_key(note) && !(self.note.finger_down && ids_differ())
    }
}

#[derive(Clone, Debug)]
pub struct Keyboard {
    /// The queue never outgrows its first capacity, so the audio thread does not allocate. Only an
    /// offline render clones it, which loses that capacity.
    keys: VecDeque<Key>,
    late_note_off: Time,
    last_serial: u64,
}

impl Keyboard {
    pub fn new(sample_rate: f64) -> Self {
        let frames = (sample_rate * LATE_NOTE_OFF_SECONDS).ceil() as usize;
        Self {
            keys: VecDeque::with_capacity(MAX_KEYS),
            late_note_off: Time::from_frames(frames),
            last_serial: 0,
        }
    }

    /// Returns the serial for the next note that is pressed.
    pub fn next_serial(&self) -> u64 {
        self.last_serial + 1
    }

    /// Puts a key down and returns it. It replaces an earlier strike of the same key, or an old key if
    /// the keyboard is full. Two strikes of a key are both kept only if their ids differ and a finger
    /// still holds the first.
    pub fn press(
        &mut self,
        note: &Note,
        parts: EnumMap<Part, bool>,
        pedals: Pedals,
        now: Time,
    ) -> Key {
        let (mut caught, mut held_since, mut note_offs_due) =
            (pedals.sostenuto.then_some(false), now, 0);
        let mut leaving = self.keys.iter().position(|old| old.gives_way_to(note));
        if let Some(old) = leaving.and_then(|index| self.keys.get(index)) {
            (caught, held_since) = (old.caught, old.held_since);
            if old.note.finger_down && old.note.id == note.id {
                let is_recent = now - old.struck <= self.late_note_off;
                note_offs_due = if is_recent { old.note_offs_due.saturating_add(1) } else { 1 };
            }
        } else if self.keys.len() == MAX_KEYS {
            leaving = self.keys.iter().position(|old| !old.note.finger_down).or(Some(0));
        }
        if let Some(index) = leaving {
            self.keys.remove(index);
        }
        let key = Key {
            note: *note,
            parts,
            struck: now,
            held_since,
            has_ended_last_strike: false,
            note_offs_due,
            caught,
            is_masked: false,
            has_had_turn: false,
        };
        self.last_serial = note.serial;
        self.keys.push_back(key);
        key
    }

    /// Takes a note-off, and passes each note that it lifts to `lifted`.
    pub fn note_off(&mut self, address: Address, now: Time, mut lifted: impl FnMut(&mut Note)) {
        let is_for_one_key = address.channel.is_some() && address.key.is_some();
        for key in self.keys.iter_mut().filter(|key| key.note.is_at(address)) {
            if is_for_one_key && key.note_offs_due > 0 && now - key.struck <= self.late_note_off {
                key.note_offs_due -= 1;
                key.has_ended_last_strike = key.struck == now;
            } else if key.note.finger_down {
                key.note.finger_down = false;
                lifted(&mut key.note);
            }
        }
    }

    /// Lifts the finger from the `wanted` notes, and passes each of them to `lifted`.
    pub fn lift_where(
        &mut self,
        wanted: impl Fn(&Note) -> bool,
        mut lifted: impl FnMut(&mut Note),
    ) {
        for note in self.notes_mut().filter(|note| note.finger_down && wanted(note)) {
            note.finger_down = false;
            lifted(note);
        }
    }

    /// Drops the keys that nothing holds. Returns whether any key has been let go, even if it was
    /// struck again on this sample.
    pub fn drop_unheld(&mut self, pedals: impl Fn(&Note) -> Pedals, now: Time) -> bool {
        let (before, mut has_break) = (self.keys.len(), false);
        self.keys.retain_mut(|key| {
            let Pedals { sustain, sostenuto } = pedals(&key.note);
            key.caught = sostenuto.then(|| key.caught.unwrap_or(key.note.finger_down));
            let is_pedalled = sustain || key.caught == Some(true);
            if std::mem::take(&mut key.has_ended_last_strike) && !is_pedalled {
                (key.held_since, has_break) = (now, true);
            }
            key.note.finger_down || (is_pedalled && !key.is_masked)
        });
        has_break || self.keys.len() < before
    }

    /// Lets each `wanted` key that was struck on this sample replace an earlier strike that only a
    /// pedal holds now. It would have done so if the earlier strike's note-off had come first. Returns
    /// whether any key was replaced.
    pub fn merge_new_strikes(&mut self, wanted: impl Fn(&Note) -> bool, now: Time) -> bool {
        let before = self.keys.len();
        let mut index = self.keys.partition_point(|key| key.struck != now);
        while let Some(new) = self.keys.get(index) {
            let is_replaced = |old: &Key| !old.note.finger_down && old.note.is_same_key(&new.note);
            let place = wanted(&new.note).then(|| self.keys.range(..index).position(is_replaced));
            match place.and_then(|place| self.keys.remove(place?)) {
                Some(old) => {
                    let new = &mut self.keys[index - 1];
                    (new.caught, new.held_since) = (old.caught, old.held_since);
                }
                None => index += 1,
            }
        }
        self.keys.len() < before
    }

    pub fn drop_where(&mut self, wanted: impl Fn(&Note) -> bool) {
        self.keys.retain(|key| !wanted(&key.note));
    }

    pub fn holds(&self, note: &Note) -> bool {
        self.find(note).is_some()
    }

    pub fn holds_key(&self, channel: MidiChannel, key: u8) -> bool {
        self.keys.iter().any(|held| (held.note.channel, held.note.key) == (channel, key))
    }

    pub fn find(&self, note: &Note) -> Option<&Key> {
        self.keys.get(self.index_of(note)?).filter(|key| !key.is_masked)
    }

    /// The keys are in the order that they were played, which is the order of their serials.
    fn index_of(&self, note: &Note) -> Option<usize> {
        self.keys.binary_search_by_key(&note.serial, |key| key.note.serial).ok()
    }

    pub fn record_turn(&mut self, note: &Note) {
        if let Some(index) = self.index_of(note) {
            self.keys[index].has_had_turn = true;
        }
    }

    /// Masks the other keys that play tones on the note's MIDI channel. Those that only a pedal
    /// holds are dropped, as they will not be heard again.
    pub fn mask_others(&mut self, note: &Note) {
        self.keys.retain_mut(|key| {
            key.is_masked |=
                key.note.channel == note.channel && !key.note.is(note) && key.plays_tone();
            key.note.finger_down || !key.is_masked
        });
    }

    /// Whether the key that masked a MIDI channel's other keys has gone, so that one of them is due
    /// to sound again.
    pub fn has_key_to_unmask(&self, channel: MidiChannel) -> bool {
        let on_channel = |key: &&Key| key.note.channel == channel && key.plays_tone();
        self.keys.iter().rfind(on_channel).is_some_and(|newest| newest.is_masked)
    }

    /// Unmasks a key that is due to sound again, and returns it.
    pub fn unmask_next(&mut self) -> Option<Key> {
        let is_due = |key: &Key| key.is_masked && self.has_key_to_unmask(key.note.channel);
        let index = self.keys.iter().rposition(is_due)?;
        self.keys[index].is_masked = false;
        Some(self.keys[index])
    }

    /// Returns the keys that play a tone, and are not masked.
    pub fn tones(&self) -> impl Iterator<Item = &Key> {
        self.keys.iter().filter(|key| key.plays_tone() && !key.is_masked)
    }

    pub fn len(&self) -> usize {
        self.keys.len()
    }

    pub fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    /// Returns the keys that play one part of one sound.
    pub fn playing(
        &self,
        sound: SoundId,
        part: Part,
    ) -> impl DoubleEndedIterator<Item = &Key> + Clone {
        self.keys.iter().filter(move |key| key.note.sound == sound && key.parts[part])
    }

    /// Returns the parts of each sound that have a key down, in one pass over the keys.
    pub fn parts_in_use(&self) -> BySound<EnumMap<Part, bool>> {
        let mut in_use = BySound::<EnumMap<Part, bool>>::default();
        for key in self.keys.iter() {
            let parts = &mut in_use[key.note.sound];
            *parts = parts.map(|part, is_used| is_used | key.parts[part]);
        }
        in_use
    }

    pub fn notes(&self) -> impl Iterator<Item = &Note> {
        self.keys.iter().map(|key| &key.note)
    }

    pub fn notes_mut(&mut self) -> impl Iterator<Item = &mut Note> {
        self.keys.iter_mut().map(|key| &mut key.note)
    }
}
