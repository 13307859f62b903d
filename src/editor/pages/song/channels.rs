//! The sixteen MIDI channels: each one's program, and how loudly it is playing.

use egui::{Id, Rect, Role, Sense, Ui, WidgetInfo};

use crate::editor::layout::{Cut, ROW_HEIGHT};
use crate::editor::state::EditorState;
use crate::editor::theme;
use crate::editor::widgets::{Button, Controls, paint};
use crate::synth::{Activity, MidiChannel};

const METER_SEGMENTS: usize = 15;
const METER_HEIGHT: f32 = 3.0;

pub fn show(ui: &mut Ui, rect: Rect, state: &mut EditorState) {
    let inner = paint::titled_card(ui, rect, "MIDI channels", theme::CYAN);
    let cells = inner.columns([1.0; 4]).into_iter().flat_map(Cut::rows::<4>);
    for (number, cell) in (0..).zip(cells) {
        channel(ui, cell.middle(ROW_HEIGHT + 2.0 * METER_HEIGHT), state, MidiChannel::new(number));
    }
}

fn channel(ui: &mut Ui, cell: Rect, state: &mut EditorState, channel: MidiChannel) {
    let Activity { program, plays_drums, level, .. } = state.report.midi_channels[channel];
    let is_drums = plays_drums.unwrap_or(state.patch().machine.noise_channel == channel.ordinal());
    let colour = if is_drums { theme::MAGENTA } else { theme::CYAN };
    let mut row = cell.with_max_y(cell.top() + ROW_HEIGHT);

    let (number, name) =
        (channel.ordinal().to_string(), format!("Play channel {}", channel.ordinal()));
    let help = "Makes the editor's keyboard play on this channel, while General MIDI is on.";
    let button = Button::new(&number, help).named(&name);
    let button = if state.song_channel == channel { button.red() } else { button };
    if button.show(ui, row.cut_left(26.0)).clicked() {
        state.song_channel = channel;
    }

    let id = format!("channel{number}_program");
    let controls = &mut Controls::new(ui, state, colour);
    let text_override = is_drums.then_some("Drums");
    let chosen = controls.overridden_selector(row, &id, program.map(f32::from), text_override);
    // A MIDI program change overrides the parameter until the parameter changes. The user may have
    // chosen the value that it already has, so the engine is told directly.
    if let Some(chosen) = chosen.filter(|_| program.is_some()) {
        state.audition.link.choose_program(channel, chosen as u8);
    }

    let meter_rect = cell.with_min_y(cell.bottom() - METER_HEIGHT);
    paint::segment_meter(ui, meter_rect, METER_SEGMENTS, level.into(), |_| colour);
    let name = format!("Channel {number} level");
    let meter = ui.interact(meter_rect, Id::unique(&name), Sense::hover());
    meter.widget_info(|| WidgetInfo {
        value: Some(level.into()),
        ..WidgetInfo::labeled(Role::Meter, true, &name)
    });
}
