"""The time of one cross-section; and beside it atlc, on a stripline whose impedance is known.

usage: sections.py PROGRAM [--alone]
"""

import re
import shutil
import statistics
import subprocess
import sys
from pathlib import Path

from bench import time_once

CASES = {"microstrip": ("", 1, ""), "masked": ("mask=20um", 1, ""), "stripline": ("over=0.4mm lid=0.4mm", 1, ""),
         "masked coplanar": ("mask=20um", 1, "gap=0.2mm"), "masked pair": ("mask=20um", 2, ""),
         "eight strips": ("", 8, ""), "eight, masked": ("mask=20um", 8, "")}
COPIES = 20
COHN_OHMS = 65.3536  # for a sheet as wide as its planes are apart, in air


def time_of_copies(program: str, keys: str, strips: int, gap: str, spread: float) -> float:
    """With no spread in their widths, the copies share one solution."""
    cards = "".join(f"X{k} a {'0 ' * (2 * strips - 1)}strips sub=s w={0.3 + spread * k}mm s=0.2mm l=1mm {gap}\n"
                    for k in range(COPIES + 1))
    Path("s.cir").write_text(f"* sections\n.substrate s er=4.3 h=0.2mm tand=0.02 {keys}\nP1 a 0\n{cards}.sp list 1G\n")
    return statistics.median(time_once([program, "run", "s.cir", "-o", "s.s1p"]) for _ in range(5))


def output_of(*command: str) -> str:
    limited = ["bash", "-c", 'ulimit -v 4000000; exec timeout 100 "$@"', "limited", *command]
    return subprocess.run(limited, check=True, capture_output=True, text=True).stdout


def main(program: str, alone: bool) -> None:
    for name, case in CASES.items():
        seconds = (time_of_copies(program, *case, 0.001) - time_of_copies(program, *case, 0)) / COPIES
        print(f"sections      {name:16}{1e3 * seconds:8.2f} ms", flush=True)
    command = [program, "line", *"--er 1 --h 0.5mm --lid 0.5mm --t 0 --w 1mm --f 1GHz".split()]
    ohms = float(re.findall(r"impedance +([\d.]+)", output_of(*command))[0])
    print(f"{'':14}Cohn's stripline: {100 * (ohms / COHN_OHMS - 1):+.3f} % in {time_once(command):.4f} s in all")
    for pixels in () if alone or not shutil.which("atlc") else (21, 51, 101, 201):
        output_of("create_bmp_for_symmetrical_stripline", str(6 * pixels), str(pixels), str(pixels), "line.bmp")
        command = ["atlc", "-s", "-S", "line.bmp"]
        ohms = float(re.findall(r"Zo= *([\d.]+)", output_of(*command))[0])
        print(f"{'':14}atlc, {pixels} pixels high: {100 * (ohms / COHN_OHMS - 1):+.3f} % in {time_once(command):.3f} s")


if __name__ == "__main__":
    main(sys.argv[1], "--alone" in sys.argv)
