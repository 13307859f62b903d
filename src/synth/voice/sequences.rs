//! Steps one voice through its part's `notes` and `wave`.

use crate::dsp::Time;
use crate::envelope::sequence::Cursor;
use crate::synth::context::EngineContext;
use crate::synth::{Part, SoundId};

#[derive(Clone, Copy, Debug)]
pub struct Sequences {
    pub notes: Cursor,
    pub wave: Cursor,
    /// They tick at the table's rate, so that they keep in step with a table to the sample.
    pub next_tick: Time,
    ticks_in_step: u8,
}

impl Sequences {
    /// Returns `None` if the part has no sequence, so that such a voice needs no second clock. A
    /// voice that plays a table gives the time of that table's next tick.
    pub fn start(
        part: Part,
        id: SoundId,
        tables_tick: Option<Time>,
        context: &EngineContext,
    ) -> Option<Self> {
        let settings = &context.sound(id).parts[part];
        // A real chip has kinds of noise, but no pulse widths.
        let hears_wave = part == Part::Noise || !context.machine().real_chip;
        (!settings.notes.is_empty() || (hears_wave && !settings.wave.is_empty())).then(|| Self {
            notes: Cursor::default(),
            wave: Cursor::default(),
            next_tick: tables_tick
                .filter(|tick| *tick != context.now)
                .unwrap_or_else(|| context.now + context.envelope_lag(id) + context.table_tick(id)),
            ticks_in_step: 0,
        })
    }

    pub fn tick(&mut self, part: Part, id: SoundId, is_held: bool, context: &EngineContext) {
        let sound = context.sound(id);
        self.next_tick += context.table_tick(id);
        self.ticks_in_step += 1;
        if self.ticks_in_step >= sound.sequence_step {
            let settings = &sound.parts[part];
            self.notes.advance(&settings.notes, is_held);
            self.wave.advance(&settings.wave, is_held);
            self.ticks_in_step = 0;
        }
    }
}
