"""Reading the answers to Annex A, from a form or from its Word table."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal

from apps.formats import cells
from apps.formats.annex_a.fields import GRAVIMETER_FIELDS, HEIGHT, Field
from apps.formats.problems import Problem, quote
from apps.formats.reading import Reading, Row
from apps.formats.tables import Cell, Table
from apps.formats.units import LENGTH, shift, squash
from apps.metrology.network.snapshot import Instrument

_POSSIBLE_HEIGHT = (Decimal("0.03"), 5)
_HEIGHT = re.compile(
    r"(?:[~≈]|about|approx\w*\.?|ca?\.)? ?([0-9.,]+(?:e[+-]?[0-9]+)?) ?([a-z]*)\.?"
)
_LEAST_FIELDS = 2


def read_reference_height(text: str, unit: str = "m") -> Decimal | None:
    """In m, from `1.21`, `about 1,21 m` or `121 cm`; None if not stated. Raises `CellError`."""
    if cells.is_missing(text):
        return None
    match = _HEIGHT.fullmatch(cells.fold(cells.read_text(text))[:100])
    known = LENGTH.unit(match[2] or unit) if match else None
    if not match or not known:
        raise cells.CellError(f"{quote(text)} is not a height; write it like 1.21 m")
    # No gravimeter is a thousand metres tall, so in metres a comma is a decimal mark.
    mark = "," if "," in match[1] and not known.power else ""
    height = shift(cells.read_number(match[1], mark), known.power)
    if not _POSSIBLE_HEIGHT[0] <= height <= _POSSIBLE_HEIGHT[1]:
        raise cells.CellError(
            f"{quote(text)} means {height:f} m, which is impossible: check its unit"
        )
    return height


def describe_instrument(name: str, institute: str, answers: Mapping[str, str]) -> Instrument:
    """An instrument from the answers to `GRAVIMETER_FIELDS`. Raises `CellError` for the height."""
    return Instrument(
        name=name,
        institute=institute,
        model=answers.get("model", ""),
        reference_height_m=read_reference_height(answers.get(HEIGHT, "")),
        annex_a={
            key: text for key, text in answers.items() if text and key not in ("model", HEIGHT)
        },
    )


def read_annex_a(
    tables: Sequence[Table], fields: Sequence[Field] = GRAVIMETER_FIELDS
) -> Reading[dict[str, str]]:
    """The answers by key, as a form's initial values: one set for each column of answers.

    An answer that is missing or unclear is only a warning, since the form will ask for it.
    """
    reading: Reading[dict[str, str]] = Reading()
    for table in tables:
        rows = list(table.rows())
        labels = [_label(row, fields) for row in rows]
        if len({label[0].key for label in labels if label}) < _LEAST_FIELDS:
            continue
        first = next(index for index, label in enumerate(labels) if label)
        left = min(label[1].column for label in labels if label)
        for position in range(left, len(rows[0])):
            answers: dict[str, str] = {}
            for row, label in zip(rows[first:], labels[first:], strict=True):
                if label is None or position >= label[1].column:
                    _answer(answers, label, row[left - 1], row[position], reading)
            if answers:
                reading.rows.append(Row(answers, table.file, table.sheet, rows[first][0].row))
                for field in fields:
                    if field.required and field.key not in answers:
                        cause = f"no {quote(field.label)} is given; fill it in on the form"
                        reading.warn(table.problem(cause, column=position + 1))
    if not reading.rows:
        example = f"{quote(fields[0].label)} and {quote(fields[1].label)}"
        cause = f"found no table with labels such as {example}, and their answers beside them"
        reading.error(Problem(file=tables[0].file, cause=cause))
    return reading


def _label(row: list[Cell], fields: Sequence[Field]) -> tuple[Field, Cell] | None:
    cell = next((cell for cell in row if re.search(r"[^\W\d]", cell.text)), row[0])
    label = squash(cell.text[:200]).lstrip("0123456789")
    return next(((field, cell) for field in fields if re.match(field.spelling, label)), None)


def _answer(
    answers: dict[str, str],
    label: tuple[Field, Cell] | None,
    question: Cell,
    cell: Cell,
    reading: Reading[dict[str, str]],
) -> None:
    key = label[0].key if label else "other"
    try:
        text = cells.read_text(cell.text)
        if key == HEIGHT:
            unit = re.search(r"[/(\[] ?(?:in )?([cm]?m)\b", question.text)
            height = read_reference_height(text, unit[1] if unit else "m")
            text = "" if height is None else f"{height:f}"
    except cells.CellError as error:
        reading.warn(cell.problem(str(error)))
        return
    if text and label is None:
        text = f"{' '.join(question.text.split()).rstrip(':')}: {text}"
    if text:
        separator = "\n" if key == "other" else "; "
        answers[key] = (
            f"{answers[key]}{separator}{text}" if key in answers and key != HEIGHT else text
        )
