//! The Listing page's buttons for sound effects.

use egui::{Rect, Ui};

use crate::editor::layout::{Cut, GAP, ROW_HEIGHT};
use crate::editor::state::EditorState;
use crate::editor::theme;
use crate::editor::widgets::{Button, WavSaver, paint};
use crate::effect::{Effect, Kind, random_seed};
use crate::export::note;

pub const WIDTH: f32 = 176.0;

const MUTATED: &str = " mutated";
const NEEDS_AN_EFFECT: &str =
    "This needs an effect: a listing that only queues a few SOUNDs, which end by themselves.";

pub struct EffectButtons {
    /// Each click takes the next seed, and so the next of its kind's recipes.
    seed: u32,
    saver: WavSaver,
}

impl Default for EffectButtons {
    fn default() -> Self {
        Self { seed: random_seed(), saver: WavSaver::default() }
    }
}

impl EffectButtons {
    pub fn show(&mut self, ui: &Ui, rect: Rect, state: &mut EditorState) {
        let mut rect = paint::titled_card(ui, rect, "Sound effects", theme::GREEN);
        for pair in Kind::ALL.chunks(2) {
            for (kind, cell) in pair.iter().zip(rect.cut_top(ROW_HEIGHT).columns([1.0; 2])) {
                let help = "Replaces the sound with a new effect of this kind, and plays it.";
                if Button::new(kind.name(), help).show(ui, cell).clicked() {
                    let seed = self.next_seed();
                    let setup = Effect::new(*kind, seed).setup();
                    let loaded = state.document.load(&kind.title(seed), setup);
                    state.ok_or_show_error(loaded);
                    state.audition.run_listing();
                }
            }
        }
        rect.min.y += GAP;

        let effect = Effect::of_setup(&state.document.setup);
        let clicked = |label, help, cell| {
            let help = if effect.is_some() { help } else { NEEDS_AN_EFFECT };
            let button = Button::new(label, help).enabled(effect.is_some());
            button.show(ui, cell).clicked().then_some(effect.as_ref()).flatten()
        };
        let help = "Changes the effect a little, and plays it. Undo goes back.";
        if let Some(effect) = clicked("Mutate", help, rect.cut_top(ROW_HEIGHT)) {
            self.mutate(effect, state);
        }
        let [copy, save] = rect.cut_top(ROW_HEIGHT).columns([1.0; 2]);
        let help =
            "Copies the effect and its present envelopes, as numbered lines for a BBC Micro.";
        if let Some(effect) = clicked("Copy BASIC", help, copy) {
            ui.ctx().copy_text(effect.basic());
            state.show_notice("Copied the effect and its envelopes.");
        }
        let button =
            WavSaver::button("Saves what middle C plays, from its first sample to its silence.");
        let channel = state.midi_channel();
        self.saver
            .show(ui, save, state, button, None, |setup| note::wav(setup, channel, note::MIDDLE_C));
    }

    fn mutate(&mut self, effect: &Effect, state: &mut EditorState) {
        let Some(neighbour) = effect.mutated(self.next_seed()) else {
            return state.show_warning("no small change keeps this effect's shape");
        };
        let document = &mut state.document;
        neighbour.load_into(&mut document.setup);
        // The name holds a seed, which no longer gives this effect.
        if !document.preset_name.is_empty() && !document.preset_name.ends_with(MUTATED) {
            document.preset_name += MUTATED;
        }
        state.audition.run_listing();
    }

    fn next_seed(&mut self) -> u32 {
        self.seed += 1;
        self.seed
    }
}
