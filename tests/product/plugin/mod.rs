mod drums;
mod graphs;
mod keys;
mod listings;
mod midi;
mod modes;
mod mpe;
mod noise;
mod params;
mod random_play;
mod reliability;
mod restrike;
mod smoothing;
mod state;
mod tables;

use crate::support::assert_near;
use crate::support::audio::{Audio, hz_of_key};
use crate::support::host::{Host, Input, address};
