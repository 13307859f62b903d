//! The ways in which part of the MIDI state is forgotten: for a setting that has moved, a new
//! preset, a new playback, a panic or a host's reset.

use super::channel::{ChannelState, PerformanceControls};
use super::{Controllers, MasterState, PortState, Zones};
use crate::synth::midi_channel::ByPort;
use crate::synth::{Band, Machine, MidiChannel, Port, Sound, SoundId, Standard};

impl Controllers {
    /// Forgets what MIDI has set wherever the matching setting of the machine has moved, so that the
    /// latest change wins.
    pub fn follow_machine(&mut self, old: &Machine, new: &Machine) {
        if old.mpe != new.mpe {
            for port in (0..Port::MAX_COUNT).map(Port::new) {
                self.move_zones(port, old.mpe, Zones::UNSET, new.mpe);
            }
        }
        if old.programs != new.programs {
            for at in Port::FIRST.channels().filter(|at| old.programs[*at] != new.programs[*at]) {
                self.channel_mut(at).program = None;
            }
        }
        if old.noise_channel != new.noise_channel {
            self.on_every_channel(|state| state.drum_part = ChannelState::NEW.drum_part);
        }
    }

    /// Does the same for one sound's settings, on the channels that play that sound.
    pub fn follow_sound(
        &mut self,
        id: SoundId,
        [old, new]: [&Sound; 2],
        band: &Band,
        machine: &Machine,
    ) {
        let mut parts = old.parts.values().zip(new.parts.values());
        let changes_table = !machine.general_midi
            && parts.any(|(old, new)| old.table != new.table || old.user_table != new.user_table);
        let mut forget = |has_moved: bool, change: fn(&mut ChannelState)| {
            if has_moved {
                self.on_channels_of(id, band, machine, change);
            }
        };
        forget(changes_table, |state| state.program = None);
        forget(old.bend_range != new.bend_range, |state| state.bend_range = None);
        forget(old.vibrato_cents != new.vibrato_cents, |state| state.vibrato_semitones = None);
        forget(old.glide_ms != new.glide_ms, forget_portamento);
    }

    /// Forgets the programs, vibrato depths and glide settings that MIDI has chosen on the channels
    /// that play a sound, as those are part of that sound. A channel's own sound has no program,
    /// so the channel keeps that for when it plays General MIDI again.
    pub fn forget_sound_choices(&mut self, id: SoundId, band: &Band, machine: &Machine) {
        self.on_channels_of(id, band, machine, |state| {
            state.program.take_if(|_| id == SoundId::MAIN);
            (state.vibrato_semitones, state.last_key) = (None, None);
            forget_portamento(state);
        });
    }

    fn on_channels_of(
        &mut self,
        id: SoundId,
        band: &Band,
        machine: &Machine,
        change: impl Fn(&mut ChannelState),
    ) {
        for channel in every_channel() {
            if band.sound_on(self.zone_master(channel, machine).unwrap_or(channel)) == id {
                change(self.channel_mut(channel));
            }
        }
    }

    /// Returns every channel's pedals, wheels and pressure to rest, and leaves no key to glide
    /// from. Expression is part of a song's mix, so it stays.
    pub fn release_pedals_and_wheels(&mut self) {
        self.on_every_channel(|state| {
            let PerformanceControls { expression, portamento, parameter, .. } = state.performance;
            state.performance = PerformanceControls {
                expression,
                portamento,
                parameter,
                ..PerformanceControls::AT_REST
            };
            state.last_key = None;
        });
    }

    /// Forgets the keys that new notes would glide from, except for those that are still held.
    pub fn forget_glide_origins(&mut self, is_held: impl Fn(MidiChannel, u8) -> bool) {
        for channel in every_channel() {
            let state = self.channel_mut(channel);
            state.last_key = state.last_key.filter(|key| is_held(channel, *key));
            state.performance.portamento_from_key = None;
        }
    }

    /// Forgets everything except each channel's choice of MTS tuning program.
    pub fn forget_all_but_tuning_choices(&mut self) {
        self.on_every_channel(|state| {
            let ChannelState { tuning_bank, tuning_program, .. } = *state;
            *state = ChannelState { tuning_bank, tuning_program, ..ChannelState::NEW };
        });
        self.ports = ByPort::all(PortState::new(Standard::Unknown));
        self.master = MasterState::NEW;
    }
}

fn forget_portamento(state: &mut ChannelState) {
    (state.portamento_ms, state.performance.portamento) = (None, None);
}

fn every_channel() -> impl Iterator<Item = MidiChannel> {
    Port::all().flat_map(Port::channels)
}
