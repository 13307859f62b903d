//! Imports an ENVELOPE from pasted text or a file, with a dialog to choose when there are several.

use anyhow::{Result, bail, ensure};
use egui::{ScrollArea, Ui};

use crate::basic::{self, FoundEnvelope};
use crate::editor::layout::Cut;
use crate::editor::state::EditorState;
use crate::editor::widgets::{Button, dialog, paint};
use crate::editor::{formatting, theme};
use crate::formats::{InputFile, read_image};
use crate::settings::within_parameter_ranges;
use crate::synth::ENVELOPES;

/// A dialog that lists the envelopes found, and the reasons why any others could not be read.
pub struct EnvelopeChooser {
    found: Vec<Result<FoundEnvelope, basic::Error>>,
    /// The name of the program that each envelope is from. It is empty unless they came from a disc
    /// or tape.
    sources: Vec<String>,
}

/// Imports from a listing, a disc or a tape. Returns a dialog if the user has to choose.
pub fn import_file(
    state: &mut EditorState,
    slot: usize,
    file: &InputFile,
) -> Result<Option<EnvelopeChooser>> {
    let Some(volume) = read_image(&file.bytes, &file.extension()).transpose()? else {
        return import_text(state, slot, &basic::decode(&file.bytes)?);
    };
    let all = volume.envelopes().into_iter();
    let (sources, found): (Vec<_>, _) =
        all.map(|(file, found)| (file.name.to_string(), Ok(found))).unzip();
    ensure!(
        !sources.is_empty(),
        "this {} has no ENVELOPE statement with 14 plain numbers",
        volume.medium
    );
    Ok(Some(EnvelopeChooser { found, sources }))
}

/// Imports from text. A single envelope goes into `slot`, whatever its own number. If there are
/// several, this returns a dialog to choose from.
pub fn import_text(
    state: &mut EditorState,
    slot: usize,
    text: &str,
) -> Result<Option<EnvelopeChooser>> {
    let found = basic::find_envelopes(text);
    match found.as_slice() {
        [] => bail!("found no ENVELOPE statement with 14 plain numbers, so nothing has changed"),
        [Ok(only)] => set_envelopes(state, [(slot, only)]),
        [Err(error), ..] if found.iter().all(Result::is_err) => {
            bail!("{error}, so nothing has changed")
        }
        _ => return Ok(Some(EnvelopeChooser { found, sources: Vec::new() })),
    }
    Ok(None)
}

fn set_envelopes<'a>(
    state: &mut EditorState,
    assignments: impl IntoIterator<Item = (usize, &'a FoundEnvelope)>,
) {
    let mut messages = Vec::new();
    for (slot, found) in assignments {
        let envelope = within_parameter_ranges(found.envelope);
        state.patch().sound.envelopes[slot] = envelope;
        let clamp = if envelope == found.envelope { "" } else { ", with a level clamped to 127" };
        messages.push(format!("Envelope {} took ENVELOPE {}{clamp}.", slot + 1, found.number));
    }
    state.show_notice(messages.join(" "));
}

impl EnvelopeChooser {
    /// Shows the dialog, and returns whether it is still open.
    pub fn show(&self, ui: &Ui, state: &mut EditorState, slot: usize) -> bool {
        let is_answered = dialog::show(ui.ctx(), "Envelopes to choose from", 720.0, |ui| {
            ui.weak(format!(
                "Choose one for Envelope {}, or take the first four in order.",
                slot + 1
            ));
            ui.add_space(4.0);
            let chosen =
                ScrollArea::vertical().max_height(300.0).show(ui, |ui| self.list(ui)).inner;
            let takes_all = dialog::confirm_row(
                ui,
                Button::new("Take all", "Replaces Envelopes 1 to 4, in order."),
            );
            if takes_all {
                set_envelopes(state, (0..ENVELOPES).zip(self.found.iter().flatten()));
            } else if let Some(chosen) = chosen {
                set_envelopes(state, [(slot, chosen)]);
            }
            takes_all || chosen.is_some()
        });
        is_answered == Some(false)
    }

    fn list(&self, ui: &mut Ui) -> Option<&FoundEnvelope> {
        let mut chosen = None;
        for (index, found) in self.found.iter().enumerate() {
            let mut row = dialog::row(ui);
            match found {
                Ok(found) => {
                    let name = format!("Take envelope {} of the listing", index + 1);
                    let button =
                        Button::new("Take", "Replaces the selected envelope.").named(&name);
                    if button.show(ui, row.cut_left(52.0)).clicked() {
                        chosen = Some(found);
                    }
                    if let Some(source) = self.sources.get(index) {
                        paint::line(ui, row.cut_left(96.0), source, theme::VALUE, theme::DIM);
                    }
                    let statement = found.envelope.statement(usize::from(found.number as u8));
                    paint::line(ui, row, &statement.to_string(), theme::CODE, theme::CYAN);
                }
                Err(error) => paint::warning(ui, row, &formatting::sentence(&error.to_string())),
            }
        }
        chosen
    }
}
