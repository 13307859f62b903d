//! The ways in which part of the MIDI state is forgotten: for a new preset, a new playback, a panic
//! or a host's reset.

use super::channel::{ChannelState, PerformanceControls};
use super::{Controllers, MasterState, PortState};
use crate::synth::midi_channel::ByPort;
use crate::synth::{MidiChannel, Port, Standard};

impl Controllers {
    /// Forgets the programs, vibrato depths and glide settings that MIDI has chosen, as those are
    /// part of a patch's sound.
    pub fn forget_sound_choices(&mut self) {
        self.on_every_channel(|state| {
            (state.program, state.vibrato_semitones, state.last_key) = (None, None, None);
            (state.portamento_ms, state.performance.portamento) = (None, None);
        });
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

fn every_channel() -> impl Iterator<Item = MidiChannel> {
    (0..Port::MAX_COUNT).map(Port::new).flat_map(Port::channels)
}
