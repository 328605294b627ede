"""The 5-way ring at 201 points, solved again and again from Python, beside scikit-rf. usage: prepared.py [--alone]"""

import importlib.util
import sys
import timeit

import numpy as np

import bagley
import circuits
import skrf_peer

TURNS, OUR_CALLS = 5, 200


def main() -> None:
    ring = circuits.ring(201)
    netlist = circuits.as_spice(ring).replace("z0=40", "z0={z}").replace("\n", "\n.param z=50\n", 1)
    circuit = bagley.prepare(netlist, "z")
    has_peer = "--alone" not in sys.argv and importlib.util.find_spec("skrf")
    answer = circuit.solve(z=40).s
    if has_peer and np.abs(skrf_peer.solve(ring).s - answer).max() > 1e-6:
        sys.exit("scikit-rf disagrees")
    ours, theirs = [], []
    for turn in range(TURNS):
        ours.append(1e3 * timeit.timeit(lambda: circuit.solve(z=40 + turn), number=OUR_CALLS) / OUR_CALLS)
        if has_peer:
            theirs.append(1e3 * timeit.timeit(lambda: skrf_peer.solve(ring), number=1))
    print(f"prepared      the ring from Python: {min(ours):.3f} to {max(ours):.3f} ms a call")
    if has_peer:
        print(f"{'':14}scikit-rf {sys.modules['skrf'].__version__}: {min(theirs):.1f} to {max(theirs):.1f} ms")


if __name__ == "__main__":
    main()
