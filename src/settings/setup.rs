//! A setup is all that an instrument plays by: its patch, its band and its texts. This module also
//! sets any of it from text.

use std::sync::Arc;

use anyhow::{Context, Result, anyhow, bail, ensure};

use super::Setting;
use super::params::{SPECS, part_id};
use super::parsed::Parsed;
use super::presets::{member_text, parse_member};
use super::suggestion::suggestion;
use crate::basic::{self, FoundEnvelope, Listing};
use crate::envelope::graph::GRAPHS;
use crate::envelope::sequence::Sequence;
use crate::envelope::table::Table;
use crate::formats::read_wavetable;
use crate::formats::scala::{Keymap, Scale, key_pitches};
use crate::mos::{self, Envelope};
use crate::synth::{Band, ENVELOPES, Engine, Machine, MidiChannel, Part, Patch, Port, Sound};

/// The highest ALA or ALD that a parameter can hold.
const TOP_LEVEL: u8 = 127;

/// What a preset or a saved project holds.
#[derive(Clone, Default, PartialEq)]
pub struct Setup {
    pub patch: Patch,
    pub band: Band,
    pub listing: Arc<Listing>,
    pub sysex_table: Option<Table>,
    /// The patch holds the key pitches that the scale and the keymap give.
    pub scale: Arc<Parsed<Scale>>,
    pub keymap: Arc<Parsed<Keymap>>,
}

/// What became of the ENVELOPE statements in some text.
#[derive(Default)]
pub struct EnvelopesTaken {
    /// The slots that were set, counting from 0.
    pub slots: Vec<usize>,
    /// A warning for each statement whose levels were clamped.
    pub clamped: Vec<String>,
    /// A warning for each statement whose number no key can play.
    pub left_out: Vec<String>,
}

impl Setup {
    /// Sets a parameter or a text by its id.
    pub fn set(&mut self, id: &str, value: &str) -> Result<()> {
        let id = id.trim().to_lowercase();
        match Setting::of_id(&id) {
            Some(Setting::Param(index)) => {
                let spec = &SPECS[index];
                ensure!(
                    !spec.is_bypass(),
                    "{id} is a switch in the host, and is no part of a sound"
                );
                let number = spec
                    .kind
                    .parse(value)
                    .ok_or_else(|| anyhow!("{id} cannot be {value:?}: it takes {}", spec.kind))?;
                spec.set(&mut self.patch, number);
                Ok(())
            }
            Some(Setting::Text(text)) => text.set(self, value).context(id),
            None => {
                let ids = SPECS.iter().map(|spec| spec.id.clone()).chain(Text::all().map(Text::id));
                bail!("there is no parameter {id:?}{}", suggestion(&id, ids))
            }
        }
    }

    /// Takes the ENVELOPE statements in some text. It is an error if none can be taken.
    pub fn set_envelopes(&mut self, text: &str) -> Result<EnvelopesTaken> {
        let found = basic::find_envelopes(text).into_iter().collect::<Result<Vec<_>, _>>()?;
        let mut taken = EnvelopesTaken::default();
        for FoundEnvelope { number, envelope, .. } in found {
            let Some(slot) = self.patch.sound.envelopes.get_mut(mos::slot_of(number)) else {
                taken.left_out.push(format!("keys play envelopes 1 to {ENVELOPES}, so ENVELOPE {number} needs another number"));
                continue;
            };
            *slot = within_parameter_ranges(envelope);
            taken.slots.push(mos::slot_of(number));
            if *slot != envelope {
                taken.clamped.push(format!(
                    "ENVELOPE {number}: ALA and ALD can be {TOP_LEVEL} at most, and are clamped"
                ));
            }
        }
        if taken.slots.is_empty() {
            bail!(
                taken
                    .left_out
                    .pop()
                    .unwrap_or("found no ENVELOPE statement with 14 numbers".into())
            );
        }
        Ok(taken)
    }

    /// Returns this setup with the MPE switch, bend range, A4, scale and keymap of `other`.
    pub fn with_tuning_of(self, other: &Self) -> Self {
        let Machine { mpe, a4_hz, key_pitches, .. } = other.patch.machine;
        Self {
            patch: Patch {
                machine: Machine { mpe, a4_hz, key_pitches, ..self.patch.machine },
                sound: Sound { bend_range: other.patch.sound.bend_range, ..self.patch.sound },
            },
            scale: other.scale.clone(),
            keymap: other.keymap.clone(),
            ..self
        }
    }

    pub fn engine(&self, sample_rate: f64) -> Engine {
        let mut engine = Engine::new(self.patch, self.listing.recording().clone(), sample_rate);
        engine.set_sysex_table(self.sysex_table);
        engine.swap_band(&mut self.band.clone());
        engine
    }
}

pub fn within_parameter_ranges(envelope: Envelope) -> Envelope {
    Envelope { ala: envelope.ala.min(TOP_LEVEL), ald: envelope.ald.min(TOP_LEVEL), ..envelope }
}

/// A piece of a setup that is not a parameter, and is saved as text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Text {
    UserTable(Part),
    Notes(Part),
    Wave(Part),
    /// Only the tone parts have one.
    DrawnWave(Part),
    SysExTable,
    Graph(usize),
    Scale,
    Keymap,
    /// A MIDI channel's place in the band, written as its section of a preset file is.
    Channel(MidiChannel),
    /// The files that the listing can load, including its own program as it was saved.
    Files,
    /// The keystrokes that are typed at the listing.
    Keys,
    Listing,
}

impl Text {
    /// Returns every text. The listing comes last, because setting the files, the keystrokes or the
    /// listing runs the program.
    pub fn all() -> impl Iterator<Item = Self> {
        let of_part = |part| [Self::UserTable(part), Self::Notes(part), Self::Wave(part)];
        let of_parts =
            Part::ALL.into_iter().flat_map(of_part).chain(Part::TONES.map(Self::DrawnWave));
        (of_parts.chain([Self::SysExTable]).chain((0..GRAPHS).map(Self::Graph)))
            .chain([Self::Scale, Self::Keymap])
            .chain(Port::FIRST.channels().map(Self::Channel))
            .chain([Self::Files, Self::Keys, Self::Listing])
    }

    /// Whether each sound has this text of its own. A setup has only one of each of the others.
    pub fn is_of_sound(self) -> bool {
        matches!(
            self,
            Self::UserTable(_)
                | Self::Notes(_)
                | Self::Wave(_)
                | Self::DrawnWave(_)
                | Self::Graph(_)
        )
    }

    pub fn differs(self, a: &Setup, b: &Setup) -> bool {
        match self {
            // Writing out sixteen sounds would slow every frame in which a knob is dragged.
            Self::Channel(channel) => a.band.members[channel] != b.band.members[channel],
            _ => self.get(a) != self.get(b),
        }
    }

    pub fn id(self) -> String {
        match self {
            Self::UserTable(part) => format!("{}_user_table", part_id(part)),
            Self::Notes(part) => format!("{}_notes", part_id(part)),
            Self::Wave(part) => format!("{}_wave", part_id(part)),
            Self::DrawnWave(part) => format!("{}_drawn_wave", part_id(part)),
            Self::SysExTable => "sysex_table".into(),
            Self::Graph(index) => format!("graph{}", index + 1),
            Self::Scale => "scale".into(),
            Self::Keymap => "keymap".into(),
            Self::Channel(channel) => format!("channel{}", channel.ordinal()),
            Self::Files => "files".into(),
            Self::Keys => "keys".into(),
            Self::Listing => "listing".into(),
        }
    }

    pub fn get(self, setup: &Setup) -> String {
        match self {
            Self::UserTable(part) => setup.patch.sound.parts[part].user_table.to_string(),
            Self::Notes(part) => setup.patch.sound.parts[part].notes.to_string(),
            Self::Wave(part) => setup.patch.sound.parts[part].wave.to_string(),
            Self::DrawnWave(part) => setup.patch.sound.parts[part].drawn_wave.to_string(),
            Self::SysExTable => {
                setup.sysex_table.map(|table| table.to_string()).unwrap_or_default()
            }
            Self::Graph(index) => setup.patch.sound.graphs[index].to_string(),
            Self::Scale => setup.scale.text.clone(),
            Self::Keymap => setup.keymap.text.clone(),
            Self::Channel(channel) => member_text(&setup.band.members[channel]),
            Self::Files => setup.listing.volume().to_string(),
            Self::Keys => setup.listing.keys().into(),
            Self::Listing => setup.listing.text().into(),
        }
    }

    pub fn set(self, setup: &mut Setup, text: &str) -> Result<()> {
        match self {
            Self::UserTable(part) => setup.patch.sound.parts[part].user_table = text.parse()?,
            Self::Notes(part) => setup.patch.sound.parts[part].notes = text.parse()?,
            Self::Wave(part @ Part::Noise) => {
                setup.patch.sound.parts[part].wave = Sequence::checked_for_noise(text.parse()?)?
            }
            Self::Wave(part) => setup.patch.sound.parts[part].wave = text.parse()?,
            Self::DrawnWave(part) => {
                setup.patch.sound.parts[part].drawn_wave = read_wavetable(text)?.0
            }
            Self::SysExTable if text.trim().is_empty() => setup.sysex_table = None,
            Self::SysExTable => setup.sysex_table = Some(text.parse()?),
            Self::Graph(index) => setup.patch.sound.graphs[index] = text.parse()?,
            Self::Scale => setup.scale = Arc::new(text.parse()?),
            Self::Keymap => setup.keymap = Arc::new(text.parse()?),
            Self::Channel(channel) => setup.band.members[channel] = parse_member(text)?,
            Self::Files => setup.listing = Arc::new(setup.listing.with_volume(text.parse()?)),
            Self::Keys => setup.listing = Arc::new(setup.listing.with_keys(text)),
            Self::Listing => setup.listing = Arc::new(setup.listing.with_text(text)),
        }
        if matches!(self, Self::Scale | Self::Keymap) {
            setup.patch.machine.key_pitches = key_pitches(&setup.scale.value, &setup.keymap.value);
        }
        Ok(())
    }
}
