"""Known results, laid out at random as a laboratory might. All figures are made up."""

from dataclasses import dataclass, field
from decimal import Decimal
from itertools import zip_longest

from apps.formats.mapping import Block, SheetMapping, Use
from apps.formats.tables import Table
from apps.formats.units import shift

_FOREIGN = str.maketrans("abcdefghijklmnopqrstuvwxyz", "абцдефгхийклмнопщрстувшжыз")


@dataclass
class Field:
    use: Use
    name: str
    cells: list
    unit: str = ""
    k: str = ""
    group: str = ""


@dataclass
class Part:
    """One table of a sheet."""

    fields: list[Field]
    title: str = ""
    use: Use = field(default_factory=lambda: Use("results"))
    summary: bool = False


def figures(role, name, cells, units, chance, /, k="", **options):
    """In one of the units, each of which is given with its power of ten."""
    unit, power = chance.choice(units)
    shifted = [shift(each, -power) for each in cells]
    return Field(Use(role, unit=unit, k=k, **options), name, shifted, unit, k)


def sheet(parts, kind, chance, foreign=False):
    """The table, and the mapping that a person would give it."""
    comma, across = chance.random() < 0.3, chance.random() < 0.25
    units = chance.choice(["{} / {}", "{} in {}", "{} [{}]", "{} ({})", "line", "cells"])
    merged, grid, spans, blocks = chance.random() < 0.5, [], {}, []

    def word(text):
        return text.lower().translate(_FOREIGN) if foreign else text

    def cell(each, value):
        if not isinstance(value, Decimal):
            return value
        text = f"{value:f}".replace(".", "," if comma else ".")
        return f"{text} {each.unit}" if units == "cells" and each.unit else text

    def heading(each):
        name = word(each.name) + (f" (k = {each.k})" if each.k else "")
        return units.format(name, each.unit) if "{" in units and each.unit else name

    preamble = chance.choice([[], [["Report of results"]], [["Temperature:", "23 °C"], []]])
    for part in parts:
        notes = [*(preamble if not grid else [[]]), *([[word(part.title)]] if part.title else [])]
        fields = part.fields
        groups = [
            word(each.group) if not at or each.group != fields[at - 1].group else ""
            for at, each in enumerate(fields)
        ]
        lines = [groups] if any(groups) else []
        lines.append([heading(each) for each in fields])
        if units == "line" and any(each.unit for each in fields):
            lines.append([each.unit for each in fields])
        roles = ["heading"] * len(lines) + ["result"] * len(fields[0].cells)
        lines += zip(*([cell(each, value) for value in each.cells] for each in fields), strict=True)
        if part.summary:
            mean = next(each for each in fields if each.use.role in ("value", "g"))
            centre = (sum(mean.cells) / len(mean.cells)).quantize(mean.cells[0])
            lines.append(
                [word("Mean"), *(cell(e, centre) if e is mean else "" for e in fields[1:])]
            )
            roles.append("summary")
        top = len(grid) + len(notes)
        place = (lambda i, f: (top + f, i)) if across else (lambda i, f: (top + i, f))  # noqa: B023
        for at, each in enumerate(fields if merged else ()):
            if each.group and not groups[at]:
                spans[place(0, at)] = spans.get(place(0, at - 1), place(0, at - 1))
        items, uses = dict(enumerate(map(Use, roles))), dict(enumerate(e.use for e in fields))
        rows, columns = (uses, items) if across else (items, uses)
        rows = {top + at: use for at, use in rows.items()}
        rows |= dict.fromkeys(range(len(grid), top), Use("unused" if across else "note"))
        blocks.append(Block(table=0, use=part.use, across=across, rows=rows, columns=columns))
        grid += [*notes, *map(list, zip_longest(*lines, fillvalue="") if across else lines)]
    return Table("sheet", grid, spans=spans), SheetMapping(kind, tuple(blocks))
