//! A preset file: TOML with a line for each value that is not at its default, and then a section of
//! such lines for each MIDI channel of its band.

use std::collections::BTreeMap;
use std::fmt;

use anyhow::{Context, Result, bail, ensure};
use toml::{Table, Value};

use super::syntax::{Sections, parse_toml};
use crate::settings::params::{Group, Kind, SPECS, Spec};
use crate::settings::{FORMAT_VERSION, LEVEL, Setting, Setup, Text};
use crate::synth::{Member, Port};

#[derive(Clone, Default, PartialEq)]
pub struct Preset {
    /// One line that says what the sound is, and how to play it.
    pub about: String,
    pub setup: Setup,
    /// What was wrong with the file's channels. The rest of the preset is as the file has it.
    pub warnings: Vec<String>,
}

impl Preset {
    pub fn parse(text: &str) -> Result<Self> {
        let Sections { top, others } = Sections::parse(text)?;
        let mut values = Values::of(&top)?;
        match values.take("format").ok().flatten().and_then(|format| format.trim().parse().ok()) {
            Some(1..=FORMAT_VERSION) => {}
            Some(later @ 1..) => bail!("it is in format {later}, which needs a later Beebtone"),
            _ => bail!("it has no line \"format = {FORMAT_VERSION}\""),
        }
        let about = values.take("about")?.unwrap_or_default();
        let mut preset = Self { about, setup: values.into_setup()?, warnings: Vec::new() };
        for (heading, table) in others {
            if let Err(error) = table.and_then(|table| preset.add_section(&heading, &table)) {
                preset.warnings.push(format!("[{heading}] is left out: {error:#}"));
            }
        }
        Ok(preset)
    }

    fn add_section(&mut self, heading: &str, table: &Table) -> Result<()> {
        let channel = Port::FIRST.channels().find(|at| Text::Channel(*at).id() == heading);
        let place = &mut self.setup.band.members[channel.context("MIDI has channels 1 to 16")?];
        ensure!(*place == Member::default(), "an earlier section has the same heading");
        // A whole preset can be pasted under a heading, though its machine cannot come with it.
        let mut values = Values::of(table)?;
        let shared = values.take_shared_settings();
        *place = values.into_member()?;
        self.warnings
            .extend(shared.iter().map(|id| format!("[{heading}]: {}", not_for_a_channel(id))));
        Ok(())
    }
}

/// Reads the lines of one channel's section.
pub fn parse_member(text: &str) -> Result<Member> {
    let mut values = Values::of(&parse_toml(text)?)?;
    match values.take_shared_settings().first() {
        Some(id) => bail!(not_for_a_channel(id)),
        None => values.into_member(),
    }
}

fn not_for_a_channel(id: &str) -> String {
    format!("all channels share {id}, so it counts only above the first heading")
}

/// Returns the description in a preset's text. It is quicker than [`Preset::parse`], which also
/// runs the preset's listing.
pub fn parse_about(text: &str) -> Result<String> {
    Ok(Values::of(&Sections::parse(text)?.top)?.take("about")?.unwrap_or_default())
}

/// The lines of a section that have yet to be used, by their ids in lower case.
struct Values(BTreeMap<String, Result<String>>);

impl Values {
    fn of(table: &Table) -> Result<Self> {
        let mut values = BTreeMap::new();
        for (id, value) in table {
            let text = plain(value).with_context(|| id.clone());
            ensure!(values.insert(id.to_lowercase(), text).is_none(), "it sets {id} twice");
        }
        Ok(Self(values))
    }

    fn take(&mut self, id: &str) -> Result<Option<String>> {
        self.0.remove(id).transpose()
    }

    /// Takes a value that is no parameter's. It is 0 if it is not there.
    fn take_number(&mut self, id: &str, kind: &Kind) -> Result<f32> {
        let Some(text) = self.take(id)? else { return Ok(0.0) };
        kind.parse(&text).with_context(|| format!("{id} cannot be {text:?}: it takes {kind}"))
    }

    /// Drops the settings that no channel has of its own, and returns their ids.
    fn take_shared_settings(&mut self) -> Vec<String> {
        let is_shared = |id: &String| {
            id != "gain" && Setting::of_id(id).is_some_and(|setting| !setting.is_of_sound())
        };
        self.0.extract_if(.., |id, _| is_shared(id)).map(|(id, _)| id).collect()
    }

    fn into_setup(mut self) -> Result<Setup> {
        let (mut setup, envelopes) =
            (Setup::default(), self.take("envelopes")?.unwrap_or_default());
        // The ENVELOPE statements are set first, so that a line for a single field can refine them.
        // They are set one at a time, so that a mistyped one is not passed over.
        for statement in envelopes.lines().filter(|line| !line.trim().is_empty()) {
            let context = || format!("envelopes: {:?}", statement.trim());
            if let Some(warning) =
                setup.set_envelopes(statement).with_context(context)?.left_out.pop()
            {
                bail!("{}: {warning}", context());
            }
        }
        for (id, value) in self.0 {
            setup.set(&id, &value?)?;
        }
        Ok(setup)
    }

    /// A channel has a sound of its own if it has a name, or any setting of a sound.
    fn into_member(mut self) -> Result<Member> {
        let level_db = self.take_number("gain", &LEVEL)?;
        let is_muted = self.take_number("mute", &Kind::Switch)? != 0.0;
        let is_solo = self.take_number("solo", &Kind::Switch)? != 0.0;
        self.0.retain(|id, _| id != "format" && id != "about");
        let name = self.take("name")?.or((!self.0.is_empty()).then(String::new));
        let own = name.map(|name| self.into_setup()?.sound_for_a_channel(&name)).transpose()?;
        Ok(Member { own, level_db, is_muted, is_solo })
    }
}

fn plain(value: &Value) -> Result<String> {
    match value {
        Value::String(text) => Ok(text.clone()),
        Value::Integer(_) | Value::Float(_) | Value::Boolean(_) => Ok(value.to_string()),
        _ => bail!("expected text or a number, and found {}", value.type_str()),
    }
}

impl fmt::Display for Preset {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "format = {FORMAT_VERSION}")?;
        if !self.about.is_empty() {
            f.write_str(&line("about", &self.about))?;
        }
        f.write_str(&setting_lines(&self.setup))?;
        for text in Port::FIRST.channels().map(Text::Channel) {
            if let lines = text.get(&self.setup)
                && !lines.is_empty()
            {
                write!(f, "\n[{}]\n{lines}", text.id())?;
            }
        }
        Ok(())
    }
}

/// Returns the lines of one channel's section, which are none if the channel is as it started.
pub fn member_text(member: &Member) -> String {
    let name = member.own.as_ref().map(|own| line("name", &own.name));
    let switches = [("mute", member.is_muted), ("solo", member.is_solo)];
    let switches = switches.into_iter().filter(|(_, is_on)| *is_on).map(|(id, _)| line(id, "On"));
    let settings = (*member != Member::default()).then(|| setting_lines(&Setup::of_member(member)));
    name.into_iter().chain(switches).chain(settings).collect()
}

/// Returns a line for each setting that is not at its default, except for the band's.
fn setting_lines(setup: &Setup) -> String {
    let default = Setup::default();
    let has_line = |spec: &&Spec| !spec.is_bypass() && !matches!(spec.group, Group::Envelope(_));
    let params = SPECS.iter().filter(has_line).filter_map(|spec| {
        let text = spec.kind.format(spec.get(&setup.patch));
        (text != spec.kind.format(spec.default())).then(|| line(&spec.id, &text))
    });
    let envelopes = (1..).zip(setup.patch.sound.envelopes).zip(default.patch.sound.envelopes);
    let changed = envelopes.filter(|((_, envelope), default)| envelope != default);
    let statements: Vec<_> =
        changed.map(|((number, envelope), _)| envelope.statement(number).to_string()).collect();
    let envelopes = (!statements.is_empty()).then(|| line("envelopes", &statements.join("\n")));
    let texts = Text::all()
        .filter(|text| !matches!(text, Text::Channel(_)) && text.differs(setup, &default))
        .map(|text| line(&text.id(), &text.get(setup)));
    params.chain(envelopes).chain(texts).collect()
}

fn line(id: &str, text: &str) -> String {
    format!("{id} = {}\n", Value::String(text.into()))
}
