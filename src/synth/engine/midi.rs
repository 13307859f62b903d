//! Acts on events.

use super::Engine;
use super::keys::Lift;
use crate::synth::controllers::numbers::{
    ALL_NOTES_OFF, ALL_SOUND_OFF, DATA_ENTRY_HIGH, RESET_CONTROLLERS,
};
use crate::synth::event::Note;
use crate::synth::{Event, Expression, MidiChannel, Port, SysEx};

impl Engine {
    /// The event takes effect on the next sample to be rendered.
    pub fn handle(&mut self, event: Event) {
        self.is_asleep = false;
        match event {
            Event::NoteOn { channel, key, id, velocity } => {
                self.notes_played += 1;
                let mut note = Note::new(self.notes_played, channel, key, id, velocity);
                note.zone_master = self.controllers.zone_master(channel, &self.patch);
                self.press(note);
            }
            Event::NoteOff(address) => self.lift(Lift::Note(address)),
            Event::Choke(address) => self.choke(|note| note.is_at(address)),
            Event::Expression(address, expression) => {
                self.express(|note| note.is_at(address), expression)
            }
            Event::Controller { channel, number, value } => self.control(channel, number, value),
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

    pub fn handle_sysex(&mut self, port: Port, message: &SysEx) {
        match *message {
            SysEx::Reset(standard) => {
                self.choke(|note| {
                    note.channel.port() == port || note.channel == MidiChannel::NOISE_PADS
                });
                self.controllers.reset(port, standard);
                self.sysex_table = None;
            }
            SysEx::Master(setting) => self.controllers.set_master(setting),
            SysEx::DrumPart { channel, plays_drums } => {
                self.controllers.set_drum_part(port.channel(channel), plays_drums)
            }
            SysEx::Table(table) => self.sysex_table = Some(table),
        }
        self.voices.touch_all();
    }

    fn control(&mut self, channel: MidiChannel, number: u8, value: u8) {
        self.controllers.set_controller(channel, number, value, &self.patch);
        match number {
            DATA_ENTRY_HIGH => self.choke_notes_whose_zone_has_moved(),
            ALL_SOUND_OFF => self.choke(|note| note.obeys(channel)),
            RESET_CONTROLLERS => self.express(|note| note.obeys(channel), Expression::Vibrato(0.0)),
            // As MIDI asks, a pedal that is down still holds its notes.
            ALL_NOTES_OFF.. => self.lift(Lift::Channel(channel)),
            _ => {}
        }
        self.let_go_of_unheld_keys();
        self.voices.touch_all();
    }

    fn express(&mut self, wanted: impl Fn(&Note) -> bool, expression: Expression) {
        let runs = self.runs.iter_mut().flatten().map(|run| &mut run.note);
        for note in self.keyboard.notes_mut().chain(runs).filter(|note| wanted(note)) {
            note.express(expression);
        }
        self.voices
            .change_where(|voice| wanted(&voice.note), |voice| voice.note.express(expression));
    }
}
