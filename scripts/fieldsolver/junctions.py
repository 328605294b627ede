"""Write the openEMS references for the microstrip junctions to data/fieldsolver/. Run by hand: it takes minutes.

Needs Debian's openems, python3-openems and python3-scipy.
"""

import argparse
import tempfile
import textwrap
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from microstrip_fdtd import Array, Feed, Layout, Settings, Substrate, plain_line, rectangle, solve, to_50_ohm

DATA = Path(__file__).resolve().parents[2] / "data" / "fieldsolver"
FREQUENCIES = tuple(0.5e9 * k for k in range(1, 13))
TLX9, FR4, ALUMINA = Substrate(2.5, 0.787), Substrate(4.4, 1.6), Substrate(9.8, 1.0)
SWAP = ((1, 0),)
SQUARE_POST = 0.8472
FINE = 8, 12  # Outer corners and staircases converge slowly.


@dataclass(frozen=True)
class Case:
    geometry: str
    planes: str
    layout: Layout
    symmetries: tuple[tuple[int, ...], ...] = ()
    meshes: tuple[int, int] = (5, 8)


def tee(substrate: Substrate, w1: float, w2: float, w3: float) -> Case:
    x, y = w3 / 2, max(w1, w2) / 2
    feeds = Feed((-x, 0), "left", w1), Feed((x, 0), "right", w2), Feed((0, y), "top", w3)
    return Case(f"Tee, w1={w1} w2={w2} w3={w3} mm. Ports: main arms a and b, on one centre line; branch.",
                "the edges of the junction's copper, a rectangle of w3 by max(w1, w2)",
                Layout(substrate, (rectangle(-x, -y, x, y),), feeds), ((1, 0, 2),) if w1 == w2 else ())


def cross(substrate: Substrate, w1: float, w2: float) -> Case:
    x, y = w2 / 2, w1 / 2
    feeds = Feed((-x, 0), "left", w1), Feed((0, y), "top", w2), Feed((x, 0), "right", w1), Feed((0, -y), "bottom", w2)
    return Case(f"Cross, w1=w3={w1} w2=w4={w2} mm. The ports go round it.", "the edges of the junction's copper",
                Layout(substrate, (rectangle(-x, -y, x, y),), feeds), ((2, 1, 0, 3), (0, 3, 2, 1)))


def step(substrate: Substrate, w1: float, w2: float) -> Case:
    return Case(f"Centred step, w1={w1} w2={w2} mm.", "both at the step",
                Layout(substrate, (), (Feed((0, 0), "left", w1), Feed((0, 0), "right", w2))))


def line(substrate: Substrate, w: float) -> Case:
    return Case(f"No junction, w={w} mm. Its distance from a plain connection is the de-embedding's error.",
                "both at one place", step(substrate, w, w).layout, SWAP)


def bend(substrate: Substrate, w: float, mitred: bool) -> Case:
    corner = ((0, 0), (w, w), (0, w)) if mitred else rectangle(0, 0, w, w)
    shape = "mitred by half: the corner square is cut along its diagonal" if mitred else "plain"
    return Case(f"90 degree bend, w={w} mm, {shape}.", "through the inner corner, square to each arm",
                Layout(substrate, (corner,), (Feed((0, w / 2), "left", w), Feed((w / 2, w), "top", w))), SWAP, FINE)


def two_45_degree_bends(substrate: Substrate, w: float, length: float) -> Case:
    """The feeds must follow the axes, so one such bend cannot be solved alone."""
    d, tip = length / np.sqrt(2), w * np.tan(np.pi / 8)
    outline = (0, 0), (0, -w), (tip, -w), (d + w, d - tip), (d + w, d), (d, d)
    feeds = Feed((0, -w / 2), "left", w), Feed((d + w / 2, d), "top", w)
    return Case(f"Two plain 45 degree bends that turn the same way, w={w} mm, their inner corners {length} mm apart.",
                "through the inner corners, square to each feed", Layout(substrate, (outline,), feeds), SWAP, FINE)


def open_end(substrate: Substrate, w: float) -> Case:
    return Case(f"Open end, w={w} mm.", "at the end of the copper",
                Layout(substrate, (), (Feed((0, 0), "left", w),)), (), FINE)


def gap(substrate: Substrate, w: float, s: float) -> Case:
    return Case(f"Gap, w1=w2={w} s={s} mm.", "at the ends of the copper",
                Layout(substrate, (), (Feed((0, 0), "left", w), Feed((s, 0), "right", w))), SWAP, (7, 10))


def via(substrate: Substrate, w: float, d: float) -> Case:
    feeds = Feed((0, 0), "left", w), Feed((0, 0), "right", w)
    return Case(f"Solid via to ground, d={d} mm, in the middle of a through line, w={w} mm.", "both at the via's axis",
                Layout(substrate, (), feeds, (((0, 0), d),)), SWAP, FINE)


def square_via(substrate: Substrate, w: float, d: float) -> Case:
    """The mesh makes a round post a staircase inside its circle, which has too much inductance."""
    feeds = Feed((0, 0), "left", w), Feed((0, 0), "right", w)
    return Case(f"Solid via to ground, d={d} mm, in the middle of a through line, w={w} mm. It is solved as the square "
                f"post of the same logarithmic capacity, whose side is {SQUARE_POST} d.", "both at the via's axis",
                Layout(substrate, (), feeds, (((0, 0), SQUARE_POST * d),), True), SWAP, FINE)


def taper(substrate: Substrate, w1: float, w2: float, length: float) -> Case:
    outline = (0, -w1 / 2), (length, -w2 / 2), (length, w2 / 2), (0, w1 / 2)
    return Case(f"Linear taper, w1={w1} w2={w2} l={length} mm.", "at its ends",
                Layout(substrate, (outline,), (Feed((0, 0), "left", w1), Feed((length, 0), "right", w2))), (), FINE)


CASES = {
    "tee-tlx9": tee(TLX9, 3.044, 3.044, 2.186),
    "tee-fr4-wide": tee(FR4, 3, 3, 6),
    "step-fr4": step(FR4, 3, 6),
    "bend-fr4": bend(FR4, 3, False),
    "bend-fr4-mitred": bend(FR4, 3, True),
    "open-fr4": open_end(FR4, 3),
    "line-fr4": line(FR4, 3),
    "tee-fr4": tee(FR4, 3, 3, 3),
    "tee-fr4-unequal": tee(FR4, 3, 1, 6),
    "cross-fr4": cross(FR4, 3, 3),
    "gap-fr4": gap(FR4, 3, 0.5),
    "via-fr4": via(FR4, 3, 1),
    "via-square-fr4": square_via(FR4, 3, 1),
    "taper-fr4": taper(FR4, 1, 6, 8),
    "bends-45-fr4": two_45_degree_bends(FR4, 3, 4),
    "step-fr4-large": step(FR4, 1, 6),
    "tee-alumina": tee(ALUMINA, 1, 1, 0.5),
    "tee-fr4-narrow": tee(FR4, 3, 3, 1),
    "bend-tlx9": bend(TLX9, 3.044, False),
    "bend-tlx9-mitred": bend(TLX9, 3.044, True),
    "step-tlx9": step(TLX9, 2.186, 8),
    "cross-tlx9": cross(TLX9, 3.044, 2.186),
}


def simulate(case: Case, cells: int, work: Path) -> tuple[Array, Array]:
    """The 50 ohm matrix and the feeds' impedances."""
    settings = Settings(FREQUENCIES, cells, work)
    # How a microstrip's impedance rises with frequency is a matter of definition; its static value is not.
    impedances = np.array([plain_line(case.layout.substrate, feed.width, settings).impedance[0]
                           for feed in case.layout.feeds])
    return to_50_ohm(solve(case.layout, settings, case.symmetries), impedances), impedances


def header(case: Case, impedances: Array, mesh_error: float) -> list[str]:
    coarse, fine = case.meshes
    notes = [
        case.geometry,
        f"Substrate: er={case.layout.substrate.er} h={case.layout.substrate.h} mm, lossless, open above. "
        "Perfect metal of no thickness. Any loss is radiation.",
        f"Reference planes: {case.planes}.",
        "Solved by openEMS through scripts/fieldsolver/junctions.py for the waves of each feed, then referred to "
        "50 ohm by taking each feed's impedance at the first frequency for the whole band.",
        "Feed impedances: " + " ".join(f"{z:.3f}" for z in impedances) + " ohm.",
        f"Mesh: graded, h/{fine} at the copper's edges.",
        f"Mesh error: {mesh_error:.4f}, the largest |dS| from the same with h/{coarse}.",
    ]
    return [f"! {text}" for note in notes for text in textwrap.wrap(note, 118)] + ["# Hz S RI R 50"]


def rows(s: Array) -> list[str]:
    result = []
    for frequency, matrix in zip(FREQUENCIES, s):
        # Touchstone 1 puts a two-port on one line, by columns, and anything larger on a line for each row.
        for k, row in enumerate([matrix.T.ravel()] if len(matrix) == 2 else matrix):
            start = "" if k else f"{frequency:.0f}"
            result.append(f"{start:10}" + "".join(f" {value.real:7.4f} {value.imag:7.4f}" for value in row))
    return result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="CASE", help="of " + ", ".join(CASES) + " (default: all)")
    parser.add_argument("--work", type=Path, help="keep the solver's runs in this folder, and reuse them")
    arguments = parser.parse_args()
    for name in set(arguments.names) - set(CASES):
        parser.error(f"no case is named {name}")
    with tempfile.TemporaryDirectory() as scratch:
        for name in arguments.names or CASES:
            case = CASES[name]
            (coarse, _), (s, impedances) = (simulate(case, n, arguments.work or Path(scratch)) for n in case.meshes)
            lines = header(case, impedances, float(np.abs(s - coarse).max())) + rows(s)
            (DATA / f"{name}.s{len(impedances)}p").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
