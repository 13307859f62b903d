//! Every limit on a listing. `docs/listings.md` states them too.

pub const MAX_LISTING_BYTES: usize = 1 << 20;
/// With any rows that continue it.
pub const MAX_LINE_BYTES: usize = 8192;
pub const MAX_VARIABLES: usize = 1024;
pub const MAX_ARRAYS: usize = 128;
pub const MAX_ROUTINES: usize = 1024;
pub const MAX_DIMENSIONS: usize = 8;
/// In all arrays together.
pub const MAX_ELEMENTS: usize = 16_384;
/// Brackets, signs and functions inside one another.
pub const MAX_EXPRESSION_DEPTH: usize = 64;
/// Of FOR, and of REPEAT.
pub const MAX_LOOP_DEPTH: usize = 64;
/// Of GOSUB, and of PROC with FN.
pub const MAX_CALL_DEPTH: usize = 256;
/// Parameters and LOCAL variables, in all unfinished calls together.
pub const MAX_LOCALS: usize = 1024;
/// Operands and arguments that wait for the rest of their expression.
pub const MAX_OPERANDS: usize = 512;
/// Straight-line code takes no time, so only this bounds its work.
pub const MAX_OPS_PER_TICK: usize = 2048;
