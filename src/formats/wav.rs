//! Writes WAV, a block at a time.

use std::io::{self, Seek, Write};

use fearless_simd::{Level as Instructions, dispatch};

/// Fewer and larger writes cost the system less, until they outgrow the processor's cache.
const BYTES_PER_WRITE: usize = 1 << 17;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    Int16 = 16,
    Int24 = 24,
    Float32 = 32,
}

impl Depth {
    /// Whether a sample is written as zero.
    pub fn rounds_to_zero(self, sample: f32) -> bool {
        match self {
            Self::Float32 => sample == 0.0,
            _ => quantise(sample, self) == 0,
        }
    }

    fn full_scale(self) -> f32 {
        (1_i64 << (self as u32 - 1)) as f32
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WavFormat {
    pub sample_rate: u32,
    pub depth: Depth,
    /// Whether the file has one channel, which is the mean of the left and the right.
    pub is_mono: bool,
    /// Whether the silence before the first sound and after the last is left out.
    pub is_trimmed: bool,
}

impl WavFormat {
    pub const DEFAULT: Self =
        Self { sample_rate: 48_000, depth: Depth::Int24, is_mono: false, is_trimmed: false };
    /// The format for one note or effect. Some game engines read no other depth.
    pub const ONE_SHOT: Self = Self { depth: Depth::Int16, is_trimmed: true, ..Self::DEFAULT };

    /// The most frames that a WAV can hold, since it stores its size in 32 bits.
    pub fn max_frames(self) -> u64 {
        const ROOM_FOR_HEADER: u64 = 100;
        (u64::from(u32::MAX) - ROOM_FOR_HEADER) / self.frame_bytes() as u64
    }

    fn channels(self) -> usize {
        if self.is_mono { 1 } else { 2 }
    }

    fn frame_bytes(self) -> usize {
        self.channels() * self.depth as usize / 8
    }
}

pub struct WavWriter<W: Write> {
    output: W,
    format: WavFormat,
    /// The first `filled` bytes of the buffer have yet to be written to the output.
    buffer: Vec<u8>,
    filled: usize,
    frames: u64,
    /// The silent frames that trimming has held back, until more sound shows them to be a gap.
    held_frames: u64,
    peak: f32,
    instructions: Instructions,
}

impl<W: Write> WavWriter<W> {
    /// `frames` is the length to put in the header. `finish` corrects it, if the output can seek.
    pub fn new(output: W, format: WavFormat, frames: u64) -> Self {
        let buffer = header(format, frames);
        let (filled, instructions) = (buffer.len(), Instructions::new());
        Self { output, format, buffer, filled, frames: 0, held_frames: 0, peak: 0.0, instructions }
    }

    /// There is no dither, so that silence stays exact.
    pub fn write(&mut self, left: &[f32], right: &[f32]) -> io::Result<()> {
        if !self.format.is_mono {
            return self.write_sounding(left, right);
        }
        let mean: Vec<_> =
            left.iter().zip(right).map(|(left, right)| (left + right) / 2.0).collect();
        self.write_sounding(&mean, &mean)
    }

    fn write_sounding(&mut self, left: &[f32], right: &[f32]) -> io::Result<()> {
        if !self.format.is_trimmed {
            return self.append(left, right);
        }
        let depth = self.format.depth;
        let sounds =
            |at: &usize| !(depth.rounds_to_zero(left[*at]) && depth.rounds_to_zero(right[*at]));
        let end = (0..left.len()).rfind(sounds).map_or(0, |last| last + 1);
        if let Some(first) = (0..end).find(sounds) {
            let has_started = self.frames > 0;
            for _ in 0..std::mem::take(&mut self.held_frames) * u64::from(has_started) {
                self.append(&[0.0], &[0.0])?;
            }
            let kept = if has_started { 0..end } else { first..end };
            self.append(&left[kept.clone()], &right[kept])?;
        }
        self.held_frames += (left.len() - end) as u64;
        Ok(())
    }

    fn append(&mut self, left: &[f32], right: &[f32]) -> io::Result<()> {
        let WavFormat { depth, is_mono, .. } = self.format;
        let stereo_bytes = WavFormat { is_mono: false, ..self.format }.frame_bytes();
        let end = self.filled + left.len() * stereo_bytes;
        self.buffer.resize(end.max(self.buffer.len()), 0);
        let bytes = &mut self.buffer[self.filled..end];
        // `dispatch!` has the compiler vectorise these plain loops for the processor in use.
        let peak = dispatch!(self.instructions, _ => {
            encode(depth, left, right, bytes);
            peak(left).max(peak(right))
        });
        let frame_bytes = self.format.frame_bytes();
        if is_mono {
            // Both sides are the same, so each frame keeps only its first half.
            for frame in 1..left.len() {
                let from = frame * stereo_bytes;
                bytes.copy_within(from..from + frame_bytes, frame * frame_bytes);
            }
        }
        self.filled += left.len() * frame_bytes;
        self.peak = self.peak.max(peak);
        self.frames += left.len() as u64;

        if self.filled >= BYTES_PER_WRITE {
            self.output.write_all(&self.buffer[..BYTES_PER_WRITE])?;
            self.buffer.copy_within(BYTES_PER_WRITE..self.filled, 0);
            self.filled -= BYTES_PER_WRITE;
        }
        Ok(())
    }

    /// The largest magnitude of any sample so far, before clipping.
    pub fn peak(&self) -> f32 {
        self.peak
    }

    /// The number of frames that the file holds so far.
    pub fn frames(&self) -> u64 {
        self.frames
    }

    /// Writes the last of the samples. A chunk of odd length must be followed by a zero.
    pub fn end(&mut self) -> io::Result<()> {
        self.output.write_all(&self.buffer[..std::mem::take(&mut self.filled)])?;
        if self.frames * self.format.frame_bytes() as u64 % 2 == 1 {
            self.output.write_all(&[0])?;
        }
        self.output.flush()
    }
}

impl<W: Write + Seek> WavWriter<W> {
    /// Ends the samples, and rewrites the header with the number of frames that were written.
    pub fn finish(mut self) -> io::Result<()> {
        self.end()?;
        self.output.rewind()?;
        self.output.write_all(&header(self.format, self.frames))
    }
}

/// Integers of more than 16 bits need WAVE_FORMAT_EXTENSIBLE. Floats have a format of their own,
/// which needs the size of an empty extension, and a `fact` chunk that counts the frames.
fn header(format: WavFormat, frames: u64) -> Vec<u8> {
    const INTEGERS: u16 = 1;
    const FLOATS: u16 = 3;
    const EXTENSIBLE: u16 = 0xfffe;
    const LEFT_AND_RIGHT: u16 = 3;
    const CENTRE: u16 = 4;
    const REST_OF_GUID: &[u8] = b"\0\0\0\0\x10\0\x80\0\0\xaa\0\x38\x9b\x71";
    let le_words =
        |values: &[u16]| values.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<_>>();
    let chunk = |id: &[u8], body: &[u8]| [id, &(body.len() as u32).to_le_bytes(), body].concat();
    let WavFormat { sample_rate, depth, is_mono, .. } = format;
    let (bits, frame_bytes) = (depth as u16, format.frame_bytes() as u16);
    let (channels, speakers) =
        (format.channels() as u16, if is_mono { CENTRE } else { LEFT_AND_RIGHT });
    let (kind, extension) = match depth {
        Depth::Int16 => (INTEGERS, None),
        Depth::Int24 => {
            (EXTENSIBLE, Some([&le_words(&[bits, speakers, 0, INTEGERS]), REST_OF_GUID].concat()))
        }
        Depth::Float32 => (FLOATS, Some(Vec::new())),
    };
    let mut format = le_words(&[kind, channels]);
    format.extend(
        [sample_rate, sample_rate * u32::from(frame_bytes)].map(u32::to_le_bytes).as_flattened(),
    );
    format.extend(le_words(&[frame_bytes, bits]));
    if let Some(extension) = extension {
        format.extend([le_words(&[extension.len() as u16]), extension].concat());
    }
    let mut chunks = [b"WAVE".to_vec(), chunk(b"fmt ", &format)].concat();
    if depth == Depth::Float32 {
        chunks.extend(chunk(b"fact", &(frames as u32).to_le_bytes()));
    }
    let data_bytes = (frames * u64::from(frame_bytes)) as u32;
    chunks.extend([*b"data", data_bytes.to_le_bytes()].as_flattened());
    let riff_bytes = chunks.len() as u32 + data_bytes.next_multiple_of(2);
    [&b"RIFF"[..], &riff_bytes.to_le_bytes(), &chunks].concat()
}

/// Each loop names its own depth, so that the scale is a constant in it.
#[inline(always)]
fn encode(depth: Depth, left: &[f32], right: &[f32], bytes: &mut [u8]) {
    let frames = left.iter().zip(right);
    match depth {
        Depth::Int16 => {
            for (frame, (left, right)) in bytes.as_chunks_mut().0.iter_mut().zip(frames) {
                let (left, right) = (quantise(*left, Depth::Int16), quantise(*right, Depth::Int16));
                *frame = (left & 0xffff | right << 16).to_le_bytes();
            }
        }
        Depth::Int24 => {
            for (frame, (left, right)) in bytes.as_chunks_mut().0.iter_mut().zip(frames) {
                let [a, b, c, _] = quantise(*left, Depth::Int24).to_le_bytes();
                let [d, e, f, _] = quantise(*right, Depth::Int24).to_le_bytes();
                *frame = [a, b, c, d, e, f];
            }
        }
        Depth::Float32 => {
            for (frame, (left, right)) in bytes.as_chunks_mut().0.iter_mut().zip(frames) {
                *frame =
                    (u64::from(left.to_bits()) | u64::from(right.to_bits()) << 32).to_le_bytes();
            }
        }
    }
}

/// Scales a sample, and rounds it to the nearest integer in the depth's range. It avoids `round`
/// and `as`, which stop the compiler from vectorising the loop.
#[inline(always)]
fn quantise(sample: f32, depth: Depth) -> i32 {
    /// A float of this size has no fraction, so adding it to a smaller number rounds that number
    /// and leaves it in the low bits.
    const NO_FRACTION: f32 = (1 << 23) as f32;
    let full_scale = depth.full_scale();
    let scaled = (sample * full_scale).clamp(-full_scale, full_scale - 1.0);
    if depth == Depth::Int16 {
        // A 16-bit sample is small enough for one offset to serve negative values too.
        const OFFSET: f32 = 1.5 * NO_FRACTION;
        return (scaled + OFFSET).to_bits().wrapping_sub(OFFSET.to_bits()).cast_signed();
    }
    let size = ((scaled.abs() + NO_FRACTION).to_bits() - NO_FRACTION.to_bits()).cast_signed();
    if scaled < 0.0 { -size } else { size }
}

/// Compares the bits as integers, which sort in the same order as floats that are not negative.
#[inline(always)]
fn peak(samples: &[f32]) -> f32 {
    f32::from_bits(samples.iter().map(|sample| sample.abs().to_bits()).fold(0, u32::max))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn floats_have_format_3_an_18_byte_format_chunk_and_a_fact_chunk() {
        let header = header(WavFormat { depth: Depth::Float32, ..WavFormat::DEFAULT }, 5);
        assert_eq!(header[4..22], *b"\x5a\0\0\0WAVEfmt \x12\0\0\0\x03\0");
        assert_eq!(header[36..], *b"\0\0fact\x04\0\0\0\x05\0\0\0data\x28\0\0\0");
    }

    fn written(format: WavFormat, left: &[f32], right: &[f32], block: usize) -> Vec<u8> {
        let mut file = io::Cursor::new(Vec::new());
        let mut writer = WavWriter::new(&mut file, format, 0);
        for (left, right) in left.chunks(block).zip(right.chunks(block)) {
            writer.write(left, right).unwrap();
        }
        writer.finish().unwrap();
        file.into_inner()
    }

    #[test]
    fn mono_is_the_mean_of_both_sides_and_an_odd_length_is_padded() {
        let format = WavFormat { is_mono: true, ..WavFormat::DEFAULT };
        let file = written(format, &[0.5, -0.5, 0.25], &[0.0, -0.5, -0.25], 2);
        let mut reader = hound::WavReader::new(&file[..]).unwrap();
        assert_eq!(reader.spec().channels, 1);
        assert!(reader.samples::<i32>().map(Result::unwrap).eq([1 << 21, -1 << 22, 0]));
        assert_eq!((file.len() % 2, &file[4..8]), (0, &(file.len() as u32 - 8).to_le_bytes()[..]));
    }

    #[test]
    fn trimming_drops_the_silence_at_each_end_and_keeps_the_gaps() {
        let left = [0.0, 1e-6, 0.0, 0.5, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1e-6];
        let right = [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.25, 0.0, 0.0];
        let untrimmed = WavFormat { is_trimmed: false, ..WavFormat::ONE_SHOT };
        let wanted = written(untrimmed, &left[3..9], &right[3..9], 6);
        for block in 1..=left.len() {
            assert_eq!(written(WavFormat::ONE_SHOT, &left, &right, block), wanted, "{block}");
        }
    }

    #[test]
    fn each_depth_reads_back_as_the_nearest_samples_that_it_can_hold() {
        let mut random = fastrand::Rng::with_seed(15);
        let ends = [0.0, -0.0, 1.0, -1.0, 9.0, -9.0];
        let left: Vec<f32> = (0..40_001).map(|_| random.f32() * 2.2 - 1.1).chain(ends).collect();
        let right: Vec<f32> = left.iter().rev().map(|sample| sample / 300.0).collect();
        for depth in [Depth::Int16, Depth::Int24, Depth::Float32] {
            let mut file = io::Cursor::new(Vec::new());
            let mut writer =
                WavWriter::new(&mut file, WavFormat { depth, ..WavFormat::DEFAULT }, 0);
            for (left, right) in left.chunks(999).zip(right.chunks(999)) {
                writer.write(left, right).unwrap();
            }
            assert_eq!(writer.peak(), 9.0);
            writer.finish().unwrap();

            let mut reader = hound::WavReader::new(&file.get_ref()[..]).unwrap();
            let samples = left.iter().zip(&right).flat_map(|(left, right)| [*left, *right]);
            if depth == Depth::Float32 {
                assert!(reader.samples::<f32>().map(Result::unwrap).eq(samples));
            } else {
                let top = depth.full_scale();
                let nearest =
                    |sample: f32| (sample * top).round_ties_even().clamp(-top, top - 1.0) as i32;
                assert!(
                    reader.samples::<i32>().map(Result::unwrap).eq(samples.map(nearest)),
                    "{depth:?}"
                );
            }
        }
    }
}
