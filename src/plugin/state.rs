//! The state that a host saves. When a state is loaded, every usable value in it is kept and the
//! rest take their defaults, so nothing is left over from before the load. The framework would
//! neither limit values to their ranges nor reset those that are missing.

use std::collections::BTreeMap;

use nice_plug::plugin::{ParamValue, PluginState};

use super::Zoom;
use crate::settings::params::{Kind, SPECS, Spec};
use crate::settings::{FORMAT_VERSION, Setup, Text};

const FORMAT_FIELD: &str = "format";
const EDITOR_SIZE_FIELD: &str = "editor_size";
const EDITOR_ZOOM_FIELD: &str = "editor_zoom";
pub const PRESET_NAME_FIELD: &str = "preset_name";
/// A state with this field leaves any MTS tuning as it is. The field is never saved: it marks a
/// preset that the host's browser loads under the tuning lock.
pub const KEEP_RETUNING_FIELD: &str = "keep_retuning";
const PREVIEW_FIELD: &str = "preview_presets";
const LOCK_FIELD: &str = "lock_tuning";
const ON: &str = "On";

/// The switches on the editor's Presets page. They belong to the project, and not to a preset.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PresetSwitches {
    /// Whether a phrase plays when a preset is loaded.
    pub previews: bool,
    /// Whether a preset leaves MPE, the bend range, A4, the scale and any MTS tuning as they are.
    pub locks_tuning: bool,
}

impl PresetSwitches {
    /// Returns a field for each switch that is on.
    pub fn fields(self) -> impl Iterator<Item = (String, String)> {
        let switches = [(PREVIEW_FIELD, self.previews), (LOCK_FIELD, self.locks_tuning)];
        switches.into_iter().filter(|(_, is_on)| *is_on).map(|(name, _)| (name.into(), ON.into()))
    }

    pub fn from_fields(fields: &BTreeMap<String, String>) -> Self {
        let is_on = |name| fields.get(name).is_some_and(|value| value == ON);
        Self { previews: is_on(PREVIEW_FIELD), locks_tuning: is_on(LOCK_FIELD) }
    }
}

/// Returns the field for the editor's zoom, which is in percent.
pub fn zoom_field(zoom: Zoom) -> (String, String) {
    (EDITOR_ZOOM_FIELD.into(), zoom.percent().to_string())
}

pub fn load_zoom(fields: &BTreeMap<String, String>) -> Option<Zoom> {
    Zoom::from_percent(fields.get(EDITOR_ZOOM_FIELD)?.parse().ok()?)
}

/// Clamps each saved parameter and fills in the missing ones, because the framework does neither.
pub fn sanitize_params(state: &mut PluginState) {
    let sanitized = |spec: &Spec| {
        let value = state
            .params
            .get(&spec.id)
            .and_then(|saved| usable(saved, &spec.kind))
            .unwrap_or_else(|| spec.default());
        match spec.kind {
            Kind::Switch => ParamValue::Bool(value != 0.0),
            _ if spec.kind.steps_per_unit() > 1.0 => ParamValue::F32(value),
            _ => ParamValue::I32(value.round() as i32),
        }
    };
    state.params = SPECS.iter().map(|spec| (spec.id.clone(), sanitized(spec))).collect();
}

fn usable(saved: &ParamValue, kind: &Kind) -> Option<f32> {
    let value = match saved {
        ParamValue::F32(value) => *value,
        ParamValue::I32(value) => *value as f32,
        ParamValue::Bool(value) => f32::from(*value),
        ParamValue::String(text) => kind.parse(text)?,
    };
    let (min, max) = kind.bounds();
    match kind {
        // A choice that is out of range takes its default, since clamping would pick an unrelated
        // one.
        Kind::Choice(_) => (min..=max).contains(&value).then_some(value),
        _ => (!value.is_nan()).then(|| value.clamp(min, max)),
    }
}

pub fn save_fields(setup: &Setup, editor_size: Option<[u32; 2]>) -> BTreeMap<String, String> {
    let texts = Text::all().map(|text| (text.id(), text.get(setup)));
    let size =
        editor_size.map(|[width, height]| (EDITOR_SIZE_FIELD.into(), format!("{width}x{height}")));
    texts.chain(size).chain([(FORMAT_FIELD.into(), FORMAT_VERSION.to_string())]).collect()
}

/// Reads the texts, and returns a warning for each that was damaged. A state in a later format is
/// read for the fields that this version knows.
pub fn load_texts(fields: &BTreeMap<String, String>) -> (Setup, Vec<String>) {
    let (mut setup, mut warnings) = (Setup::default(), Vec::new());
    for text in Text::all() {
        if let Some(Err(error)) = fields.get(&text.id()).map(|saved| text.set(&mut setup, saved)) {
            let warning = format!("The saved {} was damaged, and is reset: {error:#}", text.id());
            nice_plug::nice_warn!("{warning}");
            warnings.push(warning);
        }
    }
    (setup, warnings)
}

pub fn load_size(fields: &BTreeMap<String, String>) -> Option<[u32; 2]> {
    let (width, height) = fields.get(EDITOR_SIZE_FIELD)?.split_once('x')?;
    Some([width.parse().ok()?, height.parse().ok()?])
}
