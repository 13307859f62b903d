//! The System VIA, as far as it is the road to the sound chip.

const PORT_B: u16 = 0xfe40;
const PORT_A: u16 = 0xfe41;
const PORT_A_WITHOUT_HANDSHAKE: u16 = 0xfe4f;
/// The last thing that the operating system wrote there, which was for the keyboard.
const PORT_B_AT_REST: u8 = 0xfb;

#[derive(Debug, Default)]
pub struct Via {
    port_a: u8,
    /// The chip's write enable is low.
    chip_listens: bool,
}

impl Via {
    pub fn read(&self, address: u16) -> Option<u8> {
        match address {
            PORT_B => Some(PORT_B_AT_REST),
            PORT_A | PORT_A_WITHOUT_HANDSHAKE => Some(self.port_a),
            _ => None,
        }
    }

    /// Gives the byte that reaches the chip, if one does.
    pub fn write(&mut self, address: u16, byte: u8) -> Option<u8> {
        match (address, byte & 15) {
            (PORT_A | PORT_A_WITHOUT_HANDSHAKE, _) => self.port_a = byte,
            (PORT_B, 0) => self.chip_listens = true,
            (PORT_B, 8) => self.chip_listens = false,
            _ => return None,
        }
        self.chip_listens.then_some(self.port_a)
    }
}
