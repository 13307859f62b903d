//! Keeping the highest and the lowest key when there are more keys than voices.

use fastrand::Rng;

use super::midi::rpn;
use super::*;

fn outer() -> Host {
    Host::with(&[("priority", "Outer")])
}

#[test]
fn a_chord_keeps_its_top_and_bottom_in_whatever_order_it_comes() {
    for chord in [[48, 64, 67, 84], [84, 48, 67, 64], [67, 64, 84, 48]] {
        assert_eq!(outer().press(&chord).hear().keys(), [48, 64, 84], "{chord:?}");
    }
}

#[test]
fn in_any_playing_the_highest_and_lowest_held_keys_sound() {
    // No key here is an odd harmonic of another, so each can be told apart in a spectrum.
    const KEYS: [u8; 9] = [60, 62, 63, 65, 67, 70, 72, 75, 77];
    let (mut host, mut random, mut held) = (outer(), Rng::with_seed(13), Vec::new());
    for _ in 0..120 {
        let key = KEYS[random.usize(..KEYS.len())];
        match held.iter().position(|other| *other == key) {
            Some(place) => host.lift(&[held.remove(place)]),
            None => {
                held.push(key);
                host.press(&[key])
            }
        };
        host.controller(64, [0, 127][random.usize(..2)]);
        let heard = host.hear().keys();
        let ends = held.iter().min().into_iter().chain(held.iter().max());
        assert!(ends.into_iter().all(|key| heard.contains(key)), "{held:?}: {heard:?}");
        assert!(held.iter().filter(|key| heard.contains(key)).count() == held.len().min(3));
    }
}

#[test]
fn a_freed_voice_goes_back_to_a_held_key_where_its_envelope_has_got_to() {
    let fading = [("env1_t", "20"), ("env1_ad", "-8"), ("env1_ald", "0"), ("env1_ar", "-127")];
    let mut alone = Host::with(&fading);
    let mut crowded = Host::with(&fading);
    crowded.set("priority", "Outer").press(&[65]).wait(0.1).press(&[60, 67, 72]);
    let audio = crowded.wait(0.45).lift(&[60, 67, 72]).run(1.0);
    assert!(audio.between(0.15, 0.5).amplitude_at(hz_of_key(65.0)) < 0.01);
    let (returned, usual) = (audio.after(0.85), alone.press(&[65]).run(1.0).after(0.85));
    assert_near(returned.key(), 65.0, 0.01);
    assert!(usual.attenuation() > 2 && returned.attenuation() == usual.attenuation());
}

#[test]
fn the_keys_left_over_take_turns_while_the_outer_ones_sound_on() {
    let mut host = Host::with(&[("priority", "Outer and Arpeggio"), ("arp_ticks", "20")]);
    let audio = host.press(&[60, 69, 62, 65, 76]).run(0.8);
    let turn = |number: f64| audio.between(0.2 * number, 0.2 * (number + 1.0)).keys();
    assert_eq!([0.0, 1.0, 2.0, 3.0].map(turn), [62, 65, 69, 62].map(|key| [60, key, 76]));
    assert_eq!(host.lift(&[62, 69]).hear().keys(), [60, 65, 76]);
}

#[test]
fn the_outer_keys_outlast_the_loss_of_a_chip_or_a_channel() {
    let mut host = Host::with(&[("priority", "Outer"), ("chips", "2"), ("noise_volume", "0")]);
    host.press(&[64, 65, 67]).wait(0.01).press(&[60, 74]);
    assert_eq!(host.hear().keys(), [60, 64, 65, 67, 74]);
    assert_eq!(host.set("chips", "1").hear().keys(), [60, 65, 74]);
    host.set("noise_type", "Periodic Tuned").midi([0x99, 40, 127]);
    assert_eq!(host.hear().keys(), [60, 74]);
    assert_eq!(host.midi([0x89, 40, 0]).hear().keys(), [60, 65, 74]);
}

#[test]
fn a_note_of_no_length_still_strikes() {
    let strike = |host: &mut Host| host.press(&[60]).lift(&[60]).run(0.1);
    let audio = strike(&mut outer());
    assert!(!audio.is_silent() && audio == strike(&mut Host::with(&[])));
}

#[test]
fn the_top_and_the_bottom_are_those_of_the_tuned_pitches() {
    // Keys 123 to 127 are given the pitches of keys 60, 84, 48, 64 and 67.
    let tunings = [(123, 60), (124, 84), (125, 48), (126, 64), (127, 67)]
        .map(|(key, pitch)| [key, pitch, 0, 0]);
    let retune = [&[0x7f, 0x7f, 8, 2, 0, 5], tunings.as_flattened()].concat();
    let keys = [124, 125, 123, 127, 126];
    assert_eq!(outer().sysex(&retune).press(&keys).hear().keys(), [48, 64, 84]);
    assert_eq!(outer().press(&keys).wait(0.02).sysex(&retune).hear().keys(), [48, 64, 84]);

    let mut host = outer();
    host.midi([0x91, 62, 127]).wait(0.02).press(&[48, 64, 69, 72]).wait(0.02);
    assert_eq!(rpn(&mut host, 1, 2, [88, 0]).hear().keys(), [48, 69, 86]);
}

#[test]
fn a_tone_drum_does_not_cover_the_top_of_the_tuned_pitches() {
    let mut host = Host::with(&[("tone_drums", "On")]);
    rpn(&mut host, 1, 2, [88, 0]).midi([0x91, 62, 127]).press(&[60, 72]).midi([0x99, 36, 127]);
    let audio = host.run(0.1).after(0.02);
    assert!(
        audio.amplitude_at(hz_of_key(86.0)) > 0.11 && audio.amplitude_at(hz_of_key(72.0)) < 0.05
    );
}
