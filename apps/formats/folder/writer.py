"""Writing a snapshot as a comparison folder, which reads back as the same snapshot."""

import tomli_w

from apps.formats.budgets import write_budgets
from apps.formats.folder import requirements, toml
from apps.formats.folder.designs import FOLDER_FORMATS
from apps.formats.folder.owners import (
    FolderKeys,
    ListedBudgets,
    file_stems,
    in_order,
    owner_of,
    runs,
)
from apps.formats.folder.reader import FORMAT
from apps.formats.folder.source import SETTINGS
from apps.formats.protocol.participants import write_participants
from apps.metrology.snapshot import Snapshot


def write_folder(snapshot: Snapshot) -> dict[str, bytes]:
    """The files by their paths in the folder. The same snapshot gives the same bytes."""
    design = FOLDER_FORMATS[snapshot.design]
    results, owner = design.results(snapshot), design.owner_of
    names = [each.name for each in design.owners(snapshot)]
    stems = file_stems([*names, *map(owner, results)])
    table, files = design.write(snapshot, stems)
    if snapshot.participants:
        files["participants.csv"] = write_participants(snapshot.participants)
    for submitted in snapshot.budgets:
        if submitted.budgets:
            stem = f"{stems[submitted.owner]}-budget"
            while owner_of(stem, stems, stems) != submitted.owner:  # another's name starts so
                stem = stem.removesuffix("budget") + "_budget"
            files[f"budgets/{stem}.csv"] = write_budgets(submitted.budgets)
    folder_keys = FolderKeys(
        file_names={name: stem for name, stem in stems.items() if stem != name},
        result_order=() if in_order(results, owner, names) == results else runs(results, owner),
        budgets=tuple(
            ListedBudgets(b.owner, b.accepted_as_document, b.answers) for b in snapshot.budgets
        ),
    )
    requirements.write_keys(table)
    table = {"format": FORMAT, "design": snapshot.design} | table | toml.dump(folder_keys)
    return {SETTINGS: tomli_w.dumps(table).encode()} | dict(sorted(files.items()))
