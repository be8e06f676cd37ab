"""The folder's `budgets/<name>-*`."""

from collections.abc import Sequence
from pathlib import PurePosixPath

from apps.formats.budgets import read_budgets
from apps.formats.folder.owners import FolderKeys, owner_of
from apps.formats.folder.source import SETTINGS, Original, Source
from apps.formats.problems import ReadError, quote
from apps.formats.tables import SUFFIXES
from apps.metrology.budget import Budget
from apps.metrology.snapshot import SubmittedBudgets


def read_folder_budgets(
    source: Source, owners: Sequence[str], keys: FolderKeys
) -> tuple[SubmittedBudgets, ...]:
    accepted = {listed.owner: listed.accepted_as_document for listed in keys.budgets}
    for name in accepted:
        if name not in owners:
            source.error(SETTINGS, f"budgets: unknown owner {quote(name)}")
    found: dict[str, list[Budget]] = {}
    for path in source.inside("budgets"):
        file = PurePosixPath(path)
        owner = owner_of(file.stem, owners, keys.file_names)
        if owner is None:
            source.warn(path, "not read: its name does not start with that of its owner")
            continue
        try:
            source.budgets.append(Original(owner, file.name, source.read(path)))
            if file.suffix.lower() in SUFFIXES:
                budgets = read_budgets(source.budgets[-1].data, path)
                found.setdefault(owner, []).extend(budgets)
            elif not accepted.get(owner):
                source.warn(path, "not read: it is a document, not a table")
        except ReadError as error:
            (source.warnings if accepted.get(owner) else source.errors).extend(error.problems)
    return tuple(
        SubmittedBudgets(
            owner=owner,
            budgets=tuple(found.get(owner, ())),
            accepted_as_document=accepted.get(owner, ""),
        )
        for owner in dict.fromkeys([*accepted, *(owner for owner in owners if owner in found)])
    )
