//! The VDU driver. Nothing is drawn: it rings the bell, takes the time that drawing would, and
//! keeps the latest text so that an error can quote the program's prompt.

mod graphics;
mod mode;

use std::collections::VecDeque;

use graphics::Graphics;
pub use mode::Mode;

use super::memory::END_OF_RAM;
use super::{Clock, DELETE, Work};

/// How many bytes follow each control code.
const PARAMETERS: [usize; 32] = [
    0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 5, 0, 0, 1, 9, 8, 5, 0, 0, 4, 4, 0, 2,
];
const REMEMBERED_CHARACTERS: usize = 160;
/// How many of its 64 pixels each character from space to DELETE lights in the machine's font.
const LIT_PIXELS: [u8; 96] = [
    0, 12, 12, 34, 27, 18, 28, 6, 14, 14, 20, 14, 6, 6, 4, 10, 32, 19, 22, 23, 23, 25, 24, 18, 28,
    24, 8, 10, 14, 12, 14, 16, 28, 30, 31, 22, 28, 25, 21, 27, 30, 22, 20, 27, 18, 35, 32, 28, 24,
    28, 30, 24, 18, 28, 26, 35, 26, 22, 22, 20, 10, 20, 12, 8, 24, 20, 26, 18, 26, 20, 18, 24, 25,
    15, 16, 24, 17, 25, 21, 20, 22, 23, 15, 18, 18, 21, 18, 25, 18, 23, 18, 15, 12, 15, 11, 64,
];
/// The characters above DELETE are the program's own. They share this many shapes.
const DEFINABLE_CHARACTERS: usize = 32;

/// What a byte does besides drawing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    Bell,
    NewMode,
}

#[derive(Debug)]
pub struct Screen {
    pub mode: Mode,
    /// The text cursor's column and row.
    pub cursor: [u8; 2],
    /// The text window's columns and rows, if it is not the whole screen.
    text_window: Option<[u8; 2]>,
    graphics: Graphics,
    /// How many pixels are lit in each character that the program has defined.
    defined_pixels: [u8; DEFINABLE_CHARACTERS],
    is_disabled: bool,
    writes_at_graphics_cursor: bool,
    /// An unfinished control code, and the parameters that have arrived for it.
    pending: Vec<u8>,
    recent_text: VecDeque<u8>,
}

impl Screen {
    pub fn new(mode: u8) -> Self {
        Self {
            mode: Mode::new(mode),
            cursor: [0; 2],
            text_window: None,
            graphics: Graphics::new(Mode::new(mode)),
            defined_pixels: [0; _],
            is_disabled: false,
            writes_at_graphics_cursor: false,
            pending: Vec::new(),
            recent_text: VecDeque::new(),
        }
    }

    /// Returns the most recently printed text, as one line.
    pub fn recent_text(&self) -> String {
        let words: String = self.recent_text.iter().copied().map(char::from).collect();
        let is_cut = self.recent_text.len() == REMEMBERED_CHARACTERS;
        match words.split_once(' ') {
            Some((_, whole_words)) if is_cut => format!("…{}", whole_words.trim()),
            _ => words.trim().into(),
        }
    }

    /// Whether a point is in the graphics window.
    pub fn shows(&self, point: [i16; 2]) -> bool {
        self.graphics.shows(point.map(i32::from))
    }

    /// Returns the VDU status byte, which OSBYTE 117 reads.
    pub fn status(&self) -> u8 {
        u8::from(self.text_window.is_some()) << 3
            | u8::from(self.writes_at_graphics_cursor) << 5
            | u8::from(self.is_disabled) << 7
    }

    pub fn write(&mut self, byte: u8, clock: &mut Clock) -> Option<Effect> {
        clock.delay(Work::VduByte, 1);
        if self.pending.is_empty() && byte >= b' ' {
            if !self.is_disabled {
                self.character(byte, clock);
            }
            return None;
        }
        self.pending.push(byte);
        if self.pending.len() <= PARAMETERS[usize::from(self.pending[0])] {
            return None;
        }
        let command = std::mem::take(&mut self.pending);
        self.is_disabled &= command != [6];
        if self.is_disabled { None } else { self.control(&command, clock) }
    }

    fn control(&mut self, command: &[u8], clock: &mut Clock) -> Option<Effect> {
        let word = |at: usize| i32::from(i16::from_le_bytes([command[at], command[at + 1]]));
        match *command {
            [code @ (8..=11 | 13 | 30 | 31), ..] if self.writes_at_graphics_cursor => {
                clock.delay(Work::CursorMove, 1);
                self.remember(b' ');
                let is = |wanted| i32::from(code == wanted);
                self.graphics.step([is(9) - is(8), is(11) - is(10)]);
            }
            [12] if self.writes_at_graphics_cursor => self.graphics.clear(clock),
            [4] => self.writes_at_graphics_cursor = false,
            [5] => self.writes_at_graphics_cursor = self.mode.has_graphics,
            [7] => return Some(Effect::Bell),
            [8] => self.move_to([self.cursor[0].saturating_sub(1), self.cursor[1]], clock),
            [9] => {
                clock.delay(Work::CursorMove, 1);
                self.remember(b' ');
                self.go_right(clock);
            }
            [10] => {
                clock.delay(Work::CursorMove, 1);
                self.go_down(clock);
            }
            [11] => self.move_to([self.cursor[0], self.cursor[1].saturating_sub(1)], clock),
            [12] => self.clear(clock),
            [13] => self.move_to([0, self.cursor[1]], clock),
            [16] => self.graphics.clear(clock),
            [19, ..] => clock.delay(Work::Palette, 1),
            [20] => clock.delay(Work::Palette, 3),
            [21] => self.is_disabled = true,
            [22, mode] => {
                *self = Self { defined_pixels: self.defined_pixels, ..Self::new(mode) };
                clock.delay(Work::Mode, 1);
                self.clear(clock);
                return Some(Effect::NewMode);
            }
            [23, code @ 0x80..=0xff, ref rows @ ..] => {
                let lit: u32 = rows.iter().map(|row| row.count_ones()).sum();
                self.defined_pixels[usize::from(code) % DEFINABLE_CHARACTERS] = lit as u8;
            }
            [24, ..] => {
                clock.delay(Work::Window, 1);
                self.graphics.set_window([[word(1), word(3)], [word(5), word(7)]]);
            }
            [25, action, ..] => self.graphics.plot(action, [word(2), word(4)], clock),
            [26] => {
                clock.delay(Work::Window, 1);
                (self.text_window, self.graphics) = (None, Graphics::new(self.mode));
                self.cursor = [0; 2];
            }
            [28, left, bottom, right, top] if left <= right && top <= bottom => {
                let columns = (right - left).min(self.mode.columns - 1) + 1;
                self.text_window = Some([columns, (bottom - top).min(self.mode.rows - 1) + 1]);
            }
            [29, ..] => self.graphics.set_origin([word(1), word(3)]),
            [30] => self.move_to([0, 0], clock),
            [31, column, row] => self.move_to([column, row], clock),
            _ => {}
        }
        None
    }

    fn size(&self) -> [u8; 2] {
        self.text_window.unwrap_or([self.mode.columns, self.mode.rows])
    }

    fn charge_for_window(&self, clock: &mut Clock) {
        let cells = self.size().map(usize::from).iter().product();
        clock.delay(Work::Cell, cells);
        clock.delay(Work::WindowByte, cells * self.mode.bytes_per_character);
    }

    fn character(&mut self, byte: u8, clock: &mut Clock) {
        self.remember(byte);
        if self.writes_at_graphics_cursor {
            let lit_pixels = match byte {
                ..=DELETE => LIT_PIXELS[usize::from(byte - b' ')],
                _ => self.defined_pixels[usize::from(byte) % DEFINABLE_CHARACTERS],
            };
            self.graphics.character(lit_pixels.into(), clock);
            return self.graphics.step([if byte == DELETE { -1 } else { 1 }, 0]);
        }
        clock.delay(Work::Character, 1);
        clock.delay(Work::CharacterByte, self.mode.bytes_per_character);
        if byte == DELETE {
            self.cursor[0] = self.cursor[0].saturating_sub(1);
        } else {
            self.go_right(clock);
        }
    }

    fn go_right(&mut self, clock: &mut Clock) {
        self.cursor[0] += 1;
        if self.cursor[0] >= self.size()[0] {
            self.cursor[0] = 0;
            self.go_down(clock);
        }
    }

    /// Adds a byte to the recent text. Colour codes and cursor moves become one space.
    fn remember(&mut self, byte: u8) {
        let byte = if byte.is_ascii_graphic() { byte } else { b' ' };
        if byte != b' ' || self.recent_text.back().is_some_and(|last| *last != b' ') {
            if self.recent_text.len() == REMEMBERED_CHARACTERS {
                self.recent_text.pop_front();
            }
            self.recent_text.push_back(byte);
        }
    }

    fn move_to(&mut self, cursor: [u8; 2], clock: &mut Clock) {
        clock.delay(Work::CursorMove, 1);
        self.remember(b' ');
        if cursor[0] < self.size()[0] && cursor[1] < self.size()[1] {
            self.cursor = cursor;
        }
    }

    /// The whole screen scrolls in hardware, but a window has to be copied.
    fn go_down(&mut self, clock: &mut Clock) {
        if self.cursor[1] + 1 < self.size()[1] {
            self.cursor[1] += 1;
        } else if self.text_window.is_some() {
            self.charge_for_window(clock);
        } else {
            clock.delay(Work::Cell, self.mode.columns.into());
            clock.delay(Work::ScrolledByte, self.mode.row_bytes());
        }
    }

    fn clear(&mut self, clock: &mut Clock) {
        if self.text_window.is_some() {
            self.charge_for_window(clock);
        } else {
            clock.delay(Work::ClearedByte, usize::from(END_OF_RAM - self.mode.start));
        }
        self.cursor = [0; 2];
        self.recent_text.clear();
    }
}
