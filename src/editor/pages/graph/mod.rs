//! The Graph page: Jamdac's graphs, and the dynamics that they move.

mod outline;
mod points;

use egui::{Rect, Ui};

use self::outline::Outline;
use super::HINT_HEIGHT;
use crate::editor::layout::{Cut, ROW};
use crate::editor::state::EditorState;
use crate::editor::theme;
use crate::editor::widgets::{Controls, Keycap, NumberField, TextBar, paint, tabs};
use crate::envelope::graph::{GRAPHS, Graph, POINTS, VOICE_GRAPHS};
use crate::settings::params::target_id;
use crate::synth::Target;

const NAMES: [&str; GRAPHS] = ["Graph 1", "Graph 2", "Graph 3", "Global 4", "Global 5"];
const LONGEST_MS: f64 = 300_000.0;

#[derive(Default)]
pub struct GraphPage {
    pub index: usize,
    points: points::Points,
}

impl GraphPage {
    pub fn show(&mut self, ui: &mut Ui, mut rect: Rect, state: &mut EditorState) {
        let mut toolbar = rect.cut_top(ROW);
        let help = "Each note runs graphs 1 to 3. The global ones run from the first key down to the last key up.";
        tabs(ui, &mut toolbar, 64.0, &NAMES, help, &mut self.index);
        let (index, colour) = (self.index, theme::series_colour(self.index));
        self.settings(ui, toolbar, state);
        self.hint(ui, rect.cut_bottom(HINT_HEIGHT), state);
        for (card, target) in rect.cut_bottom(146.0).columns([1.0; 5]).into_iter().zip(Target::ALL)
        {
            dynamic(ui, card, state, target);
        }
        let bar = TextBar {
            name: "Graph bytes",
            help: "Takes a graph from the clipboard, as bytes or as times: (0,45ms) (255,1s) (0,0).",
            text: state.patch().graphs[index].to_string(),
            colour,
        };
        bar.show(ui, rect.cut_bottom(ROW + 2.0), state, |state, text| {
            state.patch().graphs[index] = text.parse()?;
            Ok(())
        });

        let mut playheads = state.playheads(|_| true);
        if index >= VOICE_GRAPHS && !playheads.is_empty() {
            playheads = vec![(state.report.phrase, colour)];
        }
        let outcome =
            self.points.show(ui, rect, &mut state.patch().graphs[index], colour, &playheads);
        state.check(outcome);
    }

    fn settings(&self, ui: &mut Ui, mut row: Rect, state: &mut EditorState) {
        let graph = &mut state.patch().graphs[self.index];
        let Graph { sustains, loops, stair_steps, .. } = graph;
        for (flag, legend, help) in [
            (stair_steps, "Stairs", "Holds each level until the next point."),
            (loops, "Loop", "Starts again from the end."),
            (
                sustains,
                "Sustain",
                "Waits at the sustain point until key-up. Right-click a point to choose it.",
            ),
        ] {
            let key = Keycap::new(legend, help).lit(*flag, theme::series_colour(self.index));
            *flag ^= key.show(ui, row.cut_right(54.0)).clicked();
        }
        let (help, default) =
            ("Stretches the whole graph.", Graph::default().seconds_to(POINTS) * 1000.0);
        let field =
            NumberField { label: "Length", unit: " ms", help, range: 1.0..=LONGEST_MS, default };
        if let Some(ms) = field.show(ui, row.cut_right(132.0), graph.seconds_to(POINTS) * 1000.0) {
            let stretched = Outline::of(graph).stretched(ms / 1000.0).fit();
            if let Some(stretched) = state.check(stretched) {
                state.patch().graphs[self.index] = stretched;
            }
        }
    }

    fn hint(&self, ui: &mut Ui, row: Rect, state: &mut EditorState) {
        if state.patch().dynamics.values().any(|dynamic| dynamic.graph == Some(self.index)) {
            paint::hint(
                ui,
                row,
                "Double-click to add or remove a point. Right-click one to sustain there. Times are fitted to Jamdac's bytes.",
            );
        } else {
            paint::warning(
                ui,
                row,
                &format!(
                    "{} moves nothing yet. Choose it in one of the five boxes above.",
                    NAMES[self.index]
                ),
            );
        }
    }
}

/// Routes a graph to a target. The box takes that graph's colour.
fn dynamic(ui: &mut Ui, rect: Rect, state: &mut EditorState, target: Target) {
    let colour = state.patch().dynamics[target].graph.map_or(theme::DIM, theme::series_colour);
    let title = match target {
        Target::Level => "Level",
        Target::Left => "Left",
        Target::Right => "Right",
        Target::Frequency => "Frequency",
        Target::PulseWidth => "Pulse width",
    };
    let mut room = paint::titled_card(ui, rect, title, colour);
    let mut controls = Controls::new(ui, state, colour).of(target_id(target));
    controls.selector(room.cut_top(ROW), "graph", "");
    let [pitch, velocity] = room.cut_bottom(ROW).columns([1.0, 1.0]);
    controls.switch(pitch, "by_pitch", "× Pitch");
    controls.switch(velocity, "by_velocity", "× Vel");
    let [low, high] = room.expand2(egui::vec2(0.0, 3.0)).columns([1.0; 2]);
    controls.knob(low, "low", "Low");
    controls.knob(high, "high", "High");
}
