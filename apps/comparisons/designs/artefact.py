"""The artefacts' series and points."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace
from typing import Any

from apps.comparisons import audit, changes
from apps.comparisons.designs import dependence, method_rules
from apps.comparisons.designs.artefact_snapshot import measurand_of as measurand_of
from apps.comparisons.designs.artefact_snapshot import measurand_snapshot, snapshot_of
from apps.comparisons.models import Audience, Comparison, Measurand, Series
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer, writing
from apps.formats.problems import quote
from apps.metrology.artefact import snapshot as frozen
from apps.metrology.artefact.checks import setting_faults
from apps.metrology.artefact.methods import method_of
from apps.metrology.artefact.options import describe_options
from apps.metrology.artefact.points import Point, as_point, point_text
from apps.metrology.errors import InputError

LONGEST_NAME = 100


def change_points(
    viewer: Viewer, *, point_name: str, point_unit: str, points: Sequence[Point]
) -> None:
    """Those of each series that has none of its own. With none, such a series has one value."""
    texts = _as_texts(points)
    with writing(viewer, Action.EDIT_SETUP) as viewer:
        measurand = measurand_of(viewer)
        if Series.objects.visible_to(viewer).filter(point_texts__isnull=True).exists():
            _keep_measured(viewer, measurand.points, points)
        values = {"point_name": point_name, "point_unit": point_unit, "point_texts": texts}
        changes.save(viewer, measurand, values, "the points", fixed={"point_unit"})


def save_series(viewer: Viewer, series: Series | None = None, **values: Any) -> Series:
    """`points` are its own: none for one value, or None for the comparison's."""
    with writing(viewer, Action.EDIT_SETUP) as viewer:
        measurand = measurand_of(viewer)
        was = Series.objects.get(pk=series.pk).points if series else None
        if "points" in values:
            own = values.pop("points")
            values["point_texts"] = None if own is None else _as_texts(own)
            if series:
                before, after = (measurand.points if each is None else each for each in (was, own))
                _keep_measured(viewer, before, after)
        series = series or Series(comparison=measurand.comparison)
        what = f"series {values.get('key', series.key)}"
        changes.save(viewer, series, values, what, fixed={"key", "artefact", "unit", "relative"})
        if {was, series.points} == {None, ()}:  # `changes` takes both for empty
            has = "the comparison's points" if was == () else "one value"
            audit.record(viewer, "set-up", f"The {what} has {has}.", Audience.MEMBERS)
    return series


def remove_series(viewer: Viewer, series: Series) -> None:
    with writing(viewer, Action.EDIT_SETUP) as viewer:
        changes.remove(viewer, series, f"series {series}")


def _as_texts(points: Sequence[Point]) -> list[str]:
    texts = [point_text(point) for point in points]
    for text in texts:
        if not (text.strip() and text.isprintable() and len(text) <= LONGEST_NAME):
            raise InputError(
                f"{quote(text)}: give a number, or a name on one line "
                f"of at most {LONGEST_NAME} characters."
            )
    if twice := [point_text(p) for p, count in Counter(map(as_point, texts)).items() if count > 1]:
        raise InputError(f"These points are listed twice: {', '.join(twice)}. List each once.")
    return texts


def _keep_measured(viewer: Viewer, before: Sequence[Point], after: Sequence[Point]) -> None:
    if not viewer.comparison.holds_results:
        return
    if after and not before:
        raise InputError("Results are in, so a series with one value cannot get several.")
    kept = set(map(as_point, after))
    if dropped := [point_text(point) for point in before if point not in kept]:
        raise InputError(
            f"Results are in, so these points must stay: {', '.join(dropped)}. You can add others."
        )


class ArtefactSetup:
    description = "Travelling standards or samples go round the laboratories, which measure them."
    template = "comparisons/setup/artefact.html"
    participants_name_instruments = False
    offers_gravimetry_influences = False
    measurand_label = "Series and points"

    def create(self, comparison: Comparison) -> None:
        Measurand.objects.create(comparison=comparison)

    def missing(self, viewer: Viewer) -> Iterator[str]:
        setup = measurand_snapshot(viewer)
        if not setup.series:
            yield "No series is defined yet. Add one for each quantity of each artefact."
        yield from setting_faults(setup)

    def context(self, viewer: Viewer) -> dict[str, object]:
        setup = measurand_snapshot(viewer)
        return {
            "setup": setup,
            "points": [point_text(point) for point in setup.points],
            "has_points": bool(setup.points) or any(setup.series_points.values()),
            "series": Series.objects.visible_to(viewer),
            "drift": dependence.describe_drift(setup.drift),
            "candidates": [method_of(key).label for key in setup.candidates],
            "method_options": describe_options(setup),
            "faults": list(setting_faults(setup)),
        }

    def snapshot(self, viewer: Viewer, **common: Any) -> frozen.ArtefactSnapshot:
        return snapshot_of(viewer, **common)

    def take_over(self, viewer: Viewer, earlier: frozen.ArtefactSnapshot) -> str:
        if viewer.comparison.series.exists():
            raise InputError(
                "This comparison has series already. Remove them first, or take over only the "
                "settings and texts."
            )
        # These belong to the earlier laboratories, and to how the artefacts behaved then.
        self.adopt(viewer, replace(earlier, correlations=(), drift=None))
        return "Check each series' artefact and nominal value."

    def adopt(self, viewer: Viewer, snapshot: frozen.ArtefactSnapshot) -> None:
        change_points(
            viewer,
            point_name=snapshot.point_name,
            point_unit=snapshot.point_unit,
            points=snapshot.points,
        )
        for series in snapshot.series:
            save_series(viewer, **asdict(series), points=snapshot.series_points.get(series.key))
        method_rules.set_rules(viewer, method_rules.rules_of(snapshot))
        dependence.set_drift(viewer, snapshot.drift)
        dependence.set_loops(viewer, snapshot.loops)
        dependence.set_correlations(viewer, snapshot.correlations)
