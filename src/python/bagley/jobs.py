"""The commands of the program. Any further keyword is one of the command's options, with _ for -."""

from typing import Any, Iterable, Mapping, Optional, Sequence, Union

from ._job import Input, Job, Parameters, as_text
from .network import Network
from .results import Comparison, Design, Netlist, Picture, Tuning

# An input, perhaps with the device's port at each of its own, from 1: ("a.s2p", (1, 3)).
Placed = Union[Input, tuple[Input, Sequence[int]]]


def name_with_ports(job: Job, placed: Placed) -> str:
    if isinstance(placed, tuple) and len(placed) == 2:
        return f"{job.name_of(placed[0])}:{as_text(placed[1])}"
    return job.name_of(placed)


def as_list(placed: Union[None, Placed, list[Placed]]) -> list[Placed]:
    return [] if placed is None else placed if isinstance(placed, list) else [placed]


def run(netlist: Input, params: Parameters = None, *, field: bool = False, **options: Any) -> Network:
    """Sweep a netlist. `sweep=(start, stop, points)` or `at=[frequency, ...]` replaces its own sweep."""
    return Job("run").take_inputs(netlist).take_parameters(params).take_options(field=field, **options).run().network()


def compare(given: Input, reference: Input, params: Parameters = None, **options: Any) -> Comparison:
    """The reference may be a table of spot figures. `tol` and `tol_db` say what passes."""
    job = Job("compare").take_inputs(given, reference).take_parameters(params).take_options(**options)
    rows = job.run().figures()
    return Comparison(bool(rows.pop("")["met"]), rows)


def merge(measurements: Iterable[Placed], loads: Optional[Mapping[int, Union[float, Input]]] = None,
          **options: Any) -> Network:
    """Join partial measurements. `loads` has what stood on each idle port: ohms, "open", "short" or a one-port."""
    job = Job("merge")
    for measurement in measurements:
        job.add(None, name_with_ports(job, measurement))
    for port, load in (loads or {}).items():
        job.add("load", f"{port}={as_text(load) if isinstance(load, (int, float)) else job.name_of(load)}")
    return job.take_options(**options).run().network("merged")


def deembed(given: Input, *, fixtures: Optional[Mapping[int, Input]] = None,
            delays: Optional[Mapping[int, float]] = None, thru: Union[None, Placed, list[Placed]] = None,
            params: Parameters = None, **options: Any) -> Network:
    """Remove a two-port or a delay in seconds at each port that is named, or the halves of a 2x-thru."""
    job = Job("deembed").take_inputs(given)
    for port, fixture in (fixtures or {}).items():
        job.add("fixture", f"{port}={job.name_of(fixture)}")
    for port, seconds in (delays or {}).items():
        job.add("delay", f"{port}={as_text(seconds)}")
    for one in as_list(thru):
        job.add("thru", name_with_ports(job, one))
    return job.take_parameters(params).take_options(**options).run().network()


def optimize(netlist: Input, params: Parameters = None, *, to: Union[None, Placed, list[Placed]] = None,
             **options: Any) -> Tuning:
    """Move the .tune parameters to meet the goals, or to fit the data `to`. `yield_=True` centres the design."""
    job = Job("optimize").take_inputs(netlist)
    for data in as_list(to):
        job.add("to", name_with_ports(job, data))
    tuned = job.take_parameters(params).take_options(**options).run().figures()
    figures = tuned.pop("")
    errors = {name: row["standard_error"] for name, row in tuned.items() if "standard_error" in row}
    return Tuning(Netlist(job.text("netlist"), job.names[0]), bool(figures.pop("met")),
                  {name: row["value"] for name, row in tuned.items()}, errors, figures)


def design(ratio: Union[str, Sequence[float]], **options: Any) -> Design:
    """A Bagley divider, for `f0=` or `band=(low, high)`. What is out of reach gives the nearest design, not `met`."""
    job = Job("design")
    job.add(None, as_text(ratio, ":"))
    figures = job.take_options(**options).run().figures()[""]
    board = Picture(job.text("picture")) if job.text("picture") else None
    return Design(Netlist(job.text("netlist"), "divider.cir"), bool(figures.pop("met")), figures, board)


def layout(netlist: Input, params: Parameters = None, **options: Any) -> Picture:
    """Draw the copper, or with `currents=` the current on it. `output=` and `fab=` write the board's files."""
    job = Job("layout").take_inputs(netlist).take_parameters(params).take_options(**options).run()
    return Picture(job.text("picture"), job.figures()[""])


def plot(*inputs: Input, params: Parameters = None, **options: Any) -> Picture:
    """Draw inputs over one another. `entries=["s21", "s31"]` picks S-parameters, and `output=` writes a file."""
    job = Job("plot").take_inputs(*inputs).take_parameters(params).take_options(**options)
    return Picture(job.run().text("picture"))
