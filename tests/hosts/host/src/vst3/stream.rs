//! The stream that a state is saved to and loaded from.

use std::cell::RefCell;
use std::ffi::c_void;
use std::io::{Cursor, Read, Seek, SeekFrom, Write};
use std::slice;

use vst3::Class;
use vst3::Steinberg::IBStream_::IStreamSeekMode_::{kIBSeekCur, kIBSeekEnd};
use vst3::Steinberg::*;

pub struct Stream(RefCell<Cursor<Vec<u8>>>);

impl Stream {
    pub fn holding(bytes: &[u8]) -> Self {
        Self(RefCell::new(Cursor::new(bytes.into())))
    }

    pub fn bytes(&self) -> Vec<u8> {
        self.0.borrow().get_ref().clone()
    }
}

/// `place` must be null or writable.
unsafe fn answer<T>(place: *mut T, value: T) -> tresult {
    if !place.is_null() {
        // SAFETY: the caller promises that `place` is null or writable.
        unsafe { place.write(value) };
    }
    kResultOk
}

impl Class for Stream {
    type Interfaces = (IBStream,);
}

impl IBStreamTrait for Stream {
    unsafe fn read(&self, buffer: *mut c_void, size: int32, done: *mut int32) -> tresult {
        let mut bytes = vec![0; size as usize];
        let count = self.0.borrow_mut().read(&mut bytes).unwrap();
        // SAFETY: the plugin gives room for `size` bytes, and for the count.
        unsafe {
            buffer.cast::<u8>().copy_from(bytes.as_ptr(), count);
            answer(done, count as int32)
        }
    }

    unsafe fn write(&self, buffer: *mut c_void, size: int32, done: *mut int32) -> tresult {
        // SAFETY: the plugin gives `size` bytes, and room for the count.
        unsafe {
            let bytes = slice::from_raw_parts(buffer.cast(), size as usize);
            self.0.borrow_mut().write_all(bytes).unwrap();
            answer(done, size)
        }
    }

    unsafe fn seek(&self, offset: int64, from: int32, reached: *mut int64) -> tresult {
        let goal = match from as IBStream_::IStreamSeekMode {
            from if from == kIBSeekCur => SeekFrom::Current(offset),
            from if from == kIBSeekEnd => SeekFrom::End(offset),
            _ => SeekFrom::Start(offset as u64),
        };
        // SAFETY: the plugin gives room for the position, or null.
        unsafe { answer(reached, self.0.borrow_mut().seek(goal).unwrap() as int64) }
    }

    unsafe fn tell(&self, position: *mut int64) -> tresult {
        // SAFETY: the plugin gives room for the position.
        unsafe { answer(position, self.0.borrow().position() as int64) }
    }
}
