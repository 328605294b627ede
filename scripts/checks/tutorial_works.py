"""Every command of the tutorial runs, and prints what the page shows but for the digits; so does the Python page.

usage: tutorial_works.py PROGRAM [--pictures]
With --pictures, the pictures of the tutorial and the README are drawn again.
"""

import os
import re
import shutil
import subprocess
import sys

from common import ROOT, bagley, require, run_check

WORK, IMAGES = ROOT / "build" / "tutorial", ROOT / "docs" / "images"


def blocks(page: str, language: str) -> list[str]:
    return re.findall(rf"^```{language}\n(.*?)^```$", (ROOT / "docs" / page).read_text(), re.M | re.S)


def without_digits(text: str) -> str:
    return re.sub(r"[ \t]+", " ", re.sub(r"-?\d[\d.e-]*", "N", text))


def run_python(page: str, folder: object) -> None:
    subprocess.run([sys.executable, "-c", "\n".join(blocks(page, "python"))], cwd=str(folder), check=True,
                   stdout=subprocess.DEVNULL, env={**os.environ, "PYTHONPATH": str(ROOT / "src" / "python")})


def draw_pictures() -> None:
    for name in re.findall(r"images/tutorial-(.*?)\)", (ROOT / "docs" / "tutorial.md").read_text()):
        shutil.copy(WORK / name, IMAGES / f"tutorial-{name}")
    board = ROOT / "netlists" / "bagley-3way-board.cir"
    shutil.copy(board, "3-way.cir")
    shutil.copy(ROOT / "data" / "measured-3way.csv", "measured.csv")
    bagley("plot", "3-way.cir", "measured.csv", "--both", "--set", "counted=1", "--params", "s11,s21,s31",
           "--band", "1GHz:3GHz", "--range", "-30:0", "-o", IMAGES / "bagley-3way.svg")
    bagley("layout", board, "--set", "counted=1", "--currents", "2GHz", "-o", IMAGES / "bagley-3way-currents.svg")


def check() -> None:
    shutil.rmtree(WORK, ignore_errors=True)
    # The page says that this run misses a goal.
    commands = re.sub(r"^(bagley run .*)$", r"\1 || [ $? = 1 ]", "".join(blocks("tutorial.md", "sh")), flags=re.M)
    result = subprocess.run(["bash", "-e", "-c", commands], cwd=ROOT, stdout=subprocess.PIPE, text=True)
    require(result.returncode == 0, "a command of the tutorial failed")
    for shown in blocks("tutorial.md", "text"):
        for line in without_digits(shown).splitlines():
            require(line in without_digits(result.stdout), f"nothing printed '{line}'")
    run_python("tutorial.md", WORK)
    shutil.copytree(ROOT / "netlists", WORK / "netlists")
    run_python("python.md", WORK)
    if "--pictures" in sys.argv:
        draw_pictures()


if __name__ == "__main__":
    run_check(check)
