//! Numeric functions, and the functions that read the machine's state.

use super::Interpreter;
use super::expression::negated;
use crate::basic::computer::Work;
use crate::basic::computer::osbyte::adval;
use crate::basic::error::{Outcome, Reason};
use crate::basic::number::integer;
use crate::basic::token::*;
use crate::basic::value::{Kind, Value};

impl Interpreter<'_> {
    /// Evaluates the function whose token has just been consumed.
    pub(super) fn function(&mut self, token: u8) -> Outcome<Value> {
        self.charge(Work::Function);
        match token {
            TRUE | FALSE => Ok(Value::truth(token == TRUE)),
            PI => Ok(Value::rounded(std::f64::consts::PI)?),
            NOT => Ok(Value::Integer(!self.integer_operand()?)),
            ABS | SGN | INT => self.abs_sgn_or_int(token),
            SQR | EXP | LN | LOG | SIN | COS | TAN | ASN | ACS | ATN | RAD | DEG => {
                self.real_function(token)
            }
            ASC | CHR | INSTR | LEFT | LEN | MID | RIGHT | STR | STRING | VAL => {
                self.string_function(token)
            }
            _ if self.takes_only_constants => Err(Reason::NotConstant.into()),
            FN => Ok(self.call(FN)?.unwrap_or(Value::Integer(0))),
            EVAL => self.eval(),
            RND => self.random(),
            GET_TEXT => Ok(Value::Text(vec![self.computer.wait_for_keystroke()?])),
            INKEY_TEXT => {
                let argument = self.integer_operand()?;
                let key = self.computer.inkey(argument)?;
                Ok(Value::Text(u8::try_from(key).into_iter().filter(|_| argument >= 0).collect()))
            }
            _ => self.machine_function(token).map(Value::Integer),
        }
    }

    fn abs_sgn_or_int(&mut self, token: u8) -> Outcome<Value> {
        let value = self.operand()?;
        let number = value.to_real()?;
        Ok(match token {
            ABS if number < 0.0 => negated(value)?,
            SGN => Value::Integer(i32::from(number > 0.0) - i32::from(number < 0.0)),
            INT if value.kind() == Kind::Real => {
                self.charge(Work::ToInteger);
                Value::Integer(integer(number.floor())?)
            }
            _ => value,
        })
    }

    /// Charges for range reduction. The ROM computes a sine directly only near 0, and uses √(1 −
    /// sine²) in the other quadrants.
    fn charge_for_quadrant(&mut self, angle: f64, is_cosine: bool) {
        let quadrant = (angle / std::f64::consts::FRAC_PI_2).round();
        self.charge_for(Work::Quadrant, (quadrant != 0.0).into());
        if (quadrant % 2.0 != 0.0) != is_cosine {
            for work in [Work::RealProduct, Work::RealSum, Work::Root] {
                self.charge(work);
            }
        }
    }

    fn real_function(&mut self, token: u8) -> Outcome<Value> {
        let value = self.operand()?;
        let x = self.convert(value, Kind::Real)?.to_real()?;
        let (work, value) = match token {
            SQR => (Work::Root, x.sqrt()),
            EXP => (Work::Exponential, x.exp()),
            LN | LOG if x <= 0.0 => return Err(Reason::Domain { is_root: false }.into()),
            LN => (Work::Logarithm, x.ln()),
            LOG => (Work::Logarithm, x.log10()),
            SIN | COS => {
                self.charge_for_quadrant(x, token == COS);
                (Work::Sine, if token == COS { x.cos() } else { x.sin() })
            }
            TAN => (Work::Tangent, x.tan()),
            ASN => (Work::ArcSine, x.asin()),
            ACS => (Work::ArcSine, x.acos()),
            ATN => (Work::ArcTangent, x.atan()),
            RAD => (Work::RealProduct, x.to_radians()),
            _ => (Work::RealProduct, x.to_degrees()),
        };
        if value.is_nan() {
            return Err(Reason::Domain { is_root: true }.into());
        }
        self.charge(work);
        Ok(Value::rounded(value)?)
    }

    fn eval(&mut self) -> Outcome<Value> {
        let text = self.operand()?.into_text()?;
        // A nested EVAL always takes time, or one statement could run for ever without the clock
        // moving.
        if self.stacks.evals > 0 {
            self.computer.clock.is_free = false;
            self.computer.catch_up()?;
        }
        self.charge(Work::Eval);
        self.charge_for(Work::EvalByte, text.len());
        self.evaluate(&text)
    }

    fn random(&mut self) -> Outcome<Value> {
        self.charge(Work::Random);
        if self.cursor.peek() != b'(' {
            return Ok(Value::Integer(self.random.integer()));
        }
        let limit = self.integer_operand()?;
        if limit > 1 {
            self.charge(Work::RandomInRange);
        }
        Ok(self.random.up_to(limit))
    }

    fn machine_function(&mut self, token: u8) -> Outcome<i32> {
        let (memory, trapped) = (&self.computer.memory, self.trapped.as_ref());
        Ok(match token {
            PAGE => memory.page.into(),
            LOMEM => memory.lomem.into(),
            HIMEM => memory.himem.into(),
            TO if self.cursor.eat(b'P') => memory.top.into(),
            ERR => trapped.and_then(|error| error.reason.number()).unwrap_or(0),
            ERL => trapped.and_then(|error| error.location?.number).map_or(0, i32::from),
            COUNT => self.printed_on_line as u8 as i32,
            POS => self.computer.screen.cursor[0].into(),
            VPOS => self.computer.screen.cursor[1].into(),
            GET => self.computer.wait_for_keystroke()?.into(),
            TIME => {
                self.computer.catch_up()?;
                self.computer.clock.time()
            }
            INKEY => {
                let argument = self.integer_operand()?;
                self.computer.inkey(argument)?
            }
            ADVAL => {
                let argument = self.integer_operand()?;
                adval(&mut self.computer, argument)?
            }
            POINT => {
                let x = self.integer()?;
                self.cursor.expect(b',', "a comma")?;
                let y = self.integer()?;
                self.cursor.close_bracket()?;
                let colour = self.computer.point("POINT", [x as i16, y as i16]);
                self.note_omission();
                colour
            }
            USR => self.call_address(Self::integer_operand)?,
            OPENIN | OPENUP | OPENOUT | BGET | EOF | EXT | PTR => self.file_function(token)?,
            _ => {
                self.cursor.at -= 1;
                return Err(self.cursor.expected("a number").into());
            }
        })
    }
}
