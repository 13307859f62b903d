//! What every panel and page has to hand.

use super::audition::Audition;
use super::document::Document;
use super::theme;
use super::words::sentence;
use crate::envelope::graph::NoteAge;
use crate::plugin::Report;
use crate::synth::{ChannelStatus, MidiChannel, Patch};

pub type Playhead = (NoteAge, egui::Color32);

pub struct EditorState {
    pub document: Document,
    pub audition: Audition,
    pub report: Report,
    /// The one that the keyboard plays on, in General MIDI.
    pub song_channel: MidiChannel,
    /// Shown until the next click or edit.
    pub notice: Option<Notice>,
}

pub struct Notice {
    pub text: String,
    pub is_error: bool,
}

impl EditorState {
    pub fn patch(&mut self) -> &mut Patch {
        &mut self.document.setup.patch
    }

    /// The age of each sounding note that passes the test, and the colour of its channel.
    pub fn playheads(&self, test: impl Fn(&ChannelStatus) -> bool) -> Vec<Playhead> {
        let notes = self.report.notes().filter(|(_, note)| test(note));
        notes.map(|(channel, note)| (note.age, theme::channel_colour(channel))).collect()
    }

    pub fn tell(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice { text: text.into(), is_error: false });
    }

    /// Gives the value, or shows why there is none.
    pub fn check<T>(&mut self, result: anyhow::Result<T>) -> Option<T> {
        if let Err(error) = &result {
            self.notice = Some(Notice { text: sentence(&format!("{error:#}")), is_error: true });
        }
        result.ok()
    }
}
