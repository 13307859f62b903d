//! A graph as a list of levels and times, which is the form in which it is edited. `fit` converts
//! it back to the nearest `Graph` that the byte format can store.

use anyhow::{Result, ensure};

use crate::envelope::graph::{Graph, POINTS};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Node {
    pub seconds: f64,
    pub level: u8,
}

#[derive(Clone, Debug)]
pub struct EditableGraph {
    /// The original graph, which supplies the sustain, loop and stair settings.
    graph: Graph,
    /// One node for each point. A graph that uses all eight points has a ninth node, where its last
    /// segment returns to the first point's level.
    pub nodes: Vec<Node>,
}

impl EditableGraph {
    pub fn of(graph: &Graph) -> Self {
        let points = graph.live_points().len();
        let node = |index| Node {
            seconds: graph.seconds_to(index),
            level: graph.points[index % POINTS].level,
        };
        Self {
            graph: *graph,
            nodes: (0..points + usize::from(points == POINTS)).map(node).collect(),
        }
    }

    pub fn seconds(&self) -> f64 {
        self.nodes.last().map_or(0.0, |node| node.seconds)
    }

    pub fn fit(&self) -> Result<Graph> {
        let next_times = self.nodes.iter().skip(1).map(|node| node.seconds).chain([self.seconds()]);
        let segments =
            self.nodes.iter().zip(next_times).map(|(node, next)| (node.level, next - node.seconds));
        Ok(self.graph.fitted(&segments.take(POINTS).collect::<Vec<_>>())?)
    }

    pub fn stretched(mut self, seconds: f64) -> Self {
        let old = self.seconds();
        if old > 0.0 {
            for node in &mut self.nodes {
                node.seconds *= seconds / old;
            }
        } else {
            self.nodes.push(Node { seconds, ..self.nodes[0] });
        }
        self
    }

    /// Moves a node. It stays between its neighbours in time, and the first node stays at time 0.
    pub fn moved(mut self, index: usize, to: Node) -> Self {
        let earliest = self.nodes[index.saturating_sub(1)].seconds;
        let next = self.nodes.get(index + 1).map_or(f64::INFINITY, |next| next.seconds);
        let latest = if index == 0 { 0.0 } else { next };
        self.nodes[index] = Node { seconds: to.seconds.clamp(earliest, latest), ..to };
        self
    }

    pub fn with_node(mut self, node: Node) -> Result<Self> {
        ensure!(self.nodes.len() < POINTS, "a graph has {POINTS} points at most");
        let index = self.nodes.partition_point(|other| other.seconds <= node.seconds);
        self.nodes.insert(index, node);
        let sustain = &mut self.graph.sustain_index;
        *sustain += u8::from(index <= usize::from(*sustain) && usize::from(*sustain) < POINTS - 1);
        Ok(self)
    }

    pub fn without_node(mut self, index: usize) -> Result<Self> {
        self.nodes.truncate(POINTS);
        ensure!(self.nodes.len() > 2, "a graph needs two points to move between");
        if index < POINTS {
            self.nodes.remove(index);
            self.nodes[0].seconds = 0.0;
            let sustain = &mut self.graph.sustain_index;
            *sustain = (*sustain - u8::from(index < usize::from(*sustain)))
                .min(self.nodes.len() as u8 - 1);
        }
        Ok(self)
    }
}
