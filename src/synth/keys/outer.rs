//! The outer voices: the highest and the lowest key that can be heard. `priority` keeps them on the
//! chips, and a tone drum never covers them.

pub const OUTER_VOICES: usize = 2;
/// A gain of −28 dB, which is the chip's whole range of levels.
const MIN_AUDIBLE_GAIN: f32 = 0.04;

/// Returns the gain that a note must exceed to be heard beside the loudest of these.
pub fn audible_threshold(gains: impl Iterator<Item = f32>) -> f32 {
    gains.fold(0.0, f32::max) * MIN_AUDIBLE_GAIN
}

/// An audible key that a finger or a pedal holds. The caller's `id` tells it from the others.
#[derive(Clone, Copy, Debug)]
pub struct AudibleKey<Id> {
    pub id: Id,
    /// The tuned pitch, in cents above key 0.
    pub cents: i32,
    pub finger_down: bool,
}

/// Returns the highest key, and then the lowest of the rest. A key that only a pedal holds is picked
/// only if no fingered key is left.
pub fn outer_voices<Id: Copy + PartialEq>(
    keys: impl Iterator<Item = AudibleKey<Id>> + Clone,
) -> [Option<AudibleKey<Id>>; OUTER_VOICES] {
    // One number is quicker to compare than a pair. Of equal keys, the last is picked.
    let best = |sign: i64, but: Option<Id>| {
        let (mut best, mut top) = (None, i64::MIN);
        for key in keys.clone().filter(|key| Some(key.id) != but) {
            let rank = (i64::from(key.finger_down) << 32) + sign * i64::from(key.cents);
            if rank >= top {
                (best, top) = (Some(key), rank);
            }
        }
        best
    };
    let highest = best(1, None);
    [highest, best(-1, highest.map(|key| key.id))]
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outer(keys: &[(u8, bool)]) -> [Option<u8>; 2] {
        let keys = keys.iter().map(|&(key, finger_down)| AudibleKey {
            id: key,
            cents: 100 * i32::from(key),
            finger_down,
        });
        outer_voices(keys).map(|each| Some(each?.id))
    }

    #[test]
    fn a_pedalled_key_is_an_outer_voice_only_when_fingers_hold_too_few() {
        assert_eq!(outer(&[(30, false), (50, true), (60, true), (90, false)]), [60, 50].map(Some));
        assert_eq!(outer(&[(30, false), (50, true), (90, false)]), [50, 30].map(Some));
        assert_eq!(outer(&[(50, true)]), [Some(50), None]);
    }
}
