"""Score a resynthesis against its original: `score.py ORIGINAL RESYNTHESIS`.

Both are mixed to mono, aligned at the onset and given the same energy. At each of three window
lengths their mel spectrograms are taken in dB and floored 70 dB under the original's loudest cell.
The absolute differences of all cells are summed, and divided by the number of cells in which the
original is above the floor. So silence does not flatter a short or sparse note, and sound added
where the original has none always costs. The score is the mean over the three windows, in dB.

`attack` is the same over the frames centred in the 50 ms after the original's onset.

Only magnitudes are compared. A short window would still see the pulses of a low note, whose shape
and timing depend on phase, so each band's power is averaged over one period of the pitch. That comes
from `--f0`, or else from a SOURCES.tsv beside the original. Inharmonic partials that share a band
still beat. For scale: two draws of white noise score 2.7, a sawtooth 5 cents sharp 0.8, and another
take of the same note about 6.
"""

from __future__ import annotations

import argparse
import csv
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import soundfile
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy.fft import rfft, rfftfreq
from scipy.ndimage import convolve1d, uniform_filter1d
from scipy.signal import get_window, resample_poly

Array = NDArray[np.float64]

RESOLUTIONS = ((256, 24), (1024, 64), (4096, 128))  # (window in samples, mel bands)
LOWEST_HZ, HIGHEST_HZ = 20.0, 20_000.0
FLOOR_DB = 70.0
ONSET_DB = 30.0  # the onset is where the 2 ms level first comes this close to its peak
ATTACK_S = 0.050
LEAD_S = 0.050  # this much before the onset is scored too, to catch pre-echo
SEARCH_S, MATCH_S, LAG_STEP = (
    0.050,
    0.200,
    4,
)  # fine alignment: range, span, step in samples


class Score(NamedTuple):
    """Distances in dB; 0 is identical."""

    whole: float
    attack: float


def load(path: Path, rate: int | None = None) -> tuple[Array, int]:
    """A file as mono samples, resampled to `rate` if one is given."""
    samples, own = soundfile.read(path, always_2d=True)
    mono: Array = samples.mean(axis=1)
    if rate is None or rate == own:
        return mono, own
    return resample_poly(mono, rate, own), rate


def listed_f0(path: Path) -> float | None:
    """The pitch that a SOURCES.tsv in the same folder gives for a file."""
    sources = path.parent / "SOURCES.tsv"
    if sources.exists():
        for row in csv.DictReader(sources.read_text().splitlines(), delimiter="\t"):
            if row["file"] == path.name and row["f0_hz"]:
                return float(row["f0_hz"])
    return None


def onset(x: Array, rate: int) -> int:
    """The index of the sample at which the note starts; just below 0 if it starts at once."""
    size = round(0.002 * rate)
    power = uniform_filter1d(np.pad(x * x, size), size)
    return int(np.argmax(power >= power.max() * 10 ** (-ONSET_DB / 10))) - size


def cut(x: Array, start: int, length: int) -> Array:
    """`length` samples from `start`, with silence outside `x`."""
    out = np.zeros(length)
    low, high = max(start, 0), min(start + length, len(x))
    if low < high:
        out[low - start : high - start] = x[low:high]
    return out


@cache
def mel_bank(window: int, bands: int, rate: int) -> Array:
    """Triangles evenly spaced in mel, as a matrix of bins by bands."""
    ends = np.log1p(np.array([LOWEST_HZ, min(HIGHEST_HZ, rate / 2)]) / 700)
    edges = 700 * np.expm1(np.linspace(ends[0], ends[1], bands + 2))
    hertz = rfftfreq(window, 1 / rate)
    return np.stack(
        [np.interp(hertz, edges[b : b + 3], [0, 1, 0]) for b in range(bands)], axis=1
    )


def mel_db(
    x: Array, rate: int, window: int, bands: int, hop: int, f0: float | None
) -> Array:
    """Levels by frame and band, averaged over a period; frame i is centred on sample i * hop."""
    frames = sliding_window_view(np.pad(x, window // 2), window)[::hop]
    power = np.abs(rfft(frames * get_window("hann", window))) ** 2
    power = power @ mel_bank(window, bands, rate)
    if f0:
        half = rate / f0 / hop / 2
        offsets = np.arange(-np.ceil(half), np.ceil(half) + 1)
        box = np.clip(half + 0.5 - np.abs(offsets), 0, 1)
        power = convolve1d(power, box / box.sum(), axis=0, mode="constant")
    levels: Array = 10 * np.log10(power + 1e-30)
    return levels


def match_gain(x: Array, like: Array) -> Array:
    """`x` with the energy of `like`. Silence stays silent."""
    norm = float(np.linalg.norm(x))
    return x * (float(np.linalg.norm(like)) / norm) if norm > 0 else x


def lag(original: Array, other: Array, rate: int, f0: float | None) -> int:
    """How many samples later `other` starts: by the onsets, then by the best short-time match."""
    window, bands = RESOLUTIONS[0]
    lead, span = round(LEAD_S * rate), round(MATCH_S * rate)
    reach = round(SEARCH_S * rate / LAG_STEP) * LAG_STEP
    here, there = onset(original, rate), onset(other, rate)
    a = mel_db(cut(original, here - lead, span), rate, window, bands, LAG_STEP, f0)
    wide = cut(match_gain(other, original), there - lead - reach, span + 2 * reach)
    b = mel_db(wide, rate, window, bands, LAG_STEP, f0)
    floor = a.max() - FLOOR_DB
    a, b = np.maximum(a, floor), np.maximum(b, floor)
    costs = [
        np.abs(a[::8] - b[i : i + len(a) : 8]).mean()
        for i in range(len(b) - len(a) + 1)
    ]
    return there - here - reach + LAG_STEP * int(np.argmin(costs))


def score(
    original: Array, other: Array, rate: int, f0: float | None, align: bool = True
) -> Score:
    """The distance of `other` from `original`, over the original's length."""
    if not (
        np.isfinite(original).all() and np.isfinite(other).all() and original.any()
    ):
        raise ValueError("the samples must be finite, and the original not silent")
    lead = round(LEAD_S * rate)
    start = onset(original, rate) - lead
    x = cut(original, start, len(original) - start)
    shift = lag(original, other, rate, f0) if align else 0
    y = match_gain(cut(other, start + shift, len(x)), x)
    whole, attack = [], []
    for window, bands in RESOLUTIONS:
        hop = min(window // 8, 256)
        a, b = (mel_db(signal, rate, window, bands, hop, f0) for signal in (x, y))
        floor = a.max() - FLOOR_DB
        error = np.abs(np.maximum(a, floor) - np.maximum(b, floor)).sum(axis=1)
        audible = (a > floor).sum(axis=1)
        seconds = (np.arange(len(a)) * hop - lead) / rate
        early = (seconds >= 0) & (seconds < ATTACK_S)
        whole.append(error.sum() / audible.sum())
        attack.append(error[early].sum() / max(audible[early].sum(), 1))
    return Score(float(np.mean(whole)), float(np.mean(attack)))


def main() -> None:
    """Print the score of one pair of files."""
    parser = argparse.ArgumentParser(
        description="Score a resynthesis against its original."
    )
    parser.add_argument("original", type=Path)
    parser.add_argument("resynthesis", type=Path)
    parser.add_argument("--f0", type=float, help="the note's pitch in Hz")
    parser.add_argument(
        "--no-align", action="store_true", help="trust the files' own timing"
    )
    args = parser.parse_args()
    original, rate = load(args.original)
    f0 = args.f0 or listed_f0(args.original)
    result = score(
        original, load(args.resynthesis, rate)[0], rate, f0, not args.no_align
    )
    print(f"whole {result.whole:.2f} dB, attack {result.attack:.2f} dB")


if __name__ == "__main__":
    main()
