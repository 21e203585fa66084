"""`blending.py ARGAND CELLO PICTURE` prints the table of docs/blending.md, and draws its picture.

CELLO is the folder of the cello's recordings, which are named by key and strength.
"""

import subprocess
import sys
import tempfile
from fractions import Fraction
from pathlib import Path
from statistics import median

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image
from scipy.signal import resample_poly, spectrogram
from score import Array, cut, load, onset, score

RATE = 44_100
SCORED_SECONDS = 1.4
KEYS = range(42, 67, 3)
STRENGTHS = ("p", "mp", "mf", "f")
PICTURED_KEY = 54
CRESCENDO_SECONDS = 2.2

Note = tuple[int, str]


class Cello:
    """The recordings, and Argand's renders of them."""

    def __init__(self, program: str, folder: Path, scratch: Path) -> None:
        self.program, self.folder, self.scratch = program, folder, scratch

    def file(self, note: Note) -> Path:
        return self.folder / f"{note[0]}-{note[1]}.flac"

    def sound(self, note: Note) -> Array:
        samples = load(self.file(note), RATE)[0]
        return samples[max(onset(samples, RATE), 0) :]

    def run(self, *arguments: object) -> None:
        command = [self.program, *map(str, arguments)]
        subprocess.run(command, cwd=self.scratch, check=True, capture_output=True)

    def analyze(self, notes: list[Note]) -> None:
        self.run("analyze", *map(self.file, notes), "-o", "cello.argand")

    def render(self, key: int, velocity: int, settings: list[str]) -> Array:
        self.run(
            *("render", "--preset=cello.argand", "-o", "out.wav", f"--rate={RATE}"),
            *(f"--note={key}", f"--velocity={velocity}", "--seconds=2.5"),
            *(f"--set={it}" for it in ["Humanize=0", *settings]),
        )
        return load(self.scratch / "out.wav")[0]


def distances(cello: Cello, withheld: Note, neighbours: list[Note]) -> list[float]:
    """Of a sampler, and of Argand with `Blend` off and on."""
    key = withheld[0]
    original = cello.sound(withheld)[: int(SCORED_SECONDS * RATE)]

    def distance(sound: Array) -> float:
        return score(original, sound, RATE, 440 * 2 ** ((key - 69) / 12)).whole

    def resampled(note: Note) -> Array:
        stretch = Fraction(2 ** ((note[0] - key) / 12)).limit_denominator(500)
        sound: Array = resample_poly(cello.sound(note), *stretch.as_integer_ratio())
        return sound

    cello.analyze(neighbours)
    return [
        float(np.mean([distance(resampled(it)) for it in neighbours])),
        *(distance(cello.render(key, 64, [f"Blend={it}"])) for it in (0, 100)),
    ]


def print_table(cello: Cello) -> None:
    strengths = [
        distances(
            cello, (key, STRENGTHS[n]), [(key, STRENGTHS[n + d]) for d in (-1, 1)]
        )
        for key in KEYS
        for n in (1, 2)
    ]
    keys = [
        distances(cello, (key, "mf"), [(key - 3, "mf"), (key + 3, "mf")])
        for key in KEYS[1:-1]
    ]
    print(
        "| Withheld | A sampler | `Blend` at 0 % | `Blend` at 100 % |\n|---|---|---|---|"
    )
    for name, rows in (("a strength", strengths), ("a key", keys)):
        cells = (f"{median(column):.2f} dB" for column in zip(*rows, strict=True))
        print(f"| {name} | {' | '.join(cells)} |")


def crescendos(cello: Cello) -> dict[str, Array]:
    """From the softest layer to the hardest, with the rise in level taken out."""
    notes, length = (
        [(PICTURED_KEY, it) for it in STRENGTHS],
        int(CRESCENDO_SECONDS * RATE),
    )
    layers = [cut(cello.sound(it), 0, length) for it in notes]
    place = np.linspace(0, len(layers) - 1, length)
    faded = sum(
        np.sqrt(np.clip(1 - abs(place - n), 0, 1)) * layer / layer.std()
        for n, layer in enumerate(layers)
    )
    cello.analyze(notes)
    sweep = ["Velocity=0", f"Mod Attack={CRESCENDO_SECONDS}", "Mod Sustain=100"]
    route = [
        "Mod 9 Source=Mod Envelope",
        "Mod 9 Destination=Dynamics",
        "Mod 9 Amount=38",
    ]
    blended = cello.render(PICTURED_KEY, 16, sweep + route)[:length]
    return {"A sampler's crossfade": np.asarray(faded), "Dynamics": blended}


def draw(sounds: dict[str, Array], path: Path) -> None:
    figure = Figure(figsize=(11, 3.8), dpi=90, layout="constrained")
    canvas = FigureCanvasAgg(figure)
    for axes, (name, sound) in zip(figure.subplots(1, 2), sounds.items(), strict=True):
        hertz, seconds, power = spectrogram(
            sound / sound.std(), RATE, "hann", 2048, 1920
        )
        levels = 10 * np.log10(power[hertz < 4000] + 1e-20)
        extent = (seconds[0], seconds[-1], 0, 4)
        axes.imshow(
            levels,
            origin="lower",
            aspect="auto",
            extent=extent,
            cmap="magma",
            vmin=-75,
            vmax=-20,
        )
        axes.set(title=name, xlabel="seconds", ylabel="kHz")
    canvas.draw()
    pixels = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    pixels.quantize(128).save(path, optimize=True)


def main() -> None:
    program, folder, picture = (Path(it).resolve() for it in sys.argv[1:])
    with tempfile.TemporaryDirectory() as scratch:
        cello = Cello(str(program), folder, Path(scratch))
        print_table(cello)
        draw(crescendos(cello), picture)


if __name__ == "__main__":
    main()
