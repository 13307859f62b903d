//! A strip for each channel of the chip: its pitch, its level, and the phase of its envelope.

use egui::{Align2, Id, Rect, Role, Sense, Ui, WidgetInfo, vec2};

use crate::chip::Attenuation;
use crate::editor::formatting::{channel_label, key_name, phase_name};
use crate::editor::layout::Cut;
use crate::editor::state::EditorState;
use crate::editor::theme;
use crate::editor::widgets::paint;
use crate::mos::{Channel, Phase};
use crate::synth::{ChannelStatus, Part};

const HELP: &str = "The newest note on this channel: its pitch, its level (0 to 15), \
    and its phase (Attack, Decay, Sustain or Release).";

pub fn show(ui: &Ui, rect: Rect, state: &mut EditorState) {
    let a4_hz = state.patch().machine.a4_hz;
    for (row, channel) in rect.rows::<4>().into_iter().zip(Part::AS_SHOWN.map(Part::home)) {
        let status = state.report.channels[channel];
        // A listing keeps its channels during rests, which should look idle.
        let status =
            status.filter(|status| status.phase != Phase::Done || !status.attenuation.is_off());
        strip(ui, row, channel, status, a4_hz);
    }
}

fn strip(ui: &Ui, rect: Rect, channel: Channel, status: Option<ChannelStatus>, a4_hz: f32) {
    let (painter, colour) = (ui.painter(), theme::channel_colour(channel));
    paint::screen(ui, rect);
    let mut inner = rect.shrink(5.0);
    let (badge, label) = (inner.cut_left(20.0), channel_label(channel));
    let (fill, text_colour) = if status.is_some() {
        (colour, theme::DARK_TEXT)
    } else {
        (theme::darker(colour, 0.8), colour)
    };
    painter.rect_filled(badge, 2.0, fill);
    painter.text(badge.center(), Align2::CENTER_CENTER, label, theme::CODE, text_colour);

    let mut inner = inner.middle(inner.height().min(32.0));
    let mut lower = inner.cut_bottom(9.0);
    let (name, detail) =
        status.map_or_else(|| ("—".into(), String::new()), |status| pitch(status, a4_hz));
    let text_colour = if status.is_some() { colour } else { theme::FAINT };
    painter.text(inner.left_center(), Align2::LEFT_CENTER, &name, theme::CODE, text_colour);
    painter.text(inner.right_center(), Align2::RIGHT_CENTER, detail, theme::VALUE, theme::DIM);

    let phases = lower.cut_right(44.0);
    for (index, phase) in
        [Phase::Attack, Phase::Decay, Phase::Sustain, Phase::Release].into_iter().enumerate()
    {
        let is_now = status.is_some_and(|status| status.phase == phase);
        let cell = Rect::from_center_size(
            phases.left_center() + vec2(5.5 + 11.0 * index as f32, 0.0),
            vec2(10.0, 12.0),
        );
        if is_now {
            painter.rect_filled(cell, 1.0, colour);
        }
        let text_colour = if is_now { theme::DARK_TEXT } else { theme::darker(theme::FAINT, 0.2) };
        painter.text(
            cell.center(),
            Align2::CENTER_CENTER,
            &phase_name(phase)[..1],
            theme::SMALL,
            text_colour,
        );
    }
    let levels = Attenuation::OFF.steps();
    let level = status.map_or(0, |status| levels - status.attenuation.steps());
    paint::segment_meter(ui, lower, levels.into(), level.into(), |_| colour);

    let response = ui.interact(rect, Id::unique(("strip", label)), Sense::hover());
    response.widget_info(|| {
        WidgetInfo::labeled(Role::Status, true, format!("Channel {label}: {name}"))
    });
    response.on_hover_text(HELP);
}

/// Returns the nearest key's name and the frequency, or for noise its type and rate.
fn pitch(status: ChannelStatus, a4_hz: f32) -> (String, String) {
    match (status.hz, status.noise) {
        (Some(hz), _) => {
            let key = 69.0 + 12.0 * (hz / a4_hz).log2();
            (key_name(key.clamp(-120.0, 240.0).round() as i32), format!("{hz:.1} Hz"))
        }
        (None, noise) => {
            let noise = noise.unwrap_or_default();
            let rate = ["high", "medium", "low", "tuned"][usize::from(noise.bits() & 3)];
            (if noise.is_white() { "White" } else { "Periodic" }.into(), rate.into())
        }
    }
}
