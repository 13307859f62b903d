//! Levels, pans and dynamics move without a click or a zipper.

use super::*;

#[test]
fn a_change_of_level_or_pan_takes_a_few_milliseconds() {
    let changes: [fn(&mut Host) -> &mut Host; 7] = [
        |host| host.controller(7, 0),
        |host| host.controller(11, 0),
        |host| host.controller(10, 127),
        |host| host.sysex(&[0x7f, 0x7f, 0x04, 0x01, 0, 0]),
        |host| host.set("part1_pan", "100"),
        |host| host.set("level_high", "0"),
        |host| host.set("left_high", "0"),
    ];
    for (index, change) in changes.into_iter().enumerate() {
        // Key 0's wave stays flat for 61 ms, so any step in that time comes from the parameter's
        // change.
        let audio = change(Host::with(&[]).press(&[0]).wait(0.01)).run(0.05);
        let steps = audio.left[240..].windows(2).map(|pair| (pair[1] - pair[0]).abs());
        assert!(steps.fold(0.0, f32::max) < 0.125 / 20.0, "change {index}");
        assert!(audio.between(0.012, 0.013).peak() > 0.05, "change {index}");
        assert_eq!(audio.after(0.017).peak(), 0.0, "change {index}");
    }
}

#[test]
fn the_frequency_dynamic_slides_to_a_new_end() {
    let mut host = Host::with(&[]);
    let audio = host.press(&[108]).wait(0.01).set("frequency_high", "2").run(0.05);
    assert_near(audio.between(0.012, 0.0135).hz() / hz_of_key(108.0), 1.55, 0.1);
    assert_near(audio.after(0.016).key(), 120.0, 0.01);
}

#[test]
fn a_new_note_starts_at_its_level() {
    let mut host = Host::with(&[]);
    host.press(&[96]).wait(0.02).press(&[96]).controller(7, 64);
    assert_near(host.run(0.03).between(0.0205, 0.024).level_db(), -11.9, 0.3);
}

#[test]
fn a_sweep_in_coarse_steps_has_no_zipper() {
    let mut host = Host::with(&[]);
    host.press(&[81]);
    for step in 0..48_u8 {
        host.controller(11, 31 + 8 * (step % 24).abs_diff(12)).wait(0.02);
    }
    // The audio covers one whole sweep, down and up, whose steps come at 50 Hz.
    let audio = host.run(0.96).after(0.48);
    let sidebands = (35..200).flat_map(|hz| [880.0 - f64::from(hz), 880.0 + f64::from(hz)]);
    let worst = sidebands.map(|hz| audio.amplitude_at(hz)).fold(0.0, f64::max);
    let db = 20.0 * (worst / audio.amplitude_at(880.0)).log10();
    assert!(db < -45.0, "{db}");
}
