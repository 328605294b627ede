"""One of the library's jobs: Python's values go in as its options, and its results come out."""

import ctypes
import numbers
import os
import threading
import weakref
from pathlib import Path
from typing import Any, Callable, Iterable, Mapping, Optional, Union

import numpy as np

from ._library import library
from .messages import Inbox, fault
from .network import FilePath, Network, encode, from_library, to_library
from .results import Netlist

# A path; a netlist's text, which has a line end in it; or a Network, ours or scikit-rf's.
Input = Union[FilePath, Network, Any]
Parameters = Optional[Mapping[str, Union[float, str]]]

# What stands between the parts of one value. For any other option, a sequence gives the option several times.
SEPARATORS = {"band": ":", "range": ":", "sweep": ":", "z-range": ":",
              "ports": ",", "equal": ",", "kind": ",", "circles": ",", "params": ",", "symmetry": ","}


def is_sequence(value: object) -> bool:
    return isinstance(value, (list, tuple, range)) or (isinstance(value, np.ndarray) and value.ndim > 0)


def as_text(value: Any, separator: str = ",") -> str:
    if is_sequence(value):
        return separator.join(map(as_text, value))
    if isinstance(value, (str, os.PathLike)):
        return str(os.fspath(value))
    value = value.item() if isinstance(value, np.ndarray) else value
    if isinstance(value, numbers.Real) and not isinstance(value, bool) and np.isfinite(float(value)):
        return repr(float(value)).removesuffix(".0")
    raise fault(f"{value!r} is not a finite real number, a text or a path")


class Job:
    def __init__(self, name: str) -> None:
        self.inbox, self.handle = Inbox(), ctypes.c_void_p()
        self.names: list[str] = []
        self.lent: set[str] = set()
        self.inbox.settle(library.bagley_job_create(name.encode(), self.inbox.reporter, self.handle))
        weakref.finalize(self, library.bagley_job_free, self.handle).atexit = False

    def add(self, option: Optional[str], value: Optional[str]) -> None:
        self.inbox.settle(library.bagley_job_add(self.handle, None if option is None else encode(option),
                                                 None if value is None else encode(value)))

    def name_of(self, given: Input) -> str:
        """What to call an input in an operand or an option. One that is no file is lent to the job."""
        if isinstance(given, os.PathLike) or (isinstance(given, str) and not isinstance(given, Netlist)
                                              and "\n" not in given):
            path = as_text(given)
            while path in self.lent:
                path = os.path.join(os.path.dirname(path), ".", os.path.basename(path))
            self.names.append(path)
            return self.names[-1]
        if not isinstance(given, (str, Network)):
            if not all(hasattr(given, part) for part in ("f", "s", "z0")):
                raise fault(f"expected a path, a netlist's text or a network, not {type(given).__name__}")
            given = Network.from_skrf(given)
        name = stem = getattr(given, "name", "") or ("netlist" if isinstance(given, str) else "network")
        while name in self.names:
            name = f"{stem} {len(self.names) + 1}" if name == stem else f"{name}'"
        self.names.append(name)
        self.lent.add(name)
        network, text = (None, encode(given)) if isinstance(given, str) else (to_library(given, self), None)
        self.inbox.settle(library.bagley_job_lend(self.handle, encode(name), network, text))
        return name

    def take_inputs(self, *inputs: Input) -> "Job":
        for given in inputs:
            self.add(None, self.name_of(given))
        return self

    def take_parameters(self, params: Parameters) -> "Job":
        if params is not None and not isinstance(params, Mapping):
            raise fault("params gives the netlist's parameters, as {name: value}; S-parameters are picked by entries=")
        for name, value in (params or {}).items():
            if is_sequence(value):
                raise fault(f"'{name}' takes one value at a time; bagley.prepare suits a loop over many")
            self.add("set", f"{name}={as_text(value)}")
        return self

    def take_options(self, **options: Any) -> "Job":
        for keyword, value in options.items():
            name = "params" if keyword == "entries" else keyword.rstrip("_").replace("_", "-")
            if isinstance(value, (bool, np.bool_)) or value is None:
                if value:
                    self.add(name, None)
                continue
            if is_sequence(value) and not len(value):
                raise fault(f"{keyword} is empty")
            if name == "at" and is_sequence(value) and np.asarray(value).dtype.kind in "fiu":
                if np.any(np.diff(np.asarray(value, float)) <= 0):
                    raise fault("the frequencies of at= must rise")
            if name == "sweep" and is_sequence(value) and len(value) != 3:
                raise fault("sweep is (start, stop, points); give a list of frequencies as at=")
            repeats = is_sequence(value) and (name not in SEPARATORS or is_sequence(value[0]))
            values: Iterable[Any] = value if repeats else [value]
            for one in values:
                self.add(name, as_text(one, SEPARATORS.get(name, ",")))
        return self

    def wait_for(self, work: Callable[[], int]) -> None:
        """The work has a thread of its own, since Python sees Ctrl-C only between its own steps."""
        statuses: list[int] = []
        done = threading.Event()

        def run_and_tell() -> None:
            statuses.append(work())
            done.set()

        thread = threading.Thread(target=run_and_tell, name="bagley", daemon=True)
        try:
            thread.start()
            done.wait()
        except BaseException:
            library.bagley_job_stop(self.handle)
            if thread.is_alive():
                done.wait()
            raise
        self.inbox.settle(statuses[0])

    def run(self) -> "Job":
        self.wait_for(lambda: library.bagley_job_run(self.handle))
        return self

    def network(self, name: str = "") -> Network:
        return from_library(library.bagley_job_network(self.handle), name or Path(self.names[0]).stem)

    def text(self, name: str) -> str:
        return (library.bagley_job_text(self.handle, name.encode()) or b"").decode(errors="replace")

    def figures(self) -> dict[str, dict[str, float]]:
        """By group, as "S21" is of "S21.rms". Those with none are under ""."""
        groups: dict[str, dict[str, float]] = {"": {}}
        value, number = ctypes.c_double(), 0
        while name := library.bagley_job_figure(self.handle, number, value):
            group, _, figure = name.decode(errors="replace").rpartition(".")
            groups.setdefault(group, {})[figure] = value.value
            number += 1
        return groups
