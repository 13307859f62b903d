//! The keywords of BBC BASIC II, and the token that the machine stores for each.

#[derive(Debug)]
pub struct Keyword {
    pub name: &'static str,
    pub token: u8,
    /// Whether this is a keyword only when no name character follows it. That makes `PI1` and
    /// `TIMER` variables.
    pub whole_word_only: bool,
}

const fn word(name: &'static str, token: u8) -> Keyword {
    Keyword { name, token, whole_word_only: false }
}

const fn whole(name: &'static str, token: u8) -> Keyword {
    Keyword { whole_word_only: true, ..word(name, token) }
}

macro_rules! keywords {
    ($($constant:ident = $token:literal $kind:ident $name:literal,)+) => {
        $(pub const $constant: u8 = $token;)+
        /// The keywords in the ROM's search order, which decides what an abbreviation means.
        pub static TABLE: &[Keyword] = &[$($kind($name, $constant)),+];
    };
}

keywords! {
    AND = 0x80 word "AND",
    ABS = 0x94 word "ABS",
    ACS = 0x95 word "ACS",
    ADVAL = 0x96 word "ADVAL",
    ASC = 0x97 word "ASC",
    ASN = 0x98 word "ASN",
    ATN = 0x99 word "ATN",
    AUTO = 0xc6 word "AUTO",
    BGET = 0x9a whole "BGET",
    BPUT = 0xd5 whole "BPUT",
    COLOUR = 0xfb word "COLOUR",
    CALL = 0xd6 word "CALL",
    CHAIN = 0xd7 word "CHAIN",
    CHR = 0xbd word "CHR$",
    CLEAR = 0xd8 whole "CLEAR",
    CLOSE = 0xd9 whole "CLOSE",
    CLG = 0xda whole "CLG",
    CLS = 0xdb whole "CLS",
    COS = 0x9b word "COS",
    COUNT = 0x9c whole "COUNT",
    COLOR = 0xfb word "COLOR",
    DATA = 0xdc word "DATA",
    DEG = 0x9d word "DEG",
    DEF = 0xdd word "DEF",
    DELETE = 0xc7 word "DELETE",
    DIV = 0x81 word "DIV",
    DIM = 0xde word "DIM",
    DRAW = 0xdf word "DRAW",
    ENDPROC = 0xe1 whole "ENDPROC",
    END = 0xe0 whole "END",
    ENVELOPE = 0xe2 word "ENVELOPE",
    ELSE = 0x8b word "ELSE",
    EVAL = 0xa0 word "EVAL",
    ERL = 0x9e whole "ERL",
    ERROR = 0x85 word "ERROR",
    EOF = 0xc5 whole "EOF",
    EOR = 0x82 word "EOR",
    ERR = 0x9f whole "ERR",
    EXP = 0xa1 word "EXP",
    EXT = 0xa2 whole "EXT",
    FOR = 0xe3 word "FOR",
    FALSE = 0xa3 whole "FALSE",
    FN = 0xa4 word "FN",
    GOTO = 0xe5 word "GOTO",
    GET_TEXT = 0xbe word "GET$",
    GET = 0xa5 word "GET",
    GOSUB = 0xe4 word "GOSUB",
    GCOL = 0xe6 word "GCOL",
    HIMEM = 0x93 whole "HIMEM",
    INPUT = 0xe8 word "INPUT",
    IF = 0xe7 word "IF",
    INKEY_TEXT = 0xbf word "INKEY$",
    INKEY = 0xa6 word "INKEY",
    INT = 0xa8 word "INT",
    INSTR = 0xa7 word "INSTR(",
    LIST = 0xc9 word "LIST",
    LINE = 0x86 word "LINE",
    LOAD = 0xc8 word "LOAD",
    LOMEM = 0x92 whole "LOMEM",
    LOCAL = 0xea word "LOCAL",
    LEFT = 0xc0 word "LEFT$(",
    LEN = 0xa9 word "LEN",
    LET = 0xe9 word "LET",
    LOG = 0xab word "LOG",
    LN = 0xaa word "LN",
    MID = 0xc1 word "MID$(",
    MODE = 0xeb word "MODE",
    MOD = 0x83 word "MOD",
    MOVE = 0xec word "MOVE",
    NEXT = 0xed word "NEXT",
    NEW = 0xca whole "NEW",
    NOT = 0xac word "NOT",
    OLD = 0xcb whole "OLD",
    ON = 0xee word "ON",
    OFF = 0x87 word "OFF",
    OR = 0x84 word "OR",
    OPENIN = 0x8e word "OPENIN",
    OPENOUT = 0xae word "OPENOUT",
    OPENUP = 0xad word "OPENUP",
    OSCLI = 0xff word "OSCLI",
    PRINT = 0xf1 word "PRINT",
    PAGE = 0x90 whole "PAGE",
    PTR = 0x8f whole "PTR",
    PI = 0xaf whole "PI",
    PLOT = 0xf0 word "PLOT",
    POINT = 0xb0 word "POINT(",
    PROC = 0xf2 word "PROC",
    POS = 0xb1 whole "POS",
    RETURN = 0xf8 whole "RETURN",
    REPEAT = 0xf5 word "REPEAT",
    REPORT = 0xf6 whole "REPORT",
    READ = 0xf3 word "READ",
    REM = 0xf4 word "REM",
    RUN = 0xf9 whole "RUN",
    RAD = 0xb2 word "RAD",
    RESTORE = 0xf7 word "RESTORE",
    RIGHT = 0xc2 word "RIGHT$(",
    RND = 0xb3 whole "RND",
    RENUMBER = 0xcc word "RENUMBER",
    STEP = 0x88 word "STEP",
    SAVE = 0xcd word "SAVE",
    SGN = 0xb4 word "SGN",
    SIN = 0xb5 word "SIN",
    SQR = 0xb6 word "SQR",
    SPC = 0x89 word "SPC",
    STR = 0xc3 word "STR$",
    STRING = 0xc4 word "STRING$(",
    SOUND = 0xd4 word "SOUND",
    STOP = 0xfa whole "STOP",
    TAN = 0xb7 word "TAN",
    THEN = 0x8c word "THEN",
    TO = 0xb8 word "TO",
    TAB = 0x8a word "TAB(",
    TRACE = 0xfc word "TRACE",
    TIME = 0x91 whole "TIME",
    TRUE = 0xb9 whole "TRUE",
    UNTIL = 0xfd word "UNTIL",
    USR = 0xba word "USR",
    VDU = 0xef word "VDU",
    VAL = 0xbb word "VAL",
    VPOS = 0xbc whole "VPOS",
    WIDTH = 0xfe word "WIDTH",
}

/// The token for a line number, as after GOTO. The next three bytes encode the number.
pub const LINE_NUMBER: u8 = 0x8d;
pub const END_OF_LINE: u8 = 0x0d;

/// Returns the second token that TIME, PAGE and the other pseudo-variables have, which is used on
/// the left of an assignment.
pub const fn for_assigning(token: u8) -> u8 {
    token + 0x40
}

pub fn is_assignable(token: u8) -> bool {
    (PTR..=HIMEM).contains(&token)
}

pub fn begins_statement(token: u8) -> bool {
    token >= AUTO || token == ELSE
}

pub fn is_infix(token: u8) -> bool {
    (AND..=OR).contains(&token)
}

pub fn name_of(token: u8) -> Option<&'static str> {
    let is_for_assigning = (for_assigning(PTR)..=for_assigning(HIMEM)).contains(&token);
    let token = if is_for_assigning { token - for_assigning(0) } else { token };
    TABLE.iter().find(|keyword| keyword.token == token).map(|keyword| keyword.name)
}

/// Whether a byte can be part of a name. The backtick's code is the machine's pound sign.
pub fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'`')
}

/// Encodes a line number after its token. The top two bits of each byte are stored separately, so
/// that no byte looks like a token.
pub fn encode_line_number(number: u16) -> [u8; 4] {
    let [high, low] = number.to_be_bytes();
    let top_bits = ((low & 0xc0) >> 2 | (high & 0xc0) >> 4) ^ 0x54;
    [LINE_NUMBER, top_bits, low & 0x3f | 0x40, high & 0x3f | 0x40]
}

pub fn decode_line_number([top_bits, low, high]: [u8; 3]) -> u16 {
    u16::from_be_bytes([high ^ (top_bits << 4 & 0xc0), low ^ (top_bits << 2 & 0xc0)])
}
