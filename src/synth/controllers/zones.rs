//! MPE zones. The lower one has the first channel as its master and grows upwards, and the upper
//! one has the last and grows downwards.

use crate::synth::MidiChannel;

const LOWER_MASTER: u8 = 0;
const UPPER_MASTER: u8 = 15;
/// The channels between the two masters.
const SHARED: u8 = 14;
const MAX_MEMBERS: u8 = 15;

/// How many members each zone has, if a configuration message has said.
#[derive(Clone, Copy, Debug, Default)]
pub struct Zones {
    lower: Option<u8>,
    upper: Option<u8>,
}

impl Zones {
    /// The other zone gives up the channels that this one takes. False if the channel is no master.
    pub fn configure(&mut self, master: MidiChannel, members: u8) -> bool {
        let (zone, other) = match master.number() {
            LOWER_MASTER => (&mut self.lower, &mut self.upper),
            UPPER_MASTER => (&mut self.upper, &mut self.lower),
            _ => return false,
        };
        *zone = Some(members.min(MAX_MEMBERS));
        if members > 0 {
            *other = other.map(|other| other.min(SHARED.saturating_sub(members)));
        }
        true
    }

    /// The channel's master, if it is a member. `mpe` makes a full lower zone until MIDI speaks.
    pub fn master_of(self, channel: MidiChannel, mpe: bool) -> Option<MidiChannel> {
        let upper = self.upper.unwrap_or(0);
        let lower = self.lower.unwrap_or(if mpe && upper == 0 { MAX_MEMBERS } else { 0 });
        if (LOWER_MASTER + 1..=lower).contains(&channel.number()) {
            Some(channel.port().channel(LOWER_MASTER))
        } else if (UPPER_MASTER - upper..UPPER_MASTER).contains(&channel.number()) {
            Some(channel.port().channel(UPPER_MASTER))
        } else {
            None
        }
    }
}
