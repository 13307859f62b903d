//! The graphics cursor and window, and the time that it takes to draw points, lines and triangles.

use super::Mode;
use crate::basic::computer::{Clock, Work};

/// The size of the screen, in graphics units.
const SCREEN_UNITS: [i32; 2] = [1280, 1024];
const UNITS_PER_ROW: i32 = 4;
/// The width and height of a character, in pixels.
const CHARACTER_PIXELS: i32 = 8;

/// A place across and up. It is in graphics units unless its name says that it is a pixel.
type Point = [i32; 2];

#[derive(Debug)]
pub struct Graphics {
    mode: Mode,
    origin: Point,
    /// The window's bottom left and top right pixels. Nothing is drawn outside it.
    window: [Point; 2],
    /// The last two points that were plotted, the latest first, measured from the screen's corner.
    points: [Point; 2],
}

impl Graphics {
    pub fn new(mode: Mode) -> Self {
        let mut graphics = Self { mode, origin: [0; 2], window: [[0; 2]; 2], points: [[0; 2]; 2] };
        graphics.window[1] = graphics.pixel(SCREEN_UNITS.map(|units| units - 1));
        graphics
    }

    pub fn set_origin(&mut self, origin: Point) {
        self.origin = origin;
    }

    /// Sets the window from two corners. As on the machine, one that leaves the screen is ignored.
    pub fn set_window(&mut self, corners: [Point; 2]) {
        let [low, high] = corners.map(|corner| moved(self.origin, corner));
        if (0..2).all(|i| 0 <= low[i] && low[i] <= high[i] && high[i] < SCREEN_UNITS[i]) {
            self.window = [self.pixel(low), self.pixel(high)];
        }
    }

    /// Whether a point, measured from the origin, is in the window.
    pub fn shows(&self, point: Point) -> bool {
        self.mode.has_graphics && self.shows_pixel(self.pixel(moved(self.origin, point)))
    }

    /// Runs PLOT.
    pub fn plot(&mut self, action: u8, point: Point, clock: &mut Clock) {
        if !self.mode.has_graphics {
            return;
        }
        let [last, before] = self.points;
        let is_absolute = action & 4 != 0;
        let point = moved(if is_absolute { self.origin } else { last }, point);
        self.points = [point, last];
        clock.delay(Work::Plot, 1);
        let pixels @ [pixel, last_pixel, _] = [point, last, before].map(|point| self.pixel(point));
        match action {
            _ if action.is_multiple_of(4) => {}
            ..64 => self.line(last_pixel, pixel, clock),
            64..72 => clock.delay(Work::Point, 1),
            80..88 => self.triangle(pixels, clock),
            // The other actions fill a row as far as the picture lets them, which is not known.
            _ => self.row(pixel[1], [pixel[0], self.window[1][0]], clock),
        }
    }

    /// Runs CLG.
    pub fn clear(&self, clock: &mut Clock) {
        let [[left, bottom], [right, top]] = self.window;
        for y in (bottom..=top).filter(|_| self.mode.has_graphics) {
            self.row(y, [left, right], clock);
        }
    }

    /// Draws a character at the graphics cursor. The machine plots each of its lit pixels in turn.
    pub fn character(&self, lit_pixels: usize, clock: &mut Clock) {
        let is_shown = self.shows_pixel(self.pixel(self.points[0]));
        clock.delay(Work::GraphicsCharacter, 1);
        clock.delay(if is_shown { Work::LitPixel } else { Work::HiddenPixel }, lit_pixels);
    }

    /// Moves the graphics cursor by a number of characters, across and up.
    pub fn step(&mut self, [across, up]: [i32; 2]) {
        let units = [across * self.units_per_pixel(), up * UNITS_PER_ROW];
        let point = moved(self.points[0], units.map(|units| units * CHARACTER_PIXELS));
        let is_wrapped =
            self.shows_pixel(self.pixel(self.points[0])) && !self.shows_pixel(self.pixel(point));
        // Text that leaves the window comes back in at the other side, so the cursor stays in it.
        if !is_wrapped {
            self.points[0] = point;
        }
    }

    fn units_per_pixel(&self) -> i32 {
        SCREEN_UNITS[0] / (i32::from(self.mode.columns) * CHARACTER_PIXELS)
    }

    fn pixel(&self, [x, y]: Point) -> Point {
        [x.div_euclid(self.units_per_pixel()), y.div_euclid(UNITS_PER_ROW)]
    }

    fn shows_pixel(&self, pixel: Point) -> bool {
        (0..2).all(|axis| (self.window[0][axis]..=self.window[1][axis]).contains(&pixel[axis]))
    }

    /// Only the part of a line that is in the window takes time.
    fn line(&self, from: Point, to: Point, clock: &mut Clock) {
        let lengths = [0, 1].map(|axis| (to[axis] - from[axis]) as f32);
        let (mut enters, mut leaves) = (0_f32, 1_f32);
        for axis in 0..2 {
            let edges = [self.window[0][axis] as f32 - 0.5, self.window[1][axis] as f32 + 0.5];
            let [one, other] = edges.map(|edge| (edge - from[axis] as f32) / lengths[axis]);
            (enters, leaves) = (enters.max(one.min(other)), leaves.min(one.max(other)));
        }
        let [across, up] =
            lengths.map(|length| (length.abs() * (leaves - enters).max(0.0)) as usize);
        clock.delay(Work::Stroke, 1);
        clock.delay(Work::LinePixel, across.max(up));
        clock.delay(Work::Sidestep, across.min(up));
    }

    fn triangle(&self, mut corners: [Point; 3], clock: &mut Clock) {
        corners.sort_by_key(|[_, y]| *y);
        let [bottom, middle, top] = corners;
        let x_at =
            |y, [x0, y0]: Point, [x1, y1]: Point| x0 + (x1 - x0) * (y - y0) / (y1 - y0).max(1);
        let widths =
            [[bottom, middle], [middle, top], [bottom, top]].map(|[a, b]| a[0].abs_diff(b[0]));
        clock.delay(Work::Triangle, 1);
        clock.delay(Work::EdgePixel, widths.iter().sum::<u32>() as usize);
        for y in bottom[1]..=top[1] {
            let bent = if y < middle[1] { x_at(y, bottom, middle) } else { x_at(y, middle, top) };
            let straight = x_at(y, bottom, top);
            clock.delay(Work::TriangleRow, 1);
            self.row(y, [bent.min(straight), bent.max(straight)], clock);
        }
    }

    /// Fills the part of a row of pixels that is in the window.
    fn row(&self, y: i32, [left, right]: [i32; 2], clock: &mut Clock) {
        let [[window_left, bottom], [window_right, top]] = self.window;
        if (bottom..=top).contains(&y) {
            let pixels = (right.min(window_right) - left.max(window_left)).max(0) as usize;
            clock.delay(Work::FilledRow, 1);
            // A character's bytes hold 64 pixels.
            clock.delay(Work::FilledByte, pixels * self.mode.bytes_per_character / 64);
        }
    }
}

/// Adds an offset to a point. The machine's coordinates have 16 bits, and wrap round.
fn moved(point: Point, offset: Point) -> Point {
    [0, 1].map(|axis| i32::from((point[axis] + offset[axis]) as i16))
}
