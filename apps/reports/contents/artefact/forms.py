"""The annexes of an artefact comparison's protocol: three forms."""

from decimal import Decimal

from apps.formats.annex_a import CALIBRATION_SYSTEM_FIELDS
from apps.formats.artefact_results import HEADINGS
from apps.formats.budgets import blank_headings
from apps.metrology.artefact.points import Point
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.reports.contents.artefact.panels import has_points, panels
from apps.reports.contents.forms import budget_rules, description_form, form
from apps.reports.document.blocks import Block, Subheading, paragraph
from apps.reports.document.report import Section
from apps.reports.document.text import plain

_MOST_BANDS = 4


def forms(snapshot: ArtefactSnapshot) -> tuple[Section, ...]:
    description = (
        paragraph("Attach the signed calibration report to this description."),
        description_form(CALIBRATION_SYSTEM_FIELDS),
    )
    pointed = has_points(snapshot)
    dated = " The date of each measurement is needed to correct for the artefact's drift."
    results: list[Block] = [
        paragraph(
            "Give each value with its expanded uncertainty *U* and the coverage factor *k*.{} "
            "Leave the row of a {} that you did not measure as it is.",
            *(dated * bool(snapshot.drift), "point" if pointed else "series"),
        )
    ]
    quantities: dict[str, tuple[str, set[Point]]] = {}
    for panel in panels(snapshot):
        series, single = panel.series, panel.places[0][1] is None
        unit = "%" if series.relative else series.unit
        for each in panel.members:
            quantities.setdefault(each.quantity, (unit, set()))[1].update(snapshot.points_of(each))
        units = f": values in {series.unit}, U in {unit}" if series.unit else ""
        headings = [name for key, name in HEADINGS.items() if not (single and key == "point")]
        if snapshot.drift and any(snapshot.drift.corrects(each.key) for each in panel.members):
            headings.append("date")
        results.append(Subheading(plain(panel.title + units)))
        results.append(form(headings, [where[: 1 if single else 2] for where in panel.places]))
    bands = {name: _bands(snapshot, points) for name, (_, points) in quantities.items()}
    budgets: list[Block] = [*budget_rules(snapshot)]
    if any(bands.values()):
        budgets.append(
            paragraph(
                "Each band of points has a column of contributions, as standard uncertainties. "
                "Change the bands in the headings to suit your system."
            )
        )
    for name, (unit, _) in quantities.items():
        budgets.append(Subheading(plain(f"Budget of the {name}")))
        budgets.append(
            form(blank_headings(bands[name], unit if bands[name] else unit or "1"), blank=8)
        )
    return (
        Section("annex-a", "Description of the calibration system", description, kind="annex"),
        Section("annex-b", "Measurement results", tuple(results), kind="annex"),
        Section("annex-c", "Uncertainty budgets", tuple(budgets), kind="annex"),
    )


def _bands(snapshot: ArtefactSnapshot, measured: set[Point]) -> list[str]:
    """Runs of about equally many points, which together cover them all. Names have no bands."""
    points = sorted(point for point in measured if isinstance(point, Decimal))
    if len(points) < len(measured):
        return []
    count = max(1, min(_MOST_BANDS, len(points) // 10))
    edges = [points[(len(points) - 1) * place // count] for place in range(count + 1)]
    return [
        f"{'>' * bool(place)}{edges[place]:f} - {edges[place + 1]:f} {snapshot.point_unit}".strip()
        for place in range(count)
    ]
