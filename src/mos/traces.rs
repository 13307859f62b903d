//! For tests: the register writes recorded from the ROM. See `tests/fixtures/README.md`.

use serde_json::Value;

use super::{Channel, Driver, Poked};

const TRACES: &str = include_str!("../../tests/fixtures/mos-traces.jsonl");

/// A change to one channel: `[tick, channel, value, attenuation]`, and then 1 if the noise
/// restarted. The value is a tone's period or the noise control.
pub type Change = Vec<i32>;
/// A statement's keyword, or WAIT, and its numbers.
pub type Step = (String, Vec<i32>);

/// Asserts that `play` reproduces every trace, given its steps and its length in ticks.
pub fn assert_every_trace_matches(play: impl Fn(&[Step], i32) -> Vec<Change>) {
    assert_eq!(TRACES.lines().count(), 178);
    let number = |value: &Value| value.as_i64().unwrap() as i32;
    let step = |step: &Value| {
        let (keyword, numbers) = step.as_array().unwrap().split_first().unwrap();
        (keyword.as_str().unwrap().into(), numbers.iter().map(number).collect())
    };
    for line in TRACES.lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let steps: Vec<Step> = case["steps"].as_array().unwrap().iter().map(step).collect();
        let recorded: Vec<Change> = serde_json::from_value(case["changes"].clone()).unwrap();
        assert_eq!(play(&steps, number(&case["ticks"])), recorded, "{}", case["name"]);
    }
}

/// Records a driver's changes in the format of the traces. `play_tick` must run the statements that
/// are due, and then tick the driver.
pub fn record(ticks: i32, mut play_tick: impl FnMut(&mut Driver, i32)) -> Vec<Change> {
    let (mut driver, mut changes) = (Driver::default(), Vec::new());
    for tick in 0..ticks {
        let before = Channel::ALL.map(|channel| registers(&driver, channel));
        play_tick(&mut driver, tick);
        for (channel, before) in Channel::ALL.into_iter().zip(before) {
            let [value, attenuation] = registers(&driver, channel);
            let restarted = channel == Channel::Noise && driver.restarted_noise();
            if restarted || [value, attenuation] != before {
                let change = [tick, channel as i32, value, attenuation];
                changes.push(change.into_iter().chain(restarted.then_some(1)).collect());
            }
        }
    }
    changes
}

fn registers(driver: &Driver, channel: Channel) -> [i32; 2] {
    let stepper = driver.stepper(channel);
    let output = driver.output(channel);
    let value = match (channel, output.poked) {
        (_, Some(Poked::Period(period))) => period.count().into(),
        (_, Some(Poked::Noise(control))) => control.bits().into(),
        (Channel::Noise, None) => stepper.pitch().noise_control().bits().into(),
        _ => stepper.pitch().period(channel).count().into(),
    };
    [value, output.attenuation.steps().into()]
}
