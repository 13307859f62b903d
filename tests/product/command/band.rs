//! `--sound`, and presets that hold a band.

use super::errors::assert_refused;
use super::*;
use crate::support::audio::hz_of_key;

#[test]
fn a_sound_is_a_presets_name_a_preset_file_or_a_tracker_instrument() {
    let folder = Folder::with(band());
    folder.write("up.toml", "format = 1\npart1_transpose = 12");
    folder.write("fifth.dmp", b"\x0b\x03\0\x01\x0f\0\0\0\0\x01\x13\0\0\0\xff\0\0\0");
    let sounds = ["1=slide bass", "2=up.toml", " 3 =fifth.dmp"].map(|sound| ["--sound", sound]);
    let audio = folder.render(&[&sounds.concat()[..], &["--channels", "1-3"]].concat());
    let is_heard = |key| audio.between(0.05, 0.24).amplitude_at(hz_of_key(key)) > 0.05;
    assert_eq!([48.0, 76.0, 74.0, 64.0].map(is_heard), [true, true, true, false]);
}

#[test]
fn flags_and_a_preset_file_make_the_same_band() {
    let folder = Folder::with(band());
    folder.write(
        "a.toml",
        "format = 1\n[channel2]\nmode = 'Mono'\ngain = -4\n[channel3]\nglide = 'slow'",
    );
    folder.write("b.toml", "format = 1\nmode = 'Mono'\ngain = -4");
    let warnings = folder.render_to("a.vgm", &["--preset", "a.toml"]);
    assert!(warnings.contains("[channel3] is left out: glide cannot be \"slow\""), "{warnings}");
    folder.render_to("b.vgm", &["--sound", "2=b.toml"]);
    folder.render_to("plain.vgm", &[]);
    assert!(folder.read("a.vgm") == folder.read("b.vgm"));
    assert!(folder.read("a.vgm") != folder.read("plain.vgm"));
}

#[test]
fn one_line_says_what_a_sound_loses_or_that_it_is_not_heard() {
    let folder = Folder::with(band());
    for (flags, warning) in [
        (&["--sound", "1=Small Speaker"][..], "output=Speaker, but a channel shares"),
        (&["--sound", "10=Punch Kit"], "\"Punch Kit\" was made with chips=2"),
        (&["--sound", "7=Tracker Lead"], "channel 7 has no notes"),
    ] {
        let warnings = folder.render_to("out.wav", flags);
        assert!(warnings.lines().count() == 1 && warnings.contains(warning), "{warnings}");
    }
    assert_eq!(folder.render_to("out.wav", &["--sound", "10=Punch Kit", "--set", "chips=2"]), "");
}

#[test]
fn an_arrangement_plays_a_roles_sound_at_the_written_pitch() {
    let folder = Folder::with(song(&[72, 74]));
    let plain = folder.render(&["--arrange"]);
    let with_sound = folder.render(&["--arrange", "--sound", "Tune=Slide Bass"]);
    assert_near(with_sound.between(0.05, 0.2).key(), 72.0, 0.1);
    assert!(with_sound != plain);
}

#[test]
fn a_sound_that_cannot_be_placed_is_refused_with_the_reason() {
    for (flags, cause) in [
        (&["--sound", "1=Beat Box"][..], "\"Beat Box\" cannot go on a channel, because a listing"),
        (&["--sound", "1=Tracker Led"], "did you mean \"Tracker Lead\"?"),
        (&["--sound", "17=Organ"], "from 1 to 16"),
        (&["--sound", "Organ"], "CHANNEL=PRESET"),
        (&["--sound", "tune=Organ"], "tune needs --arrange"),
        (&["--sound", "5=Organ", "--arrange"], "only tune, bass, third and drums"),
        (&["--sound", "1=Organ", "--sound", "1=Piano"], "channel 1 two sounds"),
    ] {
        let arguments = [&["input", "-o", "out.wav"], flags].concat();
        assert_refused(&Folder::with(band()), &arguments, cause);
    }
}
