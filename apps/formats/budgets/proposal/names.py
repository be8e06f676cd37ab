"""The roles of the fields that hold no uncertainty: names, units, bands and remarks."""

import re

from apps.formats.budgets import lexicon
from apps.formats.budgets.bands import (
    series_named,
)
from apps.formats.budgets.figures import figure_in
from apps.formats.budgets.proposal.cutting import is_numeric, is_range
from apps.formats.budgets.proposal.headings import FREQUENCY, OF_WORDS, Column
from apps.formats.budgets.wording import coverage_in, is_unit, words
from apps.formats.mapping import UNUSED

_LETTER = re.compile(r"((type?|tipo|тип) ?)?[abав]\W?(类)?|a ?[/+&] ?b")


def settle_words(columns: list[Column], mark: str) -> None:
    """Gives a role to each field of words, and to those of figures that hold no uncertainty."""
    open_ones = [column for column in columns if not column.role]
    names = _names([c for c in open_ones if not c.is_numeric and c.cells], mark)
    first_name = names[0].at if names else -1
    for column in open_ones:
        if column in names:
            column.role = "name"
        elif column.cells and _is_band(column, mark):
            column.role, column.band, column.series = "band", "", ""
            column.unit = column.unit or "".join(FREQUENCY.findall(column.heading)[:1])
        elif column.is_numeric and (
            column.meaning == "unit" or (not column.lines and column.share(is_unit) == 1)
        ):
            column.role = "unit"
        elif column.is_numeric and column.meaning == "distribution":
            is_worded = column.share(lambda text: re.search("[a-zA-Z]", text))
            column.role, column.meaning = "distribution" if is_worded else "", "factor"
        elif column.is_numeric and (column.meaning == "index" or _counts(column, first_name, mark)):
            column.role = "share" if column.share(lambda text: "%" in text) else UNUSED
        elif not column.is_numeric and not _may_hold_figures(column, mark):
            column.role = _of_words(column, first_name)
    taken = set()
    for column in columns:
        if (
            column.role == "unit"
            and any(c.meaning == "sensitivity" and c.at == column.at - 1 for c in columns)
            and column.share(lambda text: "/" in text) > 0.5
        ):
            column.role = "sensitivity-unit"
        if not column.role and _repeats_distribution(column, columns, mark):
            column.role = UNUSED
        if column.role == "unit" and _follows_result(column, columns):
            column.role = "contribution-unit"
        if column.role not in ("", "name", UNUSED) and (column.role, column.scope) in taken:
            column.role = "remark"
        taken.add((column.role, column.scope))


def _names(columns: list[Column], mark: str) -> list[Column]:
    """The first field of distinct words; one for each series, if each has its own."""

    def merit(column: Column) -> float:
        distinct = len(set(column.cells)) / max(len(set(each.cells)) for each in columns)
        wordy = column.share(lambda text: re.search(r"[^\W\d_]{4}|[一-鿿]{2}", text))
        is_other = (
            column.meaning in (*OF_WORDS, "band", "sensitivity")
            or column.share(lambda text: is_range(text, mark)) > 0.5
            or (column.share(lexicon.squared_divisor) > 0.7 and column.meaning != "name")
        )
        is_named = (column.meaning == "name") - 4 * words(column.heading).startswith("quantit")
        return 2 * distinct + wordy + 0.15 * is_named - 3 * is_other - 0.35 * columns.index(column)

    best = max(columns, key=merit, default=None)
    if best is None or merit(best) < 0:
        return []
    return [c for c in columns if c is best or (any(c.scope) and c.lines[-1:] == best.lines[-1:])]


def _is_band(column: Column, mark: str) -> bool:
    if column.meaning == "band":
        return column.share(lambda text: is_range(text, mark) or figure_in(text, mark)) >= 0.6
    in_hertz = column.share(lambda text: text.endswith("Hz")) > 0.9
    is_plain = not column.meaning and not column.band
    return is_plain and (in_hertz or column.share(lambda text: is_range(text, mark)) >= 0.6)


def _counts(column: Column, first_name: int, mark: str) -> bool:
    """Whether it numbers the rows: 1, 2, 3 or 1.1, 1.2, to the left of their names."""
    numbers = [re.fullmatch(r"(\d{1,3})[.)]?((?:\.\d{1,2})*)\.?", text) for text in column.cells]
    keys = [[int(n) for n in re.findall(r"\d+", match[0])] for match in numbers if match]
    rises = len(keys) > 0.8 * len(numbers) and keys == sorted(keys) and keys[0][0] == 1
    return column.at < first_name and column.meaning in ("", "name") and rises


def _may_hold_figures(column: Column, mark: str) -> bool:
    """Mostly words under a heading for figures: its figures still count."""
    if column.meaning in ("", "name", "index", "band", "value", "factor", *OF_WORDS):
        is_unknown = not column.meaning and not column.cells and bool(column.band)
        return is_unknown or (
            not column.meaning and column.share(lambda t: is_numeric(t, mark)) > 0.2
        )
    return (
        not column.cells
        or column.share(lambda text: re.match(r"\W*\d", text)) > 0.2
        or column.meaning == "sensitivity"
    )


def _is_letter(text: str) -> bool:
    return _LETTER.fullmatch(words(text)) is not None


def _of_words(column: Column, first_name: int) -> str:
    if column.meaning in OF_WORDS and column.meaning != "evaluation":
        return column.meaning
    for role, test in (
        ("evaluation", _is_letter),
        ("distribution", lambda text: lexicon.squared_divisor(text) or coverage_in(text)),
        ("unit", lambda text: is_unit(text) and column.at > first_name and not column.meaning),
        ("series", lambda text: len(text) < 20 and series_named(text)),
    ):
        if column.share(test) >= 0.6:
            return role
    return {"value": "estimate", "evaluation": "evaluation"}.get(column.meaning, "remark")


def _repeats_distribution(column: Column, columns: list[Column], mark: str) -> bool:
    """The gravimetry protocols print each distribution's k_a, which divides the variance."""
    named = next((each.cells for each in columns if each.role == "distribution"), [])
    squares = [lexicon.squared_divisor(text) for text in named]
    figures = [figure and figure.number for figure in (figure_in(t, mark) for t in column.cells)]
    return squares == figures and any(square != 1 for square in squares)


def _follows_result(unit: Column, columns: list[Column]) -> bool:
    """Whether the units are those of the contributions, and not of an input."""
    figures = [
        c for c in columns if not c.role and c.meaning not in ("dof", "share", "sensitivity")
    ]
    before = [column for column in figures if column.at < unit.at]
    if len(figures) == 1:
        return figures[0].meaning not in ("standard", "standard-input", "type-a", "type-b") and (
            figures[0].meaning in ("contribution", "")
            and not any(c.meaning == "sensitivity" for c in columns)
        )
    return bool(before) and before[-1].meaning == "contribution" and before[-1].at == unit.at - 1
