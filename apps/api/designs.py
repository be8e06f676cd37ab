"""What differs between designs in the operations that all of them have."""

from collections.abc import Callable
from dataclasses import dataclass

from apps.api.operations import ByDesign
from apps.api.shapes import Shape
from apps.metrology.artefact import snapshot as artefact
from apps.metrology.network import snapshot as network


@dataclass(frozen=True, kw_only=True)
class ApiDesign:
    rows_key: str  # under which a submission has its results
    link: type
    exclusion: type
    floor: type


API_DESIGNS = {
    "network": ApiDesign(
        rows_key="observations",
        link=network.Link,
        exclusion=network.Exclusion,
        floor=network.UncertaintyFloor,
    ),
    "artefact": ApiDesign(
        rows_key="results",
        link=artefact.Link,
        exclusion=artefact.Exclusion,
        floor=artefact.UncertaintyFloor,
    ),
}


def by_design(name: str, shape: Callable[[str], type[Shape]]) -> ByDesign:
    """`shape` takes a design's key."""
    return ByDesign(name, **{key: shape(key) for key in API_DESIGNS})
