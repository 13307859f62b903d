//! RND. Its forms are the machine's, but its sequence is not.

/// SplitMix64.
#[derive(Debug, Default)]
pub struct Random {
    state: u64,
    last_fraction: f64,
}

impl Random {
    /// RND without an argument.
    pub fn integer(&mut self) -> i32 {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.state ^ self.state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        (mixed >> 32) as i32
    }

    fn fraction(&mut self) -> f64 {
        f64::from(self.integer().cast_unsigned()) / (f64::from(u32::MAX) + 1.0)
    }

    /// `RND(limit)`.
    pub fn up_to(&mut self, limit: i32) -> f64 {
        match limit {
            ..0 => {
                self.state = limit.unsigned_abs().into();
                limit.into()
            }
            0 => self.last_fraction,
            1 => {
                self.last_fraction = self.fraction();
                self.last_fraction
            }
            2.. => (self.fraction() * f64::from(limit)).floor() + 1.0,
        }
    }
}
