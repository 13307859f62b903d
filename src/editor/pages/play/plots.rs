//! Plots the level and the pitch of a traced key.

use egui::{Pos2, Rangef, Rect, Ui, pos2};

use super::trace::{Line, Point, Trace, plotted_notes};
use crate::editor::formatting::{duration, key_name};
use crate::editor::layout::Cut;
use crate::editor::state::EditorState;
use crate::editor::theme;
use crate::editor::widgets::Plot;
use crate::envelope::adsr::Adsr;

const ECHO_OPACITY: f32 = 0.4;

pub fn show(ui: &Ui, mut rect: Rect, trace: &Trace, state: &EditorState) {
    let time = Rangef::new(0.0, trace.seconds * 1.08);
    let level = level(ui, rect.cut_top((rect.height() * 0.58).round()), trace, time);
    stages(&level, trace, &state.document.setup.patch.sound.adsr);
    level.marker(trace.key_up_seconds, "key up");
    let pitch = pitch(ui, rect, trace, time);
    for (channel, note) in plotted_notes(state) {
        let held = (note.real_age.held as f32).min(trace.key_up_seconds);
        let at = note.real_age.since_key_up.map_or(held, |up| trace.key_up_seconds + up as f32);
        for plot in [&level, &pitch] {
            plot.playhead(at, theme::channel_colour(channel));
        }
    }
}

fn level(ui: &Ui, rect: Rect, trace: &Trace, time: Rangef) -> Plot {
    let peak = points(trace).map(|point| point.gain).fold(0.0, f32::max);
    let top = (peak * 4.0 - 0.01).ceil().max(1.0) / 4.0;
    let mut plot =
        Plot::new(ui, rect, "played level", [time, Rangef::new(0.0, top)], theme::YELLOW);
    plot.time_grid(1.0);
    for gain in [0.0, top / 2.0, top] {
        plot.grid_line(gain, &format!("{:.0}%", 100.0 * gain));
    }
    plot.title("LEVEL");
    draw(&mut plot, trace, |point| Some(point.gain), true);
    plot.set_colour(theme::YELLOW);
    plot
}

/// Names the ADSR's stages along the top of the plot.
fn stages(plot: &Plot, trace: &Trace, adsr: &Adsr) {
    let (attack, key_up) = (adsr.attack_ms / 1000.0, trace.key_up_seconds);
    let knee = attack + if adsr.sustain_percent < 100.0 { adsr.decay_ms / 1000.0 } else { 0.0 };
    let release = if adsr.has_release() { key_up + adsr.release_ms / 1000.0 } else { key_up };
    for (name, span) in
        [("Attack", 0.0..attack), ("Decay", attack..knee), ("Release", key_up..release)]
    {
        let timed = format!("{name} {}", duration(span.end - span.start));
        plot.band(span, &[&timed, name, &name[..1]]);
    }
    plot.band(knee..key_up, &["Sustain", "S"]);
}

fn pitch(ui: &Ui, rect: Rect, trace: &Trace, time: Rangef) -> Plot {
    let heard = || points(trace).filter_map(|point| point.semitones);
    let [low, high] = [f32::min, f32::max].map(|extreme| heard().fold(0.0, extreme));
    let (bottom, top) = ((low + 0.05).floor().min(-1.0), (high - 0.05).ceil().max(1.0));
    let mut plot =
        Plot::new(ui, rect, "played pitch", [time, Rangef::new(bottom, top)], theme::DIM);
    plot.time_grid(1.0);
    // The key's own line has a label only if there is room for one between the other two.
    let has_room = bottom.abs().min(top) / (top - bottom) * plot.area().height() > 10.0;
    plot.grid_line(0.0, if has_room { "0 st" } else { "" });
    for semitones in [bottom, top] {
        plot.grid_line(semitones, &format!("{semitones:+}"));
    }
    plot.title("PITCH");
    let tenths = |semitones: f32| (semitones * 10.0).round() / 10.0 + 0.0;
    let range = match (heard().next(), tenths(low), tenths(high)) {
        (None, ..) => " has no pitch".into(),
        (_, low, high) if low == high => String::new(),
        (_, low, high) => format!(": {low} to {high} st"),
    };
    plot.heading(ui, &format!("Key {}{range}", key_name(trace.key.into())));
    draw(&mut plot, trace, |point| point.semitones, false);
    plot
}

fn points(trace: &Trace) -> impl Iterator<Item = &Point> {
    trace.lines.iter().flat_map(|line| line.points.iter().flatten())
}

/// Draws each stretch of each line in which `value` has one. A level rises from zero and falls to it.
fn draw(plot: &mut Plot, trace: &Trace, value: fn(&Point) -> Option<f32>, is_level: bool) {
    for Line { part, is_echo, points } in &trace.lines {
        plot.set_colour(theme::channel_colour(part.home()));
        let at = |(index, point): (usize, &Option<Point>)| {
            Some(pos2(index as f32 * trace.seconds_per_point, value(point.as_ref()?)?))
        };
        let points: Vec<_> = points.iter().enumerate().map(at).collect();
        for stretch in points.split(Option::is_none) {
            let on_floor = |end: Option<&Option<Pos2>>| Some(pos2((*end?)?.x, 0.0));
            let [start, end] =
                [stretch.first(), stretch.last()].map(|end| on_floor(end).filter(|_| is_level));
            let curve = start.into_iter().chain(stretch.iter().flatten().copied()).chain(end);
            if !stretch.is_empty() {
                plot.curve(curve, if *is_echo { ECHO_OPACITY } else { 1.0 });
            }
        }
    }
}
