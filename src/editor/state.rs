//! The state that all panels and pages share.

use super::audition::Audition;
use super::document::Document;
use super::formatting::sentence;
use super::preferences::Preferences;
use super::theme;
use crate::envelope::graph::NoteAge;
use crate::mos::Channel;
use crate::plugin::Report;
use crate::synth::{ChannelStatus, MidiChannel, Patch, Port};

/// The age of a sounding note, and the colour in which plots mark it.
pub type Playhead = (NoteAge, egui::Color32);

pub struct EditorState {
    pub document: Document,
    pub audition: Audition,
    pub preferences: Preferences,
    /// The audio thread's latest account of what is sounding.
    pub report: Report,
    /// The MIDI channel that was last picked on the Band page.
    pub picked_channel: MidiChannel,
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

    /// Returns the MIDI channel on which the editor plays the sound that is being edited.
    pub fn midi_channel(&self) -> MidiChannel {
        self.document.edited().channel().unwrap_or_else(|| self.main_channel())
    }

    /// Returns a MIDI channel that plays the main sound: the picked one, if it does.
    pub fn main_channel(&self) -> MidiChannel {
        let mut channels = std::iter::once(self.picked_channel).chain(Port::FIRST.channels());
        let plays_main = |at: &MidiChannel| self.document.setup.band.members[*at].own.is_none();
        channels.find(plays_main).unwrap_or_default()
    }

    /// Returns the channel on which the drum pads play the sound that is being edited.
    pub fn pads_channel(&self) -> MidiChannel {
        self.document.edited().channel().map_or(MidiChannel::NOISE_PADS, MidiChannel::pads)
    }

    /// Returns the sounding notes of the sound that is being edited.
    pub fn notes(&self) -> impl Iterator<Item = (Channel, ChannelStatus)> {
        self.report.notes().filter(|(_, note)| note.sound == self.document.edited())
    }

    /// Returns a playhead for each of those notes that passes `test`.
    pub fn playheads(&self, test: impl Fn(&ChannelStatus) -> bool) -> Vec<Playhead> {
        let notes = self.notes().filter(|(_, note)| test(note));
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
