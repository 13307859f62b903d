//! Plays one key or one chord of a sound, for `beebtone note` and for the editor's Save WAV.

use anyhow::{Result, anyhow};

use super::{Length, Piece, WavFile};
use crate::dsp::Block;
use crate::formats::WavFormat;
use crate::mos::TICKS_PER_SECOND;
use crate::score::{Cue, Score};
use crate::settings::Setup;
use crate::synth::{Event, MidiChannel, Mode, Transport};

pub const MIDDLE_C: u8 = 60;
const USUAL_HOLD_SECONDS: f64 = 1.0;

/// Returns a score that strikes the keys together at full velocity, and holds them.
pub fn score(channel: MidiChannel, keys: &[u8], hold_seconds: Option<f64>, setup: &Setup) -> Score {
    let press = |&key| Event::NoteOn { channel, key, id: None, velocity: 1.0 };
    let presses = keys.iter().map(|key| (0.0, Cue::Event(press(key))));
    let end = (hold_seconds.unwrap_or_else(|| usual_hold_seconds(setup)), Cue::End);
    Score { cues: presses.chain([end]).collect(), ..Score::default() }
}

/// A listing that ends by itself is held until it has.
fn usual_hold_seconds(setup: &Setup) -> f64 {
    let sound = &setup.patch.sound;
    let ticks = setup.listing.recording().ticks.filter(|_| sound.mode == Mode::Listing);
    let written_seconds = f64::from(ticks.unwrap_or(0)) / f64::from(TICKS_PER_SECOND);
    let stretch = match f64::from(sound.listing_tempo) {
        0.0 => 1.0,
        tempo => tempo / Transport::default().beats_per_minute,
    };
    (written_seconds * stretch).max(USUAL_HOLD_SECONDS)
}

/// Returns the file that `beebtone note` writes for one key, when it is given no other flag.
pub fn wav(setup: &Setup, channel: MidiChannel, key: u8) -> Result<WavFile> {
    let (format, mut faults) = (WavFormat::ONE_SHOT, Vec::new());
    let piece = Piece::of_score(score(channel, &[key], None, setup), setup, &mut faults)
        .map_err(|fault| anyhow!("{fault}"))?;
    let length = Length::new(None, piece.seconds(), format.sample_rate)?;
    let mut player = piece.player(setup, format.sample_rate.into(), false, None);
    WavFile::new(format, |writer| {
        let (mut block, mut done) = (Block::default(), 0);
        while let Some(frames) = length.next_block(done, player.is_over()) {
            for frames in Block::lengths(frames) {
                let (left, right) = block.first(frames);
                player.render(left, right);
                writer.write(left, right)?;
            }
            done += frames as u64;
        }
        let cut_off = (!player.is_over()).then(|| length.cut_off_warning());
        Ok(faults.iter().map(ToString::to_string).chain(cut_off).collect())
    })
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::basic::Listing;
    use crate::effect::{Effect, Kind};

    fn samples(setup: &Setup, key: u8) -> Vec<i16> {
        let file = wav(setup, MidiChannel::FIRST, key).unwrap();
        let mut reader = hound::WavReader::new(&file.bytes[..]).unwrap();
        reader.samples().step_by(2).map(Result::unwrap).collect()
    }

    #[test]
    fn a_note_is_held_for_a_second_and_a_listing_to_its_end() {
        let mut setup = Setup::default();
        let tenths = |setup: &Setup| (samples(setup, MIDDLE_C).len() + 2400) / 4800;
        assert_eq!(tenths(&setup), 10);
        setup.patch.sound.mode = Mode::Listing;
        setup.listing = Arc::new(Listing::new("SOUND 1,-15,53,60"));
        assert_eq!(tenths(&setup), 30);
        setup.patch.sound.listing_tempo = 240.0;
        assert_eq!(tenths(&setup), 60);
    }

    #[test]
    fn an_effect_sounds_the_same_with_its_envelopes_in_the_patch_as_in_its_listing() {
        for kind in Kind::ALL {
            for effect in (0..6).map(|seed| Effect::new(kind, seed)) {
                let mut as_written = Setup::default();
                as_written.patch.sound.mode = Mode::Listing;
                crate::export::listing::load(
                    &mut as_written,
                    &Listing::new(&effect.basic()).into(),
                );
                let [edited, written] =
                    [effect.setup(), as_written].map(|it| samples(&it, MIDDLE_C));
                assert!(edited == written, "{}", effect.basic());
            }
        }
    }

    #[test]
    fn a_key_transposes_an_effect() {
        let setup = Effect::new(Kind::Jump, 0).setup();
        let [low, high] = [MIDDLE_C, MIDDLE_C + 7].map(|key| {
            samples(&setup, key).windows(2).filter(|pair| pair[0] < 0 && pair[1] >= 0).count()
                as f64
        });
        assert!((high / low - 1.5).abs() < 0.05, "{low} {high}");
    }
}
