#!/usr/bin/env python3
"""Set dividers that are designed for 1.8 to 2.2 GHz beside the paper's, as the table in docs/design.md.

usage: against_paper.py PROGRAM
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

NETLISTS = Path(__file__).resolve().parents[2] / "netlists"
BOARDS: dict[str, list[str]] = {"ideal": [], "TLX-9": ["--laminate", "TLX-9", "--h", "0.787mm"]}
PAPER = {"1:2:1": "bagley-3way", "2:3:4:3:2": "bagley-5way"}


def figures(program: str, netlist: Path, ratio: str) -> str:
    table = subprocess.run([program, "show", netlist, "--csv", "--sweep", "1GHz:3GHz:2001"],
                           check=True, capture_output=True, text=True).stdout
    rows = np.loadtxt(table.splitlines()[1:], delimiter=",")
    weights = np.array([float(part) for part in ratio.split(":")])
    step = 2 * (len(weights) + 1)
    levels, phases = rows[:, 1::step], rows[:, 2 + step::step]
    powers = 10**(levels[:, 1:] / 10)
    error = np.abs(10 * np.log10(powers / powers.sum(1, keepdims=True) * weights.sum() / weights)).max(1)
    spread = np.abs((phases[:, :, None] - phases[:, None, :] + 180) % 360 - 180).max((1, 2))
    missed = np.flatnonzero((error > 0.25) | (levels[:, 0] > -20))
    width = 0 if 1000 in missed else (missed[missed > 1000][0] - missed[missed < 1000][-1] - 2) / 20
    band = slice(800, 1201)
    return (f"{width:.0f} % | {error[1000]:.2f} | {error[band].max():.2f} | {-levels[band, 0].max():.1f} | "
            f"{spread[band].max():.0f}")


def main(program: str) -> None:
    print("| Bandwidth | Split at 2 GHz | Split | Return loss | Phase spread")
    with tempfile.TemporaryDirectory() as folder:
        designed = Path(folder) / "d.cir"
        for ratio, stem in PAPER.items():
            for board, options in BOARDS.items():
                own = NETLISTS / f"{stem}-{'board' if options else 'ideal'}.cir"
                print(f"{ratio}, {board}, the paper's | {figures(program, own, ratio)}")
                start = time.perf_counter()
                report = subprocess.run([program, "design", ratio, "--band", "1.8GHz:2.2GHz", "--phase", "equal",
                                         "-o", designed, *options], check=True, capture_output=True, text=True).stdout
                seconds = time.perf_counter() - start
                size = next(line for line in report.splitlines() if line.startswith("size"))
                print(f"{ratio}, {board}, designed in {seconds:.2f} s | {figures(program, designed, ratio)} | {size}")


if __name__ == "__main__":
    main(sys.argv[1])
