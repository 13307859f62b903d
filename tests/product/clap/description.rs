//! Note names, voice info and the tail, and the notices that they have changed.

use std::collections::BTreeMap;

use clack_extensions::note_name::{NoteNameBuffer, PluginNoteName};
use clack_extensions::params::PluginParams;
use clack_extensions::tail::TailLength::{Finite, Infinite};
use clack_extensions::voice_info::{PluginVoiceInfo, VoiceInfoFlags};
use clack_host::prelude::*;

use super::*;

const ANY_CHANNEL: i16 = -1;

/// Returns the names by MIDI channel, counted from 0, and key.
fn names(host: &mut Host) -> BTreeMap<(i16, i16), String> {
    let (names, plugin) = (extension::<PluginNoteName>(host), host.instance.plugin_handle());
    let (count, mut buffer) = (names.count(&plugin) as u32, NoteNameBuffer::new());
    assert!(names.get(&plugin, count, &mut buffer).is_none());
    let entry = |index| {
        let note = names.get(&plugin, index, &mut buffer).unwrap();
        ((note.channel.to_raw(), note.key.to_raw()), String::from_utf8(note.name.into()).unwrap())
    };
    (0..count).map(entry).collect()
}

fn names_with(settings: &[(&str, &str)]) -> BTreeMap<(i16, i16), String> {
    let mut host = Host::with(settings);
    host.run(0.001);
    names(&mut host)
}

fn voice_count(host: &mut Host) -> u32 {
    let info = extension::<PluginVoiceInfo>(host).get(&host.instance.plugin_handle()).unwrap();
    assert_eq!(info.voice_capacity, 128);
    assert_eq!(info.flags, VoiceInfoFlags::SUPPORTS_OVERLAPPING_NOTES);
    info.voice_count
}

#[test]
fn the_drums_are_named_on_the_noise_channel() {
    let names = names_with(&[]);
    assert!(names.len() == 128 && names.keys().all(|(channel, _)| *channel == 9));
    for (key, name) in [
        (27, "High Q"),
        (36, "Bass Drum 1"),
        (42, "Closed Hi-Hat"),
        (56, "Cowbell"),
        (75, "Claves"),
        (87, "Open Surdo"),
        (98, "Acoustic Snare"),
    ] {
        assert_eq!(names[&(9, key)], name);
    }
    assert_eq!(names_with(&[("noise_channel", "3")])[&(2, 38)], "Acoustic Snare");
    assert_eq!(names_with(&[("noise_transpose", "2")])[&(9, 36)], "Acoustic Snare");
    assert_eq!(names_with(&[("mode", "Multi")])[&(3, 38)], "Acoustic Snare");
    assert!(names_with(&[("noise_channel", "Off")]).is_empty());
    assert!(names_with(&[("mpe", "On")]).is_empty());
}

#[test]
fn keys_below_the_split_are_named_on_every_channel() {
    let names = names_with(&[("noise_split", "48")]);
    assert_eq!((&*names[&(ANY_CHANNEL, 47)], &*names[&(9, 48)]), ("Low-Mid Tom", "High-Mid Tom"));
    assert_eq!(names.len(), 128);
}

#[test]
fn noise_is_named_only_where_the_key_picks_its_kind() {
    let names = names_with(&[("noise_type", "By Key")]);
    assert_eq!((&*names[&(9, 64)], &*names[&(9, 70)]), ("Periodic High", "White Low"));
    assert!(names_with(&[("noise_type", "White Low")]).is_empty());
    assert!(names_with(&[("noise_type", "Periodic Tuned")]).is_empty());
}

#[test]
fn the_voice_count_follows_the_chips_and_the_mode() {
    for (mode, counts) in [
        ("Poly", [3, 12]),
        ("Mono", [1, 1]),
        ("Arpeggio", [1, 1]),
        ("Unison", [1, 4]),
        ("Multi", [3, 12]),
        ("Listing", [1, 4]),
    ] {
        let mut host = Host::with(&[("mode", mode)]);
        for (chips, count) in ["1", "4"].into_iter().zip(counts) {
            host.set("chips", chips).run(0.001);
            assert_eq!(voice_count(&mut host), count, "{mode} on {chips}");
        }
    }
    let mut drums = Host::with(&[("chips", "2"), ("noise_split", "128")]);
    drums.run(0.001);
    assert_eq!(voice_count(&mut drums), 2);
}

#[test]
fn the_host_is_told_of_each_change_once_and_of_nothing_else() {
    let mut host = Host::with(&[]);
    let first_state = host.save();
    for (id, value, expected) in [
        ("noise_split", "40", vec![Notice::NoteNames]),
        ("noise_split", "40", vec![]),
        ("chips", "2", vec![Notice::VoiceInfo]),
        ("gain", "-3", vec![]),
    ] {
        host.set(id, value).run(0.02);
        assert_eq!(notices(&host), expected, "{id}");
    }
    assert_eq!(notices(host.load(&first_state)), [Notice::NoteNames, Notice::VoiceInfo]);
}

#[test]
fn a_change_while_the_plugin_is_inactive_is_reported_too() {
    let (mut host, mut events) = (Host::inactive(), EventBuffer::new());
    Input::Param(clap_id("noise_channel"), 0.0).add_to(&mut events, 0);
    let params: PluginParams = extension(&host);
    let mut plugin = host.instance.inactive_plugin_handle().unwrap();
    params.flush(&mut plugin, &events.as_input(), &mut OutputEvents::void());
    host.answer_callback();
    assert_eq!(notices(&host), [Notice::NoteNames]);
    assert!(names(&mut host).is_empty());
}

#[test]
fn the_tail_lasts_as_long_as_the_sound_and_the_host_is_told() {
    let mut host = Host::with(&[("env1_ar", "-4")]);
    host.run(0.01);
    assert_eq!((host.tail(), notices(&host)), (Finite(0), vec![]));
    host.press(&[69]).wait(0.05).lift(&[69]).run(0.1);
    assert_eq!((host.tail(), notices(&host)), (Infinite, vec![Notice::Tail]));
    let blocks = (0..300).take_while(|_| {
        host.run(0.01);
        host.tail() == Infinite
    });
    assert!((10..300).contains(&blocks.count()));
    assert_eq!((host.tail(), notices(&host)), (Finite(0), vec![Notice::Tail]));
    assert!(host.run(0.1).is_silent());
}
