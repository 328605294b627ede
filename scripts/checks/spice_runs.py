"""ngspice gets our S-parameters from an exported subcircuit, and its step response settles to the value at 0 Hz."""

import io
import subprocess
from pathlib import Path
from typing import Any

import numpy as np

from common import ROOT, bagley, require, run_check

TOLERANCE = 0.001


def first_column(netlist: Path, ports: int, sweep: str) -> Any:
    asked = [word for port in range(1, ports + 1) for word in ("--expr", f"s({port},1)")]
    table = np.loadtxt(io.StringIO(bagley("show", netlist, "--csv", "--sweep", sweep, *asked)),
                       delimiter=",", skiprows=1, ndmin=2)
    return table[:, 1::2] + 1j * table[:, 2::2]


def port_voltages(ports: int, analysis: str) -> Any:
    """Two volts drive port 1 through 50 ohms, so each port's voltage is its outgoing wave, and 1 more at port 1."""
    pins = [f"n{port}" for port in range(1, ports + 1)]
    Path("deck.cir").write_text("\n".join([
        "* the model between terminations", ".include model.lib", f"X1 {' '.join(pins)} model",
        "V1 source 0 dc 0 ac 2 pulse(0 2 0 50p)", "R0 source n1 50", *(f"R{pin} {pin} 0 50" for pin in pins[1:]),
        ".control", "set wr_singlescale", analysis, f"wrdata result.txt {' '.join(f'v({pin})' for pin in pins)}",
        "quit", ".endc", ".end", ""]))
    subprocess.run("ulimit -v 2000000; timeout 100 ngspice -b deck.cir", shell=True, check=True, capture_output=True)
    return np.loadtxt("result.txt")[:, 1:]


def check() -> None:
    for name, ports in (("bagley-5way-board", 6), ("wilkinson", 3), ("bias-tee", 3)):
        netlist = ROOT / "netlists" / f"{name}.cir"
        incoming = np.eye(ports)[0]
        bagley("export", netlist, "--sweep", "1GHz:3GHz:201", "--tol", TOLERANCE, "-o", "model.lib")
        swept = port_voltages(ports, "ac lin 77 1e9 3e9")
        error = np.abs(swept[:, 0::2] + 1j * swept[:, 1::2] - incoming - first_column(netlist, ports, "1GHz:3GHz:77"))
        step = port_voltages(ports, "tran 20p 100n") - incoming
        unsettled = np.abs(step[-100:] - first_column(netlist, ports, "0:0:1")).max()
        print(f"{name}: within {error.max():.2g} over the band; the step ends within {unsettled:.2g} of 0 Hz")
        require(error.max() <= TOLERANCE, "ngspice's S-parameters are not ours")
        require(unsettled <= TOLERANCE and np.abs(step).max() < 2, "the step does not settle")


run_check(check)
