//! How a preset becomes a MIDI channel's sound, and how that sound is seen as a preset again.

use std::sync::Arc;

use anyhow::{Result, bail};

use super::params::{Kind, Measure, SPECS, Scale};
use super::{Setting, Setup, Text};
use crate::synth::{
    Band, Machine, Member, MidiChannel, Mode, NamedSound, Part, Patch, Sound, Source, USER_TABLE,
};

/// A channel's level. The chips have room for 18 dB above their full level.
pub static LEVEL: Kind = Kind::Number(Scale {
    min: -60.0,
    max: 18.0,
    steps_per_unit: 10.0,
    middle: Some(-6.0),
    unit: " dB",
    zero_name: None,
    measure: Measure::Plain,
});

impl Setup {
    /// Gives a channel a preset's sound, with the preset's gain as its level. It keeps its mute and
    /// its solo.
    pub fn put_on_channel(
        &mut self,
        channel: MidiChannel,
        name: &str,
        preset: &Self,
    ) -> Result<()> {
        let member = &mut self.band.members[channel];
        member.own = Some(preset.sound_for_a_channel(name)?);
        member.level_db = LEVEL.nearest(preset.patch.machine.gain_db);
        Ok(())
    }

    /// Returns a channel to the main sound, at full level.
    pub fn clear_channel(&mut self, channel: MidiChannel) {
        let member = &mut self.band.members[channel];
        *member = Member { own: None, level_db: 0.0, ..*member };
    }

    /// Returns why this preset cannot be a channel's sound, if it cannot.
    pub fn needs_the_whole_machine(&self) -> Option<&'static str> {
        Some(match self.patch.sound.mode {
            _ if self.band.has_sounds() => "it is a whole band",
            _ if self.patch.machine.general_midi => "General MIDI plays all sixteen channels",
            Mode::Multi => "Multi mode plays four channels of its own",
            Mode::Listing => "a listing needs a whole chip to itself",
            _ => return None,
        })
    }

    pub fn sound_for_a_channel(&self, name: &str) -> Result<Arc<NamedSound>> {
        if let Some(reason) = self.needs_the_whole_machine() {
            bail!("{name:?} cannot go on a channel, because {reason}");
        }
        let mut sound = self.patch.sound;
        // Only the main sound can have a SysEx table, so the parts are given it as their own.
        if let Some(table) = self.sysex_table {
            for part in Part::TONES {
                let settings = &mut sound.parts[part];
                (settings.source, settings.table) = (Source::Table, USER_TABLE);
                settings.user_table = table;
            }
        }
        Ok(Arc::new(NamedSound { name: name.into(), sound }))
    }

    /// Returns this setup with a channel's sound in the main sound's place, and without what only the
    /// main sound follows. Whatever edits or judges the main sound can then do so to the channel's.
    pub fn focused_on(&self, sound: &Sound) -> Self {
        let machine = Machine { general_midi: false, noise_channel: 0, ..self.patch.machine };
        Self { patch: Patch { machine, sound: *sound }, sysex_table: None, ..self.clone() }
    }

    /// Takes back a setup that came from [`Self::focused_on`], and may have been edited since. If its
    /// sound can no longer go on a channel, nothing changes.
    pub fn take_focused(&mut self, channel: MidiChannel, name: &str, focused: &Self) -> Result<()> {
        let own = Self { band: Band::default(), ..focused.clone() }.sound_for_a_channel(name)?;
        let Machine { general_midi, noise_channel, .. } = self.patch.machine;
        self.patch.machine = Machine { general_midi, noise_channel, ..focused.patch.machine };
        (self.scale, self.keymap) = (focused.scale.clone(), focused.keymap.clone());
        if self.band.members[channel].own.as_ref() != Some(&own) {
            self.band.members[channel].own = Some(own);
        }
        Ok(())
    }

    /// Returns a preset of a channel's own sound alone, whose gain is the channel's level.
    pub fn of_member(member: &Member) -> Self {
        let machine = Machine { gain_db: member.level_db, ..Machine::default() };
        let sound = member.own.as_ref().map_or_else(Sound::default, |own| own.sound);
        Self { patch: Patch { machine, sound }, ..Self::default() }
    }
}

/// Says which settings of the machine a preset was made with, and does not get in the band.
pub fn machine_remark(name: &str, preset: &Setup, band: &Setup) -> Option<String> {
    let default = Setup::default();
    let is_missed = |setting: Setting| {
        !setting.is_of_sound() && setting.differs(preset, &default) && setting.differs(preset, band)
    };
    let params = SPECS.iter().enumerate().filter(|(index, spec)| match &*spec.id {
        "gain" | "noise_channel" => false,
        "chips" => preset.patch.machine.chips > band.patch.machine.chips,
        _ => is_missed(Setting::Param(*index)),
    });
    let params = params
        .map(|(_, spec)| format!("{}={}", spec.id, spec.kind.format(spec.get(&preset.patch))));
    let texts = [Text::Scale, Text::Keymap].into_iter();
    let texts = texts.filter(|text| is_missed(Setting::Text(*text)));
    let missed: Vec<_> = params.chain(texts.map(|text| format!("its own {}", text.id()))).collect();
    (!missed.is_empty()).then(|| {
        let list = missed.join(" and ");
        format!("{name:?} was made with {list}, but a channel shares the band's machine")
    })
}
