//! A plugin as a DAW runs it: playing notes and automation on a thread of its own.

use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::desktop::Parent;
use crate::plugin::{Input, Plugin, Processor, Size};

/// The timeout is generous, because its only job is to fail a wait that would never end.
const TIMEOUT: Duration = Duration::from_secs(60);
const TURN: Duration = Duration::from_millis(1);

pub struct Track {
    pub plugin: Box<dyn Plugin>,
    pub parent: Option<Parent>,
    playing: Option<Playing>,
}

impl Track {
    pub fn playing(plugin: Box<dyn Plugin>) -> Self {
        let mut track = Self { plugin, parent: None, playing: None };
        track.play(48_000.0);
        track
    }

    pub fn play(&mut self, rate: f64) {
        self.stop();
        self.playing = Some(Playing::start(self.plugin.activate(rate)));
    }

    pub fn stop(&mut self) {
        if let Some(playing) = self.playing.take() {
            playing.stop();
            self.plugin.deactivate();
        }
    }

    pub fn is_playing(&self) -> bool {
        self.playing.is_some()
    }

    pub fn open_editor(&mut self) {
        let parent = self.parent.insert(Parent::open());
        self.plugin.open_editor(parent.0);
    }

    pub fn await_picture(&mut self) {
        self.wait_until("the editor is drawn", |track| {
            track.parent.as_ref().unwrap().shows_editor()
        });
    }

    pub fn resize_editor(&mut self, size: Size) {
        self.parent.as_ref().unwrap().resize(size);
        assert!(self.plugin.resize_editor(size), "the editor refused {size:?}");
    }

    /// Closes the editor, and returns the host's window that held it.
    pub fn close_editor(&mut self) -> Parent {
        self.plugin.close_editor();
        self.parent.take().unwrap()
    }

    pub fn state(&mut self) -> Value {
        serde_json::from_slice(&self.plugin.save()).unwrap()
    }

    pub fn await_sound(&mut self) {
        let heard = |track: &Self| track.playing.as_ref().unwrap().signals.heard.load(SeqCst);
        let goal = heard(self) + 5;
        self.wait_until("the plugin sounds", |track| heard(track) >= goal);
    }

    pub fn wait_until(&mut self, what: &str, mut is_so: impl FnMut(&mut Self) -> bool) {
        let start = Instant::now();
        while !is_so(self) {
            assert!(start.elapsed() < TIMEOUT, "gave up waiting until {what}");
            self.idle(1);
        }
    }

    pub fn idle(&mut self, turns: usize) {
        for _ in 0..turns {
            self.plugin.idle();
            thread::sleep(TURN);
        }
    }
}

impl Drop for Track {
    fn drop(&mut self) {
        if !thread::panicking() {
            self.stop();
        }
    }
}

#[derive(Default)]
struct Signals {
    must_stop: AtomicBool,
    /// The number of blocks so far that were not silent.
    heard: AtomicUsize,
}

struct Playing {
    signals: Arc<Signals>,
    thread: JoinHandle<()>,
}

impl Playing {
    fn start(mut processor: Box<dyn Processor>) -> Self {
        let signals = Arc::<Signals>::default();
        let shared = signals.clone();
        let thread = thread::spawn(move || {
            for block in 0_u32.. {
                let gain = Input::Automate("gain", 0.6 + f64::from(block % 20) / 100.0);
                // The key is struck again and again, since loading a state ends its note.
                let inputs = if block % 50 == 0 { &[gain, Input::Press(60)][..] } else { &[gain] };
                shared.heard.fetch_add((processor.process(inputs) > 0.0).into(), SeqCst);
                if shared.must_stop.load(SeqCst) {
                    return;
                }
                thread::sleep(TURN);
            }
        });
        Self { signals, thread }
    }

    fn stop(self) {
        self.signals.must_stop.store(true, SeqCst);
        self.thread.join().unwrap();
    }
}
