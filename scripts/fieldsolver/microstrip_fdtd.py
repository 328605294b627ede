"""S-parameters of a microstrip layout, from the FDTD solver openEMS. Lengths are in mm, frequencies in Hz.

The copper is a perfect conductor of no thickness, on an endless grounded substrate that is open above. Each feed
runs from its reference plane into an absorbing boundary.

De-embedding. A plain line of each feed's width is simulated on its own, at the same resolution, which gives that
feed's propagation constant and impedance. The voltages and currents along the feed are then fitted with its two
travelling waves, and these are read off at the reference plane. So `solve` and `first_column` refer each port to
its own feed, and a plain line comes out matched whatever its width. `to_50_ohm` changes that reference.
"""

import hashlib
import os
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any, Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize_scalar

Array = NDArray[Any]
Point = tuple[float, float]
Polygon = tuple[Point, ...]

LIGHT = 299792458e3  # mm/s
EPSILON_0 = 8.8541878128e-12
# A mesh sees a sheet's edge this many cells beyond the last line on the sheet, so the lines are set back by as much.
EDGE_SETBACK = 0.35
ABSORBER_CELLS = 8
# Distances from the copper in substrate heights. The probes keep clear of the layout's and the source's near fields.
PROBES_FROM, PROBES_TO, SOURCE_AT, MARGIN = 6, 16, 26, 14
PROBES = 8
SIDES = {"left": (0, -1), "right": (0, 1), "bottom": (1, -1), "top": (1, 1)}


@dataclass(frozen=True)
class Substrate:
    er: float
    h: float
    tand: float = 0.0
    tand_at: float = 2e9  # The loss is a conductivity, so tand holds at this frequency only.

    @property
    def conductivity(self) -> float:
        return 2 * np.pi * self.tand_at * EPSILON_0 * self.er * self.tand


@dataclass(frozen=True)
class Feed:
    """A line from `at`, the middle of its reference plane, to one of the SIDES."""
    at: Point
    side: str
    width: float


@dataclass(frozen=True)
class Layout:
    substrate: Substrate
    copper: tuple[Polygon, ...]  # Polygons may touch or overlap. Leave the feeds out.
    feeds: tuple[Feed, ...]
    vias: tuple[tuple[Point, float], ...] = ()  # Centre and size of solid posts to ground.
    square_vias: bool = False


@dataclass(frozen=True)
class Settings:
    frequencies: tuple[float, ...]
    cells: int  # The cells at copper edges are h / cells; all others shrink with them.
    work: Path  # Finished runs found here are reused.
    ringing: float = 0.25e-9  # Seconds allowed after the pulse has crossed. A ring needs a few ns.
    threads: int = 1
    swing: float = 3e-3  # The most of the pulse that may be left at the end.


@dataclass(frozen=True)
class Samples:
    """Spectra along a feed, one row for each probe. Distance grows outwards; current flows inwards."""
    voltage_at: Array
    voltage: Array
    current_at: Array
    current: Array


@dataclass(frozen=True)
class Line:
    gamma: Array  # Per mm.
    impedance: Array  # Voltage under the middle of the strip over the strip's current.


def rectangle(x0: float, y0: float, x1: float, y1: float) -> Polygon:
    return (x0, y0), (x1, y0), (x1, y1), (x0, y1)


def _point(axis: int, along: float, across: float) -> Point:
    return (along, across) if axis == 0 else (across, along)


def _strip(feed: Feed, length: float) -> Polygon:
    axis, sign = SIDES[feed.side]
    start, middle = feed.at[axis], feed.at[1 - axis]
    return rectangle(*_point(axis, start, middle - feed.width / 2),
                     *_point(axis, start + sign * length, middle + feed.width / 2))


def _sides(polygon: Polygon) -> list[tuple[Point, Point]]:
    return list(zip(polygon, polygon[1:] + polygon[:1]))


def _on_copper(polygons: Sequence[Polygon], point: Point) -> bool:
    x, y = point
    return any(sum((ay > y) != (by > y) and x < ax + (y - ay) * (bx - ax) / (by - ay)
                   for (ax, ay), (bx, by) in _sides(polygon)) % 2 for polygon in polygons)


def _all_copper(layout: Layout, feed_length: float) -> list[Polygon]:
    return list(layout.copper) + [_strip(feed, feed_length) for feed in layout.feeds]


def _extent(layout: Layout, axis: int, sign: int) -> float:
    return sign * max(sign * point[axis] for polygon in _all_copper(layout, 0) for point in polygon)


def _edge_lines(layout: Layout, axis: int, cell: float) -> list[float]:
    """The mesh lines that the outline of the copper asks for."""
    polygons = _all_copper(layout, 1e4)
    low, high = _extent(layout, axis, -1), _extent(layout, axis, 1)
    lines, spans = set(), [(centre[axis] - size / 2, centre[axis] + size / 2) for centre, size in layout.vias]
    for a, b in (side for polygon in polygons for side in _sides(polygon)):
        if abs(a[axis] - b[axis]) < 1e-9 and low <= a[axis] <= high:
            for across in np.linspace(a[1 - axis], b[1 - axis], 41)[1:-1]:
                below, above = (_on_copper(polygons, _point(axis, a[axis] + d, across)) for d in (-1e-6, 1e-6))
                if below != above:
                    out = cell if below else -cell
                    lines |= {round(a[axis] + out * (k - EDGE_SETBACK), 9) for k in (0, 1)}
        elif min(abs(a[0] - b[0]), abs(a[1] - b[1])) > 1e-9:
            spans.append((min(a[axis], b[axis]), max(a[axis], b[axis])))
    result = sorted(lines)
    # Slanted and round edges become staircases, which need small cells all along.
    for start, stop in spans:
        for x in np.linspace(start, stop, int((stop - start) / cell) + 2):
            if all(abs(x - line) > 0.7 * cell for line in result):
                result.append(x)
    result = sorted(result) or [low]
    # One sliver of a cell would set the time step for the whole run.
    while len(result) > 1 and min(np.diff(result)) < cell / 2:
        k = int(np.argmin(np.diff(result)))
        result[k:k + 2] = [(result[k] + result[k + 1]) / 2]
    return result


def _graded(fine: Sequence[float], ends: tuple[float, float], cell: float, growth: float, largest: float) -> Array:
    """Fill in between the `fine` lines and out to the `ends` with cells that grow away from those lines."""
    fixed = [ends[0], *fine, ends[1]]
    lines = [fixed[0]]
    for start, stop in zip(fixed, fixed[1:]):
        x = np.linspace(start, stop, 2001)
        distance = np.abs((x[1:] + x[:-1])[:, None] / 2 - np.array(fine)).min(axis=1)
        count = np.append(0, np.cumsum(np.diff(x) / np.minimum(cell + growth * distance, largest)))
        lines.extend(np.interp(np.linspace(0, count[-1], max(1, int(count[-1] + 0.7)) + 1), count, x)[1:])
    return np.array(lines)


def mesh(layout: Layout, settings: Settings) -> list[Array]:
    """The x, y and z lines."""
    h = layout.substrate.h
    cell, growth = h / settings.cells, 2.4 / settings.cells
    wavelength = LIGHT / max(settings.frequencies) / np.sqrt(layout.substrate.er)
    largest = min(wavelength / (4 * settings.cells), 1.5 * h)
    fed = {SIDES[feed.side] for feed in layout.feeds}
    grid = []
    for axis in (0, 1):
        low, high = (_extent(layout, axis, sign) + sign * (
            SOURCE_AT * h + (ABSORBER_CELLS + 3) * largest if (axis, sign) in fed else MARGIN * h) for sign in (-1, 1))
        has_feeds = (axis, -1) in fed or (axis, 1) in fed
        grid.append(_graded(_edge_lines(layout, axis, cell), (low, high), cell, growth,
                            largest if has_feeds else 3 * largest))
    return grid + [_graded([h - cell, h, h + cell], (0, (MARGIN + 1) * h), cell, growth, 4 * largest)]


def _nearest(lines: Array, position: float) -> int:
    return int(np.argmin(np.abs(lines - position)))


def _beyond_copper(layout: Layout, feed: Feed, heights: float) -> float:
    axis, sign = SIDES[feed.side]
    return _extent(layout, axis, sign) + sign * heights * layout.substrate.h


def _stations(layout: Layout, feed: Feed, grid: list[Array], span: tuple[float, float]) -> tuple[Array, Array]:
    """Where a feed's voltages and currents are probed; FDTD keeps the currents between the lines."""
    lines = grid[SIDES[feed.side][0]]
    index = np.unique([_nearest(lines, _beyond_copper(layout, feed, d)) for d in np.linspace(*span, PROBES)])
    return lines[index], (lines[index] + lines[index + 1]) / 2


def _add_probes(csx: Any, number: int, feed: Feed, grid: list[Array], stations: tuple[Array, Array], h: float) -> None:
    axis, sign = SIDES[feed.side]
    middle, across, z = feed.at[1 - axis], grid[1 - axis], grid[2]
    top = _nearest(z, h)
    left, right = (_nearest(across, middle + side * feed.width / 2) + side for side in (-1, 1))
    for k, (at_voltage, at_current) in enumerate(zip(*stations)):
        foot = _point(axis, at_voltage, across[_nearest(across, middle)])
        csx.AddProbe(f"v{number}_{k}", p_type=0, weight=-1).AddBox([*foot, 0], [*foot, h])
        csx.AddProbe(f"i{number}_{k}", p_type=1, weight=-sign, norm_dir=axis).AddBox(
            [*_point(axis, at_current, (across[left] + across[left - 1]) / 2), (z[top - 1] + z[top - 2]) / 2],
            [*_point(axis, at_current, (across[right] + across[right + 1]) / 2), (z[top + 1] + z[top + 2]) / 2])


def _structure(layout: Layout, grid: list[Array], driven: Feed) -> Any:
    from CSXCAD import ContinuousStructure
    csx, substrate, h = ContinuousStructure(), layout.substrate, layout.substrate.h
    csx.GetGrid().SetDeltaUnit(1e-3)
    for name, lines in zip("xyz", grid):
        csx.GetGrid().SetLines(name, lines)
    csx.AddMaterial("substrate", epsilon=substrate.er, kappa=substrate.conductivity).AddBox(
        [grid[0][0], grid[1][0], 0], [grid[0][-1], grid[1][-1], h])
    metal = csx.AddMetal("copper")
    for polygon in _all_copper(layout, 1e4):
        metal.AddPolygon(np.array(polygon).T, "z", h, priority=10)
    for (x, y), size in layout.vias:
        half = size / 2 + 1e-6
        if layout.square_vias:
            metal.AddBox([x - half, y - half, 0], [x + half, y + half, h], priority=10)
        else:
            metal.AddCylinder([x, y, 0], [x, y, h], size / 2, priority=10)
    axis = SIDES[driven.side][0]
    along = grid[axis][_nearest(grid[axis], _beyond_copper(layout, driven, SOURCE_AT))]
    csx.AddExcitation("source", exc_type=0, exc_val=[0, 0, -1]).AddBox(
        [*_point(axis, along, driven.at[1 - axis] - driven.width / 2), 0],
        [*_point(axis, along, driven.at[1 - axis] + driven.width / 2), h])
    return csx


def _simulate(layout: Layout, settings: Settings, driven: int, span: tuple[float, float], folder: Path) -> None:
    setattr(np, "float", float)  # The openEMS bindings still use this alias, which numpy has removed.
    from openEMS import openEMS
    grid = mesh(layout, settings)
    csx = _structure(layout, grid, layout.feeds[driven])
    for number, feed in enumerate(layout.feeds):
        _add_probes(csx, number, feed, grid, _stations(layout, feed, grid, span), layout.substrate.h)
    band = 1.5 * max(settings.frequencies)
    crossing = 1.3 * max(np.ptp(grid[0]), np.ptp(grid[1])) * np.sqrt(layout.substrate.er) / LIGHT
    # A fixed duration, because openEMS tests its energy criterion by the wall clock and would not repeat itself.
    fdtd = openEMS(NrTS=10**7, EndCriteria=1e-30, MaxTime=3 / band + crossing + settings.ringing, OverSampling=8)
    fdtd.SetCSX(csx)
    fdtd.SetGaussExcite(0, band)
    fed = {feed.side for feed in layout.feeds}
    fdtd.SetBoundaryCond([f"PML_{ABSORBER_CELLS}" if side in fed else "MUR" for side in SIDES] + ["PEC", "MUR"])
    folder.mkdir(parents=True, exist_ok=True)
    home = Path.cwd()
    try:
        fdtd.Run(str(folder), verbose=0, numThreads=settings.threads)
    finally:
        os.chdir(home)
    (folder / "done").touch()


def _spectra(folder: Path, name: str, count: int, frequencies: Array) -> Array:
    rows = []
    for k in range(count):
        time, value = np.loadtxt(folder / f"{name}_{k}", comments="%").T
        # The absorbers let a static field linger. Transforming the differences continues the last value for ever.
        step = np.exp(-2j * np.pi * frequencies * (time[1] - time[0]))
        rows.append(np.exp(-2j * np.pi * np.outer(frequencies, time)) @ np.diff(value, prepend=0) / (1 - step))
    return np.array(rows)


def _check_decay(folder: Path, feeds: int, swing: float) -> None:
    traces = [np.loadtxt(folder / f"v{number}_0", comments="%")[:, 1] for number in range(feeds)]
    left = max(np.ptp(trace[-len(trace) // 10:]) for trace in traces) / max(np.abs(trace).max() for trace in traces)
    if left > swing:
        raise RuntimeError(f"{folder}: the fields still swing by {left:.1e} of the pulse; raise Settings.ringing")


def _run(layout: Layout, settings: Settings, driven: int,
         span: tuple[float, float] = (PROBES_FROM, PROBES_TO)) -> list[Samples]:
    grid = mesh(layout, settings)
    key = repr((layout, replace(settings, work=Path()), driven, span, [lines.round(6).tolist() for lines in grid]))
    folder = settings.work.resolve() / hashlib.sha256(key.encode()).hexdigest()[:16]
    if not (folder / "done").exists():
        _simulate(layout, settings, driven, span, folder)
    _check_decay(folder, len(layout.feeds), settings.swing)
    frequencies, samples = np.array(settings.frequencies), []
    for number, feed in enumerate(layout.feeds):
        axis, sign = SIDES[feed.side]
        at_v, at_i = (sign * (at - feed.at[axis]) for at in _stations(layout, feed, grid, span))
        samples.append(Samples(at_v, _spectra(folder, f"v{number}", len(at_v), frequencies),
                               at_i, _spectra(folder, f"i{number}", len(at_i), frequencies)))
    return samples


def _fit(gamma: complex, at: Array, values: Array) -> tuple[Array, float]:
    """The inward and outward waves at distance 0 that best give `values`, and the misfit."""
    basis = np.exp(np.outer(at, [gamma, -gamma]))
    waves = np.linalg.lstsq(basis, values, rcond=None)[0]
    return waves, float(np.linalg.norm(basis @ waves - values))


@lru_cache(maxsize=None)
def plain_line(substrate: Substrate, width: float, settings: Settings) -> Line:
    """The simulated propagation constant and impedance of a feed."""
    length = 20 * substrate.h
    layout = Layout(substrate, (rectangle(0, -width / 2, length, width / 2),),
                    (Feed((0, 0), "left", width), Feed((length, 0), "right", width)))
    near, far = _run(layout, replace(settings, ringing=Settings.ringing), 0, (-9, PROBES_FROM))
    at_v = np.append(near.voltage_at, -length - far.voltage_at)
    at_i = np.append(near.current_at, -length - far.current_at)
    order = np.argsort(at_i)
    voltages, currents = np.vstack([near.voltage, far.voltage]).T, np.vstack([near.current, -far.current]).T
    gammas, impedances = [], []
    for frequency, voltage, current in zip(settings.frequencies, voltages, currents):
        k0 = 2 * np.pi * frequency / LIGHT
        guess = np.polyfit(at_i[order], np.unwrap(np.angle(current[order])), 1)[0] / k0
        # Fitting both waves keeps the absorber's small echo out of the result.
        index = minimize_scalar(lambda n: _fit(1j * n * k0, at_i, current)[1], bounds=(0.98 * guess, 1.02 * guess),
                                method="bounded").x
        # The line is too short to show its loss, which the filling factor gives well enough.
        filling = (index**2 - 1) / (substrate.er - 1) if substrate.er > 1 else 1
        gamma = 1j * index * k0 + substrate.conductivity * filling / (2 * index * EPSILON_0 * LIGHT)
        gammas.append(gamma)
        impedances.append((_fit(gamma, at_v, voltage)[0][0] / _fit(gamma, at_i, current)[0][0]).real)
    return Line(np.array(gammas), np.array(impedances))


def _waves(layout: Layout, settings: Settings, driven: int) -> Array:
    """Power waves at the reference planes, indexed by [inward or outward, frequency, port]."""
    waves = np.zeros((2, len(settings.frequencies), len(layout.feeds)), complex)
    for port, (feed, samples) in enumerate(zip(layout.feeds, _run(layout, settings, driven))):
        line = plain_line(layout.substrate, feed.width, settings)
        for k, (gamma, z) in enumerate(zip(line.gamma, line.impedance)):
            basis = np.vstack([np.exp(np.outer(samples.voltage_at, [gamma, -gamma])),
                               np.exp(np.outer(samples.current_at, [gamma, -gamma])) * [1, -1]])
            values = np.append(samples.voltage[:, k], z * samples.current[:, k])
            waves[:, k, port] = np.linalg.lstsq(basis, values, rcond=None)[0] / np.sqrt(z)
    return waves


def first_column(layout: Layout, settings: Settings) -> Array:
    """S11, S21... as [frequency, port] from one run. With 50 ohm feeds these are the 50 ohm parameters."""
    inward, outward = _waves(layout, settings, 0)
    return outward / inward[:, :1]


def solve(layout: Layout, settings: Settings, symmetries: Sequence[Sequence[int]] = ()) -> Array:
    """The whole matrix, as [frequency, row, column]. A symmetry lists each port's image, and saves runs."""
    columns: dict[int, Array] = {}
    for port in range(len(layout.feeds)):
        if port not in columns:
            columns[port] = _waves(layout, settings, port)
            for image in symmetries:
                columns.setdefault(image[port], columns[port][:, :, np.argsort(image)])
    inward, outward = np.stack([columns[port] for port in sorted(columns)], axis=-1)
    s = outward @ np.linalg.inv(inward)
    # Voltage times current is not quite a microstrip's power, by a factor for each width that cancels in this mean.
    return s * np.sqrt(s.transpose(0, 2, 1) / s)


def to_50_ohm(s: Array, impedances: Array) -> Array:
    """Change the ports' references from `impedances`, as [frequency, port] or [port], to 50 ohm."""
    z = np.broadcast_to(impedances, s.shape[:2])[:, :, None]
    unit = np.eye(s.shape[1])
    voltage, current = np.sqrt(z) * (unit + s), (unit - s) / np.sqrt(z)
    return (voltage - 50 * current) @ np.linalg.inv(voltage + 50 * current)
