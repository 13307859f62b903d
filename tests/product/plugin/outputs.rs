//! The CLAP's layout with separate outputs: the mix, then Parts 1 to 3 and Noise.

use clack_extensions::audio_ports::{AudioPortInfoBuffer, PluginAudioPorts};

use super::*;

fn separate(settings: &[(&str, &str)]) -> Host {
    let mut host = Host::with(settings);
    host.separate_outputs();
    host
}

fn which_sound(outputs: &[Audio]) -> Vec<bool> {
    outputs[1..].iter().map(|output| !output.is_silent()).collect()
}

fn port_names(host: &mut Host) -> Vec<String> {
    let ports: PluginAudioPorts = host.instance.plugin_shared_handle().get_extension().unwrap();
    let plugin = host.instance.plugin_handle();
    let name = |index| {
        let mut buffer = AudioPortInfoBuffer::new();
        let port = ports.get(&plugin, index, false, &mut buffer).unwrap();
        String::from_utf8(port.name.into()).unwrap()
    };
    (0..ports.count(&plugin, false)).map(name).collect()
}

#[test]
fn there_is_one_output_until_the_host_chooses_more() {
    assert_eq!(port_names(&mut Host::inactive()), ["Output"]);
    assert_eq!(port_names(&mut separate(&[])), ["Output", "Part 1", "Part 2", "Part 3", "Noise"]);
}

#[test]
fn each_part_is_heard_on_its_own_output() {
    let mut host = separate(&[("mode", "Multi"), ("part2_pan", "-100")]);
    let outputs =
        host.midi([0x90, 48, 127]).midi([0x91, 64, 127]).midi([0x92, 79, 127]).run_all(0.3);
    for (output, key) in outputs[1..].iter().zip([48, 64, 79]) {
        assert_near(output.after(0.1).key(), key.into(), 0.01);
    }
    assert!(outputs[2].right.iter().all(|sample| sample.abs() < 1e-6) && outputs[4].is_silent());
}

#[test]
fn a_chord_stays_with_its_part_and_a_tone_drum_with_the_noise() {
    let mut host = separate(&[("tone_drums", "On")]);
    assert_eq!(which_sound(&host.midi([0x99, 36, 127]).run_all(0.5)), [false, false, false, true]);
    assert_eq!(which_sound(&host.press(&[60, 64, 67]).run_all(0.2)), [true, false, false, false]);
}

#[test]
fn a_listings_channels_are_its_parts() {
    let mut host = separate(&[("mode", "Listing")]);
    host.set_text("listing", "SOUND 2,-15,53,20:SOUND 0,-15,4,20").press(&[60]);
    assert_eq!(which_sound(&host.run_all(0.2)), [false, true, false, true]);
}

#[test]
fn the_parts_sum_to_the_mix_which_is_as_it_is_with_one_output() {
    for (mode, output) in [("Poly", "Clean"), ("Multi", "Board"), ("Unison", "Speaker")] {
        let settings =
            [("mode", mode), ("output", output), ("tone_drums", "On"), ("part1_pan", "40")];
        let [alone, outputs] = [Host::with(&settings), separate(&settings)].map(|mut host| {
            let mut random = fastrand::Rng::with_seed(15);
            host.block_frames = 1500;
            for _ in 0..60 {
                let (channel, key) = ([0, 1, 2, 9][random.usize(..4)], random.u8(35..60));
                host.midi([0x90 + channel, key, 127]).wait_frames(random.usize(..900));
                host.set("gain", &format!("-{}", random.u8(..9)));
            }
            host.midi([0xb0, 120, 0]).midi([0xb1, 120, 0]).midi([0xb2, 120, 0]);
            host.run_all(3.0)
        });
        let mix = &outputs[0];
        let sum = |side: fn(&Audio) -> &[f32]| {
            (0..mix.left.len())
                .map(|frame| outputs[1..].iter().map(|part| side(part)[frame]).sum())
                .collect()
        };
        let sum = Audio { left: sum(|part| &part.left), right: sum(|part| &part.right), ..*mix };
        assert!(mix.peak() > 0.05 && sum.samples().all(f32::is_finite), "{mode}");
        assert!(mix.largest_difference(&sum) < 1e-6, "{mode}");
        assert!(mix.largest_difference(&alone[0]) < 1e-6, "{mode}");
        assert!(outputs.iter().all(|output| output.after(2.9).is_silent()), "{mode}");
    }
}
