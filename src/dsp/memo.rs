//! Remembers the last result of a slow function, for callers that often repeat its argument.

/// One memo must always be given the same function.
#[derive(Clone, Copy)]
pub struct Memo {
    argument: f64,
    result: f64,
}

impl Default for Memo {
    fn default() -> Self {
        // No argument equals NaN, so the first is always worked out.
        Self { argument: f64::NAN, result: 0.0 }
    }
}

impl Memo {
    #[inline(always)]
    pub fn of(&mut self, argument: f64, function: impl FnOnce(f64) -> f64) -> f64 {
        if argument != self.argument {
            *self = Self { argument, result: function(argument) };
        }
        self.result
    }
}
