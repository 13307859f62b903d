//! Finds, reads and assigns to variables, array elements and memory. DIM is here too.

use super::Interpreter;
use super::variables::Target;
use crate::basic::computer::memory::resident;
use crate::basic::computer::{RETURN, Work};
use crate::basic::error::{Outcome, Reason};
use crate::basic::value::{Kind, Value};

/// What to do about a variable that does not exist.
#[derive(Clone, Copy, PartialEq)]
pub enum IfUndefined {
    Create,
    Fail,
}

impl Interpreter<'_> {
    /// Consumes a variable, an array element, or a `?`, `!` or `$` address.
    pub(super) fn target(&mut self, if_undefined: IfUndefined) -> Outcome<Target> {
        if self.takes_only_constants {
            return Err(Reason::NotConstant.into());
        }
        if matches!(self.cursor.peek(), b'?' | b'!' | b'$') {
            return self.indirection(0);
        }
        let Some(name) = self.cursor.name() else {
            return Err(self.cursor.expected("a variable").into());
        };
        let is_base = |byte| matches!(byte, b'?' | b'!') && Kind::of_name(&name) != Kind::Text;
        let target = if self.is_at_subscripts(&name) {
            self.element(&name)?
        } else {
            self.variable(
                &name,
                if is_base(self.cursor.byte()) { IfUndefined::Fail } else { if_undefined },
            )?
        };
        if is_base(self.cursor.byte()) {
            let base = self.load(target);
            let base = self.convert_to_integer(&base)?;
            return self.indirection(base);
        }
        Ok(target)
    }

    /// Whether subscripts follow the name. The machine allows no space before the bracket, but
    /// typed listings often have one.
    fn is_at_subscripts(&mut self, name: &[u8]) -> bool {
        match self.cursor.byte() {
            b' ' => {
                self.cursor.rest().trim_ascii_start().starts_with(b"(")
                    && self.variables.array(name).is_some()
            }
            byte => byte == b'(',
        }
    }

    fn variable(&mut self, name: &[u8], if_undefined: IfUndefined) -> Outcome<Target> {
        if let [letter @ b'@'..=b'Z', b'%'] = *name {
            self.charge(Work::Resident);
            return Ok(Target::Word(resident(letter)));
        }
        let Some(variable) = self.variables.scalar(name) else {
            return match if_undefined {
                IfUndefined::Create => Ok(self.variables.add_scalar(name)?),
                IfUndefined::Fail => Err(Reason::NoSuchVariable(name.into()).into()),
            };
        };
        let (cell, older_names) = (variable.cell, variable.older_names);
        self.charge_for_name(name, older_names);
        Ok(Target::Cell(cell, Kind::of_name(name)))
    }

    fn element(&mut self, name: &[u8]) -> Outcome<Target> {
        let array =
            self.variables.array(name).ok_or_else(|| Reason::NoSuchArray(name.into()))?.clone();
        self.charge_for_name(name, array.older_names);
        self.charge(Work::Array);
        self.charge_for(Work::Subscript, array.sizes.len() - 1);
        let out_of_range = || Reason::Subscript(name.into());
        let (mut index, mut separator) = (0, b'(');
        for &size in &*array.sizes {
            if !self.cursor.eat(separator) {
                return Err(out_of_range().into());
            }
            let subscript =
                usize::try_from(self.integer()?).ok().filter(|subscript| *subscript < size);
            (index, separator) = (index * size + subscript.ok_or_else(out_of_range)?, b',');
        }
        if self.cursor.peek() == b',' {
            return Err(out_of_range().into());
        }
        self.cursor.close_bracket()?;
        Ok(Target::Cell(array.cell + index, Kind::of_name(name)))
    }

    fn charge_for_name(&mut self, name: &[u8], older_names: usize) {
        self.charge(Work::Variable);
        self.charge_for(Work::NameLetter, name.len());
        self.charge_for(Work::OlderName, older_names);
    }

    fn indirection(&mut self, base: i32) -> Outcome<Target> {
        let symbol = self.cursor.take(1)[0];
        self.charge(Work::Indirection);
        let address = base.wrapping_add(self.integer_operand()?) as u16;
        Ok(match symbol {
            b'?' => Target::Byte(address),
            b'!' => Target::Word(address),
            _ => Target::Text(address),
        })
    }

    pub(super) fn load(&mut self, target: Target) -> Value {
        let value = match target {
            Target::Cell(cell, kind) => {
                self.variables.cell(cell, kind).map_or(kind.zero(), |value| value.clone())
            }
            Target::Byte(address) => Value::Integer(self.computer.peek(address).into()),
            Target::Word(address) => Value::Integer(self.computer.memory.word(address)),
            Target::Text(address) => Value::Text(self.computer.memory.text(address)),
        };
        self.charge_for_move(&value);
        value
    }

    pub(super) fn store(&mut self, target: Target, value: Value) -> Outcome {
        match (target, self.convert(value, target.kind())?) {
            (Target::Cell(cell, kind), value) => {
                self.charge_for_move(&value);
                if let Some(place) = self.variables.cell(cell, kind) {
                    *place = value;
                }
                Ok(())
            }
            (Target::Byte(address), value) => {
                self.computer.poke(address, &[value.to_integer()? as u8])
            }
            (Target::Word(address), value) => {
                self.computer.poke(address, &value.to_integer()?.to_le_bytes())
            }
            (Target::Text(address), value) => {
                self.charge_for_move(&value);
                self.computer.poke(address, &[value.into_text()?, vec![RETURN]].concat())
            }
        }
    }

    pub(super) fn charge_for_move(&mut self, value: &Value) {
        match value {
            Value::Integer(_) => {}
            Value::Real(_) => self.charge(Work::RealMove),
            Value::Text(text) => self.charge_for(Work::StringByte, text.len()),
        }
    }

    /// Runs an assignment. The variable is created first, so `X=X+1` needs no earlier `X=0`.
    pub(super) fn assignment(&mut self) -> Outcome<Target> {
        let target = self.target(IfUndefined::Create)?;
        self.cursor.expect(b'=', "an equals sign")?;
        let value = self.expression()?;
        self.charge(Work::Assignment);
        self.store(target, value)?;
        Ok(target)
    }

    /// Runs one item of DIM: an array, or a block of memory whose address is stored in a variable.
    pub(super) fn dim(&mut self) -> Outcome {
        let start = self.cursor.at;
        let name = self.cursor.name().ok_or_else(|| self.cursor.expected("a variable"))?;
        // On the machine, `DIM name (n)` with a space reserves a block, and the name is usually an
        // integer variable. With any other name, a typed listing usually means an array.
        let is_array = self.cursor.byte() == b'('
            || (Kind::of_name(&name) != Kind::Integer && self.cursor.peek() == b'(');
        if !is_array {
            self.cursor.at = start;
            let target = self.target(IfUndefined::Create)?;
            let length = self.size()?;
            let address = self.computer.memory.reserve(length)?;
            return self.store(target, Value::Integer(address.into()));
        }
        let mut sizes = Vec::new();
        while self.cursor.eat(if sizes.is_empty() { b'(' } else { b',' }) {
            sizes.push(self.size()?.max(1));
        }
        self.cursor.close_bracket()?;
        let count = self.variables.add_array(&name, &sizes)?;
        self.charge_for(Work::NewElement, count);
        Ok(())
    }

    /// Evaluates a bound of DIM, and returns the size. Indices run from 0 to the bound inclusive.
    fn size(&mut self) -> Outcome<usize> {
        Ok(usize::try_from(i64::from(self.integer()?) + 1).map_err(|_| Reason::DimSpace)?)
    }
}
