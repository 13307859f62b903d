//! Makes the third voice, which gives the harmony that the tune and the bass lack.
//!
//! It follows one of the remaining parts for a whole section. A single line stays a counter-line or
//! an arpeggio. Of a part's chords it plays the note that adds most, in the part's own rhythm. Any note
//! of the top line that the other two have left comes before those.

use super::line::{Line, mean};
use super::note::{MAX_KEY, Note, chords};
use super::path::cheapest_path;
use super::song::{Song, unused};
use super::top_line;
use crate::synth::Patch;

const FAVOURITE_KEY: i32 = 62;
/// Only this many of the parts are considered, which bounds the work for each beat.
const MAX_PARTS: usize = 12;
/// A change of part costs as much as this many beats of the best harmony.
const COST_OF_CHANGE: f32 = 5.0;
const MIN_NOTE_SECONDS: f64 = 0.08;
/// A note's release lasts about this many seconds, in which no other voice may have its pitch.
const RELEASE_SECONDS: f64 = 0.12;
const COST_OF_REST: f32 = 4.0;

/// One moment at which the voice may take a note of a chord.
struct Strike<'a> {
    start: f64,
    end: f64,
    chord: &'a [Note],
    /// Whether the chord is only being held from an earlier beat.
    is_held: bool,
    /// Whether the part is a single line, which keeps to its own side of the tune.
    is_line: bool,
}

/// The two lines that the third voice goes between.
#[derive(Clone, Copy)]
struct Outer<'a> {
    tune: &'a Line,
    bass: &'a Line,
}

pub fn line(song: &Song, tune: &Line, bass: &Line, player: &Patch) -> Line {
    let outer = Outer { tune, bass };
    let mut parts: Vec<_> = (0..song.parts.len())
        .map(|part| unused(part, song, [tune.notes(), bass.notes()]))
        .collect();
    parts.sort_by_key(|notes| std::cmp::Reverse(notes.len()));
    let strikes: Vec<_> =
        parts.iter().take(MAX_PARTS).map(|notes| strikes_of(notes, song)).collect();

    let chosen = choose_parts(&strikes, song, outer);
    let mut strikes: Vec<_> = (strikes.iter().enumerate())
        .flat_map(|(part, strikes)| strikes.iter().map(move |strike| (part, strike)))
        .filter(|(part, strike)| chosen[song.beats.at(strike.start)] == *part)
        .map(|(_, strike)| strike)
        .collect();
    strikes.sort_by(|a, b| a.start.total_cmp(&b.start));

    let lowest_key = player.machine.lowest_key_without_soft_bass().into();
    let steps: Vec<_> = strikes.iter().map(|strike| outer.options(strike, lowest_key)).collect();
    let path = cheapest_path(&steps, |index, from, to| match from.zip(to) {
        Some((from, to)) => cost_of_step(&from, &to, strikes[index - 1], strikes[index]),
        None => 0.0,
    });

    let mut notes: Vec<Note> = Vec::new();
    for (strike, note) in strikes.iter().zip(path) {
        match (notes.last_mut(), note) {
            (Some(last), Some(note))
                if strike.is_held && last.key == note.key && last.end == note.start =>
            {
                last.end = note.end
            }
            (_, note) => notes.extend(note),
        }
    }
    top_line::remainder(song, tune, bass, lowest_key).filled_from(&Line::as_timed(notes))
}

/// A long chord has a strike on each of its beats, so that the voice can move out of the tune's way.
fn strikes_of<'a>(notes: &'a [Note], song: &Song) -> Vec<Strike<'a>> {
    let mut chords: Vec<_> = chords(notes).collect();
    chords.dedup_by(|next, kept| next[0].start - kept[0].start < MIN_NOTE_SECONDS);
    let next_starts = chords.iter().skip(1).map(|chord| chord[0].start).chain([f64::INFINITY]);
    let mut strikes = Vec::new();
    for (&chord, next_start) in chords.iter().zip(next_starts) {
        let mut start = chord[0].start;
        let rings_until =
            chord.iter().map(|note| note.rings_until).fold(start + MIN_NOTE_SECONDS, f64::max);
        let is_line = !song.parts[chord[0].part].is_polyphonic();
        let (end, mut is_held) = (rings_until.min(next_start), false);
        for beat in song.beats.during(start, end).skip(1) {
            let edge = song.beats.seconds(beat).start;
            if edge - start > 3.0 * MIN_NOTE_SECONDS && end - edge > 3.0 * MIN_NOTE_SECONDS {
                strikes.push(Strike { start, end: edge, chord, is_held, is_line });
                (start, is_held) = (edge, true);
            }
        }
        strikes.push(Strike { start, end, chord, is_held, is_line });
    }
    strikes
}

/// Returns the index of the part that the voice follows in each beat.
fn choose_parts(parts: &[Vec<Strike>], song: &Song, outer: Outer) -> Vec<usize> {
    let mut steps = vec![Vec::new(); song.beats.count()];
    for (part, strikes) in parts.iter().enumerate() {
        let mut worths = vec![0.0; song.beats.count()];
        for strikes in strikes.chunk_by(|a, b| song.beats.at(a.start) == song.beats.at(b.start)) {
            let beat = song.beats.at(strikes[0].start);
            let seconds = song.beats.seconds(beat);
            worths[beat] = outer.worth_of_beat(strikes, seconds.end - seconds.start);
        }
        for (options, worth) in steps.iter_mut().zip(worths) {
            options.push((part, -worth));
        }
    }
    steps.retain(|options| !options.is_empty());
    cheapest_path(&steps, |_, from, to| f32::from(from != to) * COST_OF_CHANGE)
}

fn cost_of_step(from: &Note, to: &Note, last: &Strike, strike: &Strike) -> f32 {
    let leap = (to.key - from.key).abs() as f32;
    if strike.is_held {
        if leap == 0.0 { 0.0 } else { 1.5 + 0.1 * leap }
    } else if last.chord.len() == 1 && strike.chord.len() == 1 && from.part == to.part {
        // A single line keeps its shape where it can.
        if from.raised_by == to.raised_by { 0.0 } else { 1.0 + 0.1 * leap }
    } else {
        0.15 * leap
    }
}

impl Outer<'_> {
    /// Returns about 1 for a beat that is filled with notes which the other two voices lack.
    fn worth_of_beat(self, strikes: &[Strike], seconds: f64) -> f32 {
        let filled = strikes.iter().map(|strike| {
            let lacked =
                strike.chord.iter().map(|note| 1.0 - self.doubling(note.key, strike).min(1.0));
            lacked.fold(0.0, f32::max) * ((strike.end - strike.start) / seconds) as f32
        });
        let level_db = mean(strikes.iter().map(|strike| strike.chord[0].level_db));
        let prominence = (1.0 + 0.04 * level_db).clamp(0.4, 1.15);
        let movement = match strikes.iter().filter(|strike| !strike.is_held).count() {
            0 => 0.85,
            1..=4 => 1.0,
            _ => 0.7,
        };
        filled.sum::<f32>().min(1.0).sqrt() * prominence * movement
    }

    /// Returns the shares of a strike in which the tune and the bass have this note in any octave,
    /// added together.
    fn doubling(self, key: i32, strike: &Strike) -> f32 {
        let share =
            |line: &Line| line.share_of(strike.start, strike.end, |other| (other - key) % 12 == 0);
        share(self.tune) + share(self.bass)
    }

    /// Returns a rest, and each note of the chord in each octave where it doubles no other voice.
    fn options(self, strike: &Strike, lowest_key: i32) -> Vec<(Option<Note>, f32)> {
        // A gap in a single line is more noticeable than one among chords.
        let cost_of_rest = if strike.is_line { 2.0 * COST_OF_REST } else { COST_OF_REST };
        let mut options = vec![(None, cost_of_rest)];
        for key in lowest_key..=MAX_KEY {
            let in_any_octave = strike.chord.iter().filter(|note| (note.key - key) % 12 == 0);
            let Some(note) = in_any_octave.min_by_key(|note| (note.key - key).abs()) else {
                continue;
            };
            let end = self.free_until(key, strike);
            let note = Note { start: strike.start, end, ..note.raised(key - note.key) };
            if end - strike.start >= MIN_NOTE_SECONDS.min(strike.end - strike.start)
                && !(strike.is_line && self.has_crossed_tune(&note))
            {
                let lost = ((strike.end - end) / (strike.end - strike.start)) as f32;
                options.push((Some(note), self.cost(&note, strike) + lost * cost_of_rest));
            }
        }
        options
    }

    /// Returns the time by which a note of this key must end, so as to double no other voice.
    fn free_until(self, key: i32, strike: &Strike) -> f64 {
        let (start, end) = (strike.start - RELEASE_SECONDS, strike.end + RELEASE_SECONDS);
        let others = [self.tune, self.bass].into_iter().flat_map(|line| line.during(start, end));
        let doubled = others.filter(|other| other.key == key);
        doubled.map(|other| other.start - RELEASE_SECONDS).fold(strike.end, f64::min)
    }

    /// Whether the note is now on the other side of the tune from where it was written.
    fn has_crossed_tune(self, note: &Note) -> bool {
        let mut tune = self.tune.during(note.start, note.end).iter();
        tune.any(|tune| (note.written_key() - tune.written_key()) * (note.key - tune.key) < 0)
    }

    fn cost(self, note: &Note, strike: &Strike) -> f32 {
        let key = note.key;
        let with_tune = |wanted: &dyn Fn(i32) -> bool| {
            self.tune.share_of(note.start, note.end, |tune| wanted(tune - key))
        };
        let with_bass = |wanted: &dyn Fn(i32) -> bool| {
            self.bass.share_of(note.start, note.end, |bass| wanted(key - bass))
        };
        let octaves =
            2.2 * with_tune(&|below| below % 12 == 0) + 1.8 * with_bass(&|above| above % 12 == 0);
        // The fifth says least about the chord.
        let fifth = 0.6 * with_bass(&|above| above.rem_euclid(12) == 7);
        let clashes = 2.0
            * (with_tune(&|below| below.abs() == 1) + with_bass(&|above| above.abs() <= 2))
            + 0.7 * with_tune(&|below| below.abs() == 2);
        let over_tune = if strike.is_line { 0.0 } else { with_tune(&|below| below < 0) };
        let crossings = 1.6 * over_tune + 3.0 * with_bass(&|above| above < 0);
        // A chord may be voiced afresh, but a lone note is better where it was written.
        let cost_of_moving = if strike.chord.len() == 1 { 1.0 } else { 0.1 };
        let register = 0.03 * (key - FAVOURITE_KEY).abs() as f32
            + cost_of_moving * f32::from(note.raised_by != 0);
        octaves + fifth + clashes + crossings + register
    }
}
