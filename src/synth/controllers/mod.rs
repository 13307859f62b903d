//! The state that MIDI has set on every channel, and its effect on each note.

mod assignments;
mod channel;
mod drum_part;
mod forgetting;
mod input;
mod master;
pub mod numbers;
mod registered;
mod setting;
mod tuning;
mod zones;

pub use assignments::Control;
pub use channel::pan_position;
use channel::{ChannelState, PerformanceControls, volume_gain};
use master::MasterState;
use registered::DataEntry;
pub use registered::Registered;
pub use setting::ChannelSetting;
use zones::Zones;

use super::midi_channel::{ByPort, ByPortAndChannel};
use super::note::{Controls, Note};
use super::{Event, Machine, Master, MidiChannel, Port, Sound, Standard};

const TUNING_PROGRAM: [u8; 2] = [0, 3];
const TUNING_BANK: [u8; 2] = [0, 4];
const MPE_CONFIGURATION: [u8; 2] = [0, 6];
const MPE_BEND_RANGE: f32 = 48.0;
const MPE_MASTER_BEND_RANGE: f32 = 2.0;
const DEFAULT_PORTAMENTO_MS: f32 = 100.0;
pub const GENERAL_MIDI_DRUM_CHANNEL: u8 = 10;
const GENERAL_MIDI_VOLUME: f32 = 100.0 / 127.0;

#[derive(Clone, Copy, Debug)]
pub struct Pedals {
    pub sustain: bool,
    pub sostenuto: bool,
}

#[derive(Clone, Copy, Debug)]
struct PortState {
    zones: Zones,
    standard: Standard,
}

impl PortState {
    const fn new(standard: Standard) -> Self {
        Self { zones: Zones::UNSET, standard }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Controllers {
    channels: ByPortAndChannel<ChannelState>,
    ports: ByPort<PortState>,
    master: MasterState,
}

impl Controllers {
    /// This is a constant because it is large, and building it would fill much of a small stack.
    pub const NEW: Self = Self {
        channels: ByPortAndChannel::all(ChannelState::NEW),
        ports: ByPort::all(PortState::new(Standard::Unknown)),
        master: MasterState::NEW,
    };
}

/// These methods change the state, as MIDI messages and the patch ask.
impl Controllers {
    pub fn reset(&mut self, port: Port, standard: Standard) {
        self.channels.fill_port(port, ChannelState::NEW);
        self.ports[port] = PortState::new(standard);
        self.master = MasterState::NEW;
    }

    pub fn turn_general_midi_off(&mut self, port: Port) {
        let standard = &mut self.ports[port].standard;
        if *standard == Standard::GeneralMidi1 {
            *standard = Standard::Unknown;
        }
    }

    pub fn set_master(&mut self, setting: Master) {
        self.master.set(setting);
    }

    pub fn set_on_channel(&mut self, channel: MidiChannel, setting: ChannelSetting) {
        setting.apply(self.channel_mut(channel));
    }

    pub fn set_bend(&mut self, channel: MidiChannel, value: u16) {
        let (state, offset) = (self.channel_mut(channel), f32::from(value) - 8192.0);
        state.performance.bend = offset / if offset > 0.0 { 8191.0 } else { 8192.0 };
        state.follow_assignments();
    }

    pub fn set_pressure(&mut self, channel: MidiChannel, value: u8) {
        let state = self.channel_mut(channel);
        state.performance.pressure = f32::from(value) / 127.0;
        state.follow_assignments();
    }

    pub fn set_program(&mut self, channel: MidiChannel, number: u8) {
        let standard = self.ports[channel.port()].standard;
        let state = self.channel_mut(channel);
        state.program = Some(number);
        state.drum_part.change_program(standard);
    }

    /// `sound` is the one that the channel plays.
    pub fn set_controller(
        &mut self,
        channel: MidiChannel,
        [number, value]: [u8; 2],
        sound: &Sound,
        machine: &Machine,
    ) {
        if number == numbers::RESET_CONTROLLERS {
            for other in channel.port().channels() {
                if other == channel || self.zone_master(other, machine) == Some(channel) {
                    self.channel_mut(other).performance = PerformanceControls::AT_REST;
                }
            }
        } else if let Some(entry) = DataEntry::from_controller(number, value) {
            self.enter_data(channel, entry, sound, machine);
        } else {
            let state = self.channel_mut(channel);
            state.set_controller(number, value);
            state.move_assignable(number, value);
        }
    }

    pub fn note_played(&mut self, note: &Note) {
        let own = self.channel_mut(note.channel);
        (own.last_key, own.performance.portamento_from_key) = (Some(note.key), None);
        if let Some(master) = note.zone_master {
            self.channel_mut(master).performance.portamento_from_key = None;
        }
    }

    fn enter_data(
        &mut self,
        channel: MidiChannel,
        entry: DataEntry,
        sound: &Sound,
        machine: &Machine,
    ) {
        let number = self.channel(channel).performance.parameter;
        let state = self.channel_mut(channel);
        match (number, entry) {
            (MPE_CONFIGURATION, DataEntry::High(members)) => {
                self.configure_zone(channel, members, machine)
            }
            (TUNING_BANK, _) => {
                state.tuning_bank = entry.whole(state.tuning_bank).unwrap_or(state.tuning_bank)
            }
            (TUNING_PROGRAM, _) => state.enter_tuning_program(entry),
            _ => {}
        }
        let Some(parameter) = Registered::from_number(number) else { return };
        let master = self.zone_master(channel, machine);
        let depth = self.vibrato_semitones(channel, master, sound);
        let state = self.channel_mut(channel);
        let entered = |semitones| parameter.enter(semitones, entry);
        match parameter {
            Registered::FineTuning => state.fine_tuning = entered(state.fine_tuning),
            Registered::CoarseTuning => state.coarse_tuning = entered(state.coarse_tuning),
            Registered::VibratoDepth => state.vibrato_semitones = Some(entered(depth)),
            Registered::BendRange => {
                let range = entered(state.bend_range.unwrap_or(default_bend_range(master, sound)));
                // The member channels of an MPE zone share one bend range.
                for other in channel.port().channels() {
                    let is_sibling = master.is_some() && self.zone_master(other, machine) == master;
                    if other == channel || is_sibling {
                        self.channel_mut(other).bend_range = Some(range);
                    }
                }
            }
        }
    }

    fn configure_zone(&mut self, master: MidiChannel, members: u8, machine: &Machine) {
        let mut zones = self.ports[master.port()].zones;
        let had_members =
            master.port().channels().any(|at| zones.master_of(at, false) == Some(master));
        if zones.configure(master, members) {
            self.move_zones(master.port(), machine.mpe, zones, machine.mpe);
            for channel in master.port().channels() {
                if self.zone_master(channel, machine) == Some(master) {
                    self.channel_mut(channel).bend_range = None;
                }
            }
            if members > 0 || had_members {
                self.channel_mut(master).bend_range =
                    (members > 0).then_some(MPE_MASTER_BEND_RANGE);
            }
        }
    }

    /// As MPE asks, a channel that joins or leaves a zone has its controllers reset.
    fn move_zones(&mut self, port: Port, old_mpe: bool, zones: Zones, mpe: bool) {
        let old_zones = std::mem::replace(&mut self.ports[port].zones, zones);
        for channel in port.channels() {
            if old_zones.master_of(channel, old_mpe) != zones.master_of(channel, mpe) {
                let state = self.channel_mut(channel);
                state.performance = PerformanceControls {
                    parameter: state.performance.parameter,
                    ..PerformanceControls::AT_REST
                };
                (state.bend_range, state.brightness) = (None, 0.0);
            }
        }
    }

    fn on_every_channel(&mut self, change: impl Fn(&mut ChannelState)) {
        for state in self.channels.values_mut() {
            change(state);
        }
    }

    fn channel_mut(&mut self, channel: MidiChannel) -> &mut ChannelState {
        &mut self.channels[channel]
    }
}

/// These methods work out what the state means for a channel or a note.
impl Controllers {
    /// Returns the master channel of this channel's MPE zone, if it is in one. The master's
    /// controllers act on it too.
    pub fn zone_master(&self, channel: MidiChannel, machine: &Machine) -> Option<MidiChannel> {
        self.ports[channel.port()].zones.master_of(channel, machine.mpe)
    }

    /// Returns a copy of [`Self::zone_master`] as it stands now, which does not borrow the
    /// controllers.
    pub fn zone_masters(
        &self,
        machine: &Machine,
    ) -> impl Fn(MidiChannel) -> Option<MidiChannel> + use<> {
        let (zones, mpe) = (self.ports.map(|port| port.zones), machine.mpe);
        move |channel| zones[channel.port()].master_of(channel, mpe)
    }

    /// Whether the channel plays noise, as the patch's noise channel or as a drum part. A MIDI
    /// message can take the drums off channel 10, but not off another channel that the user has
    /// chosen.
    pub fn is_noise_channel(&self, channel: MidiChannel, machine: &Machine) -> bool {
        let is_chosen = channel.ordinal() == machine.noise_channel;
        let plays_drums = match self.channel(channel).drum_part.plays_drums() {
            Some(true) => true,
            Some(false) => is_chosen && channel.ordinal() != GENERAL_MIDI_DRUM_CHANNEL,
            None => is_chosen,
        };
        plays_drums && machine.noise_channel != 0 && self.zone_master(channel, machine).is_none()
    }

    /// Returns the event as its channel plays it, or `None` if the channel has been told to ignore it.
    pub fn receive(&self, event: Event) -> Option<Event> {
        match event {
            Event::NoteOn { channel, .. }
            | Event::Controller { channel, .. }
            | Event::Bend { channel, .. }
            | Event::Pressure { channel, .. }
            | Event::Program { channel, .. } => self.channel(channel).input.pass(event),
            _ => Some(event),
        }
    }

    /// Whether MIDI has told the channel to play one key at a time.
    pub fn is_mono(&self, channel: MidiChannel) -> bool {
        self.channel(channel).is_mono
    }

    pub fn is_sustained(&self, channel: MidiChannel) -> bool {
        self.channel(channel).performance.sustain
    }

    pub fn pedals(&self, note: &Note) -> Pedals {
        let (own, master) =
            (&self.channel(note.channel).performance, &self.master(note.zone_master).performance);
        Pedals {
            sustain: own.sustain || master.sustain,
            sostenuto: own.sostenuto || master.sostenuto,
        }
    }

    pub fn program(&self, note: &Note) -> Option<u8> {
        self.inherited(note, |state| state.program)
    }

    /// Returns the program that MIDI has chosen for a channel, and whether MIDI has made it a drum
    /// part.
    pub fn choices(&self, channel: MidiChannel) -> (Option<u8>, Option<bool>) {
        let state = self.channel(channel);
        (state.program, state.drum_part.plays_drums())
    }

    /// Returns the position of a channel's mod wheel, from 0 to 127.
    pub fn mod_wheel(&self, channel: MidiChannel) -> u8 {
        (self.channel(channel).performance.mod_wheel * 127.0 + 0.5) as u8
    }

    /// Returns the key that CC 84 has named for a note to glide from, if any, and the glide's time
    /// in ms.
    pub fn glide(&self, note: &Note, may_glide: bool, sound: &Sound) -> (Option<u8>, f32) {
        let from_key = self.inherited(note, |state| state.performance.portamento_from_key);
        let by_sound = sound.glide_ms > 0.0;
        let is_on = self.inherited(note, |state| state.performance.portamento).unwrap_or(by_sound);
        let default_ms = if by_sound { sound.glide_ms } else { DEFAULT_PORTAMENTO_MS };
        let ms = self.inherited(note, |state| state.portamento_ms).unwrap_or(default_ms);
        (from_key, if from_key.is_some() || (is_on && may_glide) { ms } else { 0.0 })
    }

    pub fn last_key(&self, channel: MidiChannel) -> Option<u8> {
        self.channel(channel).last_key
    }

    /// Returns the controls of the note's own MIDI channel, without those of its zone or the master
    /// settings.
    pub fn own_controls(&self, note: &Note, sound: &Sound, machine: &Machine) -> Controls {
        note.last_controls.unwrap_or_else(|| {
            let volume = if machine.general_midi { volume_gain(GENERAL_MIDI_VOLUME) } else { 1.0 };
            self.channel(note.channel).controls(default_bend_range(note.zone_master, sound), volume)
        })
    }

    /// Returns the depth in semitones of the note's vibrato, with the mod wheel at its top.
    pub fn vibrato_depth(&self, note: &Note, sound: &Sound) -> f32 {
        self.vibrato_semitones(note.channel, note.zone_master, sound)
    }

    /// Returns what all the controllers that reach a note do to it.
    pub fn controls(&self, note: &Note, sound: &Sound, machine: &Machine) -> Controls {
        let mut controls = self.own_controls(note, sound, machine);
        if let Some(master) = note.zone_master {
            let zone = self.channel(master).controls(sound.bend_range.into(), 1.0);
            controls = Controls {
                semitones: controls.semitones + zone.semitones,
                gain: controls.gain * zone.gain,
                pan: controls.pan + zone.pan,
                vibrato: controls.vibrato.max(zone.vibrato),
                brightness: controls.brightness.max(zone.brightness),
            };
        }
        Controls {
            semitones: controls.semitones + self.master.fine_tuning,
            gain: controls.gain * self.master.gain,
            pan: controls.pan + self.master.pan,
            ..controls
        }
    }

    fn vibrato_semitones(
        &self,
        channel: MidiChannel,
        master: Option<MidiChannel>,
        sound: &Sound,
    ) -> f32 {
        let by_midi = self.channel(channel).vibrato_semitones;
        by_midi.or(self.master(master).vibrato_semitones).unwrap_or(sound.vibrato_cents / 100.0)
    }

    /// Returns a setting of the note's own channel or, if MIDI has not set that, of its zone's master.
    fn inherited<T>(&self, note: &Note, setting: impl Fn(&ChannelState) -> Option<T>) -> Option<T> {
        setting(self.channel(note.channel)).or_else(|| setting(self.channel(note.zone_master?)))
    }

    /// Returns the state of a zone's master channel. A note that is in no zone gets a state that
    /// changes nothing.
    fn master(&self, master: Option<MidiChannel>) -> &ChannelState {
        master.map_or(&ChannelState::NEW, |master| self.channel(master))
    }

    fn channel(&self, channel: MidiChannel) -> &ChannelState {
        &self.channels[channel]
    }
}

fn default_bend_range(zone_master: Option<MidiChannel>, sound: &Sound) -> f32 {
    if zone_master.is_some() { MPE_BEND_RANGE } else { sound.bend_range.into() }
}
