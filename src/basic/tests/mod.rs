mod envelopes;
mod examples;
mod failures;
mod language;
mod random_input;
mod reading;
mod timing;

use super::*;
use crate::mos::{Channel, Driver};

/// `[tick, channel, value, attenuation]`, and a 1 if the noise restarted, as the traces have it.
type Change = Vec<i32>;

fn registers(driver: &Driver, channel: Channel) -> [i32; 2] {
    let stepper = driver.stepper(channel);
    let value = match channel {
        Channel::Noise => stepper.pitch().noise_control().bits().into(),
        _ => stepper.pitch().period(channel).count().into(),
    };
    [value, stepper.attenuation().steps().into()]
}

fn changes_on(machine: &mut Machine, program: &Program, ticks: i32) -> Vec<Change> {
    let (mut driver, mut changes) = (Driver::default(), Vec::new());
    for tick in 0..ticks {
        let before = Channel::ALL.map(|channel| registers(&driver, channel));
        machine.run_tick(program, &mut driver);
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
