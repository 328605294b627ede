"""The field solver's time and memory, beside openEMS on the same copper at h/6, where that is installed.

usage: fields.py PROGRAM [--alone] [SHAPE...]
Run as `fields.py --peer SHAPE`, it is openEMS's whole process: one run with port 1 driven, and the plain line that
calibrates it. It is stopped 2 ns after the pulse has crossed, even if it still rings. Ours gives all ports.
"""

import importlib.util
import os
import re
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import results
from bench import HERE, PEER_BYTES, peak_memory, time_once

POINTS, PEER_SECONDS, OUR_RUNS = 201, 1200, 3
Box = tuple[float, float, float, float]  # left, bottom, right and top, in millimetres


@dataclass(frozen=True)
class Shape:
    """Port 1 is the left end of the first box, and any port 2 the right end of the last."""
    er: float
    h: float
    band: tuple[float, float]
    boxes: tuple[Box, ...]
    ports: int = 2


def in_a_row(*sections: tuple[float, float]) -> tuple[Box, ...]:
    ends = np.cumsum([0] + [length for _, length in sections])
    return tuple((float(left), -w / 2, float(right), w / 2) for (w, _), left, right in zip(sections, ends, ends[1:]))


def stubs(same_side: bool) -> Shape:
    stub = (7.8, 0.0, 8.8, 10.4) if same_side else (7.8, -10.4, 8.8, 0.0)
    return Shape(3.55, 0.813, (2e9, 7e9), ((0, -0.9, 6, 0.9), (6, -0.9, 7, 10.4), stub, (7, -0.9, 14.8, 0.9)))


# The patch and the offset filter are those of Sheen, Ali, Abouzahra and Kong 1990.
SHAPES = {
    "stepped-lowpass": Shape(3.66, 0.762, (0.5e9, 6e9),
                             in_a_row((1.6, 6), (16, 2), (0.4, 12), (16, 3.2), (0.4, 12), (16, 2), (1.6, 6))),
    "offset-lowpass": Shape(2.2, 0.794, (1e9, 10e9),
                            ((0, 5.65, 8, 8.063), (8, 0, 10.54, 20.32), (10.54, 12.257, 18.54, 14.67))),
    "patch": Shape(2.2, 0.794, (5e9, 9e9), ((0, 2.09, 8, 4.55), (8, 0, 24, 12.45)), 1),
    "stubs-same-side": stubs(True),
    "stubs-opposite": stubs(False),
}


def corners(box: Box) -> tuple[tuple[float, float], ...]:
    left, bottom, right, top = box
    return (left, bottom), (right, bottom), (right, top), (left, top)


def planes(shape: Shape) -> list[tuple[float, float, float]]:
    """Each port's x, y and width."""
    first, last = shape.boxes[0], shape.boxes[-1]
    return [(box[end], (box[1] + box[3]) / 2, box[3] - box[1]) for box, end in ((first, 0), (last, 2))][:shape.ports]


def write_netlist(shape: Shape) -> None:
    regions = ["".join(f"X{round(x * 1e6)}Y{round(y * 1e6)}D0{1 if k else 2}*\n"
                       for k, (x, y) in enumerate(corners(box) + corners(box)[:1])) for box in shape.boxes]
    Path("top.gbr").write_text("%FSLAX46Y46*%\n%MOMM*%\n" + "".join(f"G36*\n{r}G37*\n" for r in regions) + "M02*\n")
    numbers = range(1, shape.ports + 1)
    places = " ".join(f"x{k}={x}mm y{k}={y}mm" for k, (x, y, _) in zip(numbers, planes(shape)))
    Path("ours.cir").write_text(
        f"* shape\n.substrate s er={shape.er} h={shape.h}mm t=0 rho=0\n" + "".join(f"P{k} {k} 0\n" for k in numbers) +
        f"X1 {' '.join(map(str, numbers))} copper sub=s file=top.gbr {places}\n"
        f".sp lin {POINTS} {shape.band[0]} {shape.band[1]}\n")


def run_peer(shape: Shape) -> None:
    sys.path.insert(0, str(HERE.parent / "fieldsolver"))
    fdtd = importlib.import_module("microstrip_fdtd")
    feeds = tuple(fdtd.Feed((x, y), side, w) for (x, y, w), side in zip(planes(shape), ("left", "right")))
    layout = fdtd.Layout(fdtd.Substrate(shape.er, shape.h), tuple(map(corners, shape.boxes)), feeds)
    with tempfile.TemporaryDirectory() as work:
        settings = fdtd.Settings(tuple(np.linspace(*shape.band, POINTS)), 6, Path(work), 2e-9,
                                 os.cpu_count() or 1, swing=1)
        result = Path("peer.npy").resolve()
        np.save(result, fdtd.first_column(layout, settings))


def time_ours(command: list[str]) -> float:
    return sorted(time_once(command) for _ in range(OUR_RUNS))[OUR_RUNS // 2]


def compare(program: str, name: str, alone: bool) -> None:
    shape = SHAPES[name]
    write_netlist(shape)
    output = f"ours.s{shape.ports}p"
    command = [program, "run", "ours.cir", "-o", output]
    ours = time_ours(command)
    print(f"{name:17}bagley {ours:7.2f} s   {peak_memory(command)}", flush=True)
    if alone or not importlib.util.find_spec("openEMS"):
        return
    start = time.perf_counter()
    subprocess.run(["sh", "-c", f'ulimit -v {PEER_BYTES >> 10}; exec timeout {PEER_SECONDS} "$@"', "sh", sys.executable,
                    str(HERE / "fields.py"), "--peer", name], check=True, capture_output=True)
    seconds = time.perf_counter() - start
    error = np.abs(np.load("peer.npy") - results.read_touchstone(Path(output), shape.ports)[:, :, 0])
    print(f"{'':17}openEMS {seconds:6.1f} s   {seconds / ours:.0f} times ours;",
          f"RMS |dS| {np.sqrt((error**2).mean()):.3f}", flush=True)


def growth(program: str) -> None:
    """The 5-way board, and then a meander of more and more folds."""
    five_way = [str(HERE.parent.parent / "netlists" / "bagley-5way-board.cir")]
    fold = (".subckt fold a b\nX1 a c mbend sub=s w=1mm\nX2 c d mlin sub=s w=1mm l=2mm\nX3 d e mbend sub=s w=1mm\n"
            "X4 e b mlin sub=s w=1mm l=14mm\n.ends\n")
    for folds in (0, 5, 12, 25, 50):
        Path("meander.cir").write_text(
            f"* meander\n.substrate s er=3.5 h=0.5mm tand=0.003\nP1 in 0\nP2 n{folds} 0\n.sp lin {POINTS} 1G 3G\n{fold}"
            "Xin in n0 mlin sub=s w=1mm l=14mm\n" + "".join(f"X{k} n{k} n{k + 1} fold\n" for k in range(folds)))
        command = [program, "run", *(["meander.cir"] if folds else five_way), "--field", "-v", "-o", os.devnull]
        start = time.perf_counter()
        said = subprocess.run(command, check=True, capture_output=True, text=True).stderr
        seconds, unknowns = time.perf_counter() - start, re.findall(r"fields: (\d+) unknowns", said)[0]
        command.remove("-v")
        print(f"{'meander' if folds else '5-way board':17}{unknowns} unknowns: {seconds:.2f} s, {peak_memory(command)}")


def main(arguments: list[str]) -> None:
    if arguments[:1] == ["--peer"]:
        return run_peer(SHAPES[arguments[1]])
    names = [word for word in arguments[1:] if word != "--alone"] or [*SHAPES, "growth"]
    if not arguments or not set(names) <= {*SHAPES, "growth"}:
        sys.exit(__doc__)
    program = str(Path(arguments[0]).resolve())
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        for name in names:
            if name == "growth":
                growth(program)
            else:
                compare(program, name, "--alone" in arguments)


if __name__ == "__main__":
    main(sys.argv[1:])
