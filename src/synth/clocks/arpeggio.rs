//! Chooses the arpeggio's next key, and when it comes.

use crate::dsp::Time;
use crate::synth::context::EngineContext;
use crate::synth::keys::{Key, Keyboard};
use crate::synth::{ArpOrder, Part, Patch};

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
        self.arpeggio.as_ref().map(|arpeggio| arpeggio.next_step)
    }

    /// Returns the key to sound, if a step is due.
    pub fn step(&mut self, keyboard: &Keyboard, context: &EngineContext) -> Option<Key> {
        let arpeggio =
            self.arpeggio.as_mut().filter(|arpeggio| arpeggio.next_step == context.now)?;
        let key = arpeggio.step(keyboard.playing(Part::One), context.patch.arp_order, context.now);
        self.set_running(key.is_some(), context.now);
        self.schedule(context);
        key
    }

    pub fn follow_patch(&mut self, old: &Patch, context: &EngineContext) {
        if (old.arp_sync, old.arp_ticks) != (context.patch.arp_sync, context.patch.arp_ticks) {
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
    last_step: Option<(Time, Key)>,
    falling: bool,
}

impl Arpeggio {
    /// The first step is due at once, but is taken after every key of a chord has arrived.
    fn new(now: Time) -> Self {
        Self { next_step: now, last_step: None, falling: false }
    }

    /// Picks the next key by comparing each with the last, so that keys can come and go without
    /// upsetting the order.
    fn step<'a>(
        &mut self,
        keys: impl Iterator<Item = &'a Key> + Clone,
        order: ArpOrder,
        now: Time,
    ) -> Option<Key> {
        let rank = |key: &Key, falling: bool| {
            let pitch = if order == ArpOrder::AsPlayed { 0 } else { i32::from(key.note.key) };
            (if falling { -pitch } else { pitch }, key.note.serial)
        };
        let first = |falling, after: Option<Key>| {
            let later = keys
                .clone()
                .filter(|key| after.is_none_or(|last| rank(key, falling) > rank(&last, falling)));
            later.min_by_key(|key| rank(key, falling)).copied()
        };
        let last = self.last_step.map(|(_, key)| key);
        if order != ArpOrder::UpAndDown {
            self.falling = order == ArpOrder::Down;
        } else if first(self.falling, last).is_none() {
            self.falling = !self.falling;
        }
        let key = first(self.falling, last).or_else(|| first(self.falling, None))?;
        self.last_step = Some((now, key));
        Some(key)
    }

    /// Sets the time of the next step: a step after the last one, or on the host's grid of beats.
    fn schedule(&mut self, context: &EngineContext) {
        let (patch, clock, now) = (&context.patch, &context.beat_clock, context.now);
        let Some((last_step, _)) = self.last_step else { return };
        let since_last = (now - last_step).samples();
        let wait = match patch.arp_sync.steps_per_beat() {
            None => context.tick().samples() * f64::from(patch.arp_ticks) - since_last,
            Some(steps_per_beat) => {
                let step = clock.samples_per_beat() / steps_per_beat;
                clock.beats(now).map_or(step - since_last, |beats| {
                    // A grid line that passed less than a twentieth of a step ago is still played,
                    // late. But no step comes within a quarter of a step of the last one.
                    let soonest = (0.25 - since_last / step).max(-0.05);
                    let position = beats * steps_per_beat;
                    ((position + soonest).ceil() - position) * step
                })
            }
        };
        self.next_step = now + Time::from_samples(wait.max(0.0));
    }
}
