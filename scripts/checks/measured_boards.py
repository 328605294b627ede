"""The whole way from an analyser's files to a fitted substrate, on two measured boards. See docs/validation.md.

usage: measured_boards.py PROGRAM FOLDER     FOLDER holds the folders fr4-lines and branch-line
"""

import io
import sys
from pathlib import Path

import numpy as np

from common import ROOT, bagley, require, run_check

FOLDER = Path(sys.argv[2]).resolve()
LINE = """* a bare 100 mm of line
.param epsr=4.4 loss=0.02
.substrate s er={epsr} h=1.55mm t=50um tand={loss} rough=0.15um dielectric=djordjevic
P1 a 0
P2 b 0
X1 a b mlin sub=s w=3mm l=100mm
.tune epsr min=4 max=5
.tune loss min=0 max=0.05
.sp lin 451 0.5GHz 5GHz
"""
CONNECTOR = """.subckt connector outer inner
T1 outer inner z0={zlead} td={lead}
.ends
"""
TUNED = """.param epsr=4.4 loss=0.02 lead=40ps zlead=50
.tune epsr min=3.8 max=5.5
.tune loss min=0 max=0.06
.tune lead min=0ps max=150ps
.tune zlead min=30 max=80
"""
PAIRS = [f"{FOLDER / 'branch-line' / f'P{a}P{b}.s2p'}:{a},{b}" for a, b in ((1, 2), (1, 3), (1, 4), (2, 3))]


def fitted_values(report: str) -> list[str]:
    rows = [line.split() for line in report.splitlines()[1:-1]]
    return [f"{row[0]}={row[2]}" for row in rows]


def lines() -> None:
    short, long = (FOLDER / "fr4-lines" / f"MSL{mm}.s2p" for mm in (100, 200))
    bagley("deembed", long, "--thru", short, "-o", "bare.s2p")
    Path("line.cir").write_text(LINE)
    print(bagley("optimize", "line.cir", "--to", "bare.s2p", "-o", "fitted.cir"))
    print(bagley("compare", "fitted.cir", "bare.s2p", "--band", "0.5GHz:5GHz"))
    bagley("run", "fitted.cir", "--sweep", "10MHz:5GHz:500", "-o", "fitted.s2p")
    eeff = []
    for name in ("bare.s2p", "fitted.s2p"):
        table = np.loadtxt(io.StringIO(bagley("show", name, "--csv", "--expr", "s21")), delimiter=",", skiprows=1)
        hz, through = table[:, 0], table[:, 1] + 1j * table[:, 2]
        points = np.searchsorted(hz, np.array((0.5e9, 1e9, 2e9, 5e9)) - 1)
        eeff.append((np.unwrap(np.angle(through)) * 299792458 / (2 * np.pi * hz * 0.1))[points] ** 2)
        print(f"{name} at 0.5, 1, 2, 5 GHz: eeff {eeff[-1].round(3)},",
              f"dB {(20 * np.log10(abs(through[points]))).round(2)}")
    require(np.abs(eeff[1] / eeff[0] - 1).max() <= 0.003, "eeff is more than 0.3 % off")


def coupler() -> None:
    bare = (ROOT / "netlists" / "branch-line-board.cir").read_text().replace(" model=hammerstad", "")
    bare = bare.replace("er=4.4", "er={epsr}").replace("tand=0.02", "tand={loss}") + TUNED
    whole = bare + CONNECTOR
    for port in "1234":
        whole = whole.replace(f"P{port} p{port} 0", f"P{port} o{port} 0\nXJ{port} o{port} p{port} connector")
    Path("bare.cir").write_text(bare)
    Path("whole.cir").write_text(whole)
    print(bagley("merge", *PAIRS, "--symmetry", "2,1,4,3", "--symmetry", "4,3,2,1", "-o", "merged.s4p"))
    for how in ((), ("--field",)):
        report = bagley("optimize", "whole.cir", *(f"--to={pair}" for pair in PAIRS), "-o", "fitted.cir", *how)
        print(*how, report, sep="\n")
        values = fitted_values(report.split("\n\n")[0])
        Path("connector.cir").write_text(f"* fitted\n.param {' '.join(values)}\n{CONNECTOR}"
                                         "P1 a 0\nP2 b 0\nX1 a b connector\n")
        bagley("deembed", "merged.s4p", "--fixture", "1,2,3,4=connector.cir", "-o", "coupler.s4p")
        print(bagley("compare", "bare.cir", "coupler.s4p", "--params", "s11,s21,s31,s41", *how,
                     *(f"--set={value}" for value in values)))


def check() -> None:
    lines()
    coupler()


run_check(check)
