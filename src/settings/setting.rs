//! One parameter or text, so that code can treat the two alike.

use anyhow::Result;

use super::params::{SPECS, index_of};
use super::{Setup, Text};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    /// A parameter, by its index in [`SPECS`].
    Param(usize),
    Text(Text),
}

impl Setting {
    /// The id must be in lower case.
    pub fn of_id(id: &str) -> Option<Self> {
        let text = || Text::all().find(|text| text.id() == id).map(Self::Text);
        index_of(id).map(Self::Param).or_else(text)
    }

    /// Whether each sound has this setting of its own, rather than sharing the machine's.
    pub fn is_of_sound(self) -> bool {
        match self {
            Self::Param(index) => SPECS[index].is_of_sound,
            Self::Text(text) => text.is_of_sound(),
        }
    }

    pub fn differs(self, a: &Setup, b: &Setup) -> bool {
        match self {
            Self::Param(index) => SPECS[index].get(&a.patch) != SPECS[index].get(&b.patch),
            Self::Text(text) => text.differs(a, b),
        }
    }

    /// Gives `to` the value that this setting has in `from`.
    pub fn copy(self, from: &Setup, to: &mut Setup) -> Result<()> {
        match self {
            Self::Param(index) => SPECS[index].set(&mut to.patch, SPECS[index].get(&from.patch)),
            Self::Text(text) => text.set(to, &text.get(from))?,
        }
        Ok(())
    }
}
