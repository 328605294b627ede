"""Set the radial stub and the dispersion of coupled strips, which are not fitted, against bagley's field solver.

usage: check_models.py PROGRAM
"""

import sys

import numpy as np

from shapes import Array, HEIGHT, LIGHT_SPEED, simulate

# The permittivity, and then sizes over the height.
STUBS = [(3.66, 0.98, 9.84, 30), (3.66, 0.98, 9.84, 60), (3.66, 0.59, 11.02, 80), (3.66, 2.17, 11.81, 90),
         (3.66, 0.98, 9.84, 120), (9.8, 0.94, 4.72, 70), (2.2, 1.27, 10.17, 70), (4.4, 0.94, 9.38, 60)]
PAIRS = [(2.2, 2, 0.2), (4.4, 1.5, 0.3), (4.4, 0.5, 1), (9.8, 1, 0.2), (9.8, 3, 1)]
STRIPS = [(1, 9.8, 1, 1), (2, 4.4, 1.5, 0.3), (2, 9.8, 1, 0.2), (3, 3.55, 1.2, 0.4), (3, 9.8, 1.2, 0.4),
          (4, 9.8, 0.3, 0.15), (5, 2.2, 2, 1), (5, 4.4, 1, 0.5)]


def mode_phases(s: Array) -> Array:
    """Of the eigenvalues of the chain matrix's A, which are the cosines of the modes' angles."""
    n = s.shape[1] // 2
    z = np.linalg.solve(np.eye(2 * n) - s, np.eye(2 * n) + s)
    return np.sort(np.arccos(np.linalg.eigvals(z[:, :n, :n] @ np.linalg.inv(z[:, n:, :n]))).real)


def check_strips(program: str) -> None:
    """The difference of two lengths is free of what the ends add."""
    for count, er, w, gap in STRIPS:
        errors = []
        for thickness in (0.02, 0.05, 0.1):
            hz = np.array([thickness * LIGHT_SPEED / er**0.5 / HEIGHT])
            cards = [f"strips w={w * HEIGHT} s={gap * HEIGHT} l={waves / thickness * HEIGHT}"
                     for waves in (0.2, 0.42)]
            short, long = (np.array([mode_phases(s) for s in both(program, er, card, 2 * count, hz)]) for card in cards)
            model, fields = long - short
            errors.append((100 * (model / fields - 1)).round(2).ravel())
        print(f"{count} strips er {er} w/h {w} s/h {gap}, % off at 0.02, 0.05, 0.1 wavelengths thick:", *errors)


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
    check_strips(program)


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) == 2 else sys.exit(__doc__))
