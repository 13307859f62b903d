//! The BBC Micro's sound system as a CLAP and VST3 instrument, with an offline renderer.

mod chip;

mod mos;

mod basic;
