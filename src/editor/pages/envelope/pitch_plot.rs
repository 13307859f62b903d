//! Plots an envelope's pitch over its three sections, with a handle at the end of each.

use egui::{Rangef, pos2};

use super::trace::{pitch_offsets, sections};
use super::{PlotContext, seconds_per_step};
use crate::editor::formatting::duration;
use crate::editor::widgets::Plot;
use crate::mos::{Envelope, Pitch};

const MIN_STEPS: usize = 8;
/// The ranges that the vertical axis can have, in semitones above and below the note.
const SCALES: [i32; 7] = [1, 2, 4, 7, 12, 24, 52];
/// The axes of an envelope that does not change pitch, in semitones and steps. They leave room to
/// drag.
const EMPTY_SCALE: i32 = 12;
const EMPTY_STEPS: usize = 20;

pub fn show(PlotContext { ui, rect, colour, playheads }: PlotContext, envelope: &mut Envelope) {
    let (sections, step_seconds) = (sections(envelope), seconds_per_step(envelope));
    let cycle = sections[2].end;
    let offsets: Vec<_> = pitch_offsets(envelope).take(cycle).collect();
    let reach = offsets.iter().map(|offset| offset.abs()).max().unwrap_or(0);
    let fitting = SCALES.into_iter().find(|scale| scale * Pitch::PER_SEMITONE >= reach);
    let semitones = fitting.filter(|_| reach > 0).unwrap_or(EMPTY_SCALE);
    let top = (semitones * Pitch::PER_SEMITONE) as f32;
    let length = (cycle * if envelope.repeat { 8 } else { 5 } / 4).max(if reach > 0 {
        MIN_STEPS
    } else {
        EMPTY_STEPS
    });

    let axes = [Rangef::new(0.0, length as f32), Rangef::new(-1.1 * top, 1.1 * top)];
    let mut plot = Plot::new(ui, rect, "pitch", axes, colour);
    plot.time_grid(step_seconds);
    plot.grid_line(top, &format!("+{semitones}"));
    plot.grid_line(0.0, "0 st");
    plot.grid_line(-top, &format!("-{semitones}"));
    plot.title("PITCH");
    for (n, span) in (1..).zip(&sections) {
        let time = duration(span.len() as f32 * step_seconds);
        let labels = [format!("Section {n}: {time}"), format!("{n}: {time}"), n.to_string()];
        plot.band(span.start as f32..span.end as f32, &labels);
    }
    plot.band(cycle as f32..plot.end(), &[if envelope.repeat { "Repeats" } else { "Holds" }]);
    let steps = || pitch_offsets(envelope).map(|offset| offset as f32);
    plot.stairs(cycle - 1, steps().take(plot.end() as usize).skip(cycle - 1), 0.4);
    plot.stairs(0, steps().take(cycle), 1.0);
    for &(age, colour) in playheads {
        let step = (age.held + age.since_key_up.unwrap_or(0.0)) as f32 / step_seconds;
        plot.playhead(if envelope.repeat { step % cycle as f32 } else { step }, colour);
    }

    for (index, span) in sections.into_iter().enumerate() {
        let n = index + 1;
        let help = format!(
            "Drag sideways for its length (PN{n}), up or down for its pitch change (PI{n})."
        );
        let corner = pos2(span.end as f32, offsets[span.end - 1] as f32);
        let handle = plot.handle(ui, &format!("Section {n} handle"), &help, corner);
        if let Some(target) = handle.target {
            let from = span.start.checked_sub(1).map_or(0, |last| offsets[last]);
            let steps = (target.x - span.start as f32).round().clamp(0.0, 255.0);
            envelope.pn[index] = steps as u8;
            envelope.pi[index] = ((target.y - from as f32) / steps.max(1.0)).round() as i8;
        } else if handle.response.double_clicked() {
            (envelope.pn[index], envelope.pi[index]) = (0, 0);
        }
    }
}
