//! The sixteen MIDI channels: each one's program, and how loudly it is playing.

use egui::{Id, Rect, Role, Sense, Ui, WidgetInfo};

use crate::editor::layout::{Cut, ROW};
use crate::editor::state::EditorState;
use crate::editor::theme;
use crate::editor::widgets::{Controls, Keycap, paint};
use crate::synth::{Activity, MidiChannel};

const LAMPS: usize = 15;
const LAMP_HEIGHT: f32 = 3.0;

pub fn show(ui: &mut Ui, rect: Rect, state: &mut EditorState) {
    let room = paint::titled_card(ui, rect, "MIDI channels", theme::CYAN);
    let cells = room.columns([1.0; 4]).into_iter().flat_map(Cut::rows::<4>);
    ui.set_opacity(if state.patch().general_midi { 1.0 } else { theme::IDLE_OPACITY });
    for (number, cell) in (0..).zip(cells) {
        channel(ui, cell.middle(ROW + 2.0 * LAMP_HEIGHT), state, MidiChannel::new(number));
    }
    ui.set_opacity(1.0);
}

fn channel(ui: &mut Ui, cell: Rect, state: &mut EditorState, channel: MidiChannel) {
    let Activity { program, plays_drums, level } = state.report.midi_channels[channel];
    let is_drums = plays_drums.unwrap_or(state.patch().noise_channel == channel.ordinal());
    let colour = if is_drums { theme::MAGENTA } else { theme::CYAN };
    let mut row = cell.with_max_y(cell.top() + ROW);

    let (number, name) =
        (channel.ordinal().to_string(), format!("Play channel {}", channel.ordinal()));
    let key =
        Keycap::new(&number, "Makes the editor's keyboard play on this channel.").named(&name);
    let key = if state.song_channel == channel { key.red() } else { key };
    if key.show(ui, row.cut_left(26.0)).clicked() {
        state.song_channel = channel;
    }

    let id = format!("channel{number}_program");
    let controls = &mut Controls::new(ui, state, colour);
    let instead = is_drums.then_some("Drums");
    let chosen = controls.overridden_selector(row, &id, program.map(f32::from), instead);
    // The parameter may have had this value all along, and then nothing would undo MIDI's choice.
    if let Some(chosen) = chosen.filter(|_| program.is_some()) {
        state.audition.link.choose_program(channel, chosen as u8);
    }

    let lamps = cell.with_min_y(cell.bottom() - LAMP_HEIGHT);
    paint::lamps(ui, lamps, LAMPS, level.into(), |_| colour);
    let name = format!("Channel {number} level");
    let meter = ui.interact(lamps, Id::unique(&name), Sense::hover());
    meter.widget_info(|| WidgetInfo {
        value: Some(level.into()),
        ..WidgetInfo::labeled(Role::Meter, true, &name)
    });
}
