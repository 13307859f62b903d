//! What the factory set holds.

use std::collections::BTreeSet;
use std::fmt::Debug;

use super::{DEFAULT_NAME, FACTORY, factory_preset};
use crate::settings::Setup;
use crate::settings::presets::{self, Library};
use crate::synth::{Choice, Mode, NoiseType, Part, Patch, Priority, Source, Target};

fn any_patch(test: impl Fn(&Patch) -> bool) -> bool {
    FACTORY.iter().any(|(_, preset)| test(&preset.setup.patch))
}

fn assert_covered<C: Choice + Debug>(choice_of: impl Fn(&Patch) -> C) {
    for choice in C::ALL {
        assert!(any_patch(|patch| choice_of(patch) == *choice), "no preset uses {choice:?}");
    }
}

#[test]
fn there_are_at_least_64_presets_and_every_embedded_file_is_one() {
    assert!(FACTORY.len() >= 64);
    assert_eq!(presets::FACTORY.files().count(), 0, "a preset needs a category");
    let files: usize = presets::FACTORY.dirs().map(|folder| folder.entries().len()).sum();
    assert_eq!(FACTORY.len(), files);
}

#[test]
fn plain_square_is_the_default_patch() {
    assert!(factory_preset(DEFAULT_NAME).setup == Setup::default());
}

#[test]
fn names_are_short_unique_ascii_file_names() {
    let library = Library { user_folder: Some("presets".into()) };
    let mut seen = BTreeSet::new();
    for name in FACTORY.iter().map(|(entry, _)| &entry.name) {
        assert!(name.is_ascii() && name.len() <= 16, "{name}");
        assert!(library.path_for(name).is_ok(), "{name}");
        assert!(seen.insert(name.to_lowercase()), "{name} is used twice");
    }
}

#[test]
fn every_preset_says_what_it_is_in_one_line() {
    for (entry, preset) in FACTORY.iter() {
        let about = &preset.about;
        assert!(about.ends_with('.') && about.len() <= 100, "{}: {about}", entry.name);
        assert_eq!(about.lines().count(), 1, "{}", entry.name);
    }
}

#[test]
fn the_manual_lists_every_preset_in_its_category() {
    let manual = include_str!("../../../../docs/guide/presets.md");
    for (entry, _) in FACTORY.iter() {
        let start = format!("| {} |", entry.category);
        let row = manual.lines().find(|row| row.starts_with(&start)).expect(&start);
        assert!(row.split([',', '|']).any(|name| name.trim() == entry.name), "{}", entry.name);
    }
}

#[test]
fn every_mode_tuning_variant_and_output_stage_is_used() {
    assert_covered(|patch| patch.sound.mode);
    assert_covered(|patch| patch.machine.tuning);
    assert_covered(|patch| patch.machine.model);
    assert_covered(|patch| patch.machine.output);
    assert_covered(|patch| patch.sound.table_rate);
    assert_covered(|patch| patch.sound.listing_trigger);
}

#[test]
fn envelopes_tables_and_graphs_are_all_used() {
    assert!(any_patch(|patch| patch.sound.envelopes != Patch::default().sound.envelopes));
    assert!(any_patch(|patch| patch.sound.parts[Part::One].source == Source::Table));
    for target in Target::ALL {
        assert!(any_patch(|patch| patch.sound.dynamics[target].graph.is_some()), "{target:?}");
    }
}

#[test]
fn songs_and_a_kit_have_tone_drums() {
    assert!(any_patch(|patch| patch.sound.tone_drums && patch.sound.noise_split > 0));
    let song = factory_preset("General MIDI").setup.patch;
    assert!(
        song.machine.general_midi
            && song.sound.tone_drums
            && song.machine.priority == Priority::Outer
    );
}

#[test]
fn noise_is_played_as_a_kit_and_as_a_bass() {
    for kind in [NoiseType::DrumKit, NoiseType::PeriodicTuned] {
        assert!(
            any_patch(|patch| patch.sound.noise_type == kind && patch.sound.noise_split > 0),
            "{kind:?}"
        );
    }
}

#[test]
fn every_listing_runs_without_an_error() {
    for (entry, preset) in FACTORY.iter() {
        let outcome = preset.setup.listing.outcome();
        assert_eq!(outcome.error, None, "{}", entry.name);
        let has_its_own = preset.setup.listing.text() != Setup::default().listing.text();
        assert_eq!(has_its_own, preset.setup.patch.sound.mode == Mode::Listing, "{}", entry.name);
    }
}
