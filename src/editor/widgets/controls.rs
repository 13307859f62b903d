//! Knobs, selectors and switches, each bound to a parameter by its id. A control whose parameter
//! can have no effect is dimmed and its tooltip says why, but it can still be moved.

use egui::{Align2, Color32, CursorIcon, Event, Id, Key, Popup, Rect, Response, Role};
use egui::{MouseWheelUnit, Sense, Ui, WidgetInfo, vec2};

use super::knob::KnobLayout;
use super::param::{Binding, Param};
use super::pointer::fine_drag_delta;
use super::taper::Taper;
use super::{Button, paint, value_input};
use crate::editor::layout::{Cut, ROW_HEIGHT};
use crate::editor::state::EditorState;
use crate::editor::theme;
use crate::settings::params::read_whole;
use crate::synth::MidiChannel;

/// The drag distance, in points, that covers a knob's whole range.
const FULL_DRAG: f32 = 220.0;
/// The touchpad scroll distance, in points, that counts as one notch of a mouse wheel.
const POINTS_PER_NUDGE: f32 = 24.0;
const USUAL_MENU_ROWS: usize = 12;
const MAX_MENU_COLUMNS: usize = 8;
const MENU_COLUMN_WIDTH: f32 = 110.0;

pub struct Controls<'a> {
    pub ui: &'a mut Ui,
    pub state: &'a mut EditorState,
    pub colour: Color32,
    /// The text put before each id to make the full parameter id.
    prefix: String,
}

impl<'a> Controls<'a> {
    pub fn new(ui: &'a mut Ui, state: &'a mut EditorState, colour: Color32) -> Self {
        Self { ui, state, colour, prefix: String::new() }
    }

    /// Puts `group` and an underscore before every id, so that `"volume"` can mean `part1_volume`.
    pub fn with_prefix(self, group: &str) -> Self {
        Self { prefix: format!("{group}_"), ..self }
    }

    pub fn knob(&mut self, cell: Rect, id: &str, label: &str) {
        self.show_knob(cell, self.param(id), label, Taper::Host);
    }

    /// Shows a knob that gives more travel to small values, as a count or a change of pitch needs.
    pub fn rate_knob(&mut self, cell: Rect, id: &str, label: &str) {
        self.show_knob(cell, self.param(id), label, Taper::SquareRoot);
    }

    /// Shows an envelope's rate, with the `time` that it gives beneath it. Returns a time in seconds, if
    /// one has just been typed.
    pub fn timed_knob(
        &mut self,
        mut cell: Rect,
        [id, label, time]: [&str; 3],
        usually_rises: bool,
    ) -> Option<f32> {
        let caption = cell.cut_bottom(10.0);
        let (mut param, taper) = (self.param(id), Taper::Rate { usually_rises });
        param.takes_time = true;
        let typed = self.show_knob(cell.with_max_y(caption.top()), param, label, taper);
        paint::dimmed_unless(self.ui, param.verdict.is_ok(), |ui| {
            ui.painter().text(
                caption.center(),
                Align2::CENTER_CENTER,
                time,
                theme::SMALL,
                self.colour,
            )
        });
        let response =
            self.ui.interact(caption, Id::unique((param.binding, "time")), Sense::click());
        response.widget_info(|| {
            WidgetInfo::labeled(Role::Status, true, format!("{label} takes {time}"))
        });
        if response.on_hover_cursor(CursorIcon::Text).clicked() {
            value_input::start(self.ui, Id::unique(param.binding), time.into());
        }
        typed
    }

    pub fn level_knob(&mut self, cell: Rect, channel: MidiChannel) {
        self.show_knob(cell, Param::level_of(channel), "Level", Taper::Host);
    }

    /// Shows a knob in percent, for a parameter that runs from 0 to 1.
    pub fn percent_knob(&mut self, cell: Rect, id: &str, label: &str) {
        self.show_knob(cell, self.param(id).in_percent(), label, Taper::Host);
    }

    /// Shows the top of the width's dynamic as what it usually is: the fixed pulse width.
    pub fn pulse_width_knob(&mut self, cell: Rect, label: &str) {
        let mut param = Param::new("width_high", &self.state.document.relevance).in_percent();
        param.name = "Pulse Width";
        param.help = "At 50% a tone is the chip's own square wave, and further from that it is \
            thinner. If a graph moves the width, this is the width at the top of that graph.";
        self.show_knob(cell, param, label, Taper::Host);
    }

    fn show_knob(&mut self, cell: Rect, param: Param, label: &str, taper: Taper) -> Option<f32> {
        let response = self.interact(cell, param, Sense::click_and_drag());
        let (layout, kind) = (KnobLayout::new(cell), param.kind);
        if let (true, Binding::Host(index)) = (response.is_pointer_button_down_on(), param.binding)
        {
            self.state.document.request_gesture(index);
        }
        self.follow_drag(param, &response, taper);
        let is_on_value =
            response.hover_pos().is_some_and(|pointer| layout.value.contains(pointer));
        let typed_time = self.handle_common_input(
            param,
            &response,
            layout.value,
            is_on_value && response.clicked(),
        );

        let value = self.get(param);
        param.describe(&response, WidgetInfo::slider(true, value.into(), param.name));
        let (min, max) = kind.bounds();
        let ends = [0.0_f32.clamp(min, max), value];
        let positions = ends.map(|end| taper.position(kind, end));
        paint::dimmed_unless(self.ui, param.verdict.is_ok(), |ui| {
            layout.paint_dial(ui, &response, positions, self.colour);
            layout.paint_text(ui, label, &param.format_short(value), self.colour);
        });
        response.on_hover_cursor(if is_on_value {
            CursorIcon::Text
        } else {
            CursorIcon::ResizeVertical
        });
        typed_time
    }

    /// Shows a drop-down menu of a parameter's choices. `label`, which may be empty, is drawn
    /// before the value.
    pub fn selector(&mut self, cell: Rect, id: &str, label: &str) {
        let param = self.param(id);
        let response = self.interact(cell.middle(ROW_HEIGHT), param, Sense::click());
        let value = self.get(param);
        let (response, text) = (&response, &*param.kind.format(value));
        let info = WidgetInfo::labeled(Role::ComboBox, true, param.name);
        param.describe(response, WidgetInfo { current_text_value: Some(text.into()), ..info });
        paint::dimmed_unless(self.ui, param.verdict.is_ok(), |ui| {
            paint_selector(ui, response, [label, text], self.colour)
        });

        let width = response.rect.width();
        let menu = Popup::menu(response).show(|ui| menu(ui, param, value, width));
        if let Some(choice) = menu.and_then(|menu| menu.inner) {
            self.set(param, choice);
        }
        self.handle_common_input(param, response, response.rect, false);
    }

    pub fn switch(&mut self, cell: Rect, id: &str, label: &str) {
        self.show_switch(cell, self.param(id), label);
    }

    /// Shows a switch that is never dimmed, because it acts on more than the present sound.
    pub fn undimmed_switch(&mut self, cell: Rect, id: &str, label: &str) {
        let mut param = self.param(id);
        param.verdict = Ok(());
        self.show_switch(cell, param, label);
    }

    fn show_switch(&mut self, cell: Rect, param: Param, label: &str) {
        let response =
            self.interact(cell.middle(cell.height().min(ROW_HEIGHT)), param, Sense::click());
        if response.clicked() {
            let flipped = 1.0 - self.get(param);
            self.set(param, flipped);
        }
        self.handle_common_input(param, &response, response.rect, false);
        let is_on = self.get(param) != 0.0;
        let info = WidgetInfo::selected(Role::CheckBox, true, is_on, param.name);
        param.describe(&response, info);
        let button = Button::new(label, "").lit(is_on, self.colour);
        paint::dimmed_unless(self.ui, param.verdict.is_ok(), |ui| button.paint(ui, &response));
    }

    fn param(&self, id: &str) -> Param {
        Param::new(&format!("{}{id}", self.prefix), &self.state.document.relevance)
    }

    fn interact(&self, rect: Rect, param: Param, sense: Sense) -> Response {
        self.ui.interact(rect, Id::unique(param.binding), sense)
    }

    fn get(&self, param: Param) -> f32 {
        param.get(&self.state.document.setup)
    }

    fn set(&mut self, param: Param, value: f32) {
        param.set(&mut self.state.document.setup, value);
    }

    /// Turns a knob by dragging. Its position is kept unrounded, so that slow drags add up.
    fn follow_drag(&mut self, param: Param, response: &Response, taper: Taper) {
        let (kind, value) = (param.kind, self.get(param));
        if response.drag_started() {
            self.ui.data_mut(|data| data.insert_temp(response.id, taper.position(kind, value)));
        }
        let delta = fine_drag_delta(response);
        if delta != egui::Vec2::ZERO {
            let position = self.ui.data_mut(|data| {
                let position = data.get_temp_mut_or_default::<f32>(response.id);
                *position = (*position + (delta.x - delta.y) / FULL_DRAG).clamp(0.0, 1.0);
                *position
            });
            let value = taper.value(kind, position);
            let is_fine = self.ui.input(|input| input.modifiers.shift);
            self.set(param, if is_fine { value } else { param.rounded(value) });
        }
    }

    /// Handles what all controls share: the tooltip, double-click to reset, the wheel and arrow
    /// keys, and typing a value. Returns a typed time in seconds, if the control takes one.
    fn handle_common_input(
        &mut self,
        param: Param,
        response: &Response,
        input_rect: Rect,
        starts_typing: bool,
    ) -> Option<f32> {
        let value = self.get(param);
        if response.double_clicked() {
            self.set(param, param.default());
        }
        let nudges = nudges(response);
        if nudges != 0.0 {
            let is_fine = self.ui.input(|input| input.modifiers.shift);
            self.set(param, value + nudges * param.nudge(value, is_fine));
        }
        if starts_typing || response.secondary_clicked() {
            value_input::start(self.ui, response.id, param.format_short(value));
        }
        response.clone().on_hover_ui(|ui| param.tooltip(ui, value));
        let text = value_input::show(self.ui, response.id, input_rect)?;
        let value = param.parse(&text);
        let has_unit = text.contains(char::is_alphabetic);
        let time =
            read_whole(&text, "s").filter(|time| param.takes_time && has_unit && *time >= 0.0);
        if time.is_none()
            && let Some(value) = self.state.ok_or_show_error(value)
        {
            self.set(param, value);
        }
        time.map(|seconds| seconds as f32)
    }
}

pub fn paint_selector(ui: &Ui, response: &Response, [label, text]: [&str; 2], colour: Color32) {
    let face = Button::new("", "").paint(ui, response).shrink2(vec2(7.0, 0.0));
    let painter = ui.painter_at(face);
    painter.text(face.right_center(), Align2::RIGHT_CENTER, "▾", theme::VALUE, colour);
    let label =
        painter.text(face.left_center(), Align2::LEFT_CENTER, label, theme::LABEL, theme::DIM);
    let start = label.right_center() + vec2(label.width().min(5.0), 0.0);
    painter.text(start, Align2::LEFT_CENTER, text, theme::LABEL, theme::TEXT);
}

/// Lists a parameter's choices, and returns the one that is clicked.
fn menu(ui: &mut Ui, param: Param, value: f32, width: f32) -> Option<f32> {
    let choices: Vec<_> = (0..=param.kind.bounds().1 as u8).map(f32::from).collect();
    let columns = choices.chunks(USUAL_MENU_ROWS.max(choices.len().div_ceil(MAX_MENU_COLUMNS)));
    ui.set_width((width - 12.0).max(MENU_COLUMN_WIDTH * columns.len() as f32));
    let mut clicked = None;
    ui.columns(columns.len(), |uis| {
        for (ui, column) in uis.iter_mut().zip(columns) {
            for &choice in column {
                let text = param.kind.format(choice);
                let name = format!("{text} in {}", param.name);
                if ui.selectable_label(choice == value, text).accessible_name(name).clicked() {
                    clicked = Some(choice);
                }
            }
        }
    });
    clicked
}

/// Returns the signed number of steps to move a control in this frame: notches of the wheel over
/// it, and presses of the up and down arrow keys while it has the focus.
fn nudges(response: &Response) -> f32 {
    let (is_hovered, has_focus) = (response.hovered(), response.has_focus());
    if has_focus {
        let filter = egui::EventFilter { vertical_arrows: true, ..Default::default() };
        response.ctx.memory_mut(|memory| memory.set_focus_lock_filter(response.id, filter));
    }
    let nudge = |event: &Event| match event {
        Event::MouseWheel { unit: MouseWheelUnit::Point, delta, .. } if is_hovered => {
            delta.y / POINTS_PER_NUDGE
        }
        Event::MouseWheel { delta, .. } if is_hovered && delta.y != 0.0 => delta.y.signum(),
        Event::Key { key: Key::ArrowUp, pressed: true, .. } if has_focus => 1.0,
        Event::Key { key: Key::ArrowDown, pressed: true, .. } if has_focus => -1.0,
        _ => 0.0,
    };
    let moved: f32 = response.ctx.input(|input| input.events.iter().map(nudge).sum());
    if moved == 0.0 {
        return 0.0;
    }
    response.ctx.data_mut(|data| {
        let unspent = data.get_temp_mut_or_default::<f32>(response.id.with("nudge"));
        let total = *unspent + moved;
        *unspent = total.fract();
        total.trunc()
    })
}
