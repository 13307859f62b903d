//! A host that, like a real one, takes a parameter's new value only at its next block.

use nice_plug::prelude::{GuiContextInner, ParamPtr, PluginApi, PluginState};
use parking_lot::Mutex;

#[derive(Default)]
struct Log {
    open: Vec<ParamPtr>,
    finished: usize,
    queued: Vec<(ParamPtr, f32)>,
    is_holding_back: bool,
}

/// A mock host that panics at any call that breaks a gesture's order: begin, set, end.
#[derive(Default)]
pub struct Host(Mutex<Log>);

impl Host {
    /// How many gestures are open, and how many have ended.
    pub fn gestures(&self) -> (usize, usize) {
        let log = self.0.lock();
        (log.open.len(), log.finished)
    }

    pub fn automate(&self, param: ParamPtr, position: f32) {
        self.0.lock().queued.push((param, position));
    }

    /// Makes the host slow to apply values: it keeps them queued while it processes audio.
    pub fn hold_back_values(&self, is_holding_back: bool) {
        self.0.lock().is_holding_back = is_holding_back;
    }

    pub fn deliver(&self) {
        if self.0.lock().is_holding_back {
            return;
        }
        for (param, position) in self.0.lock().queued.drain(..) {
            // SAFETY: the rig that calls this keeps the parameters alive.
            unsafe { param._internal_set_normalized_value(position) };
        }
    }
}

impl GuiContextInner for Host {
    unsafe fn raw_begin_set_parameter(&self, param: ParamPtr) {
        let mut log = self.0.lock();
        assert!(!log.open.contains(&param), "a gesture began twice");
        log.open.push(param);
    }

    unsafe fn raw_set_parameter_normalized(&self, param: ParamPtr, position: f32) {
        assert!(self.0.lock().open.contains(&param), "a value came outside a gesture");
        self.automate(param, position);
    }

    unsafe fn raw_end_set_parameter(&self, param: ParamPtr) {
        let mut log = self.0.lock();
        let place = log.open.iter().position(|open| *open == param);
        log.open.remove(place.expect("a gesture ended that had not begun"));
        log.finished += 1;
    }

    fn plugin_api(&self) -> PluginApi {
        PluginApi::Clap
    }

    fn get_state(&self) -> PluginState {
        unreachable!("the editor reads the parameters themselves")
    }

    fn set_state(&self, _: PluginState) {
        unreachable!("this would parse on the audio thread")
    }

    fn request_restart(&self) {
        unreachable!("nothing that the editor changes needs a restart")
    }
}
