"""A long table in KeyComp's own layout, as every data package has: a few rows stand for all."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from apps.formats.artefact_results.context import ArtefactContext
from apps.formats.artefact_results.wording import point_names
from apps.formats.cells import fold
from apps.formats.mapped.roles import RESULT
from apps.formats.mapping import HEADING, SheetMapping, Use, is_figure
from apps.formats.tables import Table

_HEADINGS = ["series", "point", "value", "U", "k"]
_DIGITS = r"[0-9]{1,20}(?:\.[0-9]{1,20})?"
_NUMBER = re.compile(f"-?{_DIGITS}")
_FIGURES = re.compile(f"{_DIGITS} -?{_DIGITS} {_DIGITS} {_DIGITS}")
_FEWEST_ROWS = 20
_RESULT = Use(RESULT)


def abridged_proposal(
    tables: Sequence[Table],
    context: ArtefactContext,
    propose: Callable[[Sequence[Table], ArtefactContext], SheetMapping],
) -> SheetMapping | None:
    """What `propose` gives for all the rows, from one of each series. None for other tables."""
    if len(tables) != 1 or not _is_uniform(table := tables[0], context):
        return None
    sample = list({row[0]: row for row in table.grid[1:]}.values())
    mapping = propose([replace(table, grid=[table.grid[0], *sample])], context)
    if [list(each.rows.values()) for each in mapping.blocks] != [_uses(len(sample))]:
        return None
    rows = dict(enumerate(_uses(len(table.grid) - 1)))
    return replace(mapping, blocks=(replace(mapping.blocks[0], rows=rows),))


def _uses(results: int) -> list[Use]:
    return [Use(HEADING), *[_RESULT] * results]


def _is_uniform(table: Table, context: ArtefactContext) -> bool:
    """Each row is a series' key and four bare figures, none of which could be a name."""
    if len(table.grid) <= _FEWEST_ROWS or list(table.grid[0]) != _HEADINGS:
        return False
    if table.spans or table.merged or table.struck or table.hidden_rows or table.hidden_columns:
        return False
    names = (name for each in context.series for name in (each.key, each.artefact, each.quantity))
    if point_names(context) or any(_NUMBER.fullmatch(fold(name)) for name in names):
        return False
    keys = {each.key for each in context.series if not is_figure(each.key)}
    return all(
        len(row) == len(_HEADINGS) and row[0] in keys and _FIGURES.fullmatch(" ".join(row[1:]))
        for row in table.grid[1:]
    )
