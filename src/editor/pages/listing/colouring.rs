//! Syntax colouring for a listing. It goes by the look of each word, so the text need not be valid
//! BASIC.

use egui::Color32;
use egui::text::{LayoutJob, TextFormat};

use crate::editor::theme;

const LINE_HEIGHT: f32 = 18.0;

pub fn colour(text: &str) -> LayoutJob {
    let mut job = LayoutJob::default();
    let mut add = |piece: &str, colour| {
        let format = TextFormat::simple(theme::CODE, colour);
        job.append(piece, 0.0, TextFormat { line_height: Some(LINE_HEIGHT), ..format });
    };
    // An empty text still needs a row for the cursor.
    add("", theme::TEXT);
    for line in text.split_inclusive('\n') {
        let (number, mut rest) =
            line.split_at(run_length(line, |c| c == ' ' || c.is_ascii_digit()));
        add(number, theme::FAINT);
        while !rest.is_empty() {
            let (length, colour) = first_token(rest);
            add(&rest[..length], colour);
            rest = &rest[length..];
        }
    }
    job
}

fn run_length(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|c| !belongs(c)).unwrap_or(text.len())
}

/// Returns the first token's length in bytes, which is never 0, and its colour.
fn first_token(text: &str) -> (usize, Color32) {
    let capitals = run_length(text, |c| c.is_ascii_uppercase());
    match text.as_bytes()[0] {
        _ if text.starts_with("REM") => (text.len(), theme::GREEN),
        _ if text.starts_with("SOUND") || text.starts_with("ENVELOPE") => {
            (capitals, theme::MAGENTA)
        }
        b'A'..=b'Z' => (capitals, if capitals > 1 { theme::YELLOW } else { theme::TEXT }),
        b'a'..=b'z' => (run_length(text, |c| c.is_ascii_alphanumeric()), theme::TEXT),
        b'&' => (1 + run_length(&text[1..], |c| c.is_ascii_hexdigit()), theme::CYAN),
        b'0'..=b'9' => (run_length(text, |c| c.is_ascii_digit() || c == '.'), theme::CYAN),
        _ => (text.ceil_char_boundary(1), theme::DIM),
    }
}
