//! Tells the user when a song had more notes than voices, and which flags would help.

use super::arguments::Render;
use super::warn;
use crate::synth::{Losses, Mode, NoiseType, Patch, Priority};

const SONG_PRESET: &str = "--preset \"General MIDI\"";
const OUTER_KEYS_KEPT: &str = "the highest and the lowest key are kept";

/// `max_chips` is the number of chips that the kind of output can hold.
pub fn warn_of_losses(losses: Losses, patch: &Patch, max_chips: u8, arguments: &Render) {
    // An arrangement has a voice for every note, although a drum can cover a short one.
    if arguments.arrange {
        return;
    }
    if losses.without_part > 0 {
        warn(format!(
            "Multi mode plays only MIDI channels 1 to 4 and the drums, and the file uses others; \
             {SONG_PRESET} plays them all"
        ));
    }
    if let Some(summary) = losses.summary() {
        let is_for_one_chip =
            patch.machine.chips == 1 && (patch.machine.general_midi || max_chips == 1);
        let arranging = if is_for_one_chip { "; --arrange fits a song to one chip" } else { "" };
        warn(format!("{summary}; {}{arranging}", advice(losses.max_at_once, patch, max_chips)));
    }
}

/// `max_at_once` is the largest number of keys that were down together on one part.
fn advice(max_at_once: usize, patch: &Patch, max_chips: u8) -> String {
    // Tuned noise takes its pitch from a tone channel, which then cannot play a key.
    let lends_a_channel =
        patch.sound.noise_type == NoiseType::ByKey || patch.sound.has_tuned_noise();
    let keys_per_chip = match patch.mode_in_force() {
        Mode::Poly => Some(if lends_a_channel { 2 } else { 3 }),
        Mode::Unison | Mode::Multi | Mode::Listing => Some(1),
        Mode::Mono | Mode::Arpeggio => None,
    };
    let needed = keys_per_chip
        .map(|keys| (max_at_once + usize::from(patch.sound.has_tone_drums())).div_ceil(keys));
    let enough = needed
        .filter(|chips| (usize::from(patch.machine.chips) + 1..=max_chips.into()).contains(chips));
    let preset = match max_chips {
        ..=2 => format!("{SONG_PRESET} --set chips={max_chips}"),
        _ => SONG_PRESET.into(),
    };
    // Multi mode has given each MIDI channel its own sound, which another preset would lose.
    let is_multi = patch.mode_in_force() == Mode::Multi;
    let keeps_outer_keys =
        patch.mode_in_force() == Mode::Poly && patch.machine.priority != Priority::Newest;
    match (enough, keeps_outer_keys) {
        (Some(chips), _) if keeps_outer_keys || is_multi => {
            format!("--set chips={chips} plays them all")
        }
        (Some(chips), _) => {
            format!("--set chips={chips} plays them all, and {preset} is made for whole songs")
        }
        (None, _) if is_multi && patch.machine.chips < max_chips => {
            format!("--set chips={max_chips} plays as many as this output can")
        }
        (None, _) if patch.sound.mode == Mode::Arpeggio => {
            let speed = if patch.sound.arp_sync.steps_per_beat().is_some() {
                "arp_sync"
            } else {
                "arp_ticks"
            };
            format!(
                "keys were let go before their turn in the arpeggio, and a shorter {speed} reaches more of them"
            )
        }
        (None, false) => format!("{preset} keeps the highest and the lowest key"),
        (None, true) if patch.machine.chips < max_chips => format!(
            "{OUTER_KEYS_KEPT}, and --set chips={max_chips} plays as many as this output can"
        ),
        (None, true) => format!(
            "{OUTER_KEYS_KEPT}, this output holds no more chips, and --channels can leave parts out"
        ),
    }
}
