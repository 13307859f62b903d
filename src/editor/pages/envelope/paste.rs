//! Takes an ENVELOPE from pasted text, or offers a choice when there are several.

use std::path::Path;

use anyhow::{Result, bail, ensure};
use egui::{ScrollArea, Ui};

use crate::basic::{self, FoundEnvelope};
use crate::editor::layout::Cut;
use crate::editor::state::EditorState;
use crate::editor::widgets::{Keycap, dialog, paint, read_file};
use crate::editor::{theme, words};
use crate::formats::{extension, read_image};
use crate::settings::within_parameter_ranges;
use crate::synth::ENVELOPES;

/// The envelopes of a listing, and the reasons why any others could not be read.
pub struct Offer {
    found: Vec<Result<FoundEnvelope, basic::Error>>,
    /// On a disc or tape, the program that each is from.
    sources: Vec<String>,
}

/// From a listing, a disc or a tape.
pub fn open(state: &mut EditorState, slot: usize, path: &Path) -> Result<Option<Offer>> {
    let bytes = read_file(path)?;
    let Some(volume) = read_image(&bytes, &extension(path)).transpose()? else {
        return take(state, slot, &basic::decode(&bytes)?);
    };
    let all = volume.envelopes().into_iter();
    let (sources, found): (Vec<_>, _) =
        all.map(|(file, found)| (file.name.to_string(), Ok(found))).unzip();
    ensure!(
        !sources.is_empty(),
        "this {} has no ENVELOPE statement with 14 plain numbers",
        volume.medium
    );
    Ok(Some(Offer { found, sources }))
}

/// A single envelope goes into `slot`, whatever its own number.
pub fn take(state: &mut EditorState, slot: usize, text: &str) -> Result<Option<Offer>> {
    let found = basic::find_envelopes(text);
    match found.as_slice() {
        [] => bail!("found no ENVELOPE statement with 14 plain numbers, so nothing has changed"),
        [Ok(only)] => fill(state, [(slot, only)]),
        [Err(error), ..] if found.iter().all(Result::is_err) => {
            bail!("{error}, so nothing has changed")
        }
        _ => return Ok(Some(Offer { found, sources: Vec::new() })),
    }
    Ok(None)
}

fn fill<'a>(state: &mut EditorState, moves: impl IntoIterator<Item = (usize, &'a FoundEnvelope)>) {
    let mut news = Vec::new();
    for (slot, found) in moves {
        let envelope = within_parameter_ranges(found.envelope);
        state.patch().envelopes[slot] = envelope;
        let clamp = if envelope == found.envelope { "" } else { ", with a level clamped to 127" };
        news.push(format!("Envelope {} took ENVELOPE {}{clamp}.", slot + 1, found.number));
    }
    state.tell(news.join(" "));
}

impl Offer {
    /// False once it has been answered.
    pub fn show(&self, ui: &Ui, state: &mut EditorState, slot: usize) -> bool {
        let is_answered = dialog::show(ui.ctx(), "Envelopes to choose from", 720.0, |ui| {
            ui.weak(format!(
                "Choose one for Envelope {}, or take the first four in order.",
                slot + 1
            ));
            ui.add_space(4.0);
            let chosen =
                ScrollArea::vertical().max_height(300.0).show(ui, |ui| self.list(ui)).inner;
            let takes_all =
                dialog::key_row(ui, Keycap::new("Take all", "Fills the envelopes from 1 up."));
            if takes_all {
                fill(state, (0..ENVELOPES).zip(self.found.iter().flatten()));
            } else if let Some(chosen) = chosen {
                fill(state, [(slot, chosen)]);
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
                    let key = Keycap::new("Take", "Replaces the envelope on show.").named(&name);
                    if key.show(ui, row.cut_left(52.0)).clicked() {
                        chosen = Some(found);
                    }
                    if let Some(source) = self.sources.get(index) {
                        paint::line(ui, row.cut_left(96.0), source, theme::VALUE, theme::DIM);
                    }
                    let statement = found.envelope.statement(usize::from(found.number as u8));
                    paint::line(ui, row, &statement.to_string(), theme::CODE, theme::CYAN);
                }
                Err(error) => paint::warning(ui, row, &words::sentence(&error.to_string())),
            }
        }
        chosen
    }
}
