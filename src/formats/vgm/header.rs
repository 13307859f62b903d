//! What a VGM's header says of its chips.

use anyhow::{Result, ensure};

use super::{Modifiers, SECOND_CHIP, field, flag, tag};
use crate::chip::Variant;

const OLD_HEADER_BYTES: usize = 0x40;
const CLOCKS_HZ: std::ops::RangeInclusive<u32> = 100_000..=32_000_000;
/// With the second chip's bit, this marks the Neo Geo Pocket's T6W28.
const T6W28: u32 = 1 << 31;
/// The SN76489's chip id in the extra header.
const SN76489: u8 = 0;

#[derive(Clone, Copy, Debug)]
pub struct Chip {
    pub variant: Variant,
    pub gain: f32,
}

#[derive(Debug)]
pub struct Header {
    pub version: u32,
    /// The file's one or two chips.
    pub chips: Vec<Chip>,
    /// Whether the two chips are the halves of one T6W28.
    pub is_t6w28: bool,
    pub has_stereo_switches: bool,
    pub modifiers: Modifiers,
    pub data_start: usize,
    /// The commands stop here at the latest. It is the start of a tag that follows them, or else the
    /// end of the file.
    pub data_end: usize,
    /// Whether the header says that the tag or the end of the file comes at `data_end`.
    pub is_whole: bool,
    pub loop_start: Option<usize>,
    pub tag_start: Option<usize>,
}

impl Header {
    pub fn read(bytes: &[u8], warnings: &mut Vec<String>) -> Result<Self> {
        ensure!(bytes.len() >= OLD_HEADER_BYTES, "the VGM header is cut short");
        let version = Fields(bytes).word(field::VERSION);
        let data_start = match Fields(bytes).offset(field::DATA) {
            Some(start) if version >= 0x150 => start,
            _ => OLD_HEADER_BYTES,
        };
        // A header ends where the data starts, and the fields that it lacks are zero.
        let fields = Fields(&bytes[..data_start.clamp(OLD_HEADER_BYTES, bytes.len())]);
        let clock = fields.word(field::CLOCK);
        let noise = match version {
            ..0x110 => 0,
            0x110..0x151 => fields.word(field::NOISE) & 0x00ff_ffff,
            _ => fields.word(field::NOISE),
        };
        let flags = noise.to_le_bytes()[3];
        if flags & flag::XNOR_NOISE != 0 {
            warnings.push(
                "the VGM is for a relative of the SN76489, and is played on an ordinary SN76489"
                    .into(),
            );
        }
        let chip = Chip { variant: variant(clock, noise)?, gain: 1.0 };
        let has_tag =
            |start: &usize| bytes.get(*start..).is_some_and(|rest| rest.starts_with(tag::MAGIC));
        let tag_start = fields.offset(field::TAG).filter(has_tag);
        let data_end = tag_start.filter(|start| *start >= data_start).unwrap_or(bytes.len());
        let mut header = Self {
            version,
            chips: vec![chip; if clock & SECOND_CHIP == 0 { 1 } else { 2 }],
            is_t6w28: clock & SECOND_CHIP != 0 && clock & T6W28 != 0,
            has_stereo_switches: flags & flag::NO_STEREO == 0,
            modifiers: Modifiers {
                volume: fields.byte(field::VOLUME),
                loop_base: fields.byte(field::LOOP_BASE).cast_signed(),
                loop_modifier: fields.byte(field::LOOP_MODIFIER),
            },
            data_start,
            data_end,
            is_whole: [tag_start, fields.offset(field::END)].contains(&Some(data_end)),
            // Many files that play once have a loop point, and say that the loop has no samples.
            loop_start: fields.offset(field::LOOP).filter(|_| fields.word(field::LOOP_SAMPLES) > 0),
            tag_start,
        };
        if let Some(start) = fields.offset(field::EXTRA_HEADER).filter(|_| version >= 0x170) {
            header.read_extra(Fields(fields.0.get(start..).unwrap_or_default()), noise)?;
        }
        Ok(header)
    }

    /// After its length, the extra header points to a list of clocks and a list of volumes.
    fn read_extra(&mut self, extra: Fields, noise: u32) -> Result<()> {
        let list = |field: usize| {
            let start = extra.offset(field).filter(|_| field < extra.word(0) as usize);
            let list = start.and_then(|start| extra.0.get(start..)?.split_first());
            list.map_or((0, &[][..]), |(count, entries)| (usize::from(*count), entries))
        };
        let (count, clocks) = list(4);
        for &[kind, clock @ ..] in clocks.as_chunks::<5>().0.iter().take(count) {
            let clock = u32::from_le_bytes(clock);
            if let [_, second] = &mut self.chips[..]
                && kind == SN76489
                && clock != 0
            {
                second.variant = variant(clock, noise)?;
            }
        }
        // A volume that is not relative is on the scale of the reference player, libvgm.
        let usual_volume = if self.chips.len() == 1 || self.is_t6w28 { 128.0 } else { 64.0 };
        let (count, volumes) = list(8);
        for &[kind, which, low, high] in volumes.as_chunks::<4>().0.iter().take(count) {
            if let Some(chip) = self.chips.get_mut(usize::from(which & 1))
                && kind == SN76489
            {
                let volume = f32::from(u16::from_le_bytes([low, high & 0x7f]));
                chip.gain = volume / if high & 0x80 != 0 { 256.0 } else { usual_volume };
            }
        }
        Ok(())
    }
}

/// The bytes of a header. Those past its end read as zero.
#[derive(Clone, Copy)]
struct Fields<'a>(&'a [u8]);

impl Fields<'_> {
    fn byte(self, field: usize) -> u8 {
        self.0.get(field).copied().unwrap_or(0)
    }

    fn word(self, field: usize) -> u32 {
        u32::from_le_bytes([0, 1, 2, 3].map(|place| self.byte(field + place)))
    }

    fn offset(self, field: usize) -> Option<usize> {
        match self.word(field) {
            0 => None,
            offset => Some(field.saturating_add(offset as usize)),
        }
    }
}

fn variant(clock: u32, noise: u32) -> Result<Variant> {
    let [taps_low, taps_high, width, flags] = noise.to_le_bytes();
    let clock_hz = (clock & !(SECOND_CHIP | T6W28))
        .saturating_mul(if flags & flag::NO_CLOCK_DIVIDER == 0 { 1 } else { 8 });
    ensure!(clock_hz != 0, "the VGM has no SN76489: it is for other chips");
    ensure!(
        CLOCKS_HZ.contains(&clock_hz),
        "the VGM's clock, {clock_hz} Hz, is outside 100 kHz to 32 MHz"
    );
    ensure!(
        width != 1 && width <= 24,
        "the VGM's noise register is {width} bits wide, and must be 2 to 24"
    );
    // A file that gives no width or taps is for a Sega chip. Many files for TI's chips leave the
    // zero-period flag clear, so TI's register width implies that flag.
    let noise_width = if width == 0 { Variant::SEGA_NTSC.noise_width } else { width };
    let taps = u16::from_le_bytes([taps_low, taps_high]);
    Ok(Variant {
        clock_hz,
        noise_width,
        noise_taps: if taps == 0 { Variant::SEGA_NTSC.noise_taps } else { taps },
        zero_period_is_longest: flags & flag::ZERO_PERIOD_IS_LONGEST != 0
            || noise_width == Variant::TI.noise_width,
    })
}
