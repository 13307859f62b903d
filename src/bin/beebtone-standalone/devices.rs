//! Finds the computer's sound output and MIDI inputs.

use cpal::SupportedBufferSize;
use cpal::traits::{DeviceTrait, HostTrait};
use jack::{Client, ClientOptions, MidiIn, PortFlags, PortSpec};
use midir::MidiInput;

const CLIENT_NAME: &str = "beebtone-probe";
const USUAL_RATE: u32 = 48_000;
const USUAL_PERIOD: u32 = 512;

pub struct Devices {
    pub output: Output,
    /// The names by which the output's backend knows the MIDI inputs.
    pub midi_inputs: Vec<String>,
}

pub enum Output {
    /// A JACK server is running, and decides the sample rate and the period.
    Jack,
    /// The system's default device, with a sample rate and a period in frames that it accepts.
    System { sample_rate: u32, period: u32 },
    /// The user has named a device, which the framework will look for.
    Named,
    /// No sound can be played, for this reason.
    Missing(String),
}

impl Devices {
    /// Looks in the framework's own order: for JACK first, and then for the system's devices.
    pub fn find(is_output_named: bool) -> Self {
        if let Ok((client, _)) = Client::new(CLIENT_NAME, ClientOptions::NO_START_SERVER) {
            let sources = PortFlags::IS_OUTPUT | PortFlags::IS_PHYSICAL;
            let midi_inputs = client.ports(None, Some(MidiIn::default().jack_port_type()), sources);
            return Self { output: Output::Jack, midi_inputs };
        }
        let output = if is_output_named { Ok(Output::Named) } else { system_output() };
        Self { output: output.unwrap_or_else(Output::Missing), midi_inputs: system_midi_inputs() }
    }
}

fn system_output() -> Result<Output, String> {
    let device = cpal::default_host().default_output_device().ok_or("the system lists none")?;
    let configs = device.supported_output_configs().map_err(|error| error.to_string())?;
    let choices = configs.filter_map(|config| {
        let SupportedBufferSize::Range { min, max } = *config.buffer_size() else { return None };
        let sample_rate = USUAL_RATE.clamp(config.min_sample_rate(), config.max_sample_rate());
        Some((sample_rate, USUAL_PERIOD.clamp(min, max)))
    });
    let nearest = choices.min_by_key(|(sample_rate, period)| {
        (sample_rate.abs_diff(USUAL_RATE), period.abs_diff(USUAL_PERIOD))
    });
    let (sample_rate, period) = nearest.ok_or("the default device offers no usable format")?;
    Ok(Output::System { sample_rate, period })
}

fn system_midi_inputs() -> Vec<String> {
    let Ok(midi) = MidiInput::new(CLIENT_NAME) else { return Vec::new() };
    midi.ports().iter().filter_map(|port| midi.port_name(port).ok()).collect()
}
