//! RND, which is the ROM's 33-bit linear-feedback shift register.

use crate::basic::value::Value;

#[derive(Debug)]
pub struct Random(u64);

impl Default for Random {
    /// Returns the generator in its power-on state.
    fn default() -> Self {
        Self(0x57_5241)
    }
}

impl Random {
    /// Returns the value of RND with no argument.
    pub fn integer(&mut self) -> i32 {
        for _ in 0..32 {
            self.0 = self.0 << 1 | (self.0 >> 32 ^ self.0 >> 19) & 1;
        }
        self.0 as i32
    }

    /// Returns `RND(limit)`. A negative limit seeds the generator, 1 gives a fraction, and 0
    /// repeats the last fraction.
    pub fn up_to(&mut self, limit: i32) -> Value {
        if limit < 0 {
            self.0 = limit.cast_unsigned().into();
            return Value::Integer(limit);
        }
        if limit > 0 {
            self.integer();
        }
        let fraction = u64::from((self.0 as u32).swap_bytes());
        match limit {
            ..2 => Value::Real(fraction as f64 / (1_u64 << 32) as f64),
            _ => Value::Integer(((fraction * limit as u64) >> 32) as i32 + 1),
        }
    }
}
