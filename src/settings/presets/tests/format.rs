//! Reading and writing a preset's text.

use fastrand::Rng;

use super::{FACTORY, FORMAT_1, reason};
use crate::envelope::graph::{Graph, MAX_SAMPLES_PER_T, Point};
use crate::envelope::table::{MAX_STEPS, Table};
use crate::mos::Envelope;
use crate::settings::params::SPECS;
use crate::settings::presets::Preset;
use crate::settings::{Setup, Text};
use crate::synth::{Mode, Model, NoiseType, Output, Part, Source, Target, Tuning};
use crate::text::decode_text;

fn assert_survives_writing(preset: &Preset) {
    let text = preset.to_string();
    let read = Preset::parse(&decode_text(text.as_bytes()));
    assert!(read.unwrap_or_else(|error| panic!("{error:#} in\n{text}")) == *preset, "{text}");
}

fn awkward_text(rng: &mut Rng) -> String {
    let pieces = [
        "\"",
        "'",
        "\"\"\"",
        "'''",
        "\\",
        "\n",
        "\r",
        "\r\n",
        "\t",
        " ",
        "#",
        "=",
        "\0",
        "\x1a",
        "\x7f",
        "\u{feff}",
        "é",
        "♪",
        "REM",
        "10 SOUND 1,-15,53,2",
    ];
    (0..rng.usize(..12)).map(|_| pieces[rng.usize(..pieces.len())]).collect()
}

fn random_table(rng: &mut Rng) -> Table {
    let mut bytes: Vec<u8> = (0..rng.usize(1..=MAX_STEPS)).map(|_| rng.u8(..0xf0)).collect();
    if rng.bool() {
        let start = rng.usize(..bytes.len());
        if rng.bool() {
            bytes.insert(rng.usize(start + 1..=bytes.len()), 0xfd);
        }
        bytes.insert(start, 0xfe);
    }
    Table::from_bytes(&bytes).unwrap()
}

fn random_graph(rng: &mut Rng) -> Graph {
    Graph {
        samples_per_t: rng.u16(..=MAX_SAMPLES_PER_T),
        sustains: rng.bool(),
        loops: rng.bool(),
        stair_steps: rng.bool(),
        sustain_index: rng.u8(..8),
        points: std::array::from_fn(|_| {
            let [level, t] = [(); 2].map(|()| if rng.u8(..3) == 0 { 0 } else { rng.u8(..) });
            Point { level, t }
        }),
    }
}

pub fn random_preset(rng: &mut Rng) -> Preset {
    let mut setup = Setup::default();
    for spec in SPECS.iter().filter(|spec| !spec.is_bypass()) {
        let (least, most) = spec.kind.bounds();
        let between = least + rng.f32() * (most - least);
        let choices = [least, most, spec.default(), between, between, between];
        spec.set(&mut setup.patch, choices[rng.usize(..choices.len())]);
    }
    for part in setup.patch.sound.parts.values_mut() {
        part.user_table = random_table(rng);
    }
    setup.patch.sound.graphs.fill_with(|| random_graph(rng));
    setup.sysex_table = rng.bool().then(|| random_table(rng));
    for part in Part::TONES {
        setup.patch.sound.parts[part].drawn_wave.0 = std::array::from_fn(|_| rng.u8(..16));
    }
    Text::Listing.set(&mut setup, &awkward_text(rng)).unwrap();
    Preset { about: awkward_text(rng), setup, ..Preset::default() }
}

#[test]
fn bypass_is_neither_written_nor_read() {
    let mut preset = Preset::default();
    preset.setup.patch.machine.bypass = true;
    assert_eq!(preset.to_string(), Preset::default().to_string());
    let error = Preset::parse("format = 1\nbypass = true").err().unwrap();
    assert_eq!(error.to_string(), "bypass is a switch in the host, and is no part of a sound");
}

#[test]
fn every_factory_preset_survives_writing_and_reading() {
    for (_, preset) in FACTORY.iter() {
        assert_survives_writing(preset);
    }
}

#[test]
fn random_setups_survive_writing_and_reading() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..300 {
        assert_survives_writing(&random_preset(&mut rng));
    }
}

#[test]
fn only_values_that_are_not_at_their_defaults_are_written() {
    let mut preset = Preset::default();
    assert_eq!(preset.to_string(), "format = 1\n");
    preset.setup.set("mode", "mono").unwrap();
    assert_eq!(preset.to_string(), "format = 1\nmode = \"Mono\"\n");
}

#[test]
fn values_can_be_bare_and_in_any_letter_case() {
    let text = "format = 1\nMode = 'MONO'\nglide = 70\ngain = -1.5\nlegato = true";
    let patch = Preset::parse(text).unwrap().setup.patch;
    assert_eq!(
        (patch.sound.mode, patch.sound.glide_ms, patch.machine.gain_db, patch.sound.legato),
        (Mode::Mono, 70.0, -1.5, true)
    );
}

#[test]
fn a_line_for_one_field_refines_an_envelope_statement() {
    let text = "format = 1\nenv1_ar = -9\nenvelopes = 'ENVELOPE 1,2,0,0,0,0,0,0,50,-1,0,-3,120,90'";
    assert_eq!(
        Preset::parse(text).unwrap().setup.patch.sound.envelopes[0],
        Envelope::from_arguments([2, 0, 0, 0, 0, 0, 0, 50, -1, 0, -9, 120, 90])
    );
}

#[test]
fn a_format_1_preset_opens_with_the_values_that_it_holds() {
    let Preset { about, setup, .. } = Preset::parse(FORMAT_1).unwrap();
    let patch = &setup.patch;
    assert_eq!(about, "A café \"organ\", with a little of everything.");
    assert_eq!(
        (patch.sound.mode, patch.machine.chips, patch.machine.model),
        (Mode::Unison, 2, Model::SegaPal)
    );
    assert_eq!(
        (patch.machine.tuning, patch.machine.a4_hz, patch.machine.output),
        (Tuning::Chip, 432.5, Output::Board)
    );
    assert_eq!(
        (patch.machine.gain_db, patch.sound.legato, patch.sound.glide_ms),
        (-3.5, true, 120.0)
    );
    assert_eq!((patch.sound.noise_type, patch.sound.noise_split), (NoiseType::PeriodicTuned, 48));

    let part = patch.sound.parts[Part::Two];
    assert_eq!((part.source, part.volume, part.transpose), (Source::Table, 12, -12));
    assert_eq!((part.detune_cents, part.pan), (7.5, -40.0));
    assert_eq!(
        *part.table_at(part.table),
        Table::from_bytes(&[3, 0xfe, 0, 0x21, 0xfd, 8]).unwrap()
    );
    assert_eq!(setup.sysex_table, Table::from_bytes(&[0xfe, 1, 0x92]).ok());

    let first = Envelope::from_arguments([131, 2, -3, 1, 4, 5, 6, 60, -2, -1, -9, 120, 80]);
    let fourth = Envelope::from_arguments([2, 0, 0, 0, 0, 0, 0, 127, -5, 0, -20, 126, 70]);
    let unset = Setup::default().patch.sound.envelopes;
    assert_eq!(patch.sound.envelopes, [first, unset[1], unset[2], fourth]);

    let (graph, width) = (patch.sound.graphs[1], patch.sound.dynamics[Target::PulseWidth]);
    assert_eq!((graph.samples_per_t, graph.sustain_point(), graph.loops), (50, Some(1), false));
    let points = [(10, 20), (255, 90), (30, 0)].map(|(level, t)| Point { level, t });
    assert_eq!(graph.live_points(), points);
    assert_eq!((width.graph, width.low, width.by_mod_factor), (Some(1), 256, true));
    assert_eq!(setup.listing.text(), "10 REM \"Two notes\"\n20 SOUND 1,1,53,4:SOUND 1,1,81,4\n");
}

#[test]
fn an_envelope_statements_levels_are_clamped() {
    let preset =
        Preset::parse("format = 1\nenvelopes = 'ENVELOPE 1,1,0,0,0,0,0,0,1,0,0,-1,200,130'");
    let envelope = preset.unwrap().setup.patch.sound.envelopes[0];
    assert_eq!((envelope.ala, envelope.ald), (127, 127));
}

#[test]
fn a_damaged_preset_is_refused_with_the_reason() {
    for (line, expected) in [
        ("mode = Mono", "line 2"),
        ("gain = 1\ngain = 2", "line 3"),
        ("moed = 'Mono'", "did you mean \"mode\""),
        ("mode = 'Duo'", "mode cannot be \"Duo\": it takes Poly, Mono"),
        ("chips = 9", "1 to 8"),
        ("chips = 2\nChips = 3", "twice"),
        ("env1_ala = 200", "0 to 127"),
        (
            "envelopes = '''\nENVELOPE 1,1,0,0,0,0,0,0,1,0,0,-1,9,9\nENVELOPE 2,1,0,0,0,0,0,0,1,O,0,-1,9,9'''",
            "1,O,0",
        ),
        ("gain = nan", "gain cannot be"),
        ("gain = [1]", "gain: expected text or a number, and found array"),
        ("[part1]\nvolume = 3", "part1: expected text or a number, and found table"),
        ("envelopes = 'ENVELOPE 1,2,3'", "envelopes: "),
        ("envelopes = 'ENVELOPE 5,1,0,0,0,0,0,0,1,0,0,-1,9,9'", "envelopes 1 to 4"),
        ("part1_user_table = '00 FD'", "part1_user_table: FD ends a loop that no FE started"),
        ("graph1 = '(300,1s)'", "graph1: \"300\" should be a level from 0 to 255"),
    ] {
        let reason = reason(Preset::parse(&format!("format = 1\n{line}")));
        assert!(reason.contains(expected), "{line}: {reason}");
    }
}

#[test]
fn text_with_no_format_line_is_refused() {
    for text in ["", " \n", "# Nothing\n", "mode = 'Mono'", "format = 0", "format = 'one'"] {
        assert_eq!(reason(Preset::parse(text)), "it has no line \"format = 1\"", "{text}");
    }
}

#[test]
fn a_later_format_is_refused_before_its_parameters_are_looked_at() {
    let reason = reason(Preset::parse("format = 2\nfilter = 'Ladder'"));
    assert_eq!(reason, "it is in format 2, which needs a later Beebtone");
}

/// A cut after a whole value leaves valid TOML, which nothing can tell from a shorter preset.
#[test]
fn a_preset_that_is_cut_off_inside_a_key_or_a_value_is_refused_at_a_line() {
    for (end, next) in FORMAT_1.char_indices().skip(1) {
        let cut = &FORMAT_1[..end];
        let is_in_long_text = cut.matches("\"\"\"").count() % 2 == 1;
        let ends_a_line = matches!(next, '\r' | '\n') || cut.ends_with('\n');
        // Two of the three marks that open a long text make an empty one.
        let ends_a_value = ends_a_line || cut.ends_with("= \"\"");
        if is_in_long_text || !ends_a_value {
            let reason = reason(Preset::parse(cut));
            assert!(reason.starts_with("line "), "{cut}\n{reason}");
        }
    }
}

#[test]
fn arbitrary_bytes_are_refused() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..2000 {
        let bytes: Vec<u8> = (0..rng.usize(..200)).map(|_| rng.u8(..)).collect();
        assert!(!reason(Preset::parse(&decode_text(&bytes))).is_empty());
    }
}

#[test]
fn a_preset_with_bytes_changed_is_refused_or_can_be_saved_again() {
    let mut rng = Rng::with_seed(3);
    let mut accepted = 0;
    for _ in 0..2000 {
        let mut bytes = FORMAT_1.as_bytes().to_vec();
        for _ in 0..rng.usize(1..4) {
            let (at, from) = (rng.usize(..bytes.len()), rng.usize(..bytes.len()));
            match rng.u8(..3) {
                0 => bytes[at] = rng.u8(..),
                1 => bytes.insert(at, bytes[from]),
                _ => drop(bytes.remove(at)),
            }
        }
        if let Ok(preset) = Preset::parse(&decode_text(&bytes)) {
            assert_survives_writing(&preset);
            accepted += 1;
        }
    }
    assert!((50..1950).contains(&accepted), "{accepted} of 2000 were accepted");
}

#[test]
fn a_web_pages_spaces_and_quotes_make_no_difference() {
    let plain = "format = 1\nmode = \"Mono\"\ngain = -3\n";
    let typeset = plain.replacen('"', "“", 1).replace('"', "”").replace('-', "−");
    for text in [plain, &typeset] {
        for space in ["\u{a0}", "\u{202f}", " \u{200b}"] {
            let read = Preset::parse(&text.replace(' ', space)).unwrap();
            assert!(read == Preset::parse(plain).unwrap());
        }
    }
    let error = Preset::parse("format\u{a0}= 1\n\nmode = Mono").err().unwrap();
    assert!(error.to_string().starts_with("line 3"), "{error}");
    assert_eq!(Preset::parse("format = 1\nabout = 'a\u{a0}b'").unwrap().about, "a\u{a0}b");
}
