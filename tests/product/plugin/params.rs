//! Parameters as a host sees them.

use clack_extensions::remote_controls::{PluginRemoteControls, RemoteControlsPageBuffer};

use super::*;
use crate::command::beebtone;
use crate::support::host::clap_id;
use crate::support::project_file;

/// Hosts save automation by a parameter's id and as a fraction of its range. So a line may be added
/// to the snapshot, but no line may change.
#[test]
fn ids_ranges_defaults_and_choices_are_as_released() {
    let mut host = Host::with(&[]);
    let (params, listed) = (host.params(), beebtone(&["params"]).stdout);
    assert_eq!(params.len(), listed.lines().count());
    let mut snapshot = String::new();
    for (param, line) in params.iter().zip(listed.lines()) {
        let [id, name, range, default] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        assert_eq!(
            (clap_id(id), name, default),
            (param.id, &*param.name, &*host.format(param.id, param.default))
        );
        let middle = host.format(param.id, (param.max / 2.0 * 64.0).floor() / 64.0);
        snapshot += &format!(
            "{id} | {} | {range} | default {default} | half-way {middle}\n",
            param.id.get()
        );
    }
    let released = std::fs::read_to_string(project_file("tests/fixtures/parameters.txt")).unwrap();
    for (now, released) in snapshot.lines().zip(released.lines()) {
        assert_eq!(now, released);
    }
    assert_eq!(snapshot.lines().count(), released.lines().count(), "it should be:\n{snapshot}");
}

#[test]
fn every_value_reads_back_from_the_text_that_shows_it() {
    let mut host = Host::with(&[]);
    for param in host.params() {
        for value in (0..=255).map(|step| f64::from(step) / 255.0 * param.max) {
            let text = host.format(param.id, value);
            let read = host.parse(param.id, &text.to_uppercase());
            assert_eq!(read.map(|read| host.format(param.id, read)), Some(text), "{}", param.name);
        }
    }
}

#[test]
fn envelopes_are_grouped_and_named_in_both_vocabularies() {
    let params = Host::with(&[]).params();
    let attack = params.iter().find(|param| param.id == clap_id("env3_aa")).unwrap();
    assert_eq!((&*attack.name, &*attack.group), ("Env 3 Attack Rate (AA)", "Envelope 3"));
}

#[test]
fn the_remote_controls_start_with_the_play_page_and_hold_every_parameter() {
    let mut host = Host::with(&[]);
    let ids: Vec<_> = host.params().iter().map(|param| param.id).collect();
    let pages: PluginRemoteControls = host.instance.plugin_shared_handle().get_extension().unwrap();
    let plugin = host.instance.plugin_handle();
    let knobs =
        |page| pages.get(&plugin, page, &mut RemoteControlsPageBuffer::new()).unwrap().param_ids;
    let all: Vec<_> = (0..pages.count(&plugin)).flat_map(knobs).flatten().collect();
    let first = "attack decay sustain release vibrato vibrato_delay width_high glide echo_time";
    assert!(all.starts_with(&first.split(' ').map(clap_id).collect::<Vec<_>>()));
    // The width and the glide are on their own groups' pages too.
    assert!(all.len() == ids.len() + 2 && ids.iter().all(|id| all.contains(id)));
}

#[test]
fn automation_goes_before_a_note_on_the_same_sample_in_whichever_order_they_come() {
    let mut host = Host::with(&[]);
    assert_eq!(host.wait_frames(100).press(&[60, 64]).set("mode", "Mono").hear().keys(), [64]);
}

#[test]
fn automation_takes_effect_on_its_own_sample() {
    let audio = Host::with(&[]).press(&[0]).wait_frames(333).set("part1_volume", "0").run(0.02);
    assert!(audio.left[100..=333].iter().all(|sample| *sample == audio.left[100]));
    assert!(
        audio.left[334] != audio.left[333] && audio.left[400..].iter().all(|sample| *sample == 0.0)
    );
}

#[test]
fn the_host_understands_other_units_a_decimal_comma_and_names_of_keys() {
    let typed = [
        ("glide", "0.5 s", "500.0 ms"),
        ("gain", "-6,5", "-6.5 dB"),
        ("width_high", "25%", "0.2500"),
        ("noise_split", "C4", "60"),
        ("env1_t", "50 ms", "5 ticks"),
    ];
    let mut host = Host::with(&[]);
    for (id, text, shown) in typed {
        host.set(id, text).run(0.001);
        assert_eq!(host.shown(id), shown);
    }
}
