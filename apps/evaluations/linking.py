"""Changing a link piece by piece."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from apps.comparisons.policy import Action
from apps.comparisons.viewer import Hidden, Viewer, writing
from apps.evaluations import inputs
from apps.metrology.artefact import snapshot as artefact
from apps.metrology.errors import InputError
from apps.metrology.network import snapshot as network


def set_instruments(
    viewer: Viewer,
    instruments: Sequence[network.LinkingInstrument],
    file: inputs.Upload | None = None,
) -> None:
    _change(viewer, file, instruments=tuple(instruments))


def save_instrument(viewer: Viewer, linking: network.LinkingInstrument) -> None:
    with writing(viewer, Action.PREPARE_EVALUATION) as viewer:
        named = {each.instrument: each for each in _network_link(viewer).instruments}
        set_instruments(viewer, list((named | {linking.instrument: linking}).values()))


def remove_instrument(viewer: Viewer, name: str) -> None:
    with writing(viewer, Action.PREPARE_EVALUATION) as viewer:
        instruments = _network_link(viewer).instruments
        set_instruments(viewer, [each for each in instruments if each.instrument != name])


def set_converter(
    viewer: Viewer, *, agreed_d: Decimal | None, agreed_u: Decimal | None, minimum_instruments: int
) -> None:
    if (agreed_d is None) != (agreed_u is None):
        raise InputError("An agreed linking converter needs both d and its uncertainty.")
    link = _network_link(viewer)
    if (
        agreed_d is None
        and not link.instruments
        and minimum_instruments != link.minimum_instruments
    ):
        raise InputError("Add a linking instrument first.")
    _change(
        viewer, None, agreed_d=agreed_d, agreed_u=agreed_u, minimum_instruments=minimum_instruments
    )


def set_reason(viewer: Viewer, non_nmi_reason: str) -> None:
    """Why instruments that are not of NMIs or DIs may carry the link."""
    if not _network_link(viewer).instruments:
        raise InputError("Add a linking instrument first.")
    _change(viewer, None, non_nmi_reason=non_nmi_reason)


def set_correlations(viewer: Viewer, by_laboratory: Mapping[str, Decimal]) -> None:
    """Of an artefact comparison: each linking laboratory's r, wherever it links."""
    with writing(viewer, Action.PREPARE_EVALUATION) as viewer:
        if not isinstance(link := inputs.value_of(viewer, "link"), artefact.Link):
            raise InputError("Enter the earlier results first.")
        rows = (replace(e, r=by_laboratory.get(e.participant, e.r)) for e in link.equivalences)
        inputs.set_link(viewer, replace(link, equivalences=tuple(rows)))


def _network_link(viewer: Viewer) -> network.Link:
    if viewer.comparison.design != "network":
        raise Hidden
    return inputs.value_of(viewer, "link") or network.Link(instruments=())


def _change(viewer: Viewer, file: inputs.Upload | None, **changes: Any) -> None:
    with writing(viewer, Action.PREPARE_EVALUATION) as viewer:
        link = replace(_network_link(viewer), **changes)
        inputs.set_link(
            viewer, link if link.instruments or link.agreed_d is not None else None, file
        )
