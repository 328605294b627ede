"""S-parameters of RF circuits: a thin package over libbagley.

    network = bagley.run("divider.cir", params={"z": 44.7})
    network.f, network.s, network.z0

Each function is a command of the program, and takes that command's options as keywords. docs/python.md has the rest.
"""

from ._library import VERSION as __version__
from .circuit import Circuit, prepare
from .jobs import compare, deembed, design, layout, merge, optimize, plot, run
from .messages import Error, InputWarning, Message
from .network import Network, read
from .results import Comparison, Design, Netlist, Picture, Tuning

__all__ = [
    "Circuit", "Comparison", "Design", "Error", "InputWarning", "Message", "Netlist", "Network", "Picture", "Tuning",
    "__version__", "compare", "deembed", "design", "layout", "merge", "optimize", "plot", "prepare", "read", "run",
]
