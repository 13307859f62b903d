//! The parameters. Each is declared once, in `table`, and the host, presets, the command line, the
//! editor and the manual all work from that.

mod group;
mod kind;
mod measure;
mod order;
mod table;
#[cfg(test)]
mod tests;

use std::sync::LazyLock;

pub use group::{Group, drum_id, part_id, target_id};
pub use kind::{Kind, Scale};
pub use measure::{Measure, read_whole};

use crate::envelope::graph::Dynamic;
use crate::synth::{Choice, Patch};

pub static SPECS: LazyLock<Vec<Spec>> = LazyLock::new(table::declare);

/// Returns the index in [`SPECS`] of the parameter with this id.
pub fn index_of(id: &str) -> Option<usize> {
    SPECS.iter().position(|spec| spec.id == id)
}

type AnyField<'a> = &'a mut dyn Field;
type Accessor = Box<dyn Fn(&mut Patch) -> AnyField + Send + Sync>;

/// The declaration of one parameter.
pub struct Spec {
    pub id: String,
    pub name: String,
    pub group: Group,
    pub help: &'static str,
    pub kind: Kind,
    /// Whether each sound has this setting of its own, rather than sharing the machine's.
    pub is_of_sound: bool,
    field: Accessor,
}

impl Spec {
    /// Returns the id without its group's prefix, such as `volume` for `part1_volume`.
    pub fn id_in_group(&self) -> &str {
        &self.id[self.group.id_prefix().len()..]
    }

    /// Whether this is the host's bypass. A project saves it, but it is no part of the sound, so
    /// presets, `--set` and undo leave it alone.
    pub fn is_bypass(&self) -> bool {
        self.id == "bypass"
    }

    pub fn get(&self, patch: &Patch) -> f32 {
        (self.field)(&mut { *patch }).get()
    }

    /// Sets the nearest value that the parameter can have.
    pub fn set(&self, patch: &mut Patch, value: f32) {
        (self.field)(patch).set(self.kind.nearest(value));
    }

    pub fn default(&self) -> f32 {
        self.get(&Patch::default())
    }
}

/// A field of the patch, seen as the number that a parameter holds.
trait Field {
    fn get(&self) -> f32;
    fn set(&mut self, value: f32);
}

macro_rules! fields {
    ($($type:ty: |$field:ident| $get:expr, |$value:ident| $set:expr;)+) => {$(
        impl Field for $type {
            fn get(&self) -> f32 {
                let $field = *self;
                $get
            }

            fn set(&mut self, $value: f32) {
                *self = $set;
            }
        }
    )+};
}

fields! {
    f32: |field| field, |value| value;
    u8: |field| field.into(), |value| value as u8;
    i8: |field| field.into(), |value| value as i8;
    bool: |field| field.into(), |value| value != 0.0;
    // The ends of a dynamic are fixed-point numbers, in S6.10.
    i16: |field| f32::from(field) / f32::from(Dynamic::ONE), |value| (value * f32::from(Dynamic::ONE)) as i16;
    // A dynamic's graph counts from 1, and 0 means that it has none.
    Option<usize>: |field| field.map_or(0.0, |index| index as f32 + 1.0), |value| (value as usize).checked_sub(1);
}

impl<C: Choice> Field for C {
    fn get(&self) -> f32 {
        C::ALL.iter().position(|choice| choice == self).unwrap_or_default() as f32
    }

    fn set(&mut self, value: f32) {
        *self = C::ALL.get(value as usize).copied().unwrap_or(*self);
    }
}
