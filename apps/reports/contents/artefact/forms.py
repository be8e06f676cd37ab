"""The annexes of an artefact comparison's protocol: three forms."""

from decimal import Decimal

from apps.formats.annex_a import CALIBRATION_SYSTEM_FIELDS
from apps.formats.artefact_results import HEADINGS
from apps.formats.budgets import blank_headings
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.reports.contents.artefact.setting import series_in_use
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
    results: list[Block] = [
        paragraph(
            "Give each value with its expanded uncertainty *U* and the coverage factor *k*. Leave "
            "the row of a point that you did not measure as it is."
        )
    ]
    budgets: list[Block] = [
        *budget_rules(snapshot),
        paragraph(
            "Each band of points has a column of contributions, as standard uncertainties. Change "
            "the bands in the headings to suit your system."
        ),
    ]
    quantities: dict[str, str] = {}
    for series in series_in_use(snapshot):
        unit = "%" if series.relative else series.unit
        quantities.setdefault(series.quantity, unit)
        units = f": values in {series.unit}, U in {unit}" if series.unit else ""
        results.append(Subheading(plain(series.key + units)))
        results.append(form(HEADINGS.values(), [(series.key, point) for point in snapshot.points]))
    for name, unit in quantities.items():
        budgets.append(Subheading(plain(f"Budget of the {name}")))
        budgets.append(form(blank_headings(_bands(snapshot), unit), blank=8))
    return (
        Section("annex-a", "Description of the calibration system", description, kind="annex"),
        Section("annex-b", "Measurement results", tuple(results), kind="annex"),
        Section("annex-c", "Uncertainty budgets", tuple(budgets), kind="annex"),
    )


def _bands(snapshot: ArtefactSnapshot) -> list[str]:
    """Runs of about equally many points, which together cover them all."""
    points = sorted(snapshot.points) or [Decimal(0)]
    count = max(1, min(_MOST_BANDS, len(points) // 10))
    edges = [points[(len(points) - 1) * place // count] for place in range(count + 1)]
    return [
        f"{'>' * bool(place)}{edges[place]:f} - {edges[place + 1]:f} {snapshot.point_unit}".strip()
        for place in range(count)
    ]
