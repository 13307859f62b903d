//! The Listing page: a BBC BASIC program to edit, open, paste and run.

mod colouring;
mod programs;

use std::sync::Arc;

use anyhow::Context;
use egui::text_edit::TextEditOutput;
use egui::{Align, Align2, Frame, Id, Rect, ScrollArea, TextBuffer, TextEdit, Ui, vec2};

use self::programs::{Opened, Programs};
use super::HINT_HEIGHT;
use crate::basic::{Error, Medium};
use crate::editor::layout::{Cut, ROW, within};
use crate::editor::state::EditorState;
use crate::editor::widgets::{Controls, FileChooser, Keycap, TextField, clipboard, paint};
use crate::editor::{theme, words};
use crate::mos::TICKS_PER_SECOND;
use crate::synth::{Listing, Mode};

/// A listing is run when it is taken, which is too slow for every keystroke.
const PAUSE_SECONDS: f64 = 0.6;

struct Typing {
    text: String,
    last_key: f64,
}

#[derive(Default)]
pub struct ListingPage {
    typing: Option<Typing>,
    /// In the field for keys.
    keys: Option<Typing>,
    programs: Option<Programs>,
    opener: FileChooser,
    scrolls_to_error: bool,
}

impl ListingPage {
    pub fn show(&mut self, ui: &mut Ui, mut rect: Rect, state: &mut EditorState) {
        self.toolbar(ui, rect.cut_top(ROW), state);
        self.settings(ui, rect.cut_top(ROW + 6.0), state);
        self.verdict(ui, rect.cut_bottom(HINT_HEIGHT), state);
        if !ui.ctx().text_edit_focused()
            && let Some(text) = clipboard::take_paste(ui)
        {
            self.replace(state, Listing::new(&text));
        }
        self.follow_dialogs(ui, state);
        self.code_box(ui, rect, &state.document.setup.listing);
    }

    /// Makes what has been typed the patch's listing.
    pub fn keep_typing(&mut self, state: &mut EditorState) {
        let listing = &mut state.document.setup.listing;
        if let Some(typing) = self.typing.take() {
            *listing = Arc::new(listing.with_text(&typing.text));
        }
        if let Some(typing) = self.keys.take() {
            *listing = Arc::new(listing.with_keys(&typing.text));
        }
    }

    /// A click counts as a pause, so whatever is clicked acts on the new text.
    pub fn keep_typing_after_pause(&mut self, ui: &Ui, state: &mut EditorState) {
        let Some(typing) = self.typing.as_ref().or(self.keys.as_ref()) else { return };
        ui.ctx().request_repaint_after_secs(PAUSE_SECONDS as f32 / 2.0);
        if ui.input(|input| {
            input.time - typing.last_key >= PAUSE_SECONDS || input.pointer.any_pressed()
        }) {
            self.keep_typing(state);
        }
    }

    fn replace(&mut self, state: &mut EditorState, listing: Listing) {
        state.document.setup.listing = Arc::new(listing);
        (self.typing, self.keys, self.scrolls_to_error) = (None, None, true);
    }

    fn follow_dialogs(&mut self, ui: &Ui, state: &mut EditorState) {
        if let Some(path) = self.opener.show(ui.ctx()) {
            let opened =
                programs::open(&path).with_context(|| format!("cannot use {}", path.display()));
            match state.check(opened) {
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

    /// The keys that it is given, the disc that it came from, and its tempo.
    fn settings(&mut self, ui: &mut Ui, mut row: Rect, state: &mut EditorState) {
        Controls::new(ui, state, theme::GREEN).knob(
            row.cut_right(132.0),
            "listing_tempo",
            "Written tempo",
        );
        let listing = &state.document.setup.listing;
        let mut keys = self.keys.as_ref().map_or(listing.keys(), |keys| &keys.text).to_owned();
        let field = TextField { font: theme::CODE, ..TextField::new("Keys to press") };
        let response = field.show(ui, row.cut_left(220.0).middle(ROW), &mut keys);
        if response
            .on_hover_text("What GET, INPUT and INKEY read, a key a second. \\r is RETURN.")
            .changed()
        {
            self.keys = Some(Typing { text: keys, last_key: ui.input(|input| input.time) });
            ui.ctx().request_repaint();
        }
        let volume = listing.volume();
        if let Some(program) = volume.files.first().filter(|_| volume.medium != Medium::File) {
            paint::hint(ui, row, &format!("{}, from a {}", program.name, volume.medium));
        }
    }

    fn toolbar(&mut self, ui: &mut Ui, mut row: Rect, state: &mut EditorState) {
        let run = Keycap::new("▶ Run", "Switches to Listing mode and plays it from middle C.")
            .named("Run");
        if run
            .lit(state.audition.is_running_listing(), theme::GREEN)
            .show(ui, row.cut_left(72.0))
            .clicked()
        {
            self.keep_typing(state);
            (state.patch().mode, self.scrolls_to_error) = (Mode::Listing, true);
            state.audition.run_listing();
        }
        if Keycap::new("■ Stop", "Silences everything.")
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

        let paste = Keycap::new("Paste", "Replaces the listing with the clipboard's text.");
        if paste.show(ui, row.cut_right(52.0)).clicked()
            && let Some(text) = state.check(clipboard::read())
        {
            self.replace(state, Listing::new(&text));
        }
        if Keycap::new("Copy", "Copies the whole listing.").show(ui, row.cut_right(52.0)).clicked()
        {
            ui.ctx().copy_text(state.document.setup.listing.text().into());
            state.tell("Copied.");
        }
        let open =
            Keycap::new("Open…", "Reads a listing, as text or tokenised, or a disc or tape.");
        if open.show(ui, row.cut_right(64.0)).clicked() {
            self.opener.ask_to_open("Open a listing, disc or tape");
        }
    }

    /// What running it found.
    fn verdict(&mut self, ui: &mut Ui, row: Rect, state: &mut EditorState) {
        let listing = state.document.setup.listing.clone();
        let recording = listing.recording();
        let length = match recording.ticks {
            Some(ticks) => {
                format!("The program takes {:.2} s.", ticks as f32 / TICKS_PER_SECOND as f32)
            }
            None => "It plays until it is stopped.".into(),
        };
        if let Some(error) = &recording.error {
            let show = Keycap::new("Show the line", "Scrolls to the error.")
                .enabled(error.text_line().is_some());
            self.scrolls_to_error |=
                paint::warning_with_remedy(ui, row, &words::sentence(&error.to_string()), show);
        } else if !recording.makes_sound() {
            paint::warning(ui, row, "It reaches no SOUND statement, so it is silent.");
        } else if let Some(missing) = &recording.missing_file {
            paint::warning(ui, row, &format!("*LOAD was passed over, as {missing}."));
        } else if state.patch().mode == Mode::Listing {
            paint::hint(ui, row, &format!("{length} Each key runs it, transposed from middle C."));
        } else {
            paint::hint(
                ui,
                row,
                &format!("{length} Run switches to Listing mode, where the keys play it too."),
            );
        }
    }

    fn code_box(&mut self, ui: &mut Ui, rect: Rect, listing: &Listing) {
        paint::screen(ui, rect);
        let room = rect.shrink2(vec2(10.0, 8.0));
        let mut text =
            self.typing.as_ref().map_or(listing.text(), |typing| &typing.text).to_owned();
        ScrollArea::both().auto_shrink(false).show(&mut within(ui, room, "code"), |ui| {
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
                self.typing = Some(Typing { text, last_key: ui.input(|input| input.time) });
            }
            let scrolls = std::mem::take(&mut self.scrolls_to_error);
            match (&self.typing, &listing.recording().error) {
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
    ui.painter().rect_filled(line, 2.0, theme::FUNCTION_KEY.gamma_multiply(0.3));
    let after = code.right_center() + vec2(14.0, 0.0);
    ui.painter().text(after, Align2::LEFT_CENTER, format!("◀ {error}"), theme::LABEL, theme::RED);
    if scrolls {
        ui.scroll_to_rect(line, Some(Align::Center));
    }
}
