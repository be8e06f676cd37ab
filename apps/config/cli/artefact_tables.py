"""The text that `keycomp evaluate` prints for travelling artefacts."""

from collections.abc import Sequence

from apps.config.cli.consensus import print_consensus, print_consistency, print_equivalences
from apps.config.cli.output import print_table
from apps.formats.problems import shorten
from apps.metrology.artefact.relative import Scale, scale_for
from apps.metrology.artefact.result import ArtefactResult, LaboratoryResult, PointResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot, Series
from apps.metrology.result import Deviation
from apps.metrology.rounding import MISSING, format_pair, format_uncertainty, format_value

_LONGEST_LINE = 1000


def print_artefacts(result: ArtefactResult, snapshot: ArtefactSnapshot) -> None:
    for points, suffix in ((result.points, ""), (result.pilot_study, ", pilot-study solution")):
        for series in snapshot.series:
            own = [point for point in points if point.series == series.key]
            scale = scale_for(own) if series.relative else None
            for point in own:
                print(
                    f"\n{shorten(snapshot.place(point.series, point.point), _LONGEST_LINE)}{suffix}"
                )
                _print_point(point, series, scale, snapshot)


def _print_point(
    point: PointResult, series: Series, scale: Scale | None, snapshot: ArtefactSnapshot
) -> None:
    unit, results = shorten(series.unit), point.degrees_of_equivalence
    if point.other_loops:
        print(f"Evaluated together with {shorten(', '.join(point.other_loops), _LONGEST_LINE)}")
    if fit := point.drift:
        slope = ""
        if fit.per_year is not None:
            slope = f", {format_pair(fit.per_year, fit.u_per_year)} {unit} a year (k = 1)"
        print(f"Corrected to {fit.epoch.date()} for {fit.model} drift{slope}")
    if point.own_samples:
        print("Each laboratory's own sample has an assigned value.\n")
        print_equivalences(results, "Laboratory", unit)
    else:
        print_consensus(point, unit)
    columns = _trail(point, unit) | (_relative(point, results, scale) if scale else {})
    _print_columns(results, columns)
    if point.link and snapshot.link:
        link, earlier = point.link, shorten(snapshot.link.earlier_comparison)
        print(f"\nLinked to {earlier} through {', '.join(link.laboratories)}")
        print(f"Offset to the earlier comparison: {format_pair(link.offset, link.u)} (k = 1)")
        print_consistency("Linking laboratories", link.consistency)
        linked = link.degrees_of_equivalence
        columns = _figures(linked, _per(unit)) | (_relative(point, linked, scale) if scale else {})
        verdicts = ["yes" if each.equivalent else "NO" for each in linked]
        _print_columns(
            results, {f"Linked {k}": v for k, v in columns.items()} | {"Equivalent": verdicts}
        )


def _per(unit: str) -> str:
    return f" / ({unit})" if "/" in unit else f" / {unit}" if unit else ""


def _trail(point: PointResult, unit: str) -> dict[str, list[str]]:
    results, per, columns = point.degrees_of_equivalence, _per(unit), {}
    if point.own_samples:
        columns[f"Assigned value{per}"] = [
            format_value(e.reference, e.u_reference) for e in results
        ]
        columns[f"Its u{per}"] = [format_uncertainty(each.u_reference) for each in results]
    if point.drift and results:
        columns["Measured on"] = [str(each.measured_on) for each in results]
        columns[f"Drift correction{per}"] = [
            format_value(e.drift_correction, e.u_drift) for e in results
        ]
        columns[f"u(correction){per}"] = [format_uncertainty(each.u_drift) for each in results]
    return columns


def _figures(deviations: Sequence[Deviation | None], per: str) -> dict[str, list[str]]:
    return {
        f"d{per}": [format_value(each.d, each.U) if each else MISSING for each in deviations],
        f"U{per}": [format_uncertainty(each.U) if each else MISSING for each in deviations],
    }


def _relative(
    point: PointResult, deviations: Sequence[Deviation], scale: Scale
) -> dict[str, list[str]]:
    pairs = zip(deviations, map(point.reference_of, point.degrees_of_equivalence), strict=True)
    return _figures([scale.deviation(*pair) for pair in pairs], f" / {scale.symbol}")


def _print_columns(results: Sequence[LaboratoryResult], columns: dict[str, list[str]]) -> None:
    if results and columns:
        print()
        names = [each.participant for each in results]
        print_table(["Laboratory", *columns], zip(names, *columns.values(), strict=True))
