"""The artefacts' series and points."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import asdict, fields
from decimal import Decimal
from typing import Any

from apps.comparisons import changes
from apps.comparisons.models import Comparison, Measurand, Series
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Hidden, Viewer, writing
from apps.metrology.artefact import snapshot as frozen
from apps.metrology.errors import InputError


def measurand_of(viewer: Viewer) -> Measurand:
    if (measurand := Measurand.objects.visible_to(viewer).first()) is None:
        raise Hidden
    return measurand


def change_points(
    viewer: Viewer, *, point_name: str, point_unit: str, points: Sequence[Decimal]
) -> None:
    if twice := [f"{point:f}" for point, count in Counter(points).items() if count > 1]:
        raise InputError(f"These points are listed twice: {', '.join(twice)}.")
    with writing(viewer, Action.EDIT_SETUP) as viewer:
        measurand = measurand_of(viewer)
        dropped = [f"{point:f}" for point in measurand.points if point not in points]
        if dropped and viewer.comparison.holds_results:
            raise InputError(f"Results are in, so these points must stay: {', '.join(dropped)}.")
        texts = [f"{point:f}" for point in points]
        values = {"point_name": point_name, "point_unit": point_unit, "point_texts": texts}
        changes.save(viewer, measurand, values, "the points", fixed={"point_unit"})


def save_series(viewer: Viewer, series: Series | None = None, **values: Any) -> Series:
    with writing(viewer, Action.EDIT_SETUP) as viewer:
        series = series or Series(comparison=measurand_of(viewer).comparison)
        what = f"series {values.get('key', series.key)}"
        changes.save(viewer, series, values, what, fixed={"key", "artefact", "unit", "relative"})
    return series


def remove_series(viewer: Viewer, series: Series) -> None:
    with writing(viewer, Action.EDIT_SETUP) as viewer:
        changes.remove(viewer, series, f"series {series}")


class ArtefactSetup:
    description = (
        "Travelling standards go round the laboratories, which measure them at set points."
    )
    template = "comparisons/setup/artefact.html"
    participants_name_instruments = False

    def create(self, comparison: Comparison) -> None:
        Measurand.objects.create(comparison=comparison, point_unit="Hz")

    def missing(self, viewer: Viewer) -> Iterator[str]:
        if not Series.objects.visible_to(viewer).exists():
            yield "No series is defined yet."
        if not measurand_of(viewer).points:
            yield "No points are defined yet."

    def context(self, viewer: Viewer) -> dict[str, object]:
        return {"measurand": measurand_of(viewer), "series": Series.objects.visible_to(viewer)}

    def snapshot(self, viewer: Viewer, **common: Any) -> frozen.ArtefactSnapshot:
        measurand = measurand_of(viewer)
        return frozen.ArtefactSnapshot(
            **common,
            point_name=measurand.point_name,
            point_unit=measurand.point_unit,
            points=measurand.points,
            series=tuple(
                frozen.Series(**changes.values_of(series, fields(frozen.Series)))
                for series in Series.objects.visible_to(viewer)
            ),
        )

    def adopt(self, viewer: Viewer, snapshot: frozen.ArtefactSnapshot) -> None:
        change_points(
            viewer,
            point_name=snapshot.point_name,
            point_unit=snapshot.point_unit,
            points=snapshot.points,
        )
        for series in snapshot.series:
            save_series(viewer, **asdict(series))
