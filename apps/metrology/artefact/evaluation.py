from apps.metrology.artefact.result import ArtefactResult
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.design import Progress


def evaluate_artefacts(
    snapshot: ArtefactSnapshot, method: str, progress: Progress
) -> ArtefactResult:
    raise NotImplementedError
