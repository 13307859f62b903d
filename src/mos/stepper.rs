//! Steps one channel's level and pitch through an envelope. Both MIDI notes and the SOUND queues
//! use it.

use super::{Envelope, Pitch};
use crate::chip::Attenuation;

/// Where the amplitude envelope is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Phase {
    Attack,
    Decay,
    Sustain,
    Release,
    #[default]
    Done,
}

/// Where the pitch envelope is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Section {
    #[default]
    NotStarted,
    Running(u8),
    Finished,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Stepper {
    level: u8,
    phase: Phase,
    ticks_to_step: u8,
    section: Section,
    steps_left: u8,
    base: Pitch,
    /// The sum of the pitch steps since the sections last started, in quarter-semitones.
    offset: i32,
    /// The offset that sounds. It lags `offset` when a repeat starts with an empty section.
    sounding_offset: i32,
}

impl Stepper {
    /// Starts a note. The attack sets out from whatever level the last note left.
    pub fn start(&mut self, pitch: Pitch) {
        *self = Self { level: self.level, phase: Phase::Attack, base: pitch, ..Self::default() };
    }

    /// Sets a level that no envelope will move.
    pub fn fix_level(&mut self, attenuation: Attenuation) {
        self.level = 8 * (15 - attenuation.steps()) + 7;
    }

    pub fn release(&mut self) {
        if self.phase != Phase::Done {
            self.phase = Phase::Release;
        }
    }

    pub fn silence(&mut self) {
        self.level = 0;
        self.phase = Phase::Done;
    }

    /// Ends a release that the machine would leave running. That is a release which is already
    /// inaudible, or, unless `may_drone` is set, one whose level never falls.
    pub fn end_endless_release(&mut self, envelope: &Envelope, may_drone: bool) {
        let faded = self.level < 8 && envelope.ar <= 0;
        if self.phase == Phase::Release && (faded || (envelope.ar == 0 && !may_drone)) {
            self.silence();
        }
    }

    /// Runs one hundredth of a second.
    pub fn tick(&mut self, envelope: &Envelope) {
        self.ticks_to_step = self.ticks_to_step.saturating_sub(1);
        if self.ticks_to_step == 0 {
            self.ticks_to_step = envelope.t;
            self.step_amplitude(envelope);
            self.step_pitch(envelope);
        }
    }

    /// Whether the next tick takes a step.
    pub fn is_due(&self) -> bool {
        self.ticks_to_step <= 1
    }

    pub fn phase(&self) -> Phase {
        self.phase
    }

    pub fn level(&self) -> u8 {
        self.level
    }

    pub fn attenuation(&self) -> Attenuation {
        Attenuation::new(15 - (self.level / 8) % 16)
    }

    /// Returns the least attenuation that the note can still reach before its release. After the
    /// decay, a rate that would raise the level ends the note instead.
    pub fn loudest_to_come(&self, envelope: &Envelope) -> Attenuation {
        let level = match self.phase {
            Phase::Attack => return Attenuation::NONE,
            Phase::Decay => self.level.max(envelope.ald.saturating_add(1).min(127)),
            Phase::Sustain | Phase::Release | Phase::Done => self.level,
        };
        Self { level, ..*self }.attenuation()
    }

    /// Returns the pitch as the machine has it, which wraps at the ends of a byte.
    pub fn pitch(&self) -> Pitch {
        Pitch(self.base.0.wrapping_add(self.sounding_offset as u8))
    }

    /// Returns the pitch that the note started on.
    pub fn base_pitch(&self) -> Pitch {
        self.base
    }

    /// Returns the quarter-semitones that the envelope has added to the pitch, without wrapping.
    pub fn pitch_offset(&self) -> i32 {
        self.sounding_offset
    }

    /// The pitch section, from 0, that the last step was in.
    pub fn section(&self) -> Option<usize> {
        match self.section {
            Section::Running(section) => Some(section.into()),
            Section::NotStarted | Section::Finished => None,
        }
    }

    fn step_amplitude(&mut self, envelope: &Envelope) {
        let (rate, target, next) = match self.phase {
            Phase::Attack => (envelope.aa, envelope.ala.wrapping_add(1), Phase::Decay),
            Phase::Decay => (envelope.ad, envelope.ald.wrapping_add(1), Phase::Sustain),
            Phase::Sustain => (envelope.r#as, 1, Phase::Release),
            Phase::Release => (envelope.ar, 1, Phase::Done),
            Phase::Done => return,
        };
        let level = i16::from(self.level) - if self.level >= 192 { 256 } else { 0 };
        self.level = (level + i16::from(rate)).clamp(0, 127) as u8;

        // The ROM compares sign bits, so a rate of 0 counts as falling and −128 as rising.
        let below_target = (self.level.wrapping_sub(target) as i8) < 0;
        let falling = rate.wrapping_sub(1) < 0;
        if below_target == falling {
            self.level = target;
            self.phase = next;
        }
    }

    fn step_pitch(&mut self, envelope: &Envelope) {
        if self.steps_left == 0 {
            self.section = match self.section {
                Section::NotStarted => Section::Running(0),
                Section::Running(section @ ..2) => Section::Running(section + 1),
                Section::Running(_) if envelope.repeat => {
                    self.offset = 0;
                    Section::Running(0)
                }
                Section::Running(_) | Section::Finished => Section::Finished,
            };
            self.steps_left = self.section().map_or(0, |section| envelope.pn[section]);
        }
        if let Some(section) = self.section()
            && self.steps_left > 0
        {
            self.steps_left -= 1;
            self.offset += i32::from(envelope.pi[section]);
            self.sounding_offset = self.offset;
        }
    }
}
