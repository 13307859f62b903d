//! The Drums page: each group of the kit's drums, with pads that play it and plots of one strike.

mod plots;
mod trace;

use egui::{Rect, Ui, vec2};

use self::plots::Plots;
use self::trace::{Trace, reachable_notes};
use super::HINT_HEIGHT;
use crate::editor::formatting::key_name;
use crate::editor::layout::{Cut, GAP, ROW_HEIGHT};
use crate::editor::state::EditorState;
use crate::editor::theme;
use crate::editor::widgets::{Button, Controls, Menu, paint, press_position};
use crate::settings::params::{SPECS, drum_id, index_of};
use crate::settings::relevance::Verdict;
use crate::synth::{DrumGroup, Mode, NoiseType, Part, Patch};

const KNOB_WIDTH: f32 = 96.0;
const MAX_PADS: usize = 6;

/// A drum's label on its pad, its full name, and its General MIDI key.
type Pad = (&'static str, &'static str, u8);

#[rustfmt::skip]
fn title_and_pads(group: DrumGroup) -> (&'static str, &'static [Pad]) {
    match group {
        DrumGroup::Kick => ("Kick", &[("Kick", "Kick", 36)]),
        DrumGroup::Snare => ("Snare", &[("Snare", "Snare", 38), ("Tight", "Tight snare", 40)]),
        DrumGroup::Tom => ("Toms", &[
            ("Tom 1", "Tom 1", 41), ("Tom 2", "Tom 2", 43), ("Tom 3", "Tom 3", 45),
            ("Tom 4", "Tom 4", 47), ("Tom 5", "Tom 5", 48), ("Tom 6", "Tom 6", 50),
        ]),
        DrumGroup::Hat => ("Hats", &[
            ("Closed", "Closed hat", 42), ("Pedal", "Pedal hat", 44), ("Open", "Open hat", 46),
        ]),
        DrumGroup::Cymbal => ("Cymbals", &[
            ("Crash", "Crash", 49), ("Ride", "Ride", 51), ("China", "China", 52),
            ("Bell", "Ride bell", 53),
        ]),
    }
}

/// What is known of one drum in one patch. It is kept, since finding it out runs an engine.
struct Study {
    patch: Patch,
    key: u8,
    trace: Trace,
    /// The notes that the drum can be tuned to, found when their menu first opens.
    notes: Option<Vec<(i32, f32)>>,
}

#[derive(Default)]
pub struct DrumsPage {
    /// The plotted drum: an index into [`DrumGroup::ALL`], and one into that group's pads.
    selected: (usize, usize),
    study: Option<Box<Study>>,
}

impl DrumsPage {
    pub fn show(&mut self, ui: &mut Ui, mut rect: Rect, state: &mut EditorState) {
        let kit = state.document.relevance.drum_kit();
        hint(ui, rect.cut_bottom(HINT_HEIGHT), kit, state.patch());
        let toolbar = rect.cut_top(ROW_HEIGHT);
        let rows = paint::card(ui, rect.cut_bottom((rect.height() * 0.55).min(280.0).round()));
        for (index, row) in rows.rows::<5>().into_iter().enumerate() {
            self.group_row(ui, row, index, state);
        }

        let group = DrumGroup::ALL[self.selected.0];
        let (_, name, key) = title_and_pads(group).1[self.selected.1];
        let patch = *state.patch();
        let kept = self.study.take().filter(|study| study.key == key && study.patch == patch);
        let study = self.study.insert(kept.unwrap_or_else(|| {
            Box::new(Study { patch, key, trace: Trace::of(&patch, key), notes: None })
        }));
        show_toolbar(ui, toolbar, (group, name), study, state);

        let [level, pitch] = paint::card(ui, rect).columns([1.0; 2]);
        let plots = Plots { trace: &study.trace, playheads: playheads(state, key) };
        paint::dimmed_unless(ui, state.document.relevance.drum_kit().is_ok(), |ui| {
            plots.level(ui, level, name);
            plots.pitch(ui, pitch, why_no_tone(&patch, group));
        });
    }

    fn group_row(&mut self, ui: &mut Ui, mut row: Rect, index: usize, state: &mut EditorState) {
        let group = DrumGroup::ALL[index];
        let (title, pads) = title_and_pads(group);
        let is_selected = self.selected.0 == index;
        let (name, colour) = (row.cut_left(62.0), theme::MAGENTA);
        let stripe = theme::darker(colour, if is_selected { 0.0 } else { 0.65 });
        ui.painter().rect_filled(name.with_max_x(name.left() + 3.0), 1.0, stripe);
        paint::heading(ui, name.translate(vec2(9.0, 0.0)), title, colour);

        let before = state.patch().sound.drums[group];
        let knobs = row.cut_right(3.0 * KNOB_WIDTH).expand2(vec2(0.0, 2.0)).columns([1.0; 3]);
        let mut controls = Controls::new(ui, state, colour).with_prefix(&drum_id(group));
        controls.knob(knobs[0], "volume", "Volume");
        controls.knob(knobs[1], "decay", "Decay");
        if group.has_tone() {
            controls.knob(knobs[2], "tune", "Tune");
        }
        if !is_selected && state.patch().sound.drums[group] != before {
            self.selected = (index, 0);
        }

        row.max.x -= GAP;
        let cells = row.middle(row.height().min(34.0)).columns([1.0; MAX_PADS]);
        for (pad, (&(label, name, key), cell)) in pads.iter().zip(cells).enumerate() {
            let help = format!("Plays and plots this drum. Its MIDI key is {key}.");
            let name = format!("Play {name}");
            let button = Button::new(label, &help).named(&name);
            let response = button.lit(self.selected == (index, pad), colour).show(ui, cell);
            if press_position(&response).is_some() || response.clicked() {
                self.selected = (index, pad);
            }
            if press_position(&response).is_some()
                && let Some(key) = key_that_plays(key, state.patch())
            {
                state.audition.hold((state.pads_channel(), key), 1.0);
            }
        }
    }
}

fn show_toolbar(
    ui: &mut Ui,
    mut row: Rect,
    (group, name): (DrumGroup, &str),
    study: &mut Study,
    state: &mut EditorState,
) {
    Controls::new(ui, state, theme::MAGENTA).switch(row.cut_left(96.0), "tone_drums", "Tone drums");
    if study.trace.last_pitch().is_some() {
        let text = format!("Tune {name} to a note");
        let help = "Sets Tune so that the drum's tone ends on a note of your song.";
        let colour = theme::MAGENTA;
        let menu = Menu { name: "Tune to a note", text: &text, help, colour, column_width: 56.0 };
        let items = || {
            let Study { patch, key, notes, .. } = study;
            let notes = notes.get_or_insert_with(|| reachable_notes(patch, group, *key));
            notes.iter().map(|(note, tune)| (key_name(*note), *tune)).collect()
        };
        if let Some(tune) = menu.show(ui, row.cut_right(176.0), items)
            && let Some(index) = index_of(&format!("{}_tune", drum_id(group)))
        {
            SPECS[index].set(state.patch(), tune);
        }
    }
    paint::hint(ui, row, "Kick, snare and toms borrow a tone channel for a falling tone.");
}

fn why_no_tone(patch: &Patch, group: DrumGroup) -> &'static str {
    if !group.has_tone() {
        "This drum is all noise"
    } else if !patch.sound.tone_drums {
        "No tone until Tone drums is on"
    } else if matches!(patch.sound.mode, Mode::Unison | Mode::Listing) {
        "No tone in this mode"
    } else {
        "No tone at this volume"
    }
}

/// Returns the key that plays a General MIDI drum, once the noise part has transposed it.
fn key_that_plays(drum_key: u8, patch: &Patch) -> Option<u8> {
    let key = i16::from(drum_key) - i16::from(patch.sound.parts[Part::Noise].transpose);
    u8::try_from(key).ok().filter(|key| *key < 128)
}

/// Returns the age in seconds of each sounding strike of a drum.
fn playheads(state: &EditorState, drum_key: u8) -> Vec<f32> {
    let patch = &state.document.setup.patch;
    // A note's age is on the envelope clock, which keeps real time only without a tempo.
    let key = key_that_plays(drum_key, patch).filter(|_| patch.sound.envelope_tempo == 0.0);
    let strikes = state.playheads(|note| note.part == Part::Noise && Some(note.key) == key);
    strikes.iter().map(|(age, _)| (age.held + age.since_key_up.unwrap_or(0.0)) as f32).collect()
}

fn hint(ui: &mut Ui, row: Rect, kit: Verdict, patch: &mut Patch) {
    let mut warn =
        |text, label, help| paint::warning_with_button(ui, row, text, Button::new(label, help));
    if patch.sound.noise_type != NoiseType::DrumKit {
        let text = "The noise part is not playing the drum kit, so nothing here is heard.";
        if warn(text, "Use the drum kit", "Sets the noise type to Drum Kit.") {
            patch.sound.noise_type = NoiseType::DrumKit;
        }
    } else if let Err(reason) = kit {
        paint::warning(ui, row, &reason.to_string());
    } else if !patch.sound.tone_drums {
        let text = "Tune has no effect, because the drums are all noise until Tone drums is on.";
        patch.sound.tone_drums = warn(text, "Give them tones", "Turns Tone drums on.");
    } else if !patch.sound.has_tone_drums() {
        let text = "Tune has no effect, because this mode leaves no tone channel for the drums.";
        if warn(text, "Use Poly mode", "Sets the mode to Poly.") {
            patch.sound.mode = Mode::Poly;
        }
    } else {
        let text = match patch.machine.noise_channel {
            0 => "Click a pad to play and plot its drum.".into(),
            channel => format!(
                "Click a pad to play and plot its drum. MIDI channel {channel} plays the kit."
            ),
        };
        paint::hint(ui, row, &text);
    }
}
