//! The two envelope systems that the BBC Micro never had: EEF tables and Jamdac graphs.

pub mod graph;
pub mod table;
