//! Second-order filters that follow an analogue response at any sample rate.
//!
//! The method is Martin Vicanek's, from "Matched Second Order Digital Filters": the poles are the
//! analogue ones, so they are always stable, and the zeros are fitted to the magnitude. Unlike the
//! bilinear transform, it does not squeeze the top octave.

use std::f64::consts::{PI, TAU};

use fearless_simd::{f64x2, prelude::*};

/// The frequency at which the treble is matched, in radians a sample: 15 kHz at 44.1 kHz.
const TOP_FIT_ANGLE: f64 = 0.68 * PI;

/// An analogue response: `(n2·s² + n1·s + n0) / (s² + s/q + 1)`, with s = 1 at `hz`.
#[derive(Clone, Copy, Debug)]
pub struct Response {
    hz: f64,
    q: f64,
    numerator: [f64; 3],
}

impl Response {
    pub fn low_pass(hz: f64, q: f64) -> Self {
        Self { hz, q, numerator: [1.0, 0.0, 0.0] }
    }

    pub fn high_pass(hz: f64, q: f64) -> Self {
        Self { hz, q, numerator: [0.0, 0.0, 1.0] }
    }

    /// Two first-order high-passes, one after the other.
    pub fn high_pass_pair(first_hz: f64, second_hz: f64) -> Self {
        let hz = (first_hz * second_hz).sqrt();
        Self::high_pass(hz, hz / (first_hz + second_hz))
    }

    /// Returns a peaking filter, with Q as the Audio EQ Cookbook defines it.
    pub fn peak(hz: f64, q: f64, gain_db: f64) -> Self {
        let root_gain = 10_f64.powf(gain_db / 40.0);
        Self { hz, q: q * root_gain, numerator: [1.0, root_gain / q, 1.0] }
    }

    /// Returns a high shelf, with Q as the Audio EQ Cookbook defines it.
    pub fn high_shelf(hz: f64, q: f64, gain_db: f64) -> Self {
        let root_gain = 10_f64.powf(gain_db / 40.0);
        Self {
            hz: hz * root_gain.sqrt(),
            q,
            numerator: [1.0, root_gain / q, root_gain * root_gain],
        }
    }

    pub fn gain(&self, hz: f64) -> f64 {
        let (x, [n0, n1, n2]) = (hz / self.hz, self.numerator);
        (n0 - n2 * x * x).hypot(n1 * x) / (1.0 - x * x).hypot(x / self.q)
    }
}

/// Every value is held for both left and right, and aligned, so that one instruction does both sides.
#[derive(Clone, Copy, Debug)]
#[repr(align(16))]
struct Biquad {
    /// The numerator's coefficients: b0, b1 and b2.
    zeros: [[f64; 2]; 3],
    /// The denominator's coefficients: a1 and a2.
    poles: [[f64; 2]; 2],
    /// The two delays of transposed direct form II.
    state: [[f64; 2]; 2],
}

impl Biquad {
    fn new(response: Response, sample_rate: f64) -> Self {
        let (angle, damping) = (TAU * response.hz / sample_rate, 0.5 / response.q);
        let radius = (-damping * angle).exp();
        let spread = (1.0 - damping * damping).abs().sqrt() * angle;
        let [a1, a2] = match damping < 1.0 {
            // A resonance above Nyquist would alias, so the filter is fitted with zeros alone.
            true if spread > PI => [0.0, 0.0],
            true => [-2.0 * radius * spread.cos(), radius * radius],
            false => [-2.0 * radius * spread.cosh(), radius * radius],
        };

        // This gives the gain that the numerator needs to match the analogue response, at an angle
        // in radians a sample.
        let wanted = |angle: f64| {
            let real = 1.0 + a1 * angle.cos() + a2 * (2.0 * angle).cos();
            let imaginary = a1 * angle.sin() + a2 * (2.0 * angle).sin();
            response.gain(angle * sample_rate / TAU) * real.hypot(imaginary)
        };
        let fit_angle = angle.min(PI / 2.0);
        let zeros = if response.numerator[0] == 0.0 {
            [1.0, -2.0, 1.0].map(|zero| zero * wanted(fit_angle) / (4.0 * warped(fit_angle)))
        } else {
            zeros_through([0.0, fit_angle, TOP_FIT_ANGLE].map(|angle| (angle, wanted(angle))))
        };
        Self { zeros: zeros.map(|zero| [zero; 2]), poles: [[a1; 2], [a2; 2]], state: [[0.0; 2]; 2] }
    }

    #[inline(always)]
    fn process<S: Simd>(&mut self, simd: S, input: f64x2<S>) -> f64x2<S> {
        let load = |sides: [f64; 2]| f64x2::load_array(simd, sides);
        let ([b0, b1, b2], [a1, a2], [first, second]) = (self.zeros, self.poles, self.state);
        let output = load(b0) * input + load(first);
        (load(b1) * input + load(second) - load(a1) * output).store_array(&mut self.state[0]);
        // The offset is too small to reach the output, but prevents denormals in a silent channel.
        (load(b2) * input + 1e-100 - load(a2) * output).store_array(&mut self.state[1]);
        output
    }
}

fn warped(angle: f64) -> f64 {
    (angle / 2.0).sin().powi(2)
}

/// Returns the numerator that has these gains at these angles. Its squared gain is a parabola in
/// `warped(angle)`.
fn zeros_through(gains: [(f64, f64); 3]) -> [f64; 3] {
    let [(_, at_dc), (x1, y1), (x2, y2)] = gains.map(|(angle, gain)| (warped(angle), gain * gain));
    let (slope1, slope2) = ((y1 - at_dc) / x1, (y2 - at_dc) / x2);
    let curve = (slope2 - slope1) / (x2 - x1);
    let at_half_rate = (at_dc + slope1 + curve * (1.0 - x1)).max(0.0);
    let (sum, alternating_sum) = (at_dc.sqrt(), at_half_rate.sqrt());
    let outer_sum = (sum + alternating_sum) / 2.0;
    let outer_difference = (outer_sum * outer_sum - curve / 4.0).max(0.0).sqrt();
    [outer_sum + outer_difference, sum - alternating_sum, outer_sum - outer_difference]
        .map(|zero| zero / 2.0)
}

/// Stereo filters in series, which ring down to exact zeros and never meet a denormal.
#[derive(Clone, Copy, Debug)]
pub struct Cascade<const N: usize> {
    filters: [Biquad; N],
    at_rest: bool,
}

impl<const N: usize> Cascade<N> {
    const INAUDIBLE: f64 = 1e-9;

    pub fn new(responses: [Response; N], sample_rate: f64) -> Self {
        Self {
            filters: responses.map(|response| Biquad::new(response, sample_rate)),
            at_rest: true,
        }
    }

    pub fn clear(&mut self) {
        if !std::mem::replace(&mut self.at_rest, true) {
            for filter in &mut self.filters {
                filter.state = [[0.0; 2]; 2];
            }
        }
    }

    pub fn is_at_rest(&self) -> bool {
        self.at_rest
    }

    #[inline(always)]
    pub fn process(&mut self, simd: impl Simd, input: [f32; 2]) -> [f32; 2] {
        if input == [0.0; 2] {
            let mut states = self.filters.iter().flat_map(|filter| filter.state.as_flattened());
            if self.at_rest || states.all(|state| state.abs() < Self::INAUDIBLE) {
                self.clear();
                return input;
            }
        }
        self.at_rest = false;
        let mut frame = f64x2::load_array(simd, input.map(f64::from));
        for filter in &mut self.filters {
            frame = filter.process(simd, frame);
        }
        [frame[0], frame[1]].map(|sample| if sample.abs() < 1e-20 { 0.0 } else { sample as f32 })
    }
}
