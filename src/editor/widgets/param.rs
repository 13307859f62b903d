//! A parameter as a control presents it: its name, its value as text, and its tooltip.

use std::sync::LazyLock;

use anyhow::{Context, Result};
use egui::{Response, RichText, Ui, WidgetInfo};

use crate::editor::theme;
use crate::settings::params::{Kind, Measure, SPECS, Scale, Spec, index_of};
use crate::settings::relevance::{Relevance, Verdict};
use crate::settings::{LEVEL, Setup};
use crate::synth::{ByMidiChannel, MidiChannel};

/// A fraction from 0 to 1, shown as a percentage in steps of a half.
static PERCENT: Kind = Kind::Number(Scale {
    min: 0.0,
    max: 100.0,
    steps_per_unit: 2.0,
    middle: None,
    unit: "%",
    zero_name: None,
    measure: Measure::Plain,
});

static LEVEL_NAMES: LazyLock<ByMidiChannel<String>> =
    LazyLock::new(|| ByMidiChannel::from_fn(|at| format!("Channel {} Level", at.ordinal())));

/// Where a control's value is kept.
#[derive(Clone, Copy, Debug, Hash)]
pub enum Binding {
    /// A host parameter, by its index in [`SPECS`].
    Host(usize),
    /// The level of a channel of the band.
    Level(MidiChannel),
}

#[derive(Clone, Copy)]
pub struct Param {
    pub binding: Binding,
    pub kind: &'static Kind,
    pub verdict: Verdict,
    pub name: &'static str,
    pub help: &'static str,
    /// Whether the control also takes a typed time, which its page then turns into a value.
    pub takes_time: bool,
    /// The values as they are shown and typed, which are the parameter's own times `scale`.
    shown: &'static Kind,
    scale: f32,
}

impl Param {
    pub fn new(id: &str, relevance: &Relevance) -> Self {
        let index = index_of(id).expect("every control has a parameter");
        let (spec, verdict) = (&SPECS[index], relevance.param(index));
        let Spec { name, help, kind, .. } = spec;
        Self {
            binding: Binding::Host(index),
            kind,
            verdict,
            name,
            help,
            takes_time: false,
            shown: kind,
            scale: 1.0,
        }
    }

    pub fn level_of(channel: MidiChannel) -> Self {
        let (binding, kind, name) = (Binding::Level(channel), &LEVEL, &LEVEL_NAMES[channel]);
        let help = "The level of this MIDI channel, on top of its volume (CC 7). A real chip has \
            steps of 2 dB, and there a level above 0 lowers the other channels.";
        Self {
            binding,
            kind,
            verdict: Ok(()),
            name,
            help,
            takes_time: false,
            shown: kind,
            scale: 1.0,
        }
    }

    pub fn get(self, setup: &Setup) -> f32 {
        match self.binding {
            Binding::Host(index) => SPECS[index].get(&setup.patch),
            Binding::Level(channel) => setup.band.members[channel].level_db,
        }
    }

    /// Sets the nearest value that can be shown exactly.
    pub fn set(self, setup: &mut Setup, value: f32) {
        let value = self.shown.nearest(value * self.scale) / self.scale;
        match self.binding {
            Binding::Host(index) => SPECS[index].set(&mut setup.patch, value),
            Binding::Level(channel) => setup.band.members[channel].level_db = value,
        }
    }

    pub fn default(self) -> f32 {
        match self.binding {
            Binding::Host(index) => SPECS[index].default(),
            Binding::Level(_) => 0.0,
        }
    }

    /// Shows a parameter that runs from 0 to 1 as a percentage.
    pub fn in_percent(self) -> Self {
        Self { shown: &PERCENT, scale: 100.0, ..self }
    }

    /// Returns the nearest time or percentage that a musician would name, which is where a drag stops.
    pub fn rounded(self, value: f32) -> f32 {
        const SHORT_TIMES: &[f32] = &[0.0, 1.0, 2.0, 3.0, 5.0, 7.0, 10.0];
        const DIGITS: &[f32] = &[1.0, 1.2, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 10.0];
        match self.shown {
            Kind::Number(Scale { unit: " ms", .. }) => {
                let power = 10_f32.powf(value.max(1.0).log10().floor());
                let times =
                    if value < 10.0 { SHORT_TIMES } else { DIGITS }.iter().map(|it| it * power);
                times
                    .min_by(|a, b| (a - value).abs().total_cmp(&(b - value).abs()))
                    .unwrap_or(value)
            }
            Kind::Number(Scale { unit: "%", .. }) if self.scale == 1.0 => value.round(),
            _ => value,
        }
    }

    /// Returns how far a notch of the wheel or an arrow key moves the value from where it is.
    pub fn nudge(self, value: f32, is_fine: bool) -> f32 {
        let ((min, max), min_step) = (self.shown.bounds(), self.shown.steps_per_unit().recip());
        let step = match self.shown {
            _ if is_fine || min_step == 1.0 => min_step,
            Kind::Number(Scale { unit: " ms", .. }) => {
                10_f32.powf(value.max(10.0).log10().floor() - 1.0)
            }
            _ => (max - min) / 200.0,
        };
        step / self.scale
    }

    pub fn format(self, value: f32) -> String {
        self.shown.format(value * self.scale)
    }

    /// Formats a value to fit under a knob. A long unit is left out, since the tooltip shows it.
    pub fn format_short(self, value: f32) -> String {
        match self.shown {
            Kind::Number(Scale { unit: " ms", .. }) if value >= 1000.0 => {
                format!("{} s", (value * 10.0).round() / 1e4)
            }
            Kind::Number(Scale { unit: " ms" | "%", .. }) => self.format(value).replace(".0", ""),
            Kind::Number(scale) if scale.unit.len() > " ticks".len() => value.to_string(),
            Kind::Number(scale) if scale.steps_per_unit > 100.0 => format!("{value:.3}"),
            _ => self.format(value),
        }
    }

    pub fn parse(self, text: &str) -> Result<f32> {
        let value = self.shown.parse(text).map(|value| value / self.scale);
        value.with_context(|| format!("{} cannot be {text:?}: it takes {}", self.name, self.shown))
    }

    /// Tells screen readers what the control is and, if it is dimmed, why.
    pub fn describe(self, response: &Response, info: WidgetInfo) {
        response.widget_info(|| info.clone());
        if let Err(reason) = self.verdict {
            let context = &response.ctx;
            context.accesskit_node_builder(response.id, |node| {
                node.set_description(reason.to_string())
            });
        }
    }

    pub fn tooltip(self, ui: &mut Ui, value: f32) {
        ui.colored_label(theme::YELLOW, format!("{}: {}", self.name, self.format(value)));
        if let Err(reason) = self.verdict {
            ui.colored_label(theme::AMBER, format!("No effect. {reason}"));
        }
        ui.label(self.help);
        let how = match self.shown {
            Kind::Number(_) => format!("{}. Drag, with Shift for fine steps. ", self.shown),
            _ => String::new(),
        };
        let default = self.format(self.default());
        let time = if self.takes_time { " a number, or a time such as 200 ms" } else { "" };
        let how = format!("{how}Double-click for {default}. Right-click to type{time}.");
        ui.label(RichText::new(how).small().weak());
    }
}
