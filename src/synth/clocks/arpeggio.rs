//! Chooses the arpeggio's next key, when it starts and when it is released.

use crate::dsp::Time;
use crate::synth::context::EngineContext;
use crate::synth::keys::{Key, Keyboard};
use crate::synth::voices::Voices;
use crate::synth::{ArpOrder, Part, Sound};

#[derive(Clone, Default)]
pub struct Arpeggiator {
    /// The arpeggio runs only while it has keys to play.
    arpeggio: Option<Arpeggio>,
}

impl Arpeggiator {
    pub fn set_running(&mut self, is_running: bool, now: Time) {
        if is_running != self.arpeggio.is_some() {
            self.arpeggio = is_running.then(|| Arpeggio::new(now));
        }
    }

    pub fn deadline(&self) -> Option<Time> {
        self.arpeggio.as_ref().map(|arpeggio| arpeggio.gate_end.unwrap_or(arpeggio.next_step))
    }

    /// Releases the voices of the last step, if its gate ends now.
    pub fn close_gate(&mut self, voices: &mut Voices, context: &EngineContext) {
        if let Some(arpeggio) = &mut self.arpeggio
            && arpeggio.gate_end.take_if(|end| *end == context.now).is_some()
            && let Some(step) = &arpeggio.last_step
        {
            voices.change_note(&step.key.note, |voice| voice.release(context));
        }
    }

    /// Returns the key to sound, if a step is due.
    pub fn step(&mut self, keyboard: &Keyboard, context: &EngineContext) -> Option<Key> {
        let arpeggio =
            self.arpeggio.as_mut().filter(|arpeggio| arpeggio.next_step == context.now)?;
        let octaves = 0..context.patch.sound.arp_octaves;
        let keys = (keyboard.playing(Part::One))
            .flat_map(|key| octaves.clone().map(|octave| key.in_octave(octave)));
        let key = arpeggio.step(keys, context.patch.sound.arp_order, context.now);
        self.set_running(key.is_some(), context.now);
        self.schedule(context);
        key
    }

    pub fn follow_sound(&mut self, old: &Sound, context: &EngineContext) {
        let timing = |sound: &Sound| (sound.arp_sync, sound.arp_ticks, sound.arp_gate_percent);
        if timing(old) != timing(&context.patch.sound) {
            self.schedule(context);
        }
    }

    /// Works out the time of the next step again, after the tempo or the settings have changed.
    pub fn schedule(&mut self, context: &EngineContext) {
        if let Some(arpeggio) = &mut self.arpeggio {
            arpeggio.schedule(context);
        }
    }
}

#[derive(Clone, Copy, Debug)]
struct Arpeggio {
    next_step: Time,
    /// The time at which the last step is released, which is never after `next_step`. It is `None`
    /// once that has happened, and with a gate of 100%.
    gate_end: Option<Time>,
    last_step: Option<Step>,
    falling: bool,
}

#[derive(Clone, Copy, Debug)]
struct Step {
    key: Key,
    struck: Time,
    /// The first step is struck with its chord. The others lag behind their beats.
    is_first: bool,
}

impl Arpeggio {
    /// The first step is due at once, but is taken after every key of a chord has arrived.
    fn new(now: Time) -> Self {
        Self { next_step: now, gate_end: None, last_step: None, falling: false }
    }

    /// Picks the next key by comparing each with the last, so that keys can come and go without
    /// upsetting the order.
    fn step(
        &mut self,
        keys: impl Iterator<Item = Key> + Clone,
        order: ArpOrder,
        now: Time,
    ) -> Option<Key> {
        let rank = |key: &Key, falling: bool| {
            let pitch = if order == ArpOrder::AsPlayed { 0 } else { i32::from(key.note.key) };
            let sign = if falling { -1 } else { 1 };
            (sign * i32::from(key.note.octave), sign * pitch, key.note.serial)
        };
        // A key that is struck again during its step becomes a new note, but has had its turn.
        let replaces = |key: &Key, last: &Key| {
            key.note.is_same_key(&last.note)
                && key.note.octave == last.note.octave
                && !keys.clone().any(|held| held.note.is(&last.note))
        };
        let first = |falling, after: Option<Key>| {
            let follows = |key: &Key, last: &Key| {
                rank(key, falling) > rank(last, falling) && !replaces(key, last)
            };
            let later = keys.clone().filter(|key| after.is_none_or(|last| follows(key, &last)));
            later.min_by_key(|key| rank(key, falling))
        };
        let last = self.last_step.map(|step| step.key);
        if order != ArpOrder::UpAndDown {
            self.falling = order == ArpOrder::Down;
        } else if first(self.falling, last).is_none() {
            self.falling = !self.falling;
        }
        let key = first(self.falling, last).or_else(|| first(self.falling, None))?;
        self.last_step = Some(Step { key, struck: now, is_first: last.is_none() });
        Some(key)
    }

    /// Sets the time of the next step: a step after the last one, or on the host's grid of beats.
    fn schedule(&mut self, context: &EngineContext) {
        let (sound, clock, now) = (&context.patch.sound, &context.beat_clock, context.now);
        let Some(last) = self.last_step else { return };
        let (lag, since_struck) = (context.beat_lag.samples(), (now - last.struck).samples());
        // The first step was struck without the lag, so it counts as due one lag later.
        let since_due = if last.is_first { since_struck - lag } else { since_struck };
        let wait = match sound.arp_sync.steps_per_beat() {
            None => context.tick.samples() * f64::from(sound.arp_ticks) - since_due,
            Some(steps_per_beat) => {
                let step = clock.samples_per_beat() / steps_per_beat;
                clock.beats(now).map_or(step - since_due, |beats| {
                    // A grid line that passed less than a twentieth of a step ago is still played,
                    // late. But no step comes within a quarter of a step of the last one.
                    let soonest = (0.25 - since_due / step).max(-0.05);
                    let position = beats * steps_per_beat - lag / step;
                    ((position + soonest).ceil() - position) * step
                })
            }
        };
        self.next_step = now + Time::from_samples(wait.max(0.0));
        let gate = f64::from(sound.arp_gate_percent) / 100.0;
        let gate_wait = ((since_due + wait) * gate - since_struck).min(wait);
        self.gate_end = (gate < 1.0).then(|| now + Time::from_samples(gate_wait.max(0.0)));
    }
}
