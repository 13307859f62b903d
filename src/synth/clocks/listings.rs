//! The runs of the patch's listing, one to a chip, and the voices that they drive.

use std::sync::Arc;

use super::run::Run;
use crate::chip::MAX_CHIPS;
use crate::dsp::Time;
use crate::mos::{Channel, Recording, TICKS_PER_SECOND};
use crate::synth::Sound;
use crate::synth::context::EngineContext;
use crate::synth::keys::Keyboard;
use crate::synth::note::Note;
use crate::synth::slots::Slot;
use crate::synth::voice::{Shape, Voice};
use crate::synth::voices::Voices;

#[derive(Clone)]
pub struct Listings {
    recording: Arc<Recording>,
    runs: [Option<Run>; MAX_CHIPS],
}

impl Listings {
    pub fn new(recording: Arc<Recording>) -> Self {
        Self { recording, runs: Default::default() }
    }

    pub fn recording(&self) -> Arc<Recording> {
        self.recording.clone()
    }

    /// Swaps in a recording. The caller gets the old one, so that the audio thread does not free it.
    pub fn swap(&mut self, recording: &mut Arc<Recording>) {
        if !Arc::ptr_eq(&self.recording, recording) {
            std::mem::swap(&mut self.recording, recording);
            for run in self.runs_mut() {
                run.abandon();
            }
        }
    }

    /// Starts a run, which takes the chip's three tones, and its noise too unless a key is playing
    /// noise. It leaves alone the notes that other sounds are holding.
    pub fn start(&mut self, note: Note, chip: usize, voices: &mut Voices, context: &EngineContext) {
        self.runs[chip] = Some(Run::new(note, context));
        for channel in Channel::ALL {
            let slot = Slot::new(chip, channel);
            let stays = |old: &Voice| match channel {
                Channel::Noise => !old.is_listing(),
                _ => old.is_held() && old.note.sound != note.sound,
            };
            if !voices.get(slot).is_some_and(stays) {
                voices.replace(slot, Voice::for_listing(&note, channel, context));
            }
        }
    }

    pub fn follow_keys(&mut self, keyboard: &Keyboard, context: &EngineContext) {
        for run in self.runs_mut().filter(|run| !keyboard.holds(&run.note)) {
            run.key_up(context);
        }
    }

    /// Makes each `wanted` run end once its key is up, one-shot or not.
    pub fn end_at_key_up(&mut self, wanted: impl Fn(&Note) -> bool) {
        for run in self.runs_mut().filter(|run| wanted(&run.note)) {
            run.end_at_key_up();
        }
    }

    /// Drops the runs that are `wanted`, going by their chip and their note. The caller must end
    /// their voices.
    pub fn drop_where(&mut self, wanted: impl Fn(usize, &Note) -> bool) {
        for (chip, run) in self.runs.iter_mut().enumerate() {
            if run.as_ref().is_some_and(|run| wanted(chip, &run.note)) {
                *run = None;
            }
        }
    }

    pub fn notes(&self) -> impl Iterator<Item = &Note> {
        self.runs().map(|run| &run.note)
    }

    pub fn notes_mut(&mut self) -> impl Iterator<Item = &mut Note> {
        self.runs_mut().map(|run| &mut run.note)
    }

    pub fn is_running(&self) -> bool {
        self.runs().next().is_some()
    }

    /// Whether no run has anything left to play, though its key may still be down.
    pub fn have_played_out(&self) -> bool {
        self.runs().all(Run::is_over)
    }

    pub fn deadlines(&self) -> impl Iterator<Item = Time> {
        self.runs().map(|run| run.next_tick)
    }

    pub fn tick(&mut self, voices: &mut Voices, context: &EngineContext) {
        for (chip, place) in self.runs.iter_mut().enumerate() {
            let Some(run) = place.as_mut().filter(|run| run.next_tick == context.now) else {
                continue;
            };
            let sound = context.sound_of(&run.note);
            let must_find_beat = run.is_starting() && sound.listing_tempo > 0.0;
            run.tick(&self.recording, context);
            run.next_tick += tick_length(sound, context);
            if must_find_beat {
                // On a BBC Micro, a note that starts on an idle channel is one tick short. If one has
                // just started, every later note would be ahead of the host's beat.
                let lost_ticks = u64::from(run.driver().is_sounding());
                run.next_tick += tick_length(sound, context) * lost_ticks + context.beat_lag;
            }
            if run.can_be_dropped() {
                *place = None;
                voices.remove_where(|slot, voice| slot.chip() == chip && voice.is_listing());
            } else {
                drive_voices(run, chip, voices, context);
            }
        }
    }

    fn runs(&self) -> impl Iterator<Item = &Run> {
        self.runs.iter().flatten()
    }

    fn runs_mut(&mut self) -> impl Iterator<Item = &mut Run> {
        self.runs.iter_mut().flatten()
    }
}

/// Returns the length of a listing's tick, which follows the host if the listing has a tempo.
fn tick_length(sound: &Sound, context: &EngineContext) -> Time {
    let speed = context.beat_clock.speed(sound.listing_tempo);
    context.interval(f64::from(TICKS_PER_SECOND) * speed)
}

fn drive_voices(run: &Run, chip: usize, voices: &mut Voices, context: &EngineContext) {
    for channel in Channel::ALL {
        // A key may have taken the channel; the listing has it back when that note is over.
        let slot = Slot::new(chip, channel);
        if voices.get(slot).is_none() {
            voices.replace(slot, Voice::for_listing(&run.note, channel, context));
        }
        voices.change(slot, |voice| {
            if voice.is_listing() {
                voice.shape = Shape::Listing(run.driver().output(channel));
                voice.adsr = run.adsr;
                voice.stepper = *run.driver().stepper(channel);
                voice.restarts_noise = run.driver().restarted_noise();
            }
        });
    }
}
