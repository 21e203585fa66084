"""`loris.py NOTE RATE FOLDER` analyses a note with Loris, and times its synthesis.

It writes the note and its resynthesis to FOLDER as bare floats at RATE, and prints its version.
Then it answers each line of input with the seconds that one more synthesis takes.
"""

import sys
import time
from importlib.metadata import version
from pathlib import Path

import loristrck
import numpy as np
import soundfile

# The setting with which Loris comes closest to the cello, its noise included.
RESOLUTION_HZ = 105
WIDTH_HZ = 2 * RESOLUTION_HZ


def main(note: str, rate: int, folder: Path) -> None:
    channels, own_rate = soundfile.read(note, always_2d=True)
    samples = channels.mean(axis=1)
    partials = loristrck.analyze(
        samples,
        own_rate,
        RESOLUTION_HZ,
        WIDTH_HZ,
        hoptime=0.5 / WIDTH_HZ,
        croptime=1 / WIDTH_HZ,
    )
    length = round(len(samples) * rate / own_rate)
    resampled = np.fft.irfft(np.fft.rfft(samples), length) * rate / own_rate
    resampled.astype(np.float32).tofile(folder / "recording.raw")
    resynthesis = loristrck.synthesize(partials, rate, start=0)
    np.asarray(resynthesis, np.float32).tofile(folder / "loris.raw")
    print(version("loristrck"), flush=True)

    for _ in sys.stdin:
        began = time.perf_counter()
        loristrck.synthesize(partials, rate, start=0)
        print(time.perf_counter() - began, flush=True)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), Path(sys.argv[3]))
