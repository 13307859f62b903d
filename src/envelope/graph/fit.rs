//! Chooses `samples_per_t` and the t bytes for segments of any length.
//!
//! The total duration comes first and the segments second, among the fits that still have the
//! graph's shape: no segment is off by more than a sample plus 1% of the whole, and none turns
//! into a jump. Without that bound, a duration with few factors would flatten the graph to gain
//! one sample.

use arrayvec::ArrayVec;

use super::{Graph, GraphError, MAX_SAMPLES_PER_T, POINTS, Point, SAMPLES_PER_SECOND};

const MAX_T: f64 = u8::MAX as f64;

pub(super) fn shape_tolerance(duration: f64) -> f64 {
    1.0 + duration / 100.0
}

impl Graph {
    /// Returns a graph with this one's flags and new points. Each point is a level, and the seconds
    /// to the next point.
    pub fn fitted(self, points: &[(u8, f64)]) -> Result<Self, GraphError> {
        if !(1..=POINTS).contains(&points.len()) {
            return Err(GraphError::PointCount);
        }
        let lengths: Vec<f64> =
            points.iter().map(|(_, seconds)| seconds * SAMPLES_PER_SECOND).collect();
        let duration: f64 = lengths.iter().sum();
        if !lengths.iter().all(|length| *length >= 0.0) {
            return Err(GraphError::BadTime);
        } else if lengths.iter().any(|length| *length > MAX_T * f64::from(MAX_SAMPLES_PER_T)) {
            return Err(GraphError::SegmentTooLong);
        } else if duration.round() < lengths.iter().filter(|length| **length > 0.0).count() as f64 {
            return Err(GraphError::TooShort);
        } else if lengths.windows(2).any(|pair| pair == [0.0, 0.0]) {
            return Err(GraphError::TwoJumps);
        }

        let fits =
            (1..=MAX_SAMPLES_PER_T).filter_map(|unit| Fit::with_unit(unit, &lengths, duration));
        let best = fits.reduce(|best, fit| if fit.errors < best.errors { fit } else { best });
        let best = best.ok_or(GraphError::SegmentTooLong)?;
        let point = |index: usize| match points.get(index) {
            Some(&(level, _)) => Point { level, t: best.ts[index] as u8 },
            None => Point::default(),
        };
        Ok(Self { samples_per_t: best.unit, points: std::array::from_fn(point), ..self })
    }
}

struct Fit {
    unit: u16,
    ts: ArrayVec<f64, POINTS>,
    /// The error of the whole duration, and then the summed error of the segments, in samples.
    errors: (f64, f64),
}

impl Fit {
    fn with_unit(unit: u16, lengths: &[f64], duration: f64) -> Option<Self> {
        let (size, tolerance) = (f64::from(unit), shape_tolerance(duration));
        let mut bounds = ArrayVec::<_, POINTS>::new();
        for length in lengths {
            let min = ((length - tolerance) / size).ceil().max(1.0);
            let max = ((length + tolerance) / size).floor().min(MAX_T);
            bounds.push(if *length == 0.0 {
                0.0..=0.0
            } else {
                Some(min..=max).filter(|range| !range.is_empty())?
            });
        }
        let nearest = |(length, bounds): (&f64, &std::ops::RangeInclusive<f64>)| {
            (length / size).round().clamp(*bounds.start(), *bounds.end())
        };
        let mut ts: ArrayVec<f64, POINTS> = lengths.iter().zip(&bounds).map(nearest).collect();

        // While a step brings the total closer, give it to the segment that it harms min.
        let error = |index: usize, t: f64| (t * size - lengths[index]).abs();
        let mut shortfall = duration - ts.iter().sum::<f64>() * size;
        while shortfall.abs() > size / 2.0 {
            let step = shortfall.signum();
            let harm = |index: &usize| error(*index, ts[*index] + step) - error(*index, ts[*index]);
            let movable =
                (0..ts.len()).filter(|index| bounds[*index].contains(&(ts[*index] + step)));
            let Some(index) = movable.min_by(|a, b| harm(a).total_cmp(&harm(b))) else {
                break;
            };
            ts[index] += step;
            shortfall -= step * size;
        }
        let duration_error = (duration - ts.iter().sum::<f64>() * size).abs();
        let segment_error = ts.iter().enumerate().map(|(index, t)| error(index, *t)).sum();
        Some(Self { unit, errors: (duration_error, segment_error), ts })
    }
}
