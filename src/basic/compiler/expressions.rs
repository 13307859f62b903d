//! Expressions. Constant ones are worked out here, and leave a single [`Op::Push`].

use std::f64::consts::PI;

use super::{Compiled, Compiler};
use crate::basic::arithmetic::{FALSE, Function, Operator, TRUE, real};
use crate::basic::error::Reason;
use crate::basic::keyword::{Keyword, Spelling};
use crate::basic::limits::MAX_EXPRESSION_DEPTH;
use crate::basic::program::{Op, RoutineKind};

/// Each comes before any that it starts with.
const SYMBOLS: [(&str, Operator); 11] = [
    ("<>", Operator::Unequal),
    ("<=", Operator::AtMost),
    (">=", Operator::AtLeast),
    ("<", Operator::Less),
    (">", Operator::Greater),
    ("=", Operator::Equal),
    ("+", Operator::Add),
    ("-", Operator::Subtract),
    ("*", Operator::Multiply),
    ("/", Operator::Divide),
    ("^", Operator::Power),
];

impl Compiler<'_> {
    pub(super) fn expression(&mut self) -> Compiled {
        self.operators_above(0)
    }

    fn operators_above(&mut self, floor: u8) -> Compiled {
        self.operand()?;
        let mut ceiling = u8::MAX;
        while let Some((operator, length)) = self.operator()
            && (floor + 1..=ceiling).contains(&operator.precedence())
        {
            self.scanner.advance(length);
            self.operators_above(operator.precedence())?;
            self.emit_infix(operator)?;
            // Comparisons do not chain: in `IF N=0 =1`, the second `=` gives a function's result.
            ceiling = operator.precedence() - u8::from(operator.is_comparison());
        }
        Ok(())
    }

    fn operator(&self) -> Option<(Operator, usize)> {
        if let Some(spelling) = self.keyword()
            && let Keyword::Infix(operator) = spelling.keyword()
        {
            return Some((operator, spelling.length));
        }
        let (symbol, operator) =
            SYMBOLS.into_iter().find(|(symbol, _)| self.scanner.is_at(symbol))?;
        Some((operator, symbol.len()))
    }

    fn operand(&mut self) -> Compiled {
        if self.expression_depth > MAX_EXPRESSION_DEPTH {
            return Err(Reason::TooDeep(MAX_EXPRESSION_DEPTH, "an expression"));
        }
        self.expression_depth += 1;
        let outcome = match self.scanner.name() {
            Some(_) => self.named_operand(),
            None => self.unnamed_operand(),
        };
        self.expression_depth -= 1;
        outcome
    }

    fn unnamed_operand(&mut self) -> Compiled {
        if self.scanner.eat("-") {
            self.prefix(Function::Negate)
        } else if self.scanner.eat("+") {
            self.operand()
        } else if self.scanner.eat("(") {
            self.expression()?;
            self.expect(")", "a closing bracket")
        } else if self.scanner.is_at("\"") {
            Err(Reason::Strings)
        } else if self.is_at_indirection() {
            Err(Reason::Memory)
        } else {
            let value = self.scanner.number()?;
            self.emit(Op::Push(value));
            Ok(())
        }
    }

    fn named_operand(&mut self) -> Compiled {
        if let Some(name) = self.known_name(self.scanner) {
            self.scanner.advance(name.len());
            return self.load(name);
        }
        match self.keyword() {
            Some(spelling) if spelling.is_capitals || !spelling.entry.begins_statement() => {
                self.keyword_operand(spelling)
            }
            _ => self.name().and_then(|name| self.load(name)),
        }
    }

    fn keyword_operand(&mut self, spelling: Spelling) -> Compiled {
        let start = self.scanner;
        self.scanner.advance(spelling.length);
        let op = match spelling.keyword() {
            Keyword::Prefix(function) => return self.prefix(function),
            Keyword::Fn => return self.call(RoutineKind::Function),
            Keyword::Pi => Op::Push(real(PI)?),
            Keyword::True => Op::Push(TRUE),
            Keyword::False => Op::Push(FALSE),
            Keyword::Time => Op::Time,
            Keyword::Inkey => self.operand().map(|()| Op::Inkey)?,
            Keyword::Rnd if self.scanner.is_at("(") => self.operand().map(|()| Op::RandomUpTo)?,
            Keyword::Rnd => Op::Random,
            Keyword::Keyboard => return Err(Reason::Keyboard(spelling.entry.name)),
            Keyword::Unsupported => {
                return Err(Reason::Unsupported(spelling.entry.name.trim_end_matches('(')));
            }
            _ => return Err(start.expected("a number")),
        };
        self.emit(op);
        Ok(())
    }

    /// An unknown name is no reason to stop compiling: this pass may not have met it yet.
    fn load(&mut self, name: &str) -> Compiled {
        let dimensions = self.bracketed_list(Self::expression)?;
        if self.is_at_indirection() {
            return Err(Reason::Memory);
        }
        let load = if dimensions == 0 {
            let variable = self.symbols.variables.find(name);
            variable.map(Op::Load).ok_or(Reason::NoSuchVariable(name.into()))
        } else {
            let array = self.symbols.arrays.find(name);
            (array.map(|array| Op::LoadElement { array, dimensions }))
                .ok_or(Reason::NoSuchArray(name.into()))
        };
        self.emit_or_failure(load);
        Ok(())
    }

    pub(super) fn is_at_indirection(&self) -> bool {
        self.scanner.rest().starts_with(['?', '!', '$'])
    }

    fn prefix(&mut self, function: Function) -> Compiled {
        self.operand()?;
        match self.program.ops.last_mut() {
            Some(Op::Push(value)) => *value = function.apply(*value)?,
            _ => self.emit(Op::Prefix(function)),
        }
        Ok(())
    }

    fn emit_infix(&mut self, operator: Operator) -> Compiled {
        if let [.., Op::Push(left), Op::Push(right)] = &mut self.program.ops[..] {
            *left = operator.apply(*left, *right)?;
            self.program.ops.pop();
        } else {
            self.emit(Op::Infix(operator));
        }
        Ok(())
    }
}
