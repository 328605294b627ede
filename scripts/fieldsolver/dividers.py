#!/usr/bin/env python3
"""Design dividers, run the exported Gerber through openEMS, and print its response at the design frequency.

usage: dividers.py PROGRAM WORK_FOLDER [CELLS...] [CASE...]      CELLS is the substrate's height in mesh cells (4 and 6)

The solver's feeds run along its axes, so each radial feed is continued by a gentle 50 ohm arc to the nearest axis,
and then straight on until all have gained one length. The split is judged after the loss that all outputs share.
The solver's metal has no thickness or loss, while the copper is drawn for 35 um, as it would be made.
Exit status 1 if a divider misses its bounds.
"""

import math
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import microstrip_fdtd as fdtd


@dataclass(frozen=True)
class Case:
    ratio: str
    hz: float
    substrate: fdtd.Substrate
    split_db: float
    options: tuple[str, ...] = ()
    arc_radius: float = 3  # In widths. On a thick board a tight arc radiates, and so moves the split.


TLX9 = fdtd.Substrate(2.5, 0.787, 0.0019)
CASES = {"3-way": Case("1:2:1", 2e9, TLX9, 0.25),
         "5-way": Case("2:3:4:3:2", 2e9, TLX9, 0.25),
         "fr4": Case("1:2:1", 5.8e9, fdtd.Substrate(4.4, 1.6, 0.02, 5.8e9), 0.15, ("--field",), 10)}
S11_DB = -20.0
SIDES = ("right", "top", "left", "bottom")


def read_outline(gerber: Path) -> fdtd.Polygon:
    points = re.findall(r"X(-?\d+)Y(-?\d+)D01", gerber.read_text())
    return tuple((int(x) / 1e6, int(y) / 1e6) for x, y in points)


def turn_to_axis(heading: float) -> float:
    return round(heading / (math.pi / 2)) * math.pi / 2 - heading


def continue_feed(end: complex, heading: float, width: float, radius: float,
                  largest_turn: float) -> tuple[fdtd.Polygon, fdtd.Feed]:
    """From the end of a radial feed, whose copper it overlaps a little, to a feed along an axis."""
    quarter = round(heading / (math.pi / 2))
    turn = turn_to_axis(heading)
    steps = 0 if abs(turn) < 1e-6 else 16
    path = [(end - 0.3 * np.exp(1j * heading), heading), (end, heading)]
    for step in range(steps):
        length = radius * width * abs(turn) / steps
        path.append((path[-1][0] + length * np.exp(1j * (heading + turn * (step + 0.5) / steps)),
                     heading + turn * (step + 1) / steps))
    straight = 0.1 + radius * width * (largest_turn - abs(turn))
    path.append((path[-1][0] + straight * 1j**quarter, heading + turn))
    edges = [[point + side * 0.5j * width * np.exp(1j * angle) for point, angle in path] for side in (1, -1)]
    polygon = tuple((round(p.real, 6), round(p.imag, 6)) for p in edges[0] + edges[1][::-1])
    last = path[-1][0] - 0.01 * 1j**quarter
    return polygon, fdtd.Feed((round(last.real, 6), round(last.imag, 6)), SIDES[quarter % 4], width)


def read_layout(gerber: Path, footprint: Path, case: Case) -> fdtd.Layout:
    pads = re.findall(r"\(pad .*\(at (\S+) (\S+) (\S+)\) \(size (\S+) (\S+)\)", footprint.read_text())
    polygons, feeds = [read_outline(gerber)], []
    largest_turn = max(abs(turn_to_axis(math.radians(float(pad[2])))) for pad in pads)
    for x, y, degrees, length, width in pads:
        centre, heading = complex(float(x), -float(y)), math.radians(float(degrees))
        end = centre + float(length) / 2 * np.exp(1j * heading)
        polygon, feed = continue_feed(end, heading, float(width), case.arc_radius, largest_turn)
        polygons.append(polygon)
        feeds.append(feed)
    return fdtd.Layout(case.substrate, tuple(polygons), tuple(feeds))


def check(program: str, work: Path, name: str, cells: int) -> bool:
    case, board = CASES[name], CASES[name].substrate
    netlist, gerber, footprint = (work / (name + end) for end in (".cir", ".gbr", ".kicad_mod"))
    subprocess.run([program, "design", case.ratio, "--f0", str(case.hz), "--er", str(board.er), "--h", f"{board.h}mm",
                    "--tand", str(board.tand), "-o", netlist, "--layout", gerber, "--layout", footprint, *case.options],
                   check=True, stdout=subprocess.DEVNULL)
    frequencies = tuple(case.hz * share for share in (0.95, 0.975, 1, 1.025, 1.05))
    columns = fdtd.first_column(read_layout(gerber, footprint, case), fdtd.Settings(frequencies, cells, work, 2e-9))
    levels = 20 * np.log10(np.abs(columns))
    weights = np.array([float(part) for part in case.ratio.split(":")])
    errors = levels[2, 1:] - 10 * np.log10(weights / weights.sum() * np.sum(np.abs(columns[2, 1:])**2))
    print(f"{name}, h/{cells}: outputs {levels[2, 1:].round(2)} dB, within {np.abs(errors).max():.2f} dB of the goal;"
          f" S11 {levels[2, 0]:.1f} dB (within 5 % of it: {levels[:, 0].round(1)})", flush=True)
    return bool(np.abs(errors).max() <= case.split_db and levels[2, 0] < S11_DB)


def main(arguments: list[str]) -> int:
    if len(arguments) < 2:
        sys.exit(__doc__)
    work = Path(arguments[1])
    work.mkdir(parents=True, exist_ok=True)
    meshes = [int(cells) for cells in arguments[2:] if cells.isdigit()] or [4, 6]
    names = [name for name in arguments[2:] if not name.isdigit()] or list(CASES)
    results = [check(arguments[0], work, name, cells) for cells in meshes for name in names]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
