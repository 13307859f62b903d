//! The Listing page: a BBC BASIC program to edit, open, paste and run, or a sound effect to make.

mod colouring;
mod effects;
mod programs;

use std::sync::Arc;

use egui::text_edit::TextEditOutput;
use egui::{Align, Align2, Frame, Id, Rect, ScrollArea, TextBuffer, TextEdit, Ui, vec2};

use self::effects::EffectButtons;
use self::programs::{Opened, ProgramChooser};
use super::HINT_HEIGHT;
use crate::basic::{Error, Listing, Medium};
use crate::editor::layout::{Cut, ROW_HEIGHT, child_ui};
use crate::editor::state::EditorState;
use crate::editor::widgets::{Button, Controls, FileChooser, TextField, clipboard, paint};
use crate::editor::{formatting, theme};
use crate::formats::FileKind;
use crate::mos::TICKS_PER_SECOND;
use crate::synth::{ENVELOPES, Mode};

/// How long typing must pause before it is committed. Committing runs the whole program, which is
/// too slow to do at every keystroke.
const PAUSE_SECONDS: f64 = 0.6;

/// Text that has been typed but not yet committed to the document.
struct PendingText {
    text: String,
    last_keystroke_at: f64,
}

#[derive(Default)]
pub struct ListingPage {
    /// Uncommitted text in the code editor.
    typing: Option<PendingText>,
    /// Uncommitted text in the Keystrokes field.
    keystrokes: Option<PendingText>,
    programs: Option<ProgramChooser>,
    opener: FileChooser,
    effects: EffectButtons,
    scrolls_to_error: bool,
}

impl ListingPage {
    pub fn show(&mut self, ui: &mut Ui, mut rect: Rect, state: &mut EditorState) {
        self.toolbar(ui, rect.cut_top(ROW_HEIGHT), state);
        self.settings(ui, rect.cut_top(ROW_HEIGHT + 6.0), state);
        self.status_line(ui, rect.cut_bottom(HINT_HEIGHT), state);
        if !ui.ctx().text_edit_focused()
            && let Some(text) = clipboard::take_paste(ui)
        {
            self.replace(state, Listing::new(&text));
        }
        self.effects.show(ui, rect.cut_left(effects::WIDTH), state);
        self.show_dialogs(ui, state);
        self.code_editor(ui, rect, &state.document.setup.listing);
    }

    /// Commits the typed program and keystrokes to the document's listing.
    pub fn commit_typing(&mut self, state: &mut EditorState) {
        let listing = &mut state.document.setup.listing;
        if let Some(typing) = self.typing.take() {
            *listing = Arc::new(listing.with_text(&typing.text));
        }
        if let Some(typing) = self.keystrokes.take() {
            *listing = Arc::new(listing.with_keys(&typing.text));
        }
    }

    /// Commits the typing once it has paused. A click counts as a pause, so that whatever is
    /// clicked acts on the new text.
    pub fn commit_typing_after_pause(&mut self, ui: &Ui, state: &mut EditorState) {
        let Some(typing) = self.typing.as_ref().or(self.keystrokes.as_ref()) else { return };
        ui.ctx().request_repaint_after_secs(PAUSE_SECONDS as f32 / 2.0);
        if ui.input(|input| {
            input.time - typing.last_keystroke_at >= PAUSE_SECONDS || input.pointer.any_pressed()
        }) {
            self.commit_typing(state);
        }
    }

    fn replace(&mut self, state: &mut EditorState, listing: Listing) {
        state.document.setup.listing = Arc::new(listing);
        (self.typing, self.keystrokes, self.scrolls_to_error) = (None, None, true);
    }

    fn show_dialogs(&mut self, ui: &Ui, state: &mut EditorState) {
        if let Some(file) = self.opener.show_and_read(ui.ctx()) {
            let opened = file.and_then(|file| file.use_with(programs::open));
            match state.ok_or_show_error(opened) {
                Some(Opened::Listing(listing)) => self.replace(state, *listing),
                Some(Opened::Choice(programs)) => self.programs = Some(programs),
                None => {}
            }
        }
        if let Some(programs) = self.programs.take() {
            match programs.show(ui) {
                Some(Some(listing)) => self.replace(state, listing),
                Some(None) => self.programs = Some(programs),
                None => {}
            }
        }
    }

    /// Shows the listing's keystrokes, the disc or tape that it came from, and its tempo.
    fn settings(&mut self, ui: &mut Ui, mut row: Rect, state: &mut EditorState) {
        Controls::new(ui, state, theme::GREEN).knob(
            row.cut_right(132.0),
            "listing_tempo",
            "Written tempo",
        );
        let listing = &state.document.setup.listing;
        let mut keystrokes = self
            .keystrokes
            .as_ref()
            .map_or(listing.keys(), |keystrokes| &keystrokes.text)
            .to_owned();
        let field = TextField { font: theme::CODE, ..TextField::new("Keystrokes") };
        let response = field.show(ui, row.cut_left(220.0).middle(ROW_HEIGHT), &mut keystrokes);
        if response
            .on_hover_text(
                "Typed at the program, one a second, for GET, INPUT and INKEY. \\r is RETURN.",
            )
            .changed()
        {
            self.keystrokes = Some(PendingText {
                text: keystrokes,
                last_keystroke_at: ui.input(|input| input.time),
            });
            ui.ctx().request_repaint();
        }
        let volume = listing.volume();
        if let Some(program) = volume.files.first().filter(|_| volume.medium != Medium::File) {
            paint::hint(ui, row, &format!("{}, from a {}", program.name, volume.medium));
        }
    }

    fn toolbar(&mut self, ui: &mut Ui, mut row: Rect, state: &mut EditorState) {
        let run =
            Button::new("▶ Run", "Switches to Listing mode and plays the listing.").named("Run");
        if run
            .lit(state.audition.is_running_listing(), theme::GREEN)
            .show(ui, row.cut_left(72.0))
            .clicked()
        {
            self.commit_typing(state);
            (state.patch().sound.mode, self.scrolls_to_error) = (Mode::Listing, true);
            state.audition.run_listing();
        }
        if Button::new("■ Stop", "Silences everything.")
            .named("Stop")
            .show(ui, row.cut_left(72.0))
            .clicked()
        {
            state.audition.stop();
        }
        Controls::new(ui, state, theme::GREEN).selector(
            row.cut_left(132.0),
            "listing_trigger",
            "Trigger",
        );

        let paste = Button::new("Paste", "Replaces the listing with the clipboard's text.");
        if paste.show(ui, row.cut_right(52.0)).clicked()
            && let Some(text) = state.ok_or_show_error(clipboard::read())
        {
            self.replace(state, Listing::new(&text));
        }
        if Button::new("Copy", "Copies the whole listing.").show(ui, row.cut_right(52.0)).clicked()
        {
            ui.ctx().copy_text(state.document.setup.listing.text().into());
            state.show_notice("Copied.");
        }
        let open =
            Button::new("Open…", "Reads a listing, as text or tokenised, or a disc or tape.");
        if open.show(ui, row.cut_right(64.0)).clicked() {
            self.opener.ask_to_open("Open a listing, disc or tape", FileKind::BASIC);
        }
    }

    /// Shows the result of running the listing: an error, a warning, or how long it plays.
    fn status_line(&mut self, ui: &mut Ui, row: Rect, state: &mut EditorState) {
        let listing = state.document.setup.listing.clone();
        let outcome = listing.outcome();
        let length = match outcome.recording.ticks {
            Some(ticks) => {
                format!("The program takes {:.2} s.", ticks as f32 / TICKS_PER_SECOND as f32)
            }
            None => "The program plays until it is stopped.".into(),
        };
        let is_silent = !outcome.recording.makes_sound();
        let causes = if is_silent { outcome.omissions.as_causes_of_silence() } else { "".into() };
        if let Some(error) = &outcome.error {
            let show = Button::new("Show the line", "Scrolls to the error.")
                .enabled(error.text_line().is_some());
            self.scrolls_to_error |= paint::warning_with_button(
                ui,
                row,
                &formatting::sentence(&format!("{error}{causes}")),
                show,
            );
        } else if is_silent {
            let text = format!("The program is silent: it reaches no SOUND statement{causes}.");
            paint::warning(ui, row, &text);
        } else if let Some(omission) = outcome.omissions.warnings().next() {
            paint::warning(ui, row, &formatting::sentence(&omission.to_string()));
        } else if let Some(missing) = &outcome.missing_file {
            paint::warning(ui, row, &format!("*LOAD was skipped, because {missing}."));
        } else if let Err(reason) = state.document.relevance.tone_keys() {
            paint::warning(ui, row, &reason.to_string());
        } else if state.patch().sound.mode == Mode::Listing {
            let mut text = format!("{length} Each key runs it, transposed from middle C.");
            let relevance = &state.document.relevance;
            if (0..ENVELOPES).any(|slot| relevance.envelope_in_listing(slot).is_ok()) {
                text += " Shape it on the Envelope page.";
            }
            paint::hint(ui, row, &text);
        } else {
            paint::hint(
                ui,
                row,
                &format!("{length} Run switches to Listing mode, where the keys play it too."),
            );
        }
    }

    fn code_editor(&mut self, ui: &mut Ui, rect: Rect, listing: &Listing) {
        paint::screen(ui, rect);
        let inner = rect.shrink2(vec2(10.0, 8.0));
        let mut text =
            self.typing.as_ref().map_or(listing.text(), |typing| &typing.text).to_owned();
        ScrollArea::both().auto_shrink(false).show(&mut child_ui(ui, inner, "code"), |ui| {
            let mut layouter = |ui: &Ui, text: &dyn TextBuffer, _: f32| {
                ui.painter().layout_job(colouring::colour(text.as_str()))
            };
            let field =
                TextEdit::multiline(&mut text).id(Id::unique("listing code")).font(theme::CODE);
            let output = field
                .frame(Frame::NONE)
                .min_size(ui.available_size())
                .layouter(&mut layouter)
                .show(ui);
            if output.response.response.clone().accessible_name("BASIC listing").changed() {
                self.typing =
                    Some(PendingText { text, last_keystroke_at: ui.input(|input| input.time) });
            }
            let scrolls = std::mem::take(&mut self.scrolls_to_error);
            match (&self.typing, &listing.outcome().error) {
                (Some(_), _) => ui.ctx().request_repaint_after_secs(PAUSE_SECONDS as f32 / 2.0),
                (None, Some(error)) => mark_error(ui, &output, error, scrolls),
                (None, None) => {}
            }
        });
    }
}

fn mark_error(ui: &Ui, output: &TextEditOutput, error: &Error, scrolls: bool) {
    let Some(row) = error.text_line().and_then(|line| output.galley.rows.get(line - 1)) else {
        return;
    };
    let code = row.rect().translate(output.galley_pos.to_vec2());
    let line = Rect::from_x_y_ranges(ui.clip_rect().x_range(), code.y_range());
    ui.painter().rect_filled(line, 2.0, theme::ACCENT.gamma_multiply(0.3));
    let after = code.right_center() + vec2(14.0, 0.0);
    ui.painter().text(after, Align2::LEFT_CENTER, format!("◀ {error}"), theme::LABEL, theme::RED);
    if scrolls {
        ui.scroll_to_rect(line, Some(Align::Center));
    }
}
