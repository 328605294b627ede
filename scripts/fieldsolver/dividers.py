#!/usr/bin/env python3
"""Design dividers on TLX-9, run the exported Gerber through openEMS, and print its response at 2 GHz.

usage: dividers.py PROGRAM WORK_FOLDER [CELLS...]      CELLS is the substrate's height in mesh cells (4 and 6)

The solver's feeds run along its axes, so each radial feed is continued by a gentle 50 ohm arc to the nearest axis.
The solver's metal has no thickness or loss, while the copper is drawn for 35 um, as it would be made.
Exit status 1 if a divider misses its bounds.
"""

import math
import re
import subprocess
import sys
from pathlib import Path

import numpy as np

import microstrip_fdtd as fdtd

RATIOS = ("1:2:1", "2:3:4:3:2")
SUBSTRATE = fdtd.Substrate(2.5, 0.787, 0.0019)
SPLIT_DB, S11_DB = 0.25, -20.0
ARC_RADIUS_IN_WIDTHS = 3
SIDES = ("right", "top", "left", "bottom")


def read_outline(gerber: Path) -> fdtd.Polygon:
    points = re.findall(r"X(-?\d+)Y(-?\d+)D01", gerber.read_text())
    return tuple((int(x) / 1e6, int(y) / 1e6) for x, y in points)


def continue_feed(end: complex, heading: float, width: float) -> tuple[fdtd.Polygon, fdtd.Feed]:
    """From the end of a radial feed, whose copper it overlaps a little, to a feed along an axis."""
    quarter = round(heading / (math.pi / 2))
    turn = quarter * math.pi / 2 - heading
    steps = 0 if abs(turn) < 1e-6 else 16
    path = [(end - 0.3 * np.exp(1j * heading), heading), (end, heading)]
    for step in range(steps):
        length = ARC_RADIUS_IN_WIDTHS * width * abs(turn) / steps
        path.append((path[-1][0] + length * np.exp(1j * (heading + turn * (step + 0.5) / steps)),
                     heading + turn * (step + 1) / steps))
    edges = [[point + side * 0.5j * width * np.exp(1j * angle) for point, angle in path] for side in (1, -1)]
    polygon = tuple((round(p.real, 6), round(p.imag, 6)) for p in edges[0] + edges[1][::-1])
    last = path[-1][0] - 0.01 * 1j**quarter
    return polygon, fdtd.Feed((round(last.real, 6), round(last.imag, 6)), SIDES[quarter % 4], width)


def read_layout(gerber: Path, footprint: Path) -> fdtd.Layout:
    pads = re.findall(r"\(pad .*\(at (\S+) (\S+) (\S+)\) \(size (\S+) (\S+)\)", footprint.read_text())
    polygons, feeds = [read_outline(gerber)], []
    for x, y, degrees, length, width in pads:
        centre, heading = complex(float(x), -float(y)), math.radians(float(degrees))
        polygon, feed = continue_feed(centre + float(length) / 2 * np.exp(1j * heading), heading, float(width))
        polygons.append(polygon)
        feeds.append(feed)
    return fdtd.Layout(SUBSTRATE, tuple(polygons), tuple(feeds))


def check(program: str, work: Path, ratio: str, cells: int) -> bool:
    netlist, gerber, footprint = (work / (ratio.replace(":", "-") + end) for end in (".cir", ".gbr", ".kicad_mod"))
    subprocess.run([program, "design", ratio, "--f0", "2GHz", "--er", str(SUBSTRATE.er), "--h", f"{SUBSTRATE.h}mm",
                    "--tand", str(SUBSTRATE.tand), "-o", netlist, "--layout", gerber, "--layout", footprint],
                   check=True, stdout=subprocess.DEVNULL)
    frequencies = (1.9e9, 1.95e9, 2e9, 2.05e9, 2.1e9)
    columns = fdtd.first_column(read_layout(gerber, footprint), fdtd.Settings(frequencies, cells, work, 2e-9))
    levels = 20 * np.log10(np.abs(columns))
    weights = np.array([float(part) for part in ratio.split(":")])
    errors = levels[2, 1:] - 10 * np.log10(weights / weights.sum())
    print(f"{ratio}, h/{cells}: outputs {levels[2, 1:].round(2)} dB, within {np.abs(errors).max():.2f} dB of the goal;"
          f" S11 {levels[2, 0]:.1f} dB (from 1.9 to 2.1 GHz: {levels[:, 0].round(1)})", flush=True)
    return bool(np.abs(errors).max() <= SPLIT_DB and levels[2, 0] < S11_DB)


def main(arguments: list[str]) -> int:
    if len(arguments) < 2:
        sys.exit(__doc__)
    work = Path(arguments[1])
    work.mkdir(parents=True, exist_ok=True)
    meshes = [int(cells) for cells in arguments[2:]] or [4, 6]
    results = [check(arguments[0], work, ratio, cells) for cells in meshes for ratio in RATIOS]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
