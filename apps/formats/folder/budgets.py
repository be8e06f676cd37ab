"""The folder's `budgets/<name>-*`."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePosixPath

from apps.formats.budgets import map_budgets
from apps.formats.folder.mappings import mapping_of
from apps.formats.folder.owners import FolderKeys, owner_of
from apps.formats.folder.source import SETTINGS, Original, Source
from apps.formats.problems import ReadError, quote
from apps.formats.tables import SUFFIXES, read_tables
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
            source.budgets.append(original := Original(owner, file.name, source.read(path)))
            if file.suffix.lower() in SUFFIXES:
                reading = map_budgets(read_tables(original.data, path), mapping_of(source, path))
                if accepted.get(owner):
                    reading.checked()  # a document that is unclear stays a document
                if budgets := source.take(reading):
                    source.budgets[-1] = replace(original, mapping=reading.mapping)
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
