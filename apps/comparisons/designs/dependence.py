"""What makes results depend on each other: a drift correction, loops, and correlations."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from apps.comparisons import audit
from apps.comparisons.designs.artefact_snapshot import measurand_of, measurand_snapshot
from apps.comparisons.models import Audience, Correlation, Loops, Participant, Series
from apps.comparisons.policy import Action
from apps.comparisons.viewer import Viewer, writing
from apps.metrology.artefact import snapshot as frozen
from apps.metrology.artefact.checks import setting_faults
from apps.metrology.checks import refuse


def describe_drift(drift: frozen.Drift | None) -> str:
    if drift is None:
        return "not corrected"
    shape = frozen.DRIFT_MODELS[drift.model].lower()
    epoch = drift.epoch or "the mean date of the results"
    where = f" in {', '.join(drift.series)}" if drift.series else ""
    return f"corrected{where} by {shape}, to {epoch}"


def describe_loops(loops: frozen.Loops) -> str:
    return f"{', '.join(loops.series)}, with a correlation of {loops.correlation:f}"


def describe_correlation(each: frozen.Correlation) -> str:
    where = f" in {each.series}" if each.series else ""
    return f"{each.first} and {each.second}{where}: r = {each.r:f}"


def set_drift(viewer: Viewer, drift: frozen.Drift | None) -> None:
    with writing(viewer, Action.EDIT_SETUP) as viewer:
        if not _is_valid_change(viewer, "drift", drift):
            return
        measurand = measurand_of(viewer)
        measurand.drift_model = drift.model if drift else ""
        measurand.drift_epoch = drift.epoch if drift else None
        measurand.save_valid()
        series = Series.objects.visible_to(viewer)
        series.update(drift_corrected=True)
        if drift and drift.series:
            series.exclude(key__in=drift.series).update(drift_corrected=False)
        audit.record(viewer, "set-up", f"Drift is {describe_drift(drift)}.", Audience.MEMBERS)


def set_loops(viewer: Viewer, loops: Sequence[frozen.Loops]) -> None:
    """Replace all the loops."""
    with writing(viewer, Action.EDIT_SETUP) as viewer:
        if not _is_valid_change(viewer, "loops", tuple(loops)):
            return
        Loops.objects.visible_to(viewer).delete()
        for each in loops:
            row = Loops.objects.create(comparison=viewer.comparison, correlation=each.correlation)
            Series.objects.visible_to(viewer).filter(key__in=each.series).update(loops=row)
        text = f"Set the loops: {'; '.join(map(describe_loops, loops)) or 'none'}."
        audit.record(viewer, "set-up", text, Audience.MEMBERS)


def save_loops(viewer: Viewer, loops: frozen.Loops | None, instead_of: str = "") -> None:
    """Add loops, in place of those that the series `instead_of` belongs to."""
    with writing(viewer, Action.EDIT_SETUP) as viewer:
        kept = [each for each in measurand_snapshot(viewer).loops if instead_of not in each.series]
        set_loops(viewer, [*kept, loops] if loops else kept)


def set_correlations(viewer: Viewer, correlations: Sequence[frozen.Correlation]) -> None:
    """Replace all the correlations."""
    with writing(viewer, Action.EDIT_SETUP) as viewer:
        if not _is_valid_change(viewer, "correlations", tuple(correlations)):
            return
        laboratories = {each.name: each for each in Participant.objects.visible_to(viewer)}
        series = {each.key: each for each in Series.objects.visible_to(viewer)}
        Correlation.objects.visible_to(viewer).delete()
        Correlation.objects.bulk_create(
            Correlation(
                comparison=viewer.comparison,
                position=position,
                first=laboratories[each.first],
                second=laboratories[each.second],
                series=series[each.series] if each.series else None,
                r=each.r,
            )
            for position, each in enumerate(correlations)
        )
        listed = "; ".join(map(describe_correlation, correlations)) or "none"
        audit.record(viewer, "set-up", f"Set the correlations: {listed}.", Audience.MEMBERS)


def save_correlation(viewer: Viewer, correlation: frozen.Correlation) -> None:
    """Add one, in place of any of the same pair and series. An r of 0 for all series removes it."""
    with writing(viewer, Action.EDIT_SETUP) as viewer:
        pair = {correlation.first, correlation.second}
        kept = [
            each
            for each in measurand_snapshot(viewer).correlations
            if ({each.first, each.second}, each.series) != (pair, correlation.series)
        ]
        # In one series, 0 says something only against a correlation in all.
        overrides = any({each.first, each.second} == pair and not each.series for each in kept)
        set_correlations(viewer, [*kept, correlation] if correlation.r or overrides else kept)


def _is_valid_change(viewer: Viewer, field: str, value: Any) -> bool:
    """Whether `value` is new. Refuses the faults that it has or causes, and no others."""
    setup = measurand_snapshot(viewer)
    empty: dict[str, Any] = {field: None if field == "drift" else ()}
    others = set(setting_faults(replace(setup, **empty)))
    faults = setting_faults(replace(setup, **{field: value}))
    refuse(fault for fault in faults if fault not in others)
    return bool(getattr(setup, field) != value)
