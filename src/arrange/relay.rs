//! Passes a line between parts. One part leads, and others take over during its long rests.

use super::beats::Beats;
use super::line::Line;
use super::note::Note;
use super::path::cheapest_path;

/// A rest of up to this many seconds is only a breath, and is left empty.
const BREATH_SECONDS: f64 = 1.8;
/// A part that has taken over stops this many seconds before the lead comes back.
const HANDOVER_SECONDS: f64 = 0.15;
/// The cost of a part's coming in or going out. It is in the same units as a part's worth.
const COST_OF_ENTRY: f32 = 2.5;

/// A part that may take over, and what each beat of it is worth.
pub struct StandIn<'a> {
    pub line: &'a Line,
    pub worth: f32,
}

pub fn fill_rests(lead: &Line, stand_ins: &[StandIn], beats: &Beats) -> Line {
    let lead_plays = beats_played(lead, beats);
    let plays: Vec<_> = stand_ins.iter().map(|each| beats_played(each.line, beats)).collect();
    let options = |beat: usize| {
        let available = (0..stand_ins.len()).filter(|_| !lead_plays[beat]);
        let costs = available
            .map(|at| (Some(at), if plays[at][beat] { -stand_ins[at].worth } else { 0.1 }));
        [(None, 0.0)].into_iter().chain(costs).collect()
    };
    let steps: Vec<Vec<_>> = (0..beats.count()).map(options).collect();
    let chosen = cheapest_path(&steps, |_, from: Option<usize>, to| {
        let entries = if from == to { 0 } else { from.into_iter().chain(to).count() };
        COST_OF_ENTRY * entries as f32
    });

    let mut notes = lead.notes().to_vec();
    for (index, stand_in) in stand_ins.iter().enumerate() {
        let is_wanted = |note: &&Note| {
            chosen[beats.at(note.start)] == Some(index)
                && lead.during(note.start, note.start + HANDOVER_SECONDS).is_empty()
        };
        notes.extend(stand_in.line.notes().iter().filter(is_wanted));
    }
    Line::as_timed(notes)
}

/// Returns whether the line is playing, or only breathing, in each beat.
fn beats_played(line: &Line, beats: &Beats) -> Vec<bool> {
    let mut plays = vec![false; beats.count()];
    for phrase in line.notes().chunk_by(|one, next| next.start - one.end <= BREATH_SECONDS) {
        plays[beats.during(phrase[0].start, phrase[phrase.len() - 1].end)].fill(true);
    }
    plays
}
