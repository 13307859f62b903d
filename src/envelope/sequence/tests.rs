use super::*;

/// Returns the first twelve steps that a note plays, if its key is held for `held` of them.
fn played(text: &str, held: usize) -> String {
    let (sequence, mut cursor) = (text.parse::<Sequence<NoteStep>>().unwrap(), Cursor::default());
    let steps = (1..=12).map(|next| {
        let step = cursor.step(&sequence).unwrap().to_string();
        cursor.advance(&sequence, next < held);
        step
    });
    steps.collect::<Vec<_>>().join(" ")
}

fn error<Step: Copy + Default + std::str::FromStr<Err = SequenceError>>(text: &str) -> String {
    text.parse::<Sequence<Step>>().err().unwrap().to_string()
}

#[test]
fn a_sequence_with_no_loop_keeps_its_last_step() {
    assert_eq!(played("12 @48 7", 2), "12 @48 7 7 7 7 7 7 7 7 7 7");
}

#[test]
fn a_loop_with_no_release_goes_on_after_key_up() {
    assert_eq!(played("12 | 0 4 7", 3), "12 0 4 7 0 4 7 0 4 7 0 4");
}

#[test]
fn a_loop_ends_at_the_release_mark_and_its_last_pass_is_finished() {
    assert_eq!(played("12 7 | 0 4 7 / 1 -12", 99), "12 7 0 4 7 0 4 7 0 4 7 0");
    assert_eq!(played("12 7 | 0 4 7 / 1 -12", 6), "12 7 0 4 7 0 4 7 1 -12 -12 -12");
    assert_eq!(played("| 0 4 7 /", 4), "0 4 7 0 4 7 7 7 7 7 7 7");
}

#[test]
fn a_release_mark_with_no_loop_before_it_waits_for_key_up() {
    assert_eq!(played("1 2 / 3 4", 5), "1 2 2 2 2 3 4 4 4 4 4 4");
    assert_eq!(played("1 2 / 3 4", 1), "1 2 3 4 4 4 4 4 4 4 4 4");
    assert_eq!(played("/ 1 2", 3), "1 1 1 2 2 2 2 2 2 2 2 2");
    assert_eq!(played("1 / 2 | 3 4", 3), "1 1 1 2 3 4 3 4 3 4 3 4");
    assert_eq!(played("1 | / 2 3", 3), "1 1 1 2 3 2 3 2 3 2 3 2");
}

#[test]
fn a_note_whose_sequence_is_cut_short_reads_the_last_step_and_loops_from_there() {
    let [long, short] = ["1 2 3 4 5", "| 8 9"].map(|text| text.parse::<Sequence<NoteStep>>());
    let (long, short, mut cursor) = (long.unwrap(), short.unwrap(), Cursor::default());
    for _ in 0..4 {
        cursor.advance(&long, true);
    }
    assert_eq!(cursor.step(&short), Some(NoteStep::Relative(9)));
    cursor.advance(&short, true);
    assert_eq!(cursor.step(&short), Some(NoteStep::Relative(8)));
    assert_eq!(cursor.step(&Sequence::<NoteStep>::default()), None);
}

#[test]
fn text_is_read_as_people_type_it() {
    for text in ["12 7 | 0 4 / @48 -12", "\u{feff}+12,7|0;\t4/@48\r\n\u{2212}12, "] {
        assert_eq!(text.parse::<Sequence<NoteStep>>().unwrap().to_string(), "12 7 | 0 4 / @48 -12");
    }
    assert_eq!(
        "12.5% | 25 50.0".parse::<Sequence<WaveStep>>().unwrap().to_string(),
        "12.5 | 25 50"
    );
    assert_eq!(" \n".parse(), Ok(Sequence::<NoteStep>::default()));
}

#[test]
fn any_sequence_is_read_back_from_its_text() {
    let mut random = fastrand::Rng::with_seed(20);
    for _ in 0..300 {
        let step = |random: &mut fastrand::Rng| match random.bool() {
            true => NoteStep::Relative(random.i8(..)),
            false => NoteStep::Fixed(random.i8(..)),
        };
        let steps: Vec<_> = (0..random.usize(1..=MAX_STEPS)).map(|_| step(&mut random)).collect();
        let loop_start = random.bool().then(|| random.usize(..steps.len()));
        let release = random.bool().then(|| random.usize(..=steps.len()));
        let sequence = Sequence::new(&steps, loop_start, release).unwrap();
        assert_eq!(sequence.to_string().parse(), Ok(sequence));
    }
}

#[test]
fn a_faulty_text_is_refused_with_its_cause() {
    assert!(error::<NoteStep>("0 E4").starts_with("\"E4\" is not a whole number of semitones"));
    assert!(error::<NoteStep>("0 200").starts_with("\"200\" is not"));
    assert!(error::<WaveStep>("101").starts_with("\"101\" is not a pulse width"));
    assert!(error::<WaveStep>("NaN").starts_with("\"NaN\" is not a pulse width"));
    assert_eq!(error::<NoteStep>("| 0 | 4"), "the sequence has a second |, and can have only one");
    assert_eq!(error::<NoteStep>("0 4 7 |"), "the | needs a step after it");
    assert_eq!(error::<NoteStep>("/"), "the / needs a step after it");
    assert_eq!(error::<NoteStep>(&"0 ".repeat(257)), "the sequence has more than 256 steps");
    for text in ["8", "2.5"] {
        let refused = text.parse::<Sequence<WaveStep>>().unwrap().checked_for_noise().unwrap_err();
        assert_eq!(refused.to_string(), format!("{text:?} is not a kind of noise from 0 to 7"));
    }
}
