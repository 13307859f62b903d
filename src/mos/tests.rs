use super::driver::QueueFull;
use super::traces::{Step, assert_every_trace_matches, record};
use super::*;

/// Runs a step, and returns the number of ticks to wait after it.
fn run_step(driver: &mut Driver, (keyword, numbers): &Step) -> Result<i32, QueueFull> {
    match keyword.as_str() {
        "WAIT" => return Ok(numbers[0]),
        "ENVELOPE" => {
            let envelope = Envelope::from_arguments(numbers[1..].try_into().unwrap());
            driver.define_envelope(slot_of(numbers[0]), envelope);
        }
        _ => {
            if let Some(sound) = SoundStatement::from_arguments(numbers[..].try_into().unwrap()) {
                driver.enqueue(sound)?;
            }
        }
    }
    Ok(0)
}

#[test]
fn every_recorded_trace_matches_on_every_tick() {
    assert_every_trace_matches(|mut steps, ticks| {
        let mut resume_at = 0;
        record(ticks, |driver, tick| {
            while tick >= resume_at
                && let [step, later @ ..] = steps
                && let Ok(wait) = run_step(driver, step)
            {
                (resume_at, steps) = (tick + wait, later);
            }
            driver.tick();
        })
    });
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
