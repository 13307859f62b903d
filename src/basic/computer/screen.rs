//! The VDU driver. Nothing is drawn: it rings the bell, takes the time that drawing would, and
//! keeps the latest text so that an error can quote the program's prompt.

use std::collections::VecDeque;

use super::memory::END_OF_RAM;
use super::{Clock, Work};

/// How many bytes follow each control code.
const PARAMETERS: [usize; 32] = [
    0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 5, 0, 0, 1, 9, 8, 5, 0, 0, 4, 4, 0, 2,
];
const REMEMBERED_CHARACTERS: usize = 160;
/// The size of the screen, in graphics units.
const WIDTH: i32 = 1280;
const HEIGHT: i32 = 1024;
const UNITS_PER_ROW: i32 = 4;

#[derive(Clone, Copy, Debug)]
pub struct Mode {
    pub number: u8,
    pub columns: u8,
    rows: u8,
    bytes_per_character: usize,
    has_graphics: bool,
    /// The address at which screen memory starts.
    pub start: u16,
}

impl Mode {
    fn new(number: u8) -> Self {
        let (columns, rows, bytes_per_character, start) = match number % 8 {
            0 => (80, 32, 8, 0x3000),
            1 => (40, 32, 16, 0x3000),
            2 => (20, 32, 32, 0x3000),
            3 => (80, 25, 8, 0x4000),
            4 => (40, 32, 8, 0x5800),
            5 => (20, 32, 16, 0x5800),
            6 => (40, 25, 8, 0x6000),
            _ => (40, 25, 1, 0x7c00),
        };
        Self {
            number: number % 8,
            columns,
            rows,
            bytes_per_character,
            has_graphics: rows == 32,
            start,
        }
    }

    fn row_bytes(self) -> usize {
        usize::from(self.columns) * self.bytes_per_character
    }

    fn pixels_in(self, units_across: i64) -> usize {
        (units_across.abs() * i64::from(self.columns) * 8 / i64::from(WIDTH)) as usize
    }

    /// Returns the number of bytes of screen memory that cover an area in graphics units.
    fn bytes_under(self, area: i64) -> usize {
        let whole = i64::from(WIDTH * HEIGHT);
        (area.min(whole) * self.row_bytes() as i64 * 32 / whole) as usize
    }
}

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
    graphics_window: [i32; 2],
    /// The last two points that were plotted, the latest first.
    points: [[i32; 2]; 2],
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
            graphics_window: [WIDTH, HEIGHT],
            points: [[0; 2]; 2],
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
            [4] => self.writes_at_graphics_cursor = false,
            [5] => self.writes_at_graphics_cursor = self.mode.has_graphics,
            [7] => return Some(Effect::Bell),
            [8] => self.move_to([self.cursor[0].saturating_sub(1), self.cursor[1]], clock),
            [9] => self.character(b' ', clock),
            [10] => self.line_feed(clock),
            [11] => self.move_to([self.cursor[0], self.cursor[1].saturating_sub(1)], clock),
            [12] => self.clear(clock),
            [13] => self.move_to([0, self.cursor[1]], clock),
            [16] => self.fill(self.graphics_window[1], self.graphics_area(), clock),
            [19, ..] => clock.delay(Work::Palette, 1),
            [21] => self.is_disabled = true,
            [22, mode] => {
                *self = Self::new(mode);
                clock.delay(Work::Mode, 1);
                self.clear(clock);
                return Some(Effect::NewMode);
            }
            [24, ..] => self.graphics_window = [word(5) - word(1), word(7) - word(3)],
            [25, action, ..] => self.plot(action, [word(2), word(4)], clock),
            [26] => (self.text_window, self.graphics_window) = (None, [WIDTH, HEIGHT]),
            [28, left, bottom, right, top] if left <= right && top <= bottom => {
                let columns = (right - left).min(self.mode.columns - 1) + 1;
                self.text_window = Some([columns, (bottom - top).min(self.mode.rows - 1) + 1]);
            }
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

    fn graphics_area(&self) -> i64 {
        self.graphics_window.map(|side| i64::from(side.max(0))).iter().product()
    }

    fn character(&mut self, byte: u8, clock: &mut Clock) {
        self.remember(byte);
        if self.writes_at_graphics_cursor {
            return clock.delay(Work::GraphicsCharacter, 1);
        }
        clock.delay(Work::Character, 1);
        clock.delay(Work::CharacterByte, self.mode.bytes_per_character);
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

    fn line_feed(&mut self, clock: &mut Clock) {
        clock.delay(Work::CursorMove, 1);
        if !self.writes_at_graphics_cursor {
            self.go_down(clock);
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

    fn plot(&mut self, action: u8, [x, y]: [i32; 2], clock: &mut Clock) {
        let [last, before] = self.points;
        let is_absolute = action & 4 != 0;
        let point = if is_absolute { [x, y] } else { [last[0] + x, last[1] + y] };
        let point = point.map(|coordinate| i32::from(coordinate as i16));
        self.points = [point, last];
        if !self.mode.has_graphics {
            return;
        }
        clock.delay(Work::Plot, 1);
        let from_last = |other: [i32; 2]| [0, 1].map(|axis| i64::from(other[axis] - last[axis]));
        let ([across, up], [other_across, other_up]) = (from_last(point), from_last(before));
        match action {
            _ if action.is_multiple_of(4) => {}
            ..64 => {
                let rows = (up.abs() / i64::from(UNITS_PER_ROW)) as usize;
                clock.delay(Work::LinePixel, self.mode.pixels_in(across).max(rows));
                clock.delay(Work::Sidestep, self.mode.pixels_in(across));
            }
            80..88 => {
                let width = across.max(other_across).max(0) - across.min(other_across).min(0);
                clock.delay(Work::Sidestep, 2 * self.mode.pixels_in(width));
                let height = up.max(other_up).max(0) - up.min(other_up).min(0);
                self.fill(height as i32, (across * other_up - up * other_across).abs() / 2, clock);
            }
            _ => clock.delay(Work::FilledRow, 1),
        }
    }

    fn fill(&self, height: i32, area: i64, clock: &mut Clock) {
        if self.mode.has_graphics {
            clock.delay(Work::FilledRow, (height.clamp(0, HEIGHT) / UNITS_PER_ROW) as usize);
            clock.delay(Work::FilledByte, self.mode.bytes_under(area));
        }
    }
}
