//! Acts on events.

use super::Engine;
use crate::synth::controllers::{ALL_NOTES_OFF, ALL_SOUND_OFF, Controllers, RESET_CONTROLLERS};
use crate::synth::event::Note;
use crate::synth::{Address, Event, Expression, SysEx};

impl Engine {
    /// The event takes effect on the next sample to be rendered.
    pub fn handle(&mut self, event: Event) {
        self.is_asleep = false;
        match event {
            Event::NoteOn { channel, key, id, velocity } => {
                self.notes_played += 1;
                self.press(Note::new(self.notes_played, channel, key, id, velocity));
            }
            Event::NoteOff(address) => {
                self.keyboard.lift_fingers(|note| note.is_at(address));
                self.let_go_of_unheld_keys();
            }
            Event::Choke(address) => self.choke(address),
            Event::Expression(address, expression) => {
                let runs = self.runs.iter_mut().flatten().map(|run| &mut run.note);
                let notes = self.keyboard.notes_mut().chain(runs);
                notes.filter(|note| note.is_at(address)).for_each(|note| note.express(expression));
                self.voices.change_where(
                    |voice| voice.note.is_at(address),
                    |voice| voice.note.express(expression),
                );
            }
            Event::Controller { number: ALL_SOUND_OFF, .. } => self.choke(Address::default()),
            Event::Controller { channel, number: ALL_NOTES_OFF.., .. } => {
                self.all_notes_off(channel)
            }
            Event::Controller { channel, number, value } => {
                if number == RESET_CONTROLLERS {
                    let address = Address { channel: Some(channel), ..Address::default() };
                    self.handle(Event::Expression(address, Expression::Vibrato(0.0)));
                }
                self.controllers.set_controller(channel, number, value, &self.patch);
                self.let_go_of_unheld_keys();
                self.voices.touch_all();
            }
            Event::Bend { channel, value } => {
                self.controllers.set_bend(channel, value);
                self.voices.touch_all();
            }
            Event::Pressure { channel, value } => {
                self.controllers.set_pressure(channel, value);
                self.voices.touch_all();
            }
            Event::Program { channel, number } => self.controllers.set_program(channel, number),
        }
    }

    pub fn handle_sysex(&mut self, message: &SysEx) {
        match *message {
            SysEx::Reset => {
                self.choke(Address::default());
                self.controllers = Controllers::default();
                self.sysex_table = None;
            }
            SysEx::FineTuning { semitones } => self.controllers.master_fine_tuning = semitones,
            SysEx::CoarseTuning { semitones } => self.controllers.master_coarse_tuning = semitones,
            SysEx::Table(table) => self.sysex_table = Some(table),
        }
        self.voices.touch_all();
    }

    /// As MIDI asks, a pedal that is down still holds its notes.
    fn all_notes_off(&mut self, channel: u8) {
        let on_channel = |note: &Note| {
            note.channel == channel
                || self.controllers.zone_master(note.channel, &self.patch) == Some(channel)
        };
        self.keyboard.lift_fingers(on_channel);
        self.let_go_of_unheld_keys();
    }
}
