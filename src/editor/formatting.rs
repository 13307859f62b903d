//! Formats times, MIDI keys, channels, phases and error messages for display.

use crate::mos::{Channel, Phase};

pub fn channel_label(channel: Channel) -> &'static str {
    match channel {
        Channel::One => "1",
        Channel::Two => "2",
        Channel::Three => "3",
        Channel::Noise => "N",
    }
}

pub fn phase_name(phase: Phase) -> &'static str {
    match phase {
        Phase::Attack => "Attack",
        Phase::Decay => "Decay",
        Phase::Sustain => "Sustain",
        Phase::Release => "Release",
        Phase::Done => "Done",
    }
}

/// Returns the name of a MIDI key. Middle C is C4.
pub fn key_name(key: i32) -> String {
    const NAMES: [&str; 12] = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"];
    format!("{}{}", NAMES[key.rem_euclid(12) as usize], key.div_euclid(12) - 1)
}

pub fn duration(seconds: f32) -> String {
    let tenths = |value: f32| (value * 10.0).round() / 10.0;
    if seconds < 0.9999 {
        format!("{} ms", tenths(seconds * 1000.0))
    } else {
        format!("{} s", tenths(seconds * 10.0) / 10.0)
    }
}

/// Gives an error message a capital and a full stop.
pub fn sentence(message: &str) -> String {
    let mut text = message.trim_end_matches('.').to_owned();
    if let Some(first) = text.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    if text.ends_with('?') { text } else { text + "." }
}
