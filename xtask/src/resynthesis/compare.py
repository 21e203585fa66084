"""`compare.py ARGAND FOLDER PICTURE` prints the comparison as Markdown, and draws the picture.

The peers take minutes and always give the same distances, so their results are kept in FOLDER.
Loris is timed again, alternating with Argand, so that both run under the same load.
"""

import csv
import resource
import subprocess
import sys
import time
from pathlib import Path
from statistics import median
from typing import NamedTuple

import loristrck
import numpy as np
import peers
from score import listed_f0, load, score
from spectrograms import draw

PEERS = {"loris": "Loris", "sms": "sms-tools", "ats": "ATS"}
PICTURED = ("piano-A3", "violin-A4", "flute-E5", "cymbal-unpitched")
TIMING_ROUNDS = 3


class Result(NamedTuple):
    whole_db: float
    attack_db: float
    seconds_per_second: float
    setting: str = ""


def peer_results(folder: Path) -> dict[tuple[str, str], Result]:
    """Each peer's best, by note and peer."""
    script, stamp = Path(peers.__file__), folder / "finished"
    inputs = (
        script,
        script.with_name("score.py"),
        peers.NOTES / "SOURCES.tsv",
        Path(__file__).with_name("requirements.txt"),
    )
    recipe = b"".join(path.read_bytes() for path in inputs)
    if not stamp.exists() or stamp.read_bytes() != recipe:
        command = [sys.executable, "-B", str(script)]
        subprocess.run(command, cwd=folder, stdout=sys.stderr, check=True)
        stamp.write_bytes(recipe)
    lines = (folder / "results/best.tsv").read_text().splitlines()
    return {
        (row["note"], row["peer"]): Result(
            float(row["whole_db"]),
            float(row["attack_db"]),
            float(row["analysis_s_per_s"]),
            row["setting"],
        )
        for row in csv.DictReader(lines, delimiter="\t")
    }


def run(*command: object) -> float:
    """Returns the processor's seconds for the whole program."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(list(map(str, command)), stdout=subprocess.DEVNULL, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def time_loris(samples: np.ndarray, rate: int, setting: str) -> float:
    resolution = int(setting.split()[0].removeprefix("resolution="))
    width = 2 * resolution
    padded = np.pad(samples, peers.PAD)
    began = time.process_time()
    loristrck.analyze(
        padded, rate, resolution, width, hoptime=0.5 / width, croptime=1 / width
    )
    return time.process_time() - began


def print_table(rows: list[list[str]]) -> None:
    for row in [rows[0], ["---"] * len(rows[0]), *rows[1:]]:
        print(f"| {' | '.join(row)} |")


def main(argand: str, folder: Path, picture: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    results = peer_results(folder)
    notes = sorted(peers.NOTES.glob("*.flac"))
    sizes, panels = {}, []
    for note in notes:
        name, (original, rate) = note.stem, load(note)
        seconds = len(original) / rate
        preset, sound = folder / f"{name}.argand", folder / f"{name}.wav"
        loris = results[name, "loris"]
        ours, theirs = [], []
        for _ in range(TIMING_ROUNDS):
            ours.append(
                run(argand, "analyze", note, "--mono", "--root", "C4", "-o", preset)
            )
            theirs.append(time_loris(original, rate, loris.setting))
        render = [argand, "render", "--preset", preset, "--note", "C4", "-o", sound]
        render += ["--rate", rate, "--seconds", seconds, "--set", "Loop=Off"]
        run(*render, "--set", "Humanize=0")
        heard = load(sound)[0]
        whole, attack = score(original, heard, rate, listed_f0(note))
        results[name, "argand"] = Result(whole, attack, min(ours) / seconds)
        results[name, "loris"] = loris._replace(
            seconds_per_second=min(theirs) / seconds
        )
        sizes[name] = preset.stat().st_size / 1000 / seconds
        if name in PICTURED:
            run(*render, "--set", "Noise=0")
            panels.append((name, rate, [original, heard, load(sound)[0]]))
    draw(panels, ["recording", "Argand", "Argand, Noise at 0 %"], picture)

    contenders = {"argand": "Argand", **PEERS}
    summary = [
        ["Median", "Whole note, dB", "First 50 ms, dB", "Analysis, seconds per second"]
    ]
    for key, title in contenders.items():
        own = [results[note.stem, key] for note in notes]
        summary.append(
            [
                title,
                f"{median(it.whole_db for it in own):.2f}",
                f"{median(it.attack_db for it in own):.2f}",
                f"{median(it.seconds_per_second for it in own):.3f}",
            ]
        )
    print_table(summary)
    print()
    details = [["Whole / first 50 ms, dB", *contenders.values(), "Argand's kB/s"]]
    for name, size in sizes.items():
        own = [results[name, key] for key in contenders]
        cells = [f"{it.whole_db:.2f} / {it.attack_db:.2f}" for it in own]
        details.append([name, *cells, f"{size:.0f}"])
    print_table(details)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3]))
