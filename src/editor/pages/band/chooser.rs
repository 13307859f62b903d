//! The dialog that chooses a MIDI channel's sound.

use anyhow::Result;
use egui::{Context, Rect, Ui, vec2};

use super::channels::program_on;
use super::pick;
use crate::editor::layout::Cut;
use crate::editor::pages::presets::{Entry, introduce};
use crate::editor::state::EditorState;
use crate::editor::widgets::{Button, FileChooser, TextField, dialog, paint, sound_list, tabs};
use crate::formats::FileKind;
use crate::settings::presets::{Preset, PresetFile};
use crate::synth::{FAMILIES, MidiChannel, PROGRAMS, Sound, SoundId};

const SIZE: [f32; 2] = [860.0, 372.0];
const PRESETS_TAB: usize = 0;
const PROGRAMS_TAB: usize = 1;

enum Choice {
    Preset(PresetFile),
    Program(u8),
    MainSound,
    File,
}

#[derive(Default)]
pub struct Chooser {
    channel: MidiChannel,
    is_open: bool,
    tab: usize,
    search: String,
    opener: FileChooser,
}

impl Chooser {
    pub fn open(&mut self, channel: MidiChannel, state: &EditorState) {
        let plays_program =
            state.document.edited() == SoundId::MAIN && program_on(channel, state).is_some();
        self.tab = if plays_program { PROGRAMS_TAB } else { PRESETS_TAB };
        (self.channel, self.is_open, self.search) = (channel, true, String::new());
    }

    pub fn show(&mut self, context: &Context, state: &mut EditorState, presets: &[Entry]) {
        if let Some(file) = self.opener.show_and_read(context) {
            let loaded = file.and_then(|file| {
                let name = file.path.file_stem().unwrap_or_default().to_string_lossy();
                self.load(state, &Preset::of_preset_or_instrument(&file)?, "", &name)
            });
            state.ok_or_show_error(loaded);
        }
        if !self.is_open {
            return;
        }
        let title = format!("Sound for MIDI channel {}", self.channel.ordinal());
        let answer = dialog::show(context, &title, SIZE[0], |ui| self.contents(ui, state, presets));
        self.is_open = matches!(answer, Some(None));
        if let Some(choice) = answer.flatten() {
            let outcome = self.take(choice, state);
            state.ok_or_show_error(outcome);
        }
    }

    fn contents(&mut self, ui: &mut Ui, state: &EditorState, presets: &[Entry]) -> Option<Choice> {
        let mut row = dialog::row(ui);
        let help = "Lists the presets that fit on a channel, or General MIDI's sounds.";
        tabs(ui, &mut row, 136.0, &["Preset sounds", "General MIDI sounds"], help, &mut self.tab);
        TextField::new("Search").show(ui, row.cut_left(160.0), &mut self.search);
        let mut choice = None;
        for (label, help, its_choice) in [
            ("Open…", "Takes a preset file, or a .dmp or .fui tracker instrument.", Choice::File),
            ("Main sound", "Takes away the channel's own sound.", Choice::MainSound),
        ] {
            if Button::new(label, help).show(ui, row.cut_right(90.0)).clicked() {
                choice = Some(its_choice);
            }
        }

        ui.add_space(3.0);
        let list = ui.allocate_space(vec2(ui.available_width(), SIZE[1])).1;
        let current = match state.document.setup.band.members[self.channel].own.as_deref() {
            Some(own) => &own.name,
            None => program_on(self.channel, state).map_or("", |at| PROGRAMS[usize::from(at)].name),
        };
        let (clicked, about) = match self.tab {
            PRESETS_TAB => self.list_presets(ui, list, presets, current),
            _ => (self.list_programs(ui, list, current), ""),
        };
        ui.add_space(3.0);
        let mut foot = dialog::row(ui);
        dialog::close_button(ui, foot.cut_right(84.0), "Cancel");
        paint::hint(ui, foot, about);
        clicked.or(choice)
    }

    /// Returns the preset that is clicked, and the description of the one under the pointer.
    fn list_presets<'a>(
        &self,
        ui: &mut Ui,
        rect: Rect,
        presets: &'a [Entry],
        current: &str,
    ) -> (Option<Choice>, &'a str) {
        let found = presets.iter().filter(|it| it.fits_a_channel() && it.matches(&self.search));
        let found: Vec<_> = found.map(|entry| entry.listed(entry.file.name == current)).collect();
        let pointed = sound_list::show(ui, rect, &found, false);
        let clicked = pointed.clicked.map(|entry| Choice::Preset(entry.file.clone()));
        (clicked, pointed.hovered.map_or("", Entry::about))
    }

    fn list_programs(&self, ui: &mut Ui, rect: Rect, current: &str) -> Option<Choice> {
        let entries = (0..=u8::MAX).zip(&PROGRAMS).map(|(value, program)| {
            let (name, category_index) = (program.name, usize::from(value) / 8);
            let category = FAMILIES[category_index];
            sound_list::Entry { name, category, category_index, is_current: name == current, value }
        });
        let found = entries.filter(|it| sound_list::matches(&self.search, &[it.name, it.category]));
        sound_list::show(ui, rect, &found.collect::<Vec<_>>(), false).clicked.map(Choice::Program)
    }

    fn take(&mut self, choice: Choice, state: &mut EditorState) -> Result<()> {
        match choice {
            Choice::Preset(file) => self.load(state, &file.load()?, &file.category, &file.name)?,
            Choice::Program(number) => self.take_program(number, state)?,
            Choice::MainSound => self.clear(state),
            Choice::File => {
                let kinds = &[FileKind::Preset, FileKind::Instrument];
                self.opener.ask_to_open("Open a preset or a tracker instrument", kinds);
            }
        }
        Ok(())
    }

    fn load(
        &self,
        state: &mut EditorState,
        preset: &Preset,
        category: &str,
        name: &str,
    ) -> Result<()> {
        state.document.load_on_channel(self.channel, name, preset.setup.clone())?;
        introduce(state, preset, category, name);
        Ok(())
    }

    fn clear(&self, state: &mut EditorState) {
        state.document.edit(SoundId::MAIN);
        if state.document.setup.band.members[self.channel].own.is_some() {
            state.document.setup.clear_channel(self.channel);
        }
        pick(self.channel, state);
    }

    /// While General MIDI is on, the program becomes the channel's parameter, so that a song's program
    /// changes still act. Otherwise the channel gets a copy as its own sound.
    fn take_program(&self, number: u8, state: &mut EditorState) -> Result<()> {
        self.clear(state);
        if program_on(self.channel, state).is_some() {
            state.patch().machine.programs[self.channel] = number;
            // A program change overrides the parameter until the parameter changes. The user may
            // have chosen the value that it already has, so the engine is told directly.
            if state.report.midi_channels[self.channel].program.is_some() {
                state.audition.link.choose_program(self.channel, number);
            }
            return Ok(());
        }
        let (mut preset, program) = (Preset::default(), &PROGRAMS[usize::from(number)]);
        preset.setup.patch.sound = state.patch().machine.gm_bank.sound(number, &Sound::default());
        self.load(state, &preset, FAMILIES[usize::from(number) / 8], program.name)
    }
}
