mod graphs;
mod keys;
mod listings;
mod midi;
mod modes;
mod noise;
mod params;
mod random_play;
mod reliability;
mod state;
mod tables;

use crate::support::assert_near;
use crate::support::audio::{Audio, hz_of_key};
use crate::support::host::{Host, Input, address};
