//! What the VST3 calls back: its window's frame, the run loop, and the handler of its edits.

use std::sync::Mutex;
use std::thread::{self, ThreadId};

use vst3::Steinberg::Linux::*;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComRef};

#[derive(Default)]
pub struct Frame {
    watched: Mutex<Vec<(ComPtr<IEventHandler>, FileDescriptor)>>,
}

impl Frame {
    pub fn handlers(&self) -> usize {
        self.watched.lock().unwrap().len()
    }

    /// Windows has no run loop for a host to turn.
    #[cfg(windows)]
    pub fn turn(&self) {}

    #[cfg(unix)]
    pub fn turn(&self) {
        use std::os::fd::BorrowedFd;

        use rustix::event::{PollFd, PollFlags, Timespec, poll};

        let watched = self.watched.lock().unwrap().clone();
        for (handler, number) in watched {
            // SAFETY: the handler keeps its descriptor open, and we hold a reference to it.
            unsafe {
                let file = BorrowedFd::borrow_raw(number);
                let at_once = Timespec::default();
                if poll(&mut [PollFd::new(&file, PollFlags::IN)], Some(&at_once)) == Ok(1) {
                    handler.onFDIsSet(number);
                }
            }
        }
    }
}

impl Class for Frame {
    type Interfaces = (IPlugFrame, IRunLoop);
}

impl IPlugFrameTrait for Frame {
    unsafe fn resizeView(&self, view: *mut IPlugView, size: *mut ViewRect) -> tresult {
        // SAFETY: the view and the size belong to the plugin, and outlive its call.
        unsafe { ComRef::from_raw(view).unwrap().onSize(size) }
    }
}

impl IRunLoopTrait for Frame {
    unsafe fn registerEventHandler(&self, it: *mut IEventHandler, file: FileDescriptor) -> tresult {
        // SAFETY: the handler outlives the call, in which we take a reference.
        let handler = unsafe { ComRef::from_raw(it) }.unwrap().to_com_ptr();
        self.watched.lock().unwrap().push((handler, file));
        kResultOk
    }

    unsafe fn unregisterEventHandler(&self, it: *mut IEventHandler) -> tresult {
        let mut watched = self.watched.lock().unwrap();
        let place = watched.iter().position(|(handler, _)| handler.as_ptr() == it);
        watched.remove(place.expect("the handler is not registered"));
        kResultOk
    }

    unsafe fn registerTimer(&self, _: *mut ITimerHandler, _: TimerInterval) -> tresult {
        kNotImplemented
    }

    unsafe fn unregisterTimer(&self, _: *mut ITimerHandler) -> tresult {
        kNotImplemented
    }
}

#[derive(Default)]
pub struct Handler {
    marked_dirty_on: Mutex<Vec<ThreadId>>,
}

impl Handler {
    pub fn times_marked_dirty(&self) -> usize {
        let (threads, main) = (self.marked_dirty_on.lock().unwrap(), thread::current().id());
        assert!(threads.iter().all(|thread| *thread == main), "setDirty is for the main thread");
        threads.len()
    }
}

impl Class for Handler {
    type Interfaces = (IComponentHandler, IComponentHandler2);
}

impl IComponentHandlerTrait for Handler {
    unsafe fn beginEdit(&self, _: ParamID) -> tresult {
        kResultOk
    }
    unsafe fn performEdit(&self, _: ParamID, _: ParamValue) -> tresult {
        kResultOk
    }
    unsafe fn endEdit(&self, _: ParamID) -> tresult {
        kResultOk
    }
    unsafe fn restartComponent(&self, _: int32) -> tresult {
        kResultOk
    }
}

impl IComponentHandler2Trait for Handler {
    unsafe fn setDirty(&self, is_dirty: TBool) -> tresult {
        if is_dirty != 0 {
            self.marked_dirty_on.lock().unwrap().push(thread::current().id());
        }
        kResultOk
    }
    unsafe fn requestOpenEditor(&self, _: FIDString) -> tresult {
        kNotImplemented
    }
    unsafe fn startGroupEdit(&self) -> tresult {
        kNotImplemented
    }
    unsafe fn finishGroupEdit(&self) -> tresult {
        kNotImplemented
    }
}
