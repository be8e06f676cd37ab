"""Phrases that every design uses."""

from apps.metrology.evaluation import DESIGNS
from apps.metrology.snapshot import Snapshot
from apps.presentation.wording import capitalised as capitalised
from apps.presentation.wording import counted as counted
from apps.presentation.wording import listed as listed
from apps.presentation.wording import per as per
from apps.presentation.wording import quantity as quantity
from apps.presentation.wording import sentence as sentence

_KINDS = {
    "key": "key comparison",
    "supplementary": "supplementary comparison",
    "additional": "additional comparison",
    "pilot-study": "pilot study",
}


def kind_of(snapshot: Snapshot) -> str:
    return _KINDS.get(snapshot.kind, "comparison")


def reference_name(snapshot: Snapshot) -> str:
    return "key comparison reference value" if snapshot.kind == "key" else "reference value"


def method_label(snapshot: Snapshot, method: str) -> str:
    return DESIGNS[snapshot.design].method(method).label


def guests(snapshot: Snapshot) -> frozenset[str]:
    """The institutes that take part as a pilot study within a comparison of another kind."""
    if snapshot.kind == "pilot-study":
        return frozenset()
    return frozenset(one.name for one in snapshot.participants if not one.nmi_or_di)
