mod envelopes;
mod examples;
mod failures;
mod files;
mod keystrokes;
mod language;
mod omissions;
mod random_input;
mod reading;
mod recorded;
mod timing;

use super::*;
use crate::mos::traces::{Change, record};
use crate::mos::{Channel, Driver, Playhead};

fn run_with(text: &str, keystrokes: &str, volume: &Volume) -> Outcome {
    Outcome::of(Job { text, keys: keystrokes, volume, max_ticks: DEFAULT_MAX_TICKS })
}

fn run(listing: &str) -> Outcome {
    run_with(listing, "", &Volume::default())
}

fn changes_in(outcome: &Outcome, ticks: i32) -> Vec<Change> {
    let mut playhead = Playhead::default();
    record(ticks, |driver, _| {
        playhead.play_tick(&outcome.recording, driver);
    })
}

fn changes(listing: &str, ticks: i32) -> Vec<Change> {
    changes_in(&run(listing), ticks)
}

/// Expands `~(X)` to a short SOUND of pitch X, which is how a test listing reports a result.
fn reporting(listing: &str) -> String {
    listing.replace('~', "PROCplay")
        + "\n32000 END\n32001 DEF PROCplay(q):SOUND 1,-15,q,1:SOUND 1,0,q,1:ENDPROC"
}

/// Runs a listing that must not fail, and returns the pitch of each note on channel 1.
#[track_caller]
fn pitches(listing: &str) -> Vec<u8> {
    let outcome = run(&reporting(listing));
    assert_eq!(outcome.error.as_ref().map(Error::to_string), None, "{listing}");
    pitches_in(&outcome)
}

fn pitches_in(outcome: &Outcome) -> Vec<u8> {
    let (mut playhead, mut driver) = (Playhead::default(), Driver::default());
    let mut pitches = Vec::new();
    for _ in 0..outcome.recording.ticks.unwrap() {
        let was_silent = driver.stepper(Channel::One).attenuation().is_off();
        playhead.play_tick(&outcome.recording, &mut driver);
        let stepper = driver.stepper(Channel::One);
        if was_silent && !stepper.attenuation().is_off() {
            pitches.push(stepper.pitch().0);
        }
    }
    pitches
}

#[track_caller]
fn failure(listing: &str) -> String {
    run(listing).error.expect(listing).to_string()
}
