//! How the engine follows a new patch. A parameter that moves is a new patch too.

use super::Engine;
use crate::synth::{Part, Patch};

impl Engine {
    pub fn set_patch(&mut self, new: &Patch) {
        let old = &std::mem::replace(&mut self.context.patch, *new);
        self.context.controllers.follow_patch(old, new);
        self.follow_tempo();
        if old.mode_in_force() != new.mode_in_force() {
            self.let_go_of_everything();
            self.stop_drones();
        }
        if old.machine.key_pitches != new.machine.key_pitches {
            self.context.retuning.reset_all();
            self.allocator.follow_tuning(&mut self.voices, &self.context);
        }
        self.allocator.follow_patch(old, &mut self.voices, &self.context);
        if changes_sequences(old, new) {
            self.allocator.follow_sequences(&mut self.voices, &self.context);
        }
        if old.machine.chips > new.machine.chips {
            self.voices.remove_where(|slot, _| slot.chip() >= new.machine.chips.into());
            self.clocks.listings.drop_where(|chip, _| chip >= new.machine.chips.into());
        }
        if old.machine.mpe != new.machine.mpe {
            self.choke_notes_whose_zone_has_moved();
        }
        self.clocks.arpeggiator.follow_sound(&old.sound, &self.context);
        self.writer.follow_patch(old, &self.context);
        self.mixer.follow(&new.machine, self.is_playing());
        self.mark_all();
    }
}

/// A real chip has no pulse widths, so leaving it counts as gaining the wave sequences.
fn changes_sequences(old: &Patch, new: &Patch) -> bool {
    let differs = |part: Part| {
        let (old, new) = (&old.sound.parts[part], &new.sound.parts[part]);
        old.notes != new.notes || old.wave != new.wave
    };
    Part::ALL.into_iter().any(differs) || (old.machine.real_chip && !new.machine.real_chip)
}
