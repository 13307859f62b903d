"""Measurements of rendered sound."""

import numpy as np
from numpy.typing import NDArray

RATE = 48_000

Samples = NDArray[np.float32]


def between(sound: Samples, start_seconds: float, end_seconds: float) -> Samples:
    return sound[..., round(start_seconds * RATE) : round(end_seconds * RATE)]


def level_db(sound: Samples) -> float:
    """Returns the RMS level, in dB from full scale."""
    return float(10 * np.log10(np.mean(np.square(sound, dtype=np.float64)) + 1e-30))


def strongest_keys(sound: Samples, count: int) -> list[float]:
    """The pitches of the strongest partials, lowest first, as fractional MIDI keys."""
    mono = sound.mean(axis=0)
    size = 1 << 20
    spectrum = np.log(np.abs(np.fft.rfft(mono * np.blackman(len(mono)), size)) + 1e-30)
    below, at, above = spectrum[:-2], spectrum[1:-1], spectrum[2:]
    peaks = np.flatnonzero((at > below) & (at >= above))
    peaks = np.sort(peaks[np.argsort(at[peaks])[-count:]])
    below, at, above = below[peaks], at[peaks], above[peaks]
    # A parabola through each peak and its two neighbours places the peak between bins.
    bins = peaks + 1 + (below - above) / (below - 2 * at + above) / 2
    return [float(key) for key in 69 + 12 * np.log2(bins * RATE / size / 440)]
