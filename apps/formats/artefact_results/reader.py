"""Reading and writing one laboratory's results."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from functools import partial
from typing import Any

from apps.formats import cells
from apps.formats.artefact_results import slips
from apps.formats.artefact_results.context import ArtefactContext
from apps.formats.artefact_results.groups import groups_of
from apps.formats.artefact_results.placing import ResultRecord, series_of
from apps.formats.artefact_results.proposal import propose_results
from apps.formats.artefact_results.roles import VOCABULARY
from apps.formats.artefact_results.wording import heading_parser
from apps.formats.columns import Column, Layout
from apps.formats.date_order import settle_date_order
from apps.formats.mapped import measurements
from apps.formats.mapped import reading as mapped
from apps.formats.mapped.sections import MappedSection, line_name, problem_of
from apps.formats.mapping import BlockView, SheetMapping
from apps.formats.problems import quote
from apps.formats.reading import Reading
from apps.formats.records import Record, require_rows
from apps.formats.tables import Table, write_csv
from apps.metrology.artefact.snapshot import Result

# By field, for a form in which results are typed: see `tables.typed_table`.
HEADINGS = {key: key for key in ("series", "point", "value", "U", "k")}

VALUE = Column("value", "value", "(measured)?(value|result)|x", required=True, numeric=True)
_U = Column("U", "U", "u", required=True, numeric=True)


def read_results(
    tables: Sequence[Table],
    participant: str,
    context: ArtefactContext | None = None,
    date_order: cells.DateOrder | None = None,
    mapping: SheetMapping | None = None,
) -> Reading[Result]:
    """The results in the tables. A row with no value and no U is one left out. Never raises."""
    context = context or ArtefactContext()
    return mapped.read_with(
        mapping,
        partial(propose_results, tables, context),
        lambda chosen: apply_results(tables, chosen, participant, context, date_order),
    )


def apply_results(
    tables: Sequence[Table],
    mapping: SheetMapping,
    participant: str,
    context: ArtefactContext,
    date_order: cells.DateOrder | None = None,
) -> Reading[Result]:
    """The results under a mapping. Raises `ReadError` if it is not for such tables."""
    reading: Reading[Result] = Reading()
    views = mapped.begin(tables, mapping, VOCABULARY, reading)
    sections = [section for view in views for section in _sections(view, context, reading)]
    settle_date_order(sections, ["date"], date_order)
    seen: dict[Any, Record] = {}
    rows, wanted = [], _wanted(context)
    for section in sections:
        figures = [section.positions["value"], *section.with_role(*measurements.UNCERTAINTIES)]
        for record in mapped.mapped_records(section, reading, ResultRecord):
            if all(map(cells.is_missing, map(record.raw, figures))):
                continue
            result = _result(record, participant, context, wanted)
            what = "this series" if result.point is None else "this point of this series"
            record.unique("point", (result.series, result.point), seen, what)
            record.keep(result)
            rows.append((record, result))
    slips.check_together(rows, context, reading)
    return require_rows(tables, reading, "results")


def _sections(
    view: BlockView, context: ArtefactContext, reading: Reading[Result]
) -> Iterator[MappedSection]:
    """One for each field of values."""
    mapped.note_columns(view, reading)
    fields, parser = view.block.fields, heading_parser(context)
    groups, scopes = groups_of(fields), dict[tuple[str, str], int]()
    grouped = {at for positions in groups.values() for at in positions}
    for at, own in fields.items():
        if groups and at not in grouped and own.role in measurements.FIGURES:
            cause = (
                f"this belongs to {quote(own.series or own.name)}, but no values do; correct its "
                "series or name, or mark it “not used”"
            )
            reading.error(problem_of(view, view.field_line(at), cause))
    for value, positions in (groups or {-1: list(fields)}).items():
        use = fields.get(value)
        series, point = context.columns
        if (use and use.name) or all(item.name for item in view.block.items.values()):
            point = replace(point, required=False, usual=False)
        point = replace(point, heading=context.point_name or "point")
        layout = Layout("results", (replace(series, usual=False), point, VALUE, _U))
        section = mapped.section_of(view, layout, parser, positions, measurements.STAND_INS)
        if use and (first := scopes.setdefault((use.series, use.name), value)) != value:
            other = line_name(view, view.field_line(first))
            cause = (
                f"this and {other} both hold values; give each its series, or give one of them "
                "another role"
            )
            reading.error(section.problem(cause, value))
        elif mapped.has_its_columns(section, reading, repeating=("series", "U", "u")):
            section.settle_decimal_mark(*measurements.FIGURES, "point", "dof")
            yield section


def _wanted(context: ArtefactContext) -> dict[str | None, measurements.Wanted]:
    """By the key of a series. None stands for one that the protocol does not have."""
    return {None: measurements.Wanted()} | {
        each.key: measurements.Wanted(
            unit=each.unit, relative=each.relative, periodic=each.period is not None
        )
        for each in context.series
    }


def _result(
    record: ResultRecord,
    participant: str,
    context: ArtefactContext,
    wanted: Mapping[str | None, measurements.Wanted],
) -> Result:
    key, series = series_of(record, context)
    point = context.point(record, key)
    value, U, k = measurements.read_measurement(record, wanted[key if series else None])
    day = _date(record, key in context.dated_series)
    result = Result(
        participant=participant,
        series=key,
        point=point,
        value=value,
        U=U,
        k=k,
        measured_on=day,
        dof=record.dof("dof") if record.raw("dof") else None,
    )
    slips.check_result(record, result, series)
    return result


def _date(record: ResultRecord, needed: bool) -> date | None:
    """The middle of a range. One that cannot be read is a question, since it is optional."""
    section, reading, text = record.section, record.reading, record.raw("date")
    if cells.is_missing(text):
        if needed:
            cause = "a date is needed: results are corrected for drift, and the circulation "
            record.error("date", cause + "has no measuring weeks for your laboratory")
        return None
    try:
        first, last = cells.read_date_range(text, section.date_order)
    except cells.CellError as error:
        reading.needs_date_order |= isinstance(error, cells.AmbiguousDateError)
        if needed or section.is_typed:
            record.error("date", str(error))
        else:
            line = section.view.field_line(section.positions["date"])
            cause = f"in {section.line_name(record.index)}, {error}; or mark this “not used”"
            section.ask_about(reading, line, cause)
        return None
    return first + (last - first) // 2


def write_results(results: Iterable[Result]) -> bytes:
    """With no column for points, dates or degrees of freedom if no result has one."""
    rows = [
        [each.series, each.point, each.value, each.U, each.k, each.measured_on, each.dof]
        for each in results
    ]
    columns = zip([*HEADINGS, "date", *["dof"] * bool(rows)], *rows, strict=True)
    kept = [each for each in columns if not rows or any(cell is not None for cell in each[1:])]
    return write_csv(zip(*kept, strict=True))
