//! The shape of a band-limited step: an integrated Kaiser-windowed sinc, made minimum-phase so
//! that it starts at its edge and adds no latency.

use std::f64::consts::PI;
use std::sync::OnceLock;

use realfft::RealFftPlanner;
use realfft::num_complex::Complex;

use super::Time;

/// The number of samples that a step takes to settle, at sample rates below 48 kHz.
pub const LONG_TAPS: usize = 48;
/// From 48 kHz up the transition band can be wider, so the step can be shorter. A step one vector
/// shorter still would be 6% faster, but would put the harmonics 0.3 dB out.
pub const SHORT_TAPS: usize = 32;
/// The number of samples in a SIMD vector. A step is added to whole vectors, so each row starts
/// with padding.
pub const VECTOR: usize = 8;
const COLUMNS: usize = LONG_TAPS + 2 * VECTOR;
/// The number of step positions tabulated within one sample. With half as many, interpolating
/// between two would leave aliases at −114 dB.
const PHASES: usize = 512;
/// The oversampling factor at which the step is designed. A spline gives the phases in between.
const POINTS: usize = 64;

const KAISER_BETA: f64 = 12.0;
/// The distance from the sinc's cutoff to where it is 118 dB down, in cycles per step length.
const HALF_TRANSITION: f64 = 4.13;

#[repr(align(64))]
struct Row([f32; COLUMNS]);

/// A polyphase table of the band-limited step.
pub struct Kernel {
    /// Row `p` is a step that came `p / PHASES` of a sample after column `VECTOR - 1`.
    rows: Box<[Row; PHASES + 1]>,
    pub taps: usize,
    /// The frequency at which the stopband starts, in cycles a sample.
    pub stopband: f64,
}

impl Kernel {
    pub fn for_rate(sample_rate: f64) -> &'static Self {
        static KERNELS: [OnceLock<Kernel>; 3] = [const { OnceLock::new() }; 3];
        // From 44.1 kHz up the stopband can start above Nyquist, as long as aliases land above 20
        // kHz.
        let (index, taps, stopband) = match sample_rate {
            48_000.0.. => (0, SHORT_TAPS, 1.0 - 20.0 / 48.0),
            44_100.0.. => (1, LONG_TAPS, 1.0 - 20.0 / 44.1),
            _ => (2, LONG_TAPS, 0.5),
        };
        KERNELS[index].get_or_init(|| Self::new(taps, stopband))
    }

    /// Returns the two tabulated steps on either side of `time`, and the fraction by which to
    /// interpolate between them. Each step is aligned to the start of the vector that `time` is in.
    #[inline(always)]
    pub fn steps_around(&self, time: Time) -> ([&[f32]; 2], f32) {
        const BETWEEN: u64 = (1 << Time::FRACTION_BITS) / PHASES as u64;
        let phase = (time.bits() / BETWEEN) as usize % PHASES;
        let column = VECTOR - 1 - time.frames() % VECTOR;
        let steps = [phase, phase + 1].map(|phase| &self.rows[phase].0[column..]);
        (steps, (time.bits() % BETWEEN) as f32 / BETWEEN as f32)
    }

    fn new(taps: usize, stopband: f64) -> Self {
        let mut step =
            minimum_phase(&windowed_sinc(taps, stopband - HALF_TRANSITION / taps as f64));
        let mut total = 0.0;
        for value in &mut step {
            total += *value;
            *value = total;
        }
        for value in &mut step {
            *value /= total;
        }
        let point = |index: f64| match index {
            ..0.0 => 0.0,
            _ => step.get(index as usize).copied().unwrap_or(1.0),
        };
        let row = |phase: usize| {
            let edge = (VECTOR - 1) as f64 + phase as f64 / PHASES as f64;
            Row(std::array::from_fn(|column| {
                quadratic_spline(point, (column as f64 - edge) * POINTS as f64) as f32
            }))
        };
        // The rows are collected on the heap, as an array this large could overflow a host's stack.
        let rows: Box<[Row]> = (0..=PHASES).map(row).collect();
        let rows = rows.try_into().ok().expect("there is a row for each phase");
        Self { rows, taps, stopband }
    }
}

/// Evaluates a quadratic B-spline of evenly spaced points. It is causal: no point affects the curve
/// before its own position.
fn quadratic_spline(point: impl Fn(f64) -> f64, position: f64) -> f64 {
    let (last, after) = (position.floor(), position - position.floor());
    let (early, late) = ((1.0 - after).powi(2) / 2.0, after.powi(2) / 2.0);
    point(last - 2.0) * early + point(last - 1.0) * (1.0 - early - late) + point(last) * late
}

fn windowed_sinc(taps: usize, cutoff: f64) -> Vec<f64> {
    let length = taps * POINTS - 2;
    let middle = (length - 1) as f64 / 2.0;
    let point = |index: usize| {
        let offset = index as f64 - middle;
        let angle = 2.0 * PI * cutoff * offset / POINTS as f64;
        angle.sin() / angle * kaiser(KAISER_BETA, offset / middle)
    };
    (0..length).map(point).collect()
}

/// The Kaiser window from −1 to 1, unscaled: the series for the Bessel function I₀.
pub fn kaiser(beta: f64, position: f64) -> f64 {
    let quarter_square = beta * beta * (1.0 - position * position) / 4.0;
    let terms = (1..40).scan(1.0, |term, k| {
        *term *= quarter_square / f64::from(k * k);
        Some(*term)
    });
    1.0 + terms.sum::<f64>()
}

/// Keeps the magnitude response and moves the energy to the front, by folding the cepstrum.
fn minimum_phase(impulse: &[f64]) -> Vec<f64> {
    const SIZE: usize = 1 << 15;
    const SIZES_MATCH: &str = "the buffers come from the plans";
    let mut planner = RealFftPlanner::new();
    let (forward, inverse) = (planner.plan_fft_forward(SIZE), planner.plan_fft_inverse(SIZE));
    let mut spectrum = forward.make_output_vec();
    let mut through_spectrum = |signal: &mut [f64], map: &dyn Fn(Complex<f64>) -> Complex<f64>| {
        forward.process(signal, &mut spectrum).expect(SIZES_MATCH);
        for bin in spectrum.iter_mut() {
            *bin = map(*bin) / SIZE as f64;
        }
        inverse.process(&mut spectrum, signal).expect(SIZES_MATCH);
    };

    let mut signal = impulse.to_vec();
    signal.resize(SIZE, 0.0);
    let floor = 1e-8 * impulse.iter().sum::<f64>();
    through_spectrum(&mut signal, &|bin| bin.norm().max(floor).ln().into());
    for value in &mut signal[1..SIZE / 2] {
        *value *= 2.0;
    }
    signal[SIZE / 2 + 1..].fill(0.0);
    through_spectrum(&mut signal, &Complex::exp);
    signal.truncate(impulse.len());
    signal
}
