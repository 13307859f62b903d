//! CC 74 and the brightness expression narrow the pulse.

use clack_host::events::event_types::NoteExpressionType::Brightness;

use super::*;

fn brightness(key: i16, value: f64) -> Input {
    Input::Expression(address(-1, key, -1), Brightness, value)
}

/// Returns a key's pulse width, up to a half, from the strength of its second harmonic. Unlike
/// `Audio::duty`, it is not misled by other keys, or by the ringing after a narrow pulse.
fn width_of(key: f64, audio: &Audio) -> f64 {
    let [first, second] = [1.0, 2.0].map(|harmonic| audio.amplitude_at(harmonic * hz_of_key(key)));
    (second / first).acos() / std::f64::consts::PI
}

#[test]
fn cc_74_narrows_the_pulse_by_up_to_timbre_and_keeps_the_pitch() {
    for (timbre, value, width) in [
        ("50", 0, 0.5),
        ("50", 127, 0.25),
        ("75", 127, 0.125),
        ("100", 64, 0.248),
        ("100", 127, 0.031),
    ] {
        let audio = Host::with(&[("timbre", timbre)]).controller(74, value).press(&[45]).hear();
        assert_near(width_of(45.0, &audio), width, 0.004);
        assert_near(audio.key(), 45.0, 0.01);
    }
}

#[test]
fn it_narrows_what_the_width_dynamic_or_a_wave_sequence_gives() {
    let mut host = Host::with(&[("timbre", "50"), ("width_high", "0.3")]);
    assert_near(host.controller(74, 127).press(&[45]).hear().duty(), 0.15, 0.004);
    host.lift(&[45]).set_text("part1_wave", "| 80").wait(0.05);
    assert_near(host.press(&[45]).hear().duty(), 0.4, 0.004);
}

#[test]
fn each_note_has_its_own_brightness_in_mpe_and_by_expression() {
    let mut host = Host::with(&[("timbre", "50"), ("mpe", "On"), ("env1_ar", "-1")]);
    let widths = |host: &mut Host| {
        let audio = host.hear();
        [60.0, 66.0].map(|key| (width_of(key, &audio) * 100.0).round())
    };
    host.midi([0xb1, 74, 127]).midi([0x91, 60, 127]).midi([0x92, 66, 127]);
    assert_eq!(widths(&mut host), [25.0, 50.0]);
    assert_eq!(widths(host.send(brightness(66, 0.4))), [25.0, 40.0]);
    assert_eq!(widths(host.controller(74, 102)), [25.0, 30.0]);
    // The channel passes to another note, and the release keeps the width that it had.
    assert_eq!(widths(host.midi([0x81, 60, 0]).midi([0xb1, 74, 0])), [25.0, 30.0]);
}

#[test]
fn a_jump_in_brightness_is_smoothed() {
    let mut host = Host::with(&[("timbre", "80")]);
    let audio = host.press(&[95]).wait(0.1).controller(74, 127).run(0.12);
    assert_near(audio.between(0.1015, 0.1035).duty(), 0.3, 0.06);
    assert_near(width_of(95.0, &audio.after(0.106)), 0.1, 0.004);
}

#[test]
fn with_timbre_at_zero_brightness_changes_no_sample_but_is_remembered() {
    let play = |host: &mut Host, input: Option<Input>| {
        host.controller(1, 127).press(&[45]).wait_frames(1001);
        if let Some(input) = input {
            host.send(input);
        }
        host.run(0.2)
    };
    let mut host = Host::with(&[]);
    assert!(play(&mut host, Some(brightness(45, 1.0))) == play(&mut Host::with(&[]), None));
    assert_near(host.set("timbre", "50").controller(1, 0).hear().duty(), 0.25, 0.004);
    let [low, high] =
        [0, 127].map(|value| play(&mut Host::with(&[]), Some(Input::Midi([0xb0, 74, value]))));
    assert!(low == high);
}
