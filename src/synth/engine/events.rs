//! How the engine takes notes, controllers and SysEx. Each event takes effect on the next sample to
//! be rendered.

use super::Engine;
use crate::synth::context::EngineContext;
use crate::synth::controllers::numbers::{
    ALL_NOTES_OFF, ALL_SOUND_OFF, DATA_ENTRY_HIGH, MONO_MODE, RESET_CONTROLLERS, is_data_entry,
};
use crate::synth::keys::{Key, Lift, routing, stealing};
use crate::synth::note::Note;
use crate::synth::{Event, Expression, MidiChannel, Part, Port, SoundId, SysEx};

impl Engine {
    pub fn handle(&mut self, event: Event) {
        let controllers = &mut self.context.controllers;
        let Some(event) = controllers.receive(event) else { return };
        match event {
            Event::NoteOn { channel, key, id, velocity } => {
                let serial = self.allocator.keyboard().next_serial();
                let note = self.context.assign(Note::new(serial, channel, key, id, velocity));
                if self.context.band.is_heard(note.player()) {
                    self.press(note);
                }
            }
            Event::NoteOff(address) => self.lift(Lift::Note(address)),
            Event::Choke(address) => self.choke(|note| note.is_at(address)),
            Event::Expression(address, expression) => {
                self.express(|note| note.is_at(address), expression)
            }
            Event::Controller { channel, number, value } => self.control(channel, number, value),
            Event::Bend { channel, value } => {
                controllers.set_bend(channel, value);
                self.mark(|note| note.listens_to(channel));
            }
            Event::Pressure { channel, value } => {
                controllers.set_pressure(channel, value);
                self.mark(|note| note.listens_to(channel));
            }
            Event::Program { channel, number } => controllers.set_program(channel, number),
            Event::Panic => {
                controllers.release_pedals_and_wheels();
                self.choke(|_| true);
                self.allocator.forget_released_keys(|_| true);
            }
        }
    }

    pub fn handle_sysex(&mut self, port: Port, message: &SysEx) {
        match *message {
            SysEx::Reset(standard) => {
                self.choke(|note| note.channel.port() == port || note.channel.is_for_pads());
                self.context.controllers.reset(port, standard);
                self.context.retuning.reset(port);
                self.context.sysex_table = None;
            }
            SysEx::Master(setting) => self.context.controllers.set_master(setting),
            SysEx::GeneralMidiOff => self.context.controllers.turn_general_midi_off(port),
            SysEx::Parameters(ref parameters) => self.context.set_parameters(port, parameters),
            SysEx::Table(table) => self.context.sysex_table = Some(table),
            SysEx::Tuning(ref message) => self.context.retuning.apply(port, message),
        }
        self.allocator.follow_tuning(&mut self.voices, &self.context);
        self.mark_all();
    }

    /// Lets go of every key and pedal, as at the end of a piece. One-shots play out.
    pub fn let_go_of_everything(&mut self) {
        self.let_go(|_| true);
    }

    fn control(&mut self, channel: MidiChannel, number: u8, value: u8) {
        let id = self.context.sound_on(channel);
        let EngineContext { controllers, patch, band, .. } = &mut *self.context;
        let sound = band.sound(id, &patch.sound);
        controllers.set_controller(channel, [number, value], sound, &patch.machine);
        match number {
            DATA_ENTRY_HIGH => self.choke_notes_whose_zone_has_moved(),
            ALL_SOUND_OFF => self.choke(|note| note.listens_to(channel)),
            RESET_CONTROLLERS => {
                self.express(|note| note.listens_to(channel), Expression::Vibrato(0.0))
            }
            // As MIDI asks, a pedal that is down still holds its notes.
            ALL_NOTES_OFF.. => self.lift(Lift::Channel(channel)),
            _ => {}
        }
        if number == MONO_MODE {
            self.allocator.reserve_slot(channel, &self.voices, &self.context);
        }
        if is_data_entry(number) {
            self.allocator.follow_tuning(&mut self.voices, &self.context);
        }
        self.allocator.follow_pedals(&mut self.voices, &self.context);
        self.follow_keys();
        // A registered parameter can reach other channels, as an MPE zone's bend range does.
        if is_data_entry(number) {
            self.mark_all();
        } else {
            self.mark(|note| note.listens_to(channel));
        }
    }

    /// Tells the clocks and the drums that keys have come or gone.
    fn follow_keys(&mut self) {
        if !self.clocks.arpeggiator.is_idle() {
            SoundId::all().for_each(|sound| self.stop_arpeggio_if_all_keys_are_new(sound));
        }
        self.clocks.follow_keys(self.allocator.keyboard(), &self.context);
        self.sweeps.follow_keys(self.allocator.keyboard(), &mut self.voices, &self.context);
    }

    /// The arpeggio then starts again, just as it does when the old keys are lifted before the new ones
    /// are pressed.
    fn stop_arpeggio_if_all_keys_are_new(&mut self, sound: SoundId) {
        let (keyboard, context) = (self.allocator.keyboard(), &self.context);
        if self.clocks.arpeggiator.is_running(sound)
            && !routing::arpeggio_carries_on(sound, keyboard, context)
        {
            self.clocks.arpeggiator.set_running(sound, false, context.now);
            if routing::has_arpeggio(sound, keyboard, context) {
                self.start_phrase_if_silent(sound);
            }
        }
    }

    fn start_phrase_if_silent(&mut self, sound: SoundId) {
        let is_playing = (self.voices.iter().map(|(_, voice)| voice).chain(self.sweeps.voices()))
            .map(|voice| &voice.note)
            .chain(self.clocks.listings.notes())
            .any(|note| note.sound == sound);
        if !is_playing && !self.clocks.arpeggiator.is_running(sound) {
            // This gives the envelope clock a recent origin, as it can count only a day from one.
            self.context.follow_tempo(sound);
            self.clocks.start_phrase(sound, &self.context);
        }
    }

    fn press(&mut self, note: Note) {
        self.start_phrase_if_silent(note.sound);
        let key = self.allocator.press(note, &mut self.voices, &self.context);
        self.follow_keys();
        if let Some(loss_counter) = &mut self.loss_counter {
            loss_counter.note_press(&key, self.allocator.keyboard(), &self.context);
        }
        if !routing::is_for_arpeggio(&key, &self.context) {
            self.sound(&key);
        }
    }

    pub(super) fn sound(&mut self, key: &Key) {
        self.allocator.sound(key, &mut self.voices, &self.context);
        if key.parts[Part::Noise] {
            self.sweeps.strike(&key.note, &mut self.voices, &self.context);
        }
        if key.parts[Part::One]
            && routing::runs_listing(key.note.sound, Part::One, &self.context)
            && let Some(chip) = stealing::chip_for_listing(&self.voices, &self.context)
        {
            self.clocks.listings.start(key.note, chip, &mut self.voices, &self.context);
        }
        self.context.controllers.note_played(&key.note);
    }

    fn lift(&mut self, lift: Lift) {
        self.allocator.lift(lift, &mut self.voices, &self.context, |lifted| {
            for note in self.clocks.listings.notes_mut().filter(|note| note.is(lifted)) {
                *note = *lifted;
            }
        });
        self.follow_keys();
    }

    pub(super) fn let_go(&mut self, wanted: impl Fn(&Note) -> bool) {
        self.allocator.let_go(wanted, &mut self.voices, &self.context);
        self.follow_keys();
    }

    /// Ends notes at once, with no release and no echo.
    pub(super) fn choke(&mut self, wanted: impl Fn(&Note) -> bool) {
        self.voices.choke(|note, _| wanted(note));
        self.sweeps.choke(&wanted, &mut self.voices);
        self.echoes.choke(&wanted, &mut self.voices);
        self.clocks.listings.drop_where(|_, note| wanted(note));
        self.let_go(wanted);
    }

    /// As MPE asks, a channel that joins or leaves a zone stops its notes.
    pub(super) fn choke_notes_whose_zone_has_moved(&mut self) {
        let zone_master = self.context.controllers.zone_masters(self.context.machine());
        self.choke(|note| note.zone_master != zone_master(note.channel));
    }

    fn express(&mut self, wanted: impl Fn(&Note) -> bool, expression: Expression) {
        self.change_notes(wanted, |note| note.express(expression));
    }

    /// Ends the `wanted` drones and one-shots, and keeps those notes that are held now from becoming
    /// drones.
    pub(super) fn stop_drones(&mut self, wanted: impl Fn(&Note) -> bool) {
        self.change_notes(&wanted, |note| note.may_drone = false);
        self.clocks.listings.end_at_key_up(wanted);
    }

    /// Changes every copy of the `wanted` notes, and marks their voices. A waiting voice takes its
    /// copy from its key before it is seated.
    fn change_notes(&mut self, wanted: impl Fn(&Note) -> bool, change: impl Fn(&mut Note)) {
        let notes = self.allocator.notes_mut().chain(self.clocks.listings.notes_mut());
        notes.filter(|note| wanted(note)).for_each(&change);
        self.voices.change_where(|voice| wanted(&voice.note), |voice| change(&mut voice.note));
        self.sweeps.change_notes(wanted, change, &mut self.voices);
    }
}
