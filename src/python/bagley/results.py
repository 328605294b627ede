"""What the jobs return, beside networks. In a notebook, each draws itself."""

from dataclasses import dataclass, field
from typing import Optional


class Netlist(str):
    """A netlist's text. Messages call it by its name, and the files that it names are looked for beside that."""

    name: str

    def __new__(cls, text: str, name: str = "netlist") -> "Netlist":
        netlist = super().__new__(cls, text)
        netlist.name = name
        return netlist


@dataclass(frozen=True)
class Picture:
    """SVG; or a whole page, if a plot's output is named .html."""

    text: str = field(repr=False)
    figures: dict[str, float] = field(default_factory=dict)

    def _repr_svg_(self) -> Optional[str]:
        return None if self.text.startswith("<!DOCTYPE html") else self.text


@dataclass(frozen=True)
class Comparison:
    """`rows` has the figures of each entry, as rows["S21"]["largest"]. It is true if all are within the tolerance."""

    met: bool
    rows: dict[str, dict[str, float]]

    def __bool__(self) -> bool:
        return self.met

    def _repr_html_(self) -> str:
        heading = "".join(f"<th>{name}</th>" for name in ["", *next(iter(self.rows.values()))])
        lines = "".join(f"<tr><th>{entry}</th>" + "".join(f"<td>{value:.4g}</td>" for value in row.values()) + "</tr>"
                        for entry, row in self.rows.items())
        return f"<table><tr>{heading}</tr>{lines}</table>"


def draw_response(netlist: Netlist) -> str:
    from .jobs import plot
    return plot(netlist).text


@dataclass(frozen=True)
class Tuning:
    """A fit has standard errors, which are infinite where the data cannot fix a parameter."""

    netlist: Netlist = field(repr=False)
    met: bool
    values: dict[str, float]
    standard_errors: dict[str, float]
    figures: dict[str, float]

    def _repr_svg_(self) -> str:
        return draw_response(self.netlist)


@dataclass(frozen=True)
class Design:
    """The figures are the worst over the band. Only a design on a substrate has a board."""

    netlist: Netlist = field(repr=False)
    met: bool
    figures: dict[str, float]
    board: Optional[Picture] = field(repr=False)

    def _repr_svg_(self) -> str:
        return self.board.text if self.board else draw_response(self.netlist)
