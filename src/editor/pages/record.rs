//! The Record page: records a performance (a take), and saves it as a VGM or a disc for real chips.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use egui::{Label, Rect, RichText, ScrollArea, Ui, vec2};

use super::HINT_HEIGHT;
use crate::editor::layout::{Cut, ROW_HEIGHT, child_ui};
use crate::editor::state::EditorState;
use crate::editor::widgets::{Button, FileChooser, TextField, paint, tabs};
use crate::editor::{formatting, theme};
use crate::export::{Captured, ChipFormat, FRAME_RATES, MAX_TAKE_SECONDS, Take};
use crate::formats::{DoesNotFit, extension, write_whole};
use crate::plugin::Progress;

#[derive(Default)]
pub struct RecordPage {
    /// The most recent take that had any notes.
    take: Option<Box<Take>>,
    title: String,
    author: String,
    /// The selected timing tab: 0 for exact timing, or else 1 plus an index into [`FRAME_RATES`].
    frame_rate_tab: usize,
    saver: FileChooser,
    /// A heading, and a list of the ways in which the file differs from what was heard.
    remarks: (String, Vec<String>),
}

impl RecordPage {
    pub fn show(&mut self, ui: &mut Ui, mut rect: Rect, state: &mut EditorState) {
        if let Some(take) = state.audition.link.recorder.collect() {
            self.keep_take(take, state);
        }
        let limit = MAX_TAKE_SECONDS / 60.0;
        let hint = format!(
            "A take runs from its first note until you or the host stop it, for up to \
             {limit} minutes."
        );
        paint::hint(ui, rect.cut_bottom(HINT_HEIGHT), &hint);
        self.transport(ui, rect.cut_top(ROW_HEIGHT), state);

        let [title, author] = rect.cut_top(ROW_HEIGHT).columns([1.0; 2]);
        TextField::new("Title").show(ui, title, &mut self.title);
        TextField::new("Author").show(ui, author, &mut self.author);
        self.save_buttons(ui, rect.cut_top(ROW_HEIGHT));
        if let Some(path) = self.saver.show(ui.ctx()) {
            let saved = self.save(&path).with_context(|| format!("cannot save {}", path.display()));
            if state.ok_or_show_error(saved).is_some() {
                state.show_notice(format!("Saved {}.", path.display()));
            }
        }
        self.show_remarks(ui, rect);
    }

    fn keep_take(&mut self, take: Box<Take>, state: &mut EditorState) {
        let Some(captured) = take.capture(ChipFormat::Vgm) else {
            return state.show_notice("No note was played.");
        };
        self.remarks = ("On real chips, as a VGM".into(), remarks(&captured, ChipFormat::Vgm));
        if take.is_full() {
            self.remarks.1.insert(0, "the take was full, and stopped by itself".into());
        }
        self.take = Some(take);
    }

    fn transport(&self, ui: &mut Ui, mut row: Rect, state: &mut EditorState) {
        let recorder = &mut state.audition.link.recorder;
        let is_armed = recorder.progress() != Progress::Off;
        let arm = Button::new("Arm", "Records from the next note. The last take stays until then.");
        if arm.lit(is_armed, theme::RED).show(ui, row.cut_left(72.0)).clicked() {
            recorder.arm();
        }
        let stop =
            Button::new("■ Stop", "Ends the take.").named("Stop recording").enabled(is_armed);
        if stop.show(ui, row.cut_left(72.0)).clicked() {
            recorder.stop();
        }
        let clock = |seconds: f64| {
            format!("{}:{:04.1}", (seconds / 60.0) as u32, (seconds % 60.0 * 10.0).floor() / 10.0)
        };
        let (status, colour) =
            match (recorder.progress(), self.take.as_ref().and_then(|take| take.seconds())) {
                (Progress::Off, None) => ("Press Arm, and then play.".into(), theme::DIM),
                (Progress::Off, Some(seconds)) => {
                    (format!("A take of {}", clock(seconds)), theme::GREEN)
                }
                (Progress::WaitingForNote, _) => {
                    ("Waiting for the first note".into(), theme::AMBER)
                }
                (Progress::Recording { seconds }, _) => {
                    (format!("Recording {}", clock(seconds.into())), theme::RED)
                }
                (Progress::Stopping, _) => {
                    ("Waiting for the host to run its audio".into(), theme::AMBER)
                }
            };
        paint::line(ui, row, &status, theme::CODE, colour);
        if recorder.progress() != Progress::Off {
            ui.ctx().request_repaint_after_secs(0.1);
        }
    }

    fn save_buttons(&mut self, ui: &mut Ui, mut row: Rect) {
        for (format, help) in [
            (ChipFormat::Disc, "A disc that plays it on a BBC Micro, on SHIFT-BREAK."),
            (ChipFormat::Vgz, "A gzipped VGM."),
            (ChipFormat::Vgm, "A VGM, for players and for real chips."),
        ] {
            let label = format!("Save .{}…", format.extension());
            if Button::new(&label, help)
                .enabled(self.take.is_some())
                .show(ui, row.cut_right(88.0))
                .clicked()
            {
                self.saver.ask_to_save("Save the take", &format!("take.{}", format.extension()));
            }
        }
        let rates = FRAME_RATES.map(|rate| format!("{rate} Hz"));
        let names: Vec<_> = ["Exact"].into_iter().chain(rates.iter().map(String::as_str)).collect();
        let help = "A VGM's timing: to the sample, or on whole frames for a machine's player.";
        tabs(ui, &mut row, 72.0, &names, help, &mut self.frame_rate_tab);
    }

    fn save(&mut self, path: &Path) -> Result<()> {
        let format = ChipFormat::of_extension(&extension(path))
            .context("its name must end in .vgm, .vgz or .ssd")?;
        let captured =
            self.take.as_ref().and_then(|take| take.capture(format)).context("there is no take")?;
        ensure!(captured.log.has_sound(), "nothing in the take can be heard on a real chip");
        let name = PathBuf::from(path.file_stem().unwrap_or_default()).display().to_string();
        let remarks = remarks(&captured, format);
        let tag = captured.tag.named(&name, "").named(&self.title, &self.author);
        let frame_rate = self.frame_rate_tab.checked_sub(1).map(|tab| FRAME_RATES[tab]);
        let file = format.encode(&captured.log, frame_rate, &tag);
        let file = file.map_err(|error| match error.downcast_ref() {
            Some(DoesNotFit { .. }) => {
                anyhow!("{error}. The beebtone command can shorten a .vgm to fit")
            }
            None => error,
        })?;
        write_whole(path, &file.bytes)?;
        self.remarks = (format!("In {name}.{}", format.extension()), remarks);
        Ok(())
    }

    fn show_remarks(&self, ui: &mut Ui, rect: Rect) {
        paint::screen(ui, rect);
        let (heading, remarks) = &self.remarks;
        let ui = &mut child_ui(ui, rect.shrink2(vec2(10.0, 8.0)), "remarks");
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            let mut line = |text: &str, colour| {
                ui.add(Label::new(RichText::new(text).font(theme::BODY).color(colour)).wrap())
            };
            if self.take.is_none() {
                line("What real chips leave out of a take is listed here.", theme::FAINT);
                return;
            }
            line(heading, theme::TEXT);
            if remarks.is_empty() {
                line("Nothing is left out.", theme::GREEN);
            }
            for remark in remarks {
                line(&formatting::sentence(remark), theme::AMBER);
            }
        });
    }
}

fn remarks(captured: &Captured, format: ChipFormat) -> Vec<String> {
    let summaries = [captured.losses.summary(), captured.differences.summary(format)];
    summaries.into_iter().flatten().chain(captured.warnings.iter().cloned()).collect()
}
