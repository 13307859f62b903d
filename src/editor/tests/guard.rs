use std::sync::Arc;

use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use nice_plug::prelude::{ParamSetter, PluginApi};
use parking_lot::Mutex;

use super::host::Host;
use crate::editor::guard::GuardedView;
use crate::editor::layout::DEFAULT_SIZE;
use crate::editor::preferences::Preferences;
use crate::editor::theme;
use crate::editor::view::View;
use crate::plugin::Processor;
use crate::settings::params::index_of;
use crate::settings::presets::Library;
use crate::synth::{MidiChannel, Transport};

#[test]
fn a_panic_in_a_frame_lifts_the_editors_keys_and_the_next_window_works() {
    let (mut processor, shared, mut link) = Processor::new();
    assert!(processor.activate(PluginApi::Clap, 48_000.0));
    let mut keeps_sounding = || {
        let [mut left, mut right] = [vec![0.0; 48_000], vec![0.0; 48_000]];
        processor.process(
            &mut [&mut left, &mut right],
            &mut [],
            Transport::default(),
            std::iter::empty(),
        );
        left[47_000..].iter().any(|sample| *sample != 0.0)
    };
    link.press(MidiChannel::FIRST, 60, 1.0);
    let library = Library { user_folder: None };
    let preferences = Preferences::beside(&library);
    let view = Arc::new(Mutex::new(View::new(shared.clone(), link, library, preferences)));
    let host = Host::default();
    let open_window = || {
        Harness::builder()
            .with_size(DEFAULT_SIZE)
            .with_context_setup(theme::install)
            .build_ui_state(
                |ui, view: &mut GuardedView| view.show(ui, &ParamSetter::new(&host)),
                GuardedView::new(view.clone()),
            )
    };
    let mut window = open_window();
    assert!(keeps_sounding());

    // This host panics when a gesture begins twice.
    shared.params[index_of("gain").unwrap()].begin_gesture(&ParamSetter::new(&host));
    let knob = window.get_by_label("Gain").rect().center();
    window.hover_at(knob);
    window.drag_at(knob);
    window.hover_at(knob + egui::vec2(0.0, 30.0));
    window.run_steps(4);
    assert!(window.query_by_label_contains("has stopped").is_some());
    assert_eq!(host.gestures(), (0, 1));
    assert!(!keeps_sounding());

    assert!(open_window().query_by_label("Gain").is_some());
}
