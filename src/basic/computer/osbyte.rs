//! OSBYTE, the operating system's call for small settings and questions. `*FX` makes the same call.

use super::memory::{ESCAPE_KEEPS_BUFFERS, SYSTEM_VARIABLES};
use super::recorder::Recorder;
use super::screen::Mode;
use super::system::Registers;
use super::{Computer, Work};
use crate::basic::error::{Outcome, Reason};
use crate::mos::Command;

/// The page of memory-mapped hardware, which Acorn calls SHEILA.
const SHEILA: u16 = 0xfe00;
/// The address of the screen's variables, which OSBYTE 160 reads.
const VDU_VARIABLES: u16 = 0x300;
/// Each waiting note takes three bytes of its buffer.
const BYTES_PER_NOTE: usize = 3;
/// The key number that a scan of the keyboard gives when no key is down.
const NO_KEY: u8 = 0xff;
/// The first key number after those of SHIFT, CTRL and the option links.
const FIRST_KEY: u8 = 16;

/// Runs the call whose number is in A, and returns the registers as it leaves them.
pub fn osbyte(computer: &mut Computer, registers: Registers) -> Outcome<Registers> {
    computer.catch_up()?;
    let Registers { a, x, y, .. } = registers;
    let (argument, tick) = (i32::from(i16::from_le_bytes([x, y])), computer.clock.tick());
    let reply = |[x, y]: [u8; 2]| Ok(Registers { x, y, ..registers });
    // The calls that look in a buffer set the carry flag if it is empty.
    let key_in_y =
        |key: Option<u8>| Ok(Registers { y: key.unwrap_or(y), carry: key.is_none(), ..registers });
    match (a, x) {
        // OSBYTE 0 asks for the version of the operating system.
        (0, _) => return reply([1, y]),
        (15, 0) => computer.flush_buffers()?,
        (15, _) | (21, 0) => computer.keyboard.flush(),
        (18, _) => computer.keyboard.forget_function_keys(),
        (21, buffer) => {
            if let Some(channel) = Recorder::channel_of_buffer(buffer) {
                computer.send(Command::Purge(channel))?;
            }
        }
        // OSBYTE 19 waits for the next video frame, which begins on every other tick.
        (19, _) => loop {
            computer.wait_for_tick()?;
            if computer.clock.tick() % 2 == 1 {
                break;
            }
        },
        (117, _) => return reply([computer.screen.status(), y]),
        // OSBYTE 121 tests one key if X has its top bit set. Otherwise it looks for any key.
        (121, 0x80..) => {
            let is_down = computer.keyboard.is_down(x & 0x7f, tick);
            return reply([if is_down { x } else { x & 0x7f }, y]);
        }
        (121 | 122, _) => {
            let first = if a == 121 { x } else { FIRST_KEY };
            let key = (first..0x80).find(|key| computer.keyboard.is_down(*key, tick));
            return reply([key.unwrap_or(NO_KEY), y]);
        }
        (125, _) => {
            if computer.memory.byte(ESCAPE_KEEPS_BUFFERS) == 0 {
                computer.flush_buffers()?;
            }
            return Err(Reason::Escape.into());
        }
        // OSBYTE 126 acknowledges an ESCAPE, and says that there was none.
        (126, _) => return reply([0, y]),
        (127, channel) => {
            let is_at_end = computer.files.stream(channel.into())?.is_at_end();
            return reply([if is_at_end { 0xff } else { 0 }, y]);
        }
        (128, _) => return reply((adval(computer, argument)? as u16).to_le_bytes()),
        (129, _) => {
            let [x, y] = (computer.inkey(argument)? as u16).to_le_bytes();
            return Ok(Registers { a, x, y, carry: y != 0 });
        }
        // OSBYTE 130 gives the top half of a 32-bit address, which says that no second processor is
        // in use.
        (130, _) => return reply([0xff; 2]),
        (131, _) => return reply(computer.memory.page.to_le_bytes()),
        (132, _) => return reply(computer.screen.mode.start.to_le_bytes()),
        (133, mode) => return reply(Mode::new(mode).start.to_le_bytes()),
        (134, _) => return reply(computer.screen.cursor),
        // OSBYTE 135 reads the character at the cursor, but is mostly used to ask for the mode.
        (135, _) => return reply([b' ', computer.screen.mode.number]),
        (138 | 153, 0) => computer.keyboard.insert(y),
        (145, 0) => return key_in_y(computer.keyboard.take(tick)),
        (150, _) => return reply([x, computer.peek(SHEILA + u16::from(x))]),
        (151, _) => computer.poke(SHEILA + u16::from(x), &[y])?,
        (152, buffer) => {
            let is_empty = match Recorder::channel_of_buffer(buffer) {
                Some(channel) => computer.recorder.driver().is_queue_empty(channel),
                None => buffer != 0 || computer.keyboard.count(tick) == 0,
            };
            return key_in_y((!is_empty).then_some(y));
        }
        (160, _) => return reply(computer.memory.bytes(VDU_VARIABLES + u16::from(x))),
        (166.., _) => {
            let address = SYSTEM_VARIABLES + u16::from(a);
            let old = computer.memory.bytes(address);
            computer.poke(address, &[old[0] & y ^ x])?;
            return reply(old);
        }
        _ => {}
    }
    Ok(registers)
}

/// Runs ADVAL, which reads buffers and joysticks. The joysticks are centred, with no button down.
pub fn adval(computer: &mut Computer, argument: i32) -> Outcome<i32> {
    computer.clock.charge(Work::SystemCall);
    computer.catch_up()?;
    let buffer = !(argument as u8);
    Ok(match (argument as i8, Recorder::channel_of_buffer(buffer)) {
        (_, Some(channel)) => (computer.recorder.driver().room(channel) * BYTES_PER_NOTE) as i32,
        (-1, _) => computer.keyboard.count(computer.clock.tick()) as i32,
        (-3, _) => 191,
        (-4 | -9, _) => 63,
        (0, _) => 0x100,
        (1..=4, _) => 0x8000,
        _ => 0,
    })
}
