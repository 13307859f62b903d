//! The machine's five-byte reals, which are held as `f64`, and numbers as text.

use super::error::Reason;

/// Rounds to a 32-bit mantissa as the BASIC ROM does. A value too large for the machine is an
/// error, and one too small becomes zero.
pub fn real(value: f64) -> Result<f64, Reason> {
    const MAX_MAGNITUDE: f64 = 1.701_411_834_3e38;
    const MIN_MAGNITUDE: f64 = 1.47e-39;
    const LAST_PLACE: u64 = 1 << (f64::MANTISSA_DIGITS - 32);
    if value.is_nan() || value.abs() > MAX_MAGNITUDE {
        return Err(Reason::TooBig);
    }
    // The ROM rounds on one guard byte. If that is exactly a half, it sets the mantissa's last bit.
    let kept = value.to_bits() & !(LAST_PLACE - 1);
    let rounded = match (value.to_bits() % LAST_PLACE) / (LAST_PLACE >> 8) {
        ..0x80 => kept,
        0x80 => kept | LAST_PLACE,
        _ => kept + LAST_PLACE,
    };
    Ok(if value.abs() < MIN_MAGNITUDE { 0.0 } else { f64::from_bits(rounded) })
}

/// Drops the fraction, toward zero.
pub fn integer(value: f64) -> Result<i32, Reason> {
    i32::try_from(value as i64).map_err(|_| Reason::TooBig)
}

/// A decimal number as it is written, with no sign.
pub struct Decimal<'a> {
    pub whole: &'a [u8],
    /// `None` if there is no point.
    pub fraction: Option<&'a [u8]>,
    pub text: &'a [u8],
}

impl<'a> Decimal<'a> {
    /// Reads the number at the start of `text`. The result's `text` is empty if there is none.
    pub fn at_start_of(text: &'a [u8]) -> Self {
        let digits = |from: usize| {
            let rest = text.get(from..).unwrap_or_default();
            &rest[..rest.iter().take_while(|byte| byte.is_ascii_digit()).count()]
        };
        let whole = digits(0);
        let fraction = (text.get(whole.len()) == Some(&b'.')).then(|| digits(whole.len() + 1));
        let mut length = whole.len() + fraction.map_or(0, |fraction| 1 + fraction.len());
        if length > 0 && text.get(length) == Some(&b'E') {
            let sign = usize::from(matches!(text.get(length + 1), Some(b'+' | b'-')));
            let exponent = digits(length + 1 + sign).len();
            length += if exponent > 0 { 1 + sign + exponent } else { 0 };
        }
        Self { whole, fraction, text: &text[..length] }
    }

    /// Returns the number as an integer, if it has no point or exponent and fits in 32 bits.
    pub fn integer(&self) -> Option<i32> {
        let add = |sum: i32, digit: &u8| sum.checked_mul(10)?.checked_add((digit - b'0').into());
        self.whole.iter().try_fold(0, add).filter(|_| self.whole.len() == self.text.len())
    }

    pub fn real(&self) -> Result<f64, Reason> {
        real(str::from_utf8(self.text).ok().and_then(|text| text.parse().ok()).unwrap_or(0.0))
    }
}

/// How numbers are printed, as set by the four bytes of the variable `@%`.
#[derive(Clone, Copy)]
pub struct Format {
    pub width: usize,
    digits: usize,
    /// 1 is scientific notation, 2 is fixed point, and anything else is the general format.
    style: u8,
    /// Whether STR$ uses this format, as well as PRINT.
    pub is_for_str: bool,
}

impl Format {
    pub const AT_POWER_ON: i32 = 0x90a;
    pub const FOR_STR: Self = Self { width: 0, digits: 10, style: 0, is_for_str: true };

    pub fn new(word: i32) -> Self {
        let [width, digits, style, is_for_str] = word.to_le_bytes();
        Self {
            width: width.into(),
            digits: digits.min(10).into(),
            style,
            is_for_str: is_for_str != 0,
        }
    }

    pub fn write(self, value: f64) -> String {
        let digits = if self.digits == 0 { 10 } else { self.digits };
        let scientific = format!("{value:.*E}", digits - 1);
        let (mantissa, exponent) = scientific.split_once('E').unwrap_or_default();
        let exponent: i32 = exponent.parse().unwrap_or(0);
        let trimmed = |text: &str| match text.contains('.') {
            true => text.trim_end_matches('0').trim_end_matches('.').to_owned(),
            false => text.to_owned(),
        };
        match self.style {
            1 => format!("{mantissa}E{exponent:<3}"),
            2 if exponent + (self.digits as i32) < 10 => format!("{value:.*}", self.digits),
            _ if (-1..digits as i32).contains(&exponent) => {
                trimmed(&format!("{value:.*}", (digits as i32 - 1 - exponent) as usize))
            }
            _ => format!("{}E{exponent}", trimmed(mantissa)),
        }
    }
}
