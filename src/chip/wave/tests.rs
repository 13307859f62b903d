use super::Wave;

fn read(text: &str) -> (Wave, bool) {
    let (wave, remark) = Wave::read(text).unwrap();
    (wave, remark.is_some())
}

#[test]
fn a_wave_reads_back_however_it_is_typed() {
    let steps = Wave::ORGAN.0;
    for text in [
        Wave::ORGAN.to_string(),
        format!("\u{feff}{steps:?}\r\n"),
        steps.map(|step| format!("{step:02X}")).join(" "),
        steps.map(|step| format!("${step:x},")).join("\n"),
    ] {
        assert_eq!(read(&text), (Wave::ORGAN, false), "{text}");
    }
}

#[test]
fn a_wave_of_another_length_or_depth_is_fitted() {
    let listed = |numbers: &mut dyn Iterator<Item = i32>| {
        numbers.map(|number| format!("{number} ")).collect::<String>()
    };
    let saw = || Wave::SAW.0.into_iter().map(i32::from);
    for text in [
        listed(&mut (0..16).rev()),
        listed(&mut saw().flat_map(|step| [step; 3])),
        listed(&mut saw().map(|step| 17 * step)),
        listed(&mut saw().map(|step| step - 8)),
    ] {
        assert_eq!(read(&text), (Wave::SAW, true), "{text}");
    }
    let remark = Wave::read("255 0").unwrap().1.unwrap();
    assert_eq!(remark, "The wave had 2 steps from 0 to 255, and is fitted to 32 from 0 to 15.");
}

#[test]
fn text_that_is_no_wave_is_refused_with_the_cause() {
    for (text, cause) in [("", "has 0"), ("7", "has 1"), ("1 2 z", "\"z\""), ("0.5 1", "\"0.5\"")] {
        assert!(Wave::read(text).unwrap_err().to_string().contains(cause), "{text}");
    }
}

#[test]
fn a_wave_is_as_loud_as_the_square_unless_its_peak_forbids() {
    let rms = |wave: Wave| (wave.levelled().iter().map(|it| it * it).sum::<f32>() / 32.0).sqrt();
    for wave in [Wave::SQUARE, Wave::TRIANGLE, Wave::SAW, Wave::SINE, Wave::ORGAN, Wave::REED] {
        assert!((rms(wave) - 0.5).abs() < 1e-6);
    }
    let spike = Wave(std::array::from_fn(|step| if step == 0 { 15 } else { 0 }));
    assert_eq!((spike.levelled()[0], Wave([9; 32]).levelled()), (1.0, [0.0; 32]));
}
