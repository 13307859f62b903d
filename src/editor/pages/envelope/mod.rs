//! The Envelope page: an ENVELOPE's numbers as plots, as knobs and as a BASIC statement.

mod level_plot;
mod paste;
mod pitch_plot;
mod quirks;
mod random;
mod trace;

use anyhow::Context;
use egui::{Rect, Ui};

use super::HINT_HEIGHT;
use crate::editor::layout::{Cut, ROW_HEIGHT};
use crate::editor::state::{EditorState, Playhead};
use crate::editor::theme;
use crate::editor::widgets::{Button, Controls, FileChooser, TextBar, paint, tabs};
use crate::mos::Envelope;
use crate::settings::effects::Effects;
use crate::synth::{Choice, Part, Patch, Source};

const KNOBS_WIDTH: f32 = 296.0;

#[derive(Default)]
pub struct EnvelopePage {
    pub slot: usize,
    chooser: Option<paste::EnvelopeChooser>,
    opener: FileChooser,
}

/// What a plot needs besides the envelope.
struct PlotContext<'a> {
    ui: &'a Ui,
    rect: Rect,
    colour: egui::Color32,
    playheads: &'a [Playhead],
}

impl EnvelopePage {
    pub fn show(&mut self, ui: &mut Ui, mut rect: Rect, state: &mut EditorState) {
        self.toolbar(ui, rect.cut_top(ROW_HEIGHT), state);
        let (slot, colour) = (self.slot, theme::series_colour(self.slot));
        self.hint(ui, rect.cut_bottom(HINT_HEIGHT), state);
        let bar = TextBar {
            name: "ENVELOPE statement",
            help: "Takes an ENVELOPE line from the clipboard, or offers those in a whole listing.",
            text: state.patch().envelopes[slot].statement(slot + 1).to_string(),
            colour,
        };
        bar.show(ui, rect.cut_bottom(ROW_HEIGHT + 2.0), state, |state, text| {
            self.chooser = paste::import_text(state, slot, text)?;
            Ok(())
        });

        let [mut pitch, mut level] = rect.rows().map(|row| paint::card(ui, row));
        let mut controls =
            Controls::new(ui, state, colour).with_prefix(&format!("env{}", slot + 1));
        pitch_knobs(&mut controls, pitch.cut_right(KNOBS_WIDTH));
        level_knobs(&mut controls, level.cut_right(KNOBS_WIDTH));

        let playheads = &state.playheads(|note| note.envelope_slot == Some(slot));
        let Patch { envelopes, drone, .. } = state.patch();
        pitch_plot::show(PlotContext { ui, rect: pitch, colour, playheads }, &mut envelopes[slot]);
        level_plot::show(
            PlotContext { ui, rect: level, colour, playheads },
            &mut envelopes[slot],
            *drone,
        );
        if let Some(path) = self.opener.show(ui.ctx()) {
            let chooser = paste::import_file(state, slot, &path);
            self.chooser = state
                .ok_or_show_error(chooser.with_context(|| format!("cannot use {}", path.display())))
                .flatten();
        }
        if let Some(chooser) = &self.chooser {
            let is_still_open = chooser.show(ui, state, slot);
            if !is_still_open {
                self.chooser = None;
            }
        }
    }

    fn toolbar(&mut self, ui: &mut Ui, mut row: Rect, state: &mut EditorState) {
        let names = ["Envelope 1", "Envelope 2", "Envelope 3", "Envelope 4"];
        tabs(ui, &mut row, 80.0, &names, "Chooses the envelope to edit.", &mut self.slot);
        let envelope = &mut state.patch().envelopes[self.slot];
        if Button::new("Reset", "Goes back to a plain, steady note.")
            .show(ui, row.cut_right(52.0))
            .clicked()
        {
            *envelope = Patch::default().envelopes[self.slot];
        }
        let help = "Makes up a playable envelope. Undo brings this one back.";
        if Button::new("Randomise", help).show(ui, row.cut_right(80.0)).clicked() {
            *envelope = random::envelope(&mut fastrand::Rng::new());
        }
        let open = Button::new("Open…", "Offers the envelopes in a listing, or on a disc or tape.");
        if open.show(ui, row.cut_right(60.0)).clicked() {
            self.opener.ask_to_open("Open a listing, disc or tape");
        }
        let users = self.users(&state.document.effects);
        if !users.is_empty() {
            paint::hint(ui, row, &format!("Plays on {}", users.join(", ")));
        }
    }

    /// Returns the names of the parts, and of the listing, that play the selected envelope.
    fn users(&self, effects: &Effects) -> Vec<&'static str> {
        let listing = effects.envelope_in_listing(self.slot).is_ok().then_some("the listing");
        listing.into_iter().chain(effects.parts_playing(self.slot).map(Part::name)).collect()
    }

    fn hint(&self, ui: &mut Ui, row: Rect, state: &mut EditorState) {
        let has_sysex_table = state.document.setup.sysex_table.is_some();
        let is_unused = state.document.effects.envelope(self.slot).is_err();
        let patch = state.patch();
        let quirks = quirks::of(&patch.envelopes[self.slot], patch.drone);
        if has_sysex_table {
            paint::warning(
                ui,
                row,
                "A SysEx table is playing on every tone part. Clear it on the Table page.",
            );
        } else if is_unused {
            let fix_button = Button::new("Use on Part 1", "Makes this envelope Part 1's source.");
            if paint::warning_with_button(ui, row, "No part is playing this envelope.", fix_button)
            {
                patch.parts[Part::One].source = Source::ALL[self.slot];
            }
        } else if quirks.is_empty() {
            paint::hint(
                ui,
                row,
                "Drag the handles or turn the knobs. Paste any ENVELOPE line, or a whole listing.",
            );
        } else {
            paint::warning(ui, row, &quirks.join(" "));
        }
    }
}

fn knob_cells(rect: Rect) -> [[Rect; 4]; 2] {
    rect.expand2(egui::vec2(0.0, 2.0)).rows().map(|row| row.columns([1.0; 4]))
}

fn pitch_knobs(controls: &mut Controls, rect: Rect) {
    let [[changes @ .., step], [lengths @ .., repeat]] = knob_cells(rect);
    for (n, (change, length)) in (1..).zip(changes.into_iter().zip(lengths)) {
        controls.rate_knob(change, &format!("pi{n}"), &format!("PI{n}:Change"));
        controls.rate_knob(length, &format!("pn{n}"), &format!("PN{n}:Steps"));
    }
    controls.rate_knob(step, "t", "T:Step time");
    controls.switch(repeat.shrink2(egui::vec2(4.0, 0.0)), "repeat", "Repeat");
}

fn level_knobs(controls: &mut Controls, rect: Rect) {
    let [[attack, decay, sustain, release], [peak, knee, spare, last]] = knob_cells(rect);
    controls.rate_knob(attack, "aa", "AA:Attack");
    controls.rate_knob(decay, "ad", "AD:Decay");
    controls.rate_knob(sustain, "as", "AS:Sustain");
    controls.rate_knob(release, "ar", "AR:Release");
    controls.knob(peak, "ala", "ALA:Peak");
    controls.knob(knee, "ald", "ALD:Knee");
    let note =
        "Rates are added to the level at each step. The attack ends at ALA, the decay at ALD.";
    let inner = spare.union(last).shrink2(egui::vec2(4.0, 0.0));
    let galley =
        controls.ui.painter().layout(note.into(), theme::LABEL, theme::FAINT, inner.width());
    controls.ui.painter().galley(inner.middle(galley.size().y).min, galley, theme::FAINT);
}

fn seconds_per_step(envelope: &Envelope) -> f32 {
    f32::from(envelope.t.max(1)) / crate::mos::TICKS_PER_SECOND as f32
}
