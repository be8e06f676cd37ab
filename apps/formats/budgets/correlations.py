"""Correlations between rows: in two columns beside them, or in a table of their own."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from apps.formats.budgets.figures import read_figure
from apps.formats.budgets.scopes import Scope
from apps.formats.cells import CellError, fold, is_missing
from apps.formats.mapping import BlockView
from apps.formats.problems import ReadError, quote
from apps.metrology.budget import BudgetRow, Correlation
from apps.metrology.errors import InputError


def correlations_in(
    scopes: Sequence[Scope], matrices: Sequence[BlockView], rows: Sequence[BudgetRow]
) -> tuple[Correlation, ...]:
    """Raises `ReadError`."""
    sources = [(scope.view, scope.items) for scope in scopes if "correlation" in scope.by_role]
    sources += [(view, tuple(view.block.items)) for view in matrices]
    names = _names(scopes, rows) if sources else {}
    found: dict[frozenset[str], Correlation] = {}
    for view, items in sources:
        for item, at, first, second in _pairs(view, items):
            try:
                r = read_figure(view.text(item, at), view.table.decimal_mark)
                number = r.number / 100 if r.unit == "%" else r.number
                if number and not (number == 1 and fold(first) in ("", fold(second))):
                    _add(found, names, first, second, number)
            except (CellError, InputError) as error:
                raise ReadError(view.problem(item, at, str(error))) from None
    return tuple(found.values())


def _names(scopes: Sequence[Scope], rows: Sequence[BudgetRow]) -> dict[str, str]:
    """A row is known by its name, or by a number or symbol beside it that no other row has."""
    others: dict[str, set[str]] = {}
    for scope in scopes:
        view = scope.view
        for item in view.items_with("component"):
            for at in view.fields_with("remark", "unused"):
                others.setdefault(fold(view.own(item, at)), set()).add(scope.name(item))
    known = {text: names.pop() for text, names in others.items() if text and len(names) == 1}
    return known | {fold(row.name): row.name for row in rows}


def _pairs(view: BlockView, items: Sequence[int]) -> Iterator[tuple[int, int, str, str]]:
    """The place of each coefficient, and its two names. In a matrix, the second is the heading."""
    names, partners = view.fields_with("name"), view.fields_with("correlated-with")
    for item in items:
        for at in view.fields_with("correlation"):
            if view.block.items[item].role == "component" and not is_missing(view.text(item, at)):
                first = view.text(item, names[0]) if names else ""
                yield (
                    item,
                    at,
                    first,
                    view.text(item, partners[0]) if partners else view.heading(at),
                )


def _add(
    found: dict[frozenset[str], Correlation],
    names: dict[str, str],
    first: str,
    second: str,
    r: Decimal,
) -> None:
    for name in (first, second):
        if fold(name) not in names:
            raise CellError(
                f"a correlation needs two rows, and none is named {quote(name)}; use a row's name "
                "from the budget"
            )
    new = Correlation(first=names[fold(first)], second=names[fold(second)], r=r)
    if (was := found.setdefault(frozenset((new.first, new.second)), new)).r != r:
        raise CellError(
            f"this correlation is {r} here, and {was.r} the other way round; make the two the same"
        )
