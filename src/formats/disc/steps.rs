//! Splits a log into a stream of steps for each channel. One channel repeats itself far more than
//! the four together do, so the streams compress better.

use enum_map::EnumMap;

use crate::chip::{Generator, Registers, Written};
use crate::formats::log::{ChipLog, SAMPLE_RATE};
use crate::mos::TICKS_PER_SECOND;

const TICK_SAMPLES: u32 = SAMPLE_RATE / TICKS_PER_SECOND;
/// The bits of a byte that choose its generator. They are cleared so that the channels can share
/// symbols, and the player puts them back.
const GENERATOR_BITS: u8 = 0x60;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// A wait of 1 to 255 ticks.
    Wait(u8),
    Byte(u8),
    Period([u8; 2]),
    End,
}

/// Returns each generator's steps for a range of ticks. The log must write both bytes of every
/// period.
pub fn streams(log: &ChipLog, ticks: std::ops::Range<u32>) -> EnumMap<Generator, Vec<Step>> {
    let mut streams = EnumMap::from_fn(|_| (Vec::new(), ticks.start));
    let mut writes =
        log.writes.iter().filter(|write| ticks.contains(&(write.sample / TICK_SAMPLES)));
    while let Some(write) = writes.next() {
        let byte = write.byte & !GENERATOR_BITS;
        let (generator, step) = match Registers::default().write(write.byte) {
            Written::Period(tone) => {
                (tone, Step::Period([byte, writes.next().map_or(0, |high| high.byte)]))
            }
            Written::NoiseControl => (Generator::Noise, Step::Byte(byte)),
            Written::Attenuation(generator) => (generator, Step::Byte(byte)),
        };
        wait_until(write.sample / TICK_SAMPLES, &mut streams[generator]);
        streams[generator].0.push(step);
    }
    streams.map(|_, mut stream| {
        wait_until(ticks.end, &mut stream);
        stream.0.push(Step::End);
        stream.0
    })
}

/// Returns the ticks before the loop, and the ticks of the loop. A log with no loop is one section,
/// with an extra tick for the writes that silence the chip.
pub fn sections(log: &ChipLog) -> Vec<std::ops::Range<u32>> {
    let end = log.samples / TICK_SAMPLES;
    match log.loop_start.map(|start| start / TICK_SAMPLES) {
        Some(start) => vec![0..start, start..end],
        None => std::iter::once(0..end + 1).collect(),
    }
}

fn wait_until(tick: u32, (steps, now): &mut (Vec<Step>, u32)) {
    while *now < tick {
        let wait = u8::try_from(tick - *now).unwrap_or(u8::MAX);
        steps.push(Step::Wait(wait));
        *now += u32::from(wait);
    }
}
