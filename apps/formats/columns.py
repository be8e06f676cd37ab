"""The columns that a reader looks for, and how a heading is matched to one."""

import re
from dataclasses import dataclass
from functools import cached_property

from apps.formats.units import Quantity, Unit, squash

_BOUNDARY = re.compile(r"(?<=[^\W_])(?![^\W_])")
_ASIDE = re.compile(r"[\s.:]*[/(\[,%°]|\s+in\s", re.IGNORECASE)
_FOOTNOTE = re.compile(r"(?:(?<=[)\]])[¹²³⁴⁵⁶⁷⁸⁹]|[*†‡:])+$")
_LONGEST_HEADING = 200


@dataclass(frozen=True)
class Column:
    key: str
    heading: str  # as KeyComp writes it
    spelling: str  # a pattern for the squashed heading, without its unit
    required: bool = False
    unless: str = ""  # the key of a column that can stand in for this required one
    numeric: bool = False
    quantity: Quantity | None = None
    assumed_unit: str = ""  # where a heading should name its unit: what is taken if it does not
    usual: bool = True  # False for another way to give what a usual column holds
    repeats: bool = False

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        return re.compile(self.spelling)


@dataclass(frozen=True)
class Match:
    """A heading understood as a column, with whatever follows its name."""

    column: Column
    heading: str
    aside: str
    unit: Unit | None
    # 0: the column's own heading; 1: another spelling; 2: followed by words not understood.
    doubt: int


@dataclass(frozen=True)
class Layout:
    """One kind of table."""

    name: str
    columns: tuple[Column, ...]

    @cached_property
    def _opening(self) -> re.Pattern[str]:
        return re.compile("|".join(f"(?:{column.spelling})" for column in self.columns))

    @cached_property
    def has_numbers(self) -> bool:
        return any(each.required and (each.numeric or each.quantity) for each in self.columns)

    def missing(self, keys: set[str]) -> list[Column]:
        return [c for c in self.columns if c.required and not {c.key, c.unless} & keys]

    def match(self, heading: str) -> Match | None:
        """The column whose name is the longest start of the heading."""
        if len(heading) > _LONGEST_HEADING or not self._opening.match(squash(heading)):
            return None
        text = _FOOTNOTE.sub("", heading).strip()
        found = []
        for boundary in reversed(list(_BOUNDARY.finditer(text))):
            name, aside = squash(text[: boundary.start()]), text[boundary.start() :]
            for column in self.columns:
                if not column.pattern.fullmatch(name):
                    continue
                unit = column.quantity.unit(aside) if column.quantity else None
                if unit or not squash(aside):
                    doubt = int(text != column.heading)
                    found.append(Match(column, heading, aside if unit else "", unit, doubt))
                elif _ASIDE.match(aside):
                    found.append(Match(column, heading, aside.strip(), None, 2))
        return min(found, key=lambda match: match.doubt, default=None)

    @property
    def headings(self) -> list[str]:
        return [column.heading for column in self.columns if column.usual]


INSTRUMENT = "(absolute)?(gravimeter|gravimetre|instrument|meter)(name|id)?"
SITE = "(site|pier|pillar|station)(name|code|id|no)?"
PARTICIPANT = "(participant|lab|laboratory|institute|institution|nmi|acronym)(name)?"
SERIES = Column("series", "series", "series(key|name)?|measurand", required=True)
POINT = Column("point", "point", "points?|frequency|freq|f", required=True, numeric=True)
