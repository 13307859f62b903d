//! Plots an envelope's pitch over its three sections, with a handle at the end of each.

use egui::{Align2, Id, Rangef, Rect, Role, Sense, Ui, WidgetInfo, pos2};

use super::keys::PlottedNote;
use super::trace::{pitch_offsets, sections};
use super::{PlotContext, seconds_per_step};
use crate::editor::formatting::duration;
use crate::editor::theme;
use crate::editor::widgets::Plot;
use crate::mos::Pitch;
use crate::synth::Patch;

const MIN_STEPS: usize = 8;
/// The ranges that the vertical axis can have, in semitones above and below the note.
const SCALES: [i32; 8] = [1, 2, 4, 7, 12, 24, 48, WRAP_SEMITONES];
/// SOUND's whole range. No note that wraps can get further than this from its key.
const WRAP_SEMITONES: i32 = 64;
/// The axes of an envelope that does not change pitch, in semitones and steps. They leave room to
/// drag.
const EMPTY_SCALE: i32 = 12;
const EMPTY_STEPS: usize = 20;
/// A note that strays this many quarter-semitones or fewer from its shape needs no second curve.
const MAX_UNSEEN_ERROR: f32 = 2.0;

/// The curve is what `note` really does. The handles are on the shape that the numbers describe,
/// which is drawn faintly too where a wrap or the end of the tuning's range makes the two differ.
pub fn show(
    PlotContext { ui, rect, colour, playheads, remark }: PlotContext,
    patch: &mut Patch,
    slot: usize,
    note: PlottedNote,
) {
    let envelope = &patch.sound.envelopes[slot];
    let (sections, step_seconds) = (sections(envelope), seconds_per_step(envelope));
    let cycle = sections[2].end;
    let offsets: Vec<_> = pitch_offsets(envelope).take(cycle).collect();
    let steps = || pitch_offsets(envelope).map(|offset| note.heard(patch, envelope, offset));
    let heard: Vec<_> = steps().take(cycle).collect();
    let written = || offsets.iter().map(|offset| *offset as f32);
    let max_written = (WRAP_SEMITONES * Pitch::PER_SEMITONE) as f32;
    let distances = written().map(|offset| offset.clamp(-max_written, max_written));
    let reach = distances.chain(heard.iter().copied()).map(f32::abs).fold(0.0, f32::max) as i32;
    let fitting = SCALES.into_iter().find(|scale| scale * Pitch::PER_SEMITONE >= reach);
    let semitones = match fitting {
        _ if reach == 0 => EMPTY_SCALE,
        Some(scale) => scale,
        None => (reach / Pitch::PER_OCTAVE + 1) * 12,
    };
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
    plot.stairs(cycle - 1, steps().take(plot.end() as usize).skip(cycle - 1), 0.4);
    if written().zip(&heard).any(|(written, heard)| (written - heard).abs() > MAX_UNSEEN_ERROR) {
        plot.stairs(0, written(), 0.25);
    }
    plot.stairs(0, heard.iter().copied(), 1.0);
    caption(ui, plot.area(), note, &heard);
    plot.notice(ui, remark, Align2::RIGHT_TOP);
    for &(age, colour) in playheads {
        let step = (age.held + age.since_key_up.unwrap_or(0.0)) as f32 / step_seconds;
        plot.playhead(if envelope.repeat { step % cycle as f32 } else { step }, colour);
    }

    let envelope = &mut patch.sound.envelopes[slot];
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

/// Names the plotted note and the semitones that it covers, in the plot's bottom right corner.
fn caption(ui: &Ui, area: Rect, note: PlottedNote, heard: &[f32]) {
    let [low, high] = [f32::min, f32::max]
        .map(|extreme| heard.iter().copied().fold(0.0, extreme))
        .map(|quarters| (quarters / Pitch::PER_SEMITONE as f32 * 10.0).round() / 10.0 + 0.0);
    let text =
        if low == high { note.name() } else { format!("{}: {low} to {high} st", note.name()) };
    let galley = ui.painter().layout_no_wrap(text.clone(), theme::SMALL, theme::DIM);
    let rect = Align2::RIGHT_BOTTOM.align_size_within_rect(galley.size(), area);
    ui.painter().rect_filled(rect.expand(1.0), 2.0, theme::SCREEN.gamma_multiply(0.85));
    ui.painter().galley(rect.min, galley, theme::DIM);
    let response = ui.interact(rect, Id::unique("plotted note"), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Status, true, &text));
    response.on_hover_text("The plot follows the last key that played this envelope.");
}
