//! Calls that VST3 allows, though they are not the usual ones.

use std::ptr::null_mut;

use serde_json::json;
use vst3::Steinberg::Vst::{IAudioProcessorTrait, SpeakerArr};
use vst3::Steinberg::{kInvalidArgument, kResultFalse, kResultOk};

use super::Options;
use crate::plugin::{BLOCK_FRAMES, Plugin, hash};
use crate::vst3::{Call, Library, Outputs};

const RATE: f64 = 48_000.0;
const VOLUME: i16 = 7;
const PAN: i16 = 10;
const SUSTAIN_PEDAL: i16 = 64;

pub fn midi_in_a_call_without_sound_is_played(options: &Options) {
    for outputs in [Outputs::NoSamples, Outputs::NoBus, Outputs::NoChannels] {
        play_through(options, outputs);
    }
}

pub fn a_bus_that_is_switched_off_is_not_written_to(options: &Options) {
    play_through(options, Outputs::NullChannels);
}

fn play_through(options: &Options, outputs: Outputs) {
    let library = Library::load(&options.bundle);
    let mut instance = library.instance();
    let (pedal, audio) = (instance.parameter_for(SUSTAIN_PEDAL), instance.start(RATE));
    let sounds_after = |call| {
        audio.call(call);
        audio.settled_peak() > 0.0
    };
    let soundless = || Call::with(outputs);

    assert!(sounds_after(Call::default().press(60)));
    assert!(!sounds_after(soundless().lift(60)), "{outputs:?} lost a note-off");
    assert!(sounds_after(soundless().press(60)), "{outputs:?} lost a note-on");
    assert!(sounds_after(Call::default().set(pedal, 1.0).lift(60)));
    assert!(!sounds_after(soundless().set(pedal, 0.0)), "{outputs:?} lost a pedal-up");

    // This sends more events than any queue holds, as a track that is muted for a whole song does.
    for _ in 0..5000 {
        audio.call(soundless().press(62));
        audio.call(soundless().lift(62));
    }
    assert!(sounds_after(soundless().press(64)), "{outputs:?} lost the last of many notes");
    assert!(!sounds_after(soundless().lift(64)), "{outputs:?} left a note stuck");
}

pub fn a_call_without_sound_does_not_stop_the_transport(options: &Options) {
    let library = Library::load(&options.bundle);
    let mut instance = library.instance();
    let params = json!({ "drone": { "bool": true }, "env1_ar": { "i32": 0 } });
    let state = json!({ "version": "0.1.0", "params": params, "fields": {} });
    instance.load(state.to_string().as_bytes());
    let audio = instance.start(RATE);
    audio.call(Call::default().press(60));
    audio.call(Call::with(Outputs::NoSamples).lift(60));
    assert!(audio.settled_peak() > 0.0, "the drone has ended");
}

pub fn a_reset_ends_a_note_from_a_call_without_sound(options: &Options) {
    let library = Library::load(&options.bundle);
    let mut instance = library.instance();
    instance.start(RATE).call(Call::with(Outputs::NoSamples).press(60));
    instance.deactivate();
    assert_eq!(instance.start(RATE).settled_peak(), 0.0);
}

pub fn a_controller_that_starts_at_exactly_a_half_is_ignored(options: &Options) {
    let library = Library::load(&options.bundle);
    let peak_at_volume = |outputs, value| {
        let mut instance = library.instance();
        let (volume, audio) = (instance.parameter_for(VOLUME), instance.start(RATE));
        let call = Call::with(outputs);
        audio.call(if let Some(value) = value { call.set(volume, value) } else { call });
        audio.call(Call::default().press(69));
        audio.settled_peak()
    };
    for outputs in [Outputs::Stereo, Outputs::NoSamples] {
        let untouched = peak_at_volume(outputs, None);
        assert_eq!(peak_at_volume(outputs, Some(0.5)), untouched);
        assert!(peak_at_volume(outputs, Some(64.0 / 127.0)) < untouched * 0.7);
    }
}

pub fn a_controller_that_has_moved_can_reach_a_half_until_a_state_is_loaded(options: &Options) {
    let library = Library::load(&options.bundle);
    let mut instance = library.instance();
    let (pan, audio) = (instance.parameter_for(PAN), instance.start(RATE));
    let left_peak_after = |values: &[f64]| {
        for value in values {
            audio.call(Call::default().set(pan, *value));
        }
        let sound = audio.record(Call::default().press(69), 400);
        sound[sound.len() / 2..].iter().copied().fold(0.0, f32::max)
    };
    let centred = left_peak_after(&[]);
    assert!(left_peak_after(&[1.0]) < centred / 100.0);
    assert!((left_peak_after(&[0.5]) / centred - 1.0).abs() < 0.05);

    left_peak_after(&[1.0]);
    let state = instance.save();
    instance.load(&state);
    assert!(left_peak_after(&[0.5]) < centred / 100.0);
}

pub fn an_event_outside_its_block_acts_on_the_nearest_sample(options: &Options) {
    let library = Library::load(&options.bundle);
    let play = |[early, late]: [i32; 2]| {
        let mut instance = library.instance();
        let (volume, audio) = (instance.parameter_for(VOLUME), instance.start(RATE));
        let call = Call::default().at(early).press(60).press(64).set(volume, 0.8);
        audio.record(call.at(50).lift(60).at(late).press(67).set(hash("gain"), 0.6), 100)
    };
    let last = BLOCK_FRAMES as i32 - 1;
    assert!(play([1, last]) != play([0, last]));
    for times in [[-1, last + 1], [i32::MIN, i32::MAX]] {
        assert!(play(times) == play([0, last]), "{times:?}");
    }
}

pub fn an_empty_list_of_inputs_may_be_null(options: &Options) {
    let library = Library::load(&options.bundle);
    let instance = library.instance();
    let arrange = |inputs| {
        let mut output = SpeakerArr::kStereo;
        // SAFETY: the output outlives the call, and the plugin checks a list for null.
        unsafe { instance.processor.setBusArrangements(null_mut(), inputs, &mut output, 1) }
    };
    assert_eq!(arrange(0), kResultOk);
    assert_eq!(arrange(1), kInvalidArgument);
}

pub fn more_outputs_than_one_are_refused(options: &Options) {
    let library = Library::load(&options.bundle);
    let (instance, mut outputs) = (library.instance(), [SpeakerArr::kStereo; 5]);
    // The empty list of inputs is not null, so that the test needs no edit to the framework.
    let list = outputs.as_mut_ptr();
    // SAFETY: the list outlives the call.
    let result = unsafe { instance.processor.setBusArrangements(list, 0, list, 5) };
    assert_eq!(result, kResultFalse);
}

pub fn an_empty_sysex_may_be_null(options: &Options) {
    let library = Library::load(&options.bundle);
    let mut instance = library.instance();
    let audio = instance.start(RATE);
    audio.call(Call::default().empty_sysex().press(60));
    assert!(audio.settled_peak() > 0.0);
}
