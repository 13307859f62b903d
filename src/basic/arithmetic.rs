//! Operators and functions. Integers and reals are both held as `f64`.

use super::error::Reason;

pub const TRUE: f64 = -1.0;
pub const FALSE: f64 = 0.0;

/// Drops the fraction, toward zero.
pub fn integer(value: f64) -> Result<i32, Reason> {
    i32::try_from(value as i64).map_err(|_| Reason::TooBig)
}

/// Rounds to the 32-bit mantissa of the machine's five-byte reals, and keeps to their range.
pub fn real(value: f64) -> Result<f64, Reason> {
    const LARGEST: f64 = 1.701_411_834e38;
    const LAST_PLACE: u64 = 1 << (f64::MANTISSA_DIGITS - 32);
    if value.is_nan() {
        Err(Reason::Domain)
    } else if value.abs() > LARGEST {
        Err(Reason::TooBig)
    } else {
        let rounded = (value.to_bits() + LAST_PLACE / 2) & !(LAST_PLACE - 1);
        Ok(f64::from_bits(rounded))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Or,
    Eor,
    And,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Add,
    Subtract,
    Multiply,
    Divide,
    Div,
    Mod,
    Power,
}

impl Operator {
    /// Higher binds tighter. Signs and functions bind tighter still, so −2^2 is 4.
    pub fn precedence(self) -> u8 {
        use Operator::*;
        match self {
            Or | Eor => 1,
            And => 2,
            Equal | Unequal | Less | AtMost | Greater | AtLeast => 3,
            Add | Subtract => 4,
            Multiply | Divide | Div | Mod => 5,
            Power => 6,
        }
    }

    pub fn is_comparison(self) -> bool {
        self.precedence() == Self::Equal.precedence()
    }

    pub fn apply(self, left: f64, right: f64) -> Result<f64, Reason> {
        let truth = |holds| Ok(if holds { TRUE } else { FALSE });
        let on_integers =
            |operate: fn(i32, i32) -> i32| Ok(f64::from(operate(integer(left)?, integer(right)?)));
        match self {
            Self::Or => on_integers(|left, right| left | right),
            Self::Eor => on_integers(|left, right| left ^ right),
            Self::And => on_integers(|left, right| left & right),
            Self::Equal => truth(left == right),
            Self::Unequal => truth(left != right),
            Self::Less => truth(left < right),
            Self::AtMost => truth(left <= right),
            Self::Greater => truth(left > right),
            Self::AtLeast => truth(left >= right),
            Self::Add => real(left + right),
            Self::Subtract => real(left - right),
            Self::Multiply => real(left * right),
            Self::Divide if right == 0.0 => Err(Reason::DivisionByZero),
            Self::Divide => real(left / right),
            Self::Div | Self::Mod if right.abs() < 1.0 => Err(Reason::DivisionByZero),
            Self::Div => on_integers(i32::wrapping_div),
            Self::Mod => on_integers(i32::wrapping_rem),
            Self::Power => real(left.powf(right)),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Negate,
    Not,
    Abs,
    Sgn,
    Int,
    Sqr,
    Exp,
    Ln,
    Log,
    Sin,
    Cos,
    Tan,
    Asn,
    Acs,
    Atn,
    Rad,
    Deg,
}

impl Function {
    pub fn apply(self, value: f64) -> Result<f64, Reason> {
        real(match self {
            Self::Negate => -value,
            Self::Not => f64::from(!integer(value)?),
            Self::Abs => value.abs(),
            Self::Sgn if value == 0.0 => 0.0,
            Self::Sgn => value.signum(),
            Self::Int => f64::from(integer(value.floor())?),
            Self::Sqr => value.sqrt(),
            Self::Exp => value.exp(),
            Self::Ln | Self::Log if value == 0.0 => return Err(Reason::Domain),
            Self::Ln => value.ln(),
            Self::Log => value.log10(),
            Self::Sin => value.sin(),
            Self::Cos => value.cos(),
            Self::Tan => value.tan(),
            Self::Asn => value.asin(),
            Self::Acs => value.acos(),
            Self::Atn => value.atan(),
            Self::Rad => value.to_radians(),
            Self::Deg => value.to_degrees(),
        })
    }
}
