//! Moves time on, from each clock's deadline to the next.

use super::Engine;
use crate::dsp::Time;
use crate::mos::Channel;
use crate::synth::voice::{Shape, Voice};
use crate::synth::voices::Slot;

impl Engine {
    /// A deadline at the very end is left for the next call, so events there come before it.
    pub(super) fn run_for(&mut self, duration: Time) {
        let (start, end) = (self.now, self.now + duration);
        loop {
            self.run_due_clocks();
            self.write_changed_voices();
            self.modulation.schedule(self.now);
            self.slewing.schedule(self.now);
            match self.wait_for_next_clock() {
                Some(wait) if wait < end - self.now => self.now += wait,
                _ => break,
            }
            self.rack.seek(self.now - start);
        }
        self.now = end;
    }

    fn wait_for_next_clock(&self) -> Option<Time> {
        let voices = self.voices.iter().filter_map(|(_, voice)| voice.next_tick);
        let runs = self.runs.iter().flatten().map(|run| run.next_tick);
        let shared = [
            self.arpeggio.as_ref().map(|arpeggio| arpeggio.next_step),
            self.modulation.deadline(),
            self.slewing.deadline(),
        ];
        voices
            .chain(runs)
            .chain(shared.into_iter().flatten())
            .map(|deadline| deadline - self.now)
            .min()
    }

    fn run_due_clocks(&mut self) {
        let now = Some(self.now);
        if self.arpeggio.as_ref().map(|arpeggio| arpeggio.next_step) == now {
            self.step_arpeggio();
        }
        for slot in self.voices.busy() {
            if self.voices.get(slot).is_some_and(|voice| voice.next_tick == now) {
                self.voices.change(slot, |voice| voice.tick(&self.patch, self.sample_rate));
            }
        }
        for chip in 0..self.runs.len() {
            if self.runs[chip].as_ref().map(|run| run.next_tick) == now {
                self.tick_listing(chip);
            }
        }
        for slot in self.modulation.take_due(self.now).chain(self.slewing.take_due(self.now)) {
            self.voices.touch(slot);
        }
    }

    fn step_arpeggio(&mut self) {
        let keys = self.keyboard.playing(Channel::One);
        let step = self
            .arpeggio
            .as_mut()
            .and_then(|arpeggio| arpeggio.step(keys, self.patch.arp_order, self.now));
        match step {
            Some(key) => self.sound(&key, true),
            None => self.arpeggio = None,
        }
        self.schedule_arpeggio();
    }

    pub(super) fn schedule_arpeggio(&mut self) {
        if let Some(arpeggio) = &mut self.arpeggio {
            arpeggio.schedule(&self.patch, &self.beat_clock, self.tick, self.now);
        }
    }

    fn tick_listing(&mut self, chip: usize) {
        let Some(run) = &mut self.runs[chip] else { return };
        run.tick(&mut self.machines[chip], &self.listing, &self.patch);
        run.next_tick += self.tick;
        if run.can_be_dropped() {
            self.runs[chip] = None;
            return self.voices.remove_where(|slot, voice| slot.chip == chip && voice.is_listing());
        }
        for channel in Channel::ALL {
            // A key may have taken the channel; the listing has it back when that note is over.
            let slot = Slot { chip, channel };
            if self.voices.get(slot).is_none() {
                self.voices
                    .replace(slot, Some(Voice::new(run.note, channel, Shape::Listing, self.now)));
            }
            self.voices.change(slot, |voice| {
                if voice.is_listing() {
                    voice.stepper = *run.driver().stepper(channel);
                    voice.restarts_noise = run.driver().restarted_noise();
                }
            });
        }
    }
}
