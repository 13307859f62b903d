//! The state that all panels and pages share.

use super::audition::Audition;
use super::document::Document;
use super::formatting::sentence;
use super::preferences::Preferences;
use super::theme;
use crate::envelope::graph::NoteAge;
use crate::plugin::Report;
use crate::synth::{ChannelStatus, MidiChannel, Patch};

/// The age of a sounding note, and the colour in which plots mark it.
pub type Playhead = (NoteAge, egui::Color32);

pub struct EditorState {
    pub document: Document,
    pub audition: Audition,
    pub preferences: Preferences,
    /// The audio thread's latest account of what is sounding.
    pub report: Report,
    /// The MIDI channel on which the on-screen keyboard plays while General MIDI is on.
    pub song_channel: MidiChannel,
    /// The text in the message strip, which is shown until the next click or edit.
    pub notice: Option<Notice>,
}

pub struct Notice {
    pub text: String,
    pub colour: egui::Color32,
}

impl EditorState {
    pub fn patch(&mut self) -> &mut Patch {
        &mut self.document.setup.patch
    }

    /// Returns a playhead for each sounding note that passes `test`.
    pub fn playheads(&self, test: impl Fn(&ChannelStatus) -> bool) -> Vec<Playhead> {
        let notes = self.report.notes().filter(|(_, note)| test(note));
        notes.map(|(channel, note)| (note.age, theme::channel_colour(channel))).collect()
    }

    pub fn show_notice(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice { text: text.into(), colour: theme::GREEN });
    }

    pub fn show_warning(&mut self, text: &str) {
        self.notice = Some(Notice { text: sentence(text), colour: theme::AMBER });
    }

    /// Returns the result's value, or shows its error in the message strip and returns `None`.
    pub fn ok_or_show_error<T>(&mut self, result: anyhow::Result<T>) -> Option<T> {
        if let Err(error) = &result {
            self.notice =
                Some(Notice { text: sentence(&format!("{error:#}")), colour: theme::RED });
        }
        result.ok()
    }
}
