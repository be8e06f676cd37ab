"""The workbook that a participant downloads, fills in and uploads again."""

import io
from collections.abc import Mapping, Sequence
from datetime import UTC, date, datetime
from decimal import Decimal
from functools import cache

import xlsxwriter

from apps.formats import artefact_results
from apps.formats.annex_b import CORRECTION_HEADINGS, NetworkContext
from apps.formats.annex_b.writer import corrections_table, results_table
from apps.formats.artefact_results import ArtefactContext
from apps.formats.tables.delimited import Value
from apps.metrology.artefact.snapshot import Result
from apps.metrology.network.snapshot import Observation

Rows = Sequence[Sequence[Value]]

_DIGITS_IN_A_CELL = 13
_TEXT_HEADINGS = ("Time", "Gravimeter", "Operator", "Site", "#sets", "series")
_HEADING_ROW = 3


def annex_b_workbook(
    context: NetworkContext, title: str, observations: Sequence[Observation] = ()
) -> bytes:
    """The observations so far, and a row for each other occupation that the timetable has.

    Without a timetable, there is a row for each of the participant's instruments on each site.
    """
    planned: list[tuple[date | None, str, str]] = []
    for instrument in context.instruments:
        slots = [slot for slot in context.schedule if slot.instrument == instrument.name]
        planned += sorted((slot.night, instrument.name, slot.site) for slot in slots) or [
            (None, instrument.name, site) for site in context.sites
        ]
    done = {(each.instrument, each.site) for each in observations}
    results = results_table(observations)
    results += [
        [day, None, name, None, site] for day, name, site in planned if (name, site) not in done
    ]
    corrections = corrections_table(observations)
    if not corrections[1:]:
        places = dict.fromkeys((row[2], row[4]) for row in results[1:])
        corrections = [list(CORRECTION_HEADINGS), *([None, None, n, None, s] for n, s in places)]
    return _workbook(
        title,
        {
            "Results": (
                "One row for each occupation. Times are in UTC, like 16:30 - 10:20. "
                "A single time is the mean time. A row with no result is left out.",
                results,
            ),
            "Applied corrections": (
                "What is already applied to the results. "
                "A date is needed only where a gravimeter was on a site twice.",
                corrections,
            ),
        },
    )


def results_workbook(
    context: ArtefactContext,
    title: str,
    results: Sequence[Result] = (),
    dated: bool = False,
    with_dof: bool = False,
) -> bytes:
    """A row for each value that the protocol asks for, with the results so far."""
    given = {(result.series, result.point): result for result in results}
    headings = artefact_results.HEADINGS.copy()
    if not context.has_points:
        del headings["point"]
    elif context.point_unit:
        headings["point"] += f" / {context.point_unit}"
    if with_dof or any(result.dof for result in results):
        headings["dof"] = "degrees of freedom"
    if dated or any(result.measured_on for result in results):
        headings["measured_on"] = "date"
    rows: list[list[Value]] = [[*headings.values(), "unit of the value", "unit of the uncertainty"]]
    for series in context.series:
        units = [series.unit, "% of the value" if series.relative else series.unit]
        for point in context.points_of(series.key):
            own = given.get((series.key, point))
            empty: dict[str, Value] = {"series": series.key, "point": point, "k": 2}
            rows.append([*(getattr(own, key, empty.get(key)) for key in headings), *units])
    advice = (
        "U is the expanded uncertainty, k its coverage factor. "
        "Leave empty what you did not measure."
    )
    return _workbook(title, {"Results": (advice, rows)})


def _workbook(title: str, sheets: Mapping[str, tuple[str, Rows]]) -> bytes:
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as workbook:
        workbook.set_properties(
            {"created": datetime(2000, 1, 1, tzinfo=UTC)}
        )  # the same bytes each time
        heading_style = workbook.add_format(
            {
                "bold": True,
                "text_wrap": True,
                "align": "center",
                "valign": "vcenter",
                "bg_color": "#E8EEF4",
                "bottom": 1,
            }
        )
        style = cache(lambda code: workbook.add_format({"num_format": code, "align": "center"}))
        for name, (advice, (headings, *rows)) in sheets.items():
            sheet = workbook.add_worksheet(name)
            sheet.write_string(0, 0, title, workbook.add_format({"bold": True, "font_size": 13}))
            sheet.write_string(1, 0, advice)
            sheet.set_row(_HEADING_ROW, 48 if len(headings) > 7 else 32)
            sheet.freeze_panes(_HEADING_ROW + 1, 0)
            sheet.set_landscape()
            sheet.fit_to_pages(1, 0)
            for column, heading in enumerate(map(str, headings)):
                # As text, so that the program makes no date of 2/1500 and no formula of a name.
                code = "@" if heading.startswith(_TEXT_HEADINGS) else "General"
                code = "0.0#" if heading[:2] == "g@" else code
                code = "yyyy-mm-dd" if heading.lower() == "date" else code
                sheet.set_column(column, column, 16, style(code))
                sheet.write_string(_HEADING_ROW, column, heading, heading_style)
            for index, row in enumerate(rows, _HEADING_ROW + 1):
                for column, value in enumerate(row):
                    if isinstance(value, date):
                        sheet.write_datetime(index, column, value, style("yyyy-mm-dd"))
                    elif isinstance(value, Decimal | int) and (code := _number_format(value)):
                        sheet.write_number(index, column, float(value), style(code))
                    elif value not in (None, ""):
                        sheet.write_string(index, column, str(value), style("@"))
    return output.getvalue()


def _number_format(value: Decimal | int) -> str:
    """The format that shows the typed digits; empty if only text can keep them."""
    _, digits, exponent = Decimal(value).as_tuple()
    if len(digits) > _DIGITS_IN_A_CELL or not -15 <= int(exponent) <= 0:
        return ""
    return "0." + "0" * -int(exponent) if exponent else "General"
