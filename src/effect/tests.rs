use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::sync::Arc;

use super::playback::Playback;
use super::*;
use crate::basic::Listing;
use crate::settings::Setup;

fn every_effect(seeds: u32) -> impl Iterator<Item = (Kind, u32, Effect)> {
    let of_kind = move |kind| (0..seeds).map(move |seed| (kind, seed, Effect::new(kind, seed)));
    Kind::ALL.into_iter().flat_map(of_kind)
}

fn with_listing(text: &str) -> Setup {
    Setup { listing: Arc::new(Listing::new(text)), ..Setup::default() }
}

#[test]
fn a_seed_gives_the_same_effect_in_every_release() {
    let in_the_guide = include_str!("../../docs/guide/effects.md");
    let laser = Effect::new(Kind::Laser, 7).basic();
    assert!(laser.lines().all(|line| in_the_guide.contains(line)), "{laser}");
    let checksum =
        |text: String| crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC).checksum(text.as_bytes());
    let effects = every_effect(300).map(|(_, _, effect)| effect.basic());
    let mutants = every_effect(30).map(|(_, seed, effect)| effect.mutated(seed).unwrap().basic());
    let last = Kind::ALL.map(|kind| Effect::new(kind, u32::MAX).basic());
    assert_eq!(
        [effects.collect(), mutants.collect(), last.concat()].map(checksum),
        [0xcc59_e3d4, 0x050f_4aa1, 0x00e5_b0ad]
    );
}

#[test]
fn every_effect_reaches_full_level_ends_in_four_seconds_and_never_fills_a_queue() {
    for (_, _, effect) in every_effect(2000) {
        let outline = Playback::of(&effect).outline;
        assert!(outline.reaches_full_level && outline.ends_in_time, "{}", effect.basic());
        let notes_on = |channel| effect.notes.iter().filter(|it| it.channel == channel).count();
        assert!(Channel::ALL.map(notes_on).iter().all(|notes| *notes <= 5), "{}", effect.basic());
        let mut later_notes = effect.notes.iter().skip_while(|note| note.flush);
        assert!(later_notes.all(|note| !note.flush), "{}", effect.basic());
    }
}

#[test]
fn only_the_recipes_that_are_meant_to_wrap_do() {
    for (kind, seed, effect) in every_effect(2000) {
        let is_meant = matches!(
            (kind, seed % 6),
            (Kind::Laser, 4) | (Kind::Explosion | Kind::PowerUp | Kind::Alarm, 2)
        );
        let wraps = Playback::of(&effect).outline.wraps.values().any(|wraps| *wraps);
        assert_eq!(wraps, is_meant, "{}\n{}", kind.title(seed), effect.basic());
    }
}

#[test]
fn coins_jumps_and_power_ups_end_higher_and_lasers_lower() {
    for (kind, _, effect) in every_effect(2000) {
        let trend = match kind {
            Kind::Coin | Kind::Jump | Kind::PowerUp => Ordering::Greater,
            Kind::Laser => Ordering::Less,
            _ => continue,
        };
        assert_eq!(
            Playback::of(&effect).outline.trends[Channel::One],
            Some(trend),
            "{}",
            effect.basic()
        );
    }
}

#[test]
fn any_twenty_seeds_in_a_row_give_at_least_eighteen_effects() {
    for kind in Kind::ALL {
        let effects: Vec<_> = (0..2000).map(|seed| Effect::new(kind, seed).basic()).collect();
        let fewest = effects.windows(20).map(|row| BTreeSet::from_iter(row).len()).min();
        assert!(fewest >= Some(18), "{kind:?}: {fewest:?}");
    }
}

#[test]
fn an_effect_reads_back_from_its_basic_and_from_its_setup() {
    for (_, _, effect) in every_effect(18) {
        assert_eq!(Effect::of_setup(&with_listing(&effect.basic())).as_ref(), Some(&effect));
        assert_eq!(Effect::of_setup(&effect.setup()).as_ref(), Some(&effect));
    }
}

#[test]
fn a_users_own_statements_are_an_effect_and_keep_their_numbers() {
    let statements = "10 SOUND 2,-9,5,1\n20 SOUND &1002,0,0,3\n30 SOUND &213,-15,255,254\n";
    assert_eq!(Effect::of_setup(&with_listing(statements)).unwrap().basic(), statements);
}

#[test]
fn a_listing_that_waits_fails_or_never_ends_is_not_an_effect() {
    for text in [
        "",
        "SOUND 1,1,53,-1",
        "SOUND 1,5,53,1",
        "SOUND 1,1,53,1:GOTO 99",
        "SOUND 1,1,53,1:A=INKEY(20):SOUND 1,1,53,1",
        "FOR I=1 TO 9:SOUND 1,1,I,5:NEXT",
        "REPEAT SOUND 1,1,53,1:UNTIL FALSE",
    ] {
        assert_eq!(Effect::of_setup(&with_listing(text)), None, "{text}");
    }
}

#[test]
fn a_mutation_sounds_different_and_has_the_same_notes_within_three_semitones() {
    for (_, seed, effect) in every_effect(200) {
        let mutant = effect.mutated(seed).unwrap();
        assert_ne!(Playback::of(&mutant).heard, Playback::of(&effect).heard);
        assert_eq!(mutant.notes.len(), effect.notes.len());
        for (new, old) in mutant.notes.iter().zip(&effect.notes) {
            assert_eq!((new.channel, new.amplitude), (old.channel, old.amplitude));
            assert!(new.pitch.0.abs_diff(old.pitch.0) <= 12);
        }
    }
}

#[test]
fn an_effect_that_is_mutated_again_and_again_keeps_its_outline() {
    for (_, _, effect) in every_effect(6) {
        let last = (0..50).fold(effect.clone(), |effect, seed| effect.mutated(seed).unwrap());
        assert_eq!(Playback::of(&last).outline, Playback::of(&effect).outline);
    }
}
