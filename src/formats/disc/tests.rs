//! The tune is read back here as the player reads it. `tests/machine` boots the real thing.

use fastrand::Rng;

use super::*;
use crate::chip::{Attenuation, Generator, NoiseControl, Period, Variant};
use crate::formats::log::Write;
use crate::formats::read_image;

/// Each generator changes in `busy_percent` of the ticks, and a tone picks from `pitches` periods.
fn random_log(ticks: u32, busy_percent: u8, pitches: u16, random: &mut Rng) -> ChipLog {
    let mut log = ChipLog { samples: ticks * 441, ..ChipLog::new(Variant::BBC_MICRO, 1) };
    for (tick, generator) in (0..ticks).flat_map(|tick| Generator::ALL.map(|each| (tick, each))) {
        if random.u8(..100) < busy_percent {
            let mut bytes = match generator {
                Generator::Noise => vec![NoiseControl::new(random.u8(..2)).byte()],
                tone => Period::new(1023 - random.u16(..pitches)).bytes(tone).into(),
            };
            bytes.push(Attenuation::new(random.u8(..2)).byte(generator));
            log.writes.extend(bytes.into_iter().map(|byte| Write {
                sample: tick * 441,
                chip: 0,
                byte,
            }));
        }
    }
    log.on_frames(100)
}

/// The writes of one stream, with their ticks from its start, and its length in ticks.
fn unpack(tune: &[u8], stream: usize) -> Option<(Vec<(u32, u8)>, u32)> {
    let header = &tune[tune.len() - tune::HEADER_BYTES..];
    let from = |field: usize| {
        let address = u16::from_le_bytes([header[2 * field], header[2 * field + 1]]);
        (address != 0).then(|| &tune[tune.len() - usize::from(tune::END - address)..])
    };
    let mut bits = from(stream)?
        .iter()
        .flat_map(|byte| (0..8).rev().map(move |at| usize::from(byte >> at & 1)));
    let (mut writes, mut tick, mut stack) = (Vec::new(), 0, Vec::new());
    loop {
        let symbol = stack.pop().unwrap_or_else(|| {
            let (mut first, mut rank) = (0, 0);
            for length in 0.. {
                let count =
                    usize::from(u16::from_le_bytes([header[18 + length], header[50 + length]]));
                rank = 2 * rank + bits.next().unwrap();
                if rank < count {
                    break;
                }
                (first, rank) = (first + count, rank - count);
            }
            first + rank
        });
        let latch = (stream as u8 % 4) << 5;
        match from(8)?.as_chunks().0[symbol] {
            [ticks, _, 0xf0] => tick += u32::from(ticks),
            [byte, _, 0xf1] => writes.push((tick, byte | latch)),
            [low, high, 0xf2] => writes.extend([(tick, low | latch), (tick, high)]),
            [_, _, 0xf3] => return Some((writes, tick)),
            [first, second, tops] => {
                stack.extend(
                    [[second, tops & 15], [first, tops >> 4]]
                        .map(|bytes| usize::from(u16::from_le_bytes(bytes))),
                );
                assert!(stack.len() <= 64);
            }
        }
    }
}

#[test]
fn any_tune_unpacks_to_the_writes_of_its_log() {
    let mut random = Rng::with_seed(14);
    for case in 0..60 {
        let ticks = [1, 300, 3000][case % 3];
        let mut log =
            random_log(ticks, [0, 1, 30, 100][case % 4], [1, 9, 1000][case / 20], &mut random);
        let loop_tick = (case % 5 < 2).then(|| random.u32(..ticks));
        log.loop_start = loop_tick.map(|tick| tick * 441);
        let tune = tune::pack(&log).unwrap();

        let mut unpacked = log.cut_at(0);
        for stream in 0..8 {
            let (start, end) = match (stream, loop_tick) {
                (..4, _) => (0, loop_tick.unwrap_or(ticks + 1)),
                (_, Some(start)) => (start, ticks),
                (_, None) => {
                    assert!(unpack(&tune, stream).is_none());
                    continue;
                }
            };
            let (writes, length) = unpack(&tune, stream).unwrap();
            assert_eq!(length, end - start, "case {case}");
            let write =
                |(tick, byte): (u32, u8)| Write { sample: (start + tick) * 441, chip: 0, byte };
            unpacked.writes.extend(writes.into_iter().map(write));
        }
        let sorted = |mut writes: Vec<Write>| {
            writes.sort_by_key(|write| (write.sample, write.byte));
            writes
        };
        assert!(
            sorted(unpacked.writes) == sorted(log.with_start_and_end_writes().writes),
            "case {case}"
        );
    }
}

#[test]
fn a_piece_that_is_too_long_is_refused_with_a_length_that_fits_and_is_nearly_the_most() {
    let log = random_log(12_000, 100, 1000, &mut Rng::with_seed(1));
    let DoesNotFit { seconds, .. } = make_disc(&log, "", "").unwrap_err().downcast().unwrap();
    let seconds = seconds as u32;
    let fits = |seconds: u32| make_disc(&log.cut_at(seconds * SAMPLE_RATE), "", "").is_ok();
    assert!(fits(seconds) && !fits(seconds + seconds / 10), "{seconds}");
}

#[test]
fn the_disc_holds_the_player_with_the_title_in_two_rows() {
    let title = "Für \"Elise\", arranged for three square waves [♪]";
    let disc = make_disc(&random_log(9, 50, 9, &mut Rng::with_seed(1)), title, "© Ludwig").unwrap();
    let volume = read_image(&disc, "ssd").unwrap().unwrap();
    let names: Vec<_> = volume.files.iter().map(|file| file.name.to_string()).collect();
    assert_eq!(names, ["$.!BOOT", "$.PLAYER", "$.TUNE"]);
    let listing = volume.files[1].listing().unwrap();
    let data = r#"DATA "Fur 'Elise', arranged for three","square waves (?)","(c) Ludwig""#;
    assert!(listing.trim_end().ends_with(data), "{listing}");
}
