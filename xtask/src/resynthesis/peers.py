"""Resynthesise every note with Loris, sms-tools and Csound's ATS, and score the results.

`peers.py [NAME ...]` writes results/all.tsv (every setting tried), results/best.tsv (each peer's
best setting per note, chosen by the whole-note score) and that setting's audio. It needs `loristrck`,
`sms-tools` and `soundfile` from PyPI, and Debian's `csound`. The peers are given
the measured f0. Times are CPU seconds of analysis per second of audio, on one thread.

`loris` and `sms` reuse the measured phases. The `-free` variants take the best setting, start each
partial at a random phase and integrate its frequency, as a synthesizer that stretches must.
"""

from __future__ import annotations

import csv
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import loristrck
import numpy as np
import soundfile
from scipy.signal import get_window, hilbert
from score import Array, cut, listed_f0, load, score
from smstools.models import hpsModel, spsModel

NOTES = Path(__file__).resolve().parents[4] / "shared/data/notes"
PAD = 8192  # silence on both sides, so that no window is cut short
INHARMONIC = ("piano", "marimba", "glock", "vibra", "tubular", "timpani", "cymbal")

Row = list[str]


class Take(NamedTuple):
    """One rendering of a note."""

    peer: str
    setting: str
    audio: Array
    seconds: float = 0.0
    partials: int = 0  # the most that sound at once; for ATS, all its tracks
    free: Callable[[], Array] | None = (
        None  # renders the same without the measured phases
    )


def loris(x: Array, rate: int, f0: float) -> Iterator[Take]:
    """Reassigned, bandwidth-enhanced partials, at up to three resolutions, with and without noise."""

    def scattered(tracks: list[Array]) -> Array:
        rng = np.random.default_rng(0)
        turned = [p + [0, 0, 0, rng.uniform(0, 2 * np.pi), 0] for p in tracks]
        return np.asarray(loristrck.synthesize(turned, rate, start=0))

    for resolution in sorted(
        {round(min(0.8 * f0, 400)), round(min(0.4 * f0, 160)), 40}
    ):
        width = 2 * resolution
        began = time.process_time()
        noisy = loristrck.analyze(
            x, rate, resolution, width, hoptime=0.5 / width, croptime=1 / width
        )
        seconds = time.process_time() - began
        starts, ends = (np.sort([p[i, 0] for p in noisy]) for i in (0, -1))
        most = int(
            (np.arange(1, len(starts) + 1) - np.searchsorted(ends, starts)).max()
        )
        pure = [p.copy() for p in noisy]
        for (
            p
        ) in pure:  # the amplitude includes the noise's share, which has to go with it
            p[:, 2] *= np.sqrt(1 - p[:, 4])
            p[:, 4] = 0
        for noise, tracks in ((1, noisy), (0, pure)):
            audio = loristrck.synthesize(tracks, rate, start=0)
            setting = f"resolution={resolution} noise={noise}"
            yield Take(
                "loris", setting, audio, seconds, most, partial(scattered, tracks)
            )


def sms(x: Array, rate: int, f0: float, harmonic: bool) -> Iterator[Take]:
    """Sines plus stochastic at one or two window lengths; harmonics plus stochastic if apt."""
    hop, frame, floor = 128, 512, -100

    def render(hertz: Array, levels: Array, phases: Array, noise: Array) -> Array:
        np.random.seed(0)
        return np.asarray(
            spsModel.spsModelSynth(hertz, levels, phases, noise, frame, hop, rate)[0]
        )

    short = max(round(6.5 * rate / f0), 601) | 1
    plans = [("sps", size) for size in sorted({short, max(short, 1501)})]
    for model, size in plans + [("hps", short)] * harmonic:
        window, n = get_window("blackman", size, fftbins=False), 2 << size.bit_length()
        began = time.process_time()
        if model == "hps":
            count = min(200, int(20_000 / f0))
            parts = hpsModel.hpsModelAnal(
                x,
                rate,
                window,
                n,
                hop,
                floor,
                count,
                0.85 * f0,
                1.15 * f0,
                10,
                0.01,
                0.02,
                frame,
                0.5,
            )
        else:
            parts = spsModel.spsModelAnal(
                x, rate, window, n, hop, floor, 0.02, 200, 10, 0.005, 0.5
            )
        seconds = time.process_time() - began
        hertz, levels, phases, noise = parts
        most = int((hertz > 0).sum(axis=1).max())
        free = partial(render, hertz, levels, np.array([]), noise)
        yield Take(
            "sms",
            f"{model} window={size}",
            render(hertz, levels, phases, noise),
            seconds,
            most,
            free,
        )


ATS_CSD = """<CsoundSynthesizer>
<CsInstruments>
sr = {rate}
ksmps = 16
nchnls = 1
0dbfs = 1
giSine ftgen 1, 0, 65536, 10, 1
instr 1
  kTime line 0, p3, p3
  aSines ATSadd kTime, 1, "a.ats", giSine, {count}
  aNoise ATSaddnz kTime, "a.ats", 25
  out aSines + {noise} * aNoise
endin
</CsInstruments>
<CsScore>
i 1 0 {length}
</CsScore>
</CsoundSynthesizer>
"""


def ats(x: Array, rate: int, f0: float) -> Iterator[Take]:
    """Csound's `atsa`, played by `ATSadd` and `ATSaddnz`, which do not use the phases."""
    lowest = min(0.8 * f0, 100)
    for cycles in (4,):
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            soundfile.write(folder / "a.wav", x, rate, subtype="FLOAT")
            before = resource.getrusage(resource.RUSAGE_CHILDREN)
            flags = [
                f"-l{lowest:.0f}",
                f"-c{cycles}",
                "-h0.125",
                "-m-90",
                "-w0",
                "-T0",
                "-S0",
                "-F4",
            ]
            done = subprocess.run(
                ["csound", "-U", "atsa", "a.wav", "a.ats", *flags],
                cwd=folder,
                capture_output=True,
                timeout=120,
                check=False,
            )
            after = resource.getrusage(resource.RUSAGE_CHILDREN)
            seconds = (
                after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
            )
            if done.returncode or not (folder / "a.ats").exists():
                print(f"  atsa {flags} failed with {done.returncode}", file=sys.stderr)
                continue
            count = int(np.fromfile(folder / "a.ats", count=10)[4])
            for noise in (1, 0):
                text = ATS_CSD.format(
                    rate=rate,
                    count=count,
                    noise=noise,
                    length=(len(x) - PAD // 2) / rate,
                )
                (folder / "a.csd").write_text(text)
                command = ["csound", "-d", "-W", "-f", "-o", "b.wav", "a.csd"]
                done = subprocess.run(
                    command, cwd=folder, capture_output=True, timeout=120, check=False
                )
                if done.returncode:
                    print(f"  csound failed with {done.returncode}", file=sys.stderr)
                    continue
                setting = f"lowest={lowest:.0f} cycles={cycles} noise={noise}"
                yield Take("ats", setting, load(folder / "b.wav")[0], seconds, count)


def calibrations(x: Array, rate: int) -> Iterator[Take]:
    """Changes of a known size, to give the scale a meaning."""
    late = cut(x, -round(rate / 1000), len(x))
    yield Take("delay-1ms", "", late)
    yield Take("delay-1ms-unaligned", "", late)
    yield Take("phase-90", "", hilbert(x).imag)


def write(path: Path, rows: list[Row]) -> None:
    """A table of results."""
    head = [
        "note",
        "peer",
        "setting",
        "whole_db",
        "attack_db",
        "analysis_s_per_s",
        "partials",
    ]
    with path.open("w", newline="") as out:
        csv.writer(out, delimiter="\t", lineterminator="\n").writerows([head, *rows])


def try_peers(path: Path, audio_folder: Path) -> tuple[list[Row], list[Row]]:
    """Score one note: returns every setting's row, and each peer's best, whose audio it saves."""
    name, pitch = path.stem, listed_f0(path)
    f0 = pitch or 300  # what the peers' windows are sized for
    bare, rate = load(path)
    x = np.pad(bare, PAD)
    rows: list[Row] = []
    best: dict[str, tuple[float, Row, Take]] = {}

    def add(take: Take) -> None:
        align = not take.peer.endswith("unaligned")
        result = score(x[:-PAD], take.audio, rate, pitch, align)
        numbers = [f"{v:.3f}" for v in (*result, take.seconds * rate / len(bare))]
        rows.append([name, take.peer, take.setting, *numbers, str(take.partials)])
        if take.peer not in best or result.whole < best[take.peer][0]:
            best[take.peer] = result.whole, rows[-1], take

    harmonic = not name.startswith(INHARMONIC)
    peers = loris(x, rate, f0), sms(x, rate, f0, harmonic), ats(x, rate, f0)
    for take in chain(calibrations(x, rate), *peers):
        add(take)
    for _, _, take in list(best.values()):
        if take.free:
            add(take._replace(peer=take.peer + "-free", audio=take.free()))
    for peer, (_, row, take) in best.items():
        print(*row, sep="\t", flush=True)
        if take.setting:
            file = audio_folder / f"{name}.{peer}.wav"
            soundfile.write(file, take.audio, rate, subtype="FLOAT")
    return rows, [row for _, row, _ in best.values()]


def main() -> None:
    """Run every peer on the notes whose names contain an argument, or on all."""
    np.seterr(divide="ignore")  # sms-tools takes the log of the silent padding
    results = Path("results")
    (results / "audio").mkdir(parents=True, exist_ok=True)
    with (NOTES / "SOURCES.tsv").open() as table:
        files = [row["file"] for row in csv.DictReader(table, delimiter="\t")]
    every: list[Row] = []
    best: list[Row] = []
    for file in files:
        if any(part in file for part in sys.argv[1:] or [""]):
            rows, best_rows = try_peers(NOTES / file, results / "audio")
            every += rows
            best += best_rows
            write(results / "all.tsv", every)
            write(results / "best.tsv", best)
    for peer in dict.fromkeys(row[1] for row in best):
        values = np.array([row[3:] for row in best if row[1] == peer], dtype=float)
        medians = np.median(values, axis=0).round(2)
        print(f"median of {len(values)}", peer, *medians, sep="\t")


if __name__ == "__main__":
    main()
