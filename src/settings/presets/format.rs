//! A preset file: TOML with a line for each value that is not at its default.

use std::collections::BTreeMap;
use std::fmt;

use anyhow::{Context, Result, anyhow, bail, ensure};
use toml::Value;

use crate::settings::FORMAT_VERSION;
use crate::settings::params::{Group, SPECS, Spec};
use crate::settings::{Setup, Text};
use crate::text::without_code_fence;

#[derive(Clone, Default, PartialEq)]
pub struct Preset {
    /// One line that says what the sound is, and how to play it.
    pub about: String,
    pub setup: Setup,
}

impl Preset {
    pub fn parse(text: &str) -> Result<Self> {
        let table = parse_toml(text)?;
        let mut values = BTreeMap::new();
        for (id, value) in &table {
            let text = plain(value).with_context(|| id.clone());
            ensure!(values.insert(id.to_lowercase(), text).is_none(), "it sets {id} twice");
        }
        match values.remove("format").and_then(|format| format.ok()?.trim().parse().ok()) {
            Some(1..=FORMAT_VERSION) => {}
            Some(later @ 1..) => bail!("it is in format {later}, which needs a later Beebtone"),
            _ => bail!("it has no line \"format = {FORMAT_VERSION}\""),
        }
        let mut take = |id| values.remove(id).unwrap_or(Ok(String::new()));
        let mut preset = Self { about: take("about")?, ..Self::default() };
        // The ENVELOPE statements are set first, so that a line for a single field can refine them.
        // They are set one at a time, so that a mistyped one is not passed over.
        for statement in take("envelopes")?.lines().filter(|line| !line.trim().is_empty()) {
            let context = || format!("envelopes: {:?}", statement.trim());
            if let Some(warning) =
                preset.setup.set_envelopes(statement).with_context(context)?.left_out.pop()
            {
                bail!("{}: {warning}", context());
            }
        }
        for (id, value) in values {
            preset.setup.set(&id, &value?)?;
        }
        Ok(preset)
    }
}

/// Returns the description in a preset's text. It is quicker than [`Preset::parse`], which also
/// runs the preset's listing.
pub fn parse_about(text: &str) -> Result<String> {
    let table = parse_toml(text)?;
    let about = table.iter().find(|(id, _)| id.eq_ignore_ascii_case("about"));
    about.map_or(Ok(String::new()), |(_, value)| plain(value))
}

/// Text that has been through a web page or a word processor has code fences, spaces and quotes
/// that TOML does not know. They are dealt with only if it cannot be read as it is, since a string
/// may mean them.
fn parse_toml(text: &str) -> Result<toml::Table> {
    if let Ok(table) = text.parse() {
        return Ok(table);
    }
    let text = without_code_fence(text);
    let plain_spaces: String = text.chars().filter_map(plain_space).collect();
    let plain_punctuation = plain_spaces.replace(['“', '”'], "\"").replace(['−', '–'], "-");
    let table =
        text.parse().or_else(|_| plain_spaces.parse()).or_else(|_| plain_punctuation.parse());
    table.map_err(|error: toml::de::Error| {
        let before = plain_punctuation.bytes().take(error.span().map_or(0, |span| span.start));
        anyhow!("line {}: {}", 1 + before.filter(|byte| *byte == b'\n').count(), error.message())
    })
}

fn plain_space(character: char) -> Option<char> {
    match character {
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => None,
        _ if character.is_whitespace() && !character.is_ascii() => Some(' '),
        _ => Some(character),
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
        let (setup, default) = (&self.setup, Setup::default());
        writeln!(f, "format = {FORMAT_VERSION}")?;
        let mut line = |id: &str, text: String, default: String| match text == default {
            true => Ok(()),
            false => writeln!(f, "{id} = {}", Value::String(text)),
        };
        line("about", self.about.clone(), String::new())?;
        let has_line =
            |spec: &&Spec| !spec.is_bypass() && !matches!(spec.group, Group::Envelope(_));
        for spec in SPECS.iter().filter(has_line) {
            line(
                &spec.id,
                spec.kind.format(spec.get(&setup.patch)),
                spec.kind.format(spec.default()),
            )?;
        }
        let envelopes = (1..).zip(setup.patch.sound.envelopes).zip(default.patch.sound.envelopes);
        let changed = envelopes.filter(|((_, envelope), default)| envelope != default);
        let statements =
            changed.map(|((number, envelope), _)| envelope.statement(number).to_string());
        line("envelopes", statements.collect::<Vec<_>>().join("\n"), String::new())?;
        for text in Text::all() {
            line(&text.id(), text.get(setup), text.get(&default))?;
        }
        Ok(())
    }
}
