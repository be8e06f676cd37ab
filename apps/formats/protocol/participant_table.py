"""A protocol's own table of participants: institutes, with their instruments and operators."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from apps.formats import cells
from apps.formats.columns import Column, Layout
from apps.formats.problems import quote
from apps.formats.protocol.people import (
    ListedPerson,
    paired,
    read_instrument_names,
    read_people,
    without_note_mark,
)
from apps.formats.reading import MOST_PROBLEMS, Reading, Row
from apps.formats.records import Record, require_rows
from apps.formats.sections import Section, find_sections
from apps.formats.tables import Table
from apps.formats.units import squash

LONGEST_SHORT_NAME = 60
MOST_INSTITUTES = 200

_INSTITUTE = (
    "(participating)?(participants?|labs?|laborator(y|ies)|institutes?|institutions?"
    "|organi[sz]ations?|affiliation)(name)?|nameofinstitut(e|ion)"
)
_LAYOUT = Layout(
    "the participants",
    (
        Column("institute", "Institute", _INSTITUTE, required=True, unless="short_name"),
        Column("short_name", "Short name", "shortname|acronym|abbreviation"),
        Column("full_name", "Full name", "fullname"),
        Column("country", "Country", "(country|economy)((or)?(province|economy|region))?"),
        Column("rmo", "RMO", "rmo|region"),
        Column("nmi_or_di", "NMI or DI", "(is)?nmi((or)?di)?|status", required=True),
        Column("instruments", "Gravimeters", "(absolute)?(gravimeter|instrument|meter)s?(name)?"),
        Column("people", "Operators", "(operator|contact|contactperson|person)s?(names?)?"),
        Column("emails", "E-mail", "(contact|operators?)?e?mails?(address(es)?)?"),
    ),
)
_ROWS_BEFORE_HEADINGS = 50
_BRACKETED = re.compile(r"(.+?) ?\(([^()]+)\)")
_DESCRIBED = ("nmi_or_di", "full_name", "country", "rmo")


@dataclass(frozen=True, kw_only=True)
class ListedInstitute:
    name: str
    nmi_or_di: bool
    full_name: str = ""
    country: str = ""
    rmo: str = ""
    instruments: tuple[str, ...] = ()
    people: tuple[ListedPerson, ...] = ()


def read_participant_table(tables: Sequence[Table]) -> Reading[ListedInstitute]:
    """An institute may have several rows. One that names no institute continues the one above."""
    reading: Reading[ListedInstitute] = Reading()
    found: dict[str, Row[ListedInstitute]] = {}
    for section in _sections(tables, reading):
        for position, heading in enumerate(section.headings):
            if squash(heading) not in ("", "no", "nr") and not section.matches[position]:
                reading.warn(section.problem("this column is not used", position))
        above = None
        for index in section.indices:
            if len(reading.errors) > MOST_PROBLEMS:
                break
            above = _add(Record(section, index, reading), above, found)
    if len(found) > MOST_INSTITUTES:
        reading.error(tables[0].problem(f"it lists more than {MOST_INSTITUTES} institutes"))
    reading.rows = list(found.values())
    return require_rows(tables, reading, "participants")


def _sections(tables: Sequence[Table], reading: Reading[ListedInstitute]) -> Iterator[Section]:
    """All that follows a table's headings is its rows: words such as “NMI” start no new table."""
    heads = [replace(table, grid=table.grid[: _heading_index(table) + 1]) for table in tables]
    for section in find_sections(heads, reading, _LAYOUT):
        whole = next(t for t, head in zip(tables, heads, strict=True) if head is section.table)
        headings = whole.grid[section.heading_index]
        rows = enumerate(whole.grid[section.heading_index :], section.heading_index)
        indices = [index for index, row in rows if any(row) and row != headings]
        yield replace(section, table=whole, indices=indices)


def _heading_index(table: Table) -> int:
    for index, row in enumerate(table.grid[:_ROWS_BEFORE_HEADINGS]):
        if len({match.column.key for match in map(_LAYOUT.match, row) if match}) > 1:
            return index
    return 0


def _add(
    record: Record, above: ListedInstitute | None, found: dict[str, Row[ListedInstitute]]
) -> ListedInstitute | None:
    """Join a row with what is known of its institute, and return that."""
    table = record.section.table
    filled = [text for text in table.grid[record.index] if text]
    is_named = bool(record.raw("institute") or record.raw("short_name"))
    continues = not is_named and any(map(record.raw, ("instruments", "people", "emails")))
    if len(filled) == 1 and table.grid[record.index][0] and _is_note(filled[0], is_named):
        record.reading.warn(record.problem("", f"taken for a note: {quote(filled[0])}"))
        return None
    if continues and above and record.text("country") in ("", above.country):
        name, full_name = above.name, ""
    else:
        name, full_name = _names(record)
    earlier = found.get(cells.fold(name))
    known = earlier.value if earlier else None
    unstated = known and not record.raw("nmi_or_di")
    listed = ListedInstitute(
        name=name,
        nmi_or_di=known.nmi_or_di
        if known and unstated
        else record.read("nmi_or_di", _status, True),
        full_name=" ".join((record.text("full_name") or full_name).split()),
        country=" ".join(record.text("country").split()),
        rmo=record.text("rmo"),
        instruments=tuple(record.read("instruments", read_instrument_names, [])),
        people=tuple(_people(record)),
    )
    if earlier and not record.failed:
        listed = _joined(record, earlier, listed)
    if record.failed:
        return above if continues else None
    row = earlier.row if earlier else record.row
    found[cells.fold(name)] = Row(listed, table.file, table.sheet, row)
    return listed


def _is_note(text: str, is_named: bool) -> bool:
    return not is_named or text[0] in "¹²³⁴⁵⁶⁷⁸⁹*†‡" or text.casefold().startswith("note")


def _names(record: Record) -> tuple[str, str]:
    """The short and the full name, also of `Physikalisch-Technische Bundesanstalt (PTB)`."""
    key = "short_name" if record.raw("short_name") else "institute"
    name = record.read(key, lambda text: cells.read_name(without_note_mark(text)), "")
    full_name = record.text("institute") if key == "short_name" else ""
    if both := _BRACKETED.fullmatch(name):
        short, long = sorted(both.groups(), key=len)
        is_acronym = " " not in short and sum(map(str.isupper, short)) > 1
        if is_acronym and " " in long and len(long) > 2 * len(short):
            name, full_name = short, long
    if len(name) > LONGEST_SHORT_NAME:
        cause = f"{quote(name)} is too long for tables; add its short name in brackets"
        record.error(key, cause)
    return name, full_name


def _status(text: str) -> bool:
    word = without_note_mark(text)
    return word.upper() in ("NMI", "DI") or cells.read_yes_no(word)


def _people(record: Record) -> list[ListedPerson]:
    nobody: list[ListedPerson] = []
    named, addresses = (record.read(key, read_people, nobody) for key in ("people", "emails"))
    if odd := [one.name for one in addresses if not one.email]:
        record.error("emails", f"{quote(odd[0])} is not an e-mail address")
    people = paired(named, addresses)
    if named and any(not one.name for one in people) and any(not one.email for one in people):
        cause = "there are not as many addresses as names, so they are not matched"
        record.warn("emails" if addresses else "people", cause)
    return people


def _joined(record: Record, earlier: Row[ListedInstitute], new: ListedInstitute) -> ListedInstitute:
    old = earlier.value
    for key in _DESCRIBED:
        was, now = getattr(old, key), getattr(new, key)
        if "" not in (was, now) and was != now:
            record.error(
                key,
                f"this differs from row {earlier.row}, which lists {quote(old.name)}; make the "
                "two rows agree",
            )
    return replace(
        old,
        full_name=old.full_name or new.full_name,
        country=old.country or new.country,
        rmo=old.rmo or new.rmo,
        instruments=tuple(dict.fromkeys((*old.instruments, *new.instruments))),
        people=tuple(dict.fromkeys((*old.people, *new.people))),
    )
