"""S-parameters over frequency, as numpy arrays."""

import ctypes
import os
import weakref
from pathlib import Path
from typing import Any, Optional, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._library import library
from .messages import Inbox, fault

FilePath = Union[str, "os.PathLike[str]"]


def real_impedances(z0: ArrayLike, ports: int) -> NDArray[np.float64]:
    """From one for all ports, one for each, or a row of those for each frequency."""
    given = np.array(z0, complex)
    first = np.full(ports, given.real) if given.ndim == 0 else given[0].real if given.ndim == 2 else given.real
    if np.any(given != first):
        raise fault("a reference impedance must be real, and the same at all frequencies: renormalize it first")
    return np.ascontiguousarray(first, float)


class Network:
    """`f` is in hertz, `s` is s[point, row, column] from 0, and `z0` has each port's ohms.

    A two-port may have `noise`. Each of its rows is a frequency, the least noise figure in dB, the magnitude and the
    degrees of the best source reflection, and the noise resistance.
    """

    def __init__(self, f: ArrayLike, s: ArrayLike, z0: ArrayLike = 50.0, name: str = "",
                 noise: Optional[ArrayLike] = None) -> None:
        self.f: NDArray[np.float64] = np.ascontiguousarray(f, float)
        self.s: NDArray[np.complex128] = np.ascontiguousarray(s, complex)
        if self.s.ndim == 1:
            self.s = self.s.reshape(-1, 1, 1)
        self.z0: NDArray[np.float64] = real_impedances(z0, self.ports)
        self.noise: Optional[NDArray[np.float64]] = None if noise is None else np.array(noise, float)
        self.name = name
        if self.f.ndim != 1 or self.s.shape != (len(self.f), self.ports, self.ports) or self.z0.shape != (self.ports,):
            raise fault(f"the shapes do not fit: f is {self.f.shape}, s is {self.s.shape} and z0 is {self.z0.shape}")
        if self.noise is not None and self.noise.shape[1:] != (5,):
            raise fault("noise data has rows of five numbers")

    @property
    def ports(self) -> int:
        return int(self.s.shape[-1])

    @property
    def db(self) -> NDArray[np.float64]:
        """The levels of `s`. Exactly 0 is given -400 dB."""
        return 20 * np.log10(np.maximum(np.abs(self.s), 1e-20))

    def write(self, path: FilePath, **options: object) -> None:
        """As Touchstone, with `format`, `unit`, `digits` and `touchstone` as the program has them."""
        from ._job import Job
        Job("write").take_inputs(self).take_options(output=path, **options).run()

    def to_skrf(self) -> Any:
        """Without its noise data."""
        import skrf
        return skrf.Network(frequency=skrf.Frequency.from_f(self.f, unit="hz"), s=self.s.copy(),
                            z0=np.tile(self.z0, (len(self.f), 1)), name=self.name or None)

    @classmethod
    def from_skrf(cls, network: Any) -> "Network":
        return cls(np.array(network.f), np.array(network.s), network.z0, network.name or "")

    def __repr__(self) -> str:
        band = f" from {self.f[0]:g} to {self.f[-1]:g} Hz" if len(self.f) else ""
        return f"<Network{self.name and ' ' + self.name}: {self.ports} ports, {len(self.f)} points{band}>"

    def _repr_svg_(self) -> str:
        from .jobs import plot
        return plot(self).text


def copy_of(address: int, shape: tuple[int, ...], kind: type) -> NDArray[Any]:
    array: NDArray[Any] = np.empty(shape, kind)
    ctypes.memmove(array.ctypes.data, address, array.nbytes)
    return array


def from_library(handle: object, name: str) -> Network:
    points, ports = library.bagley_network_points(handle), library.bagley_network_ports(handle)
    rows = ctypes.c_size_t()
    noise = library.bagley_network_noise(handle, rows)
    return Network(copy_of(library.bagley_network_frequencies(handle), (points,), float),
                   copy_of(library.bagley_network_matrix(handle, 0), (points, ports, ports), complex),
                   copy_of(library.bagley_network_impedances(handle), (ports,), float), name,
                   copy_of(noise, (rows.value, 5), float) if noise else None)


def to_library(network: Network, owner: object) -> ctypes.c_void_p:
    """A copy that lasts as long as the owner."""
    whole = Network(network.f, network.s, network.z0, noise=network.noise)  # its arrays may have been replaced
    noise = np.ascontiguousarray(np.empty((0, 5)) if whole.noise is None else whole.noise)
    inbox, handle = Inbox(), ctypes.c_void_p()
    inbox.settle(library.bagley_network_create(whole.ports, len(whole.f), whole.f.ctypes.data, whole.z0.ctypes.data,
                                               whole.s.ctypes.data, noise.ctypes.data, len(noise), inbox.reporter,
                                               handle))
    weakref.finalize(owner, library.bagley_network_free, handle).atexit = False
    return handle


def encode(text: FilePath) -> bytes:
    encoded = os.fsencode(text)
    if b"\0" in encoded:
        raise fault("a name or a text must not hold a NUL character")
    return encoded


def read(path: FilePath) -> Network:
    """A Touchstone file of any version."""
    inbox, handle = Inbox(), ctypes.c_void_p()
    try:
        inbox.settle(library.bagley_network_read(encode(path), inbox.reporter, handle))
        return from_library(handle, Path(path).stem)
    finally:
        library.bagley_network_free(handle)
