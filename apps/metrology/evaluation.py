"""The one way from a snapshot to a result, for the site and the command line alike."""

from typing import overload

from apps.metrology.artefact.design import ARTEFACT
from apps.metrology.artefact.result import ArtefactResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.design import Design, Progress
from apps.metrology.differences import Fact, compare, shared_facts
from apps.metrology.network.design import NETWORK
from apps.metrology.network.result import NetworkResult
from apps.metrology.network.snapshot import NetworkSnapshot
from apps.metrology.result import Evaluation
from apps.metrology.snapshot import Snapshot

DESIGNS: dict[str, Design] = {design.key: design for design in (NETWORK, ARTEFACT)}


@overload
def evaluate(
    snapshot: NetworkSnapshot, method: str | None = None, progress: Progress | None = None
) -> NetworkResult: ...
@overload
def evaluate(
    snapshot: ArtefactSnapshot, method: str | None = None, progress: Progress | None = None
) -> ArtefactResult: ...
@overload
def evaluate(
    snapshot: Snapshot, method: str | None = None, progress: Progress | None = None
) -> Evaluation: ...
def evaluate(
    snapshot: Snapshot, method: str | None = None, progress: Progress | None = None
) -> Evaluation:
    """Evaluate by `method`, or by the snapshot's own.

    Raises InputError, whose messages may name anybody's results: show them to the pilot only.
    """
    design = DESIGNS[snapshot.design]
    chosen = design.method(method or snapshot.method or design.default_method)
    return design.evaluate(snapshot, chosen.key, progress or (lambda done, doing: None))


def evaluate_again(snapshot: Snapshot, published: Evaluation) -> Evaluation:
    """By the snapshot's own method, and by the rules of the release that gave `published`."""
    design = DESIGNS[snapshot.design]
    if design.repeat and isinstance(published, design.result_type):
        return design.repeat(snapshot, published)
    return evaluate(snapshot)


def differences(before: Snapshot, after: Snapshot) -> tuple[str, ...]:
    """One line for each input that differs. The lines quote submitted values from both."""
    return tuple(compare(_facts(before), _facts(after)))


def _facts(snapshot: Snapshot) -> list[Fact]:
    return [*shared_facts(snapshot), *DESIGNS[snapshot.design].facts(snapshot)]
