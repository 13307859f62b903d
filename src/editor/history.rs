//! Undo and redo. A step holds only what the user changed, so it never takes back automation.

use std::collections::BTreeMap;

use enum_map::{Enum, EnumMap};

use crate::settings::params::SPECS;
use crate::settings::{Setup, Text};

const MAX_STEPS: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Enum)]
pub enum Direction {
    Undo,
    Redo,
}

/// Values as they were before one action.
#[derive(Default, PartialEq)]
struct Step {
    params: BTreeMap<usize, f32>,
    texts: Vec<(Text, String)>,
    preset_name: Option<String>,
}

#[derive(Default)]
pub struct History {
    stacks: EnumMap<Direction, Vec<Step>>,
    open_step: Step,
    /// Whether the open step is itself an undo or a redo, which decides the stack that it joins.
    applying: Option<Direction>,
}

impl History {
    pub fn record_param(&mut self, index: usize, old: f32) {
        self.open_step.params.entry(index).or_insert(old);
    }

    pub fn record_text(&mut self, text: Text, old: impl FnOnce() -> String) {
        if self.open_step.texts.iter().all(|(recorded, _)| *recorded != text) {
            self.open_step.texts.push((text, old()));
        }
    }

    pub fn record_preset_name(&mut self, old: &str) {
        self.open_step.preset_name.get_or_insert_with(|| old.into());
    }

    pub fn close_step(&mut self) {
        let (step, applying) = (std::mem::take(&mut self.open_step), self.applying.take());
        if step == Step::default() {
            return;
        }
        let [undo, redo] = self.stacks.as_mut_array();
        match applying {
            Some(Direction::Undo) => redo.push(step),
            Some(Direction::Redo) => undo.push(step),
            None => {
                redo.clear();
                undo.push(step);
                undo.drain(..undo.len().saturating_sub(MAX_STEPS));
            }
        }
    }

    pub fn can_apply(&self, direction: Direction) -> bool {
        !self.stacks[direction].is_empty()
    }

    /// Restores the values of the latest step in a direction. The document then records those
    /// changes like any others, which builds the opposite step.
    pub fn apply(&mut self, direction: Direction, setup: &mut Setup, preset_name: &mut String) {
        self.close_step();
        let Some(step) = self.stacks[direction].pop() else { return };
        self.applying = Some(direction);
        for (index, value) in step.params {
            SPECS[index].set(&mut setup.patch, value);
        }
        for (text, value) in step.texts {
            // This cannot fail, because `Text::set` accepts whatever `Text::get` wrote.
            text.set(setup, &value).ok();
        }
        if let Some(name) = step.preset_name {
            *preset_name = name;
        }
    }
}
