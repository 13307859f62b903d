//! Plays one key on an engine of its own, and records the level and the pitch of all that it sets off.

use std::collections::BTreeMap;

use egui::Context;

use crate::editor::state::EditorState;
use crate::export::note::MIDDLE_C;
use crate::mos::Channel;
use crate::settings::Setup;
use crate::synth::{
    Address, Band, ChannelStatus, Event, MidiChannel, NoiseType, Part, Sound, SoundId, Transport,
};

/// The samples are thrown away, and a low rate makes them quickly.
const SAMPLE_RATE: f64 = 4000.0;
/// A trace has about this many points, which is more than a plot has pixels.
const POINTS: f64 = 1200.0;
/// The plotted key stays down for this long after everything has settled.
const SETTLED_SECONDS: f64 = 0.5;
/// A source's own release is followed for this long at most.
const MAX_TAIL_SECONDS: f64 = 4.0;
/// A song changes key too often for the eye, so the plot follows keys no faster than this.
const MIN_SECONDS_PER_KEY: f64 = 0.25;
const SNARE: u8 = 38;

#[derive(Clone, Copy)]
pub struct Point {
    pub gain: f32,
    /// The pitch in semitones above the key. Noise has none unless it is tuned.
    pub semitones: Option<f32>,
}

/// What one part plays, either for the key itself or for one repeat of its echo.
pub struct Line {
    pub part: Part,
    pub is_echo: bool,
    /// A point is `None` while the line is silent.
    pub points: Vec<Option<Point>>,
}

pub struct Trace {
    pub key: u8,
    pub seconds_per_point: f32,
    pub key_up_seconds: f32,
    pub seconds: f32,
    /// The echoes come first, so that the note is drawn over them.
    pub lines: Vec<Line>,
}

/// Everything that a trace depends on.
#[derive(PartialEq)]
struct Request {
    setup: Setup,
    channel: MidiChannel,
    key: u8,
    beats_per_minute: f64,
}

/// Keeps a trace until something that it depends on changes.
#[derive(Default)]
pub struct Tracer {
    sound: SoundId,
    /// The last key that played the sound, and the time at which the plot took it up.
    key: Option<(u8, f64)>,
    last: Option<(Request, Trace)>,
}

impl Tracer {
    pub fn follow(&mut self, context: &Context, state: &EditorState) -> &Trace {
        let now = context.input(|input| input.time);
        if std::mem::replace(&mut self.sound, state.document.edited()) != self.sound {
            self.key = None;
        }
        let played = plotted_notes(state).filter(|(_, note)| note.real_age.since_key_up.is_none());
        let newest = played.min_by(|(_, a), (_, b)| a.real_age.held.total_cmp(&b.real_age.held));
        if let Some((_, note)) = newest
            && self.key.is_none_or(|(_, since)| now - since >= MIN_SECONDS_PER_KEY)
        {
            self.key = Some((note.key, now));
        }
        let setup = alone(state);
        let (channel, sound) = (state.midi_channel(), &setup.patch.sound);
        let is_kit = sound.is_all_noise() && sound.noise_type == NoiseType::DrumKit;
        let key = self.key.map_or(if is_kit { SNARE } else { MIDDLE_C }, |(key, _)| key);
        let tempo = state.report.beats_per_minute;
        let beats_per_minute = tempo.unwrap_or(Transport::default().beats_per_minute).round();
        let request = Request { setup, channel, key, beats_per_minute };

        self.last.take_if(|(last, _)| *last != request);
        let (_, trace) = self.last.get_or_insert_with(|| {
            let trace = request.render();
            (request, trace)
        });
        trace
    }
}

/// Returns the sounding notes that the plots stand for, which leaves out the drums of a sound with tones.
pub fn plotted_notes(state: &EditorState) -> impl Iterator<Item = (Channel, ChannelStatus)> {
    let is_all_noise = state.document.setup.patch.sound.is_all_noise();
    state.notes().filter(move |(_, note)| is_all_noise || note.part != Part::Noise)
}

/// Returns the edited sound without the rest of its band, and with its channel's present program.
pub fn alone(state: &EditorState) -> Setup {
    let (mut setup, channel) = (state.document.setup.clone(), state.midi_channel());
    setup.band = Band::default();
    if let Some(program) = state.report.midi_channels[channel].program {
        setup.patch.machine.programs[channel] = program;
    }
    setup
}

impl Request {
    fn render(&self) -> Trace {
        let (&Self { channel, key, beats_per_minute, .. }, patch) = (self, &self.setup.patch);
        let held = held_seconds(&patch.sound);
        let echo = patch.sound.echo.time.beats().unwrap_or(0.0) * 60.0 / beats_per_minute;
        let release = f64::from(patch.sound.adsr.release_ms) / 1000.0;
        let expected = held + release + echo * f64::from(patch.sound.echo.repeats);
        let frames = ((expected + SETTLED_SECONDS) * SAMPLE_RATE / POINTS).ceil() as usize;
        let step = frames as f64 / SAMPLE_RATE;
        let key_up = (held / step).round() as usize;

        let mut engine = self.setup.engine(SAMPLE_RATE);
        engine.set_transport(Transport { playing: true, beats_per_minute, beats: Some(0.0) });
        engine.handle(Event::NoteOn { channel, key, id: None, velocity: 1.0 });
        let key_hz = patch.machine.a4_hz * ((f32::from(key) - 69.0) / 12.0).exp2();
        let (mut left, mut right) = (vec![0.0; frames], vec![0.0; frames]);
        let (mut lines, mut length) = (BTreeMap::<_, Line>::new(), key_up);
        for index in 0..((expected + MAX_TAIL_SECONDS) / step) as usize {
            if index == key_up {
                engine.handle(Event::NoteOff(Address::key(channel, key)));
            }
            engine.render(&mut left, &mut right);
            if index > key_up && !engine.is_playing() {
                break;
            }
            for heard in engine.sounding() {
                let (part, is_echo) = (heard.part, heard.repeat > 0);
                let order = (std::cmp::Reverse(heard.repeat), part as u8, heard.hz.is_some());
                let line = lines.entry(order).or_insert(Line { part, is_echo, points: Vec::new() });
                let semitones = heard.hz.map(|hz| 12.0 * (hz / key_hz).log2());
                line.points.resize(index, None);
                line.points.push(Some(Point { gain: heard.gain, semitones }));
                length = length.max(index + 1);
            }
        }
        Trace {
            key,
            seconds_per_point: step as f32,
            key_up_seconds: (key_up as f64 * step) as f32,
            seconds: (length as f64 * step) as f32,
            lines: lines.into_values().collect(),
        }
    }
}

fn held_seconds(sound: &Sound) -> f64 {
    let decay = if sound.adsr.sustain_percent < 100.0 { sound.adsr.decay_ms } else { 0.0 };
    let fade_in = if sound.vibrato_percent > 0.0 { sound.vibrato_delay_ms } else { 0.0 };
    f64::from(fade_in.max(sound.adsr.attack_ms + decay)) / 1000.0 + SETTLED_SECONDS
}
