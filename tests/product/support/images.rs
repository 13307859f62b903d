//! Discs, tapes, zips and tokenised programs, made without the product's help.

use std::io::Write;

const TRACK: usize = 2560;

/// Returns a tokenised program with lines 10, 20 and so on. Only `SOUND`, `CHAIN` and `ENVELOPE`
/// become tokens.
pub fn program(lines: &[&str]) -> Vec<u8> {
    let mut bytes = Vec::new();
    for (line, text) in (1..).zip(lines) {
        let text = text
            .replace("SOUND", "\u{d4}")
            .replace("CHAIN", "\u{d7}")
            .replace("ENVELOPE", "\u{e2}");
        bytes.extend([13, 0, 10 * line, text.chars().count() as u8 + 4]);
        bytes.extend(text.chars().map(|character| character as u8));
    }
    [bytes, vec![13, 0xff]].concat()
}

/// Returns one side of a disc, cut short after its last file. Names take the form `$.Tune`. With
/// more than 31 files, the catalogue is in Watford's format.
pub fn side(files: &[(&str, Vec<u8>)]) -> Vec<u8> {
    let mut side = vec![0; 1024];
    for (number, files) in files.chunks(31).enumerate() {
        let catalogue = 512 * number;
        side[catalogue..][..8].copy_from_slice([b"TITLE\0\0\0", &[0xaa; 8]][number]);
        side[catalogue + 261..][..3].copy_from_slice(&[8 * files.len() as u8, 3, 0x20]);
        for (place, (name, bytes)) in (1..=files.len()).rev().zip(files) {
            let (sector, [low, high]) = (side.len() / 256, (bytes.len() as u16).to_le_bytes());
            let entry = catalogue + 8 * place;
            side[entry..][..8]
                .copy_from_slice(format!("{:7}{}", &name[2..], &name[..1]).as_bytes());
            let details = [0, 0x30, 0, 0, low, high, (sector >> 8) as u8, sector as u8];
            side[entry + 256..][..8].copy_from_slice(&details);
            side.extend(bytes);
            side.resize(side.len().next_multiple_of(256), 0);
        }
    }
    side
}

pub fn double_sided(mut sides: [Vec<u8>; 2], tracks: usize) -> Vec<u8> {
    for side in &mut sides {
        side.resize(tracks * TRACK, 0xe5);
    }
    sides[0].chunks(TRACK).zip(sides[1].chunks(TRACK)).flat_map(|(a, b)| [a, b].concat()).collect()
}

pub fn tape(files: &[(&str, Vec<u8>)]) -> Vec<u8> {
    let checked = |bytes: &[u8]| {
        [bytes, &crc::Crc::<u16>::new(&crc::CRC_16_XMODEM).checksum(bytes).to_be_bytes()].concat()
    };
    let mut tape = b"UEF File!\0\x05\0".to_vec();
    for (name, bytes) in files {
        for (number, data) in bytes.chunks(256).enumerate() {
            let flags = if 256 * (number + 1) >= bytes.len() { 0x80 } else { 0 };
            let [low, high] = (data.len() as u16).to_le_bytes();
            let fields =
                [0, 0, 0x30, 0, 0, 0, 0, 0, 0, number as u8, 0, low, high, flags, 0, 0, 0, 0];
            let block = [&b"*"[..], &checked(&[name.as_bytes(), &fields].concat()), &checked(data)]
                .concat();
            tape.extend([0x10, 0x01, 2, 0, 0, 0, 0xdc, 0x05, 0x00, 0x01]);
            tape.extend((block.len() as u32).to_le_bytes());
            tape.extend(block);
        }
    }
    tape
}

pub fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut zipped = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    zipped.write_all(bytes).unwrap();
    zipped.finish().unwrap()
}

/// Returns a zip in which the first file is deflated, the second is stored, and so on in turn.
pub fn zip_of(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    let methods = [zip::CompressionMethod::Deflated, zip::CompressionMethod::Stored];
    for ((name, bytes), method) in files.iter().zip(methods.into_iter().cycle()) {
        let options = zip::write::SimpleFileOptions::default().compression_method(method);
        zip.start_file(name, options).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}
