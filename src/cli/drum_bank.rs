//! Warns of MIDI's bank 127, which holds drums in XG but pitched sounds on a Roland module.

use std::collections::BTreeSet;

use super::warn;
use crate::formats::SAMPLE_RATE;
use crate::score::{Cue, Score};
use crate::settings::Setup;
use crate::synth::controller_numbers::BANK;
use crate::synth::{Event, Port, Standard, SysEx};

/// Names each channel whose notes are drums only because of that bank, unless the file is for XG.
pub fn warn_of_guessed_drums(score: &Score, setup: &Setup) {
    let picks_bank =
        |cue: &Cue| matches!(cue, Cue::Event(Event::Controller { number: BANK, value: 127, .. }));
    let is_xg_reset = |cue: &Cue| matches!(cue, Cue::SysEx(_, message) if **message == SysEx::Reset(Standard::Xg));
    let cues = || score.cues.iter().map(|(_, cue)| cue);
    if !cues().any(picks_bank) || cues().any(is_xg_reset) {
        return;
    }
    let drums = |score: &Score| -> BTreeSet<_> {
        let notes = score.timed_notes(setup.engine(SAMPLE_RATE.into())).into_iter();
        notes.filter(|note| note.is_drum).map(|note| (note.channel, note.key)).collect()
    };
    let mut without_bank = score.clone();
    without_bank.cues.retain(|(_, cue)| !picks_bank(cue));
    let channels: BTreeSet<_> =
        drums(score).difference(&drums(&without_bank)).map(|(channel, _)| *channel).collect();
    for channel in channels {
        let port = match channel.port() {
            Port::FIRST => String::new(),
            port => format!(" of port {}", port.ordinal()),
        };
        warn(format!(
            "MIDI channel {}{port} plays drums, as its bank 127 does in XG; to hear its pitches, \
             start the file with a GS reset, or turn all drums off with --set noise_channel=0",
            channel.ordinal()
        ));
    }
}
