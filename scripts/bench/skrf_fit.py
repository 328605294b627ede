"""scikit-rf's vector fit of a file, written as SPICE. usage: skrf_fit.py FILE POLES

It is given the order that bagley chose. It prints its own time, its largest error, and its largest gain up to 100 GHz.
"""

import sys
import time
from typing import Any

import numpy as np
import numpy.typing  # noqa: F401 (newer scikit-rf takes it for granted)


def main(path: str, poles: str) -> None:
    for alias in ("complex", "float", "int", "bool"):  # Debian 12's scikit-rf still uses these
        vars(np).setdefault(alias, getattr(sys.modules["builtins"], alias))
    import skrf
    if not hasattr(skrf, "vectorFitting"):
        sys.exit(f"version {skrf.__version__} cannot fit; put a newer one on PYTHONPATH")
    network = skrf.Network(path)
    start = time.perf_counter()
    fit = skrf.vectorFitting.VectorFitting(network)
    fit.vector_fit(n_poles_real=int(poles) % 2, n_poles_cmplx=int(poles) // 2)
    fit.write_spice_subcircuit_s("peer.sp")
    seconds = time.perf_counter() - start
    print(f"version {skrf.__version__}: {seconds:.2f} s without its start; {judge(fit, network)}", flush=True)
    start = time.perf_counter()
    fit.passivity_enforce()
    print(f"{'':14}its passivity enforcement: {time.perf_counter() - start:.2f} s more; {judge(fit, network)}")


def judge(fit: Any, network: Any) -> str:
    ports = range(network.nports)
    inside, outside = (np.array([[fit.get_model_response(i, j, hz) for j in ports] for i in ports]).transpose(2, 0, 1)
                       for hz in (network.f, np.linspace(0, 100e9, 5001)))
    gain = np.linalg.svd(outside, compute_uv=False).max()
    return f"|dS| {np.abs(inside - network.s).max():.2g}; largest gain {gain:.4g}"


if __name__ == "__main__":
    main(*sys.argv[1:])
