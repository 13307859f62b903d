//! Star commands, which are the operating system's command line.

use super::osbyte::osbyte;
use super::system::Registers;
use super::{Computer, Work};
use crate::basic::error::{Outcome, Reason};
use crate::basic::file_name::Medium;
use crate::basic::volume::File;

/// Commands of the operating system and the filing systems that are ignored here. They take
/// precedence over a file of the same name.
const OTHER_COMMANDS: &str = "ACCESS ADFS BACKUP BASIC BUILD CAT CLOSE COMPACT COPY DELETE DESTROY \
    DISC DISK DUMP ENABLE EXEC HELP INFO LIB LIST MOTOR OPT RENAME ROM SAVE SHADOW SPOOL TAPE \
    TITLE TV TYPE WIPE";

/// Runs a star command. One that would run machine code is skipped, and noted as an omission.
pub fn star_command(computer: &mut Computer, line: &[u8]) -> Outcome {
    computer.clock.charge(Work::StarCommand);
    let line = &line[line.iter().take_while(|byte| b" *".contains(byte)).count()..];
    let after = |command: &str, min_letters| after_command(line, command, min_letters);
    if let Some(rest) = after("FX", 1) {
        let mut numbers = rest.split(|byte| b", ".contains(byte)).filter(|word| !word.is_empty());
        let [a, x, y] = [(); 3].map(|()| numbers.next().map_or(0, fx_number));
        osbyte(computer, Registers { a, x, y, carry: false })?;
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
    } else if runs_machine_code(computer, line) {
        computer.omit(Reason::MachineCode([b"*", line].concat()[..].into()));
    }
    Ok(())
}

/// Whether a command would run machine code. The machine takes a command that it does not know as
/// the name of a file to run.
fn runs_machine_code(computer: &mut Computer, line: &[u8]) -> bool {
    let is = |command: &str, min_letters| after_command(line, command, min_letters).is_some();
    if is("RUN", 1) || line.starts_with(b"/") || is("CODE", 2) || is("LINE", 2) {
        return true;
    }
    let is_ignored = !line.first().is_some_and(u8::is_ascii_alphanumeric)
        || OTHER_COMMANDS.split(' ').any(|command| is(command, command.len()));
    // A dot ends an abbreviated command, unless the disc has a file with that name.
    let (name, _) = file_name(line);
    let may_be_elsewhere = computer.files.medium() == Medium::File && !name.contains(&b'.');
    !is_ignored && (may_be_elsewhere || computer.files.find(name).is_ok())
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
