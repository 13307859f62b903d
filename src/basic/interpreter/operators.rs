//! Binary operators.

use std::cmp::Ordering;

use crate::basic::computer::{Clock, Work};
use crate::basic::error::Reason;
use crate::basic::number::real;
use crate::basic::token::{AND, DIV, EOR, MOD, OR};
use crate::basic::value::{Kind, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Or,
    Eor,
    And,
    /// A comparison, as its result when the left side is less than, equal to and greater than the
    /// right.
    Compare([bool; 3]),
    Add,
    Subtract,
    Multiply,
    Divide,
    Div,
    Mod,
    Power,
}

impl Operator {
    /// Returns the operator at the start of `code`, and its length in bytes.
    pub fn at_start_of(code: &[u8]) -> Option<(Self, usize)> {
        Some(match *code {
            [b'<', b'>', ..] => (Self::Compare([true, false, true]), 2),
            [b'<', b'=', ..] => (Self::Compare([true, true, false]), 2),
            [b'>', b'=', ..] => (Self::Compare([false, true, true]), 2),
            [symbol @ (b'<' | b'=' | b'>'), ..] => {
                (Self::Compare(b"<=>".map(|each| each == symbol)), 1)
            }
            [OR, ..] => (Self::Or, 1),
            [EOR, ..] => (Self::Eor, 1),
            [AND, ..] => (Self::And, 1),
            [b'+', ..] => (Self::Add, 1),
            [b'-', ..] => (Self::Subtract, 1),
            [b'*', ..] => (Self::Multiply, 1),
            [b'/', ..] => (Self::Divide, 1),
            [DIV, ..] => (Self::Div, 1),
            [MOD, ..] => (Self::Mod, 1),
            [b'^', ..] => (Self::Power, 1),
            _ => return None,
        })
    }

    /// A higher precedence binds tighter. Signs and functions bind tighter still, so −2^2 is 4.
    pub fn precedence(self) -> u8 {
        match self {
            Self::Or | Self::Eor => 1,
            Self::And => 2,
            Self::Compare(_) => 3,
            Self::Add | Self::Subtract => 4,
            Self::Multiply | Self::Divide | Self::Div | Self::Mod => 5,
            Self::Power => 6,
        }
    }

    pub fn apply(self, left: Value, right: Value, clock: &mut Clock) -> Result<Value, Reason> {
        let is_bitwise = matches!(self, Self::Or | Self::Eor | Self::And | Self::Div | Self::Mod);
        let needs_reals = matches!(self, Self::Divide | Self::Power);
        let reals = [&left, &right].into_iter().filter(|side| side.kind() == Kind::Real).count();
        match (left, right) {
            (Value::Text(left), right) => self.on_strings(left, &right.into_text()?, clock),
            (left, right) if is_bitwise || (reals == 0 && !needs_reals) => {
                clock.charge_for(Work::ToInteger, reals);
                self.on_integers(left.to_integer()?, right.to_integer()?, clock)
            }
            (left, right) => {
                clock.charge_for(Work::ToReal, 2 - reals);
                self.on_reals(left.to_real()?, right.to_real()?, clock)
            }
        }
    }

    /// Sums wrap round, but a product that is too big becomes a real.
    fn on_integers(self, left: i32, right: i32, clock: &mut Clock) -> Result<Value, Reason> {
        clock.charge(match self {
            Self::Multiply => Work::IntegerProduct,
            Self::Div | Self::Mod => Work::IntegerQuotient,
            _ => Work::IntegerSum,
        });
        if self == Self::Multiply {
            let bits = u32::BITS - right.unsigned_abs().leading_zeros();
            clock.charge_for(Work::ProductBit, bits as usize);
        }
        Ok(Value::Integer(match self {
            Self::Or => left | right,
            Self::Eor => left ^ right,
            Self::And => left & right,
            Self::Compare(holds) => return Ok(compared(holds, left.cmp(&right))),
            Self::Add => left.wrapping_add(right),
            Self::Subtract => left.wrapping_sub(right),
            Self::Div | Self::Mod if right == 0 => return Err(Reason::DivisionByZero),
            Self::Div => left.wrapping_div(right),
            Self::Mod => left.wrapping_rem(right),
            Self::Multiply if i16::try_from(left).and(i16::try_from(right)).is_ok() => left * right,
            _ => return self.on_reals(left.into(), right.into(), clock),
        }))
    }

    fn on_reals(self, left: f64, right: f64, clock: &mut Clock) -> Result<Value, Reason> {
        let (work, value) = match self {
            Self::Compare(holds) => {
                clock.charge(Work::RealComparison);
                return Ok(compared(holds, left.partial_cmp(&right).unwrap_or(Ordering::Equal)));
            }
            Self::Add => (Work::RealSum, left + right),
            Self::Subtract => (Work::RealSum, left - right),
            Self::Multiply => (Work::RealProduct, left * right),
            Self::Power => (Work::Power, power(left, right, clock)?),
            _ if right == 0.0 => return Err(Reason::DivisionByZero),
            _ => (Work::RealQuotient, left / right),
        };
        clock.charge(work);
        Value::rounded(value)
    }

    fn on_strings(
        self,
        mut left: Vec<u8>,
        right: &[u8],
        clock: &mut Clock,
    ) -> Result<Value, Reason> {
        clock.charge(Work::StringOperation);
        clock.charge_for(Work::StringByte, left.len());
        match self {
            Self::Compare(holds) => Ok(compared(holds, left[..].cmp(right))),
            Self::Add => {
                clock.charge_for(Work::StringByte, left.len() + right.len());
                left.extend(right);
                Value::text(left)
            }
            _ => Err(Reason::TypeMismatch("a number")),
        }
    }
}

fn compared([less, equal, greater]: [bool; 3], order: Ordering) -> Value {
    Value::truth(match order {
        Ordering::Less => less,
        Ordering::Equal => equal,
        Ordering::Greater => greater,
    })
}

/// Raises to a power as the ROM does: by repeated multiplication for the exponent's whole part, and
/// by a logarithm for its fraction.
fn power(base: f64, exponent: f64, clock: &mut Clock) -> Result<f64, Reason> {
    const MAX_STEPS: f64 = 63.0;
    let steps = if exponent.abs() > MAX_STEPS { 0.0 } else { exponent.trunc() };
    if steps < 0.0 && base == 0.0 {
        return Err(Reason::DivisionByZero);
    }
    let (factor, mut product) = (if steps < 0.0 { real(base.recip())? } else { base }, 1.0);
    clock.charge_for(Work::PowerStep, steps.abs() as usize);
    for _ in 0..steps.abs() as usize {
        product = real(product * factor)?;
    }
    if steps == exponent {
        return Ok(product);
    }
    if base <= 0.0 {
        return Err(Reason::Domain { is_root: false });
    }
    clock.charge(Work::FractionalPower);
    Ok(product * real(base.powf(exponent - steps))?)
}
