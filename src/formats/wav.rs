//! Writes stereo WAV, a block at a time.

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
    /// The most frames that a WAV can hold, since it stores its size in 32 bits.
    pub fn max_frames(self) -> u64 {
        const ROOM_FOR_HEADER: u64 = 100;
        (u64::from(u32::MAX) - ROOM_FOR_HEADER) / self.frame_bytes() as u64
    }

    /// Whether a sample is written as zero.
    pub fn rounds_to_zero(self, sample: f32) -> bool {
        match self {
            Self::Float32 => sample == 0.0,
            _ => quantise(sample, self) == 0,
        }
    }

    fn frame_bytes(self) -> usize {
        2 * self as usize / 8
    }

    fn full_scale(self) -> f32 {
        (1_i64 << (self as u32 - 1)) as f32
    }
}

pub struct WavWriter<W: Write> {
    output: W,
    sample_rate: u32,
    depth: Depth,
    /// The first `filled` bytes of the buffer have yet to be written to the output.
    buffer: Vec<u8>,
    filled: usize,
    frames: u64,
    peak: f32,
    instructions: Instructions,
}

impl<W: Write> WavWriter<W> {
    /// `frames` is the length to put in the header. `finish` corrects it, if the output can seek.
    pub fn new(output: W, sample_rate: u32, depth: Depth, frames: u64) -> Self {
        let buffer = header(sample_rate, depth, frames);
        let (filled, instructions) = (buffer.len(), Instructions::new());
        Self { output, sample_rate, depth, buffer, filled, frames: 0, peak: 0.0, instructions }
    }

    /// There is no dither, so that silence stays exact.
    pub fn write(&mut self, left: &[f32], right: &[f32]) -> io::Result<()> {
        let end = self.filled + left.len() * self.depth.frame_bytes();
        self.buffer.resize(end.max(self.buffer.len()), 0);
        let (bytes, depth) = (&mut self.buffer[self.filled..end], self.depth);
        // `dispatch!` has the compiler vectorise these plain loops for the processor in use.
        let peak = dispatch!(self.instructions, _ => {
            encode(depth, left, right, bytes);
            peak(left).max(peak(right))
        });
        (self.filled, self.peak) = (end, self.peak.max(peak));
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

    pub fn flush(&mut self) -> io::Result<()> {
        self.output.write_all(&self.buffer[..std::mem::take(&mut self.filled)])?;
        self.output.flush()
    }
}

impl<W: Write + Seek> WavWriter<W> {
    /// Flushes the samples, and rewrites the header with the number of frames that were written.
    pub fn finish(mut self) -> io::Result<()> {
        self.flush()?;
        self.output.rewind()?;
        self.output.write_all(&header(self.sample_rate, self.depth, self.frames))
    }
}

/// Integers of more than 16 bits need WAVE_FORMAT_EXTENSIBLE. Floats have a format of their own,
/// which needs the size of an empty extension, and a `fact` chunk that counts the frames.
fn header(sample_rate: u32, depth: Depth, frames: u64) -> Vec<u8> {
    const INTEGERS: u16 = 1;
    const FLOATS: u16 = 3;
    const EXTENSIBLE: u16 = 0xfffe;
    const LEFT_AND_RIGHT: u16 = 3;
    const REST_OF_GUID: &[u8] = b"\0\0\0\0\x10\0\x80\0\0\xaa\0\x38\x9b\x71";
    let le_words =
        |values: &[u16]| values.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<_>>();
    let chunk = |id: &[u8], body: &[u8]| [id, &(body.len() as u32).to_le_bytes(), body].concat();
    let (bits, frame_bytes) = (depth as u16, depth.frame_bytes() as u16);
    let (kind, extension) = match depth {
        Depth::Int16 => (INTEGERS, None),
        Depth::Int24 => (
            EXTENSIBLE,
            Some([&le_words(&[bits, LEFT_AND_RIGHT, 0, INTEGERS]), REST_OF_GUID].concat()),
        ),
        Depth::Float32 => (FLOATS, Some(Vec::new())),
    };
    let mut format = le_words(&[kind, 2]);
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
    [&b"RIFF"[..], &(chunks.len() as u32 + data_bytes).to_le_bytes(), &chunks].concat()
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
        let header = header(8000, Depth::Float32, 5);
        assert_eq!(header[4..22], *b"\x5a\0\0\0WAVEfmt \x12\0\0\0\x03\0");
        assert_eq!(header[36..], *b"\0\0fact\x04\0\0\0\x05\0\0\0data\x28\0\0\0");
    }

    #[test]
    fn each_depth_reads_back_as_the_nearest_samples_that_it_can_hold() {
        let mut random = fastrand::Rng::with_seed(15);
        let ends = [0.0, -0.0, 1.0, -1.0, 9.0, -9.0];
        let left: Vec<f32> = (0..40_001).map(|_| random.f32() * 2.2 - 1.1).chain(ends).collect();
        let right: Vec<f32> = left.iter().rev().map(|sample| sample / 300.0).collect();
        for depth in [Depth::Int16, Depth::Int24, Depth::Float32] {
            let mut file = io::Cursor::new(Vec::new());
            let mut writer = WavWriter::new(&mut file, 8000, depth, 0);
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
