//! The part of the System VIA (a 6522 interface chip) through which a program can write directly to
//! the sound chip.

const PORT_B: u16 = 0xfe40;
const PORT_A: u16 = 0xfe41;
const PORT_A_WITHOUT_HANDSHAKE: u16 = 0xfe4f;
/// What port B reads as: the operating system's last write to it, made to scan the keyboard.
const PORT_B_AT_REST: u8 = 0xfb;

#[derive(Debug, Default)]
pub struct Via {
    port_a: u8,
    /// Whether the sound chip's write enable line is active (low).
    write_enabled: bool,
}

impl Via {
    pub fn read(&self, address: u16) -> Option<u8> {
        match address {
            PORT_B => Some(PORT_B_AT_REST),
            PORT_A | PORT_A_WITHOUT_HANDSHAKE => Some(self.port_a),
            _ => None,
        }
    }

    /// Writes to a VIA register, and returns the byte that reaches the sound chip, if any.
    pub fn write(&mut self, address: u16, byte: u8) -> Option<u8> {
        match (address, byte & 15) {
            (PORT_A | PORT_A_WITHOUT_HANDSHAKE, _) => self.port_a = byte,
            (PORT_B, 0) => self.write_enabled = true,
            (PORT_B, 8) => self.write_enabled = false,
            _ => return None,
        }
        self.write_enabled.then_some(self.port_a)
    }
}
