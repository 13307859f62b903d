//! The sixteen MIDI channels: each one's sound, level, mute and solo, and how loudly it is playing.

use egui::{Id, Rect, Role, Sense, Ui, WidgetInfo, vec2};

use crate::editor::layout::{Cut, ROW_HEIGHT};
use crate::editor::state::EditorState;
use crate::editor::theme;
use crate::editor::widgets::{Button, Controls, paint, paint_selector};
use crate::synth::{MidiChannel, PROGRAMS, Port};

const METER_SEGMENTS: usize = 15;
const METER_HEIGHT: f32 = 3.0;

/// What the user can ask of a channel. Each of these picks it too.
#[derive(Clone, Copy, PartialEq)]
pub enum Request {
    Pick,
    Choose,
    Edit,
}

pub fn show(ui: &mut Ui, rect: Rect, state: &mut EditorState) -> Option<(Request, MidiChannel)> {
    let cells = rect.columns([1.0; 2]).map(|column| paint::card(ui, column).rows::<8>());
    let strips = Port::FIRST.channels().zip(cells.into_iter().flatten());
    strips.filter_map(|(channel, cell)| Some((strip(ui, cell, state, channel)?, channel))).last()
}

/// Returns the General MIDI program that a channel plays, if it plays one.
pub fn program_on(channel: MidiChannel, state: &EditorState) -> Option<u8> {
    let setup = &state.document.setup;
    let (machine, member) = (&setup.patch.machine, &setup.band.members[channel]);
    let by_midi = state.report.midi_channels[channel].program;
    (machine.general_midi && member.own.is_none() && !plays_drums(channel, state))
        .then(|| by_midi.unwrap_or(machine.programs[channel]) % 128)
}

fn plays_drums(channel: MidiChannel, state: &EditorState) -> bool {
    let is_chosen = state.document.setup.patch.machine.noise_channel == channel.ordinal();
    state.report.midi_channels[channel].plays_drums.unwrap_or(is_chosen)
}

fn strip(
    ui: &mut Ui,
    cell: Rect,
    state: &mut EditorState,
    channel: MidiChannel,
) -> Option<Request> {
    let (number, mut cell) =
        (channel.ordinal(), cell.middle(ROW_HEIGHT + 2.0 * METER_HEIGHT + 2.0));
    switches(ui, &mut cell, state, channel);
    Controls::new(ui, state, theme::CYAN).level_knob(cell.cut_right(88.0), channel);
    let mut row = cell.with_max_y(cell.top() + ROW_HEIGHT);

    let (label, name) = (number.to_string(), format!("Play channel {number}"));
    let help = "Plays this channel from the keyboard below, and points the pages at its sound.";
    let button =
        Button::new(&label, help).named(&name).lit(state.midi_channel() == channel, theme::CYAN);
    let picks = button.show(ui, row.cut_left(24.0)).clicked();
    let (name, help) =
        (format!("Edit channel {number}"), "Opens this channel's sound for editing.");
    let edits = Button::new("Edit", help).named(&name).show(ui, row.cut_right(34.0)).clicked();
    let chooses = sound_button(ui, row, state, channel);
    meter(
        ui,
        cell.with_min_y(cell.bottom() - METER_HEIGHT - 1.0).shrink2(vec2(0.0, 0.5)),
        state,
        channel,
    );

    let requests = [(picks, Request::Pick), (chooses, Request::Choose), (edits, Request::Edit)];
    requests.into_iter().find_map(|(is_clicked, request)| is_clicked.then_some(request))
}

/// Shows the name of the channel's sound, and returns whether it was clicked.
fn sound_button(ui: &mut Ui, rect: Rect, state: &EditorState, channel: MidiChannel) -> bool {
    let band = &state.document.setup.band;
    // A sound that the channel only borrows is written in the dimmer place of a label.
    let [label, text] = match (&band.members[channel].own, program_on(channel, state)) {
        (Some(own), _) => ["", if own.name.is_empty() { "Default" } else { &own.name }],
        (None, Some(number)) => [PROGRAMS[usize::from(number)].name, ""],
        (None, None) if plays_drums(channel, state) => ["Main drums", ""],
        (None, None) => ["Main sound", ""],
    };
    let name = format!("Channel {} Sound", channel.ordinal());
    let response = ui.interact(rect, Id::unique(&name), Sense::click());
    response.widget_info(|| WidgetInfo {
        current_text_value: Some([label, text].concat()),
        ..WidgetInfo::labeled(Role::ComboBox, true, &name)
    });
    paint::dimmed_unless(ui, band.is_heard(channel), |ui| {
        paint_selector(ui, &response, [label, text], theme::CYAN)
    });
    response.on_hover_text("Chooses this MIDI channel's sound.").clicked()
}

/// Shows Mute and Solo, cut from the right of `cell`.
fn switches(ui: &Ui, cell: &mut Rect, state: &mut EditorState, channel: MidiChannel) {
    let member = &mut state.document.setup.band.members[channel];
    for (is_on, word, help, colour) in [
        (&mut member.is_solo, "Solo", "Plays only the channels that are soloed.", theme::YELLOW),
        (&mut member.is_muted, "Mute", "Leaves out this channel's notes.", theme::RED),
    ] {
        let name = format!("{word} channel {}", channel.ordinal());
        let button = Button::new(&word[..1], help).named(&name).lit(*is_on, colour);
        *is_on ^= button.show(ui, cell.cut_right(22.0).middle(ROW_HEIGHT)).clicked();
        cell.max.x += 3.0;
    }
}

fn meter(ui: &Ui, rect: Rect, state: &EditorState, channel: MidiChannel) {
    let level = state.report.midi_channels[channel].level;
    paint::segment_meter(ui, rect, METER_SEGMENTS, level.into(), |_| theme::GREEN);
    let name = format!("Channel {} activity", channel.ordinal());
    ui.interact(rect, Id::unique(&name), Sense::hover()).widget_info(|| WidgetInfo {
        value: Some(level.into()),
        ..WidgetInfo::labeled(Role::Meter, true, &name)
    });
}
