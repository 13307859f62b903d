//! One frame of the whole editor.

use std::sync::Arc;

use egui::{Context, Key, Modifiers, Rect, Ui};
use nice_plug::prelude::ParamSetter;
use nice_plug_egui::KeyCapture;

use super::audition::Audition;
use super::document::Document;
use super::history::Direction;
use super::layout::{Cut, MIN_SIZE};
use super::pages::Pages;
use super::panels::{Header, Keyboard, Monitor, background, channels, pads, page_buttons};
use super::pointer_queue::PointerQueue;
use super::preferences::Preferences;
use super::state::EditorState;
use super::widgets::clipboard;
use super::{key_capture, theme};
use crate::plugin::{EditorLink, Report, Shared};
use crate::settings::presets::Library;
use crate::synth::Mode;

pub struct View {
    /// The state and the pages hold several setups each, and a host's threads may have small stacks.
    state: Box<EditorState>,
    pages: Box<Pages>,
    header: Header,
    keyboard: Keyboard,
    /// The play mode in the previous frame.
    mode: Mode,
    /// The monitor exists only while the window is open, since it holds large buffers.
    monitor: Option<Monitor>,
}

impl View {
    pub fn new(
        shared: Arc<Shared>,
        link: EditorLink,
        library: Library,
        preferences: Preferences,
    ) -> Self {
        let (document, audition) = (Document::new(shared), Audition::new(link));
        Self {
            state: Box::new(EditorState {
                document,
                audition,
                preferences,
                report: Report::default(),
                notice: None,
                picked_channel: Default::default(),
            }),
            pages: Box::new(Pages::new(library)),
            header: Header::default(),
            keyboard: Keyboard::default(),
            mode: Mode::Poly,
            monitor: None,
        }
    }

    pub fn open(&mut self, context: &Context) {
        theme::install(context);
        context.add_plugin(PointerQueue::default());
        self.state.audition.link.open();
        self.pages.presets.rescan();
        self.keyboard.plays_computer_keys = self.state.preferences.plays_computer_keys();
    }

    /// Returns the computer keys that the frame just drawn would use.
    pub fn keys_in_use(&self, context: &Context) -> KeyCapture {
        key_capture::keys_in_use(context, self.keyboard.plays_computer_keys)
    }

    /// Commits any unfinished typing, ends open gestures, and releases the editor's keys.
    pub fn close(&mut self, host: &ParamSetter) {
        self.pages.listing.commit_typing(&mut self.state);
        self.state.document.commit(host);
        self.state.document.end_edit(host);
        self.state.audition.close();
        (self.monitor, self.state.notice) = (None, None);
    }

    pub fn show(&mut self, ui: &mut Ui, host: &ParamSetter) {
        let now = ui.input(|input| input.time);
        self.state.document.read(now);
        self.state.report = self.state.audition.link.report();
        if ui.input(|input| input.pointer.any_pressed()) {
            self.state.notice = None;
        }
        // Some hosts close a window by hiding it, and this is the only sign of that.
        if ui.input(|input| input.viewport().focused == Some(false) && !input.pointer.has_pointer())
        {
            self.state.audition.let_go();
        }
        clipboard::begin_frame(ui);
        key_capture::drop_untyped_spaces(ui.ctx());
        self.pages.listing.commit_typing_after_pause(ui, &mut self.state);
        if let Some(warning) = self.state.document.take_load_warnings().first() {
            self.state.show_warning(warning);
        }

        self.state.document.focus();
        self.handle_shortcuts(ui);
        self.draw(ui);
        if self.state.document.take_new_sound() {
            self.pages.select_tabs_used_by(&self.state.document.setup);
            self.state.audition.retrigger();
        }
        // The engine lets go of a sound's keys when its mode changes.
        if self.mode != self.state.patch().mode_in_force() {
            self.mode = self.state.patch().mode_in_force();
            self.state.audition.retrigger();
        }
        self.state.document.unfocus();
        if let Some(refusal) = self.state.document.refusal.take() {
            self.state.ok_or_show_error::<()>(Err(refusal));
        }

        let main_channel = self.state.main_channel();
        let EditorState { document, audition, report, .. } = &mut *self.state;
        if !document.is_synced_with_host() || audition.is_waiting() {
            // A host that is not processing audio never answers. Both waits have a timeout, which
            // needs further frames to expire.
            ui.ctx().request_repaint_after_secs(0.1);
        }
        document.commit(host);
        if !ui.input(|input| input.pointer.any_down()) {
            document.end_edit(host);
        }
        audition.send(now, report, main_channel, document.is_synced_with_host());
    }

    fn handle_shortcuts(&mut self, ui: &Ui) {
        // A text field has an undo of its own.
        if ui.ctx().text_edit_focused() {
            return;
        }
        for (modifiers, key, direction) in [
            (Modifiers::COMMAND | Modifiers::SHIFT, Key::Z, Direction::Redo),
            (Modifiers::COMMAND, Key::Y, Direction::Redo),
            (Modifiers::COMMAND, Key::Z, Direction::Undo),
        ] {
            if ui.input_mut(|input| input.consume_key(modifiers, key)) {
                self.state.document.apply_history(direction);
                self.state.notice = None;
            }
        }
    }

    fn draw(&mut self, ui: &mut Ui) {
        let Self { state, pages, header, keyboard, monitor, .. } = self;
        // A host may ignore the minimum size. The layout is then cropped rather than squeezed.
        let window = Rect::from_min_size(ui.max_rect().min, ui.max_rect().size().max(MIN_SIZE));
        let (top, mut content) = background::show(ui, window, state.document.edited());
        header.show(ui, top, state, pages);
        page_buttons::show(ui, content.cut_top(38.0), state, pages);

        let side_width = (content.width() * 0.215).clamp(196.0, 320.0).round();
        let mut bottom = content.cut_bottom((content.height() * 0.115).clamp(58.0, 96.0).round());
        pads::show(ui, bottom.cut_right(side_width), state);
        keyboard.follow(pages.parts_on_show(&state.document.relevance));
        keyboard.show(ui, bottom, state);

        let mut side = content.cut_right(side_width);
        channels::show(ui, side.cut_top((side.height() * 0.46).min(260.0).round()), state);
        monitor.get_or_insert_default().show(ui, side, state);
        pages.show(ui, content, state);
    }
}
