//! The Graph page: the five graphs (breakpoint envelopes in Jamdac's format), and the targets that
//! they modulate.

mod editable;
mod plot;

use egui::{Rect, Ui};

use self::editable::EditableGraph;
use super::HINT_HEIGHT;
use crate::editor::layout::{Cut, ROW_HEIGHT};
use crate::editor::state::EditorState;
use crate::editor::theme;
use crate::editor::widgets::{Button, Controls, NumberField, TextBar, paint, tabs};
use crate::envelope::graph::{GRAPHS, Graph, POINTS, VOICE_GRAPHS};
use crate::settings::params::target_id;
use crate::synth::Target;

const NAMES: [&str; GRAPHS] = ["Graph 1", "Graph 2", "Graph 3", "Global 4", "Global 5"];
const MAX_LENGTH_MS: f64 = 300_000.0;

#[derive(Default)]
pub struct GraphPage {
    pub index: usize,
    plot: plot::GraphPlot,
}

impl GraphPage {
    pub fn show(&mut self, ui: &mut Ui, mut rect: Rect, state: &mut EditorState) {
        let mut toolbar = rect.cut_top(ROW_HEIGHT);
        let help = "Each note runs graphs 1 to 3. The global ones run from the first key down \
            to the last key up.";
        tabs(ui, &mut toolbar, 64.0, &NAMES, help, &mut self.index);
        let (index, colour) = (self.index, theme::series_colour(self.index));
        self.settings(ui, toolbar, state);
        self.hint(ui, rect.cut_bottom(HINT_HEIGHT), state);
        for (card, target) in rect.cut_bottom(146.0).columns([1.0; 5]).into_iter().zip(Target::ALL)
        {
            dynamic_card(ui, card, state, target);
        }
        let bar = TextBar {
            name: "Graph bytes",
            help: "Takes a graph from the clipboard, as bytes or as times: \
                (0,45ms) (255,1s) (0,0).",
            text: state.patch().sound.graphs[index].to_string(),
            colour,
        };
        let mut row = rect.cut_bottom(ROW_HEIGHT + 6.0);
        let tempo = row.cut_right(116.0);
        Controls::new(ui, state, theme::TEXT).knob(tempo, "envelope_tempo", "Written tempo");
        bar.show(ui, row.middle(ROW_HEIGHT + 2.0), state, |state, text| {
            state.patch().sound.graphs[index] = text.parse()?;
            Ok(())
        });

        let mut playheads = state.playheads(|_| true);
        if index >= VOICE_GRAPHS && !playheads.is_empty() {
            playheads = vec![(state.report.phrases[state.document.edited()], colour)];
        }
        let outcome =
            paint::dimmed_unless(ui, state.document.relevance.graph(index).is_ok(), |ui| {
                self.plot.show(ui, rect, &mut state.patch().sound.graphs[index], colour, &playheads)
            });
        state.ok_or_show_error(outcome);
    }

    fn settings(&self, ui: &mut Ui, mut row: Rect, state: &mut EditorState) {
        let graph = &mut state.patch().sound.graphs[self.index];
        let Graph { sustains, loops, stair_steps, .. } = graph;
        for (flag, label, help) in [
            (stair_steps, "Stairs", "Holds each level until the next point."),
            (loops, "Loop", "Restarts the graph when it reaches its end."),
            (
                sustains,
                "Sustain",
                "Waits at the sustain point until key-up. Right-click a point to choose it.",
            ),
        ] {
            let button = Button::new(label, help).lit(*flag, theme::series_colour(self.index));
            *flag ^= button.show(ui, row.cut_right(54.0)).clicked();
        }
        let (help, default) =
            ("Stretches the whole graph.", Graph::default().seconds_to(POINTS) * 1000.0);
        let field =
            NumberField { label: "Length", unit: " ms", help, range: 1.0..=MAX_LENGTH_MS, default };
        if let Some(ms) = field.show(ui, row.cut_right(132.0), graph.seconds_to(POINTS) * 1000.0) {
            let stretched = EditableGraph::of(graph).stretched(ms / 1000.0).fit();
            if let Some(stretched) = state.ok_or_show_error(stretched) {
                state.patch().sound.graphs[self.index] = stretched;
            }
        }
    }

    fn hint(&self, ui: &mut Ui, row: Rect, state: &mut EditorState) {
        match state.document.relevance.graph(self.index) {
            Ok(()) => paint::hint(
                ui,
                row,
                "Double-click to add or remove a point. Right-click one to sustain there. \
                 Times snap to what a graph can store.",
            ),
            Err(reason) => paint::warning(ui, row, &reason.to_string()),
        }
    }
}

/// Shows the card that routes a graph to one target. The card takes that graph's colour.
fn dynamic_card(ui: &mut Ui, rect: Rect, state: &mut EditorState, target: Target) {
    let graph = state.patch().sound.dynamics[target].graph;
    let colour = graph.map_or(theme::DIM, theme::series_colour);
    let title = match target {
        Target::Level => "Level",
        Target::Left => "Left",
        Target::Right => "Right",
        Target::Frequency => "Frequency",
        Target::PulseWidth => "Pulse width",
    };
    let mut inner = paint::titled_card(ui, rect, title, colour);
    let mut controls = Controls::new(ui, state, colour).with_prefix(target_id(target));
    controls.selector(
        inner.cut_top(ROW_HEIGHT),
        "graph",
        if graph.is_none() { "Graph" } else { "" },
    );
    let [pitch, velocity] = inner.cut_bottom(ROW_HEIGHT).columns([1.0, 1.0]);
    controls.switch(pitch, "by_pitch", "× Pitch");
    controls.switch(velocity, "by_velocity", "× Vel");
    let [low, high] = inner.expand2(egui::vec2(0.0, 3.0)).columns([1.0; 2]);
    // With no graph the value stays at High, so that knob is named for what it sets.
    let high_label = match target {
        _ if graph.is_some() => "High",
        Target::Level | Target::Left | Target::Right => "Gain",
        Target::Frequency => "Ratio",
        Target::PulseWidth => "Width",
    };
    for (cell, id, label) in [(low, "low", "Low"), (high, "high", high_label)] {
        if target == Target::PulseWidth {
            controls.percent_knob(cell, id, label);
        } else {
            controls.knob(cell, id, label);
        }
    }
}
