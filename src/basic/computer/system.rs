//! The operating system's entry points, which CALL and USR can reach.

use super::commands::star_command;
use super::osbyte::osbyte;
use super::{Computer, RETURN, Work, filing};
use crate::basic::error::{Halt, Outcome};

const OSRDRM: u16 = 0xffb9;
const VDUCHR: u16 = 0xffbc;
const OSEVEN: u16 = 0xffbf;
const GSINIT: u16 = 0xffc2;
const GSREAD: u16 = 0xffc5;
const NVRDCH: u16 = 0xffc8;
const NVWRCH: u16 = 0xffcb;
const OSFIND: u16 = 0xffce;
const OSGBPB: u16 = 0xffd1;
const OSBPUT: u16 = 0xffd4;
const OSBGET: u16 = 0xffd7;
const OSARGS: u16 = 0xffda;
const OSFILE: u16 = 0xffdd;
const OSRDCH: u16 = 0xffe0;
const OSASCI: u16 = 0xffe3;
const OSNEWL: u16 = 0xffe7;
const OSWRCR: u16 = 0xffec;
const OSWRCH: u16 = 0xffee;
const OSWORD: u16 = 0xfff1;
const OSBYTE: u16 = 0xfff4;
const OSCLI: u16 = 0xfff7;
/// The routine that restarts the machine, as the BREAK key does.
const RESET: u16 = 0xd9cd;
/// The address of the first of the vectors below.
pub const VECTORS: u16 = 0x208;
/// The routine that each vector points to in MOS 1.20, and the entry point that jumps through that
/// vector. Some programs read a vector and call its routine directly.
pub const VECTORED_ROUTINES: [(u16, u16); 5] =
    [(0xdf89, OSCLI), (0xe772, OSBYTE), (0xe7eb, OSWORD), (0xe0a4, OSWRCH), (0xdec5, OSRDCH)];
/// The last four bytes of the ROM, which hold the 6502's reset and interrupt addresses. A program
/// restarts the machine with `CALL !-4`.
pub const END_OF_ROM: [u8; 4] = [RESET as u8, (RESET >> 8) as u8, 0x1c, 0xdc];
pub const NEW_LINE: &[u8] = b"\n\r";

/// The 6502's registers, and its carry flag.
#[derive(Clone, Copy, Debug)]
pub struct Registers {
    pub a: u8,
    pub x: u8,
    pub y: u8,
    pub carry: bool,
}

impl Registers {
    /// Returns the address that X and Y hold, which is that of a call's parameters.
    pub fn block(self) -> u16 {
        u16::from_le_bytes([self.x, self.y])
    }

    /// Packs A, X, Y and the status register as USR returns them. The negative and zero flags
    /// describe A, and the two bits that are not flags are always set.
    pub fn packed(self) -> i32 {
        let status = self.a & 0x80 | 0x30 | u8::from(self.a == 0) << 1 | u8::from(self.carry);
        i32::from_le_bytes([self.a, self.x, self.y, status])
    }
}

/// Calls the operating system routine at `address`. Returns `None` if no known routine is there.
pub fn call(
    computer: &mut Computer,
    address: u16,
    mut registers: Registers,
) -> Outcome<Option<Registers>> {
    let vectored = VECTORED_ROUTINES.iter().find(|(routine, _)| *routine == address);
    computer.clock.charge(Work::SystemCall);
    match vectored.map_or(address, |(_, entry)| *entry) {
        OSBYTE => registers = osbyte(computer, registers)?,
        OSWORD => osword(computer, &mut registers)?,
        OSCLI => star_command(computer, &computer.memory.text(registers.block()))?,
        OSRDCH | NVRDCH => (registers.a, registers.carry) = (computer.wait_for_keystroke()?, false),
        OSASCI if registers.a == RETURN => computer.print(NEW_LINE)?,
        OSASCI | OSWRCH | NVWRCH | VDUCHR => computer.print(&[registers.a])?,
        entry @ (OSNEWL | OSWRCR) => {
            computer.print(if entry == OSNEWL { NEW_LINE } else { &[RETURN] })?;
            registers.a = RETURN;
        }
        OSFILE => filing::osfile(computer, &mut registers)?,
        OSARGS => filing::osargs(computer, &mut registers)?,
        OSFIND => filing::osfind(computer, &mut registers)?,
        OSBGET => filing::osbget(computer, &mut registers)?,
        OSGBPB => filing::osgbpb(computer, &mut registers)?,
        // The carry flag says that no routine took the event, or that a string has ended.
        OSEVEN | GSREAD => registers.carry = true,
        // The ROMs read as zero.
        OSRDRM => registers.a = 0,
        OSBPUT | GSINIT => {}
        RESET => {
            computer.flush_buffers()?;
            return Err(Halt::End);
        }
        _ => return Ok(None),
    }
    Ok(Some(registers))
}

fn osword(computer: &mut Computer, registers: &mut Registers) -> Outcome {
    computer.catch_up()?;
    let block = registers.block();
    let (word, fifth_byte) = (computer.memory.word(block), block.wrapping_add(4));
    let five_bytes = |time: i32| i64::from(time).to_le_bytes()[..5].to_vec();
    match registers.a {
        0 => {
            let [_, _, max_length, lowest, highest] = computer.memory.bytes(block);
            let line = computer.read_line(max_length.into(), lowest..=highest)?;
            (registers.y, registers.carry) = (line.len() as u8, false);
            computer.poke(word as u16, &[line, vec![RETURN]].concat())?;
        }
        1 => computer.poke(block, &five_bytes(computer.clock.time()))?,
        2 => computer.clock.set_time(word),
        3 => computer.poke(block, &five_bytes(computer.clock.interval_timer()))?,
        4 => computer.clock.set_interval_timer(word),
        5 => computer.poke(fifth_byte, &[computer.peek(word as u16)])?,
        6 => computer.poke(word as u16, &[computer.memory.byte(fifth_byte)])?,
        7 => {
            let word = |index: u16| computer.memory.word(block.wrapping_add(2 * index)) as i16;
            computer.sound([0, 1, 2, 3].map(|index| word(index).into()))?;
        }
        8 => computer.envelope(computer.memory.bytes(block))?,
        9 => {
            let colour = computer.point("OSWORD 9", [word as i16, (word >> 16) as i16]);
            computer.poke(fifth_byte, &[colour as u8])?;
        }
        _ => {}
    }
    Ok(())
}
