//! The kinds of effect.

/// A kind's position picks its stream of random numbers, so a new one must go last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Kind {
    Coin,
    Laser,
    Explosion,
    #[value(alias = "powerup")]
    PowerUp,
    Hurt,
    Jump,
    Blip,
    Alarm,
}

impl Kind {
    pub const ALL: [Self; 8] = [
        Self::Coin,
        Self::Laser,
        Self::Explosion,
        Self::PowerUp,
        Self::Hurt,
        Self::Jump,
        Self::Blip,
        Self::Alarm,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Coin => "Coin",
            Self::Laser => "Laser",
            Self::Explosion => "Explosion",
            Self::PowerUp => "Power-up",
            Self::Hurt => "Hurt",
            Self::Jump => "Jump",
            Self::Blip => "Blip",
            Self::Alarm => "Alarm",
        }
    }

    /// Names the effect that a seed gives, as a preset or as the title of a file.
    pub fn title(self, seed: u32) -> String {
        format!("{} {seed}", self.name())
    }
}
