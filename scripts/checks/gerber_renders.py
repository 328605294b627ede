"""gerbv draws each example's copper to the area and the extent that follow from its netlist, and reads all the files
for a board house without complaint, whatever the names in them."""

import math
import re
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from matplotlib.image import imread

from common import ROOT, bagley, require, run_check

MIL = 0.0254
PIXELS_IN_A_MM = 50
Figures = tuple[float, float, float]  # area, width and height, in millimetres


def ring(sections: list[float]) -> Figures:
    """The paper's boards: a circle with radial feeds, from the degrees of half its sections."""
    wide, feed, length = 3.044, 2.186, 5.0
    arcs = [degrees / 360 * 102.78 + 0.4 * feed for degrees in sections]
    radius = sum(arcs) / math.pi
    tip = radius + wide / 2 + length
    corners = [(tip + 0.5j * side * feed) * -np.exp(1j * sum(arcs[:k]) / radius)
               for k in range(len(arcs) + 1) for side in (1, -1)]
    height = 2 * max(radius + wide / 2, *(abs(corner.imag) for corner in corners))
    return 2 * sum(arcs) * wide + 2 * len(arcs) * feed * length, 2 * tip, height


def branch_line() -> Figures:
    wide, narrow, feed, along, across = (size * MIL for size in (283.398, 184.112, 250, 426.357, 496.905))
    area = 4 * narrow * (feed + wide) + 2 * wide * along + 2 * narrow * across
    return area, 2 * (feed + narrow) + along, 2 * wide + across


def hairpin() -> Figures:
    w, length, across, gaps = 1.0, 10.6, 2.4, 2 * (0.22 + 0.9)
    return 8 * w * length + 3 * (w * across + w * w), length + 2 * w, 8 * w + 3 * across + gaps


def wilkinson() -> Figures:
    arm, feed, length, gap, turn = 0.96, 1.78, 21.7, 0.8, math.radians(80)
    radius = (3 * feed + 2 * length + gap) / (2 * math.pi)
    start = np.exp(1j * (gap + feed) / 2 / radius)
    bend = 6 / turn
    centre = start * (radius + arm / 2 + 1j * bend)
    outer_corner = centre - 1j * start * np.exp(1j * turn) * (bend + feed / 2)
    area = arm * (3 * feed + 2 * length) + feed * (4 + 2 * 6)
    return area, 4 + arm / 2 + radius + outer_corner.real, 2 * (radius + arm / 2)


def bias_tee() -> Figures:
    w, thin, half = 1.08, 0.3, math.radians(40)
    lines = w * (4 + 2 + thin + 10) + thin * (9.2 + thin + 0.3 + 6 + 4)
    stub = half * 5.6**2 - thin**2 / 4 / math.tan(half)
    land, pad, via = 2 * 0.8 + 0.95 + 0.2, 0.95 * (0.8 - 0.1), math.pi * 0.35**2 / 2
    return lines + stub + land**2 + pad + via, 4 + 0.5 + 2 + thin + 10, w + 9.2 + thin + 6 + 4


EXAMPLES = {"bagley-3way-board": ring([109.11, 50.49]), "bagley-5way-board": ring([90, 21.4, 38.06]),
            "branch-line-board": branch_line(), "hairpin": hairpin(), "wilkinson-board": wilkinson(),
            "bias-tee": bias_tee()}


def gerbv(*arguments: object) -> None:
    drawn = subprocess.run(["gerbv", "--export=png", "--output=drawn.png", *map(str, arguments)], capture_output=True,
                           text=True)
    # gerbv 2.9 is older than the attributes of Gerber X2, and says so as it passes over them.
    complaints = re.findall("(?:CRITICAL|WARNING)(?!.*found %TF%).*", drawn.stderr)
    require(drawn.returncode == 0 and not complaints, f"{arguments}: {drawn.stderr}")


def check_example(name: str, wanted: Figures) -> None:
    bagley("layout", ROOT / f"netlists/{name}.cir", "-o", "top.gbr")
    gerbv(f"--dpi={round(25.4 * PIXELS_IN_A_MM)}", "--origin=-0.5x-1.5", "--window_inch=3x3", "--border=0",
          "--antialias", "--foreground=#FFFFFFFF", "top.gbr")
    image = imread("drawn.png")[:, :, 0]
    area = image.sum(dtype=float) / PIXELS_IN_A_MM**2
    width, height = ((np.ptp(np.flatnonzero(image.max(axis) > 0.3)) + 1) / PIXELS_IN_A_MM for axis in (0, 1))
    require(abs(area / wanted[0] - 1) < 0.004 and max(abs(width - wanted[1]), abs(height - wanted[2])) < 0.05,
            f"{name} is {area:.2f}, {width:.2f} by {height:.2f}, not {wanted}")


def check_names() -> None:
    title = "x*%M02*<b>&amp;\\u0041 Ω"
    text = (ROOT / "netlists/bias-tee.cir").read_text().split("\n", 1)[1].replace("C2 ", "C<2>&% ")
    Path("odd.cir").write_text(f"* {title}\n{text}")
    bagley("layout", "odd.cir", "--launch", "sma", "--fab", "fab")
    for path in sorted(Path("fab").glob("*.[gd]*")):
        gerbv(path)
        require(path.read_text("ascii").count("M02*") == (path.suffix == ".gbr"), f"{path} ends early")
    texts = list(ElementTree.parse("fab/odd-drawing.svg").getroot().itertext())
    require(title in texts and "C<2>&%" in texts, "a name has changed in the drawing")


def check() -> None:
    for name, wanted in EXAMPLES.items():
        check_example(name, wanted)
    check_names()


run_check(check)
