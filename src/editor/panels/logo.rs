//! The Beebtone logo, in letters made of blocks.

use egui::{Align2, Rect, Ui, Vec2, vec2};

use crate::editor::theme;
use crate::synth::Part;

const BLOCK: f32 = 3.0;
const LETTER_BLOCKS: usize = 6;

/// A letter's bitmap: its rows from the top, with the leftmost block in the highest bit.
type Letter = [u8; 7];
const B: Letter = [0x3e, 0x33, 0x33, 0x3e, 0x33, 0x33, 0x3e];
const E: Letter = [0x00, 0x00, 0x1e, 0x33, 0x3f, 0x30, 0x1e];
const SMALL_B: Letter = [0x30, 0x30, 0x3e, 0x33, 0x33, 0x33, 0x3e];
const T: Letter = [0x18, 0x18, 0x3e, 0x18, 0x18, 0x18, 0x0f];
const O: Letter = [0x00, 0x00, 0x1e, 0x33, 0x33, 0x33, 0x1e];
const N: Letter = [0x00, 0x00, 0x3e, 0x33, 0x33, 0x33, 0x33];
const NAME: [Letter; 8] = [B, E, E, SMALL_B, T, O, N, E];

pub const WIDTH: f32 = (NAME.len() * (LETTER_BLOCKS + 1) - 1) as f32 * BLOCK;
/// The width of the chip's name and the channels' colours, which are under the logo.
pub const SUBTITLE_WIDTH: f32 = 72.0;

pub fn show(ui: &Ui, rect: Rect) {
    let (painter, origin) = (ui.painter(), (rect.left_center() - vec2(0.0, 18.0)).round());
    for (index, letter) in NAME.iter().enumerate() {
        let colour = if index < 4 { theme::DARK_TEXT } else { theme::ACCENT };
        for (y, row) in letter.iter().enumerate() {
            for x in (0..LETTER_BLOCKS).filter(|x| row >> (LETTER_BLOCKS - 1 - x) & 1 == 1) {
                let corner =
                    origin + BLOCK * vec2((index * (LETTER_BLOCKS + 1) + x) as f32, y as f32);
                painter.rect_filled(Rect::from_min_size(corner, Vec2::splat(BLOCK)), 0, colour);
            }
        }
    }
    let under = origin + vec2(0.0, 34.0);
    painter.text(under, Align2::LEFT_CENTER, "SN76489", theme::SMALL, theme::DARK_TEXT);
    for (index, channel) in Part::AS_SHOWN.map(Part::home).into_iter().rev().enumerate() {
        let centre = under + vec2(SUBTITLE_WIDTH - 2.5 - 7.0 * index as f32, 0.0);
        let colour = theme::darker(theme::channel_colour(channel), 0.2);
        painter.rect_filled(Rect::from_center_size(centre, Vec2::splat(5.0)), 0, colour);
    }
}
