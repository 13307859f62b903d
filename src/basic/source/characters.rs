//! The machine's character set.

use encoding_rs::WINDOWS_1252;

/// Converts a character to the machine's character set. Teletext codes that were decoded as
/// Windows-1252 get their original bytes back.
pub fn to_machine_byte(character: char) -> u8 {
    match (character, u8::try_from(character)) {
        ('£', _) => b'`',
        (_, Ok(byte)) => byte,
        _ => match *WINDOWS_1252.encode(character.encode_utf8(&mut [0; 4])).0 {
            [byte] => byte,
            _ => b'?',
        },
    }
}
