"""Rows that sum up those above them: by their name, or by their figures."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from statistics import median, stdev

from apps.formats import cells
from apps.formats.figures import last_place, number_or_none
from apps.formats.mapped.roles import SUMMARY
from apps.formats.mapping import Use
from apps.formats.proposals.draft import Draft
from apps.formats.units import squash

_WORDS = re.compile(
    r"(the)?((un)?weighted|arithmetic|simple|robust|grand|overall|consensus|general[is]+zed)?"
    r"(total|sum|mean|average|avg|median|k?crv|s?crv|ref(erence)?value|consensus)(value)?(k?crv)?"
    r"(of.*)?|keycomparisonreferencevalue|assignedvalue|xref|(standard|std?)dev(iation)?(of.*)?"
    r"|minimum|maximum|range|birgeratio|chi(2|squared?)|χ2|dersimonianlaird|mandelpaule"
    r"|(gewichteter)?mittel(wert)?|referenzwert|moyenne(pondérée)?|m[eé]dian[ea]|m[eé]dia(ponderada)?"
    r"|promedio|среднее.*|медиана|(加权)?平均值?|平均値|průměr|średnia"
)
_MOST_SUMMARIES = 4
_MOST_RESULTS = 1000


def mark_by_name(draft: Draft, *naming: str) -> None:
    """The word stands first in its row, or in a field with one of these roles."""
    fields = draft.with_role(*naming)
    for item in () if draft.is_typed else draft.results:
        texts = [*draft.texts(item)[:1], *(draft.view.own(item, at) for at in fields)]
        for text in dict.fromkeys(texts):
            if text[:1].isdigit() or draft.language.is_name(text):
                continue
            if _WORDS.fullmatch(squash(re.sub(r"[(,\[].*", "", text[:80]))):
                draft.items[item] = Use(SUMMARY)


def mark_by_figures(
    draft: Draft,
    value: int,
    uncertainty: int | None,
    may_be_summary: Callable[[int, list[int], bool], bool],
) -> None:
    """Ask about each last row whose value is the mean or the median of those above.

    `may_be_summary` gets the row, those above, and whether its uncertainty sums theirs up too.
    """
    results = draft.results
    if draft.is_typed or not 2 < len(results) <= _MOST_RESULTS:
        return
    mark = draft.view.table.decimal_mark

    def figures(field: int | None) -> list[Decimal | None]:
        texts = ("" if field is None else draft.view.own(item, field) for item in results)
        return [None if cells.is_missing(text) else number_or_none(text, mark) for text in texts]

    values, uncertainties = figures(value), figures(uncertainty)
    for count in range(max(2, len(results) - _MOST_SUMMARIES), len(results)):
        above = [
            (x, u) for x, u in zip(values[:count], uncertainties, strict=False) if x is not None
        ]
        own, own_u, item = values[count], uncertainties[count], results[count]
        if own is None or len(above) < 2:
            continue
        centres, spreads = _statistics(above)
        name = next((name for name, x in centres.items() if _is(own, x)), "")
        u_too = own_u is None or any(_is(own_u, spread) for spread in spreads)
        if name and may_be_summary(item, results[:count], u_too):
            question = f"this is the {name} of those before it, and is left out as a summary"
            draft.items[item] = Use(SUMMARY, question=f"{question}; confirm, or make it a result")
            values[count] = None


def _is(printed: Decimal, computed: Decimal) -> bool:
    return abs(printed - computed) <= last_place(printed) * Decimal("0.51")


def _statistics(
    rows: Sequence[tuple[Decimal, Decimal | None]],
) -> tuple[dict[str, Decimal], list[Decimal]]:
    values, root = [x for x, _ in rows], Decimal(len(rows)).sqrt()
    centres = {"mean": sum(values, Decimal(0)) / len(values), "median": median(values)}
    spreads = [stdev(values), stdev(values) / root]
    if len(us := [u for _, u in rows if u]) == len(rows):
        weight = sum((1 / u**2 for u in us), Decimal(0))
        centres["weighted mean"] = sum(x / u**2 for x, u in zip(values, us, strict=True)) / weight
        squares = sum((u**2 for u in us), Decimal(0))
        spreads += [1 / weight.sqrt(), squares.sqrt() / len(us), sum(us, Decimal(0)) / len(us)]
        spreads.append(median(us))
    return centres, spreads
