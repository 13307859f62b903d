//! The whole editor, worked as a user would work it, with the real processor and a pretend host.

mod audition;
mod controls;
mod envelope;
mod files;
mod guard;
mod host;
mod listing;
mod presets;
mod record;
mod rig;
mod shapes;
mod song;
