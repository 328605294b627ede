"""Finds libbagley, and declares the functions of <bagley/bagley.h>."""

import ctypes
from ctypes import POINTER, c_char_p, c_double, c_int, c_size_t, c_void_p
from pathlib import Path
from typing import Any

SONAME = "libbagley.so.1"


class RawMessage(ctypes.Structure):
    _fields_ = [("severity", c_int), ("file", c_char_p), ("line", c_size_t), ("column", c_size_t), ("text", c_char_p),
                ("excerpt", c_char_p), ("excerpt_column", c_size_t), ("hint", c_char_p), ("kind", c_int)]


Report = ctypes.CFUNCTYPE(None, c_void_p, POINTER(RawMessage))


class Reporter(ctypes.Structure):
    _fields_ = [("report", Report), ("context", c_void_p)]


# The result, and then the arguments.
SIGNATURES: dict[str, list[Any]] = {
    "version": [c_char_p],
    "network_read": [c_int, c_char_p, POINTER(Reporter), POINTER(c_void_p)],
    "network_create": [c_int, c_size_t, c_size_t, c_void_p, c_void_p, c_void_p, c_void_p, c_size_t, POINTER(Reporter),
                       POINTER(c_void_p)],
    "network_ports": [c_size_t, c_void_p],
    "network_points": [c_size_t, c_void_p],
    "network_frequencies": [c_void_p, c_void_p],
    "network_impedances": [c_void_p, c_void_p],
    "network_matrix": [c_void_p, c_void_p, c_size_t],
    "network_noise": [c_void_p, c_void_p, POINTER(c_size_t)],
    "network_free": [None, c_void_p],
    "job_create": [c_int, c_char_p, POINTER(Reporter), POINTER(c_void_p)],
    "job_add": [c_int, c_void_p, c_char_p, c_char_p],
    "job_lend": [c_int, c_void_p, c_char_p, c_void_p, c_char_p],
    "job_run": [c_int, c_void_p],
    "job_solve": [c_int, c_void_p, POINTER(c_double)],
    "job_stop": [None, c_void_p],
    "job_network": [c_void_p, c_void_p],
    "job_text": [c_char_p, c_void_p, c_char_p],
    "job_figure": [c_char_p, c_void_p, c_size_t, POINTER(c_double)],
    "job_free": [None, c_void_p],
}


def load() -> ctypes.CDLL:
    """An installed package has the library beside it, and a checkout has it in build/."""
    here = Path(__file__).resolve().parent
    places = [path for path in (here / SONAME, here.parent.parent.parent / "build" / SONAME) if path.exists()]
    try:
        loaded = ctypes.CDLL(str(places[0]) if places else SONAME)
        for name, (result, *arguments) in SIGNATURES.items():
            function = getattr(loaded, f"bagley_{name}")
            function.restype, function.argtypes = result, arguments
    except (OSError, AttributeError) as fault:
        raise ImportError(f"cannot use {SONAME}: {fault}; run scripts/setup and make") from fault
    return loaded


library = load()
VERSION: str = library.bagley_version().decode()
