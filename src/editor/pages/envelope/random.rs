//! Makes up envelopes that are worth playing: in tune, audible, and over soon after key-up.

use fastrand::Rng;

use crate::mos::Envelope;

pub fn envelope(rng: &mut Rng) -> Envelope {
    let (t, repeat, pi, pn) = pitch_shape(rng);
    let ala = rng.u8(112..=126);
    let is_pluck = rng.bool();
    Envelope {
        t,
        repeat,
        pi,
        pn,
        aa: if is_pluck || rng.bool() { 127 } else { rng.i8(4..=20).saturating_mul(t as i8) },
        ad: -rng.i8(1..=8),
        r#as: if is_pluck { -1 } else { 0 },
        ar: -rng.i8(2..=12) * t as i8,
        ala,
        ald: ala - rng.u8(8..=40),
    }
}

/// Returns a pitch envelope's T, repeat flag, PI and PN. Every shape comes back to the key's own
/// pitch.
fn pitch_shape(rng: &mut Rng) -> (u8, bool, [i8; 3], [u8; 3]) {
    const CHORDS: [[i8; 2]; 5] = [[16, 12], [12, 16], [20, 8], [28, 20], [48, -20]];
    let (interval, steps) = (4 * [2, 5, 7, 12][rng.usize(..4)], rng.u8(2..=5));
    match rng.u8(..5) {
        0 => {
            let depth = rng.u8(1..=2);
            (rng.u8(4..=6) / depth, true, [1, -1, 1], [depth, 2 * depth, depth])
        }
        1 => {
            let [third, fifth] = CHORDS[rng.usize(..CHORDS.len())];
            (rng.u8(3..=7), true, [0, third, fifth], [1; 3])
        }
        // A trill.
        2 => (rng.u8(1..=2), true, [0, interval, 0], [steps + 1, 1, steps]),
        // A scoop up to the note, or a drop on to it.
        3 => {
            let slope = [-4, -2, 2, 4, 8][rng.usize(..5)];
            (1, false, [slope * steps as i8, -slope, 0], [1, steps, 0])
        }
        // A blip at the start.
        _ => (rng.u8(1..=2), false, [interval, 0, -interval], [1, steps - 1, 1]),
    }
}

#[cfg(test)]
mod tests {
    use super::super::trace::{LevelTrace, pitch_offsets};
    use super::super::{quirks, seconds_per_step};
    use super::*;

    #[test]
    fn random_envelopes_have_no_quirks_reach_the_key_and_end_promptly() {
        for seed in 0..2000 {
            let envelope = envelope(&mut Rng::with_seed(seed));
            assert_eq!(quirks::of(&envelope, true), [""; 0], "{envelope:?}");
            assert!(
                !crate::synth::Sound::default().wraps(&Default::default(), &envelope),
                "{envelope:?}"
            );
            assert!(
                pitch_offsets(&envelope).skip(20).take(20).any(|offset| offset == 0),
                "{envelope:?}"
            );
            let trace = LevelTrace::new(&envelope, true);
            let release = (trace.steps.len() - trace.key_up) as f32 * seconds_per_step(&envelope);
            assert!(release < 1.0, "{envelope:?}");
        }
    }
}
