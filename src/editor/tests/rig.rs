//! A test rig that joins the editor, the audio processor and a mock host, and simulates a user's
//! mouse and typing.

use std::path::Path;
use std::sync::Arc;

use egui::{Event, Key, Modifiers, PointerButton, Pos2, Rect, Role, Vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};
use nice_assert_no_alloc::assert_no_alloc;
use nice_plug::prelude::{NoteEvent, ParamSetter, PluginApi};
use tempfile::TempDir;

use super::host::Host;
use crate::editor::layout::DEFAULT_SIZE;
use crate::editor::preferences::Preferences;
use crate::editor::theme;
use crate::editor::view::View;
use crate::plugin::{HostSysEx, Processor, Shared};
use crate::settings::Setup;
use crate::settings::params::{SPECS, index_of};
use crate::settings::presets::Library;
use crate::synth::{Patch, Transport};

const FRAME_SECONDS: f32 = 0.05;
pub const SAMPLE_RATE: f32 = 48_000.0;

pub struct Rig {
    pub harness: Harness<'static, View>,
    pub host: Arc<Host>,
    pub shared: Arc<Shared>,
    /// Holds the user's presets and preferences.
    pub folder: TempDir,
    pub transport: Transport,
    pub processor: Processor,
}

impl Rig {
    pub fn on_page(page: &str) -> Self {
        let (mut processor, shared, link) = Processor::new();
        assert!(processor.activate(PluginApi::Clap, SAMPLE_RATE));
        let (host, folder) = (Arc::<Host>::default(), TempDir::new().unwrap());
        let view = View::new(
            shared.clone(),
            link,
            Library { user_folder: Some(folder.path().into()) },
            Preferences::in_folder(folder.path()),
        );
        let frame_host = host.clone();
        let harness = Harness::builder()
            .with_size(DEFAULT_SIZE)
            .with_step_dt(FRAME_SECONDS)
            .with_max_steps(20)
            .with_context_setup(theme::install)
            .build_ui_state(
                move |ui, view: &mut View| view.show(ui, &ParamSetter::new(&*frame_host)),
                view,
            );
        let mut rig =
            Self { harness, host, shared, folder, transport: Transport::default(), processor };
        rig.open_window();
        rig.click(page);
        rig
    }

    pub fn open_window(&mut self) {
        let context = self.harness.ctx.clone();
        self.harness.state_mut().open(&context);
    }

    pub fn close_window(&mut self) {
        self.harness.state_mut().close(&ParamSetter::new(&*self.host));
    }

    /// Processes one frame's worth of audio, and returns its peak.
    pub fn block(&mut self) -> f32 {
        self.play(&[])
    }

    /// Processes one block with these events from the host, and returns its peak.
    pub fn play(&mut self, events: &[NoteEvent<HostSysEx>]) -> f32 {
        self.host.deliver();
        let [mut left, mut right] = [[0.0; (SAMPLE_RATE * FRAME_SECONDS) as usize]; 2];
        let outputs = &mut [&mut left[..], &mut right[..]];
        assert_no_alloc(|| {
            self.processor.process(outputs, &mut [], self.transport, events.iter().cloned())
        });
        left.iter().fold(0.0, |peak, sample| sample.abs().max(peak))
    }

    /// Whether sound is still coming out after a second in which the editor does nothing.
    pub fn keeps_sounding(&mut self) -> bool {
        (0..20).fold(0.0, |_, _| self.block()) > 0.0
    }

    /// Runs frames and audio for long enough that the next click is not a double-click.
    pub fn wait(&mut self) {
        for _ in 0..14 {
            self.harness.step();
            self.block();
        }
    }

    /// Returns the setup as the host and the audio thread have it.
    pub fn setup(&self) -> Setup {
        self.shared.setup()
    }

    pub fn patch(&self) -> Patch {
        self.setup().patch
    }

    pub fn automate(&mut self, id: &str, value: f32) {
        let param = &self.shared.params[index_of(id).unwrap()];
        self.host.automate(param.as_ptr(), param.normalize(value));
        self.wait();
    }

    /// Loads a setup as a host loads a project. Its parameters arrive with the next block.
    pub fn load(&self, setup: Setup) {
        for (spec, param) in SPECS.iter().zip(&self.shared.params) {
            self.host.automate(param.as_ptr(), param.normalize(spec.get(&setup.patch)));
        }
        self.shared.load_texts(setup, false);
    }

    pub fn rect_of(&self, name: &str) -> Rect {
        self.harness.get_by_label(name).rect()
    }

    pub fn numeric_value(&self, name: &str) -> Option<f64> {
        self.harness.get_by_label(name).accesskit_node().numeric_value()
    }

    /// Whether any visible text or widget name contains `text`.
    pub fn shows_text(&self, text: &str) -> bool {
        self.harness.query_all_by_label_contains(text).next().is_some()
    }

    pub fn mouse_button(&mut self, pos: Pos2, button: PointerButton, pressed: bool) {
        self.harness.event(Event::PointerButton {
            pos,
            button,
            pressed,
            modifiers: Modifiers::NONE,
        });
    }

    pub fn press_at(&mut self, position: Pos2) {
        self.harness.hover_at(position);
        self.mouse_button(position, PointerButton::Primary, true);
        self.wait();
    }

    pub fn click_at(&mut self, position: Pos2, button: PointerButton, times: usize) {
        self.harness.hover_at(position);
        for pressed in [true, false].repeat(times) {
            self.mouse_button(position, button, pressed);
        }
        self.harness.remove_cursor();
        self.wait();
    }

    pub fn click(&mut self, name: &str) {
        self.click_at(self.rect_of(name).center(), PointerButton::Primary, 1);
    }

    pub fn double_click(&mut self, name: &str) {
        self.click_at(self.rect_of(name).center(), PointerButton::Primary, 2);
    }

    pub fn right_click(&mut self, name: &str) {
        self.click_at(self.rect_of(name).center(), PointerButton::Secondary, 1);
    }

    pub fn drag_from(&mut self, start: Pos2, by: Vec2) {
        self.harness.hover_at(start);
        self.mouse_button(start, PointerButton::Primary, true);
        for quarter in 1..=4 {
            self.harness.hover_at(start + by * quarter as f32 / 4.0);
        }
        self.mouse_button(start + by, PointerButton::Primary, false);
        self.harness.remove_cursor();
        self.wait();
    }

    /// Drags as a busy machine sees it: the press, the moves and the release arrive in one frame,
    /// along with a later move.
    pub fn flick(&mut self, start: Pos2, by: Vec2) {
        let (button, modifiers) = (PointerButton::Primary, Modifiers::NONE);
        self.harness.input_mut().events.extend([
            Event::PointerMoved(start),
            Event::PointerButton { pos: start, button, pressed: true, modifiers },
            Event::PointerMoved(start + by / 2.0),
            Event::PointerMoved(start + by),
            Event::PointerButton { pos: start + by, button, pressed: false, modifiers },
            Event::PointerMoved(start + by * 1.2),
        ]);
        self.wait();
    }

    pub fn drag(&mut self, name: &str, by: impl Into<Vec2>) {
        self.drag_from(self.rect_of(name).center(), by.into());
    }

    /// Pastes text in the way that the real window delivers Ctrl+V.
    pub fn paste(&mut self, text: &str) {
        self.harness.event(Event::Text(text.into()));
        self.wait();
    }

    pub fn type_text(&mut self, text: &str) {
        for letter in text.chars() {
            self.harness.event(Event::Text(letter.into()));
        }
    }

    /// Replaces the text of the field that has the focus, and presses Enter.
    pub fn enter(&mut self, text: &str) {
        self.harness.key_press_modifiers(Modifiers::COMMAND, Key::A);
        self.type_text(text);
        self.harness.key_press(Key::Enter);
        self.wait();
    }

    pub fn fill_in(&mut self, name: &str, text: &str) {
        self.click(name);
        self.enter(text);
    }

    /// Types into the file chooser's name field, which is found by the label beside it.
    pub fn type_file_name(&mut self, name: &str) {
        let field = self.rect_of("File name").right_center() + Vec2::new(40.0, 0.0);
        self.click_at(field, PointerButton::Primary, 1);
        self.harness.key_press_modifiers(Modifiers::COMMAND, Key::A);
        self.type_text(name);
    }

    pub fn choose_file(&mut self, path: &Path) {
        self.type_file_name(path.to_str().unwrap());
        self.harness.key_press(Key::Enter);
        self.wait();
    }

    pub fn text_in(&self, name: &str) -> String {
        self.harness.get_by_role_and_label(Role::TextInput, name).value().unwrap()
    }
}
