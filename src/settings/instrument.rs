//! Puts a tracker instrument into a part, and changes whatever else in the setup would hide it.

use super::Setup;
use crate::formats::instrument::{Instrument, LeftOut};
use crate::synth::{Choice, Mode, NoiseType, Part, Source, USER_TABLE};

/// The remark for a noise instrument in a tone part. The command adds how to do that with a flag.
pub const OPEN_AS_NOISE: &str = "to hear it as noise, open it in the Noise part";
const FULL_VOLUME: u8 = 15;
/// This `noise_split` gives every key to noise.
const ALL_KEYS: u8 = 128;

impl Setup {
    /// Replaces a part's table and sequences with an instrument's. Returns the one warning, which
    /// says what was left out and why the part may not be heard. It does not name the file.
    pub fn load_instrument(&mut self, part: Part, instrument: &Instrument) -> Option<String> {
        let remarks = self.set_instrument(part, instrument);
        self.instrument_warning(part, remarks)
    }

    /// Loads an instrument as the whole of a sound, in the part that suits it.
    pub fn load_instrument_alone(&mut self, instrument: &Instrument) -> Option<String> {
        if !instrument.sound(false).left_out.contains(&LeftOut::NoiseMode) {
            return self.load_instrument(Part::One, instrument);
        }
        self.patch.sound.noise_split = ALL_KEYS;
        self.load_instrument(Part::Noise, instrument)
    }

    /// Loads an instrument, and returns remarks for [`Self::instrument_warning`]. A caller that has
    /// more to set calls that afterwards, so that the warning is about the final setup.
    pub fn set_instrument(&mut self, part: Part, instrument: &Instrument) -> Vec<String> {
        let sound = instrument.sound(part == Part::Noise);
        let patch = &mut self.patch;
        let settings = &mut patch.sound.parts[part];
        (settings.source, settings.table) = (Source::Table, USER_TABLE);
        (settings.user_table, settings.notes, settings.wave) =
            (sound.table, sound.notes, sound.wave);
        if settings.volume == 0 {
            settings.volume = FULL_VOLUME;
        }
        if part == Part::Noise {
            // Furnace starts with white tuned noise, which lasts until a duty macro changes it.
            let first_kind = sound.wave.steps().first().map(|step| step.noise_kind());
            let is_first = |choice: &&NoiseType| choice.fixed_kind() == first_kind;
            let choice = first_kind.and(NoiseType::ALL.iter().find(is_first));
            patch.sound.noise_type = choice.copied().unwrap_or(NoiseType::WhiteTuned);
        } else {
            (patch.machine.general_midi, self.sysex_table) = (false, None);
            if patch.sound.mode == Mode::Listing {
                patch.sound.mode = Mode::Poly;
            }
            if patch.sound.noise_split == ALL_KEYS {
                patch.sound.noise_split = 0;
            }
        }

        let mut remarks = Vec::new();
        let left_out: Vec<_> = sound.left_out.iter().map(LeftOut::to_string).collect();
        match left_out.as_slice() {
            [] => {}
            [only] => remarks.push(format!("left out {only}")),
            [others @ .., last] => {
                remarks.push(format!("left out {} and {last}", others.join(", ")))
            }
        }
        if sound.left_out.contains(&LeftOut::NoiseMode) {
            remarks.push(OPEN_AS_NOISE.into());
        }
        remarks.extend(self.step_sequences_every_frame(part));
        remarks
    }

    pub fn instrument_warning(&self, part: Part, mut remarks: Vec<String>) -> Option<String> {
        remarks.extend(self.why_unheard(part));
        (!remarks.is_empty()).then(|| remarks.join("; "))
    }

    /// Sets `sequence_step` to 1, or returns a remark if that would change another part's sound.
    fn step_sequences_every_frame(&mut self, part: Part) -> Option<String> {
        let patch = &mut self.patch;
        let has_sequences = |part: &Part| patch.sound.parts[*part].has_sequences();
        let step = patch.sound.sequence_step;
        match Part::AS_SHOWN.into_iter().filter(has_sequences).find(|other| *other != part) {
            Some(other) => (step != 1 && has_sequences(&part)).then(|| {
                format!(
                    "its sequences play {step} times too slowly, because those of {} rely on \
                     sequence_step being {step}",
                    other.name()
                )
            }),
            None => {
                patch.sound.sequence_step = 1;
                None
            }
        }
    }

    fn why_unheard(&self, part: Part) -> Option<String> {
        let (patch, name) = (&self.patch, part.name());
        let mode = patch.mode_in_force();
        let noise_has_keys = patch.machine.noise_channel != 0
            || patch.sound.noise_split != 0
            || patch.sound.noise_layer
            || mode == Mode::Multi;
        Some(match part {
            Part::Noise if patch.sound.noise_type == NoiseType::DrumKit => {
                "it is not heard while noise_type is Drum Kit".into()
            }
            Part::Noise if !noise_has_keys => {
                "no key plays Noise until noise_channel, noise_split or noise_layer is set".into()
            }
            Part::Noise => return None,
            _ if patch.machine.general_midi => "it is not heard while general_midi is on".into(),
            Part::Two | Part::Three if !matches!(mode, Mode::Multi | Mode::Unison) => {
                format!("{name} is heard only when mode is Multi or Unison")
            }
            _ if mode == Mode::Listing => "it is not heard while mode is Listing".into(),
            _ if self.sysex_table.is_some() => "sysex_table takes the place of its volume".into(),
            _ => return None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// An SN76489 `.dmp` with one volume of 12, one note of 7 and no other macro.
    const FIFTH: &[u8] = b"\x0b\x03\0\x01\x0c\0\0\0\xff\x01\x13\0\0\0\xff\0\0\0";

    fn loaded(part: Part, settings: &[(&str, &str)]) -> (Setup, Option<String>) {
        let mut setup = Setup::default();
        for (id, value) in settings {
            setup.set(id, value).unwrap();
        }
        let instrument = Instrument::from_bytes(FIFTH, "a.dmp".as_ref()).unwrap();
        let warning = setup.load_instrument(part, &instrument);
        (setup, warning)
    }

    #[test]
    fn whatever_would_hide_the_instrument_is_replaced() {
        let in_the_way = [
            ("part1_notes", "1 2"),
            ("part1_wave", "25"),
            ("part1_table", "Pluck"),
            ("part1_volume", "0"),
            ("sequence_step", "4"),
            ("general_midi", "on"),
            ("sysex_table", "01"),
            ("mode", "Listing"),
            ("noise_split", "128"),
        ];
        let (setup, warning) = loaded(Part::One, &in_the_way);
        assert!(setup == loaded(Part::One, &[]).0 && warning.is_none());
        assert_eq!(setup.patch.sound.parts[Part::One].notes.to_string(), "7");
    }

    #[test]
    fn a_noise_instrument_replaces_the_drum_kit_and_leaves_the_tones_alone() {
        let (Setup { patch, .. }, warning) = loaded(Part::Noise, &[("general_midi", "on")]);
        assert_eq!((patch.sound.noise_type, warning), (NoiseType::WhiteTuned, None));
        assert!(patch.machine.general_midi);
    }

    #[test]
    fn another_parts_sequences_keep_their_speed() {
        let (setup, warning) = loaded(Part::One, &[("part3_notes", "0 4"), ("sequence_step", "3")]);
        assert_eq!(setup.patch.sound.sequence_step, 3);
        assert!(warning.unwrap().contains("those of Part 3 rely on sequence_step being 3"));
    }

    #[test]
    fn a_part_that_no_key_plays_gets_a_warning() {
        assert!(loaded(Part::Two, &[]).1.unwrap().contains("Multi or Unison"));
        assert_eq!(loaded(Part::Two, &[("mode", "Multi")]).1, None);
        assert!(loaded(Part::Noise, &[("noise_channel", "0")]).1.unwrap().contains("no key"));
    }
}
