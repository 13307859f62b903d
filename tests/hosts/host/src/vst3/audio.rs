//! The VST3's process call, in each shape that hosts give it.

use std::ptr::{null, null_mut};

use vst3::Steinberg::Vst::Event_::EventTypes_::{
    kDataEvent, kNoteExpressionValueEvent, kNoteOffEvent, kNoteOnEvent,
};
use vst3::Steinberg::Vst::*;
use vst3::{ComPtr, ComWrapper};

use super::lists::{Change, Changes, Events};
use super::{pointer_to, succeed};
use crate::plugin::{self, BLOCK_FRAMES, Input, Processor};

/// The output buffers that a call passes. All but the first kind are ways to send events without
/// asking for sound.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Outputs {
    #[default]
    Stereo,
    NoSamples,
    NoBus,
    NoChannels,
    /// What a host may pass for a bus that it has switched off.
    NullChannels,
}

#[derive(Default)]
pub struct Call {
    outputs: Outputs,
    events: Vec<Event>,
    changes: Vec<ComWrapper<Change>>,
    is_stopped: bool,
    frame: i32,
}

impl Call {
    pub fn with(outputs: Outputs) -> Self {
        Self { outputs, ..Self::default() }
    }

    /// Gives this sample offset to the events and changes that are added from now on.
    pub fn at(self, frame: i32) -> Self {
        Self { frame, ..self }
    }

    pub fn press(self, key: u8) -> Self {
        self.note_on(key, -1, 0.0)
    }

    pub fn note_on(self, key: u8, id: i32, cents: f32) -> Self {
        let pitch = key.into();
        let note =
            NoteOnEvent { channel: 0, pitch, tuning: cents, velocity: 1.0, length: 0, noteId: id };
        self.event(kNoteOnEvent, Event__type0 { noteOn: note })
    }

    pub fn express(self, id: i32, kind: NoteExpressionTypeID, value: f64) -> Self {
        let expression = NoteExpressionValueEvent { typeId: kind, noteId: id, value };
        self.event(kNoteExpressionValueEvent, Event__type0 { noteExpressionValue: expression })
    }

    pub fn lift(self, key: u8) -> Self {
        let pitch = key.into();
        let note = NoteOffEvent { channel: 0, pitch, velocity: 0.0, noteId: -1, tuning: 0.0 };
        self.event(kNoteOffEvent, Event__type0 { noteOff: note })
    }

    pub fn empty_sysex(self) -> Self {
        self.event(
            kDataEvent,
            Event__type0 { data: DataEvent { size: 0, r#type: 0, bytes: null() } },
        )
    }

    pub fn sysex(self, bytes: &'static [u8]) -> Self {
        let data = DataEvent { size: bytes.len() as u32, r#type: 0, bytes: bytes.as_ptr() };
        self.event(kDataEvent, Event__type0 { data })
    }

    pub fn with_transport_stopped(self) -> Self {
        Self { is_stopped: true, ..self }
    }

    pub fn set(mut self, id: ParamID, value: f64) -> Self {
        self.changes.push(ComWrapper::new(Change(id, value, self.frame)));
        self
    }

    fn event(mut self, kind: Event_::EventTypes, body: Event__type0) -> Self {
        self.events.push(Event {
            busIndex: 0,
            sampleOffset: self.frame,
            ppqPosition: 0.0,
            flags: 0,
            r#type: kind as u16,
            __field0: body,
        });
        self
    }
}

pub struct Audio(pub ComPtr<IAudioProcessor>);

impl Audio {
    /// Makes one process call. Returns the block's peak level if the call asks for sound.
    pub fn call(&self, call: Call) -> Option<f32> {
        self.block(call).map(|block| plugin::peak(&block))
    }

    /// Makes the call and then empty ones, `blocks` in all, and returns the left side of the sound.
    pub fn record(&self, call: Call, blocks: usize) -> Vec<f32> {
        let is_stopped = call.is_stopped;
        let rest = std::iter::repeat_with(|| Call { is_stopped, ..Call::default() });
        let calls = std::iter::once(call).chain(rest).take(blocks);
        calls.flat_map(|call| self.block(call).unwrap()[0]).collect()
    }

    fn block(&self, call: Call) -> Option<[[f32; BLOCK_FRAMES]; 2]> {
        let mut block = plugin::unwritten_block();
        let mut channels = block.each_mut().map(|side| side.as_mut_ptr());
        if matches!(call.outputs, Outputs::NoChannels | Outputs::NullChannels) {
            channels = [null_mut(); 2];
        }
        let mut bus = AudioBusBuffers {
            numChannels: if call.outputs == Outputs::NoChannels { 0 } else { 2 },
            silenceFlags: 0,
            __field0: AudioBusBuffers__type0 { channelBuffers32: channels.as_mut_ptr() },
        };
        let events = ComWrapper::new(Events(call.events));
        let changes = ComWrapper::new(Changes(call.changes));
        let has_bus = call.outputs != Outputs::NoBus;
        let has_sound = call.outputs == Outputs::Stereo;
        // SAFETY: `ProcessContext` holds only numbers, for which zeros are valid.
        let mut playing: ProcessContext = unsafe { std::mem::zeroed() };
        playing.state =
            if call.is_stopped { 0 } else { ProcessContext_::StatesAndFlags_::kPlaying as _ };
        let mut data = ProcessData {
            processMode: ProcessModes_::kRealtime as i32,
            symbolicSampleSize: SymbolicSampleSizes_::kSample32 as i32,
            numSamples: if call.outputs == Outputs::NoSamples { 0 } else { BLOCK_FRAMES as i32 },
            numInputs: 0,
            numOutputs: has_bus.into(),
            inputs: null_mut(),
            outputs: if has_bus { &raw mut bus } else { null_mut() },
            inputParameterChanges: pointer_to(&changes),
            outputParameterChanges: null_mut(),
            inputEvents: pointer_to(&events),
            outputEvents: null_mut(),
            processContext: if has_sound { &raw mut playing } else { null_mut() },
        };
        // SAFETY: all that `data` points to outlives the call.
        succeed(unsafe { self.0.process(&mut data) });
        has_sound.then_some(block)
    }

    /// Processes enough blocks for any release to end, and returns the last block's peak level.
    pub fn settled_peak(&self) -> f32 {
        (0..400).fold(0.0, |_, _| self.call(Call::default()).unwrap())
    }
}

impl Processor for Audio {
    fn process(&mut self, inputs: &[Input]) -> f32 {
        let mut call = Call::default();
        for input in inputs {
            call = match *input {
                Input::Press(key) => call.press(key),
                Input::Automate(id, value) => call.set(plugin::hash(id), value),
                Input::Modulate(..) => unimplemented!("VST3 has no modulation"),
            };
        }
        self.call(call).unwrap()
    }
}
