"""An artefact comparison's set-up rows, as the fields of its snapshot."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import fields
from typing import Any

from apps.comparisons import changes
from apps.comparisons.models import Correlation, Loops, Measurand, Participant, Series
from apps.comparisons.viewer import Hidden, Viewer
from apps.metrology import snapshot as shared
from apps.metrology.artefact import snapshot as frozen


def measurand_of(viewer: Viewer) -> Measurand:
    if (measurand := Measurand.objects.visible_to(viewer).first()) is None:
        raise Hidden
    return measurand


def snapshot_of(viewer: Viewer, **common: Any) -> frozen.ArtefactSnapshot:
    measurand = measurand_of(viewer)
    series = list(Series.objects.visible_to(viewer).select_related("loops"))
    return frozen.ArtefactSnapshot(
        **common,
        point_name=measurand.point_name,
        point_unit=measurand.point_unit,
        points=measurand.points,
        series=tuple(
            frozen.Series(**changes.values_of(each, fields(frozen.Series))) for each in series
        ),
        series_points={each.key: own for each in series if (own := each.points) is not None},
        drift=_drift(measurand, series),
        loops=_loops(series),
        candidates=tuple(measurand.candidates),
        uncertainty=measurand.uncertainty,
        coverage=measurand.coverage,
        expand=measurand.expand,
        correlations=_correlations(viewer),
    )


def measurand_snapshot(viewer: Viewer) -> frozen.ArtefactSnapshot:
    """With the laboratories that measure, and without the comparison's settings."""
    measuring = Participant.objects.visible_to(viewer).filter(measures=True)
    return snapshot_of(
        viewer,
        identifier=viewer.comparison.identifier,
        title=viewer.comparison.title,
        pilot="",
        method=viewer.comparison.method,
        participants=tuple(
            shared.Participant(name=each.name, nmi_or_di=each.nmi_or_di) for each in measuring
        ),
    )


def _drift(measurand: Measurand, series: Sequence[Series]) -> frozen.Drift | None:
    corrected = tuple(each.key for each in series if each.drift_corrected)
    if not measurand.drift_model or (series and not corrected):
        return None
    return frozen.Drift(
        model=measurand.drift_model,
        epoch=measurand.drift_epoch,
        series=corrected if len(corrected) < len(series) else (),
    )


def _loops(series: Sequence[Series]) -> tuple[frozen.Loops, ...]:
    """A series whose fellows were removed is no loop any more."""
    tied: dict[Loops, list[str]] = defaultdict(list)
    for each in series:
        if each.loops:
            tied[each.loops].append(each.key)
    return tuple(
        frozen.Loops(series=tuple(keys), correlation=loops.correlation)
        for loops, keys in tied.items()
        if len(keys) > 1
    )


def _correlations(viewer: Viewer) -> tuple[frozen.Correlation, ...]:
    rows = Correlation.objects.visible_to(viewer).filter(
        first__measures=True, second__measures=True
    )
    return tuple(
        frozen.Correlation(first=first, second=second, r=r, series=key or "")
        for first, second, r, key in rows.values_list(
            "first__name", "second__name", "r", "series__key"
        )
    )
