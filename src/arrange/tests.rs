//! Arranges small songs of our own, and reads the notes back. No test here renders any sound.

use fastrand::Rng;

use super::*;
use crate::score::{Cue, TimedNote};
use crate::synth::{Event, MidiChannel, Port};

const TUNE: u8 = 1;
const BASS: u8 = 2;
const THIRD_VOICE: u8 = 3;
const DRUMS: u8 = 10;
const MELODY: [u8; 16] = [64, 62, 60, 62, 64, 65, 67, 69, 67, 65, 64, 62, 64, 62, 59, 60];
const BASS_LINE: [u8; 8] = [36, 38, 40, 41, 43, 45, 47, 48];
const REST: u8 = 0;

/// A song that is being written, at 120 BPM. Each MIDI channel counts from 1.
#[derive(Default)]
struct Draft(Score);

impl Draft {
    fn midi(mut self, seconds: f64, channel: u8, [status, first, second]: [u8; 3]) -> Self {
        let event = Event::from_midi(Port::FIRST, [status + channel - 1, first, second]);
        self.0.cues.push((seconds, Cue::Event(event.unwrap())));
        self
    }

    /// Plays the keys one after another from `start`, each for `length` seconds.
    fn line(self, channel: u8, velocity: u8, start: f64, length: f64, keys: &[u8]) -> Self {
        let notes = (0..).zip(keys).filter(|(_, key)| **key != REST);
        notes.fold(self, |draft, (index, &key)| {
            let [on, off] = [index, index + 1].map(|index| start + f64::from(index) * length);
            draft.midi(on, channel, [0x90, key, velocity]).midi(off, channel, [0x80, key, 0])
        })
    }

    fn chords(self, channel: u8, velocity: u8, length: f64, chords: &[[u8; 3]]) -> Self {
        (0..3).fold(self, |draft, voice| {
            let keys: Vec<_> = chords.iter().map(|chord| chord[voice]).collect();
            draft.line(channel, velocity, 0.0, length, &keys)
        })
    }

    fn score(&self) -> Score {
        let mut score = self.0.clone();
        let is_on = |cue: &Cue| matches!(cue, Cue::Event(Event::NoteOn { .. }));
        score.cues.sort_by(|a, b| a.0.total_cmp(&b.0).then(is_on(&a.1).cmp(&is_on(&b.1))));
        score.cues.push((score.seconds(), Cue::End));
        score
    }

    fn try_arrange(&self, soft_bass: bool, choices: Choices) -> Result<Arranged> {
        let setup = default_setup().unwrap();
        let mut player = settings(&setup.patch);
        player.machine.soft_bass = soft_bass;
        let Arrangement { score, summary } =
            arrange(&self.score(), setup.engine(8000.0), &player, choices)?;
        Ok(Arranged { notes: score.timed_notes(setup.engine(8000.0)), score, summary })
    }

    fn arranged(&self) -> Arranged {
        self.try_arrange(true, Choices::default()).unwrap()
    }

    fn without_soft_bass(&self) -> Arranged {
        self.try_arrange(false, Choices::default()).unwrap()
    }
}

struct Arranged {
    score: Score,
    notes: Vec<TimedNote>,
    summary: Vec<String>,
}

impl Arranged {
    fn on(&self, channel: u8) -> impl Iterator<Item = &TimedNote> {
        self.notes.iter().filter(move |note| note.channel.ordinal() == channel)
    }

    fn keys(&self, channel: u8) -> Vec<u8> {
        self.on(channel).map(|note| note.key).collect()
    }

    /// Returns each pair of notes that sound together on these two channels.
    fn together(&self, one: u8, other: u8) -> impl Iterator<Item = (&TimedNote, &TimedNote)> {
        let pairs = self.on(one).flat_map(move |a| self.on(other).map(move |b| (a, b)));
        pairs.filter(|(a, b)| a.start < b.end && b.start < a.end)
    }
}

fn raised(keys: &[u8], semitones: u8) -> Vec<u8> {
    keys.iter().map(|key| key + semitones).collect()
}

/// Eight seconds of a tune on channel 5, under a pad on channel 1 and over a bass on channel 7.
fn band() -> Draft {
    let pad = [[76, 79, 84], [77, 81, 84], [76, 79, 84], [74, 79, 83]];
    Draft::default()
        .chords(1, 60, 2.0, &pad)
        .line(5, 110, 0.0, 0.5, &MELODY)
        .line(7, 100, 0.0, 1.0, &BASS_LINE)
}

#[test]
fn a_tune_under_a_pad_is_found_and_is_the_loudest_voice() {
    let arranged = band().arranged();
    assert_eq!((arranged.keys(TUNE), arranged.keys(BASS)), (MELODY.into(), BASS_LINE.into()));
    assert!(arranged.summary[0].starts_with("tune: channel 5 (Grand Piano), found from its notes"));
    assert!(arranged.on(TUNE).all(|note| note.level_db == 0.0));
    assert!(arranged.on(BASS).chain(arranged.on(THIRD_VOICE)).all(|note| note.level_db < -5.0));
}

/// Two melodies that are alike. The one on channel 3 is a little louder, and is off the beat.
fn duet() -> Draft {
    Draft::default().line(2, 100, 0.0, 0.5, &MELODY).line(3, 110, 0.25, 0.5, &raised(&MELODY, 5))
}

#[test]
fn lyrics_a_tracks_name_and_the_user_can_each_overrule_the_notes() {
    assert_eq!(duet().arranged().keys(TUNE), raised(&MELODY, 5));
    let (mut sung, mut named) = (duet(), duet());
    sung.0.syllables = (0..16).map(|index| f64::from(index) * 0.5 + 0.03).collect();
    named.0.track_names = vec![(MidiChannel::new(1), "Lead Vocal".into())];
    let chosen = duet().try_arrange(true, Choices { tune: Some(2), bass: None }).unwrap();
    for (arranged, evidence) in
        [(sung.arranged(), "the lyrics"), (named.arranged(), "its name"), (chosen, "as you chose")]
    {
        assert_eq!(arranged.keys(TUNE), MELODY);
        assert!(arranged.summary[0].contains(evidence), "{}", arranged.summary[0]);
    }
}

#[test]
fn a_chosen_channel_must_have_pitched_notes() {
    let error = band().try_arrange(true, Choices { tune: None, bass: Some(4) }).err().unwrap();
    assert_eq!(
        error.to_string(),
        "the bass cannot be MIDI channel 4, which has no pitched notes; the channels that have some \
         are 1, 5, 7"
    );
}

#[test]
fn an_instrument_takes_over_in_a_long_rest_but_not_in_a_breath() {
    let singer = [&MELODY[..], &[REST; 2], &MELODY, &[REST; 16], &MELODY].concat();
    let solo = raised(&MELODY, 12);
    let mut draft = Draft::default().line(1, 110, 0.0, 0.5, &singer);
    draft = draft.chords(3, 60, 33.0, &[[40, 43, 47]]);
    draft = draft.line(2, 90, 8.0, 0.25, &solo[..4]).line(2, 90, 17.0, 0.5, &solo);
    assert_eq!(draft.arranged().keys(TUNE), [&MELODY[..], &MELODY, &solo, &MELODY].concat());
}

#[test]
fn a_piano_on_one_channel_gives_all_three_voices() {
    let melody = [76, 74, 72, 77, 76, 74, 71, 72];
    let left_hand = [[48, 55, 52, 55], [41, 57, 53, 57], [43, 59, 55, 59], [36, 55, 52, 55]];
    let draft = Draft::default().line(1, 80, 0.0, 1.0, &melody);
    let arranged = draft.line(1, 80, 0.0, 0.5, left_hand.as_flattened()).arranged();
    assert_eq!(arranged.keys(TUNE), melody);
    assert!([41, 43, 36].iter().all(|key| arranged.keys(BASS).contains(key)));
    assert!([57, 53, 59].iter().all(|key| arranged.keys(THIRD_VOICE).contains(key)));
}

#[test]
fn the_tune_follows_a_pianos_melody_through_a_low_phrase_or_a_quiet_one() {
    let (high, low) = ([86, 88, 89, 88, 86, 84, 86, 88], [65, 72, 67, 74, 65, 72]);
    for velocity in [80, 55] {
        let draft = Draft::default().line(1, 80, 0.0, 0.25, &high).line(1, 80, 3.5, 0.25, &high);
        let draft = draft.line(1, velocity, 2.0, 0.25, &low);
        let left_hand = draft.line(1, 55, 0.0, 0.5, &[41, 53].repeat(6));
        let arranged = left_hand.line(1, 55, 0.0, 0.5, &[REST, 57].repeat(6)).arranged();
        assert_eq!(arranged.keys(TUNE), [&high[..], &low, &high].concat());
    }
}

#[test]
fn the_tune_leaves_the_accompaniment_in_its_rests() {
    let melody = [84, 86, 88, 86, REST, 84, 83, 84];
    let draft = Draft::default().line(1, 80, 0.0, 0.5, &melody);
    let arranged = draft.line(1, 80, 0.0, 0.5, &[55, 60].repeat(4)).arranged();
    assert_eq!(arranged.keys(TUNE), [84, 86, 88, 86, 84, 83, 84]);
}

#[test]
fn notes_that_are_held_under_a_broken_chord_stay_held() {
    let draft = Draft::default().line(1, 80, 0.0, 2.0, &[48; 4]).line(1, 80, 0.25, 2.0, &[64; 4]);
    let figure = [REST, REST, 67, 72, 76, 67, 72, 76].repeat(4);
    let arranged = draft.line(1, 80, 0.0, 0.25, &figure).arranged();
    assert_eq!(arranged.keys(TUNE), [67, 72, 76].repeat(8));
    assert_eq!((arranged.keys(BASS), arranged.keys(THIRD_VOICE)), (vec![48; 4], vec![64; 4]));
}

#[test]
fn the_right_hand_has_the_tune_even_if_the_left_hands_line_is_smoother() {
    let right_hand = [[72, 76, 84], [69, 72, 77], [74, 79, 86], [67, 72, 76]].repeat(4);
    let draft = Draft::default().chords(1, 80, 0.5, &right_hand).line(2, 80, 0.0, 0.5, &MELODY);
    assert_eq!(draft.arranged().keys(TUNE), [84, 77, 86, 76].repeat(4));
}

#[test]
fn a_line_above_the_tune_stays_above_it_with_drums_or_without_and_when_the_tune_moves_up() {
    let descant = [72, 71, 74, 77, 76, 74, 72, 71];
    for (drum, soft_bass) in [(REST, true), (REST, false), (42, true), (42, false)] {
        let draft = Draft::default().line(1, 90, 4.0, 0.5, &descant).line(2, 90, 0.0, 0.5, &MELODY);
        let draft = draft.line(3, 90, 0.0, 1.0, &[50, 45, 43, 45].repeat(2));
        let draft = draft.line(4, 90, 0.0, 0.5, &[55]).line(DRUMS, 90, 0.0, 0.5, &[drum; 16]);
        let arranged = draft.try_arrange(soft_bass, Choices { tune: Some(2), bass: None }).unwrap();
        let shift = if soft_bass { 0 } else { 12 };
        assert_eq!(arranged.keys(TUNE), raised(&MELODY, shift));
        let keys = arranged.keys(THIRD_VOICE);
        assert!(keys.ends_with(&raised(&descant, shift)), "{drum}, {soft_bass}: {keys:?}");
    }
}

#[test]
fn two_or_three_single_lines_that_fit_the_chip_are_kept_as_they_are_written() {
    let (high, meeting) = ([70, 72, 74, 77, 82, 77, 74, 72], [55, 57, 58, 62, 74, 77, 58, 57]);
    let duet = Draft::default().line(1, 90, 0.0, 0.5, &high).line(2, 90, 0.0, 0.5, &meeting);
    let arranged = duet.without_soft_bass();
    assert_eq!((arranged.keys(TUNE), arranged.keys(BASS)), (high.into(), meeting.into()));

    let (low, crossing) = (MELODY.map(|key| key - 7), [50, 53, 57, 65, 69, 64, 52, 48]);
    let trio = Draft::default().line(1, 90, 0.0, 1.0, &crossing).line(2, 90, 0.0, 0.5, &low);
    let arranged = trio.line(3, 90, 0.0, 1.0, &BASS_LINE).arranged();
    let lines = [TUNE, BASS, THIRD_VOICE].map(|channel| arranged.keys(channel));
    assert_eq!(lines, [&low[..], &BASS_LINE, &crossing]);
}

#[test]
fn a_tune_is_not_raised_for_being_written_close_to_the_bass() {
    let draft = Draft::default().line(1, 100, 0.0, 0.5, &raised(&MELODY, 3));
    let draft = draft.line(2, 90, 0.0, 2.0, &[48, 50, 52, 61]).chords(3, 60, 1.0, &[[52, 55, 60]]);
    assert_eq!(draft.arranged().keys(TUNE), raised(&MELODY, 3));
}

#[test]
fn a_bass_that_must_move_up_keeps_its_shape_and_the_tune_makes_room() {
    let draft =
        Draft::default().midi(0.0, 1, [0xc0, 33, 0]).line(1, 100, 0.0, 0.5, &[43, 45, 47, 48]);
    let arranged = draft.line(2, 100, 0.0, 2.0, &[52]).without_soft_bass();
    assert_eq!((arranged.keys(BASS), arranged.keys(TUNE)), (vec![55, 57, 59, 60], vec![64]));
}

#[test]
fn each_phrase_of_the_bass_is_as_low_as_it_can_be() {
    let [low, high] = [[30, 35, 37, 42], [47, 49, 52, 47]].map(|bar| bar.repeat(4));
    let (tune, phrases) = (raised(&MELODY.repeat(2), 12), [&low[..], &[REST; 4], &high].concat());
    let draft = Draft::default().line(1, 100, 0.0, 0.5, &tune).line(2, 100, 0.0, 0.5, &phrases);
    let expected = [raised(&low, 24), high].concat();
    assert_eq!(draft.without_soft_bass().keys(BASS), expected);
}

#[test]
fn the_third_voice_plays_the_note_of_the_chord_that_the_others_lack() {
    let draft = Draft::default().line(1, 110, 0.0, 1.0, &[72, 72, 74, 72]);
    let draft = draft.line(2, 100, 0.0, 1.0, &[36, 41, 43, 36]);
    let chords = [[60, 64, 67], [60, 65, 69], [59, 62, 67], [60, 64, 67]];
    let keys = draft.chords(3, 70, 1.0, &chords).arranged().keys(THIRD_VOICE);
    assert_eq!(keys.iter().map(|key| key % 12).collect::<Vec<_>>(), [4, 9, 11, 4]);
}

#[test]
fn the_third_voice_stays_with_one_part_when_two_are_about_as_good() {
    let mut draft = Draft::default().line(1, 120, 0.0, 0.5, &raised(&MELODY, 12));
    for (beat, velocities) in (0..16).zip([[70, 60], [60, 70]].into_iter().cycle()) {
        let start = f64::from(beat) * 0.5;
        draft = draft.line(3, velocities[0], start, 0.5, &[68]).line(
            4,
            velocities[1],
            start,
            0.5,
            &[70],
        );
    }
    let keys = draft.line(2, 100, 0.0, 1.0, &BASS_LINE).arranged().keys(THIRD_VOICE);
    assert!(keys.len() == 16 && keys.iter().all(|key| key % 12 == keys[0] % 12), "{keys:?}");
}

#[test]
fn a_bend_that_settles_is_a_new_note_and_a_pedal_lengthens_one() {
    let draft = Draft::default().midi(0.0, 1, [0xb0, 64, 127]).line(1, 100, 0.0, 1.0, &[70]);
    let arranged = draft.midi(0.5, 1, [0xe0, 127, 127]).midi(1.5, 1, [0xb0, 64, 0]).arranged();
    let notes: Vec<_> = arranged.on(TUNE).map(|note| (note.key, note.end)).collect();
    assert_eq!(notes, [(70, 0.5), (72, 1.5)]);
}

#[test]
fn of_drums_struck_together_the_kick_and_the_most_telling_other_are_kept() {
    let hit = |draft: Draft, key| draft.line(DRUMS, 100, 0.0, 0.1, &[key]);
    let arranged = [36, 38, 42, 70].into_iter().fold(Draft::default(), hit).arranged();
    assert_eq!((arranged.keys(DRUMS), arranged.notes.len()), (vec![36, 38], 2));
    assert_eq!(arranged.summary[0], "tune: none, since no part has a melody");
}

#[test]
fn the_editors_pads_are_named_as_pads() {
    let with_pad = |mut draft: Draft| {
        let channel = MidiChannel::NOISE_PADS;
        let hit = Event::NoteOn { channel, key: 38, id: None, velocity: 1.0 };
        draft.0.cues.push((0.25, Cue::Event(hit)));
        draft.arranged().summary.remove(3)
    };
    assert_eq!(with_pad(band()), "drums: the pads, 1 of 1 hits");
    let kick = band().line(DRUMS, 100, 0.0, 0.1, &[36]);
    assert_eq!(with_pad(kick), "drums: the pads and channel 10, 2 of 2 hits");
}

#[test]
fn a_single_line_is_the_tune_or_the_bass_and_no_notes_are_refused() {
    let alone = |keys: &[u8]| Draft::default().line(6, 30, 0.0, 0.5, keys).arranged();
    assert_eq!((alone(&MELODY).keys(TUNE), alone(&MELODY).notes.len()), (MELODY.into(), 16));
    assert_eq!(
        (alone(&BASS_LINE).keys(BASS), alone(&BASS_LINE).notes.len()),
        (BASS_LINE.into(), 8)
    );
    let error = Draft::default().try_arrange(true, Choices::default()).err().unwrap();
    assert_eq!(error.to_string(), "there are no notes to arrange");
}

#[test]
fn sound_effects_are_left_out_even_if_nothing_else_has_a_pitch() {
    let seashore = || Draft::default().midi(0.0, 1, [0xc0, 122, 0]).line(1, 100, 0.0, 1.0, &[60]);
    let error = seashore().try_arrange(true, Choices::default()).err().unwrap().to_string();
    assert!(error.ends_with("the sound effects of programs 116 to 128 are left out"), "{error}");
    let arranged = seashore().line(DRUMS, 100, 0.0, 0.5, &[36]).arranged();
    assert_eq!((arranged.keys(DRUMS), arranged.notes.len()), (vec![36], 1));
}

#[test]
fn any_song_becomes_three_single_lines_that_never_share_a_pitch_and_keeps_its_loop() {
    for seed in 0..120 {
        let (mut random, mut draft) = (Rng::with_seed(seed), Draft::default());
        for _ in 0..random.usize(1..150) {
            let (start, length) =
                (f64::from(random.u8(..80)) / 8.0, f64::from(random.u8(1..40)) / 16.0);
            let channel = [1, 1, 2, 3, 4, DRUMS][random.usize(..6)];
            let key = if seed % 4 == 0 {
                random.u8(1..128)
            } else {
                20 + 10 * (channel % 5) + random.u8(..24)
            };
            draft = draft.line(channel, random.u8(40..128), start, length, &[key]);
        }
        draft.0.loop_seconds = Some(0.0..0.05);
        let soft_bass = seed % 2 == 0;
        let [arranged, again] =
            [(); 2].map(|()| draft.try_arrange(soft_bass, Choices::default()).unwrap());
        assert_eq!(arranged.score.cues, again.score.cues);
        assert_eq!(arranged.score.loop_seconds, draft.0.loop_seconds);
        for channel in [TUNE, BASS, THIRD_VOICE] {
            assert!(arranged.together(channel, channel).all(|(a, b)| a == b), "seed {seed}");
            let lowest = if soft_bass { 23 } else { 47 };
            assert!(arranged.keys(channel).iter().all(|key| *key >= lowest), "seed {seed}");
        }
        assert!(
            arranged.together(BASS, TUNE).all(|(bass, tune)| bass.key < tune.key),
            "seed {seed}"
        );
        let mut pairs =
            [TUNE, BASS].into_iter().flat_map(|other| arranged.together(THIRD_VOICE, other));
        assert!(pairs.all(|(third, other)| third.key != other.key), "seed {seed}");
    }
}
