//! MPE zones.

use super::midi::{BEND_UP, rpn};
use super::*;

fn lower_zone(members: u8) -> Host {
    let mut host = Host::with(&[]);
    rpn(&mut host, 0, 6, [members, 0]);
    host
}

#[test]
fn mpe_bends_each_member_and_the_master_acts_on_all() {
    let setups: [fn(&mut Host); 2] =
        [|host| _ = host.set("mpe", "On"), |host| _ = rpn(host, 0, 6, [15, 0])];
    for set_up in setups {
        let mut host = Host::with(&[]);
        set_up(&mut host);
        host.midi([0xe1, 0, 72]).midi([0x91, 60, 127]).midi([0x99, 72, 127]);
        assert_eq!(host.hear().keys(), [66, 72]);
        assert_eq!(
            host.midi(BEND_UP).controller(64, 127).midi([0x81, 60, 0]).hear().keys(),
            [68, 74]
        );
        assert_eq!(host.controller(64, 0).hear().keys(), [74]);
    }
}

#[test]
fn a_members_controls_stop_at_note_off_and_the_masters_go_on() {
    for pedal in [0, 127] {
        let mut host = lower_zone(15);
        host.set("env1_ar", "-1").controller(64, pedal);
        host.midi([0xe1, 0, 72]).midi([0x91, 69, 127]).wait(0.01).midi([0x81, 69, 0]).wait(0.01);
        let tail = host.midi([0xe1, 0, 64]).midi([0xd1, 127, 0]).midi([0xb1, 7, 0]).hear();
        assert_near(tail.key(), 75.0, 0.02);
        assert_near(host.midi(BEND_UP).hear().key(), 77.0, 0.02);
    }
}

#[test]
fn outside_a_zone_a_release_follows_the_bend() {
    let mut host = Host::with(&[("env1_ar", "-1")]);
    assert_near(host.press(&[69]).wait(0.01).lift(&[69]).midi(BEND_UP).hear().key(), 71.0, 0.02);
}

#[test]
fn the_latest_zone_takes_the_channels_that_it_overlaps() {
    let mut host = lower_zone(15);
    rpn(&mut host, 15, 6, [7, 0]).midi([0xef, 127, 127]);
    assert_eq!(host.midi([0x98, 69, 127]).midi([0x97, 60, 127]).hear().keys(), [60, 71]);
    rpn(&mut host, 0, 6, [14, 0]);
    assert_eq!(host.midi([0x9e, 69, 127]).hear().keys(), [60, 69]);
}

#[test]
fn a_zone_message_leaves_the_bend_range_of_other_channels_alone() {
    let mut host = Host::with(&[]);
    rpn(&mut host, 5, 0, [12, 0]).midi([0xe5, 127, 127]).midi([0x95, 60, 127]);
    assert_eq!(rpn(&mut host, 0, 6, [3, 0]).hear().keys(), [72]);
}

#[test]
fn the_masters_glide_acts_on_its_members() {
    let mut host = lower_zone(15);
    host.controller(65, 127).controller(5, 127).midi([0x91, 72, 127]).midi([0x81, 72, 0]);
    assert_near(host.midi([0x92, 84, 127]).run(1.1).between(0.98, 1.02).key(), 78.0, 0.05);
}

#[test]
fn the_masters_resets_act_on_its_members() {
    let mut host = lower_zone(3);
    host.midi([0xe1, 0, 72]).midi([0x91, 60, 127]).midi([0xa1, 60, 127]);
    assert_near(host.controller(121, 0).hear().key(), 60.0, 0.005);
    assert_eq!(host.midi([0x94, 72, 127]).controller(120, 0).hear().keys(), [72]);
}

#[test]
fn a_channel_that_joins_or_leaves_a_zone_stops_its_notes_and_is_reset() {
    let mut host = Host::with(&[]);
    host.midi([0xb1, 64, 127]).midi([0xe1, 127, 127]).midi([0x91, 60, 127]).midi([0x95, 67, 127]);
    assert_eq!(rpn(&mut host, 0, 6, [3, 0]).hear().keys(), [67]);
    assert_eq!(host.midi([0x91, 60, 127]).hear().keys(), [60, 67]);
    assert_eq!(rpn(&mut host, 0, 6, [3, 0]).hear().keys(), [60, 67]);
    assert_eq!(rpn(&mut host, 0, 6, [0, 0]).hear().keys(), [67]);
    assert!(host.set("mpe", "On").hear().is_silent());
}

#[test]
fn a_zone_message_gives_its_master_a_bend_range_of_2_while_the_zone_lasts() {
    let mut host = Host::with(&[("bend_range", "12")]);
    rpn(&mut host, 0, 6, [15, 0]).midi(BEND_UP).midi([0x91, 69, 127]);
    assert_near(host.hear().hz(), 493.88, 0.01);
    assert_near(rpn(&mut host, 0, 6, [0, 0]).press(&[69]).hear().hz(), 880.0, 0.02);
}
