//! What the framework alone gets wrong, or leaves out of a table.

use clack_extensions::gui::{GuiApiType, GuiConfiguration, PluginGui};
use clack_extensions::note_ports::{NoteDialects, NotePortInfoBuffer, PluginNotePorts};
use clack_extensions::params::{ParamInfoBuffer, ParamInfoFlags, PluginParams};
use clack_host::events::event_types::NoteExpressionType;

use super::*;
use crate::support::audio::Audio;

#[test]
fn true_song_positions_in_mid_block_change_nothing() {
    const BLOCK: usize = 2048;
    let play = |offsets: &[usize]| {
        let mut host = Host::with(&[("mode", "Arpeggio"), ("arp_sync", "1/16")]);
        (host.block_frames, host.transport) = (BLOCK, Some((131.0, 0.0)));
        host.press(&[72, 76, 79]);
        let mut now = 0;
        for frame in (0..24).flat_map(|block| offsets.iter().map(move |at| block * BLOCK + at)) {
            let beats = frame as f64 / 48_000.0 * 131.0 / 60.0;
            host.wait_frames(frame - now).send(Input::Transport(131.0, beats));
            // Automation makes the framework cut the block again after the report.
            host.wait_frames(100).set("kick_tune", "0");
            now = frame + 100;
        }
        host.run(1.0)
    };
    let plain = play(&[]);
    assert!(!plain.is_silent());
    assert!(play(&[1024]) == plain);
    assert!(play(&[0, 300, 900, 1500]) == plain);
}

#[test]
fn a_jump_in_mid_block_lands_on_its_sample() {
    let play = |block_frames| {
        let mut host = Host::with(&[("mode", "Arpeggio"), ("arp_sync", "1/16")]);
        (host.block_frames, host.transport) = (block_frames, Some((150.0, 0.0)));
        host.press(&[72, 79]);
        host
    };
    let mut whole = play(14_400);
    let whole = whole.wait(0.15).send(Input::Transport(150.0, 8.2)).run(0.3);
    let mut halves = play(7_200);
    halves.run(0.15);
    halves.transport = Some((150.0, 8.2));
    assert!(whole.after(0.15).largest_difference(&halves.run(0.15)) < 1e-6);
}

/// Plays these inputs in the first block of an arpeggio, each with the time that it claims.
fn play_at(inputs: &[(u32, &Input)]) -> Audio {
    let mut host = Host::with(&[("mode", "Arpeggio"), ("arp_sync", "1/16")]);
    (host.block_frames, host.transport) = (8192, Some((150.0, 0.0)));
    host.press(&[72, 79]);
    for &(time, input) in inputs {
        host.send(Input::At(time, input.clone().into()));
    }
    host.run(0.4)
}

/// Returns an input of each type, each of which changes the sound of `play_at`.
fn audible_inputs() -> [Input; 9] {
    [
        Input::Param(clap_id("gain"), 0.5),
        Input::Modulation(clap_id("gain"), -0.2),
        Input::Transport(150.0, 8.2),
        Input::NoteOn(address(0, 76, 1), 1.0),
        Input::NoteOff(address(0, 72, -1)),
        Input::Choke(address(0, 72, -1)),
        Input::Expression(address(0, 72, -1), NoteExpressionType::Tuning, 1.0),
        Input::Midi([0xe0, 0, 0]),
        Input::SysEx(vec![0xf0, 0x7f, 0x7f, 4, 1, 0, 64, 0xf7]),
    ]
}

#[test]
fn an_event_past_the_end_of_its_block_acts_on_the_last_sample() {
    for (index, input) in audible_inputs().iter().enumerate() {
        assert!(play_at(&[(200, input)]) != play_at(&[]), "input {index} is not heard");
        let expected = play_at(&[(8191, input)]);
        for time in [8192, 8193, 100_000, u32::MAX] {
            assert!(play_at(&[(time, input)]) == expected, "input {index} at {time}");
        }
    }
}

#[test]
fn an_event_that_is_out_of_order_keeps_its_place_in_the_list() {
    let automation = &Input::Param(clap_id("gain"), 0.7);
    for (index, input) in audible_inputs().iter().enumerate() {
        let play = |time| play_at(&[(200, automation), (time, input)]);
        assert!(play(10) == play(200), "input {index}");
    }
}

#[test]
fn an_empty_sysex_may_be_null() {
    assert_eq!(Host::with(&[]).send(Input::NullSysEx).press(&[69]).hear().keys(), [69]);
}

#[test]
fn a_host_with_no_gui_extension_is_refused_an_editor_and_plays_on() {
    let mut host = Host::with(&[]);
    let (gui, plugin) = (extension::<PluginGui>(&host), host.instance.plugin_handle());
    let api_type = GuiApiType::default_for_current_platform().unwrap();
    assert!(gui.create(&plugin, GuiConfiguration { api_type, is_floating: false }).is_err());
    assert_eq!(host.press(&[69]).hear().keys(), [69]);
}

#[test]
fn every_stepped_value_is_a_whole_number() {
    let mut host = Host::with(&[]);
    let params: PluginParams = extension(&host);
    for param in host.params().into_iter().filter(|param| param.max > 1.0) {
        assert_eq!(param.default.fract(), 0.0, "{}", param.name);
        for step in (0..=param.max as u32).map(f64::from) {
            let text = host.format(param.id, step);
            assert_eq!(host.parse(param.id, &text), Some(step), "{} at {text}", param.name);
        }
    }
    for step in (0..=48).map(f64::from) {
        host.send(Input::Param(clap_id("bend_range"), step)).run(0.001);
        let value = params.get_value(&host.instance.plugin_handle(), clap_id("bend_range"));
        assert_eq!(value, Some(step));
    }
    let gain = host.parse(clap_id("gain"), "-3").unwrap();
    assert!(0.0 < gain && gain < 1.0);
}

#[test]
fn modulation_is_heard_but_is_no_part_of_a_value() {
    let (mut host, amounts) =
        (Host::with(&[]), [("part1_transpose", 7.0), ("glide", 0.3), ("legato", 1.0)]);
    let before = amounts.map(|(id, _)| host.shown(id));
    for (id, amount) in amounts {
        host.send(Input::Modulation(clap_id(id), amount));
    }
    assert_eq!(host.press(&[60]).hear().keys(), [67]);
    assert_eq!(amounts.map(|(id, _)| host.shown(id)), before);
}

#[test]
fn choices_are_enums_and_numbers_are_not() {
    let mut host = Host::inactive();
    let (params, plugin) = (extension::<PluginParams>(&host), host.instance.plugin_handle());
    let (count, mut buffer) = (params.count(&plugin), ParamInfoBuffer::new());
    assert!(params.get_info(&plugin, count, &mut buffer).is_none());
    let flags = ParamInfoFlags::IS_ENUM | ParamInfoFlags::IS_STEPPED;
    let id_if_enum = |index| {
        let info = params.get_info(&plugin, index, &mut buffer).unwrap();
        info.flags.contains(flags).then_some(info.id)
    };
    let enums: Vec<_> = (0..count).filter_map(id_if_enum).collect();
    for id in ["mode", "noise_type", "arp_sync", "part1_table"] {
        assert!(enums.contains(&clap_id(id)), "{id}");
    }
    for id in ["chips", "gain", "bend_range", "mpe"] {
        assert!(!enums.contains(&clap_id(id)), "{id}");
    }
}

#[test]
fn the_note_port_offers_mpe() {
    let mut host = Host::inactive();
    let (ports, plugin) = (extension::<PluginNotePorts>(&host), host.instance.plugin_handle());
    let mut buffer = NotePortInfoBuffer::new();
    assert_eq!(
        ports.get(&plugin, 0, true, &mut buffer).unwrap().supported_dialects,
        NoteDialects::CLAP | NoteDialects::MIDI | NoteDialects::MIDI_MPE
    );
    assert!(ports.get(&plugin, 1, true, &mut buffer).is_none());
}
