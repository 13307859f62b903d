//! The manual's pictures, and the clicks that set the editor up for each.
//!
//! To add a picture, add a `Shot` and run `cargo xtask screenshot NAME`. Positions are in points
//! from the top left corner of the window, which is 1000 by 680.

use Step::{All, Click, Drag, Enter, LoadPreset};

/// A position in the window: x, then y.
pub type Point = [u32; 2];
/// A rectangle in the window: its top left corner, then its bottom right corner.
pub type Area = [Point; 2];

pub struct Shot {
    /// The picture is written to `docs/images/NAME.png`.
    pub name: &'static str,
    pub area: Area,
    /// What to do first, starting from the default sound on the Play page.
    pub steps: &'static [Step],
}

pub enum Step {
    Click(Point),
    Drag(Point, Point),
    /// Clicks a text field or a knob's number, types the text, and presses Enter.
    Enter(Point, &'static str),
    /// Searches for these words on the Presets page, and clicks the first preset that is found.
    LoadPreset(&'static str),
    /// Runs a list of steps that several pictures share.
    All(&'static [Step]),
}

#[rustfmt::skip]
pub const SHOTS: &[Shot] = &[
    Shot { name: "editor", area: WINDOW,
        steps: &[LoadPreset("Echo Lead dotted"), Click(PLAY_PAGE), Click(WAVE_MENU), Click(SAW), HOLD_A_KEY] },

    // These follow docs/guide/first-sound.md.
    Shot { name: "first-presets", area: PRESET_LIST, steps: &[Click(PRESETS_PAGE)] },
    Shot { name: "first-pluck", area: PAGE, steps: &[
        Enter(ATTACK, "5"), Enter(DECAY, "200"), Enter(SUSTAIN, "50"), Enter(RELEASE, "300"),
        Click(ECHO_MENU), Click(DOTTED_EIGHTH),
    ] },
    Shot { name: "first-level", area: LEVEL_PLOT, steps: &[MAKE_A_PLUCK] },
    Shot { name: "first-pitch", area: PITCH_PLOT, steps: &[MAKE_A_PLUCK, ADD_VIBRATO] },

    // These follow docs/guide/chip-sounds.md.
    Shot { name: "stab", area: PAGE, steps: &[
        Click(TABLE_PAGE), Click(NOTES_LANE), Click(CHORDS_MENU), Click(MAJOR_CHORD),
        Click(LEVEL_LANE), Drag([192, 177], [400, 418]),
    ] },
    Shot { name: "late-vibrato", area: PAGE,
        steps: &[Click(TABLE_PAGE), Click(PITCH_LANE), Click(VIBRATO_MENU), Click(GENTLE_LATE)] },
    Shot { name: "long-kick", area: PAGE, steps: &[
        Click(DRUMS_PAGE), Click(TONE_DRUMS), Drag(KICK_DECAY, [592, 100]),
        Click(TUNE_MENU), Click(NOTE_G1),
    ] },

    // These show the pages in docs/guide/editor.md.
    Shot { name: "parts", area: PAGE, steps: &[LoadPreset("Fat Unison"), Click(PARTS_PAGE)] },
    Shot { name: "table", area: PAGE, steps: &[LoadPreset("usual Tracker Lead"), Click(TABLE_PAGE)] },
    Shot { name: "graph", area: PAGE,
        steps: &[LoadPreset("gliding Pulse Sweep"), Click(GRAPH_PAGE)] },
    Shot { name: "listing", area: PAGE, steps: &[LoadPreset("Game Over"), Click(LISTING_PAGE)] },
    Shot { name: "band", area: PAGE, steps: &[LoadPreset("Bands Tracker"), Click(BAND_PAGE)] },
    Shot { name: "record", area: PAGE, steps: &[Click(RECORD_PAGE)] },
];

const HOLD_A_KEY: Step = All(&[Click(HOLD_BUTTON), Click([432, 650])]);
const MAKE_A_PLUCK: Step =
    All(&[Click(ENVELOPE_PAGE), Enter(ALD, "100"), Enter(AD, "-3"), Enter(AS, "-1")]);
const ADD_VIBRATO: Step = All(&[
    Enter(PI1, "1"),
    Enter(PN1, "2"),
    Enter(PI2, "-1"),
    Enter(PN2, "4"),
    Enter(PI3, "1"),
    Enter(PN3, "2"),
    Enter(T, "2"),
]);

const WINDOW: Area = [[0, 0], [1000, 680]];
const PAGE: Area = [[14, 111], [773, 596]];
/// This stops above the page's last line, which would show the temporary home folder.
const PRESET_LIST: Area = [[14, 111], [773, 574]];
const PITCH_PLOT: Area = [[14, 141], [773, 341]];
const LEVEL_PLOT: Area = [[14, 341], [773, 541]];

// These are on every page.
pub const EMPTY_CORNER: Point = [3, 3];
const HOLD_BUTTON: Point = [40, 612];
const PLAY_PAGE: Point = [44, 90];
const ENVELOPE_PAGE: Point = [104, 90];
const PARTS_PAGE: Point = [165, 90];
const TABLE_PAGE: Point = [215, 90];
const DRUMS_PAGE: Point = [268, 90];
const GRAPH_PAGE: Point = [321, 90];
const LISTING_PAGE: Point = [375, 90];
const BAND_PAGE: Point = [428, 90];
const RECORD_PAGE: Point = [481, 90];
pub const PRESETS_PAGE: Point = [540, 90];

// These are on the Play page.
const WAVE_MENU: Point = [650, 132];
const SAW: Point = [560, 213];
const ATTACK: Point = [66, 456];
const DECAY: Point = [158, 456];
const SUSTAIN: Point = [250, 456];
const RELEASE: Point = [342, 456];
const ECHO_MENU: Point = [66, 530];
const DOTTED_EIGHTH: Point = [50, 402];

// These are on the Presets page.
pub const SEARCH_FIELD: Point = [90, 126];
pub const FIRST_PRESET: Point = [70, 170];

// These are on the Table page. A lane's button moves when another lane is opened.
const LEVEL_LANE: Point = [79, 162];
const PITCH_LANE: Point = [79, 450];
const NOTES_LANE: Point = [79, 481];
const VIBRATO_MENU: Point = [79, 226];
const GENTLE_LATE: Point = [66, 282];
const CHORDS_MENU: Point = [79, 258];
const MAJOR_CHORD: Point = [70, 288];

// These are on the Drums page.
const TONE_DRUMS: Point = [62, 126];
const KICK_DECAY: Point = [592, 361];
const TUNE_MENU: Point = [680, 126];
const NOTE_G1: Point = [668, 182];

// These are the numbers under the Envelope page's knobs.
const PI1: Point = [501, 228];
const PI2: Point = [577, 228];
const PI3: Point = [653, 228];
const T: Point = [728, 228];
const PN1: Point = [501, 324];
const PN2: Point = [577, 324];
const PN3: Point = [653, 324];
const AD: Point = [577, 416];
const AS: Point = [653, 416];
const ALD: Point = [577, 524];
