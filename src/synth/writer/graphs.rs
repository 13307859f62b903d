//! Reads the patch's graphs at one moment, and works out what they make of each dynamic.

use enum_map::EnumMap;

use super::smoothing::Ends;
use crate::dsp::Time;
use crate::envelope::graph::{Curve, Factors, GRAPHS, VOICE_GRAPHS};
use crate::synth::Target;
use crate::synth::context::EngineContext;
use crate::synth::note_span::NoteSpan;

/// The patch's graphs, with the global ones already read.
pub struct Graphs<'a> {
    curves: &'a [Curve; GRAPHS],
    levels: [f32; GRAPHS],
    /// The span for which the voices' own graphs were last read. The notes of a chord share it.
    span: Option<(Time, Option<Time>)>,
    /// The dynamics at those levels, for a voice that has the patch's own ends and no factors.
    plain_values: Option<EnumMap<Target, f32>>,
}

impl<'a> Graphs<'a> {
    /// Returns `None` if no dynamic uses a graph.
    pub fn in_use(
        curves: &'a [Curve; GRAPHS],
        phrase: NoteSpan,
        context: &EngineContext,
    ) -> Option<Self> {
        if context.patch.dynamics.values().all(|dynamic| dynamic.graph.is_none()) {
            return None;
        }
        let (mut levels, age) = ([0.0; GRAPHS], phrase.age(context));
        for graph in VOICE_GRAPHS..GRAPHS {
            levels[graph] = curves[graph].level(age);
        }
        Some(Self { curves, levels, span: None, plain_values: None })
    }

    /// Returns the value of each dynamic for a voice.
    #[inline]
    pub fn values_for(
        &mut self,
        span: &NoteSpan,
        inputs: &DynamicInputs,
        context: &EngineContext,
    ) -> EnumMap<Target, f32> {
        if self.span != Some(span.on_envelope_clock()) {
            let age = span.age(context);
            for (level, curve) in self.levels.iter_mut().zip(self.curves).take(VOICE_GRAPHS) {
                *level = curve.level(age);
            }
            (self.span, self.plain_values) = (Some(span.on_envelope_clock()), None);
        }
        match self.plain_values {
            Some(values) if inputs.are_plain => values,
            _ => {
                let values = inputs.values(&self.levels, context);
                self.plain_values = inputs.are_plain.then_some(values);
                values
            }
        }
    }
}

/// What one voice brings to the dynamics, besides the levels of its graphs.
#[derive(Clone)]
pub struct DynamicInputs {
    pub ends: Ends,
    pub factors: Factors,
    /// Whether the ends are the patch's own, and no dynamic uses a factor.
    pub are_plain: bool,
}

impl DynamicInputs {
    #[inline(always)]
    pub fn values(&self, levels: &[f32; GRAPHS], context: &EngineContext) -> EnumMap<Target, f32> {
        EnumMap::from_array(Target::ALL.map(|target| {
            context.patch.dynamics[target].value(self.ends[target], |at| levels[at], self.factors)
        }))
    }
}
