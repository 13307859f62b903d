//! Reads a number as people type it: with a decimal point or comma, in any unit that converts to
//! the wanted one, or as the name of a key.

/// What a number measures, which decides the other ways in which it can be typed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    /// A number that its unit describes fully, or that has no unit.
    Plain,
    /// A MIDI key.
    Key,
    /// A factor by which a level is multiplied.
    Gain,
    /// A factor by which a frequency is multiplied.
    Interval,
    /// A share of a whole, from 0 to 1.
    Share,
}

/// The names of a unit, and its size relative to the others of its kind.
type Unit = (&'static [&'static str], f64);

const TIMES: &[Unit] = &[
    (&["ms", "msec", "millisecond"], 1.0),
    (&["tick", "cs", "centisecond"], 10.0),
    (&["s", "sec", "second"], 1000.0),
];
const CENTS: &[Unit] =
    &[(&["ct", "cent"], 1.0), (&["st", "semi", "semitone"], 100.0), (&["oct", "octave"], 1200.0)];
const FREQUENCIES: &[Unit] = &[(&["hz", "hertz"], 1.0), (&["khz", "kilohertz"], 1000.0)];
const PERCENT: &[Unit] = &[(&["%", "percent"], 1.0)];
const DECIBELS: &[Unit] = &[(&["db", "decibel"], 1.0)];

impl Measure {
    /// Returns the number that the text gives, converted to `unit`. The text may have any letter
    /// case and spaces, and may leave out its unit.
    pub fn read(self, text: &str, unit: &str) -> Option<f64> {
        let (text, unit) = (squeezed(text), squeezed(unit));
        let is_in_number = |c: char| c.is_ascii_digit() || "+-.,/".contains(c);
        let (number, typed_unit) =
            text.split_at(text.find(|c| !is_in_number(c)).unwrap_or(text.len()));
        if self == Self::Key && number.is_empty() {
            return key_named(&text);
        }
        let decimal = |text: &str| text.replace(',', ".").parse::<f64>().ok();
        let number = match (number.split_once('/'), self) {
            (None, _) => decimal(number)?,
            (Some(_), Self::Plain | Self::Key) => return None,
            (Some((top, bottom)), _) => decimal(top)? / decimal(bottom)?,
        };
        if unit.starts_with(typed_unit) {
            return Some(number);
        }
        let is_in = |units| size_of_unit(typed_unit, units);
        match self {
            Self::Plain => [TIMES, CENTS, FREQUENCIES, PERCENT, DECIBELS]
                .into_iter()
                .find_map(|units| Some(number * is_in(units)? / size_of_unit(&unit, units)?)),
            Self::Key => None,
            _ if is_in(PERCENT).is_some() => Some(number / 100.0),
            _ if matches!(typed_unit, "x" | "×") => Some(number),
            Self::Gain => is_in(DECIBELS).map(|_| 10_f64.powf(number / 20.0)),
            Self::Interval => is_in(CENTS).map(|cents| (number * cents / 1200.0).exp2()),
            Self::Share => None,
        }
    }
}

/// Reads a whole number that is no parameter, such as a graph's length. It is refused if its comma
/// could mark off thousands.
pub fn read_whole(text: &str, unit: &str) -> Option<f64> {
    Measure::Plain.read(text, unit).filter(|_| without_thousands_comma(text).is_none())
}

/// Returns the size of the unit that has this name, in the singular or the plural.
fn size_of_unit(name: &str, units: &[Unit]) -> Option<f64> {
    // Only a word has a plural, so that "ss" is not taken for seconds.
    let singular = name.strip_suffix('s').filter(|word| word.len() > 1).unwrap_or(name);
    let is_named = |(names, _): &&Unit| names.contains(&name) || names.contains(&singular);
    units.iter().find(is_named).map(|(_, size)| *size)
}

/// Returns the MIDI key that has a name such as `c4`, `f#2` or `bb-1`. Middle C is C4.
fn key_named(name: &str) -> Option<f64> {
    const SEMITONES: [(char, i32); 7] =
        [('c', 0), ('d', 2), ('e', 4), ('f', 5), ('g', 7), ('a', 9), ('b', 11)];
    let (rest, natural) = SEMITONES
        .into_iter()
        .find_map(|(letter, semitones)| Some((name.strip_prefix(letter)?, semitones)))?;
    let sharp = rest.strip_prefix(['#', '♯']).map(|octave| (octave, 1));
    let flat = rest.strip_prefix(['b', '♭']).map(|octave| (octave, -1));
    let (octave, accidental) = sharp.or(flat).unwrap_or((rest, 0));
    let octave = i32::from(octave.parse::<i8>().ok()?);
    Some((12 * (octave + 1) + natural + accidental).into())
}

/// Returns the text without its comma, if that comma could be there to mark off thousands.
pub fn without_thousands_comma(text: &str) -> Option<String> {
    let (before, after) = text.split_once(',')?;
    let has_thousands = before.contains(|c| ('1'..='9').contains(&c));
    let digits_after = after.chars().take_while(char::is_ascii_digit).count();
    (has_thousands && digits_after == 3).then(|| format!("{before}{after}"))
}

/// Returns the text in lower case, without its spaces, and with plain minus signs.
pub fn squeezed(text: &str) -> String {
    text.to_lowercase().replace(char::is_whitespace, "").replace(['\u{2212}', '\u{2013}'], "-")
}
