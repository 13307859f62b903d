//! A value that moves to its target in a straight line, so that changing it makes no click.

const SECONDS: f64 = 0.02;

#[derive(Clone, Copy, Debug)]
pub struct Ramp {
    target: f32,
    step: f32,
    frames_left: u32,
    frames: u32,
}

impl Ramp {
    pub fn new(value: f32, sample_rate: f64) -> Self {
        Self {
            target: value,
            step: 0.0,
            frames_left: 0,
            frames: (sample_rate * SECONDS).ceil() as u32,
        }
    }

    pub fn move_to(&mut self, target: f32) {
        if target != self.target {
            self.step = (target - self.value()) / self.frames as f32;
            (self.target, self.frames_left) = (target, self.frames);
        }
    }

    pub fn finish(&mut self) {
        self.frames_left = 0;
    }

    pub fn is_moving(&self) -> bool {
        self.frames_left > 0
    }

    /// Whether it is at zero, and staying there.
    pub fn is_zero(&self) -> bool {
        self.target == 0.0 && !self.is_moving()
    }

    pub fn value(&self) -> f32 {
        self.target - self.step * self.frames_left as f32
    }

    /// Advances by one frame, and returns the new value.
    pub fn advance(&mut self) -> f32 {
        self.frames_left = self.frames_left.saturating_sub(1);
        self.value()
    }
}
