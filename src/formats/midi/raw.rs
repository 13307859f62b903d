//! Parses the F0 and F7 events of a MIDI file, which hold raw bytes as a MIDI cable carries them.
//! F0 starts a SysEx message. F7 continues one that came in packets, or else is an escape, which
//! can hold any messages.

const SYSEX: u8 = 0xf0;
const END_OF_SYSEX: u8 = 0xf7;

pub enum RawMessage {
    /// A status byte and two data bytes. A message with one data byte repeats it.
    Channel([u8; 3]),
    SysEx(Vec<u8>),
}

/// The number of data bytes in a channel message with this status.
pub fn data_length(status: u8) -> usize {
    if (0xc0..0xe0).contains(&status) { 1 } else { 2 }
}

#[derive(Default)]
pub struct RawParser {
    status: Option<u8>,
    data: Vec<u8>,
}

impl RawParser {
    /// Returns the messages that an F0 or F7 event completes.
    pub fn parse(&mut self, event: u8, bytes: &[u8]) -> Vec<RawMessage> {
        if event == SYSEX {
            self.start(Some(SYSEX));
        } else if matches!(bytes.first(), Some(0x80..END_OF_SYSEX)) {
            // A status byte shows that this is an escape, so any unfinished message is dropped.
            self.start(None);
        }
        bytes.iter().filter_map(|byte| self.receive(*byte)).collect()
    }

    fn receive(&mut self, byte: u8) -> Option<RawMessage> {
        match (self.status, byte) {
            // Real-time bytes can come in the middle of anything.
            (_, 0xf8..) => {}
            (Some(SYSEX), END_OF_SYSEX) => {
                self.status = None;
                return Some(RawMessage::SysEx(std::mem::take(&mut self.data)));
            }
            // A stray byte above 7F stays in the SysEx message and spoils only that. Read as a
            // status byte, it would play false notes.
            (Some(SYSEX), _) => self.data.push(byte),
            (_, 0x80..=SYSEX) => self.start(Some(byte)),
            (_, 0xf1..) => self.start(None),
            (None, _) => {}
            (Some(status), _) => {
                self.data.push(byte);
                if self.data.len() == data_length(status) {
                    let first = self.data[0];
                    self.data.clear();
                    return Some(RawMessage::Channel([status, first, byte]));
                }
            }
        }
        None
    }

    fn start(&mut self, status: Option<u8>) {
        self.status = status;
        self.data.clear();
    }
}
