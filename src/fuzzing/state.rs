//! The fuzz target for saved plugin states, which is the only one that needs the framework.

use nice_plug::params::InternalParamMut;
use nice_plug::plugin::{ParamValue, PluginState};
use nice_plug::prelude::{Params, Plugin};

use super::{SAMPLE_RATE, play_keys};
use crate::Beebtone;
use crate::plugin::{HostParam, Shared};
use crate::settings::params::SPECS;
use crate::synth::{Event, MidiChannel};

/// `through_json` writes a state as JSON and reads it back. The target supplies it, so that the
/// library needs no JSON crate.
pub fn state(state: PluginState, through_json: impl Fn(&PluginState) -> PluginState) {
    let (shared, mut updater) = Shared::new();
    let mut engine = updater.new_engine(SAMPLE_RATE);
    engine.handle(Event::NoteOn { channel: MidiChannel::FIRST, key: 48, id: None, velocity: 1.0 });
    load(&shared, state);
    updater.update(&mut engine, None);
    play_keys(&mut engine);

    let (setup, saved) = (shared.setup(), save(&shared));
    load(&shared, through_json(&saved));
    assert!(shared.setup() == setup, "{saved:?}\ncame back as\n{:?}", save(&shared));
    assert_eq!(shared.serialize_fields(), saved.fields);
}

/// Loads a state in the same steps as the framework, whose own functions for this are private.
fn load(shared: &Shared, mut state: PluginState) {
    Beebtone::filter_state(&mut state);
    for (spec, param) in SPECS.iter().zip(&shared.params) {
        // SAFETY: this stands in for the framework, and no other thread has these parameters.
        unsafe {
            match (param, &state.params[&spec.id]) {
                (HostParam::Stepped(param), ParamValue::I32(value)) => {
                    param._internal_set_plain_value(*value)
                }
                (HostParam::Smooth(param), ParamValue::F32(value)) => {
                    param._internal_set_plain_value(*value)
                }
                (HostParam::Switch(param), ParamValue::Bool(value)) => {
                    param._internal_set_plain_value(*value)
                }
                (_, value) => panic!("{} would ignore {value:?}", spec.id),
            };
        }
        let (min, max) = spec.kind.bounds();
        assert!((min..=max).contains(&param.value()), "{} is {}", spec.id, param.value());
    }
    shared.deserialize_fields(&state.fields);
}

fn save(shared: &Shared) -> PluginState {
    let values = shared.params.iter().map(|param| match param {
        HostParam::Stepped(param) => ParamValue::I32(param.value()),
        HostParam::Smooth(param) => ParamValue::F32(param.value()),
        HostParam::Switch(param) => ParamValue::Bool(param.value()),
    });
    PluginState {
        version: Beebtone::VERSION.into(),
        params: SPECS.iter().map(|spec| spec.id.clone()).zip(values).collect(),
        fields: shared.serialize_fields(),
    }
}
