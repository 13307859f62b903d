//! Builds instrument files.

pub const VOLUME: u8 = 0;
pub const ARPEGGIO: u8 = 1;
pub const DUTY: u8 = 2;
pub const PITCH: u8 = 4;
pub const PANNING: u8 = 12;
pub const FIXED: i32 = 1 << 30;
pub const ADSR: u8 = 2;
pub const LFO: u8 = 4;
const NONE: u8 = 255;

#[derive(Clone, Copy)]
pub struct Stored<'a> {
    pub code: u8,
    pub values: &'a [i32],
    pub loop_index: u8,
    pub release_index: u8,
    pub flags: u8,
    pub delay: u8,
    pub speed: u8,
}

pub fn list(code: u8, values: &[i32]) -> Stored<'_> {
    Stored { code, values, loop_index: NONE, release_index: NONE, flags: 0, delay: 0, speed: 1 }
}

fn find<'a>(macros: &[Stored<'a>], code: u8) -> Stored<'a> {
    macros.iter().copied().find(|stored| stored.code == code).unwrap_or(list(code, &[]))
}

fn words(values: &[i32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

/// `start` holds the version, the system if the version has one, and the mode.
pub fn dmp(start: &[u8], macros: &[Stored], is_fixed: bool) -> Vec<u8> {
    let (mut bytes, version) = (start.to_vec(), start[0]);
    let is_game_boy = start == [11, 4, 0];
    for code in u8::from(is_game_boy)..4 {
        let Stored { values, loop_index, .. } = find(macros, code);
        let offset = if code == ARPEGGIO && !is_fixed { 12 } else { 0 };
        let values: Vec<_> = values.iter().map(|value| value + offset).collect();
        bytes.push(values.len() as u8);
        match version {
            6.. => bytes.extend(words(&values)),
            _ => bytes.extend(values.iter().map(|value| *value as u8)),
        }
        bytes.extend((!values.is_empty()).then_some(loop_index));
        bytes.extend((code == ARPEGGIO && version > 8).then_some(u8::from(is_fixed)));
    }
    bytes
}

pub fn feature(code: &[u8; 2], data: &[u8]) -> Vec<u8> {
    [code, &(data.len() as u16).to_le_bytes(), data].concat()
}

pub fn new_fui(version: u8, chip: u8, macros: &[Stored]) -> Vec<u8> {
    let mut data = vec![8, 0];
    for &Stored { code, values, loop_index, release_index, flags, delay, speed } in macros {
        let length = values.len() as u8;
        data.extend([code, length, loop_index, release_index, 0, 0xc0 | flags, delay, speed]);
        data.extend(words(values));
    }
    data.push(NONE);
    [b"FINS", &[version, 0, chip, 0][..], &feature(b"NA", b"New\0"), &feature(b"MA", &data)]
        .concat()
}

pub fn old_fui(version: u8, chip: u8, macros: &[Stored], is_fixed: bool) -> Vec<u8> {
    let each = |codes: std::ops::Range<u8>, field: fn(Stored) -> Vec<u8>| -> Vec<u8> {
        codes.flat_map(|code| field(find(macros, code))).collect()
    };
    let lengths = |codes| each(codes, |stored| words(&[stored.values.len() as i32]));
    let loops = |codes| each(codes, |stored| words(&[stored.loop_index.cast_signed().into()]));
    let releases =
        |codes| each(codes, |stored| words(&[stored.release_index.cast_signed().into()]));
    let flags = |codes| each(codes, |stored| vec![stored.flags]);
    let values = |codes| each(codes, |stored| words(stored.values));
    let zeros = |count| vec![0; count];
    let first = if version >= 17 { 8 } else { 4 };
    let fields = [
        (0, [b"-Furnace instr.-", &[version, 0, 0, 0, 32][..], &zeros(11)].concat()),
        (0, [b"INST", &[0, 0, 0, 0, version, 0, chip, 0][..], b"Old\0", &zeros(180)].concat()),
        (0, [lengths(0..first), loops(0..first), vec![is_fixed.into(), 0, 0, 0]].concat()),
        (0, values(0..first)),
        (29, [lengths(8..12), loops(8..12), flags(0..12), values(8..12), zeros(432)].concat()),
        (44, [releases(0..12), zeros(192)].concat()),
        (61, zeros(416)),
        (63, zeros(8)),
        (67, zeros(1)),
        (73, zeros(8)),
        (76, [lengths(12..20), loops(12..20), releases(12..20), flags(12..20)].concat()),
        (76, [values(12..20), zeros(44)].concat()),
        (77, zeros(2)),
        (79, zeros(17)),
        (84, zeros(19)),
        (89, zeros(1)),
        (93, zeros(32)),
        (104, zeros(2)),
        (105, zeros(1)),
        (106, zeros(2)),
        (107, zeros(13)),
        (109, zeros(7)),
        (111, each(0..20, |stored| vec![stored.speed])),
        (111, [each(0..20, |stored| vec![stored.delay]), zeros(160)].concat()),
    ];
    fields.into_iter().filter(|(since, _)| version >= *since).flat_map(|(_, bytes)| bytes).collect()
}
