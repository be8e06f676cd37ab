"""Whole comparisons: reading a folder, and evaluating it."""

from collections.abc import Mapping
from pathlib import Path
from typing import overload

from apps.examples import CASES
from apps.metrology import evaluation
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.errors import InputError
from apps.metrology.network.snapshot import NetworkSnapshot
from apps.metrology.snapshot import Snapshot
from keycomp._designs import RESULTS
from keycomp._evaluations import ArtefactResult, NetworkResult
from keycomp._questions import FilePath, GivenMapping, as_mapping, settle, warn


def example(name: str = "ccauv-v-k5") -> Path:
    """The folder of a comparison that comes with KeyComp. An unknown name lists them."""
    known = sorted(each.name for each in CASES.iterdir() if (each / "comparison.toml").is_file())
    if (folder := name.lower().replace(".", "-")) not in known:
        raise InputError(f"There is no example “{name:.60}”. Choose from: {', '.join(known)}.")
    return CASES / folder


def read_folder(
    path: FilePath,
    mappings: Mapping[str, GivenMapping] | None = None,
    *,
    allow_questions: bool = False,
) -> Snapshot:
    """All the inputs in a comparison folder, or in a zip of one.

    `mappings` give the roles in files such as "results/PTB.xlsx", in place of the folder's own.
    An open question raises QuestionError; with `allow_questions` it is an InputWarning, as the
    readers' warnings are.
    """
    from apps.formats.folder import open_folder

    given = {name: as_mapping(each) for name, each in (mappings or {}).items()}
    folder = open_folder(path, allow_questions=True, mappings=given)
    used = {f"results/{each.name}": each.mapping for each in folder.result_files}
    used |= {f"budgets/{each.name}": each.mapping for each in folder.budget_files}
    asked = {each.file.casefold() for each in folder.questions}
    settle(
        folder.questions, {k: v for k, v in used.items() if k.casefold() in asked}, allow_questions
    )
    warn(folder.warnings)
    return folder.snapshot


@overload
def evaluate(comparison: ArtefactSnapshot, method: str | None = None) -> ArtefactResult: ...
@overload
def evaluate(comparison: NetworkSnapshot, method: str | None = None) -> NetworkResult: ...
@overload
def evaluate(
    comparison: Snapshot | FilePath, method: str | None = None
) -> ArtefactResult | NetworkResult: ...
def evaluate(
    comparison: Snapshot | FilePath, method: str | None = None
) -> ArtefactResult | NetworkResult:
    """By `method`, or by the comparison's own. A path is read first. Raises InputError."""
    snapshot = snapshot_of(comparison)
    return RESULTS[snapshot.design](evaluation.evaluate(snapshot, method), snapshot)


def snapshot_of(comparison: Snapshot | FilePath) -> Snapshot:
    return comparison if isinstance(comparison, Snapshot) else read_folder(comparison)
