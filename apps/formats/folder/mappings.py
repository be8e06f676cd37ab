"""The folder's `mappings/`: `mappings/results/X.csv.json` gives the roles in `results/X.csv`."""

from pathlib import PurePosixPath

from apps.formats.folder.source import Source
from apps.formats.mapping import SheetMapping, read_mapping
from apps.formats.problems import ReadError

HOW_TO_SETTLE = (
    "give the roles of the rows and columns of results/X.csv in mappings/results/X.csv.json, "
    "and likewise for budgets"
)


def mapping_of(source: Source, path: str) -> SheetMapping | None:
    """The mapping of a file of results or budgets, if it has one. Errors go to the source."""
    if given := source.mappings.get(path.casefold()):
        return given
    file = PurePosixPath(path)
    for found in source.inside(f"mappings/{str(file.parent).lower()}"):
        if PurePosixPath(found).name.casefold() == f"{file.name}.json".casefold():
            try:
                return read_mapping(source.read(found), found)
            except ReadError as error:
                source.errors += error.problems
    return None
