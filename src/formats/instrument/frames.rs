//! The values that a macro plays, one for each frame.

use std::iter::repeat_n;

use super::generators;
use super::macros::{Kind, Macro};
use super::steps::Steps;

impl Macro {
    /// Returns the macro's value on each frame.
    pub fn steps(&self) -> Steps<i32> {
        match self.kind() {
            _ if self.is_empty() => Steps::once(Vec::new()),
            Kind::List => self.list_steps(),
            Kind::Adsr => generators::adsr(self),
            Kind::Lfo => generators::lfo(self),
        }
    }

    /// Returns, for each frame, the value that follows it if the key comes up then. It is empty if the
    /// macro has no release.
    pub fn values_after_key_up(&self) -> Vec<i32> {
        match self.kind() {
            Kind::Adsr => generators::adsr_frames(self).map(|(_, released)| released).values,
            Kind::List if self.marks().1.is_some() => self.list_steps().values.split_off(1),
            Kind::List | Kind::Lfo => Vec::new(),
        }
    }

    fn list_steps(&self) -> Steps<i32> {
        let (mut values, (mut start, release)) = (self.values.clone(), self.marks());
        // A loop that starts on the release step runs only after key-up. A sequence would take it
        // for a loop before key-up, so the loop is turned by one step.
        if let Some(index) = release.filter(|release| start == Some(*release)) {
            values.push(values[index]);
            start = Some(index + 1);
        }
        let frames = self.frames_per_step();
        let mut steps = Steps {
            values: values.iter().flat_map(|value| repeat_n(*value, frames)).collect(),
            loop_start: start.map(|start| start * frames),
            release: release.map(|release| (release + 1) * frames),
            is_approximate: false,
        };

        // The delay changes the length of the first step, but only the first time that it plays.
        let first_frames = self.frames_in_first_step();
        if first_frames >= frames {
            steps.prepend(&vec![values[0]; first_frames - frames]);
        } else {
            if let Some(pass) = steps.loop_range().filter(|pass| pass.start == 0) {
                let first_pass = steps.values[pass].to_vec();
                steps.prepend(&first_pass);
            }
            steps.remove(0..frames - first_frames);
        }
        steps
    }
}
