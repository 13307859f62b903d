use nice_assert_no_alloc::assert_no_alloc;

use super::*;

const RATE: f64 = 8000.0;

#[test]
fn a_hosts_reset_lifts_the_pedal_in_a_take_too() {
    let (mut engine, mut take) = (Setup::default().engine(RATE), Take::blank());
    let mut play = |take: &mut Take, bytes| {
        take.event(Event::from_midi(Port::FIRST, bytes).unwrap(), &mut engine);
        take.advance(800, RATE, false);
    };
    play(&mut take, [0x90, 60, 127]);
    play(&mut take, [0xb0, 64, 127]);
    take.reset();
    for bytes in [[0x90, 62, 127], [0x80, 62, 0], [0xb0, 1, 0]] {
        play(&mut take, bytes);
    }
    let log = take.capture(ChipFormat::Vgm.on_frames(None), false).unwrap().log;
    assert_eq!(
        [11_000, 17_000].map(|sample| log.registers_at(sample, 0).is_silent()),
        [false, true]
    );
}

#[test]
fn a_take_ends_at_each_of_its_limits_and_allocates_nothing() {
    let (message, texts) = (SysEx::parse(&[0x7e, 0x7f, 9, 1]).unwrap(), TextsChange::default());
    let fill_with = |count: usize, add: &dyn Fn(&mut Take)| {
        let (mut engine, mut take) = (Setup::default().engine(RATE), Take::blank());
        assert_no_alloc(|| {
            take.begin(&mut engine);
            for _ in 0..count {
                add(&mut take);
            }
        });
        take.has_ended() && take.gaps().eq([FULL])
    };
    let assert_limit = |limit: usize, add: &dyn Fn(&mut Take)| {
        assert!(!fill_with(limit - 5, add) && fill_with(limit + 5, add), "{limit}");
    };
    assert_limit(MAX_INPUTS, &|take| take.param(0, 0.0));
    assert_limit(MAX_SYSEX, &|take| take.sysex(&message));
    assert_limit(MAX_TEXTS, &|take| take.texts(&texts));
    assert_limit(MAX_TAKE_SECONDS as usize, &|take| take.advance(RATE as usize, RATE, false));
}
