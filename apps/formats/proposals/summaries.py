"""Rows that sum up those above them: by their name, or by their figures."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from statistics import median, stdev

from apps.formats import cells
from apps.formats.figures import last_place, number_or_none
from apps.formats.mapped.roles import SUMMARY
from apps.formats.mapping import Use, is_figure
from apps.formats.problems import quote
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
_WORD_AMONG_OTHERS = re.compile(
    r"\b(mean|median|average|k?crv|consensus|estimate|overall)\b|^(ref(erence)?|all\b.*)$",
    re.IGNORECASE,
)
_MOST_SUMMARIES = 4
_MOST_RESULTS = 1000

_Figures = tuple[Decimal, Decimal | None]  # a value and its uncertainty


def mark_by_name(draft: Draft, *naming: str) -> None:
    """The word stands first in its row, or in a field with one of these roles."""
    fields = draft.with_role(*naming)
    for item in () if draft.is_typed else draft.results:
        first = next(filter(None, (draft.view.own(item, at) for at in draft.fields)), "")
        for text in dict.fromkeys([first, *(draft.view.own(item, at) for at in fields)]):
            if text[:1].isdigit() or draft.language.is_name(text):
                continue
            if _WORDS.fullmatch(squash(re.sub(r"[(,\[].*", "", text[:80]))):
                draft.items[item] = Use(SUMMARY)
                break
            if _WORD_AMONG_OTHERS.search(text) and any(map(is_figure, draft.texts(item))):
                cause = f"{quote(text)} seems to be a summary, and is left out"
                draft.items[item] = Use(SUMMARY, question=f"{cause}; confirm, or make it a result")


def mark_by_figures(
    draft: Draft,
    value: int,
    uncertainty: int | None,
    may_be_summary: Callable[[int, list[int], bool], bool],
) -> None:
    """Ask about a row at either end whose value is the mean or the median of the others.

    `may_be_summary` gets the row, those others, and whether its uncertainty sums theirs up too.
    """
    results = draft.results
    if draft.is_typed or not 2 < len(results) <= _MOST_RESULTS:
        return
    mark = draft.view.table.decimal_mark

    def figures(field: int | None) -> list[Decimal | None]:
        texts = ("" if field is None else draft.view.own(item, field) for item in results)
        return [None if cells.is_missing(text) else number_or_none(text, mark) for text in texts]

    values, uncertainties = figures(value), figures(uncertainty)
    rows = {
        item: (x, u)
        for item, x, u in zip(results, values, uncertainties, strict=True)
        if x is not None
    }
    for item in [*results[max(2, len(results) - _MOST_SUMMARIES) :], results[0]]:
        others = [each for each in rows if (each > item if item == results[0] else each < item)]
        if item not in rows or len(others) < 2:
            continue
        (own, own_u), theirs = rows[item], [rows[each] for each in others]
        if not (name := next((name for name, x in _centres(theirs).items() if _is(own, x)), "")):
            continue
        u_too = own_u is None or any(_is(own_u, each) for each in _spreads(theirs))
        if (u_too or item != results[0]) and may_be_summary(item, others, u_too):
            question = f"this is the {name} of the others, and is left out as a summary"
            draft.items[item] = Use(SUMMARY, question=f"{question}; confirm, or make it a result")
            del rows[item]


def _is(printed: Decimal, computed: Decimal) -> bool:
    return abs(printed - computed) <= last_place(printed) * Decimal("0.51")


def _centres(rows: Sequence[_Figures]) -> dict[str, Decimal]:
    values = [x for x, _ in rows]
    centres = {"mean": sum(values, Decimal(0)) / len(values), "median": median(values)}
    if us := _uncertainties(rows):
        weighted = sum(x / u**2 for x, u in zip(values, us, strict=True))
        centres["weighted mean"] = weighted / _weight(us)
    return centres


def _spreads(rows: Sequence[_Figures]) -> list[Decimal]:
    scatter = stdev(x for x, _ in rows)
    spreads = [scatter, scatter / Decimal(len(rows)).sqrt()]
    if us := _uncertainties(rows):
        squares = sum((u**2 for u in us), Decimal(0))
        spreads += [1 / _weight(us).sqrt(), squares.sqrt() / len(us), sum(us, Decimal(0)) / len(us)]
        spreads.append(median(us))
    return spreads


def _uncertainties(rows: Sequence[_Figures]) -> list[Decimal]:
    """Empty unless every row has one."""
    us = [u for _, u in rows if u]
    return us if len(us) == len(rows) else []


def _weight(us: Sequence[Decimal]) -> Decimal:
    return sum((1 / u**2 for u in us), Decimal(0))
