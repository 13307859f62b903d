//! A wave as text, which is a list of levels such as Furnace shows for a wavetable.

use std::fmt;

use super::Wave;

/// Furnace's own wavetables have at most 256 steps, and other programs' have up to this many.
const MAX_STEPS: usize = 4096;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum WaveError {
    #[error("a wave needs from 2 to {MAX_STEPS} numbers, and this has {0}")]
    Length(usize),
    #[error("{0:?} should be a whole number, such as 0 or 15")]
    NotANumber(String),
}

impl fmt::Display for Wave {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0.map(|step| step.to_string()).join(" "))
    }
}

impl Wave {
    /// Reads a wave of any length and depth. If it had to be fitted, a sentence says from what.
    pub fn read(text: &str) -> Result<(Self, Option<String>), WaveError> {
        let numbers = numbers(text)?;
        let length = numbers.len();
        let (low, high) = depth(&numbers);
        // Each step is the mean of the stretch of the cycle that it covers.
        let wave = Self(std::array::from_fn(|step| {
            let covered = (step * length..(step + 1) * length).map(|at| numbers[at / Self::STEPS]);
            let mean = covered.sum::<i64>() as f64 / length as f64;
            ((mean - low as f64) / (high - low) as f64 * f64::from(Self::TOP)).round() as u8
        }));
        let is_fitted = (length, low, high) != (Self::STEPS, 0, Self::TOP.into());
        let remark = is_fitted.then(|| {
            format!(
                "The wave had {length} steps from {low} to {high}, and is fitted to {} from 0 to {}.",
                Self::STEPS,
                Self::TOP
            )
        });
        Ok((wave, remark))
    }
}

/// The numbers are all hexadecimal if any of them can only be.
fn numbers(text: &str) -> Result<Vec<i64>, WaveError> {
    let text = text.to_lowercase().replace(['−', '–'], "-");
    let is_separator = |c: char| c.is_whitespace() || ",;[]{}\u{feff}\u{200b}\u{1a}".contains(c);
    let words: Vec<_> = text.split(is_separator).filter(|word| !word.is_empty()).collect();
    let radix = if text.contains(|c| "abcdefx$".contains(c)) { 16 } else { 10 };
    let number = |word: &&str| {
        let digits = word.strip_prefix("0x").or(word.strip_prefix('$')).unwrap_or(word);
        let not_a_number = |_| WaveError::NotANumber(word.chars().take(24).collect());
        i32::from_str_radix(digits, radix).map(i64::from).map_err(not_a_number)
    };
    let numbers: Vec<_> = words.iter().map(number).collect::<Result<_, _>>()?;
    if (2..=MAX_STEPS).contains(&numbers.len()) {
        Ok(numbers)
    } else {
        Err(WaveError::Length(numbers.len()))
    }
}

/// Returns the range of the fewest bits that hold all the numbers, counting from four bits.
fn depth(numbers: &[i64]) -> (i64, i64) {
    let is_signed = numbers.iter().any(|number| *number < 0);
    let mut levels = i64::from(Wave::TOP) + 1;
    loop {
        let low = if is_signed { -levels / 2 } else { 0 };
        if numbers.iter().all(|number| (low..low + levels).contains(number)) {
            return (low, low + levels - 1);
        }
        levels *= 2;
    }
}
