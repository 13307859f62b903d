//! Starts and releases the voices of keys. One rule keeps notes from sticking: a voice whose key is
//! not on the keyboard is released, unless a monophonic line or an arpeggio is about to take it over.

use enum_map::EnumMap;

use super::last_notes::LastNotes;
use super::seating::{Policy, Seating};
use super::{Key, Keyboard, routing, stealing};
use crate::dsp::Time;
use crate::mos::Channel;
use crate::synth::context::EngineContext;
use crate::synth::losses::HeldKey;
use crate::synth::note::Note;
use crate::synth::slots::{Slot, Slots};
use crate::synth::voice::Voice;
use crate::synth::voices::Voices;
use crate::synth::{
    Address, BySound, GlideMode, MidiChannel, Mode, Part, Patch, Priority, SoundId,
};

/// Selects the keys that a note-off or an All Notes Off message lifts.
pub enum Lift {
    Note(Address),
    Channel(MidiChannel),
}

#[derive(Clone)]
pub struct Allocator {
    keyboard: Keyboard,
    last_notes: LastNotes,
    /// The monophonic parts that have lost their key, and have an earlier held key to return to.
    /// Each sounds on until time moves, so that releasing a whole chord does not strike its last
    /// key again.
    returning: BySound<EnumMap<Part, bool>>,
    seating: Seating,
}

impl Allocator {
    pub fn new(sample_rate: f64) -> Self {
        Self {
            keyboard: Keyboard::new(sample_rate),
            last_notes: LastNotes::default(),
            returning: BySound::default(),
            seating: Seating::default(),
        }
    }

    pub fn keyboard(&self) -> &Keyboard {
        &self.keyboard
    }

    /// Puts a key down, but does not sound it.
    pub fn press(&mut self, mut note: Note, voices: &mut Voices, context: &EngineContext) -> Key {
        context.tune(&mut note);
        let (parts, pedals) =
            (routing::parts_for(&note, context), context.controllers.pedals(&note));
        let keys_before = self.keyboard.len();
        let key = self.keyboard.press(&note, parts, pedals, context.now);
        let has_replaced_a_key = self.keyboard.len() == keys_before;
        self.seating.unsettle();
        if masks_others(&key, context) {
            self.keyboard.mask_others(&note);
        }
        if has_replaced_a_key {
            // The new strike is the newest key of its parts, so they have none to return to.
            let returning = &mut self.returning[note.sound];
            *returning = returning.map(|part, returns| returns && !parts[part]);
            self.release_orphans(voices, context);
        }
        key
    }

    /// Starts a voice for each of a key's parts. Noise goes first, as it may borrow channel 1.
    pub fn sound(&mut self, key: &Key, voices: &mut Voices, context: &EngineContext) {
        let (sound, is_for_arpeggio) = (key.note.sound, routing::is_for_arpeggio(key, context));
        for part in Part::ALL {
            if key.parts[part] && !routing::runs_listing(sound, part, context) {
                let may_glide = context.sound(sound).glide_mode == GlideMode::Always
                    || is_for_arpeggio
                    || self.keyboard.playing(sound, part).nth_back(1).is_some();
                self.start_voice(&key.note, part, may_glide, voices, context);
            }
        }
        if is_for_arpeggio {
            self.keyboard.record_turn(&key.note);
        } else if masks_others(key, context) {
            self.release_orphans(voices, context);
        }
    }

    /// Lifts the finger from keys, and passes each of their updated notes to `lifted`.
    pub fn lift(
        &mut self,
        lift: Lift,
        voices: &mut Voices,
        context: &EngineContext,
        mut lifted: impl FnMut(&Note),
    ) {
        // A note that ends on its first sample is seated first, so that it is still struck.
        if let Lift::Note(address) = lift
            && self.seating.has_just_added(|note| note.is_at(address), context.now)
        {
            self.settle_seats(voices, context);
        }
        let on_lift = |note: &mut Note| {
            if note.zone_master.is_some() {
                let (sound, machine) = (context.sound_of(note), context.machine());
                note.last_controls = Some(context.controllers.own_controls(note, sound, machine));
            }
            voices.change_note(note, |voice| {
                voice.note = Note { octave: voice.note.octave, ..*note }
            });
            lifted(note);
        };
        match lift {
            Lift::Note(address) => self.keyboard.note_off(address, context.now, on_lift),
            Lift::Channel(channel) => {
                self.keyboard.lift_where(|note| note.listens_to(channel), on_lift)
            }
        }
        self.follow_pedals(voices, context);
    }

    /// Lets go of the keys that nothing holds any more. It also asks for new seats, since a controller
    /// may have changed a key's gain.
    pub fn follow_pedals(&mut self, voices: &mut Voices, context: &EngineContext) {
        self.seating.unsettle();
        let pedals = |note: &Note| context.controllers.pedals(note);
        let mut have_left = self.keyboard.drop_unheld(pedals, context.now);
        // A key that was on the keyboard twice would get two steps of an arpeggio.
        let is_arpeggiated = |note: &Note| context.mode(note.sound) == Mode::Arpeggio;
        have_left |= self.keyboard.merge_new_strikes(is_arpeggiated, context.now);
        if have_left {
            self.keys_have_left(voices, context);
        }
    }

    /// Lets go of keys, whatever holds them.
    pub fn let_go(
        &mut self,
        wanted: impl Fn(&Note) -> bool,
        voices: &mut Voices,
        context: &EngineContext,
    ) {
        self.keyboard.drop_where(wanted);
        self.keys_have_left(voices, context);
    }

    pub fn notes_mut(&mut self) -> impl Iterator<Item = &mut Note> {
        self.keyboard.notes_mut()
    }

    /// Returns the voices that are waiting for a seat, which run on although they are not heard.
    pub fn waiting_voices(&self) -> impl Iterator<Item = &Voice> {
        self.seating.waiting()
    }

    pub fn waiting_voices_mut(&mut self) -> impl Iterator<Item = &mut Voice> {
        self.seating.waiting_mut()
    }

    /// Reseats the voices after a change of patch. The engine calls it before it drops the voices
    /// of any chips that have gone, so that those voices can move.
    pub fn follow_patch(&mut self, old: &Patch, voices: &mut Voices, context: &EngineContext) {
        // Ranking the keys is slow, and automation can come every few samples.
        let for_seating = |patch: &Patch| (patch.machine.chips, patch.machine.priority);
        if for_seating(old) != for_seating(&context.patch) {
            self.seating.unsettle();
        }
        if old.machine.chips > context.machine().chips {
            self.settle_seats(voices, context);
        }
    }

    /// Asks for the seats to be given out again, because a channel's level may have changed.
    pub fn follow_band(&mut self) {
        self.seating.unsettle();
    }

    /// Lets each held note take up a sequence that its part has just been given.
    pub fn follow_sequences(&mut self, voices: &mut Voices, context: &EngineContext) {
        for voice in self.seating.waiting_mut() {
            voice.follow_sequences(context);
        }
        for slot in voices.busy() {
            let mut borrows_channel_one = false;
            voices.change(slot, |voice| borrows_channel_one = voice.follow_sequences(context));
            if borrows_channel_one {
                self.move_aside(slot.beside(Channel::One), voices, context);
            }
        }
        self.seating.unsettle();
    }

    /// Tunes the notes again, and ranks them again, after a tuning may have changed.
    pub fn follow_tuning(&mut self, voices: &mut Voices, context: &EngineContext) {
        let of_voices = voices.iter_mut().map(|voice| &mut voice.note);
        for note in self.keyboard.notes_mut().chain(of_voices) {
            context.tune(note);
        }
        self.seating.unsettle();
    }

    /// Acts on all the events of one moment together. The engine calls it just before time moves
    /// on.
    pub fn settle(&mut self, voices: &mut Voices, context: &EngineContext) {
        self.return_to_held_keys(voices, context);
        self.settle_seats(voices, context);
    }

    /// Ticks the voices that are waiting for a seat, and seats any whose time has come.
    pub fn tick(&mut self, voices: &mut Voices, context: &EngineContext) {
        self.seating.tick(voices, context);
        self.settle_seats(voices, context);
    }

    /// Returns the times at which the seats must be given out again.
    pub fn deadlines(&self) -> impl Iterator<Item = Time> {
        self.seating.deadlines()
    }

    /// Gives a slot to a MIDI channel that has just been put in mono mode, if `priority` seats voices.
    pub fn reserve_slot(&mut self, channel: MidiChannel, voices: &Voices, context: &EngineContext) {
        if Policy::of(context.sound_on(channel), Part::One, context) == Policy::Seating {
            self.seating.reserve(channel, voices, context);
        }
    }

    /// Returns the slots that were last given to a MIDI channel in mono mode. Only the `Outer`
    /// priorities keep track of that.
    pub fn mono_slots(&self, context: &EngineContext) -> Slots {
        self.seating.lines().slots_of(|channel| context.controllers.is_mono(channel))
    }

    /// Describes each key that a finger holds for a tone, unless its MIDI channel is turned right
    /// down. In an arpeggio a pedal counts too, since it keeps a key waiting for its turn.
    pub fn held_keys(
        &self,
        voices: &Voices,
        context: &EngineContext,
    ) -> impl Iterator<Item = HeldKey> {
        let is_arpeggio = |key: &Key| context.mode(key.note.sound) == Mode::Arpeggio;
        let is_wanted = move |key: &&Key| {
            (key.note.finger_down || is_arpeggio(key)) && context.controls(&key.note).gain > 0.0
        };
        self.keyboard.tones().filter(is_wanted).map(move |key| {
            let all = voices.iter().map(|(_, voice)| voice).chain(self.seating.taking_turns());
            let mut own = all.filter(|voice| voice.part != Part::Noise && voice.note.is(&key.note));
            let first = own.next();
            HeldKey {
                serial: key.note.serial,
                has_voice: is_arpeggio(key) || first.is_some(),
                is_heard: key.has_had_turn
                    || first.into_iter().chain(own).any(|voice| !voice.is_new),
            }
        })
    }

    fn settle_seats(&mut self, voices: &mut Voices, context: &EngineContext) {
        match context.machine().priority {
            Priority::Newest => self.seating.clear(),
            _ => self.seating.settle(&self.keyboard, voices, context),
        }
    }

    /// Returns each monophonic part or MIDI channel that has lost its key to the latest key that is
    /// still held.
    fn return_to_held_keys(&mut self, voices: &mut Voices, context: &EngineContext) {
        let returning = std::mem::take(&mut self.returning);
        let mut has_spared_voices = false;
        while let Some(key) = self.keyboard.unmask_next() {
            has_spared_voices = true;
            for part in Part::TONES.into_iter().filter(|part| key.parts[*part]) {
                self.start_voice(&key.note, part, true, voices, context);
            }
            self.seating.unsettle();
        }
        if returning != BySound::default() {
            has_spared_voices = true;
            for sound in context.band.ids() {
                for part in Part::ALL.into_iter().filter(|part| returning[sound][*part]) {
                    if let Some(note) = self.key_to_return_to(sound, part, context) {
                        self.start_voice(&note, part, true, voices, context);
                    }
                }
            }
        }
        if has_spared_voices {
            self.release_orphans(voices, context);
        }
    }

    /// Forgets the keys of the `wanted` sounds that are no longer held, so that no new note glides
    /// from one of them or follows it to its channel.
    pub fn forget_released_keys(&mut self, wanted: impl Fn(SoundId) -> bool) {
        self.seating.forget_lines();
        self.last_notes.forget(|note| wanted(note.sound) && !self.keyboard.holds(note));
    }

    fn keys_have_left(&mut self, voices: &mut Voices, context: &EngineContext) {
        self.seating.unsettle();
        let in_use = self.keyboard.parts_in_use();
        for sound in context.band.ids() {
            self.returning[sound] = in_use[sound].map(|part, has_key| {
                has_key && self.key_to_return_to(sound, part, context).is_some()
            });
        }
        self.release_orphans(voices, context);
    }

    fn key_to_return_to(
        &self,
        sound: SoundId,
        part: Part,
        context: &EngineContext,
    ) -> Option<Note> {
        if !routing::is_monophonic(sound, part, context) {
            return None;
        }
        let newest = self.keyboard.playing(sound, part).next_back()?;
        let returns = !routing::is_for_arpeggio(newest, context)
            && !self.last_notes.is_last(&newest.note, part);
        returns.then_some(newest.note)
    }

    /// Releases the voices whose keys have gone, unless they are spared for a next note.
    fn release_orphans(&self, voices: &mut Voices, context: &EngineContext) {
        let is_spared = |&Voice { note, part, .. }: &Voice| {
            self.returning[note.sound][part]
                || self.keyboard.has_key_to_unmask(note.channel)
                // An arpeggio's tone sounds on to the next step, so that the pattern has no gap.
                || (part == Part::One
                    && routing::arpeggio_carries_on(note.sound, &self.keyboard, context))
        };
        let is_orphan = |voice: &Voice| {
            voice.is_held() && !self.keyboard.holds(&voice.note) && !is_spared(voice)
        };
        voices.change_where(is_orphan, |voice| voice.release(context));
    }

    fn start_voice(
        &mut self,
        note: &Note,
        part: Part,
        may_glide: bool,
        voices: &mut Voices,
        context: &EngineContext,
    ) {
        // A silent tone would only keep a channel from the other sounds.
        let is_silent_tone = part != Part::Noise && context.sound_of(note).parts[part].volume == 0;
        if is_silent_tone && context.band.has_sounds() {
            return self.last_notes.remember(note, part);
        }
        // A mono MIDI channel that has a seat hands it from note to note.
        let inherits_seat = routing::is_on_mono_channel(note, part, context)
            && voices.iter().any(|(_, old)| routing::continues_line(note, part, context)(old));
        if Policy::of(note.sound, part, context) == Policy::Stealing || inherits_seat {
            self.steal_slot(note, part, may_glide, voices, context);
        } else {
            self.wait_for_seat(note, may_glide, context);
        }
    }

    /// Starts a voice of Part 1 among those that are waiting. It may get a seat before time moves on.
    fn wait_for_seat(&mut self, note: &Note, may_glide: bool, context: &EngineContext) {
        let mut voice = Voice::for_key(note, Part::One, context);
        voice.glide = self.last_notes.glide_to(&voice, None, may_glide, context);
        voice.start(None, context);
        self.seating.add(voice, &self.keyboard);
    }

    /// Starts a voice on the slot that `stealing` picks, or slurs to its key in legato.
    fn steal_slot(
        &mut self,
        note: &Note,
        part: Part,
        may_glide: bool,
        voices: &mut Voices,
        context: &EngineContext,
    ) {
        let mut voice = Voice::for_key(note, part, context);
        let sound = context.sound_of(note);
        if let Some(drum) = voice.drum() {
            if drum.is_turned_off(sound) {
                return;
            }
            if drum.chokes_others() {
                voices.choke(|its_note, other| {
                    its_note.sound == note.sound && other.is_some_and(|it| drum.chokes(it))
                });
            }
        }
        let Some(slot) = stealing::slot_for(&voice, voices, context) else { return };
        let last = voices.get(slot);
        let continued = last.filter(|last| routing::continues_line(note, part, context)(last));
        let glide = self.last_notes.glide_to(&voice, continued, may_glide, context);

        let can_slur = |last: &Voice| last.can_slur_to(note, part, context);
        if sound.legato && continued.is_some_and(can_slur) {
            return voices.change(slot, |voice| voice.slur(*note, glide));
        }
        voice.glide = glide;
        voice.start(last, context);
        if let Some(last) = last {
            voice.merge_drums(last, context);
        }
        let displaced = voices.replace(slot, voice).filter(|old| old.note.sound != note.sound);
        self.seating.take_displaced(displaced, &self.keyboard, context);
        if voice.borrows_channel_one() {
            self.move_aside(slot.beside(Channel::One), voices, context);
        }
    }

    /// Moves the tone off a channel that tuned noise has borrowed, or ends it if there is no room.
    /// A tone stays there unheard if it is tied to channel 1, as a listing's is, or a unison's
    /// whose own noise it is. A seated tone is left for the seating to move.
    fn move_aside(&mut self, borrowed: Slot, voices: &mut Voices, context: &EngineContext) {
        let borrower = voices.get(borrowed.beside(Channel::Noise)).map(|noise| noise.note.sound);
        let may_move = |voice: &Voice| {
            let sound = voice.note.sound;
            (routing::tones_use_any_channel(sound, context) || borrower != Some(sound))
                && Policy::of(sound, Part::One, context) == Policy::Stealing
                && !voice.is_listing()
        };
        if voices.get(borrowed).is_some_and(may_move)
            && let Some(mut voice) = voices.remove(borrowed)
            && let Some(slot) = stealing::slot_for_displaced(&voice, voices, context)
        {
            voice.seeks_unison = true;
            let displaced = voices.replace(slot, voice);
            self.seating.take_displaced(displaced, &self.keyboard, context);
        }
    }
}

/// Whether the key takes the place of the others on its MIDI channel.
fn masks_others(key: &Key, context: &EngineContext) -> bool {
    let is_mono = |part| key.parts[part] && routing::is_on_mono_channel(&key.note, part, context);
    Part::TONES.into_iter().any(is_mono)
}
