//! The Band page: each MIDI channel's sound and level, and how the channels share the chips.

mod channels;
mod chooser;

use egui::{Rect, Ui, vec2};

use self::channels::Request;
use self::chooser::Chooser;
use super::HINT_HEIGHT;
use super::presets::Entry;
use crate::editor::document::Document;
use crate::editor::layout::Cut;
use crate::editor::state::EditorState;
use crate::editor::theme;
use crate::editor::widgets::{Controls, paint};
use crate::settings::Setup;
use crate::synth::{MidiChannel, PROGRAMS, Priority};

#[derive(Default)]
pub struct BandPage {
    chooser: Chooser,
}

impl BandPage {
    /// Returns whether the user has asked to go and edit a sound.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        mut rect: Rect,
        state: &mut EditorState,
        presets: &[Entry],
    ) -> bool {
        state.document.unfocus();
        hint(ui, rect.cut_bottom(HINT_HEIGHT), &state.document);
        let mut row = rect.cut_top(32.0);
        let controls = &mut Controls::new(ui, state, theme::CYAN);
        controls.knob(row.cut_left(84.0).expand2(vec2(0.0, 2.0)), "chips", "Chips");
        controls.selector(row.cut_left(196.0), "priority", "Priority");
        controls.knob(
            row.cut_right(120.0).expand2(vec2(0.0, 2.0)),
            "noise_channel",
            "Drum channel",
        );
        controls.selector(row.cut_right(112.0), "gm_bank", "Bank");
        controls.switch(row.cut_right(104.0), "general_midi", "General MIDI");

        let request = channels::show(ui, rect, state);
        if let Some((Request::Edit, channel)) = request {
            make_editable(channel, state);
        }
        state.document.focus();
        if let Some((request, channel)) = request {
            pick(channel, state);
            if request == Request::Choose {
                self.chooser.open(channel, state);
            }
        }
        self.chooser.show(ui.ctx(), state, presets);
        matches!(request, Some((Request::Edit, _)))
    }
}

/// Points the keyboard at a channel, and the pages at the sound that it plays.
fn pick(channel: MidiChannel, state: &mut EditorState) {
    state.picked_channel = channel;
    state.document.edit(state.document.setup.band.sound_on(channel));
}

/// A General MIDI program has no settings, so its channel is given a copy that has.
fn make_editable(channel: MidiChannel, state: &mut EditorState) {
    let Some(number) = channels::program_on(channel, state) else { return };
    let (setup, program) = (&mut state.document.setup, &PROGRAMS[usize::from(number)]);
    let mut preset = Setup::of_member(&setup.band.members[channel]);
    preset.patch.sound = setup.patch.machine.gm_bank.sound(number, &setup.patch.sound);
    preset.patch.sound.mode = setup.patch.mode_in_force();
    let outcome = setup.put_on_channel(channel, program.name, &preset);
    state.ok_or_show_error(outcome);
}

fn hint(ui: &mut Ui, row: Rect, document: &Document) {
    let (setup, relevance) = (&document.setup, &document.relevance);
    let (machine, has_sounds) = (&setup.patch.machine, setup.band.has_sounds());
    if machine.mpe && has_sounds {
        paint::warning(ui, row, "Every channel plays channel 1's sound, until you turn MPE off.");
    } else if let (true, Err(reason)) = (machine.general_midi, relevance.programs()) {
        paint::warning(ui, row, &reason.to_string());
    } else if has_sounds {
        let text = "The channels share the chips' voices. Host automation moves only the main \
            sound, so use MIDI controllers for the others.";
        paint::hint(ui, row, text);
    } else if let (true, Err(reason)) = (machine.priority != Priority::Newest, relevance.priority())
    {
        paint::warning(ui, row, &reason.to_string());
    } else {
        paint::hint(ui, row, "Click a channel's sound to give that MIDI channel one of its own.");
    }
}
