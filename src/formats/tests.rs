//! The readers survive any bytes. `tests/product` checks what they make of good ones.

use super::vgm::Vgm;
use super::*;
use crate::score::{Performance, Player};

/// Returns copies of a file that are cut short, have a few bytes changed, or are random after their
/// first `kept_start` bytes.
pub fn damaged(file: &[u8], kept_start: usize) -> impl Iterator<Item = Vec<u8>> {
    let mut random = fastrand::Rng::with_seed(4);
    (0..3000).map(move |case| {
        let mut bytes = file.to_vec();
        match case % 4 {
            0 => bytes.truncate(random.usize(..file.len())),
            1 => random.fill(&mut bytes[kept_start..]),
            _ => {
                for _ in 0..3 {
                    bytes[random.usize(..file.len())] = random.u8(..);
                }
            }
        }
        bytes
    })
}

#[test]
fn a_damaged_midi_file_is_refused_or_plays() {
    let file = b"MThd\0\0\0\x06\0\x01\0\x01\0\x60MTrk\0\0\0\x1f\0\xff\x51\x03\x07\xa1\x20\0\x90\x3c\x7f\x01\xe0\0\x7f\
        \0\xf0\x05\x7e\x7f\x09\x01\xf7\x01\x99\x26\x40\0\xff\x2f\0";
    let mut engine =
        Some(crate::synth::Engine::new(Default::default(), Default::default(), 8000.0));
    let mut played = 0;
    for score in damaged(file, 22).filter_map(|bytes| read_midi(&bytes).ok()) {
        assert!(score.cues.is_sorted_by(|(a, _), (b, _)| a <= b));
        let mut performance = Performance::new(&score, engine.take().unwrap(), 8000.0);
        let mut left = [0.0; 200];
        performance.render(&mut left, &mut [0.0; 200]);
        assert!(left.iter().all(|sample| sample.is_finite()));
        (engine, played) = (Some(performance.engine), played + 1);
    }
    assert!(played > 100);
}

#[test]
fn a_damaged_vgm_is_refused_or_plays() {
    let mut file = b"Vgm \0\0\0\0\x51\x01\0\0\0\x09\x3d\x40".to_vec();
    file.resize(0x40, 0);
    (file[0x1c], file[0x20]) = (0x24, 1);
    file.extend(
        b"\x50\x81\x50\x90\x7f\x30\xe7\x30\xf0\x4f\x0f\x61\x20\0\x67\x66\0\x01\0\0\0\0\x62\x66",
    );
    let mut played = 0;
    for vgm in damaged(&file, 0x40).filter_map(|bytes| Vgm::read(&bytes).ok()) {
        let mut left = [0.0; 200];
        vgm::VgmPlayer::new(&vgm, &Default::default(), 8000.0, true, None)
            .render(&mut left, &mut [0.0; 200]);
        assert!(left.iter().all(|sample| sample.abs() < 4.0));
        played += 1;
    }
    assert!(played > 100);
}
