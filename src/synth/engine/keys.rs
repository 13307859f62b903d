//! Keys going down and up. One rule keeps notes from sticking: a voice whose key is not on the
//! keyboard is released.

use super::Engine;
use super::allocation::TONES;
use crate::mos::Channel;
use crate::synth::arpeggio::Arpeggio;
use crate::synth::event::Note;
use crate::synth::keyboard::Key;
use crate::synth::listing::Run;
use crate::synth::voice::{Lifetime, Voice};
use crate::synth::{Address, MidiChannel, Mode};

pub(super) enum Lift {
    Note(Address),
    Channel(MidiChannel),
}

impl Engine {
    pub(super) fn press(&mut self, note: Note) {
        if !self.is_playing() {
            self.phrase = Lifetime::starting(self.now);
        }
        self.phrase.key_up = None;
        let parts = self.parts_for(&note);
        let pedals = self.controllers.pedals(&note);
        let (key, replaced_another) = self.keyboard.press(note, parts, pedals, self.now);
        if replaced_another {
            self.release_orphans([false; 4]);
        }
        if self.is_for_arpeggio(&key) {
            self.arpeggio.get_or_insert(Arpeggio::new(self.now));
        } else {
            self.sound(&key, false);
        }
    }

    /// By [`Channel`].
    fn parts_for(&self, note: &Note) -> [bool; 4] {
        let patch = &self.patch;
        let is_noise = note.channel == MidiChannel::NOISE_PADS
            || self.controllers.is_noise_channel(note.channel, patch)
            || (patch.mode == Mode::Multi && note.channel.ordinal() == 4)
            || note.key < patch.noise_split;
        let tones = TONES.map(|part| match patch.mode {
            _ if is_noise => false,
            Mode::Unison => true,
            Mode::Multi => part as u8 == note.channel.ordinal(),
            Mode::Poly | Mode::Mono | Mode::Arpeggio | Mode::Listing => part == Channel::One,
        });
        [is_noise || (patch.noise_layer && tones.contains(&true)), tones[0], tones[1], tones[2]]
    }

    fn is_for_arpeggio(&self, key: &Key) -> bool {
        self.patch.mode == Mode::Arpeggio && key.plays(Channel::One)
    }

    pub(super) fn lift(&mut self, lift: Lift) {
        let lifted = |note: &mut Note| {
            if note.zone_master.is_some() {
                note.last_controls = Some(self.controllers.own_controls(note, &self.patch));
            }
            let is_its_own = |voice: &Voice| voice.note.serial == note.serial;
            self.voices.change_where(is_its_own, |voice| voice.note = *note);
            for run in self.runs.iter_mut().flatten().filter(|run| run.note.serial == note.serial) {
                run.note = *note;
            }
        };
        match lift {
            Lift::Note(address) => self.keyboard.note_off(address, self.now, lifted),
            Lift::Channel(channel) => self.keyboard.lift_where(|note| note.obeys(channel), lifted),
        }
        self.let_go_of_unheld_keys();
    }

    pub(super) fn let_go_of_unheld_keys(&mut self) {
        if self.keyboard.drop_unheld(|note| self.controllers.pedals(note)) {
            self.keys_have_left();
        }
    }

    /// Lets go of every key and pedal, as at the end of a piece. One-shots play out.
    pub fn let_go_of_everything(&mut self) {
        self.keyboard.drop_where(|_| true);
        self.keys_have_left();
    }

    pub(super) fn choke(&mut self, wanted: impl Fn(&Note) -> bool) {
        self.voices.choke(|note, _| wanted(note));
        for run in &mut self.runs {
            if run.as_ref().is_some_and(|run| wanted(&run.note)) {
                *run = None;
            }
        }
        self.keyboard.drop_where(wanted);
        self.keys_have_left();
    }

    /// As MPE asks, a channel that joins or leaves a zone stops its notes.
    pub(super) fn choke_notes_whose_zone_has_moved(&mut self) {
        let zone_master = self.controllers.zone_masters(&self.patch);
        self.choke(|note| note.zone_master != zone_master(note.channel));
    }

    /// Ends every drone and one-shot, and keeps the notes that are held now from becoming drones.
    pub(super) fn stop_drones(&mut self) {
        self.voices.change_where(|_| true, |voice| voice.may_drone = false);
        self.runs.iter_mut().flatten().for_each(Run::end_at_key_up);
    }

    fn keys_have_left(&mut self) {
        self.lines_may_return = true;
        self.release_orphans(Channel::ALL.map(|part| self.key_to_return_to(part).is_some()));
    }

    /// Last-note priority: a line goes back to the latest key that is still held. This waits until
    /// time moves on, so that a chord let go all at once does not strike its last key again.
    pub(super) fn return_lines(&mut self) {
        if std::mem::take(&mut self.lines_may_return) {
            for part in Channel::ALL {
                if let Some(note) = self.key_to_return_to(part) {
                    self.sound_part(note, part, true);
                }
            }
            self.release_orphans([false; 4]);
        }
    }

    fn key_to_return_to(&self, part: Channel) -> Option<Note> {
        let newest = self.keyboard.playing(part).next_back()?;
        let was_last =
            self.last_notes[part as usize].is_some_and(|last| last.serial == newest.note.serial);
        (self.plays_one_line(part) && !was_last && !self.is_for_arpeggio(newest))
            .then_some(newest.note)
    }

    /// `spared` is by part.
    fn release_orphans(&mut self, mut spared: [bool; 4]) {
        let keyboard = &self.keyboard;
        self.arpeggio.take_if(|_| keyboard.playing(Channel::One).next().is_none());
        // An arpeggio's tone sounds on to the next step, so that the pattern has no gap.
        spared[Channel::One as usize] |= self.arpeggio.is_some();
        let is_orphan = |voice: &Voice| {
            voice.is_held() && !spared[voice.part as usize] && !keyboard.holds(&voice.note)
        };
        self.voices.change_where(is_orphan, |voice| voice.release(&self.patch, self.now));
        self.runs
            .iter_mut()
            .flatten()
            .filter(|run| !keyboard.holds(&run.note))
            .for_each(Run::key_up);
        if keyboard.is_empty() {
            self.phrase.key_up.get_or_insert(self.now);
        }
    }
}
