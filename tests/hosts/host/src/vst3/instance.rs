//! One instance of the VST3, as the main thread sees it.

use std::ptr::null_mut;

use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{ComPtr, ComWrapper};

use super::audio::Audio;
use super::frame::{Frame, Handler};
use super::stream::Stream;
use super::{pointer_to, succeed};
use crate::plugin::{BLOCK_FRAMES, Plugin, Processor, Size, hash};

pub struct Instance {
    view: Option<ComPtr<IPlugView>>,
    component: ComPtr<IComponent>,
    controller: ComPtr<IEditController>,
    pub processor: ComPtr<IAudioProcessor>,
    pub frame: ComWrapper<Frame>,
    handler: ComWrapper<Handler>,
}

impl Instance {
    pub fn new(component: ComPtr<IComponent>) -> Self {
        let controller = component.cast::<IEditController>().unwrap();
        let handler = ComWrapper::new(Handler::default());
        // SAFETY: the plugin needs no context, and keeps its own reference to the handler.
        unsafe {
            succeed(component.initialize(null_mut()));
            succeed(controller.setComponentHandler(pointer_to(&handler)));
        }
        let (processor, frame) = (component.cast().unwrap(), ComWrapper::new(Frame::default()));
        Self { view: None, component, controller, processor, frame, handler }
    }

    pub fn start(&mut self, rate: f64) -> Audio {
        let mut setup = ProcessSetup {
            processMode: ProcessModes_::kRealtime as i32,
            symbolicSampleSize: SymbolicSampleSizes_::kSample32 as i32,
            maxSamplesPerBlock: BLOCK_FRAMES as i32,
            sampleRate: rate,
        };
        // SAFETY: the setup outlives the call, and this is the order that VST3 asks for.
        unsafe {
            succeed(self.processor.setupProcessing(&mut setup));
            succeed(self.component.setActive(1));
            succeed(self.processor.setProcessing(1));
        }
        Audio(self.processor.clone())
    }

    /// The parameter that stands for a MIDI controller on the first channel.
    pub fn parameter_for(&self, controller: i16) -> ParamID {
        let (mapping, mut id) = (self.controller.cast::<IMidiMapping>().unwrap(), 0);
        // SAFETY: the id outlives the call.
        succeed(unsafe { mapping.getMidiControllerAssignment(0, 0, controller, &mut id) });
        id
    }

    /// Returns the id of each parameter that is flagged as the host's bypass.
    pub fn bypass_parameters(&self) -> Vec<ParamID> {
        // SAFETY: zeros are a valid `ParameterInfo`, and it outlives the calls.
        unsafe {
            let mut info: ParameterInfo = std::mem::zeroed();
            let flagged = (0..self.controller.getParameterCount()).filter_map(|index| {
                succeed(self.controller.getParameterInfo(index, &mut info));
                (info.flags & ParameterInfo_::ParameterFlags_::kIsBypass != 0).then_some(info.id)
            });
            flagged.collect()
        }
    }

    pub fn note_expressions(&self) -> Vec<NoteExpressionTypeInfo> {
        let expressions = self.controller.cast::<INoteExpressionController>().unwrap();
        // SAFETY: zeros are a valid `NoteExpressionTypeInfo`, and it outlives the call.
        unsafe {
            let info = |index| {
                let mut info = std::mem::zeroed();
                succeed(expressions.getNoteExpressionInfo(0, 0, index, &mut info));
                info
            };
            (0..expressions.getNoteExpressionCount(0, 0)).map(info).collect()
        }
    }

    /// Returns the value, from 0 to 1, that a parameter takes when this text is typed for it.
    pub fn typed(&self, id: &str, text: &str) -> ParamValue {
        let (mut text, mut value) = (text.encode_utf16().chain([0]).collect::<Vec<_>>(), 0.0);
        // SAFETY: the text ends with a zero, and it and the value outlive the call.
        succeed(unsafe {
            self.controller.getParamValueByString(hash(id), text.as_mut_ptr(), &mut value)
        });
        value
    }

    fn new_view(&self) -> ComPtr<IPlugView> {
        // SAFETY: the name is a C string, and the reference that comes back is ours.
        unsafe { ComPtr::from_raw(self.controller.createView(ViewType::kEditor)) }.unwrap()
    }
}

impl Plugin for Instance {
    fn activate(&mut self, rate: f64) -> Box<dyn Processor> {
        Box::new(self.start(rate))
    }

    fn deactivate(&mut self) {
        // SAFETY: nothing is processing.
        unsafe {
            succeed(self.processor.setProcessing(0));
            succeed(self.component.setActive(0));
        }
    }

    fn save(&mut self) -> Vec<u8> {
        let stream = ComWrapper::new(Stream::holding(&[]));
        // SAFETY: the stream outlives the call.
        succeed(unsafe { self.component.getState(pointer_to(&stream)) });
        stream.bytes()
    }

    fn load(&mut self, json: &[u8]) {
        let stream = ComWrapper::new(Stream::holding(json));
        // SAFETY: the stream outlives the call.
        succeed(unsafe { self.component.setState(pointer_to(&stream)) });
    }

    fn open_editor(&mut self, parent: u32) {
        let view = self.new_view();
        // SAFETY: the view keeps its own reference to the frame, and an X window is only a number.
        unsafe {
            succeed(view.setFrame(pointer_to(&self.frame)));
            succeed(view.attached(parent as usize as *mut _, kPlatformTypeX11EmbedWindowID));
        }
        self.view = Some(view);
    }

    fn probe_editor(&mut self) -> Size {
        let mut rect = ViewRect { left: 0, top: 0, right: 0, bottom: 0 };
        // SAFETY: the rectangle outlives the call.
        succeed(unsafe { self.new_view().getSize(&mut rect) });
        [rect.right as u32, rect.bottom as u32]
    }

    fn resize_editor(&mut self, [width, height]: Size) -> bool {
        let view = self.view.as_ref().unwrap();
        let mut rect = ViewRect { left: 0, top: 0, right: width as i32, bottom: height as i32 };
        // SAFETY: the rectangle outlives the calls.
        unsafe {
            view.checkSizeConstraint(&mut rect) == kResultOk && view.onSize(&mut rect) == kResultOk
        }
    }

    fn close_editor(&mut self) {
        let view = self.view.take().unwrap();
        // SAFETY: the view is attached, and null is how a frame is taken away.
        unsafe {
            succeed(view.removed());
            succeed(view.setFrame(null_mut()));
        }
    }

    fn idle(&mut self) {
        self.frame.turn();
    }

    fn times_marked_dirty(&self) -> usize {
        self.handler.times_marked_dirty()
    }

    fn offer_key(&mut self, code: i16) -> bool {
        let view = self.view.as_ref().unwrap();
        // SAFETY: the view is attached, and the arguments are only numbers.
        unsafe { [view.onKeyDown(0, code, 0), view.onKeyUp(0, code, 0)][0] == kResultTrue }
    }
}
