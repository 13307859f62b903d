//! The bodies of the targets in `fuzz/`. Each runs one reader, and then the code that uses its
//! result.

#[cfg(feature = "plugin")]
mod state;

use std::path::Path;
use std::sync::LazyLock;

#[cfg(feature = "plugin")]
pub use state::state;

use crate::arrange;
use crate::basic::{self, Job, Listing, Outcome, Volume};
use crate::envelope::graph::{Curve, Graph, NoteAge};
use crate::envelope::table::Table;
use crate::export::ChipFormat;
use crate::formats::instrument::Instrument;
use crate::formats::vgm::{Vgm, VgmPlayer};
use crate::formats::{Archive, FileKind, read_image, read_midi, write_midi};
use crate::mos::{Driver, Playhead};
use crate::score::{Performance, Player, Score};
use crate::settings::presets::Preset;
use crate::settings::{Setup, Text};
use crate::synth::{
    Address, Choice, Engine, Event, Machine, MidiChannel, Part, Patch, Port, Priority, Sound,
    SysEx, Tuning,
};
use crate::text::decode_text;

/// The rate is low so that a few samples cover many ticks.
const SAMPLE_RATE: f64 = 8000.0;
const BLOCK: usize = 200;

static LISTING: LazyLock<Listing> = LazyLock::new(Listing::default);

pub fn listing(bytes: &[u8]) {
    let Ok(text) = basic::decode(bytes) else { return };
    let mut errors = Vec::new();
    for found in basic::find_envelopes(&text) {
        match found {
            Ok(found) => {
                let again = basic::find_envelopes(&found.envelope.statement(1).to_string());
                assert!(matches!(again[..], [Ok(again)] if again.envelope == found.envelope));
            }
            Err(error) => errors.push(error),
        }
    }
    let volume = Volume::of_program(bytes).unwrap_or_default();
    errors.extend(record(&text, &volume).error);
    let max_lines = 1 + text.matches(['\n', '\r']).count();
    for error in errors {
        assert!(error.text_line().is_none_or(|line| (1..=max_lines).contains(&line)), "{error}");
    }
}

pub fn image(bytes: &[u8]) {
    for extension in ["ssd", "dsd"] {
        let Some(Ok(volume)) = read_image(bytes, extension) else { continue };
        volume.envelopes();
        if let Some(program) = volume.programs().next() {
            for (name, choice) in volume.choices() {
                assert!(volume.choose(Some(&name)).is_ok_and(|chosen| chosen == choice), "{name}");
            }
            let needed = volume.for_program(program);
            assert!(needed.to_string().parse::<Volume>().is_ok_and(|again| again == needed));
            record(&program.listing().expect("a program lists"), &needed);
        }
    }
}

pub fn zip(bytes: &[u8]) {
    use FileKind::{Graph, Instrument, Keymap, Preset, Scale, Table};
    let Ok(archive) = Archive::new(Path::new("a.zip"), bytes.into()) else { return };
    for kinds in [FileKind::MUSIC, &[Graph, Instrument, Keymap, Preset, Scale, Table]] {
        for entry in archive.usable(kinds).unwrap_or_default() {
            assert!(archive.named(&entry.name).is_ok_and(|named| std::ptr::eq(named, entry)));
            let Ok(file) = archive.unpack(entry, 1 << 20) else { continue };
            assert!(file.bytes.len() <= 1 << 20 && file.path.starts_with("a.zip"));
            read_image(&file.bytes, &file.extension());
        }
    }
}

/// Runs three seconds of a program, and plays back four.
fn record(text: &str, volume: &Volume) -> Outcome {
    let outcome = Outcome::of(Job { text, keys: "1\\r", volume, max_ticks: 300 });
    let (mut playhead, mut driver) = (Playhead::default(), Driver::default());
    for _ in 0..400 {
        playhead.play_tick(&outcome.recording, &mut driver);
    }
    outcome
}

pub fn eef(bytes: &[u8]) {
    let from_text = decode_text(bytes).parse().ok();
    let from_sysex = match SysEx::parse(bytes) {
        Some(SysEx::Table(table)) => Some(table),
        _ => None,
    };
    for table in [from_text, from_sysex, Table::from_bytes(bytes).ok()].into_iter().flatten() {
        assert_eq!(table.to_string().parse(), Ok(table));
        assert_eq!(Table::from_sysex(&table.to_sysex()), Ok(table));
        let mut engine = new_engine();
        engine.handle_sysex(Port::FIRST, &SysEx::Table(table));
        play_keys(&mut engine);
    }
}

pub fn graph(bytes: &[u8]) {
    let Ok(graph) = decode_text(bytes).parse::<Graph>() else { return };
    assert_eq!(graph.to_string().parse(), Ok(graph));
    for held in [0.0, 0.01, 1.0, 1e6] {
        for since_key_up in [None, Some(0.0), Some(0.1), Some(1e6)] {
            assert!(Curve::new(&graph).level(NoteAge { held, since_key_up }).is_finite());
        }
    }
}

/// An arrangement's notes must all come back from its MIDI file.
fn assert_arranges(score: &Score) {
    let patch = arrange::settings(&Patch::default());
    let Ok(arranged) = arrange::arrange(score, new_engine(), &patch, Default::default()) else {
        return;
    };
    let read_back = read_midi(&write_midi(&arranged.score).unwrap()).unwrap();
    assert_eq!(read_back.notes().count(), arranged.score.notes().count());
}

pub fn midi(bytes: &[u8]) {
    let Ok(mut score) = read_midi(bytes) else { return };
    let times = || score.cues.iter().map(|(seconds, _)| *seconds);
    assert!(times().all(|seconds| seconds.is_finite() && seconds >= 0.0) && times().is_sorted());
    if score.seconds() < 600.0 {
        assert_arranges(&score);
    }
    // The score is sped up to fit the blocks that are played, so that every event reaches the
    // engine.
    let squeeze = (4.0 * BLOCK as f64 / SAMPLE_RATE / score.seconds()).min(1.0);
    for (seconds, _) in &mut score.cues {
        *seconds *= squeeze;
    }
    let priority = Priority::OuterAndArpeggio;
    let for_songs = Patch {
        machine: Machine { priority, general_midi: true, ..Machine::default() },
        sound: Sound { tone_drums: true, ..Sound::default() },
    };
    for patch in [Patch::default(), for_songs] {
        let engine = Engine::new(patch, LISTING.recording().clone(), SAMPLE_RATE);
        let mut performance = Performance::new(&score, engine, SAMPLE_RATE);
        play(6, |left, right| performance.render(left, right));
    }
}

pub fn vgm(bytes: &[u8]) {
    let Ok(vgm) = Vgm::read(bytes) else { return };
    assert!(vgm.seconds().is_finite());
    let mut player = VgmPlayer::new(&vgm, &Machine::default(), SAMPLE_RATE, true, None);
    play(4, |left, right| player.render(left, right));

    let length = (vgm.seconds() > 10.0).then_some(10 * crate::formats::SAMPLE_RATE);
    let Ok((log, _)) = vgm.to_log(length) else { return };
    let framed = ChipFormat::Vgm.on_frames(Some(50)).encode(&log, &vgm.tag());
    assert!(Vgm::read(&framed.expect("a VGM has no limit").bytes).is_ok());
    assert!(Vgm::read(&vgm.with_tag(&vgm.tag())).is_ok());
    if let Ok(disc) = ChipFormat::Disc.on_frames(None).encode(&log, &vgm.tag()) {
        assert!(read_image(&disc.bytes, "ssd").is_some_and(|disc| disc.is_ok()));
    }
}

pub fn preset(bytes: &[u8]) {
    let Ok(preset) = Preset::parse(&decode_text(bytes)) else { return };
    let saved = preset.to_string();
    let again = Preset::parse(&saved).expect("a saved preset loads");
    assert!(again == preset, "{saved}\ncame back as\n{again}");
    play_keys(&mut preset.setup.engine(SAMPLE_RATE));
}

pub fn scala(bytes: &[u8]) {
    let (text, mut setup) = (decode_text(bytes), Setup::default());
    let (scale, keymap) = text.split_once("\n!keymap\n").unwrap_or((&text, &text));
    for (id, text) in [(Text::Scale, scale), (Text::Keymap, keymap)] {
        let before = setup.clone();
        if let Err(error) = id.set(&mut setup, text) {
            assert!(error.to_string().starts_with("line ") && setup == before, "{error}");
        }
    }
    for &tuning in Tuning::ALL {
        setup.patch.machine.tuning = tuning;
        play_keys(&mut setup.engine(SAMPLE_RATE));
    }
}

pub fn instrument(bytes: &[u8]) {
    let Ok(instrument) = Instrument::from_bytes(bytes, Path::new("a.dmp")) else { return };
    let mut setup = Setup::default();
    for part in [Part::One, Part::Noise] {
        setup.load_instrument(part, &instrument);
        for text in [Text::UserTable(part), Text::Notes(part), Text::Wave(part)] {
            let mut again = setup.clone();
            text.set(&mut again, &text.get(&setup)).expect("an instrument's text loads");
            assert!(again == setup, "{}", text.get(&setup));
        }
    }
    play_keys(&mut setup.engine(SAMPLE_RATE));
}

fn new_engine() -> Engine {
    Engine::new(Patch::default(), LISTING.recording().clone(), SAMPLE_RATE)
}

/// Plays and releases the lowest key, a middle key, the highest key and a drum.
fn play_keys(engine: &mut Engine) {
    for (channel, key) in [(0, 0), (1, 60), (2, 127), (9, 38)] {
        engine.handle(Event::NoteOn {
            channel: MidiChannel::new(channel),
            key,
            id: None,
            velocity: 0.8,
        });
    }
    play(2, |left, right| engine.render(left, right));
    engine.handle(Event::NoteOff(Address::default()));
    play(2, |left, right| engine.render(left, right));
}

fn play(blocks: usize, mut render: impl FnMut(&mut [f32], &mut [f32])) {
    for _ in 0..blocks {
        // The buffers start as NaN, so that a sample that is never written fails the check too.
        let (mut left, mut right) = ([f32::NAN; BLOCK], [f32::NAN; BLOCK]);
        render(&mut left, &mut right);
        assert!(left.iter().chain(&right).all(|sample| sample.is_finite()));
    }
}
