//! The Envelope page: ENVELOPE's numbers as pictures, as knobs and as the statement itself.

mod level_plot;
mod paste;
mod pitch_plot;
mod quirks;
mod random;
mod trace;

use anyhow::Context;
use egui::{Rect, Ui};

use super::HINT_HEIGHT;
use crate::editor::layout::{Cut, ROW};
use crate::editor::state::{EditorState, Playhead};
use crate::editor::theme;
use crate::editor::widgets::{Controls, FileChooser, Keycap, TextBar, paint, tabs};
use crate::mos::Envelope;
use crate::synth::{Choice, Mode, Part, Patch, Source};

const KNOBS_WIDTH: f32 = 296.0;

#[derive(Default)]
pub struct EnvelopePage {
    pub slot: usize,
    offer: Option<paste::Offer>,
    opener: FileChooser,
}

/// What a plot needs besides the envelope.
struct Canvas<'a> {
    ui: &'a Ui,
    rect: Rect,
    colour: egui::Color32,
    playheads: &'a [Playhead],
}

impl EnvelopePage {
    pub fn show(&mut self, ui: &mut Ui, mut rect: Rect, state: &mut EditorState) {
        self.toolbar(ui, rect.cut_top(ROW), state);
        let (slot, colour) = (self.slot, theme::series_colour(self.slot));
        self.hint(ui, rect.cut_bottom(HINT_HEIGHT), state);
        let bar = TextBar {
            name: "ENVELOPE statement",
            help: "Takes an ENVELOPE line from the clipboard, or offers those in a whole listing.",
            text: state.patch().envelopes[slot].statement(slot + 1).to_string(),
            colour,
        };
        bar.show(ui, rect.cut_bottom(ROW + 2.0), state, |state, text| {
            self.offer = paste::take(state, slot, text)?;
            Ok(())
        });

        let [mut pitch, mut level] = rect.rows().map(|row| paint::card(ui, row));
        let mut controls = Controls::new(ui, state, colour).of(&format!("env{}", slot + 1));
        pitch_knobs(&mut controls, pitch.cut_right(KNOBS_WIDTH));
        level_knobs(&mut controls, level.cut_right(KNOBS_WIDTH));

        let playheads = &state.playheads(|note| note.envelope_slot == Some(slot));
        let Patch { envelopes, drone, .. } = state.patch();
        pitch_plot::show(Canvas { ui, rect: pitch, colour, playheads }, &mut envelopes[slot]);
        level_plot::show(
            Canvas { ui, rect: level, colour, playheads },
            &mut envelopes[slot],
            *drone,
        );
        if let Some(path) = self.opener.show(ui.ctx()) {
            let offer = paste::open(state, slot, &path);
            self.offer = state
                .check(offer.with_context(|| format!("cannot use {}", path.display())))
                .flatten();
        }
        if let Some(offer) = &self.offer {
            let is_still_open = offer.show(ui, state, slot);
            if !is_still_open {
                self.offer = None;
            }
        }
    }

    fn toolbar(&mut self, ui: &mut Ui, mut row: Rect, state: &mut EditorState) {
        let names = ["Envelope 1", "Envelope 2", "Envelope 3", "Envelope 4"];
        tabs(ui, &mut row, 80.0, &names, "Chooses the envelope to edit.", &mut self.slot);
        let envelope = &mut state.patch().envelopes[self.slot];
        if Keycap::new("Reset", "Goes back to a plain, steady note.")
            .show(ui, row.cut_right(52.0))
            .clicked()
        {
            *envelope = Patch::default().envelopes[self.slot];
        }
        let help = "Makes up a playable envelope. Undo brings this one back.";
        if Keycap::new("Randomise", help).show(ui, row.cut_right(80.0)).clicked() {
            *envelope = random::envelope(&mut fastrand::Rng::new());
        }
        let open = Keycap::new("Open…", "Offers the envelopes in a listing, or on a disc or tape.");
        if open.show(ui, row.cut_right(60.0)).clicked() {
            self.opener.ask_to_open("Open a listing, disc or tape");
        }
        let players = self.players(state.patch());
        if !players.is_empty() {
            paint::hint(ui, row, &format!("Plays on {}", players.join(", ")));
        }
    }

    fn players(&self, patch: &Patch) -> Vec<&'static str> {
        let plays = |part: &Part| {
            super::parts::follows_source(patch, *part)
                && patch.parts[*part].source.envelope_slot() == Some(self.slot)
        };
        let mut players: Vec<_> =
            Part::AS_SHOWN.into_iter().filter(plays).map(Part::name).collect();
        if patch.mode == Mode::Listing {
            players.insert(0, "the listing");
        }
        players
    }

    fn hint(&self, ui: &mut Ui, row: Rect, state: &mut EditorState) {
        let has_sysex_table = state.document.setup.sysex_table.is_some();
        let patch = state.patch();
        let quirks = quirks::of(&patch.envelopes[self.slot], patch.drone);
        if has_sysex_table {
            paint::warning(
                ui,
                row,
                "A SysEx table is playing on every tone part. Clear it on the Table page.",
            );
        } else if self.players(patch).is_empty() {
            let remedy = Keycap::new("Use on Part 1", "Makes this envelope Part 1's source.");
            if paint::warning_with_remedy(ui, row, "No part is playing this envelope.", remedy) {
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
    let room = spare.union(last).shrink2(egui::vec2(4.0, 0.0));
    let galley =
        controls.ui.painter().layout(note.into(), theme::LABEL, theme::FAINT, room.width());
    controls.ui.painter().galley(room.middle(galley.size().y).min, galley, theme::FAINT);
}

fn seconds_per_step(envelope: &Envelope) -> f32 {
    f32::from(envelope.t.max(1)) / crate::mos::TICKS_PER_SECOND as f32
}
