//! A graph on a time axis, with a handle on each point.

use anyhow::Result;
use egui::{Color32, Id, Pos2, Rangef, Rect, Role, Sense, Ui, WidgetInfo, pos2};

use super::editable::{EditableGraph, Node};
use crate::editor::formatting::duration;
use crate::editor::state::Playhead;
use crate::editor::widgets::{Handle, Plot};
use crate::envelope::graph::{Curve, Graph, NoteAge, POINTS};

const MAX_LEVEL: f32 = u8::MAX as f32;
const MIN_SECONDS: f32 = 0.01;

#[derive(Default)]
pub struct GraphPlot {
    /// The graph as it was when the current drag began. Each frame's edit starts from this, so that
    /// rounding errors do not add up.
    at_drag_start: Option<EditableGraph>,
}

fn position(node: Node) -> Pos2 {
    pos2(node.seconds as f32, node.level.into())
}

fn node_at(position: Pos2) -> Node {
    Node { seconds: position.x.max(0.0).into(), level: position.y.round() as u8 }
}

impl GraphPlot {
    /// Draws the graph and applies the user's edits. On an error, the graph is left unchanged.
    pub fn show(
        &mut self,
        ui: &Ui,
        rect: Rect,
        graph: &mut Graph,
        colour: Color32,
        playheads: &[Playhead],
    ) -> Result<()> {
        let editable = EditableGraph::of(graph);
        let width = (editable.seconds() as f32 * 1.15).max(MIN_SECONDS);
        let mut plot = Plot::new(
            ui,
            rect,
            "graph",
            [Rangef::new(0.0, width), Rangef::new(0.0, MAX_LEVEL)],
            colour,
        );
        paint(&plot, graph, &editable);
        for &(age, colour) in playheads {
            plot.playhead(Curve::new(graph).position(age) as f32, colour);
        }

        let background = ui.interact(plot.area(), Id::unique("graph area"), Sense::CLICK);
        background.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Graph area"));
        let handles: Vec<_> = editable
            .nodes
            .iter()
            .enumerate()
            .map(|(index, node)| {
                let name = if index < POINTS {
                    format!("Point {}", index + 1)
                } else {
                    "Return to point 1".into()
                };
                let help = format!(
                    "Level {} at {}. Double-click to remove it. Right-click to sustain here.",
                    node.level,
                    duration(node.seconds as f32)
                );
                plot.handle(ui, &name, &help, position(*node))
            })
            .collect();

        if let Some(pointer) =
            background.interact_pointer_pos().filter(|_| background.double_clicked())
        {
            *graph = editable.with_node(node_at(plot.to_values(pointer)))?.fit()?;
        }
        for (index, handle) in handles.iter().enumerate() {
            self.edit_point(handle, index, graph)?;
        }
        Ok(())
    }

    fn edit_point(
        &mut self,
        Handle { response, target }: &Handle,
        index: usize,
        graph: &mut Graph,
    ) -> Result<()> {
        if response.drag_started() {
            self.at_drag_start = Some(EditableGraph::of(graph));
        }
        if let (Some(target), Some(at_drag_start)) = (target, &self.at_drag_start) {
            // A graph cannot store two instant jumps in a row. If the drag asks for that, the point
            // stays at its last valid position.
            *graph = at_drag_start.clone().moved(index, node_at(*target)).fit().unwrap_or(*graph);
        } else if response.double_clicked() {
            *graph = EditableGraph::of(graph).without_node(index)?.fit()?;
        } else if response.secondary_clicked() && index < POINTS {
            (graph.sustains, graph.sustain_index) =
                (graph.sustain_point() != Some(index), index as u8);
        }
        Ok(())
    }
}

fn paint(plot: &Plot, graph: &Graph, editable: &EditableGraph) {
    plot.time_grid(1.0);
    for (level, label) in [(MAX_LEVEL, "High"), (MAX_LEVEL / 2.0, ""), (0.0, "Low")] {
        plot.grid_line(level, label);
    }
    let points: Vec<_> = editable.nodes.iter().copied().map(position).collect();
    for pair in points.windows(2) {
        plot.band(pair[0].x..pair[1].x, &[duration(pair[1].x - pair[0].x)]);
    }
    let end = editable.seconds() as f32;
    plot.band(end..plot.end(), &[if graph.loops { "Loops" } else { "Holds" }]);

    let corner = |pair: &[Pos2]| graph.stair_steps.then(|| pos2(pair[1].x, pair[0].y));
    let segments = points.windows(2).flat_map(|pair| [Some(pair[0]), corner(pair), Some(pair[1])]);
    let curve: Vec<_> = segments.flatten().collect();
    if graph.loops {
        plot.curve(curve.iter().map(|point| pos2(point.x + end, point.y)), 0.4);
    } else {
        let level = MAX_LEVEL
            * Curve::new(graph).level(NoteAge { held: 0.0, since_key_up: Some(f64::MAX) });
        plot.curve([pos2(end, level), pos2(plot.end(), level)], 0.4);
    }
    plot.curve(curve, 1.0);
    if let Some(index) = graph.sustain_point() {
        plot.marker(points[index].x, "sustain");
    }
}
