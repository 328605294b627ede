"""KiCad loads our boards and footprints, and its design-rule check finds nothing. Needs Debian's kicad.

Given a second argument, it leaves the boards in that folder.
"""

import re
import shutil
import sys
from pathlib import Path

import pcbnew

from common import ROOT, bagley, require, run_check

BOARDS = ("bagley-5way-board", "wilkinson-board", "hairpin", "bias-tee")
KEPT = Path(sys.argv[2]).resolve() if len(sys.argv) > 2 else None
AWKWARD_TITLE = 'a "title" with (brackets), a \\ and Ω'


def check_rules(path: str) -> None:
    board = pcbnew.LoadBoard(path)
    require(pcbnew.WriteDRCReport(board, "rules.txt", pcbnew.EDA_UNITS_MILLIMETRES, True), "the check did not run")
    report = Path("rules.txt").read_text()
    require(re.findall(r"Found (\d+)", report) == ["0", "0", "0"], f"{path}:\n{report}")


def check_footprint() -> None:
    Path("parts.pretty").mkdir()
    bagley("layout", ROOT / "netlists/bagley-5way-board.cir", "-o", "parts.pretty/divider.kicad_mod")
    footprint = pcbnew.FootprintLoad("parts.pretty", "divider")
    require(footprint, "the footprint does not load")
    require([pad.GetNumber() for pad in footprint.Pads()] == list("123456"), "the pads are misnumbered")
    copper = [item.GetPolyShape() for item in footprint.GraphicalItems() if item.GetLayer() == pcbnew.F_Cu]
    require(len(copper) == 1, "the copper is not one polygon")
    for pad in footprint.Pads():
        beyond_copper = pcbnew.SHAPE_POLY_SET(pad.GetEffectivePolygon())
        beyond_copper.BooleanSubtract(copper[0], pcbnew.SHAPE_POLY_SET.PM_FAST)
        require(beyond_copper.Area() < 1e-4 * pad.GetEffectivePolygon().Area(), f"pad {pad.GetNumber()} is askew")


def check() -> None:
    for name in BOARDS:
        for launch in ("none", "sma"):
            bagley("layout", ROOT / f"netlists/{name}.cir", "--launch", launch, "-o", f"{name}.kicad_pcb")
            check_rules(f"{name}.kicad_pcb")
        if KEPT:
            shutil.copy(f"{name}.kicad_pcb", KEPT)
    check_footprint()
    Path("odd.cir").write_text(f"* {AWKWARD_TITLE}\n.include {ROOT}/netlists/wilkinson-board.cir\n")
    bagley("layout", "odd.cir", "-o", "odd.kicad_pcb")
    require(pcbnew.LoadBoard("odd.kicad_pcb").GetTitleBlock().GetTitle() == AWKWARD_TITLE, "the title has changed")


run_check(check)
