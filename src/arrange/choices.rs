//! The choices that the user can take away from the arranger.

/// Each MIDI channel counts from 1, and is found if it is `None`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Choices {
    pub tune: Option<u8>,
    pub bass: Option<u8>,
}
