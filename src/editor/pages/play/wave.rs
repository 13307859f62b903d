//! The card on which a tone part's wave is chosen, drawn or typed.

use egui::{Color32, CursorIcon, Id, Pos2, Rect, Role, Sense, Stroke, Ui, WidgetInfo, pos2, vec2};

use crate::chip::Wave;
use crate::editor::layout::{Cut, ROW_HEIGHT};
use crate::editor::state::EditorState;
use crate::editor::theme;
use crate::editor::widgets::{Controls, TextBar, paint, press_position, tabs};
use crate::envelope::graph::Dynamic;
use crate::formats::read_wavetable;
use crate::settings::params::part_id;
use crate::synth::{Part, PartSettings, Target, Waveform};

const STEPS: f32 = Wave::STEPS as f32;
const TOP: f32 = Wave::TOP as f32;

#[derive(Default)]
pub struct WaveCard {
    /// The position in [`Part::TONES`] of the part that is shown.
    tab: usize,
    /// Where the pointer last drew, in steps and levels.
    pen: Option<Pos2>,
}

impl WaveCard {
    pub fn show(&mut self, ui: &mut Ui, rect: Rect, state: &mut EditorState) {
        let mut rect = paint::card(ui, rect);
        let mut row = rect.cut_top(ROW_HEIGHT);
        if [Part::Two, Part::Three].iter().any(|part| state.document.relevance.part(*part).is_ok())
        {
            tabs(ui, &mut row, 28.0, &["1", "2", "3"], "Chooses the part to edit.", &mut self.tab);
        } else {
            self.tab = 0;
        }
        let (part, colour) = (Part::TONES[self.tab], theme::series_colour(self.tab));
        Controls::new(ui, state, colour)
            .with_prefix(part_id(part))
            .selector(row, "waveform", "Wave");

        let bar = TextBar {
            name: "Wave steps",
            help: "Takes a wave from the clipboard, as a list of numbers such as Furnace shows.",
            text: wave_of(&state.patch().sound.parts[part]).to_string(),
            colour,
        };
        bar.show(ui, rect.cut_bottom(ROW_HEIGHT), state, |state, text| {
            let (wave, remark) = read_wavetable(text)?;
            set_drawn(&mut state.patch().sound.parts[part], wave);
            if let Some(remark) = remark {
                state.show_warning(&remark);
            }
            Ok(())
        });

        let is_heard = state.document.relevance.waveform(part).is_ok();
        let sound = &mut state.patch().sound;
        let width = f32::from(sound.dynamics[Target::PulseWidth].high) / f32::from(Dynamic::ONE);
        let picture = Picture { area: rect.shrink(10.0), width: width.clamp(0.02, 0.98) };
        self.follow_pen(ui, rect, &picture, &mut sound.parts[part]);
        paint::screen(ui, rect);
        paint::dimmed_unless(ui, is_heard, |ui| {
            picture.paint(ui, wave_of(&sound.parts[part]), colour)
        });
    }

    /// Drawing starts from the wave that is shown, and joins each position of the pointer to the last.
    fn follow_pen(&mut self, ui: &Ui, rect: Rect, picture: &Picture, part: &mut PartSettings) {
        let response = ui.interact(rect, Id::unique("wave picture"), Sense::drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Wave picture"));
        let pen = press_position(&response).map(|position| picture.to_values(position));
        response
            .on_hover_cursor(CursorIcon::Crosshair)
            .on_hover_text("Drag to draw your own wave.");
        let (from, Some(to)) = (std::mem::replace(&mut self.pen, pen), pen) else { return };
        let (from, mut wave) = (from.unwrap_or(to), *wave_of(part));
        let strokes = (to.x - from.x).abs().ceil().max(1.0);
        for stroke in 0..=strokes as usize {
            let at = from.lerp(to, stroke as f32 / strokes);
            wave.0[(at.x as usize).min(Wave::STEPS - 1)] = at.y.round() as u8;
        }
        set_drawn(part, wave);
    }
}

fn wave_of(part: &PartSettings) -> &Wave {
    part.wave_of(part.waveform)
}

fn set_drawn(part: &mut PartSettings, wave: Wave) {
    (part.waveform, part.drawn_wave) = (Waveform::Drawn, wave);
}

/// One cycle, whose first half takes the share of the area that the pulse width gives it.
struct Picture {
    area: Rect,
    width: f32,
}

impl Picture {
    fn to_screen(&self, step: f32, level: f32) -> Pos2 {
        let (first, second) = ((2.0 * step / STEPS).min(1.0), (2.0 * step / STEPS - 1.0).max(0.0));
        let share = first * self.width + second * (1.0 - self.width);
        self.area.lerp_inside(vec2(share, 1.0 - level / TOP))
    }

    fn to_values(&self, position: Pos2) -> Pos2 {
        let share = (self.area.clamp(position) - self.area.min) / self.area.size();
        let first = (share.x / self.width).min(1.0);
        let second = ((share.x - self.width) / (1.0 - self.width)).max(0.0);
        pos2((first + second) * STEPS / 2.0, (1.0 - share.y) * TOP)
    }

    fn paint(&self, ui: &Ui, wave: &Wave, colour: Color32) {
        let (painter, grid) = (ui.painter(), Stroke::new(1.0, theme::GRID));
        let middle = self.to_screen(STEPS / 2.0, TOP / 2.0);
        painter.hline(self.area.x_range(), middle.y, grid);
        painter.vline(middle.x, self.area.y_range(), grid);
        let mut corners = Vec::new();
        for (step, level) in (0_u8..).zip(wave.0) {
            let [start, end] = [step, step + 1].map(|x| self.to_screen(x.into(), level.into()));
            let bar = Rect::from_two_pos(start, pos2(end.x, middle.y));
            painter.rect_filled(bar, 0, colour.gamma_multiply(0.14));
            corners.extend([start, end]);
        }
        paint::glowing_line(painter, corners, colour);
    }
}
