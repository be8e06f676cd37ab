"""From each submitted result to the value and the u that the method took."""

import math
from collections.abc import Sequence
from dataclasses import replace

from apps.evaluations.display.decisions import uncertainty_unit
from apps.evaluations.display.place import Place
from apps.evaluations.display.tables import Column, Row, Table, fixed, quantity
from apps.metrology.artefact.entries import prepare_entries
from apps.metrology.artefact.result import LaboratoryResult, PointResult
from apps.metrology.artefact.snapshot import Result
from apps.metrology.rounding import MISSING, format_number, format_uncertainty, format_value


def trail(place: Place, point: PointResult, submitted: Sequence[Result]) -> Table:
    series, unit, outline = place.series, place.series.unit, place.outline
    used = {each.participant: each for each in point.degrees_of_equivalence}
    plain = prepare_entries(replace(outline, floors=()), series, submitted, 0.0, ())
    floored = prepare_entries(outline, series, submitted, 0.0, ())
    drifts = point.drift is not None
    with_dof, shows_u = any(each.dof for each in submitted), drifts or point.expansion != 1
    given, steps, drift, taken = "As submitted", "Standard uncertainty", "Drift", "As evaluated"
    columns = [
        Column("Laboratory"),
        quantity("Value", unit, given),
        quantity("[U]", uncertainty_unit(series), given),
        quantity("[k]", "", given),
        *[quantity("[ν]", "", given)] * with_dof,
        quantity("[U]/[k]", unit, steps),
        *[quantity("After the floor", unit, steps)] * bool(outline.floors),
        *[quantity("With the stability term", unit, steps)] * outline.stability_term,
        *[
            Column("Date", group=drift),
            quantity("Correction", unit, drift),
            quantity("Its [u]", unit, drift),
        ]
        * drifts,
        quantity("Value", unit, taken),
        *[quantity("[u]", unit, taken)] * shows_u,
        quantity("Standardised residual [d]/[u]([d])", "", taken),
    ]
    rows = []
    for result, before, after in zip(submitted, plain, floored, strict=True):
        final = used.get(result.participant)
        cells = [
            result.participant,
            *map(format_number, (result.value, result.U, result.k)),
            *[format_number(result.dof) if result.dof else "∞"] * with_dof,
            format_uncertainty(before.u),
            *[format_uncertainty(after.u)] * bool(outline.floors),
            *[format_uncertainty(_before_drift(final, point))] * outline.stability_term,
            *(_drift_cells(final, result) if drifts else [format_number(after.value)]),
            *[format_uncertainty(final.u if final else None)] * shows_u,
            fixed(2 * final.En if final and final.En is not None else None),
        ]
        rows.append(Row(cells))
    return Table("Trail", columns, rows)


def _before_drift(final: LaboratoryResult | None, point: PointResult) -> float | None:
    return (
        math.sqrt((final.u / point.expansion) ** 2 - (final.u_drift or 0) ** 2) if final else None
    )


def _drift_cells(final: LaboratoryResult | None, submitted: Result) -> list[str]:
    """The correction and the corrected value have one last place, so that the row adds up."""
    if final is None or final.drift_correction is None:
        return [MISSING] * 4
    correction = format_value(final.drift_correction, final.u)
    return [
        f"{final.measured_on}{'' if submitted.measured_on else '†'}",
        f"+{correction}" if final.drift_correction > 0 and float(correction) else correction,
        format_uncertainty(final.u_drift),
        format_value(final.value, final.u),
    ]
