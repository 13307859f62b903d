//! Sends keys to parts, and parts to channels, in each mode.

use super::Engine;
use crate::chip::NoiseControl;
use crate::dsp::Time;
use crate::envelope::table::TablePlayer;
use crate::mos::Channel;
use crate::synth::arpeggio::Arpeggio;
use crate::synth::drums::Drum;
use crate::synth::event::Note;
use crate::synth::keyboard::Key;
use crate::synth::listing::Run;
use crate::synth::voice::{Glide, Lifetime, Shape, Voice};
use crate::synth::voices::{Slot, Slots};
use crate::synth::{Address, Mode, NOISE_PADS, NoiseType, Source, USER_TABLE};

const TONES: [Channel; 3] = [Channel::One, Channel::Two, Channel::Three];

impl Engine {
    pub(super) fn press(&mut self, note: Note) {
        if self.keyboard.is_empty() {
            self.phrase = Lifetime::starting(self.now);
        }
        let parts = self.parts_for(&note);
        let (_, sostenuto) = self.controllers.pedals(note.channel, &self.patch);
        let (key, replaced) = self.keyboard.press(note, parts, sostenuto);
        if let Some(replaced) = replaced {
            self.release_voices_of(&replaced.note);
        }
        if self.patch.mode == Mode::Arpeggio && key.plays(Channel::One) {
            self.arpeggio.get_or_insert(Arpeggio::new(self.now));
        } else {
            self.sound(&key, false);
        }
    }

    /// By [`Channel`].
    fn parts_for(&self, note: &Note) -> [bool; 4] {
        let patch = &self.patch;
        let in_mpe_zone = self.controllers.zone_master(note.channel, patch).is_some();
        let is_noise = note.channel == NOISE_PADS
            || (note.channel + 1 == patch.noise_channel && !in_mpe_zone)
            || (patch.mode == Mode::Multi && note.channel == 3)
            || note.key < patch.noise_split;
        let tones = TONES.map(|part| match patch.mode {
            _ if is_noise => false,
            Mode::Unison => true,
            Mode::Multi => part as u8 == note.channel + 1,
            Mode::Poly | Mode::Mono | Mode::Arpeggio | Mode::Listing => part == Channel::One,
        });
        [is_noise || (patch.noise_layer && tones.contains(&true)), tones[0], tones[1], tones[2]]
    }

    /// Starts a key on each of its parts. Noise goes first, as it may borrow channel 1.
    pub(super) fn sound(&mut self, key: &Key, is_arpeggio_step: bool) {
        for part in Channel::ALL.into_iter().filter(|part| key.plays(*part)) {
            if self.patch.mode == Mode::Listing && part != Channel::Noise {
                self.run_listing(key.note);
            } else {
                let overlapping = is_arpeggio_step || self.keyboard.playing(part).nth(1).is_some();
                self.sound_part(key.note, part, overlapping);
            }
        }
        self.controllers.forget_glide_key(key.note.channel);
    }

    fn sound_part(&mut self, note: Note, part: Channel, overlapping: bool) {
        let Some(slot) = self.choose_slot(&note, part) else { return };
        let glide = self.glide_to(&note, part, slot, overlapping);
        let last = self.voices.get(slot);
        let slurs = self.patch.legato && self.plays_one_line(part);
        if slurs && last.is_some_and(|last| last.is_held() && last.part == part) {
            return self.voices.change(slot, |voice| (voice.note, voice.glide) = (note, glide));
        }

        let mut voice = Voice { glide, ..self.voice_for(note, part) };
        if let (Shape::Drum(drum), Some(last)) = (voice.shape, last)
            && matches!(last.shape, Shape::Drum(struck) if last.is_new && struck.weight > drum.weight)
        {
            return;
        }
        voice.start(last, &self.patch, self.sample_rate);
        self.voices.replace(slot, Some(voice));
        if voice.borrows_channel_one() {
            self.move_aside(slot.beside(Channel::One));
        }
    }

    fn voice_for(&self, note: Note, part: Channel) -> Voice {
        let settings = self.patch.part(part);
        let key = i32::from(note.key) + i32::from(settings.transpose);
        let is_noise = part == Channel::Noise;
        if is_noise && self.patch.noise_type == NoiseType::DrumKit {
            let drum = Drum::for_key(key);
            return Voice {
                noise: Some(drum.kind),
                ..Voice::new(note, part, Shape::Drum(drum), self.now)
            };
        }
        let shape = match (self.sysex_table.filter(|_| !is_noise), settings.source) {
            (Some(table), _) => Shape::Table(TablePlayer::new(table)),
            (None, Source::Table) => {
                let program = self.controllers.program(note.channel, &self.patch);
                let choice = program.map_or(settings.table, |program| program % (USER_TABLE + 1));
                Shape::Table(TablePlayer::new(*settings.table_at(choice)))
            }
            (None, source) => {
                source.envelope_slot().map_or(Shape::Fixed, |slot| Shape::Envelope { slot })
            }
        };
        let noise = is_noise
            .then(|| self.patch.noise_type.fixed_kind().unwrap_or(NoiseControl::new(key as u8)));
        Voice { noise, ..Voice::new(note, part, shape, self.now) }
    }

    /// Whether a part has one voice, which moves from key to key.
    fn plays_one_line(&self, part: Channel) -> bool {
        let one_chip = self.patch.chips == 1;
        match (part, self.patch.mode) {
            (Channel::Noise, _) => {
                one_chip
                    && matches!(
                        self.patch.noise_type,
                        NoiseType::PeriodicTuned | NoiseType::WhiteTuned
                    )
            }
            (_, Mode::Mono | Mode::Arpeggio) => true,
            (_, Mode::Unison | Mode::Multi) => one_chip,
            (_, Mode::Poly | Mode::Listing) => false,
        }
    }

    /// Whether a tone can go to any channel, rather than to its part's own.
    fn tones_roam(&self) -> bool {
        matches!(self.patch.mode, Mode::Poly | Mode::Mono | Mode::Arpeggio)
    }

    fn choose_slot(&self, note: &Note, part: Channel) -> Option<Slot> {
        let roams = part != Channel::Noise && self.tones_roam();
        let pool = Slots::across(
            self.patch.chips,
            if roams { &TONES } else { std::slice::from_ref(&part) },
        );
        // A line keeps its channel, and so does a key that is struck again while it is held.
        let continues = |voice: &Voice| {
            let is_same_key = (voice.note.channel, voice.note.key) == (note.channel, note.key);
            self.plays_one_line(part) || (is_same_key && voice.lifetime.key_up == Some(self.now))
        };
        let own = pool.filter_map(|slot| {
            Some((slot, self.voices.get(slot).filter(|voice| continues(voice))?))
        });
        let newest = own.max_by_key(|(_, voice)| voice.note.serial);
        newest.map(|(slot, _)| slot).or_else(|| self.voices.choose(pool, self.now))
    }

    /// Moves the tone on a channel that noise has borrowed to one with a weaker claim, or ends it.
    /// A part that is tied to channel 1 stays, unheard until the channel is given back.
    fn move_aside(&mut self, borrowed: Slot) {
        if self.tones_roam()
            && let Some(voice) = self.voices.replace(borrowed, None)
            && let Some(slot) =
                self.voices.choose(Slots::across(self.patch.chips, &TONES), self.now)
            && self.voices.get(slot).is_none_or(|other| {
                voice.is_held() && (!other.is_held() || other.note.serial < voice.note.serial)
            })
        {
            self.voices.replace(slot, Some(voice));
        }
    }

    fn glide_to(
        &mut self,
        note: &Note,
        part: Channel,
        slot: Slot,
        overlapping: bool,
    ) -> Option<Glide> {
        let last_key = self.last_keys[part as usize].replace(note.key);
        let (named_key, ms) = self.controllers.glide(note.channel, overlapping, &self.patch);
        let transpose = i32::from(self.patch.part(part).transpose);
        let sounding = |key: u8| self.patch.playable_key(i32::from(key) + transpose);
        // A line that is still gliding sets out from where it has got to.
        let line =
            self.voices.get(slot).filter(|_| self.plays_one_line(part) && named_key.is_none());
        let under_way = line.and_then(|voice| voice.glide?.offset(self.now)).unwrap_or(0.0);
        let semitones = sounding(named_key.or(last_key)?) + under_way - sounding(note.key);
        let length = Time::from_samples(f64::from(ms) / 1000.0 * self.sample_rate);
        (ms > 0.0).then_some(Glide { semitones, started: self.now, length })
    }

    fn run_listing(&mut self, note: Note) {
        // A run keeps all three of its chip's tones, so any one of them can stand for it.
        let Some(slot) =
            self.voices.choose(Slots::across(self.patch.chips, &[Channel::Two]), self.now)
        else {
            return;
        };
        self.runs[slot.chip] = Some(Run::new(note, &mut self.machines[slot.chip], self.now));
        for channel in Channel::ALL {
            let slot = slot.beside(channel);
            if channel != Channel::Noise
                || self.voices.get(slot).is_none_or(|voice| matches!(voice.shape, Shape::Listing))
            {
                self.voices
                    .replace(slot, Some(Voice::new(note, channel, Shape::Listing, self.now)));
            }
        }
    }

    pub(super) fn let_go_of_unheld_keys(&mut self) {
        let keys =
            self.keyboard.take_unheld(|channel| self.controllers.pedals(channel, &self.patch));
        self.let_go(&keys);
    }

    /// Ends keys that have already left the keyboard.
    pub(super) fn let_go(&mut self, keys: &[Key]) {
        if self.arpeggio.is_some() && self.keyboard.playing(Channel::One).next().is_none() {
            self.arpeggio = None;
            self.voices.change_where(
                |voice| voice.part == Channel::One,
                |voice| voice.release(&self.patch, self.now),
            );
        }
        for key in keys {
            if self.arpeggio.is_some() && key.plays(Channel::One) {
                // The tone sounds on to the next step, so the pattern has no gap.
                let is_layer = |voice: &Voice| {
                    voice.note.serial == key.note.serial && voice.part == Channel::Noise
                };
                self.voices.change_where(is_layer, |voice| voice.release(&self.patch, self.now));
            } else {
                self.return_to_held_keys(key);
                self.release_voices_of(&key.note);
            }
        }
        if self.keyboard.is_empty() {
            self.phrase.key_up.get_or_insert(self.now);
        }
    }

    /// Last-note priority: a line goes back to the latest key that is still held.
    fn return_to_held_keys(&mut self, lifted: &Key) {
        for part in Channel::ALL {
            let was_heard = self
                .keyboard
                .playing(part)
                .next_back()
                .filter(|held| held.note.serial < lifted.note.serial);
            if lifted.plays(part)
                && self.plays_one_line(part)
                && let Some(&held) = was_heard
                && !self.voices.iter().any(|(_, voice)| {
                    voice.part == part && voice.note.serial == held.note.serial && voice.is_held()
                })
            {
                self.sound_part(held.note, part, true);
            }
        }
    }

    fn release_voices_of(&mut self, note: &Note) {
        self.voices.change_where(
            |voice| voice.note.serial == note.serial,
            |voice| voice.release(&self.patch, self.now),
        );
        self.runs
            .iter_mut()
            .flatten()
            .filter(|run| run.note.serial == note.serial)
            .for_each(Run::key_up);
    }

    /// Ends every drone and one-shot, and keeps the notes that are held now from becoming drones.
    pub(super) fn stop_drones(&mut self) {
        self.voices.change_where(|_| true, |voice| voice.may_drone = false);
        self.runs.iter_mut().flatten().for_each(Run::end_at_key_up);
    }

    pub(super) fn choke(&mut self, address: Address) {
        self.voices.remove_where(|_, voice| voice.note.is_at(address));
        self.runs.iter_mut().for_each(|run| drop(run.take_if(|run| run.note.is_at(address))));
        let keys = self.keyboard.take(address);
        self.let_go(&keys);
    }
}
