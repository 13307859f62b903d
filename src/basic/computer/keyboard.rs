//! The emulated keyboard. It types a listing's keystrokes one a second, starting after one second.

use std::collections::VecDeque;

use crate::basic::source::to_machine_byte;
use crate::mos::TICKS_PER_SECOND;
use crate::text::with_lf_line_ends;

pub const RETURN: u8 = 13;
const BUFFER_LENGTH: usize = 31;
const FIRST_FUNCTION_KEY: u8 = 128;
const TICKS_HELD: u32 = 15;

/// The keyboard matrix, in the order of the key numbers that a negative INKEY takes. Each row has
/// 16 numbers, and the first row, of SHIFT and CTRL, is left out. A zero is a key with no
/// character.
const ROWS: [&[u8; 10]; 7] = [
    b"Q345\08\0-^\0",
    b"\0WET7I90_\0",
    b"12DR6UOP[\0",
    b"\0AXFYJK@:\r",
    b"\0SCGHNL;]\x7f",
    b"\tZ VBM,./\0",
    b"\x1b\0\0\0\0\0\0\0\\\0",
];

#[derive(Debug, Default)]
pub struct Keyboard {
    to_type: Vec<u8>,
    buffer: VecDeque<u8>,
    function_keys: [Vec<u8>; 16],
    /// The tick at which the program last read the keyboard.
    last_poll: Option<u32>,
}

impl Keyboard {
    /// In `keystrokes`, `\r`, `\n` and a line end are RETURN, and `\\` is a backslash.
    pub fn new(keystrokes: &str) -> Self {
        let keystrokes = with_lf_line_ends(keystrokes);
        let (mut characters, mut to_type) = (keystrokes.chars().peekable(), Vec::new());
        while let Some(character) = characters.next() {
            let escaped = characters.next_if(|next| character == '\\' && "rn\\".contains(*next));
            to_type.push(match (character, escaped) {
                ('\n', _) | (_, Some('r' | 'n')) => RETURN,
                _ => to_machine_byte(character),
            });
        }
        Self { to_type, ..Self::default() }
    }

    /// Types the keystroke that is due at this tick, and returns whether there was one.
    pub fn tick(&mut self, tick: u32) -> bool {
        let key = self.held(tick).filter(|_| tick.is_multiple_of(TICKS_PER_SECOND));
        if let Some(key) = key {
            self.insert(key);
        }
        key.is_some()
    }

    pub fn insert(&mut self, key: u8) {
        if self.buffer.len() < BUFFER_LENGTH {
            self.buffer.push_back(key);
        }
    }

    /// Defines a function key, as `*KEY` does. The only control code that is kept is `|M`, RETURN.
    pub fn define(&mut self, number: u8, text: &[u8]) {
        let text = text.strip_prefix(b",").unwrap_or(text).trim_ascii();
        let text =
            text.strip_prefix(b"\"").map_or(text, |rest| rest.strip_suffix(b"\"").unwrap_or(rest));
        let mut pieces = text.split(|byte| *byte == b'|');
        let mut typed = pieces.next().unwrap_or_default().to_vec();
        for (code, rest) in pieces.filter_map(<[u8]>::split_first) {
            typed.extend(code.eq_ignore_ascii_case(&b'M').then_some(b'\n'));
            typed.extend(rest);
        }
        self.function_keys[usize::from(number % 16)] = typed;
    }

    pub fn forget_function_keys(&mut self) {
        self.function_keys = Default::default();
    }

    /// Empties the buffer, and returns the text of the function keys in it, with LF for RETURN.
    pub fn take_function_keys(&mut self) -> Vec<u8> {
        let numbers = self.buffer.drain(..).filter_map(|key| key.checked_sub(FIRST_FUNCTION_KEY));
        numbers.flat_map(|number| self.function_keys[usize::from(number % 16)].clone()).collect()
    }

    pub fn flush(&mut self) {
        self.buffer.clear();
    }

    pub fn take(&mut self, tick: u32) -> Option<u8> {
        self.last_poll = Some(tick);
        self.buffer.pop_front()
    }

    pub fn count(&mut self, tick: u32) -> usize {
        self.last_poll = Some(tick);
        self.buffer.len()
    }

    /// Whether a key of the keyboard is held down. `number` is 0 for `INKEY(-1)`, and so on.
    pub fn is_down(&mut self, number: u8, tick: u32) -> bool {
        self.last_poll = Some(tick);
        let row = usize::from(number / 16).checked_sub(1).and_then(|row| ROWS.get(row));
        let key = row.and_then(|row| row.get(usize::from(number % 16)));
        key.is_some_and(|key| self.held(tick).is_some_and(|held| held.eq_ignore_ascii_case(key)))
    }

    pub fn has_more_to_type(&self, tick: u32) -> bool {
        ((tick / TICKS_PER_SECOND) as usize) < self.to_type.len()
    }

    pub fn was_polled_since(&self, tick: u32) -> bool {
        self.last_poll.is_some_and(|poll| poll >= tick)
    }

    fn held(&self, tick: u32) -> Option<u8> {
        let second = (tick / TICKS_PER_SECOND).checked_sub(1)?;
        self.to_type.get(second as usize).copied().filter(|_| tick % TICKS_PER_SECOND < TICKS_HELD)
    }
}
