//! Every limit on a listing. `docs/reference/listings.md` states them too.

use crate::mos::TICKS_PER_SECOND;

pub const MAX_LISTING_BYTES: usize = 1 << 20;
/// The length of one line of BASIC, including any wrapped rows that continue it.
pub const MAX_LINE_BYTES: usize = 8192;
/// The total size of the files on a disc or tape.
pub const MAX_VOLUME_BYTES: usize = 2 << 20;
/// The length of a string, which has the same limit on the real machine.
pub const MAX_STRING_BYTES: usize = 255;
/// The number of variables, counting each array as one.
pub const MAX_VARIABLES: usize = 4096;
/// The number of elements in all arrays together.
pub const MAX_ELEMENTS: usize = 32_768;
/// The nesting of FOR loops, and separately of REPEAT loops.
pub const MAX_LOOP_DEPTH: usize = 64;
pub const MAX_GOSUB_DEPTH: usize = 256;
/// The nesting of PROC and FN calls, counted together.
pub const MAX_CALL_DEPTH: usize = 2048;
/// The nesting of brackets, signs and functions within one PROC or FN call.
pub const MAX_EXPRESSION_DEPTH: usize = 64;
/// The nesting of brackets, signs and functions, summed over all unfinished calls.
pub const MAX_OPERANDS: usize = 4096;
pub const MAX_EVAL_DEPTH: usize = 32;
/// The number of parameters and LOCAL variables in all unfinished calls together.
pub const MAX_LOCALS: usize = 8192;
/// The number of CHAINs in a row with no sound between them.
pub const MAX_CHAINS: usize = 32;

const MINUTE: u32 = 60 * TICKS_PER_SECOND;
/// A program that is still sounding after this long counts as endless, unless the caller sets
/// another limit.
pub const DEFAULT_MAX_TICKS: u32 = 20 * MINUTE;
/// A program that has sent this many commands to the sound driver also counts as endless.
pub const MAX_COMMANDS: usize = 1_000_000;
/// A program that runs this long with no sound counts as having finished.
pub const MAX_QUIET_TICKS: u32 = 5 * MINUTE;
