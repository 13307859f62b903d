//! Finds the tune. The part that is most like one leads, and others take over while it rests.

use anyhow::Result;

use super::choices::Choices;
use super::line::Line;
use super::merit::Merit;
use super::note::Note;
use super::relay::{StandIn, fill_rests};
use super::song::Song;
use super::{melody, top_line};

/// Only this many of the other parts may take over, which bounds the work for each beat.
const MAX_STAND_INS: usize = 12;
/// A single line that lies mostly below this key is a bass, unless it has the lyrics.
const MIN_USUAL_KEY: i32 = 47;

/// Why a part leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Evidence {
    Chosen,
    Lyrics,
    Name,
    Notes,
}

struct Candidate {
    part: usize,
    melody: Line,
    merit: Merit,
}

/// The parts that may have the tune. The lead is first, and the rest are in order of merit.
pub struct Candidates {
    ranked: Vec<Candidate>,
    is_chosen: bool,
}

impl Candidates {
    pub fn of(song: &Song, choices: Choices) -> Result<Self> {
        let chosen = choices.tune.map(|channel| song.part_on(channel, "tune")).transpose()?;
        let heights = top_line::heights(song);
        let candidate = |(index, part)| {
            let melody = melody::line(part, song);
            Candidate { part: index, merit: Merit::of(part, &melody, heights[index], song), melody }
        };
        let mut ranked: Vec<_> = song.parts.iter().enumerate().map(candidate).collect();
        ranked.retain(|each| {
            let is_low = each.melody.median_key() < Some(MIN_USUAL_KEY);
            let is_the_bass =
                is_low || choices.bass == Some(song.parts[each.part].channel.ordinal());
            let has_one_line = !song.parts[each.part].is_polyphonic();
            Some(each.part) == chosen
                || !(is_the_bass && has_one_line)
                || (choices.bass.is_none() && each.merit.is_sung())
        });
        // Lyrics or a name that single out some of the parts are surer than their heights.
        let is_marked = |each: &Candidate| each.merit.is_sung() || each.merit.from_name > 0.0;
        if ranked.iter().any(is_marked) && !ranked.iter().all(is_marked) {
            ranked.iter_mut().for_each(|each| each.merit.from_height = 0.0);
        }
        ranked.sort_by(|a, b| b.merit.total().total_cmp(&a.merit.total()));
        ranked.sort_by_key(|each| Some(each.part) != chosen);
        Ok(Self { ranked, is_chosen: chosen.is_some() })
    }

    /// Returns the index of the leading part, and its melody.
    pub fn lead(&self) -> Option<(usize, &Line)> {
        self.ranked.first().map(|lead| (lead.part, &lead.melody))
    }

    pub fn evidence(&self) -> Evidence {
        match self.ranked.first().map(|lead| &lead.merit) {
            _ if self.is_chosen => Evidence::Chosen,
            Some(merit) if merit.is_sung() => Evidence::Lyrics,
            Some(merit) if merit.from_name > 0.0 => Evidence::Name,
            _ => Evidence::Notes,
        }
    }

    /// Returns the tune at its written pitch. The bass's part takes no turn, unless it has chords too.
    pub fn line(&self, song: &Song, bass: Option<usize>) -> Line {
        let Some((lead, others)) = self.ranked.split_first() else { return Line::default() };
        let is_free =
            |each: &&Candidate| Some(each.part) != bass || song.parts[each.part].is_polyphonic();
        let others: Vec<_> = others.iter().filter(is_free).take(MAX_STAND_INS).collect();
        let audible: Vec<_> = (others.iter())
            .map(|each| {
                Line::as_timed(each.melody.notes().iter().copied().filter(Note::is_audible))
            })
            .collect();
        let stand_in = |(each, line): (&&Candidate, _)| {
            // A solo plays in little of the song, so that does not count against it here.
            let shortfall = lead.merit.from_notes - each.merit.while_playing;
            StandIn { line, worth: (3.0 - 0.25 * shortfall).clamp(0.4, 3.0) }
        };
        let stand_ins: Vec<_> = others.iter().zip(&audible).map(stand_in).collect();
        fill_rests(&lead.melody, &stand_ins, &song.beats)
    }
}
