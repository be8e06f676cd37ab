"""What differs between designs in a comparison folder."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from apps.formats.cells import DateOrder
from apps.formats.folder.artefact import read_artefact, write_artefact
from apps.formats.folder.network import read_network, write_network
from apps.formats.folder.owners import FolderKeys
from apps.formats.folder.source import Source
from apps.metrology.snapshot import Snapshot


@dataclass(frozen=True, kw_only=True)
class FolderFormat:
    read: Callable[[Source, dict[str, Any], FolderKeys, DateOrder | None], Snapshot]
    # Of a snapshot and its owners' file stems: the keys of comparison.toml, and the other files.
    write: Callable[[Any, Mapping[str, str]], tuple[dict[str, Any], dict[str, bytes]]]
    # Of a snapshot: those who submit, each with a `name`, and their results.
    owners: Callable[[Any], Sequence[Any]]
    results: Callable[[Any], Sequence[object]]
    owner_of: Callable[[Any], str]  # of one result


FOLDER_FORMATS = {
    "network": FolderFormat(
        read=read_network,
        write=write_network,
        owners=attrgetter("instruments"),
        results=attrgetter("observations"),
        owner_of=attrgetter("instrument"),
    ),
    "artefact": FolderFormat(
        read=read_artefact,
        write=write_artefact,
        owners=attrgetter("participants"),
        results=attrgetter("results"),
        owner_of=attrgetter("participant"),
    ),
}
