"""A decision in words."""

from typing import Any

from apps.evaluations.designs import RULES
from apps.metrology.artefact import snapshot as artefact
from apps.metrology.artefact.points import Point
from apps.metrology.network import snapshot as network
from apps.metrology.snapshot import Snapshot


def uncertainty_unit(series: artefact.Series) -> str:
    return "%" if series.relative else series.unit


def decisions_in(snapshot: Snapshot) -> list[tuple[str, str]]:
    """Each in words, with its reason."""
    made = (each for field in RULES[snapshot.design].decisions for each in getattr(snapshot, field))
    return [(describe(each, snapshot), each.reason) for each in made]


def describe(value: Any, setup: Any) -> str:
    match value:
        case network.Exclusion(site=""):
            return f"{value.instrument} is out of the reference"
        case network.Exclusion():
            when = f", {value.start:%Y-%m-%d %H:%M} UTC," if value.start else ""
            return f"{value.instrument} on site {value.site}{when} is excluded"
        case network.UncertaintyFloor():
            return f"u is at least {value.u:f} µGal for {value.instrument or 'all instruments'}"
        case network.PilotCorrection():
            where = f" on site {value.site}" if value.site else ""
            figures = f"{value.value:+f} µGal with u = {value.u:f} µGal".replace("-", "−")
            return f"{value.name}: {figures} is added to {value.instrument}{where}"
        case artefact.Exclusion():
            where = _place(setup, value.series, value.point)
            return f"{value.participant} is out of the reference in {where}"
        case artefact.UncertaintyFloor():
            unit = next((uncertainty_unit(s) for s in setup.series if s.key == value.series), "")
            whose = value.participant or "all laboratories"
            where = _place(setup, value.series, value.point)
            return f"u is at least {value.u:f} {unit} for {whose} in {where}"
    return f"{value.artefact} is withdrawn"


def _place(setup: artefact.ArtefactSnapshot, series: str, point: Point) -> str:
    series = series or "every series"
    return series if point is None else setup.place(series, point)
