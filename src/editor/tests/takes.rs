//! A take saves what was heard: random performances are played with `real_chip` on, and the file
//! from the Record page is compared with the writes that the plugin's own engine made.

use egui_kittest::kittest::Queryable;
use fastrand::Rng;
use nice_plug::prelude::{NoteEvent, PluginApi};

use super::record::{note_event, saved_log};
use super::rig::{Rig, SAMPLE_RATE};
use crate::chip::{Generator, LoggedWrite, MAX_CHIPS, Registers};
use crate::formats;
use crate::plugin::HostSysEx;
use crate::settings::params::SPECS;
use crate::settings::presets::Library;
use crate::settings::{Setup, Text};
use crate::synth::{Machine, Model, Part, Patch, Transport};

type HostEvent = NoteEvent<HostSysEx>;

/// The parameters that a file cannot follow. The page names those changes instead.
const FIXED: [&str; 5] = ["real_chip", "variant", "soft_bass", "bypass", "chips"];
const TICK_FRAMES: u32 = SAMPLE_RATE as u32 / 100;

/// The attenuation of each generator that sounds, and what sets its pitch.
type Heard = [Option<(u8, u8, u16)>; 4];

/// Leaves out the registers that are not heard, which may be left over from before a take.
pub fn heard(registers: &Registers) -> Heard {
    Generator::ALL.map(|generator| {
        let (level, noise) = (registers.attenuation(generator), registers.noise_control());
        let period = |tone| registers.period(tone).count();
        let (kind, period) = match generator {
            Generator::Noise if noise.follows_tone() => {
                (noise.bits(), period(crate::mos::Channel::One.generator()))
            }
            Generator::Noise => (noise.bits(), 0),
            tone => (0, period(tone)),
        };
        (!level.is_off()).then_some((level.steps(), kind, period))
    })
}

/// Takes each write as its sample, chip and byte. Returns every change in what a chip plays.
fn changes(writes: &[(u32, usize, u8)]) -> Vec<(u32, usize, Heard)> {
    let mut chips = [Registers::default(); MAX_CHIPS];
    let mut changes = Vec::new();
    for moment in writes.chunk_by(|a, b| a.0 == b.0) {
        let before = chips;
        for &(_, chip, byte) in moment {
            chips[chip].write(byte);
        }
        let changed = (0..MAX_CHIPS).filter(|chip| heard(&chips[*chip]) != heard(&before[*chip]));
        changes.extend(changed.map(|chip| (moment[0].0, chip, heard(&chips[chip]))));
    }
    changes
}

struct Player {
    rig: Rig,
    rng: Rng,
    frame: u64,
    keys: Vec<u8>,
}

impl Player {
    /// The rig's own blocks forbid allocation, which the engine's log needs.
    fn play(&mut self, frames: u32, events: Vec<HostEvent>) {
        let Rig { host, processor, transport, .. } = &mut self.rig;
        host.deliver();
        let [mut left, mut right] = [(); 2].map(|()| vec![0.0; frames as usize]);
        processor.process(&mut [&mut left, &mut right], &mut [], *transport, events.into_iter());
        self.frame += u64::from(frames);
        if let Some(beats) = &mut transport.beats {
            *beats +=
                f64::from(frames) / f64::from(SAMPLE_RATE) * transport.beats_per_minute / 60.0;
        }
    }

    /// Clicks a button while no audio runs, so that the test knows the block in which it acts.
    fn click(&mut self, name: &str) {
        self.rig.harness.run_steps(2);
        self.rig.harness.get_by_label(name).click();
        self.rig.harness.run_steps(2);
    }

    fn load_preset(&mut self) {
        let files = Library { user_folder: None }.entries();
        let setup = self.rng.choice(&files).unwrap().load().unwrap().setup;
        self.load(setup);
    }

    fn load(&mut self, setup: Setup) {
        let (chips, model) = (setup.patch.machine.chips.min(2), Model::BbcMicro);
        let machine =
            Machine { real_chip: true, soft_bass: false, chips, model, ..setup.patch.machine };
        self.rig.load(Setup { patch: Patch { machine, ..setup.patch }, ..setup });
    }

    fn controller(&mut self, timing: u32) -> HostEvent {
        let value = f32::from(self.rng.u8(..128)) / 127.0;
        match self.rng.choice([1, 7, 11, 64, 64, 66, 0]).unwrap() {
            0 => NoteEvent::MidiPitchBend { timing, channel: 0, value },
            cc => NoteEvent::MidiCC { timing, channel: 0, cc, value: value.max(0.2) },
        }
    }

    fn press(&mut self, timing: u32) -> HostEvent {
        let key = self.rng.u8(40..90);
        self.keys.push(key);
        note_event(timing, key, 0.4 + 0.6 * self.rng.f32())
    }

    fn change_something(&mut self) {
        match self.rng.u8(..24) {
            0 => self.load_preset(),
            1 => self.rig.transport.beats_per_minute = 60.0 + 140.0 * self.rng.f64(),
            2 => self.rig.transport.beats = self.rig.transport.beats.map(|_| 8.0 * self.rng.f64()),
            3 => {
                let edits = [
                    (Text::Notes(Part::One), "| 0 5 9"),
                    (Text::UserTable(Part::One), "02 FE 24 96 FD 09 FF"),
                    (Text::SysExTable, "FE 01 33 FF"),
                    (Text::Graph(0), "(0,45ms) (255,1s) (0,0)"),
                    (Text::Scale, "Fifths\n2\n9/8\n3/2"),
                    (Text::Listing, "10 SOUND 1,-12,80,3:SOUND 1,-9,90,4"),
                ];
                let (text, value) = self.rng.choice(edits).unwrap();
                self.rig.shared.edit_texts(|setup| text.set(setup, value).unwrap());
            }
            4..10 => {
                let index = self.rng.usize(..SPECS.len());
                if !FIXED.contains(&SPECS[index].id.as_str()) {
                    self.rig.host.automate(self.rig.shared.params[index].as_ptr(), self.rng.f32());
                }
            }
            _ => {}
        }
    }

    fn play_random_block(&mut self) {
        let (frames, mut events) = (self.rng.u32(1..4000), Vec::new());
        for _ in 0..self.rng.u8(..3) {
            let timing = self.rng.u32(..frames);
            events.push(match self.rng.usize(..6) {
                0 => self.controller(timing),
                choice if choice <= self.keys.len() => note_event(timing, self.keys.remove(0), 0.0),
                _ => self.press(timing),
            });
        }
        events.sort_by_key(NoteEvent::timing);
        self.change_something();
        self.play(frames, events);
    }
}

/// Plays all that comes before Arm, and returns whether it leaves keys down.
fn lead_in(player: &mut Player) -> bool {
    let holds_keys = player.rng.u8(..3) == 0;
    if holds_keys {
        // A take starts held keys again, so it is exact only if no time has passed for them.
        player.load(Setup::default());
        player.play(TICK_FRAMES, Vec::new());
        let pedal = NoteEvent::MidiCC { timing: 0, channel: 0, cc: 64, value: 1.0 };
        let keys = [player.press(0), note_event(0, 95, 1.0), note_event(0, 95, 0.0)];
        player.play(0, [pedal].into_iter().chain(keys).collect());
    } else {
        player.load_preset();
        let hush = NoteEvent::MidiCC { timing: 900, channel: 0, cc: 120, value: 0.0 };
        player.play(5 * TICK_FRAMES, vec![note_event(0, 50, 1.0), hush]);
        let controllers = (0..3).map(|_| player.controller(0)).collect();
        player.play(5 * TICK_FRAMES, controllers);
    }
    holds_keys
}

#[test]
fn a_take_has_the_writes_that_were_heard() {
    let mut compared = 0;
    for seed in 0..24 {
        let (rig, rng) = (Rig::on_page("Record"), Rng::with_seed(seed));
        let mut player = Player { rig, rng, frame: 0, keys: Vec::new() };
        // The log counts from the engine's first frame, so the test starts with a new engine.
        assert!(player.rig.processor.activate(PluginApi::Clap, SAMPLE_RATE));
        player.rig.processor.engine_mut().start_log();
        if player.rng.bool() {
            player.rig.transport =
                Transport { playing: true, beats_per_minute: 110.0, beats: Some(0.3) };
        }
        let holds_keys = lead_in(&mut player);

        player.click("Arm");
        let start = player.frame;
        let first_note = player.press(0);
        player.play(100, if holds_keys { Vec::new() } else { vec![first_note] });
        (0..120).for_each(|_| player.play_random_block());
        player.click("Stop recording");
        player.play(100, Vec::new());

        let in_file = |frame: u64| {
            let frames = frame.saturating_sub(start) as f64;
            (frames * f64::from(formats::SAMPLE_RATE) / f64::from(SAMPLE_RATE)).round() as u32
        };
        let (stop, rig) = (in_file(player.frame), &mut player.rig);
        let timed = |LoggedWrite { frame, chip, byte }| (in_file(frame), chip, byte);
        let live: Vec<_> = rig.processor.engine_mut().drain_log().map(timed).collect();
        assert!(rig.processor.activate(PluginApi::Clap, SAMPLE_RATE));
        rig.wait();
        assert_eq!(rig.shows_text("began among earlier notes"), holds_keys, "seed {seed}");

        let saved = saved_log(rig).writes.into_iter();
        let saved: Vec<_> = saved.map(|it| (it.sample, it.chip.into(), it.byte)).collect();
        let [mut live, mut saved] = [live, saved].map(|writes| changes(&writes));
        // The file lets go of the keys that were down at Stop, and ends in silence.
        assert_eq!(saved.last().unwrap().2, [None; 4], "seed {seed}");
        for changes in [&mut live, &mut saved] {
            changes.retain(|(sample, ..)| *sample < stop);
        }
        let difference = live.iter().zip(&saved).find(|(live, saved)| live != saved);
        assert_eq!((difference, live.len()), (None, saved.len()), "seed {seed}");
        compared += live.len();
    }
    assert!(compared > 2000, "{compared}");
}
