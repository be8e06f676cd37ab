"""Tables for a notebook, and graphs as plotly figures."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import TYPE_CHECKING, Any, TypeAlias

from apps.metrology.result import DegreeOfEquivalence
from apps.metrology.rounding import format_uncertainty, format_value
from apps.presentation.wording import per

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

    from apps.presentation.figure import Graph

Row: TypeAlias = dict[str, Any]


def paragraphs(*lines: str) -> str:
    return "".join(f"<p>{escape(line)}</p>" for line in lines if line)


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    def line(tag: str, cells: Sequence[str]) -> str:
        return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"

    body = "".join(line("td", row) for row in rows)
    return f"<table><thead>{line('th', headings)}</thead><tbody>{body}</tbody></table>"


def equivalence_table(degrees: Sequence[DegreeOfEquivalence], who: str, unit: str) -> str:
    return table(
        [who, f"d{per(unit)}", f"U{per(unit)}", "Equivalent", "Outside the reference"],
        (
            [
                each.participant,
                format_value(each.d, each.U),
                format_uncertainty(each.U),
                "yes" if each.equivalent else "NO",
                each.reason,
            ]
            for each in degrees
        ),
    )


def equivalence_row(degree: DegreeOfEquivalence) -> Row:
    names = ("participant", "d", "U", "En", "equivalent", "in_reference", "weight")
    return {name: getattr(degree, name) for name in names}


def equivalence_figure(degrees: Sequence[DegreeOfEquivalence], unit: str) -> "Figure":
    from apps.presentation.graphs.equivalence import equivalence_graph

    return figure(equivalence_graph(degrees, unit))


def figure(graph: "Graph") -> "Figure":
    """The graph of the site and the reports."""
    from plotly.graph_objects import Figure

    from apps.presentation.plotly import plotly_figure

    parts = plotly_figure(graph)
    return Figure(parts["data"], parts["layout"])
