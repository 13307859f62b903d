//! A short performance that uses everything that a setting could act on.

use crate::settings::Setup;
use crate::synth::{Event, Port, Transport};

/// The rate is low so that the tests are quick. Any change of pitch, level or timing still shows.
const SAMPLE_RATE: usize = 8000;
const FRAMES_PER_TICK: usize = SAMPLE_RATE / 100;
const LENGTH_TICKS: usize = 400;
const MOD_WHEEL: u8 = 1;
const SUSTAIN_PEDAL: u8 = 64;

/// Returns the MIDI messages in order, each with its time in hundredths of a second.
fn messages() -> Vec<(usize, [u8; 3])> {
    let mut messages = Vec::new();
    let mut note = |start: usize, ticks: usize, channel: u8, key: u8, velocity: u8| {
        messages.push((start, [0x90 + channel, key, velocity]));
        messages.push((start + ticks, [0x80 + channel, key, 0]));
    };
    // Long notes on each part of Multi mode and on the drum channel, with room for their releases.
    for (channel, key) in [(1, 55), (2, 76), (3, 39), (9, 51), (0, 60)] {
        note(0, 70, channel, key, 127);
    }
    // A line that overlaps and leaves gaps, and reaches both ends of the range.
    for (start, ticks, key) in [(100, 15, 47), (110, 12, 67), (128, 8, 107), (140, 9, 23)] {
        note(start, ticks, 0, key, 40 + key / 2);
    }
    // Every group of drums, and every kind of noise that a key can pick.
    for (start, key) in (100..).step_by(9).zip([36, 38, 45, 42, 49, 43, 40, 47]) {
        note(start, 7, 9, key, 110);
    }
    // More keys than a chip has voices, partly under the pedal.
    for (start, key) in (160..).step_by(2).zip([48, 72, 64, 55, 59]) {
        note(start, 40, 0, key, 100);
    }
    for (start, channel) in (225..).step_by(4).zip(0..16) {
        note(start, 6, channel, 50 + 3 * channel, 90);
    }
    // These come while earlier notes may still be fading.
    note(312, 10, 0, 62, 127);
    note(345, 10, 0, 65, 127);
    for channel in [0, 1, 2, 3, 9] {
        messages.push((113, [0xe0 + channel, 0, 100]));
        messages.push((150, [0xe0 + channel, 0, 64]));
        messages.push((133, [0xb0 + channel, MOD_WHEEL, 127]));
        messages.push((190, [0xb0 + channel, MOD_WHEEL, 0]));
    }
    messages.push((280, [0xb0, MOD_WHEEL, 90]));
    messages.extend([(180, [0xb0, SUSTAIN_PEDAL, 127]), (215, [0xb0, SUSTAIN_PEDAL, 0])]);
    messages.sort_by_key(|(tick, _)| *tick);
    messages
}

/// Both sides of a hundredth of a second.
pub type Block = [[f32; FRAMES_PER_TICK]; 2];

/// Renders as the blocks are taken, so a comparison stops at the first difference.
pub fn play(setup: &Setup) -> impl Iterator<Item = Block> + use<> {
    let (mut engine, mut messages) =
        (setup.engine(SAMPLE_RATE as f64), messages().into_iter().peekable());
    engine.set_transport(Transport { playing: true, beats_per_minute: 143.0, beats: Some(0.0) });
    (0..LENGTH_TICKS).map(move |tick| {
        while let Some((_, message)) = messages.next_if(|(due, _)| *due == tick) {
            engine.handle(Event::from_midi(Port::FIRST, message).unwrap());
        }
        let [mut left, mut right] = [[0.0; FRAMES_PER_TICK]; 2];
        engine.render(&mut left, &mut right);
        [left, right]
    })
}

/// The samples of one setup, to compare others with.
pub struct Reference(Vec<Block>);

impl Reference {
    pub fn of(setup: &Setup) -> Self {
        Self(play(setup).collect())
    }

    pub fn is_matched_by(&self, setup: &Setup) -> bool {
        play(setup).eq(self.0.iter().copied())
    }
}
