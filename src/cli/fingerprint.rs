//! Plays a piece only to learn whether two renders would be the same.

use std::hash::{DefaultHasher, Hash, Hasher};

use anyhow::{Result, bail};

use super::arguments::Render;
use super::prepare::Prepared;
use super::progress::run_blocks;
use crate::export::{BLOCK_FRAMES, Capture, Length, OutputKind, Piece};
use crate::formats::{SAMPLE_RATE, write_midi};
use crate::settings::Setup;

/// Returns a hash of the notes, the register writes or the samples that this kind of file would hold.
pub fn fingerprint(prepared: &Prepared, kind: OutputKind, arguments: &Render) -> Result<u64> {
    let Prepared { piece, setup, .. } = prepared;
    let Piece::Score { score, seconds } = piece else { bail!("a VGM has no settings to compare") };
    let length = Length::new(arguments.seconds, *seconds, SAMPLE_RATE)?;
    let mut hasher = DefaultHasher::new();
    match kind {
        OutputKind::Midi => write_midi(score)?.hash(&mut hasher),
        OutputKind::Chips(format) => {
            let target = format.on_frames(arguments.frames);
            let mut capture = Capture::new(score, &setup.patch, target, |patch, rate| {
                Setup { patch, ..setup.clone() }.engine(rate)
            });
            run_blocks(length, |frames| Ok(capture.run(frames)))?;
            let log = capture.finish().log;
            log.samples.hash(&mut hasher);
            for write in log.writes {
                (write.sample, write.chip, write.byte).hash(&mut hasher);
            }
        }
        OutputKind::Wav => {
            let mut player = piece.player(setup, SAMPLE_RATE.into(), false, None);
            let [mut left, mut right] = [[0.0; BLOCK_FRAMES]; 2];
            run_blocks(length, |frames| {
                player.render(&mut left[..frames], &mut right[..frames]);
                for side in [&left, &right] {
                    side.map(f32::to_bits)[..frames].hash(&mut hasher);
                }
                Ok(player.is_over())
            })?;
        }
    }
    Ok(hasher.finish())
}
