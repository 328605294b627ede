"""Solve the metal loss of single and coupled microstrips. Lengths are in units of the substrate's height.

The resistance is Wheeler's: the inductance gained when every metal surface recedes, here from a boundary-element
solution of the strips in air. It does not depend on the dielectric.

Random pairs give the fit in src/lines/pair_loss_fit.h. A grid of other shapes goes to
data/fieldsolver/metal-loss.csv, for the tests. Needs numpy.
"""

from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

ROOT = Path(__file__).resolve().parents[2]
TABLE = ROOT / "data" / "fieldsolver" / "metal-loss.csv"
FIT = ROOT / "src" / "lines" / "pair_loss_fit.h"
FIT_HEADER = """\
/* FITTED to a field solver, and written by scripts/fieldsolver/metal_loss.py: do not edit.
 * Each row has the powers of ln(t/h), ln(w/h) and ln(s/h), then the term's factor in the even and the odd mode. */
static const struct {
    int power[3];
    double factor[2];
} pair_loss_terms[] = {
    // clang-format off
"""
DEGREE = 5
FITTED_PAIRS = 1500
LOWEST, HIGHEST = (0.001, 0.1, 0.05), (0.5, 10.0, 10.0)  # Of t, w and s.
HEADER = """\
# Metal loss of microstrips on a substrate 1 mm high, from scripts/fieldsolver/metal_loss.py (boundary elements).
# Each result is the resistance of one strip and its return, over the surface resistance, in 1/mm.
# A single strip has s = 0, and the same result twice. mesh_error: the relative change from a mesh half as fine.
t_mm,w_mm,s_mm,even,odd,mesh_error
"""
THICKNESSES = (0.003, 0.01, 0.03, 0.1, 0.35)
WIDTHS = (0.1, 0.3, 1.0, 3.0, 10.0)
GAPS = (0.05, 0.15, 0.5, 1.5, 5.0)


def outline(left: float, w: float, h: float, t: float, panels: int) -> Array:
    """Points round a strip, as complex numbers, that crowd at its corners."""
    even = np.arange(panels) / panels
    share = even**3 / (even**3 + (1 - even)**3)
    corners = np.array([0, w, w + 1j * t, 1j * t, 0]) + left + 1j * h
    return np.append([a + (b - a) * share for a, b in zip(corners, corners[1:])], corners[0])


def potentials(at: Array, points: Array) -> Array:
    """The integral of -ln(distance) / 2 pi along each panel between the points, seen from each place."""
    length = np.abs(np.diff(points))
    local = (at[:, None] - points[:-1]) * length / np.diff(points)
    height = np.abs(local.imag)

    def primitive(x: Array) -> Array:
        return x * np.log(np.hypot(x, height)) - x + height * np.arctan2(x, height)

    return (primitive(local.real - length) - primitive(local.real)) / (2 * np.pi)


def inductance(w: float, s: float, h: float, t: float, partner: int, panels: int) -> float:
    """Over mu 0. The partner strip is at +1 or -1 times this one's voltage, or 0 if there is none."""
    points = outline(s / 2, w, h, t, panels)
    at = (points[1:] + points[:-1]) / 2
    matrix = potentials(at, points) - potentials(at, points.conj())
    if partner:
        matrix += partner * (potentials(at, -points.conj()) - potentials(at, -points))
    return float(1 / (np.linalg.solve(matrix, np.ones(len(at))) @ np.abs(np.diff(points))))


def resistance(w: float, s: float, t: float, partner: int, panels: int) -> float:
    step = 0.005 * min(w, t, s or 1)
    receded, advanced = (inductance(w - 2 * n, s + 2 * n, 1 + 2 * n, t - 2 * n, partner, panels) for n in (step, -step))
    return (receded - advanced) / (2 * step)


def row(t: float, w: float, s: float) -> str:
    partners = (1, -1) if s else (0, 0)
    coarse, fine = (np.array([resistance(w, s, t, partner, panels) for partner in partners]) for panels in (40, 80))
    return f"{t:g},{w:g},{s:g},{fine[0]:.5g},{fine[1]:.5g},{np.abs(coarse / fine - 1).max():.4f}\n"


def random_pairs() -> Array:
    """Rows of t, w and s. They crowd towards the ends of their ranges, where a polynomial strays most."""
    share = (1 - np.cos(np.pi * np.random.default_rng(1).random((4 * FITTED_PAIRS, 3)))) / 2
    t, w, s = (LOWEST * np.divide(HIGHEST, LOWEST)**share).T
    return np.array([t, w, s]).T[t <= 1.1 * np.minimum(w, 2 * s)][:FITTED_PAIRS]


def fit() -> str:
    """ln(a mode's resistance over a single strip's) is a polynomial, over (1 + s)^2 so that it dies away."""
    pairs = random_pairs()
    ratios = np.array([[resistance(w, s * abs(partner), t, partner, 40) for partner in (1, -1, 0)]
                       for t, w, s in pairs])
    powers = [power for power in product(range(DEGREE + 1), repeat=3) if sum(power) <= DEGREE]
    terms = np.array([np.prod(np.log(pairs)**power, axis=1) / (1 + pairs[:, 2])**2 for power in powers]).T
    factors = np.linalg.lstsq(terms, np.log(ratios[:, :2] / ratios[:, 2:]), rcond=None)[0]
    rows = [f"    {{{{{a}, {b}, {c}}}, {{{even:.6e}, {odd:.6e}}}}},\n"
            for (a, b, c), (even, odd) in zip(powers, factors)]
    return FIT_HEADER + "".join(rows) + "    // clang-format on\n};\n"


def main() -> None:
    singles = [(t, w, 0.0) for t in (0.001, *THICKNESSES, 1.0) for w in (0.03, *WIDTHS, 30.0, 100.0) if t <= w]
    pairs = [(t, w, s) for t in THICKNESSES for w in WIDTHS for s in GAPS if t <= min(w, 2 * s)]
    TABLE.write_text(HEADER + "".join(row(*shape) for shape in singles + pairs))
    FIT.write_text(fit())


if __name__ == "__main__":
    main()
