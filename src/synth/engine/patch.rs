//! How the engine follows a new patch, or a parameter that has moved.

use super::Engine;
use crate::synth::Patch;
use crate::synth::change::{self, Change, PatchChange, Reach, TextChange};

impl Engine {
    pub fn set_patch(&mut self, new: &Patch) {
        let texts = TextChange::between(&self.context.patch, new);
        self.context.patch = *new;
        self.follow_patch(texts);
        *self.old_patch = *new;
    }

    /// Moves some of the patch's parameters, more quickly than [`Self::set_patch`] would. `edit` is
    /// called twice and must do the same each time. It must leave the patch's texts as they are, and
    /// move only parameters that have this `reach`.
    pub fn move_params(&mut self, reach: Reach, edit: impl Fn(&mut Patch)) {
        edit(&mut self.context.patch);
        debug_assert_eq!(
            TextChange::between(&self.old_patch, &self.context.patch),
            TextChange::default()
        );
        let (old, new) = (&*self.old_patch, &self.context.patch);
        match reach {
            Reach::Gain => self.mixer.follow(old, new, self.is_playing()),
            Reach::Part(part) => self.mark_part(part, change::of_part(part, old, new)),
            Reach::Envelope(slot) => self.mark_envelope(slot, change::of_envelope(slot, old, new)),
            Reach::Anything => self.follow_patch(TextChange::default()),
        }
        // Every event refreshes every voice of a real chip, whatever it reaches.
        if self.context.patch.real_chip {
            self.mark_voices(Change::Everything, |_| true);
        }
        edit(&mut self.old_patch);
    }

    fn follow_patch(&mut self, texts: TextChange) {
        let (old, new) = (&*self.old_patch, &self.context.patch);
        let (change, chips) = (PatchChange::between(old, new, texts), new.chips);
        let changes_mode = old.mode_in_force() != new.mode_in_force();
        let (loses_chips, changes_mpe) = (old.chips > chips, old.mpe != new.mpe);
        let leaves_real_chip = old.real_chip && !new.real_chip;

        self.context.controllers.follow_patch(old, new, texts);
        self.follow_tempo();
        if changes_mode {
            self.let_go_of_everything();
            self.stop_drones();
        }
        if texts.scale {
            self.context.retuning.reset_all();
            self.allocator.follow_tuning(&mut self.voices, &self.context);
        }
        self.allocator.follow_patch(&self.old_patch, &mut self.voices, &self.context);
        // A real chip has no pulse widths, so a note that started on one has no wave sequence.
        if texts.sequences.values().any(|differs| *differs) || leaves_real_chip {
            self.allocator.follow_sequences(&mut self.voices, &self.context);
        }
        if loses_chips {
            self.voices.remove_where(|slot, _| slot.chip() >= chips.into());
            self.clocks.listings.drop_where(|chip, _| chip >= chips.into());
        }
        if changes_mpe {
            self.choke_notes_whose_zone_has_moved();
        }
        self.clocks.arpeggiator.follow_patch(&self.old_patch, &self.context);
        self.writer.follow_patch(&self.old_patch, texts, &self.context);
        self.mixer.follow(&self.old_patch, &self.context.patch, self.is_playing());
        for amount in [Change::Bend, Change::Everything] {
            if change.includes(amount) || self.context.patch.real_chip {
                self.mark_voices(amount, |voice| change.of(voice) == amount);
            }
        }
    }
}
