//! The state that every part of the engine may read, and that only the engine changes.

use super::controllers::Controllers;
use super::envelope_clock::EnvelopeClock;
use super::note::{Controls, Note};
use super::sysex::{Parameters, Setting};
use super::transport::BeatClock;
use super::tuning::{A4, Retuning, TuningMessage};
use super::{Band, BySound, Machine, MidiChannel, Mode, Patch, Port, Sound, SoundId};
use crate::dsp::Time;
use crate::envelope::table::Table;
use crate::mos::TICKS_PER_SECOND;

/// A host rounds each note to a sample, so a note that ends on a beat can end just after it. Whatever
/// steps in time with the host therefore runs this late, once its note has started. The note-off then
/// comes first, and no stray step is struck.
const BEAT_LAG_SECONDS: f64 = 0.0002;

#[derive(Clone)]
pub struct EngineContext {
    pub patch: Patch,
    pub band: Band,
    pub controllers: Controllers,
    /// A table that arrived by SysEx. It replaces the source of the main sound's tone parts.
    pub sysex_table: Option<Table>,
    pub retuning: Retuning,
    pub beat_clock: BeatClock,
    pub envelope_clocks: BySound<EnvelopeClock>,
    pub sample_rate: f64,
    /// The length of the BBC Micro's tick, which is a hundredth of a second.
    pub tick: Time,
    /// See [`BEAT_LAG_SECONDS`]. It is a whole number of samples.
    pub beat_lag: Time,
    pub now: Time,
}

impl EngineContext {
    /// The context is large, and a host's threads may have small stacks. So it is boxed, and this is
    /// never inlined, which would leave its copies in the frames of several nested callers.
    #[inline(never)]
    pub fn new(patch: Patch, sample_rate: f64) -> Box<Self> {
        let mut context = Box::new(Self {
            patch,
            band: Band::default(),
            controllers: Controllers::NEW,
            sysex_table: None,
            retuning: Retuning::default(),
            beat_clock: BeatClock::new(sample_rate),
            envelope_clocks: BySound::default(),
            sample_rate,
            tick: Time::from_samples(sample_rate / f64::from(TICKS_PER_SECOND)),
            beat_lag: Time::from_frames((BEAT_LAG_SECONDS * sample_rate).round() as usize),
            now: Time::ZERO,
        });
        context.follow_tempo(SoundId::MAIN);
        context
    }

    pub fn machine(&self) -> &Machine {
        &self.patch.machine
    }

    pub fn sound(&self, id: SoundId) -> &Sound {
        self.band.sound(id, &self.patch.sound)
    }

    pub fn sound_of(&self, note: &Note) -> &Sound {
        self.sound(note.sound)
    }

    /// Returns the mode that a sound's keys are played in.
    pub fn mode(&self, id: SoundId) -> Mode {
        self.band.own(id).map_or_else(|| self.patch.mode_in_force(), |own| own.sound.mode)
    }

    /// Gives a new note its MPE zone and its sound. A zone plays its master channel's sound.
    pub fn assign(&self, mut note: Note) -> Note {
        note.zone_master = self.controllers.zone_master(note.channel, self.machine());
        Note { sound: self.band.sound_on(note.player()), ..note }
    }

    /// Returns the sound that a new note on this channel would play.
    pub fn sound_on(&self, channel: MidiChannel) -> SoundId {
        self.assign(Note::new(0, channel, 0, None, 0.0)).sound
    }

    /// Whether the note is on a drum channel. A channel's own sound wins over that.
    pub fn is_on_noise_channel(&self, note: &Note) -> bool {
        note.sound == SoundId::MAIN
            && self.controllers.is_noise_channel(note.channel, self.machine())
    }

    /// Returns the General MIDI program that a note's tones play, if they play one. A channel's own sound
    /// and a SysEx table both win over it.
    pub fn program_of(&self, note: &Note) -> Option<u8> {
        let machine = self.machine();
        let program = || self.controllers.program(note).unwrap_or(machine.programs[note.player()]);
        (machine.general_midi && note.sound == SoundId::MAIN && self.sysex_table.is_none())
            .then(|| program() % 128)
    }

    /// Returns what the controllers that reach a note, and its channel's level, do to it.
    pub fn controls(&self, note: &Note) -> Controls {
        let controls = self.controllers.controls(note, self.sound_of(note), self.machine());
        let level = self.band.gain(note.player(), self.machine().real_chip);
        Controls { gain: controls.gain * level, ..controls }
    }

    /// Takes another context's MIDI state: its controllers, its SysEx table and its tunings.
    pub fn copy_midi_state(&mut self, other: &Self) {
        (self.sysex_table, self.retuning) = (other.sysex_table, other.retuning.clone());
        self.controllers = other.controllers;
    }

    /// Sets the speed of a sound's envelope clock, after the host's tempo or `envelope_tempo` may have
    /// changed.
    pub fn follow_tempo(&mut self, id: SoundId) {
        let speed = self.beat_clock.speed(self.sound(id).envelope_tempo);
        self.envelope_clocks[id].set_speed(speed, self.now);
    }

    /// Applies the settings of a GS or XG message.
    pub fn set_parameters(&mut self, port: Port, parameters: &Parameters) {
        for setting in parameters.settings() {
            match setting {
                Setting::Master(setting) => self.controllers.set_master(setting),
                Setting::Channel(channel, setting) => {
                    self.controllers.set_on_channel(port.channel(channel), setting)
                }
                Setting::ScaleTuning { channel, note, value } => {
                    self.retuning.apply(port, &TuningMessage::for_note(channel, note, value))
                }
            }
        }
    }

    /// Returns the pitch of a key on the note's MIDI channel, with that channel's transposition, as
    /// a fractional key of equal temperament. It is `None` if the keymap leaves that key silent. The MIDI
    /// Tuning Standard overrides the scale, on the keys that it has retuned.
    pub fn pitch_of(&self, key: u8, note: &Note) -> Option<f64> {
        let program = self.retuning.keys(self.controllers.tuning_program(note));
        let retuned = program.and_then(|keys| keys.get(usize::from(key))?.pitch());
        let pitch = retuned.or_else(|| self.machine().key_pitches.get(key))?;
        let in_octave = self.retuning.octave(note.channel)[usize::from(key % 12)];
        Some(pitch + f64::from(in_octave) + f64::from(self.controllers.transposition(note)))
    }

    /// Sets the pitch that the note is ranked by, and converts its channel's detune from hertz to
    /// semitones.
    pub fn tune(&self, note: &mut Note) {
        let key = self.pitch_of(note.key, note).unwrap_or(note.key.into()) as f32;
        let (pitch, detune_hz) =
            (key + self.controllers.fine_tuning(note), self.controllers.detune_hz(note));
        let mut detune = 0.0;
        if detune_hz != 0.0 && !self.is_on_noise_channel(note) {
            let hz = self.machine().a4_hz * ((pitch - A4 as f32) / 12.0).exp2();
            // The lowest keys have fewer hertz than a detune can take away, so it stops at an octave.
            detune = 12.0 * (1.0 + detune_hz / hz).clamp(0.5, 2.0).log2();
        }
        (note.cents, note.detune) = ((100.0 * pitch).round() as i32, detune);
    }

    /// Returns the period of a clock that runs at `hz`.
    pub fn interval(&self, hz: f64) -> Time {
        Time::from_samples(self.sample_rate / hz)
    }

    /// Returns the lag of a sound's envelopes, which have none unless they follow the host's tempo.
    pub fn envelope_lag(&self, id: SoundId) -> Time {
        if self.sound(id).envelope_tempo > 0.0 { self.beat_lag } else { Time::ZERO }
    }

    /// Returns the length of a tick for a sound's envelopes, which may follow the host's tempo.
    pub fn envelope_tick(&self, id: SoundId) -> Time {
        self.interval(f64::from(TICKS_PER_SECOND) * self.envelope_clocks[id].speed())
    }

    /// Returns the length of a step of a sound's tables, which may follow the host's tempo.
    pub fn table_tick(&self, id: SoundId) -> Time {
        self.interval(self.sound(id).table_rate.hz() * self.envelope_clocks[id].speed())
    }

    /// Returns the present time on a sound's envelope clock.
    pub fn envelope_time(&self, id: SoundId) -> Time {
        self.envelope_clocks[id].time(self.now)
    }
}
