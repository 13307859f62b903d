//! What Beebtone's chip can do beyond its registers.

/// Extra settings for one generator, which the real chip does not have.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Trim {
    /// Overrides the period register. It can be fractional, and longer than the register allows.
    pub exact_period: Option<f64>,
    /// The left and right gains.
    pub gains: [f32; 2],
    /// The fraction of a tone's cycle that is high.
    pub pulse_width: f32,
    /// Whether a new pulse width takes effect at once and keeps the phase, as a jump in width must.
    /// Otherwise it takes effect at the next edge, which is enough for a smooth change.
    pub steps_width: bool,
    /// Whether white noise restarts from a well-mixed register. The real register starts as mostly
    /// zeros, so a short drum would be mostly DC offset.
    pub mixes_noise: bool,
    /// Whether the tone's attenuator plays samples whatever its period, in `Playback::Log`.
    pub plays_samples: bool,
    /// The bus that the generator is sent to, if the rack has more than one.
    pub bus: u8,
}

impl Trim {
    pub const NONE: Self = Self {
        exact_period: None,
        gains: [1.0; 2],
        pulse_width: 0.5,
        steps_width: false,
        mixes_noise: false,
        plays_samples: false,
        bus: 0,
    };
}
