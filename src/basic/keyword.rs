//! The keywords of BBC BASIC II.

use super::arithmetic::{Function, Operator};
use Keyword::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Data,
    Def,
    Dim,
    Else,
    End,
    EndProc,
    Envelope,
    Error,
    False,
    Fn,
    For,
    Gosub,
    Goto,
    If,
    Inkey,
    Let,
    Local,
    Next,
    On,
    Pi,
    Proc,
    Read,
    Rem,
    Repeat,
    Restore,
    Return,
    Rnd,
    Sound,
    Step,
    Then,
    Time,
    To,
    True,
    Until,
    Infix(Operator),
    Prefix(Function),
    /// A screen statement, or OSCLI.
    Skipped,
    /// Typed at the prompt, as RUN and LIST are.
    Command,
    Keyboard,
    Unsupported,
}

#[derive(Debug)]
pub struct Entry {
    pub name: &'static str,
    pub keyword: Keyword,
    token: u8,
    /// Such a keyword can start a name, as in `PI1` and `TIMER`.
    whole_word_only: bool,
}

impl Entry {
    pub fn of_token(token: u8) -> Option<&'static Self> {
        let token = match token {
            // TIME, PAGE and their like have a second token, for the left of an assignment.
            0xcf..=0xd3 => token - 0x40,
            _ => token,
        };
        TABLE.iter().find(|entry| entry.token == token)
    }

    pub fn begins_statement(&self) -> bool {
        const FIRST_STATEMENT_TOKEN: u8 = 0xc6;
        self.token >= FIRST_STATEMENT_TOKEN || self.keyword == Else
    }

    /// How many bytes at the start of `text` spell this keyword, in full or cut short by a dot.
    fn length_in(&self, text: &str) -> Option<usize> {
        let shared = (self.name.bytes().zip(text.bytes()))
            .take_while(|(wanted, written)| *wanted == written.to_ascii_uppercase())
            .count();
        let rest = &text[shared..];
        if shared == self.name.len() {
            let runs_on = rest.starts_with(is_name_character) || rest.starts_with(['%', '$']);
            (!(self.whole_word_only && runs_on)).then_some(shared)
        } else {
            (shared > 0 && rest.starts_with('.')).then_some(shared + 1)
        }
    }
}

/// A keyword as the listing writes it.
#[derive(Clone, Copy, Debug)]
pub struct Spelling {
    pub entry: &'static Entry,
    pub length: usize,
    /// The machine knows only capitals, so anything else may be a variable.
    pub is_capitals: bool,
}

impl Spelling {
    pub fn at_start_of(text: &str) -> Option<Self> {
        let initial = text.bytes().next().filter(u8::is_ascii_alphabetic)?;
        let mut candidates =
            TABLE.iter().filter(|entry| entry.name.as_bytes()[0] == initial.to_ascii_uppercase());
        candidates.find_map(|entry| {
            let length = entry.length_in(text)?;
            let is_capitals = !text[..length].contains(char::is_lowercase);
            Some(Self { entry, length, is_capitals })
        })
    }

    pub fn keyword(self) -> Keyword {
        self.entry.keyword
    }
}

/// The backtick is the machine's pound sign.
pub fn is_name_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '_' | '`' | '£')
}

const fn word(name: &'static str, token: u8, keyword: Keyword) -> Entry {
    Entry { name, keyword, token, whole_word_only: false }
}

const fn whole(name: &'static str, token: u8, keyword: Keyword) -> Entry {
    Entry { whole_word_only: true, ..word(name, token, keyword) }
}

/// In the order that the machine searches, which decides what an abbreviation means.
static TABLE: &[Entry] = &[
    word("AND", 0x80, Infix(Operator::And)),
    word("ABS", 0x94, Prefix(Function::Abs)),
    word("ACS", 0x95, Prefix(Function::Acs)),
    word("ADVAL", 0x96, Unsupported),
    word("ASC", 0x97, Unsupported),
    word("ASN", 0x98, Prefix(Function::Asn)),
    word("ATN", 0x99, Prefix(Function::Atn)),
    word("AUTO", 0xc6, Command),
    whole("BGET", 0x9a, Unsupported),
    whole("BPUT", 0xd5, Unsupported),
    word("COLOUR", 0xfb, Skipped),
    word("CALL", 0xd6, Unsupported),
    word("CHAIN", 0xd7, Unsupported),
    word("CHR$", 0xbd, Unsupported),
    whole("CLEAR", 0xd8, Unsupported),
    whole("CLOSE", 0xd9, Unsupported),
    whole("CLG", 0xda, Skipped),
    whole("CLS", 0xdb, Skipped),
    word("COS", 0x9b, Prefix(Function::Cos)),
    whole("COUNT", 0x9c, Unsupported),
    word("COLOR", 0xfb, Skipped),
    word("DATA", 0xdc, Data),
    word("DEG", 0x9d, Prefix(Function::Deg)),
    word("DEF", 0xdd, Def),
    word("DELETE", 0xc7, Unsupported),
    word("DIV", 0x81, Infix(Operator::Div)),
    word("DIM", 0xde, Dim),
    word("DRAW", 0xdf, Skipped),
    whole("ENDPROC", 0xe1, EndProc),
    whole("END", 0xe0, End),
    word("ENVELOPE", 0xe2, Envelope),
    word("ELSE", 0x8b, Else),
    word("EVAL", 0xa0, Unsupported),
    whole("ERL", 0x9e, Unsupported),
    word("ERROR", 0x85, Error),
    whole("EOF", 0xc5, Unsupported),
    word("EOR", 0x82, Infix(Operator::Eor)),
    whole("ERR", 0x9f, Unsupported),
    word("EXP", 0xa1, Prefix(Function::Exp)),
    whole("EXT", 0xa2, Unsupported),
    word("FOR", 0xe3, For),
    whole("FALSE", 0xa3, False),
    word("FN", 0xa4, Fn),
    word("GOTO", 0xe5, Goto),
    word("GET$", 0xbe, Keyboard),
    word("GET", 0xa5, Keyboard),
    word("GOSUB", 0xe4, Gosub),
    word("GCOL", 0xe6, Skipped),
    whole("HIMEM", 0x93, Unsupported),
    word("INPUT", 0xe8, Keyboard),
    word("IF", 0xe7, If),
    word("INKEY$", 0xbf, Keyboard),
    word("INKEY", 0xa6, Inkey),
    word("INT", 0xa8, Prefix(Function::Int)),
    word("INSTR(", 0xa7, Unsupported),
    word("LIST", 0xc9, Command),
    word("LINE", 0x86, Unsupported),
    word("LOAD", 0xc8, Command),
    whole("LOMEM", 0x92, Unsupported),
    word("LOCAL", 0xea, Local),
    word("LEFT$(", 0xc0, Unsupported),
    word("LEN", 0xa9, Unsupported),
    word("LET", 0xe9, Let),
    word("LOG", 0xab, Prefix(Function::Log)),
    word("LN", 0xaa, Prefix(Function::Ln)),
    word("MID$(", 0xc1, Unsupported),
    word("MODE", 0xeb, Skipped),
    word("MOD", 0x83, Infix(Operator::Mod)),
    word("MOVE", 0xec, Skipped),
    word("NEXT", 0xed, Next),
    whole("NEW", 0xca, Command),
    word("NOT", 0xac, Prefix(Function::Not)),
    whole("OLD", 0xcb, Command),
    word("ON", 0xee, On),
    word("OFF", 0x87, Unsupported),
    word("OR", 0x84, Infix(Operator::Or)),
    word("OPENIN", 0x8e, Unsupported),
    word("OPENOUT", 0xae, Unsupported),
    word("OPENUP", 0xad, Unsupported),
    word("OSCLI", 0xff, Skipped),
    word("PRINT", 0xf1, Skipped),
    whole("PAGE", 0x90, Unsupported),
    whole("PTR", 0x8f, Unsupported),
    whole("PI", 0xaf, Pi),
    word("PLOT", 0xf0, Skipped),
    word("POINT(", 0xb0, Unsupported),
    word("PROC", 0xf2, Proc),
    whole("POS", 0xb1, Unsupported),
    whole("RETURN", 0xf8, Return),
    word("REPEAT", 0xf5, Repeat),
    whole("REPORT", 0xf6, Skipped),
    word("READ", 0xf3, Read),
    word("REM", 0xf4, Rem),
    whole("RUN", 0xf9, Command),
    word("RAD", 0xb2, Prefix(Function::Rad)),
    word("RESTORE", 0xf7, Restore),
    word("RIGHT$(", 0xc2, Unsupported),
    whole("RND", 0xb3, Rnd),
    word("RENUMBER", 0xcc, Command),
    word("STEP", 0x88, Step),
    word("SAVE", 0xcd, Command),
    word("SGN", 0xb4, Prefix(Function::Sgn)),
    word("SIN", 0xb5, Prefix(Function::Sin)),
    word("SQR", 0xb6, Prefix(Function::Sqr)),
    word("SPC", 0x89, Unsupported),
    word("STR$", 0xc3, Unsupported),
    word("STRING$(", 0xc4, Unsupported),
    word("SOUND", 0xd4, Sound),
    whole("STOP", 0xfa, End),
    word("TAN", 0xb7, Prefix(Function::Tan)),
    word("THEN", 0x8c, Then),
    word("TO", 0xb8, To),
    word("TAB(", 0x8a, Unsupported),
    word("TRACE", 0xfc, Skipped),
    whole("TIME", 0x91, Time),
    whole("TRUE", 0xb9, True),
    word("UNTIL", 0xfd, Until),
    word("USR", 0xba, Unsupported),
    word("VDU", 0xef, Skipped),
    word("VAL", 0xbb, Unsupported),
    whole("VPOS", 0xbc, Unsupported),
    word("WIDTH", 0xfe, Skipped),
];
