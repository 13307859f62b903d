//! Tests that drive the whole editor as a user would, with the real processor and a mock host.

mod audition;
mod band;
mod browsing;
mod controls;
mod drags;
mod drums;
mod effects;
mod envelope;
mod files;
mod guard;
mod host;
mod instruments;
mod listing;
mod performing;
mod play;
mod presets;
mod preview;
mod record;
mod relevance;
mod rig;
mod shapes;
mod steps;
mod takes;
mod tuning;
mod window;
mod zips;
