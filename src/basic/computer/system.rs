//! The operating system's calls: star commands, OSBYTE, OSWORD, and character input and output.

use super::memory::SYSTEM_VARIABLES;
use super::recorder::Recorder;
use super::{Computer, RETURN, Work};
use crate::basic::error::{Outcome, Reason};
use crate::basic::volume::File;
use crate::mos::{Channel, Command};

const OSRDCH: u16 = 0xffe0;
const OSASCI: u16 = 0xffe3;
const OSNEWL: u16 = 0xffe7;
const OSWRCH: u16 = 0xffee;
const OSWORD: u16 = 0xfff1;
const OSBYTE: u16 = 0xfff4;
const OSCLI: u16 = 0xfff7;
/// The page of memory-mapped hardware, which Acorn calls SHEILA.
const SHEILA: u16 = 0xfe00;
/// Commands of the operating system and the disc filing system that are ignored here. They take
/// precedence over a file of the same name.
const OTHER_COMMANDS: &str = "ACCESS BACKUP BASIC BUILD CAT CODE COMPACT COPY DELETE DESTROY DISC \
    DISK DUMP ENABLE EXEC HELP INFO LIB LINE LIST MOTOR OPT RENAME ROM SAVE SPOOL TAPE TITLE TV \
    TYPE WIPE";
pub const NEW_LINE: &[u8] = b"\n\r";
/// Each waiting note takes three bytes of its buffer.
const BYTES_PER_NOTE: usize = 3;

/// The 6502's A, X and Y registers.
pub type Registers = [u8; 3];

/// Calls the operating system routine at `address`. Returns `None` if no known routine is there.
pub fn call(
    computer: &mut Computer,
    address: u16,
    registers: Registers,
) -> Outcome<Option<Registers>> {
    let [a, x, y] = registers;
    let block = u16::from_le_bytes([x, y]);
    computer.clock.charge(Work::SystemCall);
    match address {
        OSBYTE => return osbyte(computer, registers).map(|[x, y]| Some([a, x, y])),
        OSRDCH => return computer.wait_for_keystroke().map(|key| Some([key, x, y])),
        OSWORD => osword(computer, a, block)?,
        OSCLI => star_command(computer, &computer.memory.text(block))?,
        OSNEWL => computer.print(NEW_LINE)?,
        OSASCI if a == RETURN => computer.print(NEW_LINE)?,
        OSASCI | OSWRCH => computer.print(&[a])?,
        _ => return Ok(None),
    }
    Ok(Some(registers))
}

fn osword(computer: &mut Computer, call: u8, block: u16) -> Outcome {
    computer.catch_up()?;
    match call {
        1 => computer.poke(block, &i64::from(computer.clock.time()).to_le_bytes()[..5])?,
        2 => computer.clock.set_time(computer.memory.word(block)),
        7 => {
            let word = |index: u16| computer.memory.word(block.wrapping_add(2 * index)) as i16;
            computer.sound([0, 1, 2, 3].map(|index| word(index).into()))?;
        }
        8 => computer.envelope(computer.memory.bytes(block))?,
        _ => {}
    }
    Ok(())
}

/// Runs an OSBYTE call, which is also what `*FX` does. Returns the X and Y registers.
fn osbyte(computer: &mut Computer, [a, x, y]: Registers) -> Outcome<[u8; 2]> {
    computer.catch_up()?;
    let argument = i32::from(i16::from_le_bytes([x, y]));
    match (a, x) {
        // OSBYTE 0 asks for the version of the operating system.
        (0, _) => return Ok([1, y]),
        (15, 0) => {
            computer.keyboard.flush();
            for channel in Channel::ALL {
                computer.send(Command::Purge(channel))?;
            }
        }
        (15, _) | (21, 0) => computer.keyboard.flush(),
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
        (128, _) => return adval(computer, argument).map(|value| (value as u16).to_le_bytes()),
        (129, _) => return computer.inkey(argument).map(|key| (key as u16).to_le_bytes()),
        (131, _) => return Ok(computer.memory.page.to_le_bytes()),
        (132, _) => return Ok(computer.screen.mode.start.to_le_bytes()),
        (134, _) => return Ok(computer.screen.cursor),
        (135, _) => return Ok([b' ', computer.screen.mode.number]),
        (138, 0) => computer.keyboard.insert(y),
        (150, _) => return Ok([x, computer.peek(SHEILA + u16::from(x))]),
        (151, _) => computer.poke(SHEILA + u16::from(x), &[y])?,
        (166.., _) => {
            let address = SYSTEM_VARIABLES + u16::from(a);
            let old = computer.memory.bytes(address);
            computer.poke(address, &[old[0] & y ^ x])?;
            return Ok(old);
        }
        _ => {}
    }
    Ok([x, y])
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

/// Runs a star command. An unknown command is ignored, unless it would run a file as machine code.
pub fn star_command(computer: &mut Computer, line: &[u8]) -> Outcome {
    computer.clock.charge(Work::StarCommand);
    let line = &line[line.iter().take_while(|byte| b" *".contains(byte)).count()..];
    let after = |command: &str, min_letters| after_command(line, command, min_letters);
    if let Some(rest) = after("FX", 1) {
        let mut numbers = rest.split(|byte| b", ".contains(byte)).filter(|word| !word.is_empty());
        osbyte(computer, [(); 3].map(|()| numbers.next().map_or(0, fx_number)))?;
    } else if let Some(rest) = after("LOAD", 1) {
        let (name, rest) = file_name(rest);
        if let Some(file) = computer.files.find_if_possible(name)? {
            let address = hexadecimal(rest.trim_ascii()).map(|address| address as u16);
            load(computer, file, address.unwrap_or(file.load_address))?;
        }
    } else if let Some(rest) = after("KEY", 1) {
        let (number, text) =
            rest.split_at(rest.iter().take_while(|byte| byte.is_ascii_digit()).count());
        computer.keyboard.define(fx_number(number), text);
    } else if let Some(rest) = after("DRIVE", 2) {
        if let (Some(drive), [digit @ b'0'..=b'3', ..]) = (&mut computer.files.current.drive, rest)
        {
            *drive = digit - b'0';
        }
    } else if let Some(rest) = after("DIR", 2) {
        if let (Some(directory), [.., letter]) = (&mut computer.files.current.directory, rest) {
            *directory = char::from(*letter);
        }
    } else if !OTHER_COMMANDS.split(' ').any(|command| after(command, command.len()).is_some()) {
        let (name, _) = file_name(after("RUN", 1).or(line.strip_prefix(b"/")).unwrap_or(line));
        if !name.is_empty() && computer.files.find(name).is_ok() {
            return Err(Reason::MachineCode([b"*", line].concat()[..].into()).into());
        }
    }
    Ok(())
}

pub fn load(computer: &mut Computer, file: &File, address: u16) -> Outcome {
    computer.clock.delay(Work::File, 1);
    computer.clock.delay(Work::FileByte, file.bytes.len());
    let room = usize::from(super::memory::END_OF_RAM.saturating_sub(address));
    computer.poke(address, &file.bytes[..file.bytes.len().min(room)])
}

/// Returns the rest of the line, if it starts with `command`, in full or abbreviated with a dot.
fn after_command<'a>(line: &'a [u8], command: &str, min_letters: usize) -> Option<&'a [u8]> {
    let (word, rest) = line.split_at(line.iter().take_while(|b| b.is_ascii_alphabetic()).count());
    let is_start = command.as_bytes().get(..word.len())?.eq_ignore_ascii_case(word);
    match rest.strip_prefix(b".") {
        Some(rest) if is_start && word.len() >= min_letters => Some(rest.trim_ascii()),
        _ => (is_start && word.len() == command.len()).then(|| rest.trim_ascii()),
    }
}

/// Splits text into a file name, which may be in quotes, and what follows it.
fn file_name(text: &[u8]) -> (&[u8], &[u8]) {
    let (text, end) = text.strip_prefix(b"\"").map_or((text, b' '), |quoted| (quoted, b'"'));
    let length = text.iter().take_while(|byte| **byte != end).count();
    (&text[..length], text.get(length + 1..).unwrap_or_default())
}

fn fx_number(word: &[u8]) -> u8 {
    let digits = |text: &[u8], radix| {
        let digits = text.iter().map_while(|byte| char::from(*byte).to_digit(radix));
        digits.fold(0_u32, |sum, digit| sum.wrapping_mul(radix).wrapping_add(digit)) as u8
    };
    word.strip_prefix(b"&").map_or_else(|| digits(word, 10), |word| digits(word, 16))
}

fn hexadecimal(word: &[u8]) -> Option<u32> {
    u32::from_str_radix(str::from_utf8(word).ok()?.trim_start_matches('&'), 16).ok()
}
