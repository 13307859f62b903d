//! The pages, of which one is shown at a time.

mod band;
mod drums;
mod envelope;
mod graph;
mod listing;
mod parts;
mod play;
mod presets;
mod record;
mod table;

use egui::{Rect, Ui};

use super::layout::{Cut, ROW_HEIGHT, child_ui};
use super::state::EditorState;
use super::widgets::{Button, paint};
use crate::envelope::graph::GRAPHS;
use crate::settings::Setup;
use crate::settings::presets::Library;
use crate::settings::relevance::Relevance;
use crate::synth::{ENVELOPES, Part, SoundId};

/// The height of the hint line at the foot of a page.
const HINT_HEIGHT: f32 = 17.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Page {
    Play,
    Envelope,
    Parts,
    Table,
    Drums,
    Graph,
    Listing,
    Band,
    Record,
    Presets,
}

impl Page {
    pub const ALL: [Self; 10] = [
        Self::Play,
        Self::Envelope,
        Self::Parts,
        Self::Table,
        Self::Drums,
        Self::Graph,
        Self::Listing,
        Self::Band,
        Self::Record,
        Self::Presets,
    ];

    /// Returns the page on which to start editing a sound.
    fn showing(relevance: &Relevance) -> Self {
        let is_kit = relevance.tone_keys().is_err() && relevance.drum_kit().is_ok();
        if is_kit { Self::Drums } else { Self::Play }
    }

    pub fn name_and_help(self) -> (&'static str, &'static str) {
        match self {
            Self::Play => ("Play", "The wave, ADSR, vibrato and echo, which act on any sound."),
            Self::Envelope => ("Envelope", "The four ENVELOPEs, which shape pitch and level."),
            Self::Parts => ("Parts", "What each part plays, and how the keys play it."),
            Self::Table => ("Table", "Draw levels, vibrato, chords and waves, step by step."),
            Self::Drums => ("Drums", "The volume, decay and tuning of the kit's drums."),
            Self::Graph => ("Graph", "Curves that move level, pan, frequency and pulse width."),
            Self::Listing => ("Listing", "Play a BBC BASIC program from the keys."),
            Self::Band => ("Band", "A sound for each MIDI channel, with its level, mute and solo."),
            Self::Record => {
                ("Record", "Save a performance as a VGM, or as a disc for a BBC Micro.")
            }
            Self::Presets => ("Presets", "Browse, save and open sounds."),
        }
    }
}

pub struct Pages {
    shown: Page,
    previous: Page,
    play: play::PlayPage,
    envelope: envelope::EnvelopePage,
    table: table::TablePage,
    drums: drums::DrumsPage,
    graph: graph::GraphPage,
    pub listing: listing::ListingPage,
    band: band::BandPage,
    record: record::RecordPage,
    pub presets: presets::PresetsPage,
}

impl Pages {
    pub fn new(library: Library) -> Self {
        let (play, envelope, table, drums, graph, listing, band, record) = Default::default();
        let (shown, presets) = (Page::Play, presets::PresetsPage::new(library));
        Self {
            shown,
            previous: shown,
            play,
            envelope,
            table,
            drums,
            graph,
            listing,
            band,
            record,
            presets,
        }
    }

    pub fn shown(&self) -> Page {
        self.shown
    }

    pub fn select(&mut self, page: Page) {
        if matches!(page, Page::Presets | Page::Band) {
            self.presets.rescan();
        }
        self.previous = std::mem::replace(&mut self.shown, page);
    }

    /// Selects, on each page with tabs, the first envelope, table or graph that the patch uses.
    pub fn select_tabs_used_by(&mut self, setup: &Setup) {
        let relevance = Relevance::of(setup);
        let mut sources = Part::AS_SHOWN.into_iter().filter(|part| relevance.source(*part).is_ok());
        self.envelope.slot = sources
            .find_map(|part| setup.patch.sound.parts[part].source.envelope_slot())
            .or_else(|| (0..ENVELOPES).find(|slot| relevance.envelope(*slot).is_ok()))
            .unwrap_or(0);
        self.table.select_used(&setup.patch, &relevance);
        self.graph.index = (0..GRAPHS).find(|index| relevance.graph(*index).is_ok()).unwrap_or(0);
    }

    /// Returns the parts whose sound the page on show is editing, if it is about some and not all.
    pub fn parts_on_show(&self, relevance: &Relevance) -> Vec<Part> {
        match self.shown {
            Page::Envelope => relevance.parts_playing(self.envelope.slot).collect(),
            Page::Table => self.table.part().into_iter().collect(),
            Page::Drums => vec![Part::Noise],
            _ => Vec::new(),
        }
    }

    /// Selects a page or, if it is already shown, returns to the previous one.
    pub fn toggle(&mut self, page: Page) {
        self.select(if self.shown == page { self.previous } else { page });
    }

    pub fn show(&mut self, ui: &mut Ui, rect: Rect, state: &mut EditorState) {
        let ui = &mut child_ui(ui, rect, self.shown.name_and_help().0);
        self.envelope.last_keys.follow(state);
        match self.shown {
            Page::Play => self.play.show(ui, rect, state),
            Page::Envelope => self.envelope.show(ui, rect, state),
            Page::Parts => parts::show(ui, rect, state),
            Page::Table => self.table.show(ui, rect, state),
            Page::Drums => self.drums.show(ui, rect, state),
            Page::Graph => self.graph.show(ui, rect, state),
            Page::Listing if state.document.edited() != SoundId::MAIN => {
                no_listing(ui, rect, state)
            }
            Page::Listing => self.listing.show(ui, rect, state),
            Page::Band => {
                if self.band.show(ui, rect, state, self.presets.entries()) {
                    self.select_tabs_used_by(&state.document.setup);
                    self.select(Page::showing(&state.document.relevance));
                }
            }
            Page::Record => self.record.show(ui, rect, state),
            Page::Presets => self.presets.show(ui, rect, state),
        }
    }
}

/// Stands in for the Listing page while a channel's sound is being edited.
fn no_listing(ui: &mut Ui, mut rect: Rect, state: &mut EditorState) {
    let text = "A listing needs a whole chip to itself, so only the main sound can have one.";
    let button = Button::new("Edit main sound", "Points the pages at the main sound.");
    if paint::warning_with_button(ui, rect.cut_top(ROW_HEIGHT).middle(HINT_HEIGHT), text, button) {
        state.document.edit(SoundId::MAIN);
    }
}
