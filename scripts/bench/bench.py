"""Whole-process times of bagley and of each peer that is installed, and a check that their answers agree.

usage: bench.py PROGRAM [--alone] [--earlier=PROGRAM] [NAME...]
NAME is a circuit, or one of: memory, reading, scaling, tuning, prepared, layout, export, sections, fields.
The default is all of them, which takes about half an hour with the peers; --alone leaves those out. An earlier build
of bagley is timed in turns with this one.
Exit status 1 if two answers disagree.
"""

import importlib.util
import os
import re
import resource
import shutil
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, Callable, Optional

import numpy as np

import circuits
import results

HERE = Path(__file__).resolve().parent
PEER_SECONDS, PEER_BYTES = 60, 8 << 30
OUR_RUNS, TURNS, TURNS_IF_SLOW, SLOW_SECONDS = 11, 5, 3, 20
IDEAL_TOLERANCE, MICROSTRIP_TOLERANCE = 1e-6, 0.02


def time_once(command: list[str], output: str = "") -> float:
    if output:
        Path(output).unlink(missing_ok=True)
    start = time.perf_counter()
    done = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
    if done.returncode:
        sys.exit(f"{' '.join(command)} ended with status {done.returncode}\n{done.stderr}")
    return time.perf_counter() - start


def time_ours(command: list[str], output: str = "") -> float:
    return statistics.median(time_once(command, output) for _ in range(OUR_RUNS))


def time_peer(command: list[str]) -> Optional[float]:
    """One run. Infinity if it takes too long, and None if it fails."""
    start = time.perf_counter()
    done = subprocess.run(["timeout", "-s", "KILL", str(PEER_SECONDS), *command], capture_output=True,
                          preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (PEER_BYTES, PEER_BYTES)))
    seconds = time.perf_counter() - start
    if abs(done.returncode) % 128 == signal.SIGKILL and seconds >= PEER_SECONDS:
        return float("inf")
    return None if done.returncode else seconds


def peak_memory(command: list[str]) -> str:
    """GNU time measures it, because a child of this process would inherit its peak."""
    if not shutil.which("time"):
        return "(install GNU time for the memory)"
    subprocess.run(["time", "-f", "%M", "-o", "peak", *command], check=True, stdout=subprocess.DEVNULL)
    return f"{int(Path('peak').read_text()) / 1024:.1f} MB"


def peers_for(name: str, circuit: circuits.Circuit) -> list[tuple[str, list[str], str, Callable[[Path, int], Any]]]:
    """The name, command, output and its reader, of each that is installed and can take the circuit."""
    peers: list[tuple[str, list[str], str, Callable[[Path, int], Any]]] = []
    qucsator = shutil.which("qucsator_rf") or shutil.which("qucsator")
    if qucsator:
        Path("peer.net").write_text(circuits.as_qucs(circuit))
        peers.append(("qucsator_rf", [qucsator, "-i", "peer.net", "-o", "peer.dat"], "peer.dat", results.read_qucs))
    if shutil.which("ngspice") and not circuit.is_microstrip:
        peers.append(("ngspice", ["ngspice", "-b", "-r", "peer.raw", "ours.cir"], "peer.raw", results.read_ngspice))
    if importlib.util.find_spec("skrf") and name.startswith(("ring", "feed")):
        peers.append(("scikit-rf", [sys.executable, str(HERE / "skrf_peer.py"), name, "peer"],
                      f"peer.s{len(circuit.ports)}p", results.read_touchstone))
    return peers


def factor_in_turns(command: list[str], peer_command: list[str], turns: int) -> str:
    """Each turn is a run of the peer, against the median of three of ours just before it."""
    factors = []
    for _ in range(turns):
        ours = statistics.median(time_once(command, command[-1]) for _ in range(3))
        factors.append((time_peer(peer_command) or float("nan")) / ours)
    return f"{min(factors):.1f} to {max(factors):.1f} times ours"


def against_earlier(command: list[str], earlier: str) -> str:
    turns = [[time_once([program, *command[1:]], command[-1]) for program in (command[0], earlier)]
             for _ in range(2 * OUR_RUNS)]
    ours, theirs = (statistics.median(column) for column in zip(*turns))
    return f"{theirs:8.4f} s   ours takes {100 * ours / theirs:.0f} % of that"


def sweep(program: str, name: str, alone: bool, earlier: str) -> bool:
    circuit = circuits.SWEEPS[name]()
    ports, agreed = len(circuit.ports), True
    Path("timed.cir").write_text(circuits.as_spice(circuit))
    timed = [program, "run", "timed.cir", "-o", f"timed.s{ports}p"]
    command = [program, "run", "ours.cir", "-o", f"ours.s{ports}p"]
    ours = time_ours(timed, timed[-1])
    print(f"{name:14}bagley       {ours:8.4f} s   {peak_memory(timed)}", flush=True)
    if earlier:
        print(f"{'':14}{'earlier':13}{against_earlier(timed, earlier)}", flush=True)
    finished = []
    # The answers are compared with the tee that qucsator has.
    Path("ours.cir").write_text(circuits.as_spice(circuit, "hammerstad"))
    time_once(command)
    for peer, peer_command, output, read in [] if alone else peers_for(name, circuit):
        seconds = time_peer(peer_command)
        if seconds is None or seconds == float("inf"):
            verdict = f"  > {PEER_SECONDS} s   > {PEER_SECONDS / ours:.0f} times ours" if seconds else "  failed"
        else:
            difference = np.abs(read(Path(output), ports) - results.read_touchstone(Path(command[-1]), ports)).max()
            agrees = difference <= (MICROSTRIP_TOLERANCE if circuit.is_microstrip else IDEAL_TOLERANCE)
            agreed = agreed and agrees
            finished.append((seconds, peer, peer_command))
            verdict = f"{seconds:8.4f} s   {seconds / ours:.1f} times ours; |dS| {difference:.1e}"
            verdict += "" if agrees else " DISAGREES"
        print(f"{'':14}{peer:13}{verdict}", flush=True)
    if finished:
        seconds, peer, peer_command = min(finished)
        turns = TURNS_IF_SLOW if seconds > SLOW_SECONDS else TURNS
        print(f"{'':14}{peer} in {turns} turns: {factor_in_turns(timed, peer_command, turns)}", flush=True)
    return agreed


def memory(program: str, alone: bool) -> None:
    Path("ring.cir").write_text(circuits.as_spice(circuits.ring(1000001)))
    print("memory        ring at a million points:", peak_memory([program, "run", "ring.cir", "-o", os.devnull]))


def reading(program: str, alone: bool) -> None:
    Path("ring.cir").write_text(circuits.as_spice(circuits.ring(90001)))
    time_once([program, "run", "ring.cir", "-o", "large.s6p"])
    megabytes = Path("large.s6p").stat().st_size / 1e6
    command = [program, "show", "large.s6p", "--at", "2GHz", "--csv"]
    ours = time_ours(command)
    print(f"reading       {megabytes:.0f} MB holding {90001 * 73 * 8 / 2**20:.0f} MB of numbers: {ours:.3f} s,"
          f" {megabytes / ours:.0f} MB/s, {peak_memory(command)}")
    if not alone and importlib.util.find_spec("skrf"):
        command = [sys.executable, "-c", "import skrf; skrf.Network('large.s6p')"]
        seconds = time_peer(command)
        print(f"{'':14}scikit-rf:", f"{seconds:.2f} s, {seconds / ours:.0f} times ours" if seconds else "failed")


def scaling(program: str, alone: bool) -> None:
    for elements in (20000, 200000):
        circuit = circuits.ladder(elements // 3, 2)
        for dialect, netlist in (("cir", circuits.as_spice(circuit)), ("net", circuits.as_qucs(circuit))):
            Path(f"large.{dialect}").write_text(netlist)
            command = [program, "run", f"large.{dialect}", "-o", os.devnull]
            print(f"scaling       {elements} elements at 2 points, .{dialect}: {time_ours(command):.3f} s,",
                  peak_memory(command))


def tuning(program: str, alone: bool) -> None:
    five_way = (HERE.parent.parent / "netlists" / "bagley-5way-board.cir").read_text()
    goals = ".goal db(s11) < -15 from=1.9GHz to=2.1GHz points=21\n.goal db(s41) - db(s21) = 3.01 at=2GHz tol=0.25\n"
    varied = ".vary epsr tol=0.04\n.vary height sigma=2%\n.vary wring sigma=25um\n.vary wfeed sigma=25um\n"
    Path("yield.cir").write_text(five_way + goals + varied)
    for trials in (10000, 100000):
        command = [program, "yield", "yield.cir", "--trials", str(trials)]
        print(f"tuning        yield, {trials} trials at 21 frequencies: {time_ours(command):.3f} s,",
              peak_memory(command))
    tuned = "".join(f".tune len{k} min=2mm max=35mm\n" for k in (1, 2, 3)) + ".tune wring min=2mm max=3.9mm\n"
    Path("tune.cir").write_text(five_way + goals.replace("-15", "-18") + tuned +
                                ".goal db(s31) - db(s21) = 1.76 at=2GHz tol=0.5\n")
    print(f"{'':14}three lengths and a width: {time_ours([program, 'optimize', 'tune.cir', '-o', 'tuned.cir']):.3f} s")
    command = [program, "design", "2:3:4:3:2", "--f0", "2GHz", "--er", "4.4", "--h", "1.6mm", "--layout", "board.gbr"]
    print(f"{'':14}a 5-way design with its layout: {time_ours(command):.3f} s")


def prepared(program: str, alone: bool) -> None:
    paths = [str(HERE.parent.parent / "src" / "python"), *filter(None, [os.environ.get("PYTHONPATH")])]
    subprocess.run([sys.executable, str(HERE / "prepared.py"), *["--alone"] * alone], check=True,
                   env={**os.environ, "PYTHONPATH": os.pathsep.join(paths)})


def layout(program: str, alone: bool) -> None:
    """A meander with none of its sides given."""
    fold = (".subckt fold a b\nX1 a c mbend sub=s w=1mm\nX2 c d mlin sub=s w=1mm l=1mm\nX3 d e mbend sub=s w=1mm\n"
            "X4 e b mlin sub=s w=1mm l=9mm\n.ends\n")
    for elements in (1000, 4000, 16000):
        folds = "".join(f"X{k} n{k} n{k + 1} fold\n" for k in range(elements // 4))
        Path("meander.cir").write_text(f"* meander\n.substrate s er=4.4 h=0.4mm\nP1 n0 0\n{fold}{folds}")
        command = [program, "layout", "meander.cir", "-o", "meander.svg", "-o", "meander.dxf"]
        print(f"layout        {elements} elements: {time_ours(command):.3f} s,", peak_memory(command))


def export(program: str, alone: bool) -> None:
    time_once([program, "run", str(HERE.parent.parent / "netlists" / "bagley-5way-board.cir"), "-o", "board.s6p"])
    command = [program, "export", "board.s6p", "--tol", "0.001", "-o", "board.lib"]
    report = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    poles, error = re.findall(r"(\d+) poles\s+error\s+at most ([^,]+)", report)[0]
    print(f"export        the 5-way board: {time_ours(command):.3f} s; {poles} poles; |dS| {error}", flush=True)
    if not alone and importlib.util.find_spec("skrf"):
        print(f"{'':14}scikit-rf: ", end="", flush=True)
        subprocess.run(["timeout", str(PEER_SECONDS), sys.executable, str(HERE / "skrf_fit.py"), "board.s6p", poles])


def sections(program: str, alone: bool) -> None:
    subprocess.run([sys.executable, str(HERE / "sections.py"), program, *["--alone"] * alone], check=True)


def fields(program: str, alone: bool) -> None:
    subprocess.run([sys.executable, str(HERE / "fields.py"), program, *["--alone"] * alone], check=True)


OTHERS = {"memory": memory, "reading": reading, "scaling": scaling, "tuning": tuning, "prepared": prepared,
          "layout": layout, "export": export, "sections": sections, "fields": fields}


def main(arguments: list[str]) -> int:
    earlier = "".join(str(Path(word.partition("=")[2]).resolve())
                      for word in arguments if word.startswith("--earlier="))
    names = [word for word in arguments[1:] if not word.startswith(("--alone", "--earlier="))]
    names = names or [*circuits.SWEEPS, *OTHERS]
    if not arguments or not set(names) <= {*circuits.SWEEPS, *OTHERS}:
        sys.exit(__doc__)
    program, alone, agreed = str(Path(arguments[0]).resolve()), "--alone" in arguments, True
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        for name in names:
            if name in OTHERS:
                OTHERS[name](program, alone)
            else:
                agreed = sweep(program, name, alone, earlier) and agreed
    return 0 if agreed else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
