//! Each scenario is a statement about the plugin, and panics if it is false.

mod calls;
mod clap_only;
mod dirty;
mod editor;
mod expressions;
mod instances;
mod playback;
mod typing;
mod window;

use std::path::PathBuf;

pub struct Options {
    pub bundle: PathBuf,
    pub cycles: usize,
}

type Scenario = (&'static str, fn(&Options));

macro_rules! by_name {
    ($($module:ident :: $name:ident),* $(,)?) => { &[$((stringify!($name), $module::$name)),*] };
}

pub const BOTH_FORMATS: &[Scenario] = by_name![
    editor::the_editor_opens_and_closes_under_automation,
    editor::a_closed_editor_has_left_nothing_behind,
    editor::an_editor_can_be_discarded_unseen,
    editor::the_sound_outlives_a_window_destroyed_under_the_editor,
    editor::an_instance_can_be_removed_in_mid_gesture,
    instances::instances_come_and_go_under_automation,
    instances::the_library_can_be_unloaded_after_its_editor,
    instances::a_session_survives_whatever_comes_next,
    dirty::editing_a_listing_table_or_graph_marks_the_project,
    dirty::typing_kept_by_a_closing_editor_marks_the_project,
    dirty::loading_and_automation_do_not_mark_the_project,
    window::the_host_gets_the_keys_that_the_editor_is_not_using,
    window::the_piano_gives_up_its_keys_in_this_instance_and_the_next,
    window::the_window_follows_a_zoom_that_is_saved_and_remembered,
    window::a_first_window_suits_the_screen,
    typing::a_german_keyboard_types_its_own_characters,
];

pub const CLAP_ONLY: &[Scenario] = by_name![
    clap_only::the_host_is_told_of_each_preset_that_the_editor_loads,
    clap_only::a_value_that_is_set_under_full_modulation_is_kept,
];

pub const VST3_ONLY: &[Scenario] = by_name![
    editor::a_closed_editor_has_left_the_run_loop,
    editor::an_instance_made_on_the_audio_thread_has_an_editor,
    typing::keys_that_the_host_offers_are_taken_only_by_a_text_field,
];

/// These need no display, so they run on Windows too.
pub const VST3_HEADLESS: &[Scenario] = by_name![
    calls::midi_in_a_call_without_sound_is_played,
    calls::a_call_without_sound_does_not_stop_the_transport,
    calls::a_reset_ends_a_note_from_a_call_without_sound,
    calls::a_bus_that_is_switched_off_is_not_written_to,
    calls::a_controller_that_starts_at_exactly_a_half_is_ignored,
    calls::a_controller_that_has_moved_can_reach_a_half_until_a_state_is_loaded,
    calls::an_event_outside_its_block_acts_on_the_nearest_sample,
    calls::an_empty_list_of_inputs_may_be_null,
    calls::an_empty_sysex_may_be_null,
    calls::more_outputs_than_one_are_refused,
    expressions::a_note_ons_tuning_is_heard_and_an_expression_adds_to_it,
    expressions::an_expression_reaches_a_held_note_after_many_later_notes,
    expressions::no_expression_changes_a_note_at_its_default,
    expressions::volume_and_pan_expressions_have_steinbergs_ranges,
    playback::a_note_is_in_tune_and_a_saved_state_plays_it_again,
    playback::a_tuning_outlasts_a_deactivation,
    playback::a_replay_does_not_glide_from_the_last_playback,
    playback::a_held_key_sounds_on_when_the_transport_stops,
    playback::an_arpeggios_change_of_chord_is_the_same_in_either_order,
    playback::the_bypass_is_flagged_and_follows_midi,
    playback::values_can_be_typed_in_other_units,
    playback::cc_74_narrows_the_pulse,
];
