//! Reads a wave from text, which is a list of levels such as Furnace shows for a wavetable.

use crate::chip::Wave;

/// Furnace's own wavetables have at most 256 steps, and other programs' have up to this many.
const MAX_STEPS: usize = 4096;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum WaveError {
    #[error("a wave needs from 2 to {MAX_STEPS} numbers, and this has {0}")]
    Length(usize),
    #[error("{0:?} should be a whole number, such as 0 or 15")]
    NotANumber(String),
}

/// Reads a wave of any length and depth. If it had to be fitted, a sentence says from what.
pub fn read_wavetable(text: &str) -> Result<(Wave, Option<String>), WaveError> {
    let numbers = numbers(text)?;
    let length = numbers.len();
    let (low, high) = depth(&numbers);
    // Each step is the mean of the stretch of the cycle that it covers.
    let wave = Wave(std::array::from_fn(|step| {
        let covered = (step * length..(step + 1) * length).map(|at| numbers[at / Wave::STEPS]);
        let mean = covered.sum::<i64>() as f64 / length as f64;
        ((mean - low as f64) / (high - low) as f64 * f64::from(Wave::TOP)).round() as u8
    }));
    let is_fitted = (length, low, high) != (Wave::STEPS, 0, Wave::TOP.into());
    let remark = is_fitted.then(|| {
        format!(
            "The wave had {length} steps from {low} to {high}, and is fitted to {} from 0 to {}.",
            Wave::STEPS,
            Wave::TOP
        )
    });
    Ok((wave, remark))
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

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> (Wave, bool) {
        let (wave, remark) = read_wavetable(text).unwrap();
        (wave, remark.is_some())
    }

    #[test]
    fn a_wave_reads_back_however_it_is_typed() {
        let steps = Wave::ORGAN.0;
        for text in [
            Wave::ORGAN.to_string(),
            format!("\u{feff}{steps:?}\r\n"),
            steps.map(|step| format!("{step:02X}")).join(" "),
            steps.map(|step| format!("${step:x},")).join("\n"),
        ] {
            assert_eq!(read(&text), (Wave::ORGAN, false), "{text}");
        }
    }

    #[test]
    fn a_wave_of_another_length_or_depth_is_fitted() {
        let listed = |numbers: &mut dyn Iterator<Item = i32>| {
            numbers.map(|number| format!("{number} ")).collect::<String>()
        };
        let saw = || Wave::SAW.0.into_iter().map(i32::from);
        for text in [
            listed(&mut (0..16).rev()),
            listed(&mut saw().flat_map(|step| [step; 3])),
            listed(&mut saw().map(|step| 17 * step)),
            listed(&mut saw().map(|step| step - 8)),
        ] {
            assert_eq!(read(&text), (Wave::SAW, true), "{text}");
        }
        let remark = read_wavetable("255 0").unwrap().1.unwrap();
        assert_eq!(remark, "The wave had 2 steps from 0 to 255, and is fitted to 32 from 0 to 15.");
    }

    #[test]
    fn text_that_is_no_wave_is_refused_with_the_cause() {
        for (text, cause) in
            [("", "has 0"), ("7", "has 1"), ("1 2 z", "\"z\""), ("0.5 1", "\"0.5\"")]
        {
            assert!(read_wavetable(text).unwrap_err().to_string().contains(cause), "{text}");
        }
    }
}
