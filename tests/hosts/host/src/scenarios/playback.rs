//! What a musician hears from the VST3. `tests/product` checks the same things in the CLAP.

use serde_json::{Value, json};

use super::Options;
use crate::plugin::{Plugin, hash};
use crate::vst3::{Audio, Call, Instance, Library};

const RATE: f64 = 48_000.0;
/// This many blocks last half a second, which is longer than any release here.
pub const BLOCKS: usize = 188;
const BRIGHTNESS: i16 = 74;
/// An MTS message that tunes key 69 a semitone sharp.
const SHARP_A: &[u8] = &[0xf0, 0x7f, 0x7f, 8, 2, 0, 1, 69, 70, 0, 0, 0xf7];

/// Starts an instance, and sets its parameters as if their values had been typed in the host.
pub fn start_with(instance: &mut Instance, settings: &[(&str, &str)]) -> Audio {
    let set = |call: Call, &(id, text): &(&str, &str)| call.set(hash(id), instance.typed(id, text));
    let call = settings.iter().fold(Call::default(), set);
    let audio = instance.start(RATE);
    audio.call(call);
    audio
}

#[track_caller]
pub fn assert_plays_key(sound: &[f32], key: f64) {
    let rises = (1..sound.len()).filter(|at| sound[at - 1] < 0.0 && sound[*at] >= 0.0);
    let rises: Vec<_> = rises.filter(|at| *at > sound.len() / 4).collect();
    assert!(rises.len() > 2, "there is no tone");
    let hz = RATE * (rises.len() - 1) as f64 / (rises[rises.len() - 1] - rises[0]) as f64;
    let heard = 69.0 + 12.0 * (hz / 440.0).log2();
    assert!((heard - key).abs() < 0.01, "key {heard} was heard in place of {key}");
}

fn is_silent(sound: &[f32]) -> bool {
    sound.iter().all(|sample| *sample == 0.0)
}

pub fn a_note_is_in_tune_and_a_saved_state_plays_it_again(options: &Options) {
    let library = Library::load(&options.bundle);
    let [mut first, mut second] = [(); 2].map(|()| library.instance());
    let fields = json!({ "part1_wave": "25" });
    let state = json!({ "version": "0.1.0", "params": {}, "fields": fields });
    first.load(state.to_string().as_bytes());
    let audio = start_with(&mut first, &[("part1_transpose", "7")]);
    let sound = audio.record(Call::default().press(60), BLOCKS);
    assert_plays_key(&sound, 67.0);
    audio.call(Call::default().lift(60));
    assert_eq!(audio.settled_peak(), 0.0);

    let saved = first.save();
    assert_eq!(serde_json::from_slice::<Value>(&saved).unwrap()["fields"]["part1_wave"], "25");
    second.load(&saved);
    assert!(start_with(&mut second, &[]).record(Call::default().press(60), BLOCKS) == sound);
}

pub fn a_tuning_outlasts_a_deactivation(options: &Options) {
    let library = Library::load(&options.bundle);
    let mut instance = library.instance();
    instance.start(RATE).call(Call::default().sysex(SHARP_A));
    instance.deactivate();
    assert_plays_key(&instance.start(RATE).record(Call::default().press(69), BLOCKS), 70.0);
}

pub fn a_replay_does_not_glide_from_the_last_playback(options: &Options) {
    let library = Library::load(&options.bundle);
    let mut instance = library.instance();
    let audio = start_with(&mut instance, &[("mode", "Mono"), ("glide", "100 ms")]);
    let [first, second] = [(); 2].map(|()| {
        let calls = [
            Call::default().press(48),
            Call::default().lift(48).press(84),
            Call::default().lift(84).with_transport_stopped(),
        ];
        calls.map(|call| audio.record(call, BLOCKS)).concat()
    });
    assert!(!is_silent(&first) && first == second);
}

pub fn a_held_key_sounds_on_when_the_transport_stops(options: &Options) {
    let library = Library::load(&options.bundle);
    let mut instance = library.instance();
    let audio = instance.start(RATE);
    audio.call(Call::default().press(60));
    assert_plays_key(&audio.record(Call::default().with_transport_stopped(), BLOCKS), 60.0);
}

pub fn an_arpeggios_change_of_chord_is_the_same_in_either_order(options: &Options) {
    let library = Library::load(&options.bundle);
    let ons_first = Call::default().press(62).press(65).lift(60).lift(64);
    let offs_first = Call::default().lift(60).lift(64).press(62).press(65);
    let [one, other] = [ons_first, offs_first].map(|change| {
        let mut instance = library.instance();
        let audio = start_with(&mut instance, &[("mode", "Arpeggio"), ("arp_sync", "1/16")]);
        audio.record(Call::default().press(60).press(64), 30);
        audio.record(change, BLOCKS)
    });
    assert!(!is_silent(&one) && one == other);
}

pub fn the_bypass_is_flagged_and_follows_midi(options: &Options) {
    let library = Library::load(&options.bundle);
    let mut instance = library.instance();
    let bypass = hash("bypass");
    assert_eq!(instance.bypass_parameters(), [bypass]);
    let audio = instance.start(RATE);
    audio.call(Call::default().press(60));
    audio.call(Call::default().set(bypass, 1.0));
    assert_eq!(audio.settled_peak(), 0.0);
    assert!(is_silent(&audio.record(Call::default().lift(60).press(72), BLOCKS)));
    assert_plays_key(&audio.record(Call::default().set(bypass, 0.0), BLOCKS), 72.0);
}

pub fn values_can_be_typed_in_other_units(options: &Options) {
    let library = Library::load(&options.bundle);
    let instance = library.instance();
    for (id, typed, plain) in [
        ("glide", "0.5 s", "500"),
        ("gain", "-6,5", "-6.5"),
        ("width_high", "25%", "0.25"),
        ("noise_split", "C4", "60"),
        ("arp_ticks", "50 ms", "5"),
    ] {
        assert_eq!(instance.typed(id, typed), instance.typed(id, plain), "{typed}");
    }
}

pub fn cc_74_narrows_the_pulse(options: &Options) {
    let library = Library::load(&options.bundle);
    let mut instance = library.instance();
    let audio = start_with(&mut instance, &[("timbre", "50")]);
    audio.call(Call::default().set(instance.parameter_for(BRIGHTNESS), 1.0));
    let sound = audio.record(Call::default().press(48), BLOCKS);
    let width = sound.iter().filter(|sample| **sample > 0.0).count() as f64 / sound.len() as f64;
    assert!((width - 0.25).abs() < 0.01, "the pulse's width is {width}");
}
