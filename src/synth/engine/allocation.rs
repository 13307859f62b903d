//! Gives each part of a key a voice, on the channel that the mode calls for.

use super::Engine;
use crate::chip::NoiseControl;
use crate::dsp::Time;
use crate::envelope::table::TablePlayer;
use crate::mos::Channel;
use crate::synth::drums::Drum;
use crate::synth::event::Note;
use crate::synth::keyboard::Key;
use crate::synth::listing::Run;
use crate::synth::voice::{Glide, Shape, Voice};
use crate::synth::voices::{Claim, Slot, Slots};
use crate::synth::{Mode, NoiseType, Source, USER_TABLE};

pub const TONES: [Channel; 3] = [Channel::One, Channel::Two, Channel::Three];

impl Engine {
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
        self.controllers.note_played(&key.note);
    }

    pub(super) fn sound_part(&mut self, note: Note, part: Channel, overlapping: bool) {
        let mut voice = self.voice_for(note, part);
        if let Some(hit) = voice.hit() {
            self.voices.choke(|_, other| other.is_some_and(|other| hit.drum.chokes(other)));
        }
        let Some(slot) = self.choose_slot(&voice) else { return };
        let glide = self.glide_to(&note, part, slot, overlapping);
        self.last_notes[part as usize] = Some(note);
        let last = self.voices.get(slot);
        let slurs = self.patch.legato && self.plays_one_line(part);
        if slurs
            && last.is_some_and(|last| last.is_held() && last.part == part && !last.is_listing())
        {
            return self.voices.change(slot, |voice| (voice.note, voice.glide) = (note, glide));
        }

        voice.glide = glide;
        voice.start(last, &self.patch, self.sample_rate);
        let voice = last.map_or(voice, |last| voice.after(last, &self.patch));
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
                ..Voice::new(note, part, Shape::Drum { drum, ticks: 0, behind: None }, self.now)
            };
        }
        let shape = match (self.sysex_table.filter(|_| !is_noise), settings.source) {
            (Some(table), _) => Shape::Table(TablePlayer::new(table)),
            (None, Source::Table) => {
                let program = self.controllers.program(&note);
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
    pub(super) fn plays_one_line(&self, part: Channel) -> bool {
        let one_chip = self.patch.chips == 1;
        match (part, self.patch.mode) {
            (Channel::Noise, _) => {
                one_chip
                    && self.patch.noise_type.fixed_kind().is_some_and(NoiseControl::follows_tone)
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

    fn choose_slot(&self, new: &Voice) -> Option<Slot> {
        let (note, part) = (&new.note, new.part);
        let roams = part != Channel::Noise && self.tones_roam();
        let pool = Slots::across(
            self.patch.chips,
            if roams { &TONES } else { std::slice::from_ref(&part) },
        );
        // A line keeps its channel, and so does a key that is struck again while it is held.
        let continues = |voice: &Voice| {
            self.plays_one_line(part)
                || (voice.note.is_same_key(note) && voice.lifetime.key_up == Some(self.now))
        };
        let own = pool.filter_map(|slot| {
            Some((slot, self.voices.get(slot).filter(|voice| continues(voice))?))
        });
        let newest = own.max_by_key(|(_, voice)| voice.note.serial);
        match newest {
            Some((slot, _)) => Some(slot),
            // A drum does not heed its key, so its level says how much it would be missed.
            None if new.hit().is_some() => pool.min_by_key(|slot| {
                self.voices.get(*slot).map(|voice| voice.hit().map(|hit| hit.claim(&self.patch)))
            }),
            None => self.voices.choose(pool, self.now),
        }
    }

    /// Moves the tone on a channel that noise has borrowed to one with a weaker claim, or ends it.
    /// One that is tied to channel 1, as a listing's is, stays, unheard until the channel is given back.
    fn move_aside(&mut self, borrowed: Slot) {
        if self.tones_roam()
            && !self.voices.get(borrowed).is_some_and(Voice::is_listing)
            && let Some(voice) = self.voices.replace(borrowed, None)
            && let Some(slot) =
                self.voices.choose(Slots::across(self.patch.chips, &TONES), self.now)
            && self.voices.get(slot).is_none_or(|other| {
                voice.is_held() && Claim::of(other, self.now) < Claim::of(&voice, self.now)
            })
        {
            self.voices.replace(slot, Some(voice));
        }
    }

    fn glide_to(&self, note: &Note, part: Channel, slot: Slot, overlapping: bool) -> Option<Glide> {
        let (named_key, ms) = self.controllers.glide(note, overlapping, &self.patch);
        // One player's notes come on many channels in MPE; otherwise each channel is a player.
        let last_key = if self.plays_one_line(part) || note.zone_master.is_some() {
            self.last_notes[part as usize].map(|last| last.key)
        } else {
            self.controllers.last_key(note.channel)
        };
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
            if channel != Channel::Noise || self.voices.get(slot).is_none_or(Voice::is_listing) {
                self.voices
                    .replace(slot, Some(Voice::new(note, channel, Shape::Listing, self.now)));
            }
        }
    }
}
