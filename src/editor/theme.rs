//! Colours and fonts. The look is the BBC Micro's: a cream case around a dark area, red buttons
//! like its function keys, and teletext colours on black screens.

use egui::{Color32, Context, FontDefinitions, FontFamily, FontId, Stroke, TextStyle, Theme, vec2};

use super::layout::{GAP, ROW_HEIGHT};
use crate::mos::Channel;

const fn rgb(hex: u32) -> Color32 {
    Color32::from_rgb((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
}

pub const CASE: Color32 = rgb(0xe6dcc3);
pub const CASE_SHADE: Color32 = rgb(0xcdc1a3);
pub const DARK_TEXT: Color32 = rgb(0x1e1a15);
pub const CONTENT_BACKGROUND: Color32 = rgb(0x151311);
pub const CARD: Color32 = rgb(0x25221e);
pub const SCREEN: Color32 = rgb(0x060708);
pub const GRID: Color32 = rgb(0x1f2225);
pub const BUTTON: Color32 = rgb(0x3d3832);
pub const ACCENT: Color32 = rgb(0xd9382a);

pub const TEXT: Color32 = rgb(0xf6f0e0);
pub const DIM: Color32 = rgb(0xbdb4a1);
pub const FAINT: Color32 = rgb(0x8a8375);

pub const RED: Color32 = rgb(0xff6a5c);
pub const AMBER: Color32 = rgb(0xffb347);
pub const YELLOW: Color32 = rgb(0xffe23d);
pub const GREEN: Color32 = rgb(0x52f06b);
pub const CYAN: Color32 = rgb(0x3de4f5);
pub const MAGENTA: Color32 = rgb(0xff6be8);

/// The opacity of a control that has no effect on the current sound. It can still be changed.
pub const INACTIVE_OPACITY: f32 = 0.45;

pub const CORNER_RADIUS: f32 = 4.0;

pub const BODY: FontId = FontId::proportional(13.0);
pub const LABEL: FontId = FontId::proportional(12.0);
pub const CODE: FontId = FontId::monospace(13.0);
pub const VALUE: FontId = FontId::monospace(11.5);
pub const SMALL: FontId = FontId::monospace(10.0);

pub fn channel_colour(channel: Channel) -> Color32 {
    match channel {
        Channel::One => YELLOW,
        Channel::Two => CYAN,
        Channel::Three => GREEN,
        Channel::Noise => MAGENTA,
    }
}

/// Returns the colour of the tab, envelope, graph or category at `index`. The first four are the
/// parts' colours.
pub fn series_colour(index: usize) -> Color32 {
    [YELLOW, CYAN, GREEN, MAGENTA, AMBER][index % 5]
}

pub fn lighter(colour: Color32, amount: f32) -> Color32 {
    colour.lerp_to_gamma(Color32::WHITE, amount)
}

pub fn darker(colour: Color32, amount: f32) -> Color32 {
    colour.lerp_to_gamma(Color32::BLACK, amount)
}

pub fn install(context: &Context) {
    // Arrows and shapes come from the monospace font. The emoji are only for the file chooser.
    let mut fonts = FontDefinitions::default();
    let monospace = fonts.families[&FontFamily::Monospace].clone();
    let proportional = fonts.families.entry(FontFamily::Proportional).or_default();
    proportional.extend(monospace);
    proportional.sort_by_key(|name| name.to_lowercase().contains("emoji"));
    context.set_fonts(fonts);

    context.options_mut(|options| {
        options.zoom_with_keyboard = false;
        // Dragging a knob must end any typing, or the text field would still keep the host's keys.
        options.input_options.surrender_focus_on = egui::SurrenderFocusOn::Presses;
    });
    context.set_theme(Theme::Dark);
    context.style_mut_of(Theme::Dark, |style| {
        style.text_styles.extend([
            (TextStyle::Body, BODY),
            (TextStyle::Button, BODY),
            (TextStyle::Monospace, CODE),
            (TextStyle::Small, LABEL),
        ]);
        style.drag_value_text_style = TextStyle::Monospace;
        style.interaction.selectable_labels = false;
        style.spacing.item_spacing = vec2(GAP, 3.0);
        style.spacing.interact_size.y = ROW_HEIGHT - 2.0;
        style.spacing.button_padding = vec2(8.0, 2.0);
        style.spacing.tooltip_width = 300.0;
        style.spacing.scroll = egui::style::ScrollStyle::solid();

        let visuals = &mut style.visuals;
        visuals.weak_text_color = Some(DIM);
        (visuals.window_fill, visuals.extreme_bg_color) = (CARD, SCREEN);
        visuals.window_stroke = Stroke::new(1.0, lighter(BUTTON, 0.1));
        visuals.selection.bg_fill = darker(ACCENT, 0.25);
        visuals.selection.stroke = Stroke::new(1.0, TEXT);
        // A blinking cursor would repaint for ever.
        visuals.text_cursor.blink = false;
        let widgets = &mut visuals.widgets;
        for (state, fill) in [
            (&mut widgets.noninteractive, CARD),
            (&mut widgets.inactive, BUTTON),
            (&mut widgets.hovered, lighter(BUTTON, 0.08)),
            (&mut widgets.active, lighter(BUTTON, 0.15)),
        ] {
            (state.bg_fill, state.weak_bg_fill, state.fg_stroke.color) = (fill, fill, TEXT);
            (state.corner_radius, state.expansion) = (CORNER_RADIUS.into(), 0.0);
        }
    });
}
