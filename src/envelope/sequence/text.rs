//! A sequence as text, in tracker notation.

use std::fmt;
use std::str::FromStr;

use super::{MAX_STEPS, Sequence, SequenceError};

impl<Step: fmt::Display> fmt::Display for Sequence<Step> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let words = (0..=self.steps().len()).flat_map(|index| {
            let release = (self.release() == Some(index)).then(|| "/".into());
            let loop_start = (self.loop_start() == Some(index)).then(|| "|".into());
            [release, loop_start, self.steps().get(index).map(Step::to_string)]
        });
        f.write_str(&words.flatten().collect::<Vec<String>>().join(" "))
    }
}

/// Steps may be parted by spaces, commas, semicolons or new lines, and a mark needs no space around
/// it. A minus sign may be the one that a word processor puts in.
impl<Step: Copy + Default + FromStr<Err = SequenceError>> FromStr for Sequence<Step> {
    type Err = SequenceError;

    fn from_str(text: &str) -> Result<Self, SequenceError> {
        let text = text.replace(['−', '–'], "-").replace('|', " | ").replace('/', " / ");
        let is_separator = |c: char| c.is_whitespace() || ",;\u{feff}\u{200b}\u{1a}".contains(c);
        let (mut steps, mut loop_start, mut release) = (Vec::new(), None, None);
        for word in text.split(is_separator).filter(|word| !word.is_empty()) {
            let (mark, position) = match word {
                "|" => ('|', &mut loop_start),
                "/" => ('/', &mut release),
                _ if steps.len() == MAX_STEPS => return Err(SequenceError::TooLong),
                _ => {
                    steps.push(word.parse()?);
                    continue;
                }
            };
            if position.replace(steps.len()).is_some() {
                return Err(SequenceError::SecondMark(mark));
            }
        }
        Self::new(&steps, loop_start, release)
    }
}
