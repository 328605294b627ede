#!/usr/bin/python3
"""Run the Qucs schematics under some folders, and compare each with the results that are stored beside it.

    scripts/checks/schematics.py build/bagley FOLDER...

A stored result may be older than its schematic, so a difference is a reason to look, and no proof of a fault.
"""

import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from common import PROGRAM

# Qucs's formulas for strips and junctions are not ours.
CLOSE, CLOSE_ON_A_BOARD = 1e-3, 0.05
REFUSALS = {
    "of QucsStudio": "QucsStudio",
    "transistor": "not linear",
    "not linear": "not linear",
    "cannot open": "lacks a file",
    "is not here": "lacks a file",
}
Values = NDArray[np.complex128]


def read_text(path: Path) -> str:
    return path.read_bytes().decode("utf-8", "replace")


def parse_number(text: str) -> complex:
    parts = re.fullmatch(r"(.*?)([+-])j(.*)", text)
    return complex(float(parts[1]), float(parts[2] + parts[3])) if parts else complex(float(text))


def read_results(path: Path) -> tuple[Values, dict[tuple[int, int], Values]]:
    """The frequencies, and each S-parameter that was swept over nothing else."""
    text = read_text(path)
    sweep = re.search(r"<indep frequency \d+>(.*?)<", text, re.S)
    pattern = r"<dep (?:S\[(\d+),(\d+)\]|\w+\.(?:v\()?s_(\d+)_(\d+)\)?) frequency ?>(.*?)<"
    entries = {(int(a or c) - 1, int(b or d) - 1): np.array([parse_number(x) for x in values.split()])
               for a, b, c, d, values in re.findall(pattern, text, re.S)}
    return np.array([parse_number(x) for x in sweep[1].split()] if sweep else []), entries


def run(schematic: Path, *options: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run([PROGRAM, "show", schematic, "--csv", *options], capture_output=True, text=True,
                          errors="replace", timeout=120)


def distance(schematic: Path, stored: Path) -> float:
    """The largest |dS| at some of the stored frequencies; NaN if there is nothing to compare."""
    hz, entries = read_results(stored)
    entries = {key: values for key, values in entries.items() if len(values) == len(hz)}
    if not entries:
        return np.nan
    distinct = np.unique(hz.real, return_index=True)[1]
    points = distinct[np.unique(np.linspace(0, len(distinct) - 1, 25).astype(int))]
    options = [f"--at={hz[point].real:.17g}" for point in points]
    result = run(schematic, *options, *(f"--expr=s({row + 1},{column + 1})" for row, column in entries))
    rows = [line.split(",") for line in result.stdout.splitlines()[1:]]
    if result.returncode or len(rows) != len(points):
        return np.inf
    table = np.array([[float(x) for x in row[-2 * len(entries):]] for row in rows])
    theirs = np.array(list(entries.values()))[:, points].T
    return float(np.max(np.abs(table[:, 0::2] + 1j * table[:, 1::2] - theirs)))


def judge(schematic: Path) -> tuple[str, str]:
    result = run(schematic, "--expr=s11")
    if result.returncode:
        errors = [line for line in result.stderr.splitlines() if "error:" in line]
        known = [verdict for words, verdict in REFUSALS.items() if any(words in line for line in errors)]
        return known[0] if known else "refused", errors[0].split("error: ")[-1] if errors else "crashed"
    text = read_text(schematic)
    name = re.search(r"<DataSet=(.*)>", text)
    stored = [schematic.parent / f"{name[1] if name else ''}{ending}" for ending in ("", ".ngspice", ".xyce")]
    distances = [x for x in (distance(schematic, path) for path in stored if path.is_file()) if not np.isnan(x)]
    if not distances:
        return "runs, with nothing to compare", ""
    limit = CLOSE_ON_A_BOARD if "<SUBST " in text else CLOSE
    return "runs and agrees" if min(distances) <= limit else "runs and differs", f"{min(distances):.2g}"


def main() -> None:
    verdicts: Counter[str] = Counter()
    for schematic in sorted(path for folder in sys.argv[2:] for path in Path(folder).rglob("*.sch")):
        if re.search(r"^\s*<?\.SP \S+ [15] ", read_text(schematic), re.M):
            verdict, detail = judge(schematic)
            verdicts[verdict] += 1
            print(f"{verdict}: {schematic}: {detail}")
    for verdict, count in verdicts.most_common():
        print(f"{count:5} {verdict}")


if __name__ == "__main__":
    main()
