//! Scala's scales (`.scl`) and keyboard mappings (`.kbm`).
//!
//! A scale's description may be an empty line. The `tune` crate drops that line and so misreads the
//! file, and it does not say where a short one ends, so this reader is our own.

use std::str::FromStr;

use anyhow::{Context, Error, Result, bail, ensure};

use crate::synth::KeyPitches;
use crate::text::with_lf_line_ends;

const MIDDLE_C: i64 = 60;
/// The limit on the numbers in a file: counts of notes and keys, degrees, and pitches in semitones.
const MAX_NUMBER: i64 = 1_000_000;

#[derive(Clone, Debug, PartialEq)]
pub struct Scale {
    pub description: String,
    /// Each degree's pitch in semitones above the first degree, which is not listed. The last is
    /// the interval at which the scale repeats.
    pub steps: Vec<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Keymap {
    /// The first and last keys that are retuned. The others keep their usual pitch.
    retuned: [i64; 2],
    /// The key that plays the first of `degrees`.
    middle_key: i64,
    pub reference_key: i64,
    pub reference_hz: f64,
    /// The number of degrees by which each repeat of the mapping is higher. 0 means the whole
    /// scale.
    octave_degree: i64,
    /// The number of keys after which the mapping repeats. With 0, the keys go up the scale one by
    /// one.
    size: i64,
    /// The degree that each key of the mapping plays. A key with `None`, or past the end, is
    /// silent.
    degrees: Vec<Option<i64>>,
}

pub fn key_pitches(scale: &Scale, keymap: &Keymap) -> KeyPitches {
    let semitones = |key: i64| {
        let (repeats, degree) = keymap.place_of(key)?;
        let octave =
            if keymap.octave_degree == 0 { scale.steps.len() as i64 } else { keymap.octave_degree };
        Some(repeats as f64 * scale.semitones(octave) + scale.semitones(degree))
    };
    let reference = 69.0 + 12.0 * (keymap.reference_hz / 440.0).log2();
    KeyPitches::from_fn(|key| {
        if !(keymap.retuned[0]..=keymap.retuned[1]).contains(&key.into()) {
            return Some(key.into());
        }
        Some(reference + (semitones(key.into())? - semitones(keymap.reference_key)?))
    })
}

impl Scale {
    fn read(description: &str, mut lines: Lines) -> Result<Self> {
        let count = lines.read("the number of notes", |line| integer_in(line, 1, MAX_NUMBER))?;
        let pitch = |number| lines.read(&format!("pitch {number} of {count}"), semitones_in);
        Ok(Self {
            description: description.into(),
            steps: (1..=count).map(pitch).collect::<Result<_>>()?,
        })
    }

    fn semitones(&self, degree: i64) -> f64 {
        let (count, period) = (self.steps.len() as i64, self.steps.last().unwrap_or(&0.0));
        let within = (degree.rem_euclid(count) as usize).checked_sub(1);
        degree.div_euclid(count) as f64 * period + within.map_or(0.0, |step| self.steps[step])
    }
}

impl Default for Scale {
    fn default() -> Self {
        Self { description: "Equal temperament".into(), steps: (1..=12).map(f64::from).collect() }
    }
}

/// Empty text gives the default.
impl FromStr for Scale {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = normalised(text);
        if text.trim().is_empty() {
            return Ok(Self::default());
        }
        let lines = Lines::of(&text);
        let described = || {
            let mut lines = lines.clone();
            Self::read(lines.next().unwrap_or_default(), lines)
        };
        // A blank line may be the description, or only a blank line.
        match lines.after_a_blank() {
            Some(next) if next.parse::<u32>().is_ok() => Self::read("", lines),
            Some(_) => {
                described().or_else(|error| Self::read("", lines.clone()).map_err(|_| error))
            }
            None => described(),
        }
    }
}

impl Keymap {
    /// Returns how many repeats of the mapping a key is from the middle key, and the key's degree.
    /// Returns `None` if the key is silent.
    fn place_of(&self, key: i64) -> Option<(i64, i64)> {
        let distance = key - self.middle_key;
        if self.size == 0 {
            return Some((0, distance));
        }
        let degree = self.degrees.get(distance.rem_euclid(self.size) as usize)?;
        Some((distance.div_euclid(self.size), (*degree)?))
    }
}

/// The default mapping starts the scale on middle C, at its usual pitch.
impl Default for Keymap {
    fn default() -> Self {
        Self {
            retuned: [0, 127],
            middle_key: MIDDLE_C,
            reference_key: MIDDLE_C,
            reference_hz: 440.0 * (-0.75_f64).exp2(),
            octave_degree: 0,
            size: 0,
            degrees: Vec::new(),
        }
    }
}

/// Empty text gives the default.
impl FromStr for Keymap {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = normalised(text);
        if text.trim().is_empty() {
            return Ok(Self::default());
        }
        let mut lines = Lines::of(&text);
        let key = |line: &str| integer_in(line, -MAX_NUMBER, MAX_NUMBER);
        let size = lines.read("the size of the map", |line| integer_in(line, 0, MAX_NUMBER))?;
        let retuned = [lines.read("the first key", key)?, lines.read("the last key", key)?];
        let middle_key = lines.read("the middle key", key)?;
        let reference_key = lines.read("the reference key", key)?;
        let reference_line = lines.number;
        let reference_hz = lines.read("the reference frequency", hz_in)?;
        let octave_degree = lines.read("the degree of the octave", key)?;
        let mut degrees = Vec::new();
        while (degrees.len() as i64) < size && !lines.is_at_end() {
            degrees.push(lines.read("a degree or x", |line| match first_word(line) {
                "x" | "X" => Some(None),
                _ => key(line).map(Some),
            })?);
        }
        let keymap =
            Self { retuned, middle_key, reference_key, reference_hz, octave_degree, size, degrees };
        ensure!(
            keymap.place_of(reference_key).is_some(),
            "line {reference_line}: the map gives the reference key no degree"
        );
        Ok(keymap)
    }
}

/// The lines that are neither comments nor blank.
#[derive(Clone)]
struct Lines<'a> {
    rest: std::str::Lines<'a>,
    /// The number of the line that was read last, counting from 1.
    number: usize,
}

impl<'a> Lines<'a> {
    fn of(text: &'a str) -> Self {
        Self { rest: text.trim_end().lines(), number: 0 }
    }

    /// If a blank line comes next, returns the line after it, without any trailing comment.
    fn after_a_blank(&self) -> Option<&'a str> {
        let first = self.rest.clone().map(str::trim).find(|line| !line.starts_with('!'))?;
        self.clone().next().filter(|_| first.is_empty())?.split('!').next().map(str::trim)
    }

    fn next(&mut self) -> Option<&'a str> {
        let mut lines = self.rest.by_ref().map(str::trim).inspect(|_| self.number += 1);
        lines.find(|line| !line.is_empty() && !line.starts_with('!'))
    }

    fn is_at_end(&self) -> bool {
        self.clone().next().is_none()
    }

    fn read<T>(&mut self, wanted: &str, parse: impl Fn(&str) -> Option<T>) -> Result<T> {
        const MAX_SHOWN: usize = 40;
        let Some(line) = self.next() else {
            bail!("line {}: the file ends before {wanted}", self.number)
        };
        let shown = &line[..line.floor_char_boundary(MAX_SHOWN)];
        parse(line).with_context(|| {
            format!("line {}: expected {wanted}, but found {shown:?}", self.number)
        })
    }
}

/// Replaces the dashes and removes the invisible characters that web pages and word processors add.
fn normalised(text: &str) -> String {
    with_lf_line_ends(text)
        .replace(['\u{2212}', '\u{2013}'], "-")
        .replace(['\u{feff}', '\u{200b}'], "")
}

/// Returns the value at the start of a line. Whatever follows it is a remark.
fn first_word(line: &str) -> &str {
    line.split(|c: char| c.is_whitespace() || matches!(c, '!' | ';' | '('))
        .next()
        .unwrap_or_default()
}

fn integer_in(line: &str, min: i64, max: i64) -> Option<i64> {
    first_word(line).parse().ok().filter(|number| (min..=max).contains(number))
}

/// Parses a number, which may be followed by its unit with no space between them.
fn decimal(word: &str, unit: &str) -> Option<f64> {
    let (number, rest) = word.split_at(word.find(char::is_alphabetic).unwrap_or(word.len()));
    let number = if unit.starts_with(&rest.to_lowercase()) { number } else { word };
    number.parse().ok().filter(|value: &f64| value.is_finite())
}

fn hz_in(line: &str) -> Option<f64> {
    decimal(first_word(line), "hz").filter(|hz| *hz > 0.0)
}

/// Parses a pitch. One with a decimal point is in cents, and any other is a ratio or an integer.
fn semitones_in(line: &str) -> Option<f64> {
    let word = first_word(line);
    if word.contains('.') {
        return decimal(word, "cents")
            .map(|cents| cents / 100.0)
            .filter(|size| size.abs() < MAX_NUMBER as f64);
    }
    let (top, bottom) = match line.split_once('/') {
        Some((top, bottom)) if top.trim_end() == first_word(top) => {
            (top.trim_end(), first_word(bottom.trim_start()))
        }
        _ => (word, "1"),
    };
    // Some real ratios have more digits than any integer holds.
    let octaves = |digits: &str| {
        let value: f64 =
            digits.parse().ok().filter(|_| digits.bytes().all(|b| b.is_ascii_digit()))?;
        Some(value.log2()).filter(|octaves| octaves.is_finite())
    };
    Some(12.0 * (octaves(top)? - octaves(bottom)?))
}

#[cfg(test)]
mod tests;
