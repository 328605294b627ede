"""A circuit that is read and planned once, and then solved many times."""

import ctypes
import math
import threading
import time
from numbers import Real
from pathlib import Path
from typing import Any, Mapping, Optional, Sequence, Union

from ._job import Input, Job, Parameters
from ._library import library
from .messages import fault
from .network import Network

# A solve that is quicker than this needs no thread of its own for Ctrl-C to feel prompt.
QUICK_SECONDS = 0.05


class Circuit:
    """`values` has the netlist's own value of each parameter that may change."""

    def __init__(self, netlist: Input, vary: Sequence[str], params: Parameters, options: dict[str, Any]) -> None:
        self._request = netlist, params, {**options, "vary": list(vary) or None}
        job = self._prepare()
        self._job: Optional[Job] = job
        self._name = Path(job.names[0]).stem
        self._lock = threading.Lock()
        self._seconds = math.inf
        self.values = {name: row["value"] for name, row in job.figures().items() if name}

    def _prepare(self) -> Job:
        netlist, params, options = self._request
        return Job("prepare").take_inputs(netlist).take_parameters(params).take_options(**options).run()

    def solve(self, params: Optional[Mapping[str, float]] = None, /, **more: float) -> Network:
        """A parameter that is not given has the netlist's own value. Threads that share a circuit take turns."""
        values = {**self.values, **(params or {}), **more}
        if len(values) > len(self.values):
            raise fault(f"'{list(values)[-1]}' was not prepared to change; only these were: {', '.join(self.values)}")
        for name, value in values.items():
            if not isinstance(value, Real):
                raise fault(f"'{name}' takes a real number in SI units here, not {value!r}")
        numbers = (ctypes.c_double * len(values))(*values.values())
        with self._lock:
            job = self._job = self._job or self._prepare()
            start = time.perf_counter()
            try:
                if self._seconds < QUICK_SECONDS:
                    job.inbox.settle(library.bagley_job_solve(job.handle, numbers))
                else:
                    job.wait_for(lambda: library.bagley_job_solve(job.handle, numbers))
            except KeyboardInterrupt:
                self._job = None  # it may still be at work, or have a stop to come
                raise
            self._seconds = time.perf_counter() - start
            return job.network(self._name)


def prepare(netlist: Input, vary: Union[str, Sequence[str]], params: Parameters = None, **options: Any) -> Circuit:
    """`vary` names the parameters that are to change. The options are those of `run`, but for noise."""
    return Circuit(netlist, [vary] if isinstance(vary, str) else vary, params, options)
