use super::*;

/// Returns the manual's rows. Parameters that differ only in their part, envelope or channel share
/// a row.
fn manual_rows() -> Vec<String> {
    let is_repeat = |spec: &&Spec| {
        let prefixes = ["env2", "env3", "env4", "part2", "part3", "left_", "right_"];
        prefixes.iter().any(|prefix| spec.id.starts_with(prefix))
            || (spec.group == Group::Programs && spec.id != "channel1_program")
    };
    let row = |spec: &Spec| {
        let Spec { id, name, kind, help, .. } = spec;
        format!("| `{id}` | {name} | {kind} | {} | {help} |", kind.format(spec.default()))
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
    ];
    for (id, text, value) in typed {
        assert_eq!(SPECS[index_of(id).unwrap()].kind.parse(text), value, "{id}={text}");
    }
}
