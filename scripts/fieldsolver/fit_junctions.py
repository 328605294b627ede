"""Derive src/lines/junction_fit.h from bagley's own field solver, or check the built models against it.

usage: fit_junctions.py PROGRAM WORK_FOLDER fit|check

Every fifth shape is held out of the fit, and `check` runs only those. Solving the shapes takes about five minutes, and
is kept in WORK_FOLDER. The circuit here must stay that of src/lines/fitted.c, which describes it.
"""

import math
import sys
import textwrap
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import combinations_with_replacement
from os import cpu_count
from pathlib import Path

import numpy as np

import shapes
from shapes import Array, HEIGHT, LIGHT_SPEED, MU0, Shape

HEADER = Path(__file__).resolve().parents[2] / "src" / "lines" / "junction_fit.h"
COUNTS = {"tee": 480, "cross": 360, "step": 160, "bend": 285, "mitre": 240}
# What each kind has a polynomial for, and the degree of its static part.
PARTS = {"tee": ("length", "skew", "turns", "turns_skew", "branch", "farads"),
         "cross": ("length", "skew", "turns", "turns_skew", "farads", "henries"),
         "step": ("length", "skew", "turns_skew", "farads"), "bend": ("length", "farads"),
         "mitre": ("length", "farads")}
STATIC_DEGREE = {"tee": 4, "cross": 3, "step": 4, "bend": 4, "mitre": 4}
DEGREE_IN_FREQUENCY = 2
RIDGE, STEPS = 0.005, 8
RADIATION_THAT_HALVES = 0.02
LENGTHS, TURNS, FARADS, HENRIES, VALUES = 0, 4, 8, 9, 10


@dataclass(frozen=True)
class Axis:
    """Two opposite arms, or one."""
    wide: int
    narrow: int
    plate: float  # the wide arm's parallel-plate width, over the height
    skew: float  # the logarithm of the ratio of the two


def axis_of(shape: Shape, solved: dict[str, Array], first: int, second: int) -> Axis:
    wide, narrow = (first, second) if shape.widths[first] >= shape.widths[second] else (second, first)
    plates = MU0 * LIGHT_SPEED / (solved["z"][:, 0] * np.sqrt(solved["eeff"][:, 0]))
    return Axis(wide, narrow, plates[wide], math.log(plates[wide] / plates[narrow]))


def monomials(variables: list[float], degree: int) -> Array:
    return np.array([math.prod(factors) for order in range(degree + 1)
                     for factors in combinations_with_replacement(variables, order)])


def terms(shape: Shape, own: Axis, other: Axis, x: Array, is_static: bool) -> Array:
    """As [frequency, term]. A transformer has no static terms, so that the junction is plain at 0 Hz."""
    size, permittivity = (math.log(own.plate) - 1.5) / 1.05, (1 / shape.er - 0.285) / 0.19
    across = (math.log(other.plate) - 1.5) / 1.05
    more = {"tee": [own.skew / 1.07 - 1, across], "cross": [own.skew / 1.07 - 1, across, other.skew / 1.07 - 1],
            "step": [own.skew / 1.07 - 1]}.get(shape.kind, [shape.degrees / 45 - 1])
    variables = [size, permittivity, *more]
    static = [monomials(variables, STATIC_DEGREE[shape.kind]), math.sqrt(shape.t) * monomials(variables, 1)]
    moving = [np.outer(x**power, monomials(variables, DEGREE_IN_FREQUENCY)) for power in (1, 2)]
    return np.hstack([np.tile(np.concatenate(static), (len(x), 1))] * is_static + moving)


def design(shape: Shape, solved: dict[str, Array]) -> dict[str, Array]:
    """How each coefficient counts in each of the star's values, as [frequency, value, coefficient] for each part."""
    pairs = {"tee": ((0, 1), (2, 2)), "cross": ((0, 2), (1, 3))}.get(shape.kind, ((0, 1), (0, 1)))
    a, b = (axis_of(shape, solved, *pair) for pair in pairs)
    x = MU0 * HEIGHT * solved["hz"] * (1 / solved["z"][a.wide, 0] + 1 / solved["z"][b.wide, 0])
    half = math.radians(shape.degrees) / 2
    share = {"step": a.skew, "bend": math.tan(half), "mitre": math.sqrt(2) * math.sin(half)}.get(shape.kind, 1.0)
    size = math.sqrt(a.plate * b.plate)
    result: dict[str, Array] = {}
    for own, other in [(a, b), (b, a)] if shape.kind == "cross" else [(a, b)]:
        effects = {"length": {LENGTHS + own.wide: share * size, LENGTHS + own.narrow: share * size},
                   "skew": {LENGTHS + own.wide: own.skew * size, LENGTHS + own.narrow: -own.skew * size},
                   "turns": {TURNS + own.wide: 1.0, TURNS + own.narrow: 1.0},
                   "turns_skew": {TURNS + own.wide: own.skew, TURNS + own.narrow: -own.skew},
                   "branch": {LENGTHS + other.wide: size}, "farads": {FARADS: share * size**2},
                   "henries": {HENRIES: 1.0}}
        for part in PARTS[shape.kind]:
            own_terms = terms(shape, own, other, x, not part.startswith("turns"))
            result.setdefault(part, np.zeros((len(x), VALUES, own_terms.shape[1])))
            for value, factor in effects[part].items():
                result[part][:, value] += factor * own_terms
    return result


@dataclass(frozen=True)
class Data:
    """With a row for each frequency of each shape."""
    design: Array
    k: Array  # times the height
    er: Array
    z: Array
    index: Array
    farads_per_metre: Array  # over the permittivity of air
    references: Array
    spacing: Array
    s: Array


def in_pairs(data: Data, s: Array) -> Array:
    """Two of a symmetric bend with a line between, from the even and the odd half."""
    half = np.exp(-1j * data.k * data.index[:, 0] * data.spacing)
    halves = []
    for end in 1, -1:
        z = data.z[:, 0] * (1 + end * half), data.references[:, 0] * (1 - end * half)
        load = (z[0] - z[1]) / (z[0] + z[1])
        halves.append(s[:, 0, 0] + s[:, 0, 1]**2 * load / (1 - s[:, 0, 0] * load))
    back, through = (halves[0] + halves[1]) / 2, (halves[0] - halves[1]) / 2
    return np.array([[back, through], [through, back]]).transpose(2, 0, 1)


def star(data: Data, values: Array) -> Array:
    """The unknowns are each spoke's inner current, the two centres' voltages, and the current between those."""
    rows, n = data.z.shape
    lengths, turns = values[:, LENGTHS:LENGTHS + n], 1 + values[:, TURNS:TURNS + n]
    angle = data.k[:, None] * data.index * lengths
    susceptance = data.k * (data.er * values[:, FARADS] - (data.farads_per_metre * lengths).sum(1)) / MU0 / LIGHT_SPEED
    inward, outward = np.zeros((rows, n + 3, n + 3), complex), np.zeros((rows, n, n + 3), complex)
    for i in range(n):
        cos, sin, z, reference = np.cos(angle[:, i]), np.sin(angle[:, i]), data.z[:, i], data.references[:, i]
        for wave, sign in (inward, 1), (outward, -1):
            wave[:, i, i] = (1j * z * sin + sign * reference * cos) / np.sqrt(reference)
            wave[:, i, n + i % 2] = turns[:, i] * (cos + sign * reference * 1j * sin / z) / np.sqrt(reference)
        inward[:, n + i % 2, i] = turns[:, i]
    for centre, sign in (n, 1), (n + 1, -1):
        inward[:, centre, centre] = -0.5j * susceptance
        inward[:, centre, n + 2] = -sign
        inward[:, n + 2, centre] = sign
    inward[:, n + 2, n + 2] = -1j * data.k * MU0 * LIGHT_SPEED * values[:, HENRIES]
    s = outward @ np.linalg.inv(inward)[:, :, :n]
    return np.where(data.spacing[:, None, None] > 0, in_pairs(data, s), s) if n == 2 else s


def gather(samples: list[tuple[Shape, dict[str, Array]]]) -> Data:
    """Errors are taken halfway between 50 ohm and each arm's own impedance."""
    columns = []
    for shape, solved in samples:
        count, static_z = len(solved["hz"]), solved["z"][:, 0]
        references = np.tile(np.sqrt(50 * static_z), (count, 1))
        columns.append((np.concatenate(list(design(shape, solved).values()), axis=2),
                        2 * math.pi * solved["hz"] * HEIGHT / LIGHT_SPEED, np.full(count, shape.er),
                        solved["z"][:, 1:].T, np.sqrt(solved["eeff"][:, 1:].T),
                        np.tile(MU0 * LIGHT_SPEED * np.sqrt(solved["eeff"][:, 0]) / static_z, (count, 1)), references,
                        np.full(count, shape.spacing), shapes.renormalise(solved["s"], references)))
    return Data(*(np.concatenate(column) for column in zip(*columns)))


def fit(data: Data) -> Array:
    """Gauss-Newton, with a slight pull towards 0 for what the data leave open. A point counts for less the more it
    radiates, since no circuit of lines can follow that."""
    coefficients = np.zeros(data.design.shape[2])
    flat = data.design.reshape(-1, len(coefficients))
    radiated = 1 - np.linalg.svd(data.s, compute_uv=False)[:, -1]**2
    weights = (1 / (1 + radiated / RADIATION_THAT_HALVES))[:, None, None]
    for _ in range(STEPS):
        values = data.design @ coefficients
        s = star(data, values)
        nudged = [(star(data, values + 1e-6 * unit) - s).reshape(len(s), -1) / 1e-6 for unit in np.eye(VALUES)]
        slopes = weights * np.stack(nudged, 1)
        curvature = flat.T @ ((slopes.conj() @ slopes.transpose(0, 2, 1)).real @ data.design).reshape(flat.shape)
        pull = flat.T @ (slopes.conj() @ (weights * (data.s - s)).reshape(len(s), -1, 1)).real.ravel()
        coefficients += np.linalg.solve(curvature + RIDGE * np.eye(len(pull)), pull - RIDGE * coefficients)
    return coefficients


def tables(kind: str, samples: list[tuple[Shape, dict[str, Array]]]) -> str:
    coefficients, text = fit(gather(samples)), ""
    for part, own in design(*samples[0]).items():
        numbers, coefficients = np.split(coefficients, [own.shape[2]])
        lines = textwrap.wrap(", ".join(f"{number:.4f}" for number in numbers), 116, break_on_hyphens=False)
        text += f"static const double {kind}_{part}[] = {{\n" + "".join(f"    {line}\n" for line in lines) + "};\n"
    return text


def check(program: str, kind: str, samples: list[tuple[Shape, dict[str, Array]]]) -> None:
    """No circuit of lines radiates, so the second figures are for the frequencies where the fields lose under 2 %."""
    errors, quiet = [], []
    for shape, solved in samples:
        model = shapes.simulate(program, shapes.board_of(shape), shape.card(), len(shape.widths), solved["hz"])
        error = np.abs(model - solved["s"]).max((1, 2))
        errors.append(error.max())
        quiet.append(error[np.linalg.svd(solved["s"], compute_uv=False)[:, -1]**2 > 0.98].max(initial=0))
    print(f"{kind:6} {len(samples):3} shapes: median {np.median(errors):.3f}, largest {max(errors):.3f}; "
          f"where they hardly radiate {np.median(quiet):.3f}, {max(quiet):.3f}")


def main(arguments: list[str]) -> None:
    if len(arguments) != 3 or arguments[2] not in ("fit", "check"):
        sys.exit(__doc__)
    program, work, fitting = arguments[0], Path(arguments[1]), arguments[2] == "fit"
    work.mkdir(parents=True, exist_ok=True)
    text = ""
    for kind, count in COUNTS.items():
        drawn = [shapes.draw(kind, number) for number in range(count) if (number % 5 != 0) == fitting]
        with ThreadPoolExecutor(cpu_count()) as pool:
            samples = list(zip(drawn, pool.map(lambda shape: shapes.solve(program, work, shape), drawn)))
        if fitting:
            text += tables(kind, samples)
        else:
            check(program, kind, samples)
    if fitting:
        HEADER.write_text("/* FITTED to the field solver by scripts/fieldsolver/fit_junctions.py, which writes this "
                          f"file. */\n/* clang-format off */\n{text}/* clang-format on */\n")


if __name__ == "__main__":
    main(sys.argv[1:])
