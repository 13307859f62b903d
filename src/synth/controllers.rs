//! What each MIDI channel has been told: wheels, pedals, volume and tuning.

use super::sysex::{coarse_semitones, fine_semitones};
use super::{GlideMode, Patch};

/// A channel beyond MIDI's sixteen, which always plays noise.
pub const NOISE_PADS: u8 = 16;
const CHANNELS: usize = NOISE_PADS as usize + 1;

const MOD_WHEEL: u8 = 1;
const PORTAMENTO_TIME: u8 = 5;
const DATA_ENTRY_HIGH: u8 = 6;
const VOLUME: u8 = 7;
const PAN: u8 = 10;
const EXPRESSION: u8 = 11;
const DATA_ENTRY_LOW: u8 = 38;
const SUSTAIN: u8 = 64;
const PORTAMENTO: u8 = 65;
const SOSTENUTO: u8 = 66;
const PORTAMENTO_FROM_KEY: u8 = 84;
const NRPN_LOW: u8 = 98;
const NRPN_HIGH: u8 = 99;
const RPN_LOW: u8 = 100;
const RPN_HIGH: u8 = 101;
pub const ALL_SOUND_OFF: u8 = 120;
pub const RESET_CONTROLLERS: u8 = 121;
/// The mode messages above this imply it too.
pub const ALL_NOTES_OFF: u8 = 123;

const NO_PARAMETER: [u8; 2] = [127, 127];
const MPE_BEND_RANGE: f32 = 48.0;
const LONGEST_PORTAMENTO_MS: f32 = 2000.0;
const USUAL_PORTAMENTO_MS: f32 = 100.0;

/// What Reset All Controllers puts back, by the MIDI recommendation RP-015.
#[derive(Clone, Copy, Debug)]
struct Performance {
    bend: f32,
    mod_wheel: f32,
    pressure: f32,
    expression: f32,
    sustain: bool,
    sostenuto: bool,
    portamento: Option<bool>,
    portamento_from_key: Option<u8>,
    parameter: [u8; 2],
}

impl Performance {
    const AT_REST: Self = Self {
        bend: 0.0,
        mod_wheel: 0.0,
        pressure: 0.0,
        expression: 1.0,
        sustain: false,
        sostenuto: false,
        portamento: None,
        portamento_from_key: None,
        parameter: NO_PARAMETER,
    };
}

/// A `None` leaves the matter to the patch.
#[derive(Clone, Copy, Debug)]
struct ChannelState {
    now: Performance,
    volume: f32,
    pan: f32,
    bend_range: Option<f32>,
    vibrato_semitones: Option<f32>,
    fine_tuning: f32,
    coarse_tuning: f32,
    portamento_ms: Option<f32>,
    program: Option<u8>,
    last_key: Option<u8>,
    /// The high byte sent for the parameter that is chosen now.
    data_high: Option<u8>,
}

impl ChannelState {
    const NEW: Self = Self {
        now: Performance::AT_REST,
        volume: 1.0,
        pan: 0.0,
        bend_range: None,
        vibrato_semitones: None,
        fine_tuning: 0.0,
        coarse_tuning: 0.0,
        portamento_ms: None,
        program: None,
        last_key: None,
        data_high: None,
    };
}

/// What a channel's controllers do to its notes.
#[derive(Clone, Copy, Debug)]
pub struct Effect {
    pub semitones: f32,
    pub gain: f32,
    pub pan: f32,
    /// From 0 to 1.
    pub vibrato: f32,
    pub full_vibrato_semitones: f32,
}

#[derive(Clone, Debug)]
pub struct Controllers {
    channels: [ChannelState; CHANNELS],
    pub master_fine_tuning: f32,
    pub master_coarse_tuning: f32,
    /// Member channels in the lower and upper MPE zones, if RPN 6 has set them.
    zone_members: [Option<u8>; 2],
}

impl Default for Controllers {
    fn default() -> Self {
        Self {
            channels: [ChannelState::NEW; _],
            master_fine_tuning: 0.0,
            master_coarse_tuning: 0.0,
            zone_members: [None; 2],
        }
    }
}

impl Controllers {
    pub fn set_bend(&mut self, channel: u8, value: u16) {
        let offset = f32::from(value) - 8192.0;
        self.channel_mut(channel).now.bend = offset / if offset > 0.0 { 8191.0 } else { 8192.0 };
    }

    pub fn set_pressure(&mut self, channel: u8, value: u8) {
        self.channel_mut(channel).now.pressure = f32::from(value) / 127.0;
    }

    pub fn set_program(&mut self, channel: u8, number: u8) {
        self.channel_mut(channel).program = Some(number);
    }

    pub fn set_controller(&mut self, channel: u8, number: u8, value: u8, patch: &Patch) {
        let state = self.channel_mut(channel);
        let (fraction, on) = (f32::from(value) / 127.0, value >= 64);
        match number {
            MOD_WHEEL => state.now.mod_wheel = fraction,
            PORTAMENTO_TIME => {
                state.portamento_ms = Some(LONGEST_PORTAMENTO_MS * fraction * fraction)
            }
            // General MIDI's curve is 40 log₁₀ of the fraction, in dB.
            VOLUME => state.volume = fraction * fraction,
            EXPRESSION => state.now.expression = fraction * fraction,
            PAN => state.pan = ((f32::from(value) - 64.0) / 63.0).max(-1.0),
            SUSTAIN => state.now.sustain = on,
            PORTAMENTO => state.now.portamento = Some(on),
            SOSTENUTO => state.now.sostenuto = on,
            PORTAMENTO_FROM_KEY => state.now.portamento_from_key = Some(value),
            NRPN_LOW | NRPN_HIGH => state.now.parameter = NO_PARAMETER,
            RPN_HIGH | RPN_LOW => {
                let half = &mut state.now.parameter[usize::from(number == RPN_LOW)];
                state.data_high.take_if(|_| *half != value);
                *half = value;
            }
            RESET_CONTROLLERS => state.now = Performance::AT_REST,
            DATA_ENTRY_HIGH => {
                state.data_high = Some(value);
                self.enter_data(channel, 0, patch);
            }
            DATA_ENTRY_LOW => self.enter_data(channel, value, patch),
            _ => {}
        }
    }

    fn enter_data(&mut self, channel: u8, low: u8, patch: &Patch) {
        let zone = self.zone_master(channel, patch);
        let state = self.channel_mut(channel);
        let Some(high) = state.data_high else { return };
        match state.now.parameter {
            // In an MPE zone, the members share one bend range.
            [0, 0] => {
                for other in 0..NOISE_PADS {
                    if other == channel
                        || (zone.is_some() && self.zone_master(other, patch) == zone)
                    {
                        self.channel_mut(other).bend_range =
                            Some(f32::from(high) + f32::from(low) / 100.0);
                    }
                }
            }
            [0, 1] => state.fine_tuning = fine_semitones(high, low),
            [0, 2] => state.coarse_tuning = coarse_semitones(high),
            [0, 5] => state.vibrato_semitones = Some(f32::from(high) + f32::from(low) / 128.0),
            [0, 6] if channel == 0 || channel == 15 => {
                self.zone_members[usize::from(channel == 15)] = Some(high.min(15));
                self.channels.iter_mut().for_each(|state| state.bend_range = None);
            }
            _ => {}
        }
    }

    /// The user's latest word wins: moving a parameter takes it back from MIDI.
    pub fn follow_patch(&mut self, old: &Patch, new: &Patch) {
        if old.mpe != new.mpe {
            self.zone_members = [None; 2];
        }
        let table_changed =
            old.parts.iter().zip(&new.parts).any(|(old, new)| old.table != new.table);
        for state in &mut self.channels {
            state.program.take_if(|_| table_changed);
            state.bend_range.take_if(|_| old.bend_range != new.bend_range);
            state.vibrato_semitones.take_if(|_| old.vibrato_cents != new.vibrato_cents);
            state.portamento_ms.take_if(|_| old.glide_ms != new.glide_ms);
            state.now.portamento.take_if(|_| old.glide_ms != new.glide_ms);
        }
    }

    /// Gives back to the patch the choices that are part of its sound.
    pub fn forget_sound_choices(&mut self) {
        for state in &mut self.channels {
            (state.program, state.vibrato_semitones, state.last_key) = (None, None, None);
            (state.portamento_ms, state.now.portamento) = (None, None);
        }
    }

    /// The channel whose controllers also act on this one, if it is a member of an MPE zone.
    pub fn zone_master(&self, channel: u8, patch: &Patch) -> Option<u8> {
        let upper = self.zone_members[1].unwrap_or(0);
        let lower = self.zone_members[0].unwrap_or(if patch.mpe && upper == 0 { 15 } else { 0 });
        if (1..=lower).contains(&channel) {
            Some(0)
        } else {
            (15 - upper..15).contains(&channel).then_some(15)
        }
    }

    /// Whether the sustain and the sostenuto pedal are down for a channel.
    pub fn pedals(&self, channel: u8, patch: &Patch) -> (bool, bool) {
        let (own, master) = (&self.channel(channel).now, &self.master(channel, patch).now);
        (own.sustain || master.sustain, own.sostenuto || master.sostenuto)
    }

    pub fn program(&self, channel: u8, patch: &Patch) -> Option<u8> {
        self.channel(channel).program.or(self.master(channel, patch).program)
    }

    /// The key, if one was named for it, and the time in ms for the next note's glide.
    pub fn glide(&self, channel: u8, overlapping: bool, patch: &Patch) -> (Option<u8>, f32) {
        let state = self.channel(channel);
        let from_key = state.now.portamento_from_key;
        let by_patch = patch.glide_ms > 0.0;
        let in_mode = overlapping || patch.glide_mode == GlideMode::Always;
        let glides = from_key.is_some() || (state.now.portamento.unwrap_or(by_patch) && in_mode);
        let ms = state.portamento_ms.unwrap_or(if by_patch {
            patch.glide_ms
        } else {
            USUAL_PORTAMENTO_MS
        });
        (from_key, if glides { ms } else { 0.0 })
    }

    pub fn note_played(&mut self, channel: u8, key: u8) {
        let state = self.channel_mut(channel);
        (state.last_key, state.now.portamento_from_key) = (Some(key), None);
    }

    pub fn last_key(&self, channel: u8) -> Option<u8> {
        self.channel(channel).last_key
    }

    pub fn effect(&self, channel: u8, patch: &Patch) -> Effect {
        let (own, master) = (self.channel(channel), self.master(channel, patch));
        let pitch = |state: &ChannelState, range: f32| {
            state.now.bend * state.bend_range.unwrap_or(range)
                + state.fine_tuning
                + state.coarse_tuning
        };
        let patch_range = f32::from(patch.bend_range);
        let own_range = self.zone_master(channel, patch).map_or(patch_range, |_| MPE_BEND_RANGE);
        let master_tuning = self.master_fine_tuning + self.master_coarse_tuning;
        Effect {
            semitones: pitch(own, own_range) + pitch(master, patch_range) + master_tuning,
            gain: own.volume * own.now.expression * master.volume * master.now.expression,
            pan: own.pan + master.pan,
            vibrato: own
                .now
                .mod_wheel
                .max(own.now.pressure)
                .max(master.now.mod_wheel)
                .max(master.now.pressure),
            full_vibrato_semitones: own.vibrato_semitones.unwrap_or(patch.vibrato_cents / 100.0),
        }
    }

    /// A channel at rest, outside any zone.
    fn master(&self, channel: u8, patch: &Patch) -> &ChannelState {
        self.zone_master(channel, patch).map_or(&ChannelState::NEW, |master| self.channel(master))
    }

    fn channel(&self, channel: u8) -> &ChannelState {
        &self.channels[usize::from(channel) % CHANNELS]
    }

    fn channel_mut(&mut self, channel: u8) -> &mut ChannelState {
        &mut self.channels[usize::from(channel) % CHANNELS]
    }
}
