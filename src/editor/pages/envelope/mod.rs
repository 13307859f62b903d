//! The Envelope page: an ENVELOPE's numbers as plots, as knobs and as a BASIC statement.

mod keys;
mod knobs;
mod level_plot;
mod others;
mod paste;
mod pitch_plot;
mod quirks;
mod random;
mod times;
mod trace;

use egui::{Rect, Ui};

use super::HINT_HEIGHT;
use crate::editor::layout::{Cut, ROW_HEIGHT};
use crate::editor::state::{EditorState, Playhead};
use crate::editor::theme;
use crate::editor::widgets::{Button, FileChooser, TextBar, paint, tabs};
use crate::formats::FileKind;
use crate::mos::Envelope;
use crate::settings::relevance::Relevance;
use crate::synth::{Choice, Part, Patch, PitchWrap, Source};

#[derive(Default)]
pub struct EnvelopePage {
    pub slot: usize,
    pub last_keys: keys::LastKeys,
    chooser: Option<paste::EnvelopeChooser>,
    opener: FileChooser,
}

/// What a plot needs besides the envelope.
struct PlotContext<'a> {
    ui: &'a Ui,
    rect: Rect,
    colour: egui::Color32,
    playheads: &'a [Playhead],
    /// It says what else is moving the note.
    remark: Option<String>,
}

impl EnvelopePage {
    pub fn show(&mut self, ui: &mut Ui, mut rect: Rect, state: &mut EditorState) {
        self.toolbar(ui, rect.cut_top(ROW_HEIGHT), state);
        let (slot, colour) = (self.slot, theme::series_colour(self.slot));
        self.hint(ui, rect.cut_bottom(HINT_HEIGHT), state);
        let bar = TextBar {
            name: "ENVELOPE statement",
            help: "Takes an ENVELOPE line from the clipboard, or offers those in a whole listing.",
            text: state.patch().sound.envelopes[slot].statement(slot + 1).to_string(),
            colour,
        };
        bar.show(ui, rect.cut_bottom(ROW_HEIGHT + 2.0), state, |state, text| {
            self.chooser = paste::import_text(state, slot, text)?;
            Ok(())
        });

        let [mut pitch, mut level] = rect.rows().map(|row| paint::card(ui, row));
        let beside = [pitch.cut_right(knobs::WIDTH), level.cut_right(knobs::WIDTH)];
        knobs::show(ui, beside, state, slot);

        let playheads = &state.playheads(|note| note.envelope_slot == Some(slot));
        let (patch, relevance) = (&mut state.document.setup.patch, &state.document.relevance);
        let note = self.last_keys.note(slot, patch, relevance);
        paint::dimmed_unless(ui, relevance.envelope(slot).is_ok(), |ui| {
            let context = |rect, remark| PlotContext { ui, rect, colour, playheads, remark };
            let [of_pitch, of_level] = others::remarks(slot, &patch.sound, relevance);
            pitch_plot::show(context(pitch, of_pitch), patch, slot, note);
            level_plot::show(
                context(level, of_level),
                &mut patch.sound.envelopes[slot],
                patch.sound.drone,
            );
        });
        if let Some(file) = self.opener.show_and_read(ui.ctx()) {
            let chooser =
                file.and_then(|file| file.use_with(|file| paste::import_file(state, slot, file)));
            self.chooser = state.ok_or_show_error(chooser).flatten();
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
        tabs(ui, &mut row, 74.0, &names, "Chooses the envelope to edit.", &mut self.slot);
        let envelope = &mut state.patch().sound.envelopes[self.slot];
        if Button::new("Reset", "Goes back to a plain, steady note.")
            .show(ui, row.cut_right(48.0))
            .clicked()
        {
            *envelope = Patch::default().sound.envelopes[self.slot];
        }
        let help = "Makes up a playable envelope. Undo brings this one back.";
        if Button::new("Randomise", help).show(ui, row.cut_right(74.0)).clicked() {
            *envelope = random::envelope(&mut fastrand::Rng::new());
        }
        let open = Button::new("Open…", "Offers the envelopes in a listing, or on a disc or tape.");
        if open.show(ui, row.cut_right(54.0)).clicked() {
            self.opener.ask_to_open("Open a listing, disc or tape", FileKind::BASIC);
        }
        if let Some(players) = self.players(&state.document.relevance) {
            paint::hint(ui, row, &format!("Plays on {players}"));
        }
    }

    /// Names the listing and the parts that play the selected envelope, if any does.
    fn players(&self, relevance: &Relevance) -> Option<String> {
        let listing = relevance.envelope_in_listing(self.slot).is_ok().then_some("the listing");
        let parts = relevance.parts_playing(self.slot).map(Part::name);
        let names: Vec<_> = listing.into_iter().chain(parts).collect();
        (!names.is_empty()).then(|| names.join(", ").replace(", Part ", ", "))
    }

    fn hint(&self, ui: &mut Ui, row: Rect, state: &mut EditorState) {
        let (patch, relevance) = (&mut state.document.setup.patch, &state.document.relevance);
        if let Err(reason) = relevance.envelope(self.slot) {
            let text = format!("No effect. {reason}");
            let fix_button = Button::new("Use on Part 1", "Makes this envelope Part 1's source.");
            if relevance.source(Part::One).is_err() {
                paint::warning(ui, row, &text);
            } else if paint::warning_with_button(ui, row, &text, fix_button) {
                patch.sound.parts[Part::One].source = Source::ALL[self.slot];
            }
            return;
        }
        // The row has room for one quirk. Mending it brings up the next.
        let quirk =
            quirks::of(&patch.sound.envelopes[self.slot], patch.sound.drone).into_iter().next();
        if let Some(wrap) = keys::wrap_warning(self.slot, patch, relevance) {
            let help = "A BBC Micro's pitch jumps five octaves when it passes an end of its range. \
                This sets Wrap to Off, so that envelopes keep their shape.";
            let text = format!("{wrap} {}", quirk.unwrap_or_default());
            if paint::warning_with_button(ui, row, text.trim_end(), Button::new("Never wrap", help))
            {
                patch.sound.pitch_wrap = PitchWrap::Off;
            }
        } else if let Some(quirk) = quirk {
            paint::warning(ui, row, quirk);
        } else {
            let text =
                "Drag the handles or turn the knobs. Paste any ENVELOPE line, or a whole listing.";
            paint::hint(ui, row, text);
        }
    }
}

fn seconds_per_step(envelope: &Envelope) -> f32 {
    f32::from(envelope.t.max(1)) / crate::mos::TICKS_PER_SECOND as f32
}
