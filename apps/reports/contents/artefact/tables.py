"""Tables with figures for every laboratory at every place of a panel."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

from apps.metrology.artefact.snapshot import ArtefactSnapshot, Series
from apps.reports.contents.artefact.panels import P, Panel, panel_of
from apps.reports.contents.artefact.setting import cohorts, in_unit, place
from apps.reports.contents.equivalence import KEY
from apps.reports.document.anchors import anchor
from apps.reports.document.table import Cell, Table, Value, columns, row
from apps.reports.document.text import Text, text

D_AND_U = (text("*d*"), text("*U*"))
SHADED = text("Shaded: |*d*| > *U*.")

_MOST_ABREAST = 8


def by_laboratory(panel: Panel) -> bool:
    """Whether laboratories are the rows, as they are for a few named values."""
    return not panel.numeric and len(panel.places) <= _MOST_ABREAST


def laboratory_tables(
    snapshot: ArtefactSnapshot,
    series: Series | Panel,
    points: Sequence[P],
    key: str,
    what: str,
    cells_at: Callable[[P], Mapping[str, tuple[Cell, ...]]],
    headings: tuple[Text, ...] = D_AND_U,
    note: Text = KEY,
    unit: str | None = None,
    reference: Callable[[P], tuple[Value, Value]] | None = None,
) -> Iterator[Table]:
    """One table for the comparison, and one for its pilot study.

    `unit` ends the caption. `reference` gives the value and U that stand beside each place.
    """
    panel = series if isinstance(series, Panel) else panel_of(snapshot, series)
    unit = in_unit(panel.series) if unit is None else unit
    filled = [(point, cells_at(point)) for point in points]
    blank = (Cell(None),) * len(headings)
    for remark, names in cohorts(snapshot, {name for _, here in filled for name in here}):
        own_key = key + "-pilot-study" * bool(remark)
        if by_laboratory(panel):
            alone = panel.places == ((panel.key, None),)
            first, groups = columns("Laboratory"), ["" if alone else panel.name(p) for p in points]
            rows = tuple(
                row(
                    name,
                    *(cell for _, here in filled for cell in here.get(name, blank)),
                    anchor=anchor(own_key, panel.key, name),
                    title=f"{name}, {panel.title}: {what}",
                )
                for name in names
            )
            if reference:
                pairs = ((*reference(point), *[""] * (len(headings) - 2)) for point in points)
                last = row("Reference value, U", *(cell for pair in pairs for cell in pair))
                rows += (replace(last, ruled=True),)
        else:
            first, groups = panel.column, names
            first += columns(text("*x*~ref~"), text("*U*"), group="Reference") * bool(reference)
            rows = tuple(
                row(
                    panel.label(point),
                    *(reference(point) if reference else ()),
                    *(cell for name in names for cell in here.get(name, blank)),
                    anchor=anchor(own_key, point.series, point.point),
                    title=f"{place(snapshot, point.series, point.point)}: {what}{remark}",
                )
                for point, here in filled
            )
        yield Table(
            anchor=anchor("table", own_key, panel.key),
            caption=text("{}: {}{}{}.", panel.title, what, remark, unit),
            columns=first + tuple(c for group in groups for c in columns(*headings, group=group)),
            rows=rows,
            note=note,
            key_columns=len(first),
        )
