"""Writing a snapshot as a comparison folder, which reads back as the same snapshot."""

from collections.abc import Sequence
from operator import attrgetter

import tomli_w

from apps.formats.budgets import write_budgets
from apps.formats.folder import requirements, toml
from apps.formats.folder.artefact import write_artefact
from apps.formats.folder.network import write_network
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
from apps.metrology.artefact.snapshot import ArtefactSnapshot
from apps.metrology.network.snapshot import NetworkSnapshot
from apps.metrology.snapshot import Snapshot


def write_folder(snapshot: Snapshot) -> dict[str, bytes]:
    """The files by their paths in the folder. The same snapshot gives the same bytes."""
    results: Sequence[object]
    match snapshot:
        case NetworkSnapshot():
            results, owner = snapshot.observations, attrgetter("instrument")
            names = [instrument.name for instrument in snapshot.instruments]
            stems = file_stems([*names, *map(owner, results)])
            table, files = write_network(snapshot, stems)
        case ArtefactSnapshot():
            results, owner = snapshot.results, attrgetter("participant")
            names = [participant.name for participant in snapshot.participants]
            stems = file_stems([*names, *map(owner, results)])
            table, files = write_artefact(snapshot, stems)
        case _:
            raise TypeError(f"No folder is defined for {type(snapshot).__name__}.")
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
