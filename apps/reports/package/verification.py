"""Checks a data package: its hashes, and that its results follow from its inputs."""

import csv
import hashlib
import io
import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

import msgspec

from apps.formats.archive import Archive, is_zip
from apps.formats.folder import open_folder_files
from apps.formats.limits import MAX_FOLDER_ZIP_BYTES
from apps.formats.stored import load_result
from apps.formats.tables import read_file
from apps.metrology.errors import InputError
from apps.metrology.evaluation import evaluate_again
from apps.reports.package.agreement import Comparison
from apps.reports.package.published import (
    FORMAT,
    LINKED,
    MANIFEST,
    RESULTS,
    results_csv,
    results_json,
)
from apps.reports.package.verdict import Verdict as Verdict


@dataclass(frozen=True, kw_only=True)
class _Manifest:
    format: int
    identifier: str
    edition: str
    method: str
    sha256: dict[str, str]


def read_package(path: Path) -> dict[str, bytes]:
    """The files of a package, zipped or unpacked, by their paths below the manifest."""
    if path.is_dir():
        if not (path / MANIFEST).is_file():
            raise InputError(f"{path}: this is not a data package: it has no {MANIFEST}.")
        found = (file for file in path.rglob("[!.]*") if file.is_file())
        return {file.relative_to(path).as_posix(): read_file(file) for file in found}
    content = read_file(path, limit=MAX_FOLDER_ZIP_BYTES)
    if not is_zip(content):
        raise InputError(f"{path}: this is not a data package: it is not a zip file.")
    archive = Archive(content, str(path))
    manifests = [name for name in archive.members if name.rpartition("/")[2] == MANIFEST]
    if len(manifests) != 1:
        raise InputError(f"{path}: a data package has one {MANIFEST}; this has {len(manifests)}.")
    root = manifests[0].removesuffix(MANIFEST)
    files = {name.removeprefix(root): archive.read(name) for name in archive.members}
    if len(files) != len(archive.members):
        raise InputError(f"{path}: it holds files of the same name inside and outside {root}.")
    return files


def verify_files(files: Mapping[str, bytes]) -> Verdict:
    """Raises InputError only if the manifest itself cannot be read."""
    try:
        manifest = msgspec.json.decode(files[MANIFEST], type=_Manifest)
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        raise InputError(f"{MANIFEST}: {error}") from None
    if manifest.format != FORMAT:
        raise InputError(f"{MANIFEST}: format {manifest.format} is unknown to this KeyComp.")
    comparison = Comparison()
    comparison.discrepancies += _changed_files(manifest, files)
    try:
        _evaluate_again(manifest, files, comparison)
    except InputError as error:
        comparison.discrepancies += error.messages
    return Verdict(
        identifier=manifest.identifier,
        edition=manifest.edition,
        method=manifest.method,
        files=len(manifest.sha256),
        figures=comparison.figures,
        discrepancies=tuple(comparison.discrepancies),
    )


def _changed_files(manifest: _Manifest, files: Mapping[str, bytes]) -> Iterator[str]:
    for path in sorted({*manifest.sha256, *files} - {MANIFEST}):
        if path not in files:
            yield f"{path}: the manifest lists this file, and it is missing."
        elif path not in manifest.sha256:
            yield f"{path}: this file is not in the manifest."
        elif hashlib.sha256(files[path]).hexdigest() != manifest.sha256[path]:
            yield f"{path}: its SHA-256 differs from the manifest's."


def _evaluate_again(
    manifest: _Manifest, files: Mapping[str, bytes], comparison: Comparison
) -> None:
    snapshot = open_folder_files(files).snapshot
    for name in ("identifier", "method"):
        comparison.compare(getattr(manifest, name), getattr(snapshot, name), f"{MANIFEST}: {name}")
    try:
        published = json.loads(_text(files, RESULTS))
    except (ValueError, RecursionError) as error:
        raise InputError(f"{RESULTS}: {error}") from None
    loaded = load_result(published)  # refuses one that lacks a part
    is_first_release = "warnings" not in published["result"]
    result = evaluate_again(snapshot, loaded)
    comparison.compare(published, results_json(result), f"{RESULTS}:")
    recomputed = results_csv(result)
    for path in recomputed:
        if path == LINKED and is_first_release:
            continue  # release 0.1.0 wrote neither that key nor this file
        comparison.compare(_rows(files, path), _rows(recomputed, path), f"{path}:", exactly=True)


def _text(files: Mapping[str, bytes], path: str) -> str:
    if path not in files:
        raise InputError(f"{path}: the results are missing.")
    return files[path].decode(errors="replace")


def _rows(files: Mapping[str, bytes], path: str) -> list[dict[str, object]]:
    try:
        lines = list(csv.DictReader(io.StringIO(_text(files, path)), restkey="extra"))
    except csv.Error as error:
        raise InputError(f"{path}: {error}") from None
    return [
        {
            key: _number(cell) if key in ("g", "value", "u", "d", "U") else cell
            for key, cell in line.items()
        }
        for line in lines
    ]


def _number(cell: str | None) -> float | str | None:
    try:
        return float(cell or "")
    except ValueError:
        return cell
