//! The eight screen modes.

#[derive(Clone, Copy, Debug)]
pub struct Mode {
    pub number: u8,
    pub columns: u8,
    pub rows: u8,
    pub bytes_per_character: usize,
    pub has_graphics: bool,
    /// The address at which screen memory starts.
    pub start: u16,
}

impl Mode {
    pub fn new(number: u8) -> Self {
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

    pub fn row_bytes(self) -> usize {
        usize::from(self.columns) * self.bytes_per_character
    }
}
