//! How the engine follows a new patch or a new band. A parameter that moves is a new patch too.

use super::Engine;
use crate::synth::context::EngineContext;
use crate::synth::{Band, Mode, Part, Patch, Port, Sound, SoundId};

impl Engine {
    pub fn set_patch(&mut self, new: &Patch) {
        let old = &std::mem::replace(&mut self.context.patch, *new);
        self.context.controllers.follow_machine(&old.machine, &new.machine);
        self.follow_sound(SoundId::MAIN, &old.sound, old.mode_in_force());
        if old.machine.key_pitches != new.machine.key_pitches {
            self.context.retuning.reset_all();
            self.allocator.follow_tuning(&mut self.voices, &self.context);
        }
        self.allocator.follow_patch(old, &mut self.voices, &self.context);
        // A real chip has no pulse widths, so leaving it counts as gaining the wave sequences.
        if old.machine.real_chip && !new.machine.real_chip {
            self.allocator.follow_sequences(&mut self.voices, &self.context);
        }
        if old.machine.chips > new.machine.chips {
            self.voices.remove_where(|slot, _| slot.chip() >= new.machine.chips.into());
            self.clocks.listings.drop_where(|chip, _| chip >= new.machine.chips.into());
        }
        if old.machine.mpe != new.machine.mpe {
            self.choke_notes_whose_zone_has_moved();
        }
        self.writer.follow_machine(&old.machine, &self.context);
        self.mixer.follow(&new.machine, self.is_playing());
        self.mark_all();
    }

    /// Swaps in a band. The caller gets the old one, so that the audio thread does not free it. A
    /// note ends at once if its sound has gone or its channel is no longer heard.
    pub fn swap_band(&mut self, band: &mut Band) {
        if self.context.band == *band {
            return;
        }
        self.choke(|note| {
            let has_sound = note.sound == SoundId::MAIN || band.own(note.sound).is_some();
            !has_sound || !band.is_heard(note.player())
        });
        std::mem::swap(&mut self.context.band, band);
        for id in Port::FIRST.channels().map(SoundId::of_channel) {
            let Some(new) = self.context.band.own(id) else { continue };
            let old = band.own(id);
            let is_another_preset = old.is_none_or(|old| old.name != new.name);
            match old {
                Some(old) if old == new => {}
                Some(old) => self.follow_sound(id, &old.sound, old.sound.mode),
                None => self.writer.follow_graphs(id, &self.context),
            }
            if is_another_preset {
                self.forget_sound(id);
            }
        }
        self.allocator.follow_band();
        self.mark_all();
    }

    /// Forgets what the last sounds left behind, so that a preset or project which has just been
    /// loaded sounds the same whatever came before it.
    pub fn forget_last_sounds(&mut self) {
        SoundId::all().for_each(|id| self.forget_sound(id));
        self.mark_all();
    }

    fn forget_sound(&mut self, id: SoundId) {
        let EngineContext { controllers, patch, band, .. } = &mut *self.context;
        controllers.forget_sound_choices(id, band, &patch.machine);
        self.allocator.forget_released_keys(|sound| sound == id);
        self.stop_drones(|note| note.sound == id);
        self.echoes.choke(|note| note.sound == id, &mut self.voices);
    }

    /// Brings a sound's notes up to date with its settings.
    fn follow_sound(&mut self, id: SoundId, old: &Sound, old_mode: Mode) {
        let EngineContext { controllers, patch, band, .. } = &mut *self.context;
        let new = band.sound(id, &patch.sound);
        controllers.follow_sound(id, [old, new], band, &patch.machine);
        let changes_graphs = old.graphs != new.graphs;
        let changes_sequences = Part::ALL.into_iter().any(|part| {
            let (old, new) = (&old.parts[part], &new.parts[part]);
            old.notes != new.notes || old.wave != new.wave
        });

        self.follow_tempo(id);
        if old_mode != self.context.mode(id) {
            self.let_go(|note| note.sound == id);
            self.stop_drones(|note| note.sound == id);
        }
        if changes_sequences {
            self.allocator.follow_sequences(&mut self.voices, &self.context);
        }
        if changes_graphs {
            self.writer.follow_graphs(id, &self.context);
        }
        self.clocks.arpeggiator.follow_sound(id, old, &self.context);
    }
}
