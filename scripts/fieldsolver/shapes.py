"""Random junctions, and their S-parameters from bagley's circuit models or its field solver."""

import math
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

Array = Any
LIGHT_SPEED, MU0 = 299792458.0, 4e-7 * math.pi
HEIGHT = 1e-3
NARROWEST, WIDEST, THICKEST = 0.15, 10.0, 0.2  # over the height
POINTS, LONE_BENDS = 8, 240
# The top of each model's range, as a share of its widest arm's cut-off.
OVER_CUTOFF = {"tee": 0.6, "cross": 0.6, "step": 0.75, "bend": 0.4, "mitre": 0.4}
ARMS = {"tee": 3, "cross": 4, "step": 2, "bend": 2, "mitre": 2}
OPPOSITE_ARMS: dict[str, list[tuple[int, int]]] = {
    "tee": [(0, 1)], "cross": [(0, 2), (1, 3)], "step": [], "bend": [(0, 1)], "mitre": [(0, 1)]}


@dataclass(frozen=True)
class Shape:
    kind: str
    er: float
    t: float
    widths: tuple[float, ...]  # these and t are over the height
    degrees: float = 90.0
    spacing: float = 0.0  # to a second bend that turns the same way, if it is not 0

    def card(self) -> str:
        if self.kind in ("bend", "mitre"):
            mitre = "yes" if self.kind == "mitre" else "no"
            bend = f"mbend w={self.widths[0] * HEIGHT} angle={self.degrees} mitre={mitre}"
            between = f"mlin w={self.widths[0] * HEIGHT} l={self.spacing * HEIGHT}"
            pair = f"pair\n.subckt pair a d\nXa a b {bend} sub=s\nXb b c {between} sub=s\nXc c d {bend} sub=s\n.ends\n*"
            return pair if self.spacing else bend
        return f"m{self.kind} " + " ".join(f"w{k + 1}={w * HEIGHT}" for k, w in enumerate(self.widths))


def draw(kind: str, number: int) -> Shape:
    """A little past the range, with more at its ends; and often with equal arms, as real junctions have."""
    random = np.random.default_rng([list(ARMS).index(kind), number])

    def between(low: float, high: float) -> float:
        return round(float(low * (high / low) ** random.beta(0.8, 0.8)), 3)

    widths = [between(0.95 * NARROWEST, 1.05 * WIDEST) for _ in range(ARMS[kind])]
    for first, second in OPPOSITE_ARMS[kind]:
        if kind in ("bend", "mitre") or random.random() < 0.4:
            widths[second] = widths[first]
    t = 0.0 if random.random() < 0.3 else round(min(THICKEST, min(widths) / 2) * random.random() ** 2, 4)
    degrees = 90.0 if random.random() < 0.4 else round(random.uniform(10, 90), 1)
    er = between(2.1, 10.5)
    # Bends often come in pairs, and disturb each other a little. Two right angles would fold the feeds together.
    is_pair = kind in ("bend", "mitre") and number >= LONE_BENDS
    if is_pair:
        degrees = round(random.uniform(20, 60), 1)
    return Shape(kind, er, t, tuple(widths), degrees, round(widths[0] + random.uniform(0, 2), 2) if is_pair else 0.0)


def simulate(program: str, board: str, card: str, ports: int, hz: Array, *options: str) -> Array:
    """As [frequency, row, column]."""
    nodes = [str(k + 1) for k in range(ports)]
    netlist = (f"* shape\n.substrate s {board} h={HEIGHT} rho=0\n" + "".join(f"P{n} {n} 0\n" for n in nodes) +
               f"X1 {' '.join(nodes)} {card} sub=s\n.sp list {' '.join(map(str, hz))}\n")
    done = subprocess.run([program, "run", "-", "-j", "1", *options], input=netlist, capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(netlist + done.stderr)
    words = [word for line in done.stdout.splitlines() if line[:1] not in "!#" for word in line.split()]
    return np.array(words, float).reshape(len(hz), -1)[:, 1:].copy().view(complex).reshape(len(hz), ports, ports)


def renormalise(s: Array, references: Array) -> Array:
    """From 50 ohm to these, as [frequency, port]."""
    unit, root = np.eye(s.shape[1]), np.sqrt(references / 50)[:, :, None]
    voltage, current = (unit + s) / root, (unit - s) * root
    return (voltage - current) @ np.linalg.inv(voltage + current)


def board_of(shape: Shape) -> str:
    return f"er={shape.er} t={shape.t * HEIGHT}"


def line_from(s11: Array, s21: Array) -> tuple[Array, Array]:
    """The impedance and the angle of a lossless line that is shorter than half a wave."""
    z = 50 * np.sqrt(((1 + s11)**2 - s21**2) / ((1 - s11)**2 - s21**2))
    return z.real, np.log((1 - s11**2 + s21**2 + 50 * ((1 + s11)**2 - s21**2) / z) / (2 * s21)).imag


def line(program: str, shape: Shape, width: float, hz: Array) -> tuple[Array, Array]:
    """The line model's impedance and effective permittivity."""
    s = simulate(program, board_of(shape), f"mlin w={width * HEIGHT} l={HEIGHT}", 2, hz)
    z, angle = line_from(s[:, 0, 0], s[:, 1, 0])
    return z, (angle * LIGHT_SPEED / (2 * math.pi * np.asarray(hz) * HEIGHT))**2


def solve(program: str, work: Path, shape: Shape) -> dict[str, Array]:
    """The fields, and each arm's line, up to the top of the range. The first column of a line is static."""
    kept = work / f"{shape}.npz"
    if not kept.exists():
        widest = line(program, shape, max(shape.widths), [1e7])[0][0]
        top = min(OVER_CUTOFF[shape.kind] * widest / (2 * MU0 * HEIGHT),
                  LIGHT_SPEED / HEIGHT * min(0.05, 0.098 / math.sqrt(shape.er)))
        hz = top * np.arange(1, POINTS + 1) / POINTS
        z, eeff = zip(*(line(program, shape, w, [1e7, *hz]) for w in shape.widths))
        s = simulate(program, board_of(shape), shape.card(), len(shape.widths), hz, "--field")
        np.savez(kept, hz=hz, z=z, eeff=eeff, s=s)
    return dict(np.load(kept))
