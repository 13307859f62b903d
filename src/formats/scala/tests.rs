use super::*;
use crate::text::decode_text;

const TRIAD: &str = "! triad.scl\n!\nA triad\n 3\n!\n 5/4\n 700.0\n 2/1\n";
/// The white keys play a scale of seven notes, with A at 432 Hz.
const WHITE_KEYS: &str = "12\n0\n100\n60\n69\n432.0\n7\n0\nx\n1\nx\n2\n3\nx\n4\nx\n5\nX\n6\n";

/// Returns each key's pitch in cents above middle C.
fn cents<const N: usize>(scale: &str, keymap: &str, keys: [u8; N]) -> [Option<i32>; N] {
    let pitches = key_pitches(&scale.parse().unwrap(), &keymap.parse().unwrap());
    keys.map(|key| pitches.get(key).map(|pitch| ((pitch - 60.0) * 100.0).round() as i32))
}

#[test]
fn no_scale_and_no_keymap_are_exactly_equal_temperament() {
    assert_eq!(key_pitches(&Scale::default(), &Keymap::default()), KeyPitches::default());
}

#[test]
fn with_no_keymap_a_scale_starts_on_middle_c() {
    assert_eq!(
        cents(TRIAD, "", [59, 60, 61, 62, 63, 64]),
        [-500, 0, 386, 700, 1200, 1586].map(Some)
    );
}

#[test]
fn a_scale_reads_alike_however_it_is_saved() {
    let steps = |text: &str| text.parse::<Scale>().unwrap().steps;
    for text in [
        &TRIAD.replace('\n', "\r\n"),
        &TRIAD.replace('\n', "\r"),
        &decode_text(b"Tr\xefade\r\n3\r\n5/4\r\n700.\r\n2\r\n\x1a"),
        "! no description\n\n3\n5/4\n700.0\n2",
        "! no description\n\n3 notes\n5/4\n700.0\n2",
        "\n\n! a blank first\n3 notes, a triad\n3 notes\n\n5/4 major third\n700.0cents\n2 ! octave\nThe end",
        "x\n\t3\n 5 / 4\n\u{a0}700.000 (3/2, nearly)\n20000000000000000000000/10000000000000000000000",
    ] {
        let close = steps(text).iter().zip(steps(TRIAD)).all(|(a, b)| (a - b).abs() < 1e-9);
        assert!(close && steps(text).len() == 3, "{text}");
    }
}

#[test]
fn a_keymap_places_the_scale_and_silences_or_spares_keys() {
    let scale = "Seven equal steps of a semitone\n7\n100.\n200.\n300.\n400.\n500.\n600.\n1200.";
    let a = 868;
    let expected = [Some(a - 500), None, Some(a), Some(a + 700), Some(4100)];
    assert_eq!(cents(scale, WHITE_KEYS, [60, 61, 69, 72, 101]), expected);
    assert_eq!(cents("", "0\n0\n127\n60\n69\n432\n0", [69, 70]), [a, a + 100].map(Some));
}

#[test]
fn a_bad_file_names_its_line() {
    let scale = |from, to| TRIAD.replace(from, to).parse::<Scale>().unwrap_err().to_string();
    for bad in ["5/0", "-5/4", "0", "five", "386,3", "3B6.3", "inf.", "5/"] {
        assert_eq!(scale("5/4", bad), format!("line 6: expected pitch 1 of 3, but found {bad:?}"));
    }
    assert_eq!(scale(" 3", "4"), "line 8: the file ends before pitch 4 of 4");
    assert_eq!(scale(" 3", "0"), "line 4: expected the number of notes, but found \"0\"");
    let keymap = |from, to| WHITE_KEYS.replace(from, to).parse::<Keymap>().unwrap_err().to_string();
    assert_eq!(keymap("432.0", "0"), "line 6: expected the reference frequency, but found \"0\"");
    assert_eq!(keymap("69", "70"), "line 5: the map gives the reference key no degree");
    assert_eq!(keymap("X", "y"), "line 18: expected a degree or x, but found \"y\"");
}
