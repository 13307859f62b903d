use super::*;

/// Returns the manual's rows. Parameters that differ only in their part, envelope, drum or channel
/// share a row.
fn manual_rows() -> Vec<String> {
    let is_repeat = |spec: &&Spec| {
        let prefixes = "env2 env3 env4 part2 part3 noise_table left_ right_ snare_ tom_ cymbal_";
        prefixes.split(' ').any(|prefix| spec.id.starts_with(prefix))
            || (spec.group == Group::Programs && spec.id != "channel1_program")
    };
    let row = |spec: &Spec| {
        let Spec { id, name, kind, help, .. } = spec;
        let range = match spec.group {
            Group::Programs => "General MIDI's sounds".to_owned(),
            _ => kind.to_string(),
        };
        format!("| `{id}` | {name} | {range} | {} | {help} |", kind.format(spec.default()))
    };
    SPECS.iter().filter(|spec| !is_repeat(spec)).map(row).collect()
}

#[test]
fn the_manual_lists_every_parameter_as_it_is_declared() {
    let manual = include_str!("../../../docs/reference/parameters.md");
    let listed: Vec<_> = manual.lines().filter(|line| line.starts_with("| `")).collect();
    assert!(listed == manual_rows(), "the rows should be:\n{}", manual_rows().join("\n"));
}

#[test]
fn the_order_names_each_parameter_once() {
    let declared: Vec<_> = SPECS.iter().map(|spec| &spec.id).collect();
    assert_eq!(declared, order::ids().collect::<Vec<_>>());
}

#[test]
fn each_parameter_holds_its_whole_range_and_moves_no_other() {
    for spec in SPECS.iter() {
        let (min, max) = spec.kind.bounds();
        for value in [min, max] {
            let mut patch = Patch::default();
            spec.set(&mut patch, value);
            for other in SPECS.iter() {
                let expected = if other.id == spec.id { value } else { other.default() };
                assert_eq!(other.get(&patch), expected, "{} after setting {}", other.id, spec.id);
            }
        }
    }
}

#[test]
fn values_are_read_as_people_type_them() {
    let typed = [
        ("gain", " \u{2212}6DB ", Some(-6.0)),
        ("gain", "+3", Some(3.0)),
        ("gain", "25", None),
        ("gain", "3 Hz", None),
        ("env1_t", "1 tick", Some(1.0)),
        ("noise_channel", "OFF", Some(0.0)),
        ("tuning", "bbc-micro", Some(2.0)),
        ("table_rate", "60", Some(1.0)),
        ("drone", "true", Some(1.0)),
        ("drone", "2", None),
        ("glide", "0.5 s", Some(500.0)),
        ("glide", "1,500 seconds", Some(1500.0)),
        ("glide", "3 ticks", Some(30.0)),
        ("glide", "1,500 ms", None),
        ("glide", "3 s", None),
        ("glide", "1 st", None),
        ("gain", "-6,5", Some(-6.5)),
        ("gain", "-6,5 decibels", Some(-6.5)),
        ("gain", "1,2,3", None),
        ("gain", "1/2", None),
        ("gain", "dB", None),
        ("gain", "", None),
        ("env1_t", "50 ms", Some(5.0)),
        ("env1_t", "0.07 s", Some(7.0)),
        ("arp_ticks", "1 sec", Some(100.0)),
        ("arp_ticks", "55 ms", None),
        ("part1_transpose", "-1 octave", Some(-12.0)),
        ("part1_transpose", "700 cents", Some(7.0)),
        ("part1_transpose", "5 s", Some(5.0)),
        ("part1_detune", "0,25 st", Some(25.0)),
        ("a4", "0.432 kHz", Some(432.0)),
        ("width_high", "25%", Some(0.25)),
        ("width_high", "12,5 %", Some(0.125)),
        ("width_high", "0,125", Some(0.125)),
        ("width_high", "1/8", Some(0.125)),
        ("width_high", "1/0", None),
        ("width_high", "0/0", None),
        ("width_high", "25", None),
        ("width_high", "-6 dB", None),
        ("level_high", "-12.04 dB", Some(0.25)),
        ("level_high", "1,125", Some(1.125)),
        ("level_high", "2x", Some(2.0)),
        ("frequency_high", "-12 st", Some(0.5)),
        ("frequency_high", "3/2", Some(1.5)),
        ("noise_split", "C4", Some(60.0)),
        ("noise_split", "f#2", Some(42.0)),
        ("noise_split", "B\u{266d}3", Some(58.0)),
        ("noise_split", "bb3", Some(58.0)),
        ("noise_split", "B3", Some(59.0)),
        ("noise_split", "D-1", Some(2.0)),
        ("noise_split", "A9", None),
        ("noise_split", "H4", None),
        ("noise_split", "C", None),
        ("chips", "C0", None),
    ];
    for (id, text, value) in typed {
        assert_eq!(SPECS[index_of(id).unwrap()].kind.parse(text), value, "{id}={text}");
    }
}

#[test]
fn a_number_that_is_no_parameter_is_read_in_other_units_too() {
    let read = ["1,5 s", "1500", "1,500", "2 st"].map(|text| read_whole(text, " ms"));
    assert_eq!(read, [Some(1500.0), Some(1500.0), None, None]);
}
