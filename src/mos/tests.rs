//! Checks the driver against register writes recorded from the ROM: see `tests/fixtures/README.md`.

use serde_json::Value;

use super::driver::QueueFull;
use super::*;

const TRACES: &str = include_str!("../../tests/fixtures/mos-traces.jsonl");

fn numbers(values: &[Value]) -> Vec<i32> {
    values.iter().map(|value| value.as_i64().unwrap() as i32).collect()
}

/// Runs a step, and gives the ticks to wait after it.
fn run_step(driver: &mut Driver, step: &[Value]) -> Result<i32, QueueFull> {
    let arguments = numbers(&step[1..]);
    match step[0].as_str().unwrap() {
        "WAIT" => return Ok(arguments[0]),
        "ENVELOPE" => {
            let envelope = Envelope::from_arguments(arguments[1..].try_into().unwrap());
            driver.define_envelope(slot_of(arguments[0]), envelope);
        }
        _ => {
            if let Some(sound) = Sound::from_arguments(arguments.try_into().unwrap()) {
                driver.enqueue(sound)?;
            }
        }
    }
    Ok(0)
}

fn registers(driver: &Driver, channel: Channel) -> [i32; 2] {
    let stepper = driver.stepper(channel);
    let value = match channel {
        Channel::Noise => stepper.pitch().noise_control().bits().into(),
        _ => stepper.pitch().period(channel).count().into(),
    };
    [value, stepper.attenuation().steps().into()]
}

fn changes(steps: &[Value], ticks: i32) -> Vec<Vec<i32>> {
    let mut driver = Driver::default();
    let mut steps = steps.iter().map(|step| step.as_array().unwrap()).peekable();
    let (mut changes, mut resume_at) = (Vec::new(), 0);
    for tick in 0..ticks {
        let before = Channel::ALL.map(|channel| registers(&driver, channel));
        while tick >= resume_at
            && let Some(step) = steps.peek()
            && let Ok(wait) = run_step(&mut driver, step)
        {
            resume_at = tick + wait;
            steps.next();
        }
        driver.tick();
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

#[test]
fn every_recorded_trace_matches_on_every_tick() {
    assert_eq!(TRACES.lines().count(), 178);
    for line in TRACES.lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let recorded: Vec<Vec<i32>> = serde_json::from_value(case["changes"].clone()).unwrap();
        let ticks = case["ticks"].as_i64().unwrap() as i32;
        let played = changes(case["steps"].as_array().unwrap(), ticks);
        assert_eq!(played, recorded, "{}", case["name"]);
    }
}

#[test]
fn an_envelope_prints_as_the_statement_that_made_it() {
    let envelope = Envelope::from_arguments([130, 1, -2, 3, 4, -1, 6, 127, -8, 0, -10, 126, 60]);
    let text = envelope.statement(3).to_string();
    assert_eq!(text, "ENVELOPE 3,130,1,-2,3,4,255,6,127,-8,0,-10,126,60");
}

#[test]
fn pitches_out_of_range_move_in_by_the_fewest_octaves() {
    let folded = [-49, -48, -1, 0, 255, 256, 303, 304].map(|quarters| Pitch::folded(quarters).0);
    assert_eq!(folded, [47, 0, 47, 0, 255, 208, 255, 208]);
}
