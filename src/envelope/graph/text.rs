//! A graph as text. It is written as its bytes, and can be read from times too:
//!
//! ```text
//! samples_per_t=98 sustain sustain_index=1 loop stairs (0,10) (255,215) (0,0)
//! (0,45ms) (255,1s) (0,0)
//! duration=2s (0,1) (255,3) (0,0)
//! ```

use std::fmt;
use std::str::FromStr;

use super::{Graph, GraphError, MAX_SAMPLES_PER_T, POINTS, Point};

impl fmt::Display for Graph {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "samples_per_t={}", self.samples_per_t)?;
        for (set, name) in
            [(self.sustains, "sustain"), (self.loops, "loop"), (self.stair_steps, "stairs")]
        {
            if set {
                write!(f, " {name}")?;
            }
        }
        if self.sustains || self.sustain_index != 0 {
            write!(f, " sustain_index={}", self.sustain_index)?;
        }
        let last_set = self.points.iter().rposition(|point| *point != Point::default());
        let shown = self.live_points().len().max(last_set.map_or(0, |index| index + 1));
        self.points[..shown]
            .iter()
            .try_for_each(|point| write!(f, " ({},{})", point.level, point.t))
    }
}

impl FromStr for Graph {
    type Err = GraphError;

    fn from_str(text: &str) -> Result<Self, GraphError> {
        let text = text.to_lowercase();
        let (words, points) = split_points(&text)?;
        let mut graph = Self::default();
        let (mut samples_per_t, mut duration) = (None, None);
        for word in words.split([' ', ',', ';']).filter(|word| !word.is_empty()) {
            match word.split_once('=').unwrap_or((word, "")) {
                ("samples_per_t", value) => {
                    samples_per_t =
                        Some(number(value, MAX_SAMPLES_PER_T, "a samples_per_t from 0 to 32767")?);
                }
                ("sustain_index", value) => {
                    graph.sustain_index = number(value, 7, "a sustain_index from 0 to 7")?
                }
                ("duration", value) => duration = Some(seconds(value)?),
                ("sustain", "") => graph.sustains = true,
                ("loop", "") => graph.loops = true,
                ("stairs", "") => graph.stair_steps = true,
                _ => {
                    let what = "a point (l,t), samples_per_t=N, duration=TIME, sustain, sustain_index=N, loop or stairs";
                    return Err(expected(word, what));
                }
            }
        }
        let level = |text| number(text, u8::MAX, "a level from 0 to 255");
        match (samples_per_t, duration) {
            (Some(_), Some(_)) => Err(expected("duration", "left out when samples_per_t is given")),
            (Some(samples_per_t), None) => {
                graph.points = [Point::default(); POINTS];
                for (point, (l, t)) in graph.points.iter_mut().zip(&points) {
                    *point =
                        Point { level: level(l)?, t: number(t, u8::MAX, "a t from 0 to 255")? };
                }
                Ok(Self { samples_per_t, ..graph })
            }
            (None, duration) => {
                let time = |text: &str| {
                    text.parse()
                        .ok()
                        .filter(|_| duration.is_some())
                        .map_or_else(|| seconds(text), Ok)
                };
                let mut timed = points
                    .iter()
                    .map(|(l, t)| Ok((level(l)?, time(t)?)))
                    .collect::<Result<Vec<_>, _>>()?;
                if let Some(duration) = duration {
                    let total: f64 = timed.iter().map(|(_, time)| time).sum();
                    for (_, time) in timed.iter_mut() {
                        *time *= duration / total;
                    }
                }
                graph.fitted(&timed)
            }
        }
    }
}

/// The text of a point's level and of its time.
type PointText<'a> = (&'a str, &'a str);

/// Gives the text outside the brackets, tidied, and the points.
fn split_points(text: &str) -> Result<(String, Vec<PointText<'_>>), GraphError> {
    let mut pieces = text.split('(');
    let mut outside = vec![pieces.next().unwrap_or_default()];
    let mut points = Vec::new();
    for piece in pieces {
        let point =
            piece.split_once(')').and_then(|(point, after)| Some((point.split_once(',')?, after)));
        let ((level, time), after) =
            point.ok_or_else(|| expected(piece, "a point such as (255,40)"))?;
        points.push((level.trim(), time.trim()));
        outside.push(after);
    }
    if !(1..=POINTS).contains(&points.len()) {
        return Err(GraphError::PointCount);
    }
    let words: Vec<_> = outside.iter().flat_map(|piece| piece.split_whitespace()).collect();
    let tidied = [(" =", "="), ("= ", "="), (" ms", "ms")]
        .iter()
        .fold(words.join(" "), |text, (from, to)| text.replace(from, to));
    Ok((tidied, points))
}

fn number<T: FromStr + PartialOrd>(
    text: &str,
    max: T,
    what: &'static str,
) -> Result<T, GraphError> {
    text.parse().ok().filter(|value| *value <= max).ok_or_else(|| expected(text, what))
}

fn seconds(text: &str) -> Result<f64, GraphError> {
    let in_unit =
        |unit, scale: f64| Some(text.strip_suffix(unit)?.trim().parse::<f64>().ok()? * scale);
    let seconds = in_unit("ms", 0.001).or(in_unit("s", 1.0)).or((text == "0").then_some(0.0));
    seconds
        .ok_or_else(|| expected(text, "a time such as 40ms or 1.5s, unless samples_per_t is given"))
}

fn expected(text: &str, what: &'static str) -> GraphError {
    GraphError::Expected(text.trim().chars().take(24).collect(), what)
}
