//! Holds the rules to what the engine really plays.

use fastrand::Rng;

use super::performance::Reference;
use super::{factory_setups, with};
use crate::envelope::graph::GRAPHS;
use crate::mos::Envelope;
use crate::settings::params::{Group, SPECS, Spec, index_of};
use crate::settings::presets::Preset;
use crate::settings::relevance::{Relevance, Verdict};
use crate::settings::{Setup, Text};
use crate::synth::{ENVELOPES, Part, USER_TABLE};

/// Returns a value that the parameter does not have now. It is often an end of the range.
fn other_value(spec: &Spec, setup: &Setup, rng: &mut Rng) -> f32 {
    let (min, max) = spec.kind.bounds();
    let values =
        std::iter::repeat_with(|| spec.kind.nearest(min + (max - min) * (1.4 * rng.f32() - 0.2)));
    { values }.find(|value| *value != spec.get(&setup.patch)).unwrap()
}

fn dimmed_params(setup: &Setup) -> Vec<&'static Spec> {
    let relevance = Relevance::of(setup);
    (0..SPECS.len()).filter(|index| relevance.param(*index).is_err()).map(|at| &SPECS[at]).collect()
}

/// Moves each of `specs`, and returns the first that changes a sample.
///
/// A render for each would take minutes. So one render checks a chain of moves, in which no move
/// has woken a later one. A parameter that has been woken waits for the next chain.
fn first_to_change_a_sample(
    setup: &Setup,
    reference: &Reference,
    mut specs: Vec<&'static Spec>,
    rng: &mut Rng,
) -> Option<String> {
    rng.shuffle(&mut specs);
    while !specs.is_empty() {
        let (mut moved, mut chain) = (Relevance::of(setup), Vec::new());
        specs.retain(|spec| {
            let waits = !chain.is_empty() && moved.rule(spec) == Some(Ok(()));
            if !waits {
                let value = other_value(spec, &moved.setup, rng);
                spec.set(&mut moved.setup.patch, value);
                chain.push((*spec, value, moved.setup.clone()));
            }
            waits
        });
        if !reference.is_matched_by(&moved.setup) {
            let first = chain.partition_point(|(.., setup)| reference.is_matched_by(setup));
            let (spec, value, _) = chain[first.min(chain.len() - 1)];
            return Some(format!("{} = {}", spec.id, spec.kind.format(value)));
        }
    }
    None
}

/// Returns each envelope, graph, table and sequence: its name, its verdict, and the setup with
/// something quite different in its place.
fn replacements(setup: &Setup) -> Vec<(String, Verdict, Setup)> {
    let (relevance, mut all) = (Relevance::of(setup), Vec::new());
    for slot in 0..ENVELOPES {
        let mut other = setup.clone();
        other.patch.sound.envelopes[slot] =
            Envelope::from_arguments([2, 9, -5, 3, 2, 3, 4, 41, -7, -1, -1, 117, 70]);
        all.push((format!("envelope {}", slot + 1), relevance.envelope(slot), other));
    }
    let mut replace = |text: Text, verdict, mut other: Setup, value| {
        text.set(&mut other, value).unwrap();
        all.push((text.id(), verdict, other));
    };
    for index in 0..GRAPHS {
        let graph = "(90,30ms) (250,70ms) (20,200ms) (140,0)";
        replace(Text::Graph(index), relevance.graph(index), setup.clone(), graph);
    }
    for part in Part::ALL {
        let mut on_user_table = setup.clone();
        on_user_table.patch.sound.parts[part].table = USER_TABLE;
        replace(Text::UserTable(part), relevance.table(part), on_user_table, "03 01 07 02");
        replace(Text::Notes(part), relevance.notes(part), setup.clone(), "| 1 6 -2");
        replace(Text::Wave(part), relevance.wave(part), setup.clone(), "| 5 2 6");
    }
    all
}

/// Returns what is dimmed in a setup and yet changes a sample.
fn wrongly_dimmed(setup: &Setup, rng: &mut Rng) -> Vec<String> {
    let reference = Reference::of(setup);
    let param = first_to_change_a_sample(setup, &reference, dimmed_params(setup), rng);
    let dimmed: Vec<_> =
        replacements(setup).into_iter().filter(|(_, verdict, _)| verdict.is_err()).collect();
    // One render checks them all, and only a failure is worth a render for each.
    let mut all_replaced = setup.clone();
    for (.., other) in &dimmed {
        copy_differences(setup, other, &mut all_replaced);
    }
    let suspects = if reference.is_matched_by(&all_replaced) { Vec::new() } else { dimmed };
    let texts = suspects.into_iter().filter(|(.., other)| !reference.is_matched_by(other));
    texts.map(|(name, ..)| name).chain(param).collect()
}

fn copy_differences(old: &Setup, new: &Setup, target: &mut Setup) {
    fn copy<T: PartialEq + Copy>(old: &[T], new: &[T], target: &mut [T]) {
        for ((old, new), target) in old.iter().zip(new).zip(target) {
            if old != new {
                *target = *new;
            }
        }
    }
    let (old, new, target) = (&old.patch, &new.patch, &mut target.patch);
    copy(&old.sound.envelopes, &new.sound.envelopes, &mut target.sound.envelopes);
    copy(&old.sound.graphs, &new.sound.graphs, &mut target.sound.graphs);
    for (part, target) in &mut target.sound.parts {
        let (old, new) = (&old.sound.parts[part], &new.sound.parts[part]);
        if old.user_table != new.user_table {
            (target.table, target.user_table) = (new.table, new.user_table);
        } else if old.notes != new.notes {
            target.notes = new.notes;
        } else if old.wave != new.wave {
            target.wave = new.wave;
        }
    }
}

/// Changes a factory preset at random, above all in the settings that other settings depend on.
fn random_setup(rng: &mut Rng) -> Setup {
    let mut setup = rng.choice(factory_setups()).unwrap().1.clone();
    for spec in SPECS.iter() {
        let odds = match spec.group {
            Group::Envelope(_) | Group::Dynamic(_) | Group::Programs => 10,
            _ => 4,
        };
        if rng.u8(..odds) == 0 {
            let value = other_value(spec, &setup, rng);
            spec.set(&mut setup.patch, value);
        }
    }
    for part in Part::ALL {
        for (text, value) in [(Text::Notes(part), "| 0 4 7"), (Text::Wave(part), "4 | 7 1")] {
            if rng.u8(..6) == 0 {
                text.set(&mut setup, value).unwrap();
            }
        }
    }
    if rng.u8(..10) == 0 {
        Text::SysExTable.set(&mut setup, "00 02 04 08").unwrap();
    }
    setup
}

#[test]
fn nothing_that_is_dimmed_in_a_factory_preset_changes_a_sample() {
    let (mut rng, mut wrong) = (Rng::with_seed(1), Vec::new());
    for (name, setup) in factory_setups() {
        wrong.extend(wrongly_dimmed(setup, &mut rng).iter().map(|what| format!("{name}: {what}")));
    }
    assert_eq!(wrong, [""; 0]);
}

#[test]
fn nothing_that_is_dimmed_in_a_random_patch_changes_a_sample() {
    for seed in 0..40 {
        let rng = &mut Rng::with_seed(seed);
        let setup = random_setup(rng);
        let wrong = wrongly_dimmed(&setup, rng);
        let preset = Preset { setup, ..Preset::default() };
        assert_eq!(wrong, [""; 0], "seed {seed}:\n{preset}");
    }
}

#[test]
fn each_envelope_graph_table_and_sequence_that_is_not_dimmed_in_a_factory_preset_is_heard() {
    let mut unheard = Vec::new();
    for (name, setup) in factory_setups() {
        let reference = Reference::of(setup);
        for (what, verdict, other) in replacements(setup) {
            if verdict.is_ok() && reference.is_matched_by(&other) {
                unheard.push(format!("{name}: {what}"));
            }
        }
    }
    assert_eq!(unheard, [""; 0]);
}

#[test]
fn a_parameter_that_is_wrongly_taken_for_dimmed_is_found() {
    let setup = with(&[("mode", "Mono"), ("glide", "80")]);
    let reference = Reference::of(&setup);
    for id in ["legato", "glide_mode", "bend_range", "vibrato_rate", "hat_decay", "envelope_tempo"]
    {
        let mut specs = dimmed_params(&setup);
        specs.insert(0, &SPECS[index_of(id).unwrap()]);
        let found = first_to_change_a_sample(&setup, &reference, specs, &mut Rng::with_seed(2));
        assert!(found.is_some_and(|found| found.starts_with(id)), "{id}");
    }
}
