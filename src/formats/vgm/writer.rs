//! Writes a VGM of version 1.51, or of 1.60 if it has a field that only that version knows.

use super::command::{END, WAIT, WRITE};
use super::{MAGIC, Modifiers, SAMPLE_RATE, SECOND_CHIP, Tag, Vgm, field, flag};
use crate::chip::Variant;
use crate::formats::log::ChipLog;

const HEADER_BYTES: usize = 0x80;

pub fn write_vgm(log: &ChipLog, tag: &Tag) -> Vec<u8> {
    let mut body = Body::new(log.frame_rate);
    let writes = log.with_start_and_end_writes().writes;
    let before_loop =
        writes.partition_point(|write| log.loop_start.is_none_or(|start| write.sample < start));
    let mut loop_place = None;
    for (section, writes) in
        [&writes[..before_loop], &writes[before_loop..]].into_iter().enumerate()
    {
        if let (1, Some(start)) = (section, log.loop_start) {
            body.wait_until(start);
            loop_place = Some(body.bytes.len());
        }
        for write in writes {
            body.wait_until(write.sample);
            body.bytes.extend([WRITE[usize::from(write.chip)], write.byte]);
        }
    }
    body.wait_until(log.samples);
    let mut bytes = body.bytes;
    bytes.push(END);

    let Variant { clock_hz, noise_width, noise_taps, zero_period_is_longest } = log.variant;
    let flags =
        flag::NO_STEREO | if zero_period_is_longest { flag::ZERO_PERIOD_IS_LONGEST } else { 0 };
    bytes[..MAGIC.len()].copy_from_slice(MAGIC);
    let Modifiers { volume, loop_base, loop_modifier } = log.modifiers;
    bytes[field::VOLUME] = volume;
    bytes[field::LOOP_BASE] = loop_base.cast_unsigned();
    bytes[field::LOOP_MODIFIER] = loop_modifier;
    for (field, value) in [
        (field::VERSION, if (volume, loop_base) == (0, 0) { 0x151 } else { 0x160 }),
        (field::CLOCK, clock_hz | if log.chips > 1 { SECOND_CHIP } else { 0 }),
        (field::TOTAL_SAMPLES, log.samples),
        (field::LOOP, loop_place.map_or(0, |place| (place - field::LOOP) as u32)),
        (field::LOOP_SAMPLES, log.loop_start.map_or(0, |start| log.samples - start)),
        (field::RATE, log.frame_rate.unwrap_or(0)),
        (
            field::NOISE,
            u32::from(noise_taps) | u32::from(noise_width) << 16 | u32::from(flags) << 24,
        ),
        (field::DATA, (HEADER_BYTES - field::DATA) as u32),
    ] {
        set(&mut bytes, field, value);
    }
    with_tag(bytes, &tag.clone().with_author_for_packer(log.frame_rate.is_some()))
}

impl Vgm {
    /// Returns the file's own bytes with this tag in place of its old one.
    pub(crate) fn with_tag(&self, tag: &Tag) -> Vec<u8> {
        with_tag(self.bytes[..self.header.data_end].to_vec(), tag)
    }
}

fn with_tag(mut bytes: Vec<u8>, tag: &Tag) -> Vec<u8> {
    let start = bytes.len();
    bytes.extend(tag.bytes());
    for (field, place) in [(field::TAG, start), (field::END, bytes.len())] {
        set(&mut bytes, field, (place - field) as u32);
    }
    bytes
}

fn set(bytes: &mut [u8], field: usize, value: u32) {
    bytes[field..field + 4].copy_from_slice(&value.to_le_bytes());
}

struct Body {
    bytes: Vec<u8>,
    samples: u32,
    /// The longest single wait, in samples. It is a whole number of frames, since a player may
    /// convert each wait to frames.
    max_wait: u32,
}

impl Body {
    fn new(frame_rate: Option<u32>) -> Self {
        let frame = frame_rate.map_or(1, |rate| SAMPLE_RATE / rate);
        Self {
            bytes: vec![0; HEADER_BYTES],
            samples: 0,
            max_wait: u32::from(u16::MAX) / frame * frame,
        }
    }

    fn wait_until(&mut self, sample: u32) {
        while self.samples < sample {
            let wait = self.max_wait.min(sample - self.samples);
            let [low, high, ..] = wait.to_le_bytes();
            self.bytes.extend([WAIT, low, high]);
            self.samples += wait;
        }
    }
}
