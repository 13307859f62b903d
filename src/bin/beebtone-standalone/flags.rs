//! Adds flags for the devices that were found. Left alone, the framework opens no MIDI input, and
//! plays nothing on a device that refuses 48 kHz.

use crate::devices::{Devices, Output};

/// The program's arguments, which the framework reads.
pub struct Flags(pub Vec<String>);

impl Flags {
    /// A user who names a backend gets exactly what they ask for, and one who wants help needs none.
    pub fn leave_the_devices_open(&self) -> bool {
        !self.has(&["--backend", "-b", "--help", "-h"])
    }

    pub fn name_an_output(&self) -> bool {
        self.has(&["--output-device"])
    }

    /// Adds each flag that the user has not given, and returns a message that says what will play.
    pub fn complete_for(&mut self, devices: &Devices) -> String {
        let (sound, midi_flag) = match &devices.output {
            Output::Missing(cause) => {
                self.add(&["--backend"], "dummy");
                return format!(
                    "warning: Beebtone found no sound device, so it will be silent. You can still \
                     make sounds and save them as WAV files. To hear them, connect a device and \
                     start Beebtone again. The cause: {cause}"
                );
            }
            Output::Jack => ("JACK", "--connect-jack-midi-input"),
            Output::Named => ("the device that you named", "--midi-input"),
            Output::System { sample_rate, period } => {
                self.add(&["--sample-rate", "-r"], &sample_rate.to_string());
                self.add(&["--period-size", "-p"], &period.to_string());
                ("the default device", "--midi-input")
            }
        };
        // Linux always lists a port that only passes on what other programs send to it.
        let keyboard = devices.midi_inputs.iter().find(|name| !name.contains("Through"));
        let midi = match keyboard {
            _ if self.has(&[midi_flag]) => "MIDI comes from the input that you named.".into(),
            Some(name) => {
                self.add(&[midi_flag], name);
                format!("MIDI comes from {name}, and {midi_flag} chooses another input.")
            }
            None => "No MIDI input was found, so play the keys in the window.".into(),
        };
        format!("Sound goes to {sound}. {midi}")
    }

    /// `names` are the ways to spell one flag. Its value may be joined to any of them.
    fn has(&self, names: &[&str]) -> bool {
        self.0.iter().skip(1).any(|word| names.iter().any(|name| word.starts_with(name)))
    }

    fn add(&mut self, names: &[&str], value: &str) {
        if !self.has(names) {
            self.0.push(format!("{}={value}", names[0]));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const CARD: Output = Output::System { sample_rate: 44_100, period: 1024 };

    fn flags(line: &str) -> Flags {
        Flags(["beebtone"].into_iter().chain(line.split_whitespace()).map(Into::into).collect())
    }

    /// Returns all of the flags, and the message.
    fn completed(line: &str, output: Output) -> (String, String) {
        let midi_inputs = ["Midi Through:0", "Piano:0", "Pads:0"].map(Into::into).into();
        let mut flags = flags(line);
        let message = flags.complete_for(&Devices { output, midi_inputs });
        (flags.0[1..].join(" "), message)
    }

    #[test]
    fn the_devices_format_and_the_first_real_midi_input_are_used() {
        let (flags, message) = completed("", CARD);
        assert_eq!(flags, "--sample-rate=44100 --period-size=1024 --midi-input=Piano:0");
        assert!(message.contains("MIDI comes from Piano:0"), "{message}");
        assert_eq!(completed("", Output::Jack).0, "--connect-jack-midi-input=Piano:0");
    }

    #[test]
    fn a_users_own_flags_are_kept() {
        let own = "-r96000 --period-size 64 --midi-input=Pads:0";
        assert_eq!(completed(own, CARD).0, own);
        assert!(flags(own).leave_the_devices_open() && !flags("-b alsa").leave_the_devices_open());
    }

    #[test]
    fn with_no_sound_device_the_window_still_opens_and_the_message_says_why() {
        let (flags, message) = completed("", Output::Missing("it is busy".into()));
        assert_eq!(flags, "--backend=dummy");
        assert!(message.contains("no sound device") && message.ends_with("it is busy"));
    }
}
