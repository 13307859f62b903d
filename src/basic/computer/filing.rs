//! The filing system's entry points. They read files as BASIC's own statements do, and a call that
//! would write succeeds without changing anything.

use super::commands::load;
use super::system::Registers;
use super::{Computer, Work};
use crate::basic::error::Outcome;
use crate::basic::file_name::Medium;

/// The numbers by which OSARGS names the filing system.
const TAPE_SYSTEM: u8 = 1;
const DISC_SYSTEM: u8 = 4;
/// The byte that OSBGET gives at the end of a file.
const END_OF_FILE: u8 = 0xfe;

/// Runs OSFILE, which loads a whole file if A is 255, and describes one if A is 5. It returns 1 in A
/// if the file exists.
pub fn osfile(computer: &mut Computer, registers: &mut Registers) -> Outcome {
    let field = |offset| registers.block().wrapping_add(offset);
    let name = computer.memory.text(computer.memory.word(field(0)) as u16);
    let file = match registers.a {
        0xff => computer.files.find_if_possible(&name)?,
        5 => computer.files.find(&name).ok(),
        _ => return Ok(()),
    };
    if let Some(file) = file {
        if registers.a == 0xff {
            let has_address = computer.memory.byte(field(6)) == 0;
            let given = computer.memory.word(field(2)) as u16;
            load(computer, file, if has_address { given } else { file.load_address })?;
        }
        computer.poke(field(2), &u32::from(file.load_address).to_le_bytes())?;
        computer.poke(field(10), &(file.bytes.len() as u32).to_le_bytes())?;
    }
    registers.a = file.is_some().into();
    Ok(())
}

/// Runs OSARGS. With a channel in Y, it is PTR# or EXT#, and X is the address of the number. With
/// none, it names the filing system.
pub fn osargs(computer: &mut Computer, registers: &mut Registers) -> Outcome {
    let (address, channel) = (u16::from(registers.x), i32::from(registers.y));
    match (registers.a, channel) {
        (0, 0) if computer.files.medium() == Medium::Tape => registers.a = TAPE_SYSTEM,
        (0, 0) => registers.a = DISC_SYSTEM,
        (1, 1..) => {
            let position = computer.memory.word(address).cast_unsigned();
            computer.files.stream(channel)?.position = position as usize;
        }
        (call @ (0 | 2), 1..) => {
            let stream = computer.files.stream(channel)?;
            let number = if call == 0 { stream.position } else { stream.bytes.len() };
            computer.poke(address, &(number as u32).to_le_bytes())?;
        }
        _ => {}
    }
    Ok(())
}

/// Runs OSFIND, which closes a file if A is 0. Otherwise it opens one, and returns its channel in A.
pub fn osfind(computer: &mut Computer, registers: &mut Registers) -> Outcome {
    if registers.a == 0 {
        computer.files.close(registers.y.into());
    } else {
        let (name, is_output) = (computer.memory.text(registers.block()), registers.a >> 6 == 2);
        registers.a = computer.open(&name, is_output)? as u8;
    }
    Ok(())
}

/// Runs OSBGET, which reads a byte into A, and sets the carry flag if the file has ended.
pub fn osbget(computer: &mut Computer, registers: &mut Registers) -> Outcome {
    let byte = computer.files.stream(registers.y.into())?.next_byte().ok();
    (registers.a, registers.carry) = (byte.unwrap_or(END_OF_FILE), byte.is_none());
    Ok(())
}

/// Runs OSGBPB, which reads a run of bytes if A is 3 or 4. Its parameters are a channel, an address,
/// a count and a position in the file. It sets the carry flag if it read fewer than were wanted, as
/// it does for a call that lists the disc's files.
pub fn osgbpb(computer: &mut Computer, registers: &mut Registers) -> Outcome {
    let field = |offset| registers.block().wrapping_add(offset);
    let [address, count, position] =
        [1, 5, 9].map(|offset| computer.memory.word(field(offset)).cast_unsigned());
    let channel = computer.memory.byte(field(0)).into();
    let left = match registers.a {
        1 | 2 => 0,
        3 | 4 => {
            let stream = computer.files.stream(channel)?;
            let start = if registers.a == 3 { position as usize } else { stream.position };
            let rest = stream.bytes.get(start..).unwrap_or_default();
            let bytes = &rest[..rest.len().min(count as usize)];
            let end = start + bytes.len();
            stream.position = end;
            computer.clock.delay(Work::FileByte, bytes.len());
            computer.poke(address as u16, bytes)?;
            computer.poke(field(1), &address.wrapping_add(bytes.len() as u32).to_le_bytes())?;
            computer.poke(field(9), &(end as u32).to_le_bytes())?;
            count - bytes.len() as u32
        }
        _ => count,
    };
    computer.poke(field(5), &left.to_le_bytes())?;
    registers.carry = left != 0;
    Ok(())
}
