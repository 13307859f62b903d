//! Every limit on a listing. `docs/reference/listings.md` states them too.

use crate::mos::TICKS_PER_SECOND;

pub const MAX_LISTING_BYTES: usize = 1 << 20;
/// With any rows that continue it.
pub const MAX_LINE_BYTES: usize = 8192;
/// Of all the files on a disc or tape.
pub const MAX_VOLUME_BYTES: usize = 2 << 20;
/// The machine's own limit.
pub const MAX_STRING_BYTES: usize = 255;
/// With arrays.
pub const MAX_VARIABLES: usize = 4096;
/// In all arrays together.
pub const MAX_ELEMENTS: usize = 32_768;
/// Of FOR, and of REPEAT.
pub const MAX_LOOP_DEPTH: usize = 64;
pub const MAX_GOSUB_DEPTH: usize = 256;
/// Of PROC with FN.
pub const MAX_CALL_DEPTH: usize = 2048;
/// Brackets, signs and functions inside one another, within one call.
pub const MAX_EXPRESSION_DEPTH: usize = 64;
/// The same, in all unfinished calls together.
pub const MAX_OPERANDS: usize = 4096;
pub const MAX_EVAL_DEPTH: usize = 32;
/// Parameters and LOCAL variables, in all unfinished calls together.
pub const MAX_LOCALS: usize = 8192;
/// In a row, with no sound between them.
pub const MAX_CHAINS: usize = 32;

const MINUTE: u32 = 60 * TICKS_PER_SECOND;
/// A program that is still sounding after this long counts as endless.
pub const USUAL_TICKS: u32 = 20 * MINUTE;
/// So does one that has given this many orders to the sound system.
pub const MAX_ORDERS: usize = 1_000_000;
/// One that runs this long with no sound has finished playing.
pub const MAX_QUIET_TICKS: u32 = 5 * MINUTE;
