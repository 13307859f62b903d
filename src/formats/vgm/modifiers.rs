//! What a VGM's header asks of a player's volume and number of loops.

/// The volume doubles every this many steps.
const STEPS_PER_DOUBLING: f32 = 32.0;
const MIN_STEPS: i16 = -64;
const MAX_STEPS: i16 = 192;
/// The byte that would mean −63 steps means −64, so that a quarter of the volume is exact.
const QUARTER: u8 = 0xc1;

/// The header's three bytes, as they are stored. Zeros ask for no change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Modifiers {
    pub volume: u8,
    /// This many loops are taken off the number that the listener asks for.
    pub loop_base: i8,
    /// The number of loops is first multiplied by this many sixteenths.
    pub loop_modifier: u8,
}

impl Modifiers {
    pub fn gain_db(self) -> f32 {
        f32::from(self.volume_steps()) / STEPS_PER_DOUBLING * 20.0 * 2_f32.log10()
    }

    /// Returns these modifiers with the volume multiplied by `gain`, as nearly as a header allows.
    pub fn times(self, gain: f32) -> Self {
        let added = (gain.log2() * STEPS_PER_DOUBLING).round() as i16;
        let steps = self.volume_steps().saturating_add(added).clamp(MIN_STEPS, MAX_STEPS);
        Self { volume: if steps == MIN_STEPS { QUARTER } else { steps as u8 }, ..self }
    }

    /// Returns how many times the loop plays when the listener asks for `loops`. It is rounded as
    /// in VGMPlay, and is at least 1.
    pub fn loops(self, loops: u32) -> u32 {
        let sixteenths = if self.loop_modifier == 0 { 16 } else { i64::from(self.loop_modifier) };
        let loops = (i64::from(loops) * sixteenths + 8) / 16 - i64::from(self.loop_base);
        loops.clamp(1, u32::MAX.into()) as u32
    }

    fn volume_steps(self) -> i16 {
        match self.volume {
            ..QUARTER => self.volume.into(),
            QUARTER => MIN_STEPS,
            _ => self.volume.cast_signed().into(),
        }
    }
}
