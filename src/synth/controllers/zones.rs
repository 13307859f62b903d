//! MPE zones. The lower one has the first channel as its master and grows upwards, and the upper
//! one has the last and grows downwards.

use crate::synth::MidiChannel;

const LOWER_MASTER: u8 = 0;
const UPPER_MASTER: u8 = 15;
/// The number of channels between the two masters, which the zones share.
const SHARED: u8 = 14;
const MAX_MEMBERS: u8 = 15;

/// How many members each zone has, if a configuration message has said.
#[derive(Clone, Copy, Debug)]
pub struct Zones {
    lower: Option<u8>,
    upper: Option<u8>,
}

impl Zones {
    pub const UNSET: Self = Self { lower: None, upper: None };

    /// Sets the size of a zone, which takes channels from the other zone if it must. Returns false
    /// if the channel cannot be a master.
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

    /// Returns the channel's master, if the channel is a member of a zone. With `mpe` on, the lower
    /// zone has every channel until a configuration message says otherwise.
    pub fn master_of(self, channel: MidiChannel, mpe: bool) -> Option<MidiChannel> {
        if !mpe && self.lower.is_none() && self.upper.is_none() {
            return None;
        }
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
