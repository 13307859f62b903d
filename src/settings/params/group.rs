//! The groups that hosts sort the parameters into.

use std::fmt;

use crate::synth::{DrumGroup, Part, Target};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    Sound,
    Playing,
    /// It holds the envelope's slot, which counts from 0.
    Envelope(usize),
    Part(Part),
    Dynamic(Target),
    Listing,
    Song,
    Programs,
    Shaping,
    Arpeggio,
    Drums,
    Expression,
    Host,
    RealChip,
    Play,
    Echo,
}

impl Group {
    /// The text that starts the id of each parameter in the group.
    pub(super) fn id_prefix(self) -> String {
        match self {
            Self::Sound
            | Self::Playing
            | Self::Song
            | Self::Shaping
            | Self::Drums
            | Self::Expression
            | Self::Host
            | Self::Play
            | Self::RealChip => String::new(),
            Self::Envelope(slot) => format!("env{}_", slot + 1),
            Self::Part(part) => format!("{}_", part_id(part)),
            Self::Dynamic(target) => format!("{}_", target_id(target)),
            Self::Listing => "listing_".into(),
            Self::Programs => "channel".into(),
            Self::Arpeggio => "arp_".into(),
            Self::Echo => "echo_".into(),
        }
    }

    /// The text that starts each parameter's name, since some hosts show no groups.
    pub(super) fn name_prefix(self) -> String {
        match self {
            Self::Sound
            | Self::Playing
            | Self::Song
            | Self::Shaping
            | Self::Drums
            | Self::Expression
            | Self::Host
            | Self::Play
            | Self::RealChip => String::new(),
            Self::Envelope(slot) => format!("Env {} ", slot + 1),
            Self::Part(_) | Self::Listing | Self::Arpeggio | Self::Echo => format!("{self} "),
            Self::Dynamic(target) => format!("{} ", target_name(target)),
            Self::Programs => "Channel ".into(),
        }
    }
}

/// Writes the name that a host shows for the group.
impl fmt::Display for Group {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Sound => f.write_str("Sound"),
            Self::Playing => f.write_str("Playing"),
            Self::Envelope(slot) => write!(f, "Envelope {}", slot + 1),
            Self::Part(part) => f.write_str(part.name()),
            Self::Dynamic(target) => write!(f, "{} Dynamic", target_name(target)),
            Self::Listing => f.write_str("Listing"),
            Self::Song => f.write_str("Song"),
            Self::Programs => f.write_str("Programs"),
            Self::Shaping => f.write_str("Shaping"),
            Self::Arpeggio => f.write_str("Arpeggio"),
            Self::Drums => f.write_str("Drums"),
            Self::Expression => f.write_str("Expression"),
            Self::Host => f.write_str("Host"),
            Self::RealChip => f.write_str("Real Chip"),
            Self::Play => f.write_str("Play"),
            Self::Echo => f.write_str("Echo"),
        }
    }
}

/// The word that starts the ids of a part's parameters and texts.
pub fn part_id(part: Part) -> &'static str {
    match part {
        Part::One => "part1",
        Part::Two => "part2",
        Part::Three => "part3",
        Part::Noise => "noise",
    }
}

/// The word that starts the ids of the parameters of a group of drums.
pub fn drum_id(drum: DrumGroup) -> String {
    drum.name().to_lowercase()
}

/// The word that starts the ids of a dynamic's parameters.
pub fn target_id(target: Target) -> &'static str {
    match target {
        Target::Level => "level",
        Target::Left => "left",
        Target::Right => "right",
        Target::Frequency => "frequency",
        Target::PulseWidth => "width",
    }
}

fn target_name(target: Target) -> &'static str {
    match target {
        Target::Level => "Level",
        Target::Left => "Left Level",
        Target::Right => "Right Level",
        Target::Frequency => "Frequency",
        Target::PulseWidth => "Pulse Width",
    }
}
