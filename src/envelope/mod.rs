//! The ways of shaping a note that the BBC Micro never had: the ADSR, EEF tables, the note and wave
//! sequences of trackers, and Jamdac graphs.

pub mod adsr;
pub mod graph;
pub mod sequence;
pub mod table;
