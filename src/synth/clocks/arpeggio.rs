//! Chooses each arpeggio's next key, when it starts and when it is released.

use arrayvec::ArrayVec;

use crate::dsp::Time;
use crate::synth::context::EngineContext;
use crate::synth::keys::{Key, Keyboard};
use crate::synth::voices::Voices;
use crate::synth::{ArpOrder, MAX_SOUNDS, Part, Sound, SoundId};

#[derive(Clone, Default)]
pub struct Arpeggiator {
    /// A sound has an arpeggio only while it has keys to play.
    arpeggios: Box<ArrayVec<Arpeggio, MAX_SOUNDS>>,
}

impl Arpeggiator {
    pub fn set_running(&mut self, sound: SoundId, is_running: bool, now: Time) {
        if !is_running {
            self.arpeggios.retain(|arpeggio| arpeggio.sound != sound);
        } else if !self.is_running(sound) {
            self.arpeggios.push(Arpeggio::new(sound, now));
        }
    }

    pub fn is_running(&self, sound: SoundId) -> bool {
        self.arpeggios.iter().any(|arpeggio| arpeggio.sound == sound)
    }

    pub fn is_idle(&self) -> bool {
        self.arpeggios.is_empty()
    }

    pub fn deadlines(&self) -> impl Iterator<Item = Time> {
        self.arpeggios.iter().map(|arpeggio| arpeggio.gate_end.unwrap_or(arpeggio.next_step))
    }

    /// Releases the voices of each step whose gate ends now.
    pub fn close_gates(&mut self, voices: &mut Voices, context: &EngineContext) {
        for arpeggio in self.arpeggios.iter_mut() {
            if arpeggio.gate_end.take_if(|end| *end == context.now).is_some()
                && let Some(step) = &arpeggio.last_step
            {
                voices.change_note(&step.key.note, |voice| voice.release(context));
            }
        }
    }

    /// Takes the step of one arpeggio that is due, and returns the key to sound.
    pub fn step(&mut self, keyboard: &Keyboard, context: &EngineContext) -> Option<Key> {
        loop {
            let index = self.arpeggios.iter().position(|each| each.next_step == context.now)?;
            let arpeggio = &mut self.arpeggios[index];
            let sound = context.sound(arpeggio.sound);
            let keys = (keyboard.playing(arpeggio.sound, Part::One))
                .flat_map(|key| (0..sound.arp_octaves).map(|octave| key.in_octave(octave)));
            if let Some(key) = arpeggio.step(keys, sound.arp_order, context.now) {
                arpeggio.schedule(context);
                return Some(key);
            }
            self.arpeggios.remove(index);
        }
    }

    pub fn follow_sound(&mut self, id: SoundId, old: &Sound, context: &EngineContext) {
        let timing = |sound: &Sound| (sound.arp_sync, sound.arp_ticks, sound.arp_gate_percent);
        if timing(old) != timing(context.sound(id))
            && let Some(arpeggio) = self.arpeggios.iter_mut().find(|each| each.sound == id)
        {
            arpeggio.schedule(context);
        }
    }

    /// Works out the times of the next steps again, after the tempo has changed.
    pub fn schedule(&mut self, context: &EngineContext) {
        for arpeggio in self.arpeggios.iter_mut() {
            arpeggio.schedule(context);
        }
    }
}

#[derive(Clone, Copy, Debug)]
struct Arpeggio {
    sound: SoundId,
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
    fn new(sound: SoundId, now: Time) -> Self {
        Self { sound, next_step: now, gate_end: None, last_step: None, falling: false }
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
        let (sound, clock, now) = (context.sound(self.sound), &context.beat_clock, context.now);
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
