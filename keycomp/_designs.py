"""The library's result for each design."""

from collections.abc import Callable
from typing import Any

from keycomp._evaluations import ArtefactResult, NetworkResult

# Each takes the evaluation and its snapshot.
RESULTS: dict[str, Callable[[Any, Any], ArtefactResult | NetworkResult]] = {
    "network": NetworkResult.of,
    "artefact": ArtefactResult.of,
}
