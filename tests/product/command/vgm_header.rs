//! What the VGM specification asks of a player, beyond plain writes and waits.

use super::vgm::{A440, BBC_CLOCK, QUARTER_SECOND, SECOND_CHIP, vgm, word};
use super::*;

/// Returns a VGM of version 1.70, with a header of 256 bytes.
fn long_vgm(fields: &[(usize, u32)], commands: &[&[u8]]) -> Vec<u8> {
    let fields = [&[(0x08, 0x170), (0x34, 0xcc)], fields].concat();
    vgm(&fields, &[&[&[0_u8; 0xc0][..]], commands].concat())
}

fn play(file: Vec<u8>) -> Audio {
    Folder::with(file).render(&["--bits", "32"]).between(0.05, 0.25)
}

#[test]
fn samples_are_as_loud_on_any_period() {
    let cycle = [0x50, 0x90, 0x61, 50, 0, 0x50, 0x9f, 0x61, 50, 0].repeat(441);
    for period in [6, 8, 16, 40] {
        let file = vgm(&[], &[&[0x50, 0x80 | period & 15, 0x50, period >> 4], &cycle]);
        let heard = Folder::with(file).render(&[]).between(0.5, 1.0).amplitude_at(441.0);
        assert_near(heard, 0.125 * 2.0 / std::f64::consts::PI, 0.002);
    }
}

#[test]
fn a_high_note_that_fades_is_not_taken_for_samples() {
    let fade: Vec<u8> = (0..64).flat_map(|step| [0x50, 0x90 + step % 16, 0x63]).collect();
    let audio = Folder::with(vgm(&[], &[&[0x50, 0x88, 0x50, 0x00], &fade])).render(&[]);
    assert_near(audio.between(0.002, 0.018).mean(), 0.0, 1e-3);
}

#[test]
fn periodic_noise_feeds_back_from_the_lowest_tap() {
    let audio = play(vgm(&[(0x28, 0x0011_000c)], &[&[0x50, 0xe0, 0x50, 0xf0], &QUARTER_SECOND]));
    assert_near(audio.hz(), 4e6 / 512.0 / 15.0, 0.1);
    assert_near(audio.mean(), 0.0, 3e-4);
}

#[test]
fn the_extra_header_gives_the_second_chip_its_clock_and_volume() {
    let mut file = long_vgm(
        &[(0x0c, 2_000_000 | SECOND_CHIP), (0xbc, 4), (0xc0, 12), (0xc4, 8), (0xc8, 10)],
        &[&[0x30, 0x8c, 0x30, 0x11, 0x30, 0x90], &QUARTER_SECOND],
    );
    let lists = [&[1, 0][..], &BBC_CLOCK.to_le_bytes(), &[1, 0, 1, 0x80, 0x80]].concat();
    file[0xcc..0xcc + lists.len()].copy_from_slice(&lists);
    let audio = play(file);
    assert_near(audio.hz(), 440.14, 0.02);
    assert_near(audio.level_db(), -6.0, 0.1);
}

#[test]
fn the_volume_modifier_counts_only_if_the_header_reaches_it() {
    for (modifier, db) in [(0, 0.0), (0x20, 6.02), (0xe0, -6.02), (0xc1, -12.04)] {
        let audio = play(long_vgm(&[(0x7c, modifier)], &[&A440, &QUARTER_SECOND]));
        assert_near(audio.level_db(), db, 0.1);
    }
    let data_at_0x7c = [0x50, 0x90].repeat(40);
    assert_near(play(vgm(&[], &[&A440, &data_at_0x7c, &QUARTER_SECOND])).level_db(), 0.0, 0.1);
}

#[test]
fn a_zero_is_skipped_and_an_undefined_command_ends_the_music_with_a_warning() {
    let plain = Folder::with(vgm(&[], &[&A440, &QUARTER_SECOND])).render(&[]);
    let zeros = Folder::with(vgm(&[], &[&[0, 0], &A440, &[0], &QUARTER_SECOND]));
    assert_eq!(zeros.render_to("out.wav", &[]), "");
    assert!(zeros.wav("out.wav") == plain);
    let undefined = Folder::with(vgm(&[], &[&A440, &QUARTER_SECOND, &[0x21], &QUARTER_SECOND]));
    assert!(undefined.render_to("out.wav", &[]).contains("undefined command, 21, at byte 73"));
    assert!(undefined.wav("out.wav") == plain);
}

#[test]
fn a_flag_turns_the_stereo_command_off_and_silence_gets_a_warning() {
    let commands: [&[u8]; 3] = [&[0x4f, 0], &A440, &QUARTER_SECOND];
    assert_eq!(play(vgm(&[(0x28, 0x040f_0003)], &commands)).keys(), [69]);
    assert!(Folder::with(vgm(&[], &commands)).render_to("out.wav", &[]).contains("is silent"));
}

#[test]
fn a_t6w28_plays_one_set_of_tones_with_a_level_for_each_side() {
    let t6w28 = [(0x0c, BBC_CLOCK | SECOND_CHIP | 1 << 31)];
    let tone = play(vgm(&t6w28, &[&A440, &[0x30, 0x93], &QUARTER_SECOND]));
    for (side, attenuation) in [(&tone, 0), (&tone.swapped(), 3)] {
        assert_near(side.hz(), 440.14, 0.02);
        assert_eq!(side.attenuation(), attenuation);
    }
    // The noise follows the second port's period of 16, and not the first's of 32.
    let writes = [0x50, 0xc0, 0x50, 0x02, 0x30, 0xc0, 0x30, 0x01, 0x30, 0xe3, 0x50, 0xf0];
    let noise = play(vgm(&t6w28, &[&writes, &QUARTER_SECOND]));
    assert_near(noise.hz(), 125_000.0 / 16.0 / 15.0, 0.1);
    assert_eq!(noise.swapped().peak(), 0.0);
}

/// Returns a VGM whose quarter of a second is all loop, with these bytes from 0x7c.
fn looping_vgm(modifiers: [u8; 4]) -> Folder {
    let fields = [(0x1c, 0x100 - 0x1c), (0x20, 11_025), (0x7c, u32::from_le_bytes(modifiers))];
    Folder::with(long_vgm(&fields, &[&A440, &QUARTER_SECOND]))
}

#[test]
fn a_loop_that_the_header_gives_no_samples_is_no_loop() {
    let folder = Folder::with(vgm(&[(0x1c, 0x24)], &[&A440, &QUARTER_SECOND]));
    assert_eq!(folder.render_to("out.wav", &[]), "");
    assert_eq!(folder.render(&["--seconds=1"]).between(0.5, 1.0).peak(), 0.0);
    folder.render_to("out.vgm", &["--frames=50"]);
    assert_eq!(word(&folder.read("out.vgm"), 0x1c), 0);
}

#[test]
fn the_loop_base_and_modifier_change_the_number_of_loops() {
    for (base, modifier, loops) in
        [(0, 0, 2), (1, 0, 1), (9, 0, 1), (0xff, 0, 3), (0, 0x20, 4), (1, 0x1c, 3)]
    {
        let audio = looping_vgm([0, 0, base, modifier]).render(&["--loops=2"]);
        assert_near(audio.seconds(), 0.25 * f64::from(loops), 1e-6);
    }
}

#[test]
fn a_vgm_on_frames_keeps_its_volume_and_loop_modifiers() {
    for modifiers in [[0x20, 0, 0, 0], [0xc1, 0, 0xff, 0x20], [0xc0, 0, 1, 0]] {
        let folder = looping_vgm(modifiers);
        assert_eq!(folder.render_to("out.vgm", &["--frames=50"]), "");
        let written = folder.read("out.vgm");
        assert_eq!((word(&written, 0x08), &written[0x7c..0x80]), (0x160, &modifiers[..]));
    }
}

#[test]
fn on_frames_the_first_chips_volume_is_kept_and_another_for_the_second_gets_a_warning() {
    let fields = [(0x0c, BBC_CLOCK | SECOND_CHIP), (0xbc, 4), (0xc0, 12), (0xc8, 4)];
    let mut file = long_vgm(&fields, &[&A440, &QUARTER_SECOND]);
    file[0xcc..0xd1].copy_from_slice(&[1, 0, 0, 0x80, 0x80]);
    let folder = Folder::with(file);
    assert!(folder.render_to("out.vgm", &["--frames=50"]).contains("first chip's volume"));
    assert_near(play(folder.read("out.vgm")).level_db(), -6.0, 0.1);
}

#[test]
fn a_disc_warns_of_periodic_noise_that_it_cannot_keep_in_tune() {
    let sega = [(0x0c, 3_579_545), (0x28, 0x0010_0009)];
    let warning = |tone_level: u8| {
        let writes = [0x50, 0xcf, 0x50, 0x07, 0x50, 0xd0 | tone_level, 0x50, 0xe3, 0x50, 0xf0];
        Folder::with(vgm(&sega, &[&writes, &QUARTER_SECOND])).render_to("out.ssd", &[])
    };
    assert!(warning(2).contains("112 cents sharp"));
    assert_eq!(warning(15), "");
}

#[test]
fn a_vgm_with_no_end_mark_ends_at_its_tag_or_at_its_stated_end() {
    let unmarked = |field: usize| {
        let mut bytes = vgm(&[(field, 0x49 - field as u32)], &[&A440, &QUARTER_SECOND]);
        bytes.pop();
        bytes
    };
    // Read as commands, this tag would wait for 65,535 samples.
    let tag = b"Gd3 \0\x01\0\0\x06\0\0\0a\xff\xff\0\0\0";
    let expected = Folder::with(vgm(&[], &[&A440, &QUARTER_SECOND])).render(&[]);
    for bytes in [[&unmarked(0x14)[..], tag].concat(), unmarked(0x04)] {
        let folder = Folder::with(bytes);
        assert_eq!(folder.render_to("out.wav", &[]), "");
        assert!(folder.wav("out.wav") == expected);
        folder.render_to("out.vgm", &["--title=New"]);
        assert_eq!(folder.read("out.vgm").windows(4).filter(|four| four == b"Gd3 ").count(), 1);
    }
}
