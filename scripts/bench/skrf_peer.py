"""One of the benchmark's ideal circuits in scikit-rf. usage: skrf_peer.py NAME OUTPUT_STEM"""

import sys
from collections import defaultdict
from typing import Any

import numpy as np

from circuits import CENTRE_HZ, SWEEPS, Circuit


def solve(circuit: Circuit) -> Any:
    for alias in ("complex", "float", "int", "bool"):  # Debian 12's scikit-rf still uses these
        vars(np).setdefault(alias, getattr(sys.modules["builtins"], alias))
    import skrf.circuit
    frequency = skrf.Frequency(1, 3, circuit.points, "ghz")
    nets: dict[str, list[tuple[Any, int]]] = defaultdict(list)
    for number, node in enumerate(circuit.ports):
        nets[node].append((skrf.circuit.Circuit.Port(frequency, f"port{number:03}", z0=50), 0))
    for number, part in enumerate(circuit.parts):
        if part.kind == "line":
            z, theta = part.values[0] / 50, np.radians(part.values[1]) * frequency.f / CENTRE_HZ
            through = 2 / (2 * np.cos(theta) + 1j * (z + 1 / z) * np.sin(theta))
            back = 0.5j * (z - 1 / z) * np.sin(theta) * through
        else:
            through = np.full(circuit.points, 100 / (100 + part.values[0]), complex)
            back = 1 - through
        network = skrf.Network(frequency=frequency, s=np.array([[back, through], [through, back]]).T, name=f"x{number}")
        for end, node in enumerate(part.nodes):
            nets[node].append((network, end))
    return skrf.circuit.Circuit(list(nets.values())).network


if __name__ == "__main__":
    solve(SWEEPS[sys.argv[1]]()).write_touchstone(sys.argv[2])
