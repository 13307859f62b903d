//! The outer voices: the highest and the lowest key that can be heard. `priority` keeps them on the
//! chips, and a tone drum never covers them.

pub const OUTER_VOICES: usize = 2;
/// A gain of −28 dB, which is the chip's whole range of levels.
const MIN_AUDIBLE_GAIN: f32 = 0.04;

/// Returns the gain that a note must exceed to be heard beside the loudest of these.
pub fn audible_threshold(gains: impl Iterator<Item = f32>) -> f32 {
    gains.fold(0.0, f32::max) * MIN_AUDIBLE_GAIN
}

/// Returns the highest of some keys, and then the lowest of the rest. Of equal keys, the last is
/// picked. Where `is_preferred` accepts any of the keys that are left, only those count.
pub fn outer_voices<Key: Copy>(
    keys: impl Iterator<Item = Key> + Clone,
    cents: impl Fn(Key) -> i32,
    is_preferred: impl Fn(Key) -> bool,
) -> [Option<Key>; OUTER_VOICES] {
    let keys = keys.enumerate();
    let highest = keys.clone().max_by_key(|&(_, key)| (is_preferred(key), cents(key)));
    let rest = keys.filter(|(index, _)| highest.is_none_or(|(highest, _)| highest != *index));
    let lowest = rest.max_by_key(|&(_, key)| (is_preferred(key), -cents(key)));
    [highest, lowest].map(|picked| Some(picked?.1))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outer(keys: &[(u8, bool)]) -> [Option<u8>; 2] {
        outer_voices(keys.iter(), |(key, _)| (*key).into(), |(_, finger_down)| *finger_down)
            .map(|each| Some(each?.0))
    }

    #[test]
    fn a_pedalled_key_is_an_outer_voice_only_when_fingers_hold_too_few() {
        assert_eq!(outer(&[(30, false), (50, true), (60, true), (90, false)]), [60, 50].map(Some));
        assert_eq!(outer(&[(30, false), (50, true), (90, false)]), [50, 30].map(Some));
        assert_eq!(outer(&[(50, true)]), [Some(50), None]);
    }
}
