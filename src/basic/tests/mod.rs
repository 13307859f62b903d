mod envelopes;
mod examples;
mod failures;
mod language;
mod random_input;
mod reading;
mod timing;

use super::*;
use crate::mos::traces::{Change, record};
use crate::mos::{Channel, Driver};

fn changes_on(machine: &mut Machine, program: &Program, ticks: i32) -> Vec<Change> {
    record(ticks, |driver, _| {
        machine.run_tick(program, driver);
    })
}

fn changes(listing: &str, ticks: i32) -> Vec<Change> {
    changes_on(&mut Machine::default(), &Program::parse(listing).unwrap(), ticks)
}

fn rehearse(listing: &str) -> Rehearsal {
    Program::parse(listing).unwrap().rehearse()
}

/// The pitches that channel 1 goes through, in a listing that ends well.
/// `~(X)` stands for a short SOUND of pitch X: that is how a listing reports its results.
#[track_caller]
fn pitches(listing: &str) -> Vec<u8> {
    let listing = listing.replace('~', "PROCplay")
        + "\n32000 END\n32001 DEF PROCplay(q):SOUND 1,-15,q,1:SOUND 1,0,q,1:ENDPROC";
    let program = Program::parse(&listing).unwrap();
    let Rehearsal { ticks, error, .. } = program.rehearse();
    assert_eq!(error.map(|error| error.to_string()), None, "{listing}");
    let (mut machine, mut driver) = (Machine::default(), Driver::default());
    let mut pitches = Vec::new();
    for _ in 0..ticks.unwrap() {
        let was_silent = driver.stepper(Channel::One).attenuation().is_off();
        machine.run_tick(&program, &mut driver);
        driver.tick();
        let stepper = driver.stepper(Channel::One);
        if was_silent && !stepper.attenuation().is_off() {
            pitches.push(stepper.pitch().0);
        }
    }
    pitches
}

/// The message, whether it comes from parsing or from running.
#[track_caller]
fn failure(listing: &str) -> String {
    let error = Program::parse(listing).map_or_else(Some, |program| program.rehearse().error);
    error.expect(listing).to_string()
}
