//! What follows the chip: the BBC Micro's amplifier and speaker, and the master gain.
//!
//! The filter figures were published by the jsbeeb project, from the service manual and a
//! microphone on a Master 128.

use std::sync::LazyLock;

use fearless_simd::{Level as SimdLevel, Simd, dispatch};

use super::{Machine, Output};
use crate::dsp::{Cascade, Ramp, Response};

fn board() -> [Response; 2] {
    [Response::low_pass(7234.0, 0.696), Response::high_pass_pair(32.0, 423.0)]
}

fn speaker() -> [Response; 5] {
    [
        Response::high_pass(550.0, 1.56),
        Response::peak(460.0, 3.5, 16.5),
        Response::peak(2750.0, 0.5, 13.9),
        Response::high_shelf(5600.0, 1.3, -16.7),
        Response::low_pass(11_700.0, 1.7),
    ]
}

/// The speaker's highest gain. Finding it would be a large part of rendering a short file, so it is
/// found only once.
static SPEAKER_PEAK_GAIN: LazyLock<f64> = LazyLock::new(|| {
    let responses = speaker();
    let gain = |hz: f64| responses.iter().map(|response| response.gain(hz)).product();
    (0..1000).map(|step| gain(20.0 * 1.007_f64.powi(step))).fold(0.0, f64::max)
});

#[derive(Clone)]
pub struct OutputStage {
    board: Cascade<2>,
    speaker: Cascade<5>,
    speaker_scale: f32,
    /// A change of `output` crossfades between the filters. The clean signal has the share that
    /// these two leave.
    board_mix: Ramp,
    speaker_mix: Ramp,
    gain: Ramp,
    simd_level: SimdLevel,
}

impl OutputStage {
    pub fn new(machine: &Machine, sample_rate: f64) -> Self {
        let ramp = Ramp::new(0.0, sample_rate);
        let mut stage = Self {
            board: Cascade::new(board(), sample_rate),
            speaker: Cascade::new(speaker(), sample_rate),
            speaker_scale: SPEAKER_PEAK_GAIN.recip() as f32,
            board_mix: ramp,
            speaker_mix: ramp,
            gain: ramp,
            simd_level: SimdLevel::new(),
        };
        stage.follow(machine);
        stage.finish_fades();
        stage
    }

    pub(super) fn follow(&mut self, machine: &Machine) {
        self.board_mix.move_to(f32::from(machine.output == Output::Board));
        self.speaker_mix.move_to(f32::from(machine.output == Output::Speaker));
        self.gain.move_to(10_f32.powf(machine.gain_db / 20.0));
    }

    pub(super) fn finish_fades(&mut self) {
        self.board_mix.finish();
        self.speaker_mix.finish();
        self.gain.finish();
        self.clear_unheard();
    }

    pub(super) fn clear(&mut self) {
        self.finish_fades();
        self.board.clear();
        self.speaker.clear();
    }

    /// Whether silence in would give silence out, and change nothing.
    pub fn is_at_rest(&self) -> bool {
        self.board.is_at_rest()
            && self.speaker.is_at_rest()
            && !self.is_fading()
            && !self.gain.is_moving()
    }

    pub fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        if !self.board_mix.is_zero() || !self.speaker_mix.is_zero() {
            dispatch!(self.simd_level, simd => self.filter(simd, left, right));
        }
        if self.gain.is_moving() {
            for (left, right) in left.iter_mut().zip(right) {
                let gain = self.gain.advance();
                (*left, *right) = (*left * gain, *right * gain);
            }
        } else if let gain = self.gain.value()
            && gain != 1.0
        {
            for (left, right) in left.iter_mut().zip(right) {
                (*left, *right) = (*left * gain, *right * gain);
            }
        }
    }

    fn is_fading(&self) -> bool {
        self.board_mix.is_moving() || self.speaker_mix.is_moving()
    }

    #[inline(always)]
    fn filter(&mut self, simd: impl Simd, left: &mut [f32], right: &mut [f32]) {
        let frames = left.iter_mut().zip(right);
        if self.is_fading() {
            for (left, right) in frames {
                [*left, *right] = self.crossfade(simd, [*left, *right]);
            }
        } else if self.speaker_mix.is_zero() {
            for (left, right) in frames {
                [*left, *right] = self.board.process(simd, [*left, *right]);
            }
        } else {
            for (left, right) in frames {
                let heard = self.speaker.process(simd, self.board.process(simd, [*left, *right]));
                [*left, *right] = heard.map(|side| side * self.speaker_scale);
            }
        }
    }

    #[inline(always)]
    fn crossfade(&mut self, simd: impl Simd, clean: [f32; 2]) -> [f32; 2] {
        let board = self.board.process(simd, clean);
        let speaker =
            if self.speaker_mix.is_zero() { [0.0; 2] } else { self.speaker.process(simd, board) };
        let (board_mix, speaker_mix) = (self.board_mix.advance(), self.speaker_mix.advance());
        self.clear_unheard();
        let (clean_mix, speaker_mix) =
            (1.0 - board_mix - speaker_mix, speaker_mix * self.speaker_scale);
        [0, 1].map(|side| {
            clean[side] * clean_mix + board[side] * board_mix + speaker[side] * speaker_mix
        })
    }

    fn clear_unheard(&mut self) {
        if self.speaker_mix.is_zero() {
            self.speaker.clear();
            if self.board_mix.is_zero() {
                self.board.clear();
            }
        }
    }
}
