"""The project report of Micro-g LaCoste's `g` software, as one row of Annex B."""

import re
from datetime import datetime, timedelta
from decimal import Decimal

from apps.formats import cells
from apps.formats.problems import Problem, ReadError, quote
from apps.formats.tables.grid import Table

G_REPORT = "g project report"

_OPENING = re.compile(r"\s*Micro-?g\b.{0,40}Processing Report", re.IGNORECASE)
_SECTIONS = {
    *("station data", "instrument data", "processing results", "acquisition settings"),
    *("gravity corrections", "uncertainties", "comments"),
}
_STATION, _RESULTS, _SETTINGS = "station data", "processing results", "acquisition settings"
_MEASURE = re.compile(r"([-+−]?[0-9][0-9.,]{0,30})\s*(.*)")
_SECONDS = {"s": 1, "sec": 1, "min": 60, "h": 3600, "hr": 3600}
_MOST_LINES = 2_000
_LONGEST_PROJECT = 86_400 * 60


def is_g_report(text: str) -> bool:
    return bool(_OPENING.match(text[:500]))


class _Report:
    """The lines by section, since “Transfer Height” and “Gradient” each appear in two."""

    def __init__(self, text: str, name: str) -> None:
        self.name, self.problems = name, list[Problem]()
        self.lines: dict[tuple[str, str], tuple[int, str]] = {}
        section = ""
        for number, line in enumerate(re.split(r"\r*\n|\r", text, maxsplit=_MOST_LINES), 1):
            label, _, value = line[:300].partition(":")
            label = cells.fold(label)
            if label in _SECTIONS and not value.strip():
                section = label
            elif section != "comments":
                self.lines.setdefault((section, label), (number, value.strip()))
            if number > 1 and label == "project name" and section:
                self.fail(number, "a second report starts here; give each its own file")

    def fail(self, row: int | None, cause: str) -> None:
        self.problems.append(Problem(file=self.name, row=row, cause=cause))

    def text(self, section: str, label: str) -> str:
        return self.lines.get((section, label.lower()), (0, ""))[1]

    def needed(self, section: str, label: str) -> str:
        if not self.text(section, label):
            self.fail(None, f"the report has no {quote(label)} under {quote(section.title())}")
        return self.text(section, label)

    def measure(self, section: str, label: str) -> tuple[Decimal, str]:
        """A number and its unit. The software never groups digits."""
        text = self.needed(section, label)
        match = _MEASURE.fullmatch(text)
        try:
            number = cells.read_number(match[1].replace(",", ".") if match else text or "0")
        except cells.CellError as error:
            self.fail(self.lines[section, label.lower()][0], f"{label}: {error}")
            return Decimal(0), ""
        # The software writes only µGal, whatever a code page has since made of the µ.
        return number, re.sub(r"^[^\sA-tv-z]*Gal", "µGal", match[2]) if match else ""

    def seconds(self, label: str) -> float:
        value, unit = self.measure(_SETTINGS, label)
        if unit and unit.lower() not in _SECONDS:
            self.fail(self.lines[_SETTINGS, label.lower()][0], f"unknown unit {quote(unit)}")
        return float(value) * _SECONDS.get(unit.lower(), 1)


def read_g_report(text: str, name: str) -> Table:
    report = _Report(text, name)
    sets = report.measure(_RESULTS, "Number of Sets Processed")[0]
    drops = report.measure(_RESULTS, "Number of Drops/Set")[0]
    meter = (report.needed("instrument data", label) for label in ("Meter Type", "Meter S/N"))
    start, end = _occupation(report, int(drops))
    row = {
        "Start": f"{start:%Y-%m-%d %H:%M:%S}",
        "End": f"{end:%Y-%m-%d %H:%M:%S}",
        "Gravimeter": "-".join(meter),
        "Operator": report.text("", "Operator"),
        "Site": report.text(_STATION, "Name") or report.needed(_STATION, "Site Code"),
        "#sets, #drops": f"{sets}, {drops}",
    }
    for section, label in (
        (_RESULTS, "Gravity"),
        (_STATION, "Transfer Height"),  # where the value belongs, not the “Actual Height”
        (_STATION, "Gradient"),
        (_RESULTS, "Total Uncertainty"),
    ):
        value, unit = report.measure(section, label)
        row[f"{label} / {unit}"] = cells.StoredNumber(value)
    if report.problems:
        raise ReadError(*report.problems)
    cause = (
        "the report gives the middle of the measurement, so the start and the end come from its "
        "number of sets and their intervals; its “Total Uncertainty” is taken as the standard "
        "uncertainty: check both"
    )
    warnings = (Problem(file=name, cause=cause),)
    return Table(
        name, [list(row), list(row.values())], title=G_REPORT, first_row=0, warnings=warnings
    )


def _occupation(report: _Report, drops: int) -> tuple[datetime, datetime]:
    day, clock = report.needed(_RESULTS, "Date"), report.needed(_RESULTS, "Time")
    listed = [int(n) for n in re.findall("[0-9]{1,5}", report.text(_RESULTS, "Set #s Processed"))]
    count = int(report.measure(_RESULTS, "Number of Sets Processed")[0])
    if len(listed) != count:
        listed = list(range(1, min(count, _MOST_LINES) + 1))
    if report.text(_SETTINGS, "Sequence Interval"):  # an A10 measures in pairs: red, then blue
        sequence, blue = report.seconds("Sequence Interval"), report.seconds("Red/Blue Interval")
        starts = [(number - 1) // 2 * sequence + (number - 1) % 2 * blue for number in listed]
    else:
        interval = report.seconds("Set Interval")
        starts = [(number - 1) * interval for number in listed]
    starts = starts or [0]
    length = drops * report.seconds("Drop Interval")
    middle = sum(starts) / len(starts) + length / 2
    offsets = (min(starts) - middle, max(starts) + length - middle)
    if max(map(abs, offsets)) > _LONGEST_PROJECT:
        report.fail(None, "the sets and their intervals add up to an impossibly long time")
    if report.problems:
        return datetime.max, datetime.max  # noqa: DTZ901
    try:
        moment = cells.read_moment(f"{day} {clock}", "month-first")
    except cells.CellError as error:
        report.fail(report.lines[_RESULTS, "date"][0], str(error))
        raise ReadError(*report.problems) from None
    return moment + timedelta(seconds=offsets[0]), moment + timedelta(seconds=offsets[1])
