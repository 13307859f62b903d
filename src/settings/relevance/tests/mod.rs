mod performance;
mod samples;

use std::sync::LazyLock;

use super::NoEffect::*;
use super::{Relevance, Verdict};
use crate::settings::Setup;
use crate::settings::params::{SPECS, index_of};
use crate::settings::presets::Library;
use crate::synth::{DrumGroup, Part};

fn factory_setups() -> &'static [(String, Setup)] {
    static SETUPS: LazyLock<Vec<(String, Setup)>> = LazyLock::new(|| {
        let entries = Library { user_folder: None }.entries().into_iter();
        entries.map(|entry| (entry.name.clone(), entry.load().unwrap().setup)).collect()
    });
    &SETUPS
}

fn with(settings: &[(&str, &str)]) -> Setup {
    let mut setup = Setup::default();
    for (id, value) in settings {
        setup.set(id, value).unwrap();
    }
    setup
}

fn verdict_on(id: &str, settings: &[(&str, &str)]) -> Verdict {
    Relevance::of(&with(settings)).param(index_of(id).unwrap())
}

#[test]
fn every_parameter_has_a_rule() {
    let relevance = Relevance::of(&Setup::default());
    let without = SPECS.iter().filter(|spec| relevance.rule(spec).is_none());
    let ids: Vec<_> = without.map(|spec| &*spec.id).collect();
    assert_eq!(ids, [""; 0], "each needs a rule in src/settings/relevance/params.rs");
}

#[test]
fn doing_what_a_reason_says_wakes_the_parameter() {
    for (id, reason, remedy) in [
        ("env1_pi2", NoSteps(2), ("env1_pn2", "3")),
        ("env1_as", EndlessDecay, ("env1_ad", "-1")),
        ("env2_aa", OnlyPartOne(Part::Two), ("mode", "Unison")),
        ("env4_aa", DrumKit, ("noise_type", "White Low")),
        ("part1_table", NotATable(Part::One), ("part1_source", "Table")),
        ("noise_detune", UntunedNoise, ("noise_type", "White Tuned")),
        ("legato", Polyphonic, ("mode", "Mono")),
        ("glide_mode", NoGlide, ("glide", "50")),
        ("drone", NoEndlessRelease, ("env1_ar", "0")),
        ("arp_gate", NotArpeggioMode, ("mode", "Arpeggio")),
        ("sequence_step", NoSequence, ("part1_notes", "0 4 7")),
        ("width_low", NoGraph, ("width_graph", "Graph 1")),
        ("kick_tune", NoToneDrums, ("tone_drums", "On")),
        ("channel3_program", NoGeneralMidi, ("general_midi", "On")),
    ] {
        assert_eq!([verdict_on(id, &[]), verdict_on(id, &[remedy])], [Err(reason), Ok(())], "{id}");
    }
}

#[test]
fn a_setting_can_put_another_to_sleep() {
    for (id, cause, reason) in [
        ("env1_aa", ("noise_split", "128"), AllKeysAreDrums),
        ("env1_aa", ("part1_volume", "0"), Muted(Part::One)),
        ("env1_aa", ("part1_source", "Fixed"), UnusedEnvelope(1)),
        ("env1_aa", ("general_midi", "On"), GeneralMidi),
        ("env1_aa", ("sysex_table", "00 04"), SysExTable),
        ("env1_ad", ("env1_ala", "127"), EndlessAttack),
        ("a4", ("tuning", "BBC Micro"), BbcMicroTuning),
        ("width_high", ("part1_wave", "25 50"), WaveSetsWidth(Part::One)),
        ("snare_decay", ("snare_volume", "0"), MutedDrum(DrumGroup::Snare)),
        ("noise_volume", ("mpe", "On"), MpeHidesNoise),
    ] {
        assert_eq!([verdict_on(id, &[]), verdict_on(id, &[cause])], [Ok(()), Err(reason)], "{id}");
    }
}

#[test]
fn a_listing_plays_the_patchs_envelope_only_until_it_defines_its_own() {
    let define = "ENVELOPE 1,1,0,0,0,0,0,0,127,0,0,-9,126,126";
    for (listing, expected) in [
        ("SOUND 1,1,53,9".into(), Ok(())),
        ("SOUND 1,2,53,9".into(), Err(ListingSkipsEnvelope(1))),
        (format!("{define}:SOUND 1,1,53,9"), Err(ListingDefinesEnvelope(1))),
        (format!("SOUND 1,1,53,9:FOR I=1 TO 500:NEXT:{define}"), Ok(())),
    ] {
        let setup = with(&[("mode", "Listing"), ("listing", &listing)]);
        assert_eq!(Relevance::of(&setup).envelope(0), expected, "{listing}");
    }
}
