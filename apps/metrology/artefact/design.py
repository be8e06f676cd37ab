"""The artefact design and its methods."""

from apps.metrology.artefact.evaluation import evaluate_artefacts, repeat
from apps.metrology.artefact.facts import facts
from apps.metrology.artefact.methods import METHODS, named_candidates, usable
from apps.metrology.artefact.methods.base import PURPOSES
from apps.metrology.artefact.result import ArtefactResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.design import Design

ARTEFACT = Design(
    key="artefact",
    label="Travelling artefacts",
    snapshot_type=ArtefactSnapshot,
    result_type=ArtefactResult,
    default_method="weighted-mean",
    evaluate=evaluate_artefacts,
    facts=facts,
    methods=tuple(m for m in METHODS.values() if not m.takes_assigned and m.fewest_results <= 1),
    with_conditions=tuple(METHODS.values()),
    usable=usable,
    repeat=repeat,
    purposes=PURPOSES,
    candidates=named_candidates,
)
