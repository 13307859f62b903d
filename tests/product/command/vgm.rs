//! Playing and writing VGM.

use std::io::{Read, Write};

use super::*;

pub const BBC_CLOCK: u32 = 4_000_000;
const BBC_NOISE: u32 = 0x000f_0003;
pub const SECOND_CHIP: u32 = 1 << 30;
/// The writes that play a period of 284, which is 440 Hz, at full volume.
pub const A440: [u8; 6] = [0x50, 0x8c, 0x50, 0x11, 0x50, 0x90];
pub const QUARTER_SECOND: [u8; 3] = [0x61, 0x11, 0x2b];

/// A file with these header words, and a BBC Micro's chip unless they say otherwise.
pub fn vgm(fields: &[(usize, u32)], commands: &[&[u8]]) -> Vec<u8> {
    let mut bytes = [b"Vgm ".as_slice(), &[0; 0x3c], &commands.concat(), &[0x66]].concat();
    for (field, value) in [(0x08, 0x151), (0x0c, BBC_CLOCK), (0x28, BBC_NOISE)].iter().chain(fields)
    {
        bytes[*field..field + 4].copy_from_slice(&value.to_le_bytes());
    }
    bytes
}

pub fn word(bytes: &[u8], field: usize) -> usize {
    u32::from_le_bytes(bytes[field..field + 4].try_into().unwrap()) as usize
}

pub fn tag_of(bytes: &[u8]) -> Vec<String> {
    let text = &bytes[0x14 + word(bytes, 0x14) + 12..];
    let units: Vec<u16> = text.as_chunks().0.iter().copied().map(u16::from_le_bytes).collect();
    String::from_utf16(&units).unwrap().split_terminator('\0').map(String::from).collect()
}

/// A written file, read independently of the product's reader.
pub struct Log {
    /// Each write's sample, chip and byte.
    pub writes: Vec<(u64, u8, u8)>,
    samples: u64,
    end: usize,
}

impl Log {
    pub fn read(bytes: &[u8]) -> Self {
        let mut log = Self { writes: Vec::new(), samples: 0, end: 0x34 + word(bytes, 0x34) };
        loop {
            log.end += match bytes[log.end..] {
                [command @ (0x50 | 0x30), byte, ..] => {
                    log.writes.push((log.samples, u8::from(command == 0x30), byte));
                    2
                }
                [0x61, low, high, ..] => {
                    log.samples += u64::from(u16::from_le_bytes([low, high]));
                    3
                }
                [0x66, ..] => return log,
                _ => panic!("an unexpected command at {}", log.end),
            };
        }
    }

    /// The period or noise control, and the attenuation, of BBC channels 0 to 3.
    pub fn channels_at(&self, sample: u64, chip: u8) -> [(u16, u8); 4] {
        let (mut channels, mut latched) = ([(0, 15); 4], 0);
        for (.., byte) in
            self.writes.iter().take_while(|write| write.0 <= sample).filter(|write| write.1 == chip)
        {
            if *byte >= 0x80 {
                latched = 3 - usize::from(byte >> 5 & 3);
            }
            let (value, attenuation) = &mut channels[latched];
            match byte & 0x90 {
                0x90 => *attenuation = byte & 15,
                0x80 => *value = *value & 0x3f0 | u16::from(byte & 15),
                _ => *value = *value & 15 | u16::from(byte & 63) << 4,
            }
        }
        channels
    }
}

#[test]
fn the_clock_is_honoured_and_a_gzipped_file_plays_the_same() {
    let file = vgm(&[(0x0c, 3_579_545)], &[&A440, &QUARTER_SECOND]);
    let audio = Folder::with(&file).render(&[]);
    assert_near(audio.between(0.0, 0.25).hz(), 3_579_545.0 / 32.0 / 284.0, 0.02);
    assert_near(audio.seconds(), 0.255, 0.006);
    let mut zipped = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    zipped.write_all(&file).unwrap();
    assert!(Folder::with(zipped.finish().unwrap()).render(&[]) == audio);
}

#[test]
fn the_noise_register_comes_from_a_new_header_and_is_segas_in_an_old_one() {
    for (version, width) in [(0x151, 15.0), (0x110, 15.0), (0x101, 16.0)] {
        let file = vgm(&[(0x08, version)], &[&[0x50, 0xe0, 0x50, 0xf0], &QUARTER_SECOND]);
        assert_near(Folder::with(file).render(&[]).hz(), 4e6 / 512.0 / width, 0.1);
    }
    let white = |taps| {
        Folder::with(vgm(&[(0x28, taps)], &[&[0x50, 0xe4, 0x50, 0xf0], &QUARTER_SECOND]))
            .render(&[])
    };
    assert!(white(0x0010_0009) != white(0x0010_0003));
}

#[test]
fn a_longer_header_and_every_kind_of_wait_are_followed() {
    let file = vgm(
        &[(0x08, 0x171), (0x34, 0xcc)],
        &[&[0; 0xc0], &[0x62, 0x63, 0x7f, 0x61, 0x2a, 0], &A440, &[0x63]],
    );
    let audio = Folder::with(file).render(&["--rate", "44100"]);
    assert_eq!(audio.left.iter().position(|sample| *sample != 0.0), Some(735 + 882 + 16 + 42 + 1));
}

#[test]
fn two_chips_play_and_game_gear_stereo_switches_each() {
    let second = [0x30, 0x8e, 0x30, 0x08, 0x30, 0x90, 0x4f, 0x10, 0x3f, 0x01];
    let audio =
        Folder::with(vgm(&[(0x0c, BBC_CLOCK | SECOND_CHIP)], &[&A440, &second, &QUARTER_SECOND]))
            .render(&[]);
    assert_eq!((audio.keys(), audio.swapped().keys()), (vec![69], vec![81]));
}

#[test]
fn seconds_follows_the_loop_point_and_a_loop_with_no_time_in_it_is_ignored() {
    let notes: [&[u8]; 6] = [
        &A440,
        &QUARTER_SECOND,
        &[0x50, 0x8e, 0x50, 0x08],
        &QUARTER_SECOND,
        &[0x50, 0x8e, 0x50, 0x0d],
        &QUARTER_SECOND,
    ];
    let folder = Folder::with(vgm(&[(0x1c, 0x49 - 0x1c), (0x20, 22_050)], &notes));
    assert_eq!(folder.render(&["--seconds", "1.5"]).tune(0.25), [69, 81, 73, 81, 73, 81]);
    assert!(folder.render_to("out.wav", &[]).contains("played once through"));
    let stuck =
        Folder::with(vgm(&[(0x1c, 0x49 - 0x1c), (0x20, 1)], &[&A440, &QUARTER_SECOND, &A440]));
    assert!(stuck.render_to("out.wav", &["--seconds", "1"]).contains("loop point is faulty"));
}

#[test]
fn other_chips_are_skipped_with_one_warning() {
    let others: &[u8] = &[
        0x52, 0x50, 0x9f, 0x67, 0x66, 0, 2, 0, 0, 0, 0x50, 0x9f, 0x80, 0xe0, 0x50, 0x9f, 0x50,
        0x9f, 0xa0, 0x50, 0x9f,
    ];
    let folder = Folder::with(vgm(&[], &[&A440, others, &QUARTER_SECOND]));
    assert_eq!(folder.render_to("out.wav", &[]), "warning: skipped 5 commands for other chips\n");
    assert_eq!(folder.wav("out.wav").keys(), [69]);
}

#[test]
fn samples_on_a_period_1_tone_are_heard_with_no_squeal_and_no_offset() {
    let cycle = [0x50, 0x90, 0x61, 50, 0, 0x50, 0x9f, 0x61, 50, 0].repeat(441);
    let audio = Folder::with(vgm(&[], &[&[0x50, 0x81, 0x50, 0x00], &cycle])).render(&[]);
    let steady = audio.between(0.5, 1.0);
    assert_near(steady.amplitude_at(441.0), 0.125 * 2.0 / std::f64::consts::PI, 0.001);
    assert!(steady.amplitude_at(144_000.0 - 125_000.0) < 1e-6);
    assert_near(steady.mean(), 0.0, 1e-3);
    assert_eq!(audio.left.last(), Some(&0.0));
}

#[test]
fn a_written_file_has_a_correct_header_and_tag() {
    let folder = Folder::with("SOUND 1,-15,53,2");
    assert_eq!(folder.render_to("out.vgm", &[]), "");
    let bytes = folder.read("out.vgm");
    let (log, tag) = (Log::read(&bytes), 0x14 + word(&bytes, 0x14));
    assert_eq!(
        [0x04, 0x08, 0x0c, 0x18].map(|field| word(&bytes, field)),
        [bytes.len() - 4, 0x151, 4_000_000, log.samples as usize]
    );
    assert_eq!(
        (word(&bytes, 0x28) & 0x01ff_ffff, log.samples, tag),
        (0x010f_0003, 4410, log.end + 1)
    );
    assert_eq!(
        (&bytes[tag..tag + 4], word(&bytes, tag + 8)),
        (&b"Gd3 "[..], bytes.len() - tag - 12)
    );
    let strings = tag_of(&bytes);
    assert_eq!((strings.len(), &*strings[0], &*strings[4]), (11, "input", "BBC Micro"));

    folder.render_to("out.vgz", &[]);
    let mut unzipped = Vec::new();
    flate2::read::GzDecoder::new(&folder.read("out.vgz")[..]).read_to_end(&mut unzipped).unwrap();
    assert_eq!(unzipped, bytes);
}

#[test]
fn midi_written_as_vgm_takes_chip_tuning_and_a_second_chip() {
    let folder = Folder::with(midi_file(
        Format::Parallel,
        METRICAL,
        [60, 64, 67, 69].map(|key| melody(0, &[key])).into(),
    ));
    folder.render_to("out.vgm", &["--set", "chips=2"]);
    let log = Log::read(&folder.read("out.vgm"));
    assert_eq!(
        (&log.channels_at(0, 0)[1..], log.channels_at(0, 1)[1]),
        (&[(478, 0), (379, 0), (319, 0)][..], (284, 0))
    );
    folder.write("input", folder.read("out.vgm"));
    assert_eq!(folder.render(&[]).between(0.0, 0.25).keys(), [60, 64, 67, 69]);
}

#[test]
fn what_a_real_chip_cannot_do_is_named() {
    let folder = Folder::with(band());
    for (flags, name) in [
        (&["--set=part1_pan=30"][..], "mono"),
        (&["--set=width_high=0.25"], "square waves"),
        (&["--set=level_graph=Graph 1", "--set=graph1=(0,200ms) (255,0)"], "2 dB steps"),
        (&["--set=output=board"], "output filter"),
    ] {
        let warning = folder.render_to("out.vgm", flags);
        let differences = warning.matches("in the VGM").count();
        assert!(differences == 1 && warning.contains(name), "{warning}");
    }
    assert_eq!(folder.render_to("out.vgm", &["--set", "level_high=0.5"]), "");
    assert_eq!(Log::read(&folder.read("out.vgm")).channels_at(0, 0)[1], (478, 3));
}
