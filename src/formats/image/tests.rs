//! The readers survive any bytes. `tests/product` checks what they make of good ones.

use super::*;
use crate::formats::test_images::{double_sided, gzipped, program, side, tape};
use crate::formats::tests::damaged;

#[test]
fn a_damaged_image_is_refused_as_a_disc_or_tape_or_keeps_what_it_has() {
    let files = [("$.One", program(&["CHAIN\"Two\""])), ("$.Two", program(&["SOUND 1,1,1,1"]))];
    let disc = side(&files);
    let images = [
        ("dsd", double_sided([disc.clone(), disc.clone()], 1)),
        ("ssd", disc),
        ("uef", tape(&files)),
    ];
    for (extension, image) in images {
        let mut read = 0;
        for bytes in damaged(&image, 12) {
            match read_image(&bytes, extension).unwrap() {
                Ok(volume) => {
                    assert_eq!(volume.to_string().parse::<Volume>().unwrap().files, volume.files);
                    read += volume.programs().count();
                }
                Err(error) => {
                    assert!(["disc", "tape"].iter().any(|kind| error.to_string().contains(kind)))
                }
            }
        }
        assert!(read > 500, "{extension}: {read}");
    }
}

#[test]
fn a_tape_may_hold_its_bytes_framed_or_as_bits() {
    let plain = tape(&[("Tune", program(&["SOUND 1,1,1,1"]))]);
    let (header, block) = (&plain[..12], &plain[26..]);
    let bits: Vec<u8> =
        block.iter().flat_map(|byte| (0xfe00 | u16::from(*byte) << 1).to_le_bytes()).collect();
    for (kind, data) in [(4, [b"\x08N\x01", block].concat()), (2, [&[0], &bits[..]].concat())] {
        let image = [header, &[kind, 1], &(data.len() as u32).to_le_bytes(), &data].concat();
        assert_eq!(uef::read(&image).unwrap(), uef::read(&plain).unwrap());
    }
}

#[test]
fn a_chunk_of_bits_counts_its_unused_ones_and_may_end_within_a_byte() {
    let plain = tape(&[("Tune", program(&["SOUND 1,1,1,1"]))]);
    let frames = plain[26..].iter().map(|byte| 0x200 | u16::from(*byte) << 1);
    let bits: Vec<_> =
        frames.flat_map(|frame| (0..10).map(move |at| (frame >> at & 1) as u8)).collect();
    for bits_in_a_chunk in [10, 13, 250] {
        let mut image = plain[..12].to_vec();
        for bits in bits.chunks(bits_in_a_chunk) {
            let data: Vec<u8> = bits
                .chunks(8)
                .map(|bits| bits.iter().rfold(0, |byte, bit| byte << 1 | bit))
                .collect();
            let length = data.len() as u8 + 1;
            image.extend([2, 1, length, 0, 0, 0, (8 * usize::from(length) - bits.len()) as u8]);
            image.extend(data);
        }
        assert_eq!(uef::read(&image).unwrap(), uef::read(&plain).unwrap());
    }
}

#[test]
fn a_gzipped_tape_may_have_several_members_and_padding() {
    let plain = tape(&[("Tune", program(&["SOUND 1,1,1,1"]))]);
    let members = [&plain[..4], &[], &plain[4..30], &plain[30..]].map(gzipped);
    let image = [members.concat(), vec![0; 99]].concat();
    assert_eq!(read_image(&image, "").unwrap().unwrap(), uef::read(&plain).unwrap());
}

#[test]
fn a_disc_is_read_whatever_its_catalogue_says_of_its_size() {
    let disc = side(&[("$.Tune", program(&["SOUND 1,1,1,1"]))]);
    for size in [[0, 0], [0x30, 1], [0xcb, 0x20], [0xff, 0xff]] {
        let mut odd = disc.clone();
        odd[262..264].copy_from_slice(&size);
        assert_eq!(read_image(&odd, "").unwrap().unwrap(), dfs::read(&disc, false).unwrap());
    }
}

#[test]
fn a_listing_is_never_taken_for_a_disc() {
    let text = "10 REM 0 0 0 0 0 0 0 0\n".repeat(99);
    for shift in 0..24 {
        let text = &text[shift..];
        let utf16 = |order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
        for bytes in [text.as_bytes().to_vec(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
            assert!(read_image(&bytes, "bas").is_none());
        }
    }
}
