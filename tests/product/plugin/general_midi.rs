//! General MIDI's programs and defaults.

use super::*;

const PIANO: u8 = 0;
const ORGAN: u8 = 16;
const SLOW_STRINGS: u8 = 49;
const SQUARE_LEAD: u8 = 80;

fn general_midi() -> Host {
    Host::with(&[("general_midi", "On")])
}

fn play(program: u8, key: u8, seconds: f64) -> Audio {
    let mut host = general_midi();
    host.activate(16_000.0).midi([0xc0, program, 0]).press(&[key]).wait(seconds).lift(&[key]);
    host.run(seconds + 2.0)
}

#[test]
fn pianos_fade_organs_hold_and_strings_swell() {
    let growth_db = |program| {
        let audio = play(program, 60, 2.0);
        audio.between(1.8, 2.0).level_db() - audio.between(0.03, 0.1).level_db()
    };
    assert!((PIANO..8).all(|program| growth_db(program) < -8.0));
    assert!((ORGAN..24).all(|program| growth_db(program).abs() < 4.0));
    assert!(growth_db(SLOW_STRINGS) > 10.0);
}

#[test]
fn every_program_is_its_own_is_heard_and_ends() {
    let notes: Vec<_> = (0..128).map(|program| play(program, 60, 1.0)).collect();
    for (program, note) in notes.iter().enumerate() {
        assert!(note.peak() > 0.02 && note.after(2.9).is_silent(), "program {program}");
        assert!(
            notes[..program].iter().all(|other| other.largest_difference(note) > 0.005),
            "{program}"
        );
    }
}

#[test]
fn instruments_are_in_tune_even_where_sounds_range_ends() {
    for (program, key) in (0..86).flat_map(|program| [(program, 47), (program, 62)]) {
        // The pitch is measured early, because the xylophone (program 13) is soon over. The
        // orchestra hit leaps by octaves.
        let heard = play(program, key, 1.0).between(0.06, if program == 13 { 0.15 } else { 0.2 });
        assert!(
            program == 55 || (heard.key() - f64::from(key)).abs() < 0.35,
            "{program}: {}",
            heard.key()
        );
    }
}

#[test]
fn every_channel_plays_with_its_own_program_even_in_multi_mode() {
    let mut host = Host::with(&[("general_midi", "On"), ("mode", "Multi"), ("chips", "5")]);
    let channels = || (0..16).filter(|channel| *channel != 9);
    for channel in channels() {
        host.midi([0xc0 + channel, [PIANO, SQUARE_LEAD][usize::from(channel % 2)], 0]);
        host.midi([0x90 + channel, 60 + channel, 127]);
    }
    let audio = host.run(4.0);
    for channel in channels() {
        let level =
            |from| audio.between(from, from + 0.3).amplitude_at(hz_of_key((60 + channel).into()));
        assert!(
            level(0.0) > 0.05 && (level(3.7) > 0.05) == (channel % 2 == 1),
            "channel {channel}"
        );
    }
}

#[test]
fn volume_starts_at_100_and_a_reset_puts_it_back() {
    let mut host = Host::with(&[("general_midi", "On"), ("channel1_program", "Square Lead")]);
    let untold = host.press(&[60]).hear().level_db();
    assert_near(host.controller(7, 100).hear().level_db(), untold, 0.02);
    assert_near(host.controller(7, 127).hear().level_db() - untold, 4.15, 0.02);
    assert_near(host.sysex(&[0x7e, 0x7f, 0x09, 0x01]).press(&[60]).hear().level_db(), untold, 0.02);
}

#[test]
fn a_program_change_overrules_the_parameter_until_that_moves() {
    let mut host = Host::with(&[("general_midi", "On"), ("channel1_program", "Drawbar Organ")]);
    let holds = |host: &mut Host| {
        let audio = host.press(&[60]).wait(1.0).lift(&[60]).run(2.0);
        !audio.between(0.9, 1.0).is_silent()
    };
    assert!(holds(&mut host));
    assert!(!holds(host.midi([0xc0, 115, 0])));
    assert!(!holds(host.set("channel2_program", "Flute").set("part1_table", "Bell")));
    assert!(holds(host.set("channel1_program", "Flute")));
}
