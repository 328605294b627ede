"""Set the radial stub and the coupled pair's dispersion, which are not fitted, against bagley's field solver.

usage: check_models.py PROGRAM
"""

import sys

import numpy as np

from shapes import Array, HEIGHT, LIGHT_SPEED, simulate

# The permittivity, and then sizes over the height.
STUBS = [(3.66, 0.98, 9.84, 30), (3.66, 0.98, 9.84, 60), (3.66, 0.59, 11.02, 80), (3.66, 2.17, 11.81, 90),
         (3.66, 0.98, 9.84, 120), (9.8, 0.94, 4.72, 70), (2.2, 1.27, 10.17, 70), (4.4, 0.94, 9.38, 60)]
PAIRS = [(2.2, 2, 0.2), (4.4, 1.5, 0.3), (4.4, 0.5, 1), (9.8, 1, 0.2), (9.8, 3, 1)]


def both(program: str, er: float, card: str, ports: int, hz: Array) -> list[Array]:
    board = f"er={er}"
    return [simulate(program, board, card, ports, hz), simulate(program, board, card, ports, hz, "--field")]


def main(program: str) -> None:
    for er, w, r, degrees in STUBS:
        hz = LIGHT_SPEED / (4 * r * HEIGHT * er**0.5) * np.linspace(0.1, 1.2, 12)
        model, fields = (np.interp(0, ((1 + s) / (1 - s)).imag.ravel(), hz)
                         for s in both(program, er, f"mradial w={w * HEIGHT} r={r * HEIGHT} angle={degrees}", 1, hz))
        print(f"stub er {er} w/h {w} r/h {r} {degrees} degrees: resonance off by {100 * (model / fields - 1):.1f} %")
    for er, w, gap in PAIRS:
        hz = np.array([0.1, 0.5, 1]) * min(12e6, 0.095 * LIGHT_SPEED / er**0.5) / HEIGHT
        model, fields = (np.unwrap(np.angle([s[:, 1, 0] + sign * s[:, 2, 0] for sign in (1, -1)]))
                         for s in both(program, er, f"mcoupled w={w * HEIGHT} s={gap * HEIGHT} l={8 * HEIGHT}", 4, hz))
        print(f"pair er {er} w/h {w} s/h {gap}: phase off by {100 * np.abs(model / fields - 1).max():.2f} % at most")


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) == 2 else sys.exit(__doc__))
