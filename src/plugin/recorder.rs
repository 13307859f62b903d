//! Records a performance for the editor. A blank take goes to the audio thread and comes back filled,
//! so that thread neither allocates nor frees it.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use atomic_float::AtomicF32;
use rtrb::{Consumer, Producer, PushError, RingBuffer};

use crate::export::Take;

#[derive(Default)]
struct Signals {
    should_stop: AtomicBool,
    /// The length of the take so far, which is NaN until its first note.
    seconds: AtomicF32,
}

pub fn recorder() -> (Recorder, RecorderLink) {
    let signals = Arc::<Signals>::default();
    let ((blank_in, blank), (filled, filled_out)) = (RingBuffer::new(1), RingBuffer::new(1));
    (
        Recorder { take: None, blank, filled, signals: signals.clone() },
        RecorderLink { blank: blank_in, filled: filled_out, signals, is_armed: false },
    )
}

pub struct Recorder {
    take: Option<Box<Take>>,
    blank: Consumer<Box<Take>>,
    filled: Producer<Box<Take>>,
    signals: Arc<Signals>,
}

impl Recorder {
    /// Returns the take that is being filled, if the recorder is armed.
    pub fn take(&mut self) -> Option<&mut Take> {
        if self.take.is_none() {
            self.take = self.blank.pop().ok();
        }
        self.take.as_deref_mut()
    }

    /// Tells the editor how far the take has got, and hands the take back if it is over. It is
    /// called at the end of each block.
    pub fn report(&mut self) {
        let Some(take) = &self.take else { return };
        self.signals
            .seconds
            .store(take.seconds().map_or(f32::NAN, |seconds| seconds as f32), Relaxed);
        let is_over = take.has_ended() || self.signals.should_stop.load(Acquire);
        if let Some(take) = self.take.take_if(|_| is_over)
            && let Err(PushError::Full(take)) = self.filled.push(take)
        {
            self.take = Some(take);
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Progress {
    Off,
    WaitingForNote,
    Recording {
        seconds: f32,
    },
    /// The take has been told to stop, and will do so when the host next processes a block.
    Stopping,
}

pub struct RecorderLink {
    blank: Producer<Box<Take>>,
    filled: Consumer<Box<Take>>,
    signals: Arc<Signals>,
    is_armed: bool,
}

impl RecorderLink {
    pub fn arm(&mut self) {
        if !self.is_armed {
            self.signals.should_stop.store(false, Release);
            self.signals.seconds.store(f32::NAN, Relaxed);
            self.is_armed = self.blank.push(Take::blank()).is_ok();
        }
    }

    pub fn stop(&mut self) {
        self.signals.should_stop.store(true, Release);
    }

    pub fn progress(&self) -> Progress {
        match self.signals.seconds.load(Relaxed) {
            _ if !self.is_armed => Progress::Off,
            _ if self.signals.should_stop.load(Relaxed) => Progress::Stopping,
            seconds if seconds.is_nan() => Progress::WaitingForNote,
            seconds => Progress::Recording { seconds },
        }
    }

    /// Returns the take once it has ended, and only once.
    pub fn collect(&mut self) -> Option<Box<Take>> {
        let take = self.filled.pop().ok()?;
        self.is_armed = false;
        Some(take)
    }
}
