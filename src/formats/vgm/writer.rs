//! Writes a version 1.51 VGM from the engine's log of register writes.

use std::io::{self, BufWriter, Seek, Write};

use super::command::{END, WAIT, WRITE};
use super::{MAGIC, SECOND_CHIP, field, flag};
use crate::chip::{Attenuation, Generator, LoggedWrite, NoiseControl, Registers, Variant, Written};

const HEADER_BYTES: usize = 0x80;

pub struct Tag<'a> {
    pub title: &'a str,
    pub system: &'a str,
}

pub struct VgmWriter<W: Write + Seek> {
    output: BufWriter<W>,
    variant: Variant,
    /// By chip: its registers, and whether its noise control has ever been written.
    chips: Vec<(Registers, bool)>,
    samples: u64,
    has_sound: bool,
}

impl<W: Write + Seek> VgmWriter<W> {
    pub fn new(output: W, variant: Variant, chips: u8) -> io::Result<Self> {
        let chips = vec![Default::default(); chips.into()];
        let mut writer =
            Self { output: BufWriter::new(output), variant, chips, samples: 0, has_sound: false };
        writer.output.write_all(&[0; HEADER_BYTES])?;
        // A real chip powers up sounding.
        writer.silence(|_| true)?;
        Ok(writer)
    }

    /// Whether any write so far would be heard.
    pub fn has_sound(&self) -> bool {
        self.has_sound
    }

    pub fn write(&mut self, LoggedWrite { frame, chip, byte }: LoggedWrite) -> io::Result<()> {
        self.wait_until(frame)?;
        let (registers, noise_is_known) = &mut self.chips[chip];
        let written = registers.write(byte);
        self.has_sound |= !registers.is_silent();
        let sounds_noise = written == Written::Attenuation(Generator::Noise)
            && !registers.attenuation(Generator::Noise).is_off();
        // The engine takes the noise control to start as 0, which a real chip's need not.
        if sounds_noise && !*noise_is_known {
            self.output.write_all(&[WRITE[chip], NoiseControl::default().byte()])?;
        }
        *noise_is_known |= sounds_noise || written == Written::NoiseControl;
        self.output.write_all(&[WRITE[chip], byte])
    }

    pub fn finish(mut self, total_samples: u64, tag: &Tag) -> io::Result<()> {
        self.wait_until(total_samples)?;
        self.silence(|attenuation| !attenuation.is_off())?;
        self.output.write_all(&[END])?;
        let tag_start = self.output.stream_position()?;
        self.output.write_all(&tag.bytes())?;
        let end = self.output.stream_position()?;

        let Variant { clock_hz, noise_width, noise_taps, zero_period_is_longest } = self.variant;
        let flags =
            flag::NO_STEREO | if zero_period_is_longest { flag::ZERO_PERIOD_IS_LONGEST } else { 0 };
        let fields = [
            (field::END, end - field::END as u64),
            (field::VERSION, 0x151),
            (field::CLOCK, (clock_hz | if self.chips.len() > 1 { SECOND_CHIP } else { 0 }).into()),
            (field::TAG, tag_start - field::TAG as u64),
            (field::TOTAL_SAMPLES, self.samples),
            (
                field::NOISE,
                u64::from(noise_taps) | u64::from(noise_width) << 16 | u64::from(flags) << 24,
            ),
            (field::DATA, (HEADER_BYTES - field::DATA) as u64),
        ];
        let mut header = [0; HEADER_BYTES];
        header[..MAGIC.len()].copy_from_slice(MAGIC);
        for (field, value) in fields {
            let value = u32::try_from(value).map_err(|_| io::ErrorKind::FileTooLarge)?;
            header[field..field + 4].copy_from_slice(&value.to_le_bytes());
        }
        self.output.rewind()?;
        self.output.write_all(&header)?;
        self.output.flush()
    }

    fn silence(&mut self, wanted: impl Fn(Attenuation) -> bool) -> io::Result<()> {
        for ((registers, _), command) in self.chips.iter().zip(WRITE) {
            for generator in Generator::ALL
                .into_iter()
                .filter(|generator| wanted(registers.attenuation(*generator)))
            {
                self.output.write_all(&[command, Attenuation::OFF.byte(generator)])?;
            }
        }
        Ok(())
    }

    fn wait_until(&mut self, sample: u64) -> io::Result<()> {
        while self.samples < sample {
            let wait = u16::try_from(sample - self.samples).unwrap_or(u16::MAX);
            let [low, high] = wait.to_le_bytes();
            self.output.write_all(&[WAIT, low, high])?;
            self.samples += u64::from(wait);
        }
        Ok(())
    }
}

impl Tag<'_> {
    /// GD3 1.00: title, game, system and author, each in English and Japanese; date, maker, notes.
    fn bytes(&self) -> Vec<u8> {
        let maker = concat!("Beebtone ", env!("CARGO_PKG_VERSION"));
        let strings = [self.title, "", "", "", self.system, "", "", "", "", maker, ""];
        let units = strings.iter().flat_map(|string| string.encode_utf16().chain([0]));
        let text: Vec<u8> = units.flat_map(u16::to_le_bytes).collect();
        [b"Gd3 ", &0x100_u32.to_le_bytes()[..], &(text.len() as u32).to_le_bytes(), &text].concat()
    }
}
