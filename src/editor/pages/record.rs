//! The Record page: records a performance (a take), and saves it for real chips, as it was played
//! or arranged, or as a WAV. It also has the switches that make the instrument sound as the file will.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};
use egui::{Label, Rect, RichText, ScrollArea, Ui, vec2};

use super::HINT_HEIGHT;
use crate::editor::layout::{Cut, ROW_HEIGHT, child_ui};
use crate::editor::state::EditorState;
use crate::editor::widgets::{
    Button, Controls, FileChooser, NumberField, TextField, WavSaver, paint, tabs,
};
use crate::editor::{formatting, theme};
use crate::export::{
    Captured, ChipFormat, ChipTarget, FRAME_RATES, MAX_TAKE_SECONDS, OutputKind, Take,
    capture_score,
};
use crate::formats::{DoesNotFit, extension, write_midi, write_whole};
use crate::plugin::Progress;
use crate::score::Score;

const MAX_LOOP_BEATS: u32 = 4096;

#[derive(Default)]
pub struct RecordPage {
    /// The most recent take that had any notes.
    take: Option<Box<Take>>,
    title: String,
    author: String,
    options: Options,
    /// The options with which the take was last reviewed.
    reviewed: Option<Options>,
    saver: FileChooser,
    wav_saver: WavSaver,
    remarks: Remarks,
}

/// The switches that decide what a file of the take holds.
#[derive(Clone, Copy, Default, PartialEq)]
struct Options {
    /// The selected timing tab: 0 for exact timing, or else 1 plus an index into [`FRAME_RATES`].
    frame_rate_tab: usize,
    arranges: bool,
    soft_bass: bool,
    loops: bool,
    loop_beats: u32,
}

impl Options {
    fn loop_seconds(self, take: &Take) -> Option<f64> {
        self.loops.then(|| take.seconds_to_beat(self.loop_beats))
    }

    fn target(self, format: ChipFormat) -> ChipTarget {
        format.on_frames(self.frame_rate_tab.checked_sub(1).map(|tab| FRAME_RATES[tab]))
    }
}

/// What the page says about a file.
#[derive(Default)]
struct Remarks {
    heading: String,
    /// What the arranger chose, if the take is arranged.
    choices: Vec<String>,
    /// The ways in which the file differs from what was heard.
    differences: Vec<String>,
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
        let mut row = rect.cut_top(ROW_HEIGHT);
        let controls = &mut Controls::new(ui, state, theme::CYAN);
        controls.undimmed_switch(row.cut_right(100.0), "soft_bass", "Soft bass");
        controls.switch(row.cut_right(100.0), "real_chip", "Real chip");
        self.options.soft_bass = state.patch().machine.soft_bass;
        self.transport(ui, row, state);

        let mut row = rect.cut_top(ROW_HEIGHT);
        let help = "Makes the take into a tune, a bass, a third voice and drums, for one chip.";
        let arrange = Button::new("Arrange", help).lit(self.options.arranges, theme::CYAN);
        self.options.arranges ^= arrange.show(ui, row.cut_right(100.0)).clicked();
        self.loop_controls(ui, &mut row);
        let [title, author] = row.columns([1.0; 2]);
        TextField::new("Title").show(ui, title, &mut self.title);
        TextField::new("Author").show(ui, author, &mut self.author);
        self.save_buttons(ui, rect.cut_top(ROW_HEIGHT), state);
        // A review plays the whole take, so it waits until a drag is over.
        let is_dragging = ui.input(|input| input.pointer.any_down());
        if !is_dragging && self.reviewed.replace(self.options) != Some(self.options) {
            state.ok_or_show_error(self.review_take());
        }
        if let Some(path) = self.saver.show(ui.ctx()) {
            let saved = self.save(&path).with_context(|| format!("cannot save {}", path.display()));
            if state.ok_or_show_error(saved).is_some() {
                state.show_notice(format!("Saved {}.", path.display()));
            }
        }
        self.show_remarks(ui, rect);
    }

    fn keep_take(&mut self, take: Box<Take>, state: &mut EditorState) {
        if take.seconds().is_none() {
            return state.show_notice("No note was played.");
        }
        self.options.loop_beats = take.likely_loop_beats();
        (self.take, self.reviewed) = (Some(take), None);
    }

    /// Shows the Loop switch and the loop's length, cut from the right of `row`.
    fn loop_controls(&mut self, ui: &mut Ui, row: &mut Rect) {
        let Options { loops, loop_beats, .. } = &mut self.options;
        let help = "Makes the file play the take over and over, in time.";
        let button = Button::new("Loop", help).lit(*loops, theme::CYAN);
        *loops ^= button.show(ui, row.cut_right(100.0)).clicked();
        let cell = row.cut_right(96.0);
        let Some(take) = self.take.as_ref().filter(|_| *loops) else { return };
        let help = "The length of the loop from the take's first note, at the host's tempo.";
        let (range, default) = (1..=MAX_LOOP_BEATS, take.likely_loop_beats());
        let field = NumberField { label: "Beats", unit: "", help, range, default };
        *loop_beats = field.show(ui, cell, *loop_beats).unwrap_or(*loop_beats);
    }

    /// Says what a file of the take would be like.
    fn review_take(&mut self) -> Result<()> {
        let Some(take) = &self.take else { return Ok(()) };
        let (formats, heading): (&[_], _) = if self.options.arranges {
            (&[ChipFormat::Disc], "Arranged for a disc")
        } else {
            (&[ChipFormat::Vgm, ChipFormat::Disc], "On real chips, as a VGM")
        };
        // If this take cannot be played, the remarks on the last one must not stay.
        self.remarks = Remarks::default();
        let (_, remarks) = self.capture(take, formats)?;
        self.remarks = Remarks { heading: heading.into(), ..remarks };
        Ok(())
    }

    /// Plays the take for the first of the formats. The remarks also name the settings that the
    /// others would lose.
    fn capture(&self, take: &Take, formats: &[ChipFormat]) -> Result<(Captured, Remarks)> {
        let Options { arranges, soft_bass, .. } = self.options;
        let (target, mut remarks) = (self.options.target(formats[0]), Remarks::default());
        remarks.differences.extend(take.gaps());
        let mut captured = if arranges {
            let (arrangement, setup) = take.arrange(soft_bass && target.carries_soft_bass())?;
            remarks.choices = arrangement.summary;
            capture_score(&arrangement.score, &setup, target)?
        } else {
            remarks.differences.extend(take.lost_settings(formats));
            take.capture(target, soft_bass)?
        };
        if let Some(seconds) = self.options.loop_seconds(take) {
            captured.log = captured.log.looped(seconds);
            remarks.choices.push(format!("it loops after {seconds:.2} seconds"));
        }
        let summaries = [
            captured.losses.summary().filter(|_| !arranges),
            captured.differences.summary(target.format),
            (soft_bass && !target.carries_soft_bass())
                .then(|| "a VGM on frames has no soft bass, so choose Exact to keep it".into()),
        ];
        remarks
            .differences
            .extend(summaries.into_iter().flatten().chain(captured.warnings.clone()));
        Ok((captured, remarks))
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

    fn save_buttons(&mut self, ui: &mut Ui, mut row: Rect, state: &mut EditorState) {
        let has_take = self.take.is_some();
        for (extension, is_enabled, help) in [
            ("ssd", has_take, "A disc that plays it on a BBC Micro, on SHIFT-BREAK."),
            ("vgz", has_take, "A gzipped VGM."),
            ("vgm", has_take, "A VGM, for players and for real chips."),
            (
                "mid",
                has_take && self.options.arranges,
                "The arrangement's four tracks, for the Real Chip preset to play. It needs Arrange.",
            ),
        ] {
            let label = format!("Save .{extension}…");
            if Button::new(&label, help).enabled(is_enabled).show(ui, row.cut_right(88.0)).clicked()
            {
                self.saver.ask_to_save("Save the take", &format!("take.{extension}"));
            }
        }
        let button = WavSaver::button("The take as you heard it, once through.").enabled(has_take);
        let render = |_: &_| self.take.as_ref().context("there is no take")?.wav();
        self.wav_saver.show(ui, row.cut_right(88.0), state, button, Some("take"), render);
        let rates = FRAME_RATES.map(|rate| format!("{rate} Hz"));
        let names: Vec<_> = ["Exact"].into_iter().chain(rates.iter().map(String::as_str)).collect();
        let help = "A VGM's timing: to the sample, or on whole frames for a machine's player.";
        tabs(ui, &mut row, 54.0, &names, help, &mut self.options.frame_rate_tab);
    }

    fn save(&mut self, path: &Path) -> Result<()> {
        let take = self.take.as_ref().context("there is no take")?;
        let name = PathBuf::from(path.file_stem().unwrap_or_default()).display().to_string();
        let (bytes, remarks) = match OutputKind::of_extension(&extension(path)) {
            Some(OutputKind::Chips(format)) => self.chip_file(take, format, &name)?,
            Some(OutputKind::Midi) if self.options.arranges => self.midi_file(take)?,
            _ => bail!("its name must end in .vgm, .vgz or .ssd, or in .mid if Arrange is on"),
        };
        write_whole(path, &bytes)?;
        self.remarks = Remarks { heading: format!("In {name}.{}", extension(path)), ..remarks };
        Ok(())
    }

    /// `name` is the title, unless the user has typed one.
    fn chip_file(&self, take: &Take, format: ChipFormat, name: &str) -> Result<(Vec<u8>, Remarks)> {
        let target = self.options.target(format);
        let (captured, remarks) = self.capture(take, &[format])?;
        ensure!(captured.log.has_sound(), "nothing in the take can be heard on a real chip");
        let tag = captured.tag.named(name, "").named(&self.title, &self.author);
        let file =
            target.encode(&captured.log, &tag).map_err(|error| match error.downcast_ref() {
                Some(DoesNotFit { .. }) => {
                    anyhow!("{error}. The beebtone command can shorten a .vgm to fit")
                }
                None => error,
            })?;
        Ok((file.bytes, remarks))
    }

    fn midi_file(&self, take: &Take) -> Result<(Vec<u8>, Remarks)> {
        let (arrangement, _) = take.arrange(self.options.soft_bass)?;
        let (title, author) = (self.title.clone(), self.author.clone());
        let loop_seconds = self.options.loop_seconds(take).map(|seconds| 0.0..seconds);
        let score = Score { title, author, loop_seconds, ..arrangement.score };
        let (choices, differences) = (arrangement.summary, take.gaps().collect());
        Ok((write_midi(&score)?, Remarks { choices, differences, ..Remarks::default() }))
    }

    fn show_remarks(&self, ui: &mut Ui, rect: Rect) {
        paint::screen(ui, rect);
        let Remarks { heading, choices, differences } = &self.remarks;
        let ui = &mut child_ui(ui, rect.shrink2(vec2(10.0, 8.0)), "remarks");
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            let mut line = |text: &str, colour| {
                ui.add(Label::new(RichText::new(text).font(theme::BODY).color(colour)).wrap())
            };
            if self.take.is_none() {
                line("What real chips leave out of a take is listed here.", theme::FAINT);
                return;
            }
            if heading.is_empty() {
                return;
            }
            line(heading, theme::TEXT);
            for choice in choices {
                line(&formatting::sentence(choice), theme::DIM);
            }
            if !self.options.arranges && differences.is_empty() {
                line("Nothing is left out.", theme::GREEN);
            }
            for remark in differences {
                line(&formatting::sentence(remark), theme::AMBER);
            }
        });
    }
}
