//! A duet or a trio of single lines needs no arranging, if the chip can reach all of its notes.

use super::line::Line;
use super::song::{Song, SongPart};
use super::{melody, third_voice};
use crate::synth::Patch;

/// Returns the tune, the bass and the third voice as they are written, or `None` if the song does
/// not fit the chip. `tune` and `bass` are the indexes of the parts that were chosen to lead those.
pub fn as_written(
    song: &Song,
    tune: usize,
    bass: Option<usize>,
    player: &Patch,
) -> Option<[Line; 3]> {
    let lowest_key = player.machine.lowest_chip_key().into();
    let fits = |part: &SongPart| {
        !part.is_polyphonic() && part.notes.iter().all(|note| note.key >= lowest_key)
    };
    if !(2..=3).contains(&song.parts.len()) || !song.parts.iter().all(fits) {
        return None;
    }
    let mut lines: Vec<_> = song.parts.iter().map(|it| Some(melody::line(it, song))).collect();
    let (tune, bass) = (lines[tune].take(), bass.and_then(|bass| lines[bass].take()));
    let mut others: Vec<_> = lines.into_iter().flatten().collect();
    others.sort_by_cached_key(Line::median_key);
    let third = others.pop();
    let [tune, bass] = [tune, bass.or(others.pop())].map(Option::unwrap_or_default);
    // A duet may have a few double stops.
    let third = third.unwrap_or_else(|| third_voice::line(song, &tune, &bass, player));
    Some([tune, bass, third])
}
