//! Expressions, and the operands that are not functions.

use super::Interpreter;
use super::cursor::Cursor;
use super::operators::Operator;
use super::targets::IfUndefined;
use crate::basic::computer::Work;
use crate::basic::error::{Outcome, Reason};
use crate::basic::limits::{MAX_EVAL_DEPTH, MAX_EXPRESSION_DEPTH, MAX_OPERANDS};
use crate::basic::number::Decimal;
use crate::basic::source::Tokeniser;
use crate::basic::token::is_name_byte;
use crate::basic::value::{Kind, Value};

impl Interpreter<'_> {
    pub(super) fn expression(&mut self) -> Outcome<Value> {
        self.charge(Work::Expression);
        self.operators_above(0)
    }

    pub(super) fn integer(&mut self) -> Outcome<i32> {
        let value = self.expression()?;
        self.convert_to_integer(&value)
    }

    pub(super) fn text(&mut self) -> Outcome<Vec<u8>> {
        Ok(self.expression()?.into_text()?)
    }

    pub(super) fn integer_operand(&mut self) -> Outcome<i32> {
        let value = self.operand()?;
        self.convert_to_integer(&value)
    }

    pub(super) fn convert_to_integer(&mut self, value: &Value) -> Outcome<i32> {
        if value.kind() == Kind::Real {
            self.charge(Work::ToInteger);
        }
        Ok(value.to_integer()?)
    }

    pub(super) fn convert(&mut self, value: Value, kind: Kind) -> Outcome<Value> {
        match (value.kind(), kind) {
            (Kind::Integer, Kind::Real) => self.charge(Work::ToReal),
            (Kind::Real, Kind::Integer) => self.charge(Work::ToInteger),
            _ => {}
        }
        Ok(value.into_kind(kind)?)
    }

    /// Evaluates the expression at the start of `text`.
    pub(super) fn evaluate(&mut self, text: &[u8]) -> Outcome<Value> {
        if self.stacks.evals >= MAX_EVAL_DEPTH {
            return Err(Reason::TooDeep(MAX_EVAL_DEPTH, "EVAL").into());
        }
        let code = if text.iter().any(u8::is_ascii_alphabetic) {
            let text: String = text.iter().copied().map(char::from).collect();
            Tokeniser::expression(&text, &|name| self.variables.has(name.as_bytes()))
        } else {
            text.into()
        };
        let outer = std::mem::replace(&mut self.cursor, Cursor::new(code.into(), 0));
        self.stacks.evals += 1;
        let value = self.expression()?;
        self.stacks.evals -= 1;
        self.cursor = outer;
        Ok(value)
    }

    /// Evaluates by precedence climbing, consuming operators that bind tighter than `floor`.
    fn operators_above(&mut self, floor: u8) -> Outcome<Value> {
        let (mut left, mut ceiling) = (self.operand()?, u8::MAX);
        loop {
            self.cursor.peek();
            let found = Operator::at_start_of(self.cursor.rest());
            let Some((operator, length)) = found
                .filter(|(operator, _)| (floor + 1..=ceiling).contains(&operator.precedence()))
            else {
                return Ok(left);
            };
            self.cursor.at += length;
            let right = self.operators_above(operator.precedence())?;
            left = operator.apply(left, right, &mut self.computer.clock)?;
            // Comparisons do not chain: in `IF N=0 =1`, the second `=` gives a function's result.
            ceiling = operator.precedence() - u8::from(matches!(operator, Operator::Compare(_)));
        }
    }

    pub(super) fn operand(&mut self) -> Outcome<Value> {
        if self.stacks.expression_depth > MAX_EXPRESSION_DEPTH {
            return Err(Reason::TooDeep(MAX_EXPRESSION_DEPTH, "an expression").into());
        }
        if self.stacks.operands >= MAX_OPERANDS {
            return Err(Reason::TooMany(MAX_OPERANDS, "values in unfinished expressions").into());
        }
        self.charge(Work::Operand);
        // An error need not restore these counts, since it resets the stacks.
        self.stacks.expression_depth += 1;
        self.stacks.operands += 1;
        let value = self.any_operand()?;
        self.stacks.expression_depth -= 1;
        self.stacks.operands -= 1;
        Ok(value)
    }

    fn any_operand(&mut self) -> Outcome<Value> {
        match self.cursor.peek() {
            b'0'..=b'9' | b'.' => self.decimal(),
            b'"' => {
                let value = Value::text(self.cursor.string()?)?;
                self.charge_for_move(&value);
                Ok(value)
            }
            first if is_name_byte(first) || b"@?!$".contains(&first) => {
                let target = self.target(IfUndefined::Fail)?;
                Ok(self.load(target))
            }
            first @ (b'-' | b'+' | b'(' | b'&' | 0x80..) => {
                self.cursor.at += 1;
                match first {
                    b'-' => self.operand().and_then(|value| Ok(negated(value)?)),
                    b'+' => self.operand(),
                    b'(' => self.bracketed(),
                    b'&' => self.hexadecimal(),
                    token => self.function(token),
                }
            }
            _ => Err(self.cursor.expected("a number").into()),
        }
    }

    /// Evaluates an expression and its closing bracket. The opening bracket has been consumed.
    pub(super) fn bracketed(&mut self) -> Outcome<Value> {
        let value = self.expression()?;
        self.cursor.close_bracket()?;
        Ok(value)
    }

    /// Consumes a decimal number. Returns 0 if there is none.
    pub(super) fn decimal(&mut self) -> Outcome<Value> {
        let decimal = Decimal::at_start_of(self.cursor.rest());
        let clock = &mut self.computer.clock;
        clock.charge_for(Work::Digit, decimal.whole.len());
        clock.charge_for(Work::FractionDigit, decimal.fraction.map_or(0, <[u8]>::len));
        let value = match decimal.integer() {
            Some(value) => Value::Integer(value),
            None => Value::Real(decimal.real()?),
        };
        self.cursor.at += decimal.text.len();
        Ok(value)
    }

    /// The last eight digits make a signed integer, so `&FFFFFFFF` is −1.
    fn hexadecimal(&mut self) -> Outcome<Value> {
        let digits = self.cursor.take_while(|byte| matches!(byte, b'0'..=b'9' | b'A'..=b'F'));
        if digits.is_empty() {
            return Err(self.cursor.expected("a hexadecimal number").into());
        }
        self.charge_for(Work::HexDigit, digits.len());
        let values = digits.iter().filter_map(|digit| char::from(*digit).to_digit(16));
        Ok(Value::Integer(values.fold(0, |sum, digit| sum << 4 | digit).cast_signed()))
    }
}

pub fn negated(value: Value) -> Result<Value, Reason> {
    match value {
        Value::Integer(value) => Ok(Value::Integer(value.wrapping_neg())),
        // Subtracting leaves no negative zero.
        value => Ok(Value::Real(0.0 - value.to_real()?)),
    }
}
