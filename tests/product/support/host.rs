//! A small CLAP host, which loads the library that Cargo has just built, or else `BEEBTONE_CLAP`.

use std::collections::VecDeque;
use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::ffi::CString;
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use clack_extensions::audio_ports_config::PluginAudioPortsConfig;
use clack_extensions::params::{ParamInfoBuffer, PluginParams};
use clack_extensions::state::PluginState;
use clack_extensions::tail::{PluginTail, TailLength};
use clack_host::events::Match;
use clack_host::prelude::*;
use serde_json::Value;

use super::audio::Audio;
pub use super::events::Input;
use super::events::{Outbox, transport_event};
use super::listener::{Listener, Log};

const MAX_FRAMES: usize = 16_384;

pub static ENTRY: LazyLock<PluginEntry> = LazyLock::new(|| {
    let library = std::env::current_exe()
        .unwrap()
        .with_file_name(format!("{DLL_PREFIX}beebtone{DLL_SUFFIX}"));
    let library = std::env::var_os("BEEBTONE_CLAP").map_or(library, Into::into);
    // SAFETY: the library is this crate's own plugin.
    unsafe { PluginEntry::load(library) }.unwrap()
});

/// The framework's hash of a parameter's id, which is what a host saves.
pub fn clap_id(id: &str) -> ClapId {
    ClapId::new(
        id.bytes().fold(0_u32, |hash, byte| hash.wrapping_mul(31).wrapping_add(byte.into()))
            & !(1 << 31),
    )
}

/// Addresses a note by its channel, key and note id. For each of them, −1 is a wildcard.
pub fn address(channel: i16, key: i16, id: i32) -> Pckn {
    Pckn::new(
        0_u16,
        Match::<u16>::from_raw(channel),
        Match::<u16>::from_raw(key),
        Match::<u32>::from_raw(id),
    )
}

pub struct Param {
    pub id: ClapId,
    pub name: String,
    pub group: String,
    pub max: f64,
    pub default: f64,
}

pub struct Host {
    pub block_frames: usize,
    /// The tempo in BPM and the position in beats, or `None` while the transport is stopped.
    pub transport: Option<(f64, f64)>,
    pub status: ProcessStatus,
    /// If this is `Some`, the duration of each `process` call is added to it.
    pub timings: Option<Vec<Duration>>,
    /// Whether the host sleeps for each block's duration before it, as an audio thread does.
    pub is_paced: bool,
    /// The frame and the address of each `NOTE_END` that the plugin has sent.
    pub note_ends: Vec<(usize, Pckn)>,
    /// Whether the host has no room for the plugin's events.
    pub refuses_events: bool,
    /// The number of stereo outputs. It is 1, for the mix, unless separate outputs are chosen.
    output_count: usize,
    rate: f64,
    frame: usize,
    /// The frame at which the next input will be sent to the plugin.
    cursor: usize,
    queue: VecDeque<(usize, Input)>,
    processor: Option<StartedPluginAudioProcessor<Listener>>,
    pub instance: PluginInstance<Listener>,
}

impl Host {
    pub fn inactive() -> Self {
        let info = HostInfo::new("Beebtone tests", "", "", "1").unwrap();
        Self {
            block_frames: 256,
            transport: None,
            status: ProcessStatus::Continue,
            timings: None,
            is_paced: false,
            note_ends: Vec::new(),
            refuses_events: false,
            output_count: 1,
            rate: 0.0,
            frame: 0,
            cursor: 0,
            queue: VecDeque::new(),
            processor: None,
            instance: PluginInstance::new(
                |_| Log::default(),
                |log| log,
                &ENTRY,
                c"org.beebtone.beebtone",
                &info,
            )
            .unwrap(),
        }
    }

    /// Returns a host whose plugin is running at 48 kHz, with these parameters set.
    pub fn with(settings: &[(&str, &str)]) -> Self {
        let mut host = Self::inactive();
        host.activate(48_000.0);
        for (id, value) in settings {
            host.set(id, value);
        }
        host
    }

    pub fn activate(&mut self, rate: f64) -> &mut Self {
        self.deactivate();
        let config = PluginAudioConfiguration {
            sample_rate: rate,
            min_frames_count: 1,
            max_frames_count: MAX_FRAMES as u32,
        };
        self.processor =
            Some(self.instance.activate(|log, _| log, config).unwrap().start_processing().unwrap());
        self.rate = rate;
        self
    }

    /// Chooses the layout that has an output for each part after the mix.
    pub fn separate_outputs(&mut self) -> &mut Self {
        self.deactivate();
        let layouts: PluginAudioPortsConfig =
            self.instance.plugin_shared_handle().get_extension().unwrap();
        layouts.select(&self.instance.plugin_handle(), ClapId::new(1)).unwrap();
        self.output_count = 5;
        self.activate(self.rate)
    }

    pub fn deactivate(&mut self) {
        if let Some(processor) = self.processor.take() {
            self.instance.deactivate(processor.stop_processing());
        }
    }

    pub fn reset(&mut self) -> &mut Self {
        self.processor.as_mut().unwrap().reset();
        self
    }

    /// Delays all later inputs by this many frames.
    pub fn wait_frames(&mut self, frames: usize) -> &mut Self {
        self.cursor += frames;
        self
    }

    pub fn wait(&mut self, seconds: f64) -> &mut Self {
        self.wait_frames((seconds * self.rate).round() as usize)
    }

    pub fn send(&mut self, input: Input) -> &mut Self {
        self.queue.push_back((self.cursor, input));
        self
    }

    pub fn midi(&mut self, bytes: [u8; 3]) -> &mut Self {
        self.send(Input::Midi(bytes))
    }

    pub fn sysex(&mut self, bytes: &[u8]) -> &mut Self {
        self.send(Input::SysEx(bytes.into()))
    }

    pub fn press(&mut self, keys: &[u8]) -> &mut Self {
        keys.iter().fold(self, |host, key| host.midi([0x90, *key, 127]))
    }

    pub fn lift(&mut self, keys: &[u8]) -> &mut Self {
        keys.iter().fold(self, |host, key| host.midi([0x80, *key, 0]))
    }

    pub fn controller(&mut self, number: u8, value: u8) -> &mut Self {
        self.midi([0xb0, number, value])
    }

    /// Automates a parameter, to a value as a user would type it.
    pub fn set(&mut self, id: &str, text: &str) -> &mut Self {
        let value = self.parse(clap_id(id), text).unwrap_or_else(|| panic!("{id} refused {text}"));
        self.send(Input::Param(clap_id(id), value))
    }

    /// Runs the plugin, and returns its main output.
    pub fn run(&mut self, seconds: f64) -> Audio {
        self.run_all(seconds).swap_remove(0)
    }

    /// Runs the plugin, and returns each of its outputs.
    pub fn run_all(&mut self, seconds: f64) -> Vec<Audio> {
        let (frames, count) = ((seconds * self.rate).round() as usize, self.output_count);
        let mut heard = vec![Audio { left: Vec::new(), right: Vec::new(), rate: self.rate }; count];
        let mut blocks = vec![[(); 2].map(|()| vec![0.0; self.block_frames]); count];
        let (mut ports, mut events) =
            (AudioPorts::with_capacity(2 * count, count), EventBuffer::new());
        while heard[0].left.len() < frames {
            let (start, frames) = (self.frame, self.block_frames.min(frames - heard[0].left.len()));
            if self.is_paced {
                std::thread::sleep(Duration::from_secs_f64(frames as f64 / self.rate));
            }
            // The buffers are spoilt first, to show up any sample that the plugin fails to write.
            for side in blocks.as_flattened_mut() {
                side.fill(f32::NAN);
            }
            let due = self.queue.partition_point(|(frame, _)| *frame < start + frames);
            let inputs: Vec<_> = self.queue.drain(..due).collect();
            events.clear();
            for (frame, input) in inputs.iter() {
                input.add_to(&mut events, (frame - start) as u32);
            }
            let mut outputs = ports.with_output_buffers(blocks.iter_mut().map(|block| {
                let sides = block.iter_mut().map(|side| &mut side[..frames]);
                AudioPortBuffer {
                    latency: 0,
                    channels: AudioPortBufferType::f32_output_only(sides),
                }
            }));
            let transport = transport_event(0, self.transport);
            let processor = self.processor.as_mut().unwrap();
            let mut sent = Outbox { events: Vec::new(), is_full: self.refuses_events };
            processor.access_shared_handler(|log| log.set_processing(true));

            let started = Instant::now();
            let inputs = InputAudioBuffers::empty();
            let status = processor.process(
                &inputs,
                &mut outputs,
                &events.as_input(),
                &mut OutputEvents::from_buffer(&mut sent),
                None,
                Some(&transport),
            );
            let elapsed = started.elapsed();
            if let Some(timings) = &mut self.timings {
                timings.push(elapsed);
            }
            self.status = status.unwrap();
            processor.access_shared_handler(|log| log.set_processing(false));
            self.note_ends.extend(sent.events.iter().map(|(time, note)| (start + time, *note)));

            for (audio, [left, right]) in heard.iter_mut().zip(&blocks) {
                audio.left.extend(&left[..frames]);
                audio.right.extend(&right[..frames]);
            }
            self.frame += frames;
            if let Some((tempo, beats)) = &mut self.transport {
                *beats += frames as f64 / self.rate * *tempo / 60.0;
            }
            self.answer_callback();
        }
        self.cursor = self.cursor.max(self.frame);
        heard
    }

    /// Returns a short stretch of the output, after time for the last change to settle.
    pub fn hear(&mut self) -> Audio {
        self.run(0.3).after(0.1)
    }

    /// Calls the plugin on the main thread, if it has asked for that.
    pub fn answer_callback(&mut self) {
        if self.instance.access_shared_handler(|log| log.take_callback_request()) {
            self.instance.call_on_main_thread_callback();
        }
    }

    pub fn tail(&mut self) -> TailLength {
        let tail: PluginTail = self.instance.plugin_shared_handle().get_extension().unwrap();
        tail.get(&self.processor.as_mut().unwrap().plugin_handle())
    }

    fn params_extension(&self) -> PluginParams {
        self.instance.plugin_shared_handle().get_extension().unwrap()
    }

    pub fn params(&mut self) -> Vec<Param> {
        let (params, plugin) = (self.params_extension(), self.instance.plugin_handle());
        let param = |index| {
            let mut buffer = ParamInfoBuffer::new();
            let info = params.get_info(&plugin, index, &mut buffer).unwrap();
            let [name, group] =
                [info.name, info.module].map(|bytes| String::from_utf8(bytes.into()).unwrap());
            Param { id: info.id, name, group, max: info.max_value, default: info.default_value }
        };
        (0..params.count(&plugin)).map(param).collect()
    }

    pub fn parse(&mut self, id: ClapId, text: &str) -> Option<f64> {
        self.params_extension().text_to_value(
            &self.instance.plugin_handle(),
            id,
            &CString::new(text).unwrap(),
        )
    }

    pub fn format(&mut self, id: ClapId, value: f64) -> String {
        let mut buffer = [0; 128];
        let text = self.params_extension().value_to_text(
            &self.instance.plugin_handle(),
            id,
            value,
            &mut buffer,
        );
        String::from_utf8(text.unwrap().into()).unwrap()
    }

    /// A parameter's value, as the host shows it.
    pub fn shown(&mut self, id: &str) -> String {
        let value = self.params_extension().get_value(&self.instance.plugin_handle(), clap_id(id));
        self.format(clap_id(id), value.unwrap())
    }

    fn state_extension(&self) -> PluginState {
        self.instance.plugin_shared_handle().get_extension().unwrap()
    }

    /// Returns the plugin's state. The framework writes it as a length and then JSON.
    pub fn save(&mut self) -> Value {
        let mut bytes = Vec::new();
        self.state_extension().save(&self.instance.plugin_handle(), &mut bytes).unwrap();
        serde_json::from_slice(&bytes[8..]).unwrap()
    }

    pub fn load(&mut self, state: &Value) -> &mut Self {
        let json = state.to_string();
        assert!(self.load_bytes(&[&(json.len() as u64).to_le_bytes(), json.as_bytes()].concat()));
        self
    }

    pub fn load_bytes(&mut self, mut bytes: &[u8]) -> bool {
        self.state_extension().load(&self.instance.plugin_handle(), &mut bytes).is_ok()
    }

    /// Sets a table, a graph or the listing, by editing the saved state and loading it again.
    pub fn set_text(&mut self, id: &str, text: &str) -> &mut Self {
        let mut state = self.save();
        assert!(state["fields"][id].is_string(), "there is no text {id}");
        state["fields"][id] = text.into();
        self.load(&state)
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        self.deactivate();
    }
}
