"""A program written against the Python package of 1.1. Its library calls are those of that release's header."""

from pathlib import Path

import bagley

HERE = Path(__file__).parent
stored = bagley.read(HERE / "parts.s2p")
network = bagley.run(HERE / "parts.cir", noise=True)
assert abs(network.s - stored.s).max() < 1e-9 and network.f[0] == 1e9 and network.z0[1] == 50
assert network.ports == 2 and network.db.shape == (5, 2, 2) and network.noise.shape == (5, 5)
assert bagley.compare(bagley.Network(network.f, network.s, network.z0), stored, tol=1e-9).rows["S21"]["largest"] < 1e-9
assert bagley.deembed(bagley.merge([(bagley.read(HERE / "stub.s2p"), (2, 1))]), delays={1: 1e-12}).ports == 2
assert bagley.prepare(HERE / "stub.cir", ["len"]).solve(len=5e-3).ports == 2
assert "len" in bagley.optimize(HERE / "stub.cir", starts=1).values
assert bagley.design([1, 2, 1], f0=2e9).met
assert "<svg" in bagley.layout(HERE / "stub.cir", {"len": 5e-3}).text and "<svg" in bagley.plot(stored).text
try:
    bagley.run("* t\nR1 a b ohms\n")
    raise AssertionError("no error")
except bagley.Error as error:
    assert error.line == 2
